// All that the user has chosen. It is kept in the browser, sent to the server for each view, and carried by links.

import { notify } from "./dom.js";

/** The version of links and of what is kept. */
const FORMAT = "1";

const CLAIM = `Claim(
    name: "bold-loses-nothing",
    statement: "hoare(O_m(bold)) = hoare(O_o)",
    models: [All(size: 4)],   // or File("editor"), or Sample(count: 1000, seed: 1)
    expected: Holds,
)`;

/** What a link carries. An empty level is the object level, and moves are numbered from 0. */
const SHARED = {
  view: "compare", agent: "", name: "untitled.agent", interpreter: "standard", level: "",
  run: /** @type {number[]} */ ([]), at: /** @type {number | null} */ (null), unfolded: /** @type {number[][]} */ ([]),
  round: /** @type {number | null} */ (null), powerdomain: "egli-milner", program: "", formula: "", fairness: "",
  other: "", otherLevel: "standard", relation: "weak", role: "attacker", hide: "", observesBeliefs: false,
  moves: /** @type {number[]} */ ([]), claim: CLAIM,
};

/** What stays in this browser. `drafts` are texts that something else has replaced. */
const OWN = {
  side: "agent", lesson: "", answers: /** @type {Record<string, string>} */ ({}),
  drafts: /** @type {Draft[]} */ ([]), pristine: /** @type {Record<string, string>} */ ({}),
  theme: "", scale: 1, isWide: false,
};

/** What holds for one request only. */
const PASSING = { isThorough: false, runsClaim: false };

/** @typedef {{field: Written, name: string, text: string}} Draft */
/** @typedef {typeof WRITTEN[number]} Written */
/** @typedef {typeof SHARED & typeof OWN & typeof PASSING} State */

/** The fields that the user writes in. */
export const WRITTEN = /** @type {const} */ (["agent", "claim", "program", "other", "formula"]);

const DRAFTS = 30;

/** @type {State} */
export const state = structuredClone({ ...SHARED, ...OWN, ...PASSING });

/** @param {Partial<State>} change */
export function update(change) {
  Object.assign(state, PASSING, change);
  try {
    localStorage.setItem(`triapl-${FORMAT}`, JSON.stringify(state));
  } catch {
    notify("This browser cannot keep your work. Save it before you leave.");
  }
}

/**
 * The change, together with keeping as a draft each text of the user's that it would overwrite.
 * @param {Partial<State>} change
 * @returns {Partial<State>}
 */
export function replacing(change) {
  let drafts = state.drafts;
  const pristine = { ...state.pristine };
  for (const field of WRITTEN.filter((each) => each in change && change[each] !== state[each])) {
    const text = state[field];
    if (text.trim() && text !== (pristine[field] ?? SHARED[field])) {
      const name = field === "agent" ? state.name : field;
      drafts = [{ field, name, text }, ...drafts.filter((draft) => draft.text !== text)].slice(0, DRAFTS);
      notify("Your earlier text is kept under Examples.");
    }
    // A draft that is taken up again may leave the list, so it counts as the user's own.
    const isDraft = drafts.some((draft) => draft.text === change[field]);
    pristine[field] = isDraft ? "" : (change[field] ?? "");
  }
  return { ...change, drafts, pristine };
}

/** @returns {boolean} whether anything was kept */
export function restore() {
  try {
    const kept = localStorage.getItem(`triapl-${FORMAT}`);
    Object.assign(state, JSON.parse(kept ?? "{}"), PASSING);
    return kept !== null;
  } catch {
    return false;
  }
}

/** @returns {Record<string, unknown>} what the server needs */
export function request() {
  return Object.fromEntries(Object.entries(state).filter(([key]) => !(key in OWN)));
}

/** @returns {string} an address with each field that differs from its default: text as it is, all else as JSON */
export function link() {
  const fields = new URLSearchParams({ format: FORMAT });
  for (const [key, usual] of Object.entries(SHARED)) {
    const value = state[/** @type {keyof State} */ (key)];
    if (JSON.stringify(value) !== JSON.stringify(usual)) fields.set(key, typeof value === "string" ? value : JSON.stringify(value));
  }
  return `${location.origin}/#${fields}`;
}

/**
 * @param {string} hash
 * @returns {Partial<State> | null} what a link says, or null if it is none that this version reads
 */
export function parseLink(hash) {
  const fields = new URLSearchParams(hash.slice(1));
  if (fields.get("format") !== FORMAT) return null;
  try {
    const entries = Object.entries(SHARED).map(([key, usual]) => {
      const text = fields.get(key);
      const value = text === null ? usual : typeof usual === "string" ? text : JSON.parse(text);
      if (!fits(key, value)) throw new TypeError(key);
      return [key, value];
    });
    return Object.fromEntries(entries);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} whether the server would take it
 */
function fits(key, value) {
  /** @param {unknown} each */
  const isCount = (each) => Number.isSafeInteger(each) && Number(each) >= 0;
  /** @param {unknown} each */
  const isPath = (each) => Array.isArray(each) && each.every(isCount);
  if (key === "run" || key === "moves") return isPath(value);
  if (key === "unfolded") return Array.isArray(value) && value.every(isPath);
  if (key === "at" || key === "round") return value === null || isCount(value);
  if (key === "observesBeliefs") return typeof value === "boolean";
  const choices = document.querySelectorAll(`[data-tabs="${key}"] [value], select[name="${key}"]:not([id]) option`);
  return choices.length === 0 || [...choices].some((choice) => choice.getAttribute("value") === value);
}
