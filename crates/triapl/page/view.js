// Asks the server for the current view, and shows it.

import { all, byId, download, element, notify } from "./dom.js";
import { report } from "./editor.js";
import { enliven } from "./picture.js";
import { compute } from "./server.js";
import { request, state } from "./state.js";

/** The views whose pictures take all the room that is left. */
const FILLED = ["tree", "graph", "fixed-point", "game"];

const view = byId("view", HTMLElement);
let pending = new AbortController();
let shown = "";

/** Each interpreter of the agent with its text, as far as the last view needed that. */
export let interpreters = new Map(/** @type {[string, string][]} */ ([]));

/** Abandons the request before it, if that is still being computed. */
export async function redraw() {
  pending.abort();
  const { signal } = (pending = new AbortController());
  view.ariaBusy = "true";
  try {
    const reply = await compute(request(), signal);
    report(reply.messages);
    offer(reply);
    show(reply.html, "The agent has errors. They are marked in the editor.");
  } catch (error) {
    if (!signal.aborted) show(null, error instanceof Error ? error.message : String(error));
  }
}

/**
 * Without `html` the last view stays, dimmed.
 * @param {string | null} html from the server, which has escaped all text in it
 * @param {string} trouble
 */
function show(html, trouble) {
  const hadFocus = view.contains(document.activeElement) ? document.activeElement : null;
  Object.assign(byId("trouble", HTMLElement), { hidden: html !== null, textContent: trouble });
  view.classList.toggle("stale", html === null);
  view.inert = html === null;
  if (html !== null || shown !== state.view) {
    const top = shown === state.view ? view.scrollTop : 0;
    view.classList.toggle("filled", FILLED.includes((shown = state.view)));
    view.innerHTML = html ?? "";
    view.scrollTop = top;
  }
  byId("further", HTMLElement).hidden = state.isThorough || state.view === "claims" || !html || !view.querySelector(".limit, .omitted");
  if (html !== null) enliven(all(".picture", view));
  if (hadFocus) {
    const same = hadFocus.id ? view.querySelector(`#${hadFocus.id}:enabled`) : hadFocus.matches("g") && view.querySelector(".current[tabindex]");
    /** @type {HTMLElement} */ (same || view).focus({ preventScroll: true });
  }
  view.ariaBusy = "false";
}

/**
 * Fills the settings that depend on the agent.
 * @param {import("./server.js").Reply} reply
 */
function offer(reply) {
  if (reply.html === null) return;
  interpreters = new Map(reply.interpreters);
  const names = [...interpreters.keys()];
  fill("interpreter", names, state.interpreter, "");
  fill("level", ["", ...names], state.level, "object level");
  fill("otherLevel", ["", ...reply.otherInterpreters], reply.otherInterpreters.length ? state.otherLevel : "", "object level");
  fill("templates", ["", ...names], "", "…");
  if (reply.rounds) Object.assign(byId("round", HTMLInputElement), { max: reply.rounds[1], value: reply.rounds[0] });
}

/**
 * @param {string} id
 * @param {string[]} values
 * @param {string} chosen is added if it is not among them, as a meta-program or a name that has gone
 * @param {string} blank the text for the empty value
 */
function fill(id, values, chosen, blank) {
  const select = byId(id, HTMLSelectElement);
  const wanted = values.includes(chosen) ? values : [...values, chosen];
  if (wanted.join("\n") !== [...select.options].map((option) => option.value).join("\n") || !select.options.length) {
    select.replaceChildren(...wanted.map((value) => element("option", { value }, value || blank)));
  }
  select.value = chosen;
}

/** @param {string} format latex, svg or report */
export async function save(format) {
  const reply = await compute({ ...request(), export: format });
  const stem = state.name.replace(/\.\w+$/, "");
  const name = format === "report" ? `${stem}.html` : `${stem}-${state.view}.${format === "latex" ? "tex" : format}`;
  if (reply.file === null) notify("There is nothing to save yet.");
  else download(name, reply.file);
}
