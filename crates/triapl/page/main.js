// Connects the controls to the state. Every change goes through `set`.

import { showLesson } from "./course.js";
import { all, byId, download, notify } from "./dom.js";
import { paint } from "./editor.js";
import { listDrafts, pickFile, stock } from "./files.js";
import { resetZoom } from "./picture.js";
import { catalogue, read } from "./server.js";
import { fields, isDark, showSettings, valueOf } from "./settings.js";
import { link, parseLink, replacing, restore, state, update } from "./state.js";
import { interpreters, redraw, save } from "./view.js";

/** @typedef {import("./state.js").State} State */

const FIRST_EXAMPLE = "specs/commute.agent";

/** Milliseconds of quiet after a key, before the view is computed. */
const TYPING = 10;

/** Places that stay unfolded. */
const UNFOLDED = 60;

/** What no longer makes sense once a field has changed. */
const DEPENDENTS = /** @type {Record<string, Partial<State>>} */ ({
  level: { run: [], at: null, unfolded: [], moves: [] },
  interpreter: { round: null },
  ...Object.fromEntries(["agent", "other", "otherLevel", "relation", "role", "hide", "observesBeliefs"].map((name) => [name, { moves: [] }])),
});

/** What can change while "Search further" still applies. */
const SAME_SEARCH = ["round", "powerdomain", "theme", "scale", "isWide", "side", "lesson"];

let timer = 0;

/**
 * @param {Partial<State>} change
 * @param {number} delay
 */
function set(change, delay = 0) {
  const changed = /** @type {(keyof State)[]} */ (Object.keys(change)).filter((key) => change[key] !== state[key]);
  const [isThorough, drafts] = [state.isThorough && changed.every((key) => SAME_SEARCH.includes(key)), state.drafts];
  update(Object.assign({ isThorough }, ...changed.map((key) => DEPENDENTS[key]), change));
  showSettings();
  if (changed.includes("agent")) paint([]);
  if (state.drafts !== drafts) listDrafts();
  showLesson().catch(complain);
  if (Object.keys(change).every((key) => key === "side" || key === "lesson")) return;
  byId("view", HTMLElement).ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(redraw, delay);
}

/**
 * Puts another agent in the editor.
 * @param {string} name
 * @param {string} agent
 * @param {Partial<State>} more
 */
function open(name, agent, more = {}) {
  resetZoom();
  const fresh = { interpreter: "standard", level: "", otherLevel: "standard", run: [], at: null, unfolded: [], round: null, moves: [] };
  set(replacing({ name, agent, ...fresh, program: "", formula: "", ...more }));
}

/**
 * @param {string} path
 * @param {Partial<State>} more
 */
async function openExample(path, more) {
  open(path.slice(path.lastIndexOf("/") + 1), await read("shipped", path), more);
}

/**
 * What a control in a view or a lesson asks for: a change, and perhaps one of these besides.
 * @param {Partial<State> & {unfold?: number[], open?: string, example?: string, under?: string}} command
 */
async function obey({ unfold, open: text, example, under, ...change }) {
  if (example) {
    const view = change.view || state.view;
    const field = view === "game" ? "otherLevel" : ["compare", "fixed-point"].includes(view) ? "interpreter" : "level";
    const usual = { other: "", powerdomain: "egli-milner", role: "attacker", relation: "weak", hide: "", observesBeliefs: false };
    await openExample(example, { view, ...usual, ...(under ? { [field]: under } : {}) });
  } else if (text !== undefined) {
    open("counterexample.agent", text, { side: "agent", isWide: false, view: "compare", ...change });
  } else {
    set(unfold ? { ...change, unfolded: [...state.unfolded, unfold].slice(-UNFOLDED) } : change);
  }
}

/** @param {unknown} error */
function complain(error) {
  notify(error instanceof Error ? error.message : String(error));
}

/** @returns {boolean} whether the address was a link */
function followLink() {
  if (!location.hash) return false;
  const change = parseLink(location.hash);
  // Otherwise a reload would go back to the link, and lose what was done since.
  history.replaceState(null, "", "/");
  if (change) set(replacing({ ...change, side: "agent" }));
  else notify("This link is damaged, or from a later version.");
  return change !== null;
}

/** @type {Record<string, () => unknown>} */
const BUTTONS = {
  async open() {
    const { name, text } = await pickFile();
    if (name.toLowerCase().endsWith(".ron")) set(replacing({ claim: text, view: "claims" }));
    else open(name, text, { side: "agent", ...(name.toLowerCase().endsWith(".aut") ? { view: "game" } : {}) });
  },
  save: () => download(state.name, state.agent),
  async link() {
    const address = link();
    try {
      await navigator.clipboard.writeText(address);
      notify("The link is copied. It carries the agent and this view.");
    } catch {
      prompt("Copy this link:", address);
    }
  },
  smaller: () => set({ scale: Math.max(state.scale / 1.15, 0.7) }),
  larger: () => set({ scale: Math.min(state.scale * 1.15, 2.1) }),
  theme: () => set({ theme: isDark() ? "light" : "dark" }),
  wide: () => set({ isWide: !state.isWide }),
};

/** @type {Record<string, (value: string) => unknown>} */
const GALLERIES = {
  examples(value) {
    const draft = state.drafts[Number(value)];
    if (!draft) return openExample(value, { side: "agent", ...(value.endsWith(".aut") ? { view: "game" } : {}) });
    return draft.field === "agent" ? open(draft.name, draft.text, { side: "agent" }) : set(replacing({ [draft.field]: draft.text }));
  },
  others: async (path) => set(replacing({ other: await read("shipped", path), otherLevel: "" })),
  claims: async (path) => set(replacing({ claim: await read("shipped", path) })),
  templates: (name) => set(replacing({ program: interpreters.get(name) ?? "" })),
};

/** @param {MouseEvent} event */
async function onClick({ target }) {
  const control = target instanceof Element ? target.closest("[data-set], button") : null;
  const [command, format] = ["data-set", "data-export"].map((name) => control?.getAttribute(name));
  if (command) await obey(JSON.parse(command));
  else if (format) await save(format);
  else if (control?.role === "tab") set({ [control.parentElement?.dataset.tabs ?? "view"]: control.getAttribute("value") });
  else if (control) await BUTTONS[control.id]?.();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target, key } = event;
  if (!(target instanceof Element) || event.defaultPrevented || event.altKey) return;
  const tabs = target.role === "tab" ? all("[role=tab]", target.parentElement ?? document) : [];
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[key];
  /** @type {Element | null | undefined} */
  let control;
  if (event.ctrlKey || event.metaKey) {
    if (key === "s") control = byId("save", HTMLElement);
    if (key === "Enter") control = (target.closest("form") ?? document).querySelector("[type=submit], .primary:not([hidden])");
  } else if (tabs.length && direction) {
    control = tabs.at((tabs.findIndex((tab) => tab === target) + direction) % tabs.length);
    /** @type {HTMLElement} */ (control).focus();
  } else if (target.matches("g[data-set]") && (key === "Enter" || key === " ")) {
    control = target;
  } else if (!target.matches("input, select, textarea") && byId("view", HTMLElement).ariaBusy === "false") {
    const selector = direction ? `#${direction < 0 ? "undo" : "redo"}:enabled` : /^[1-9]$/.test(key) ? `[data-number="${key}"]` : null;
    control = selector ? document.querySelector(`#view:not(.stale) ${selector}`) : null;
    // So that the next arrow key is not taken by a tab.
    if (control) byId("view", HTMLElement).focus({ preventScroll: true });
  }
  if (!control) return;
  event.preventDefault();
  control.dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

async function start() {
  const [wasKept, { agents, systems, claims, lessons }] = [restore(), await catalogue()];
  stock("examples", [...agents, ...systems]);
  stock("others", [...systems, ...agents]);
  stock("claims", claims);
  byId("lessons", HTMLSelectElement).append(...lessons.map(({ path, title }) => new Option(title, path)));
  if (!lessons.some(({ path }) => path === state.lesson)) state.lesson = lessons[0].path;

  for (const field of fields) {
    field.addEventListener("input", () => set({ [field.name]: valueOf(field) }, field instanceof HTMLSelectElement ? 0 : TYPING));
  }
  for (const [id, choose] of Object.entries(GALLERIES)) {
    const select = byId(id, HTMLSelectElement);
    select.addEventListener("change", () => {
      const value = select.value;
      if (value) Promise.resolve(choose(value)).catch(complain);
    });
    // Not at once, or the arrow keys could never get past the first entry.
    select.addEventListener("blur", () => (select.value = ""));
  }
  document.addEventListener("click", (event) => onClick(event).catch(complain));
  document.addEventListener("keydown", onKey);
  addEventListener("hashchange", followLink);
  addEventListener("resize", () => state.view !== "claims" && set({ view: state.view }, 200));

  showSettings();
  paint([]);
  listDrafts();
  if (followLink()) return;
  if (wasKept) set({ view: state.view });
  else await openExample(FIRST_EXAMPLE, {});
}

start().catch(complain);
