// Makes the frame of the page show the state: its fields, its tabs, and its looks.

import { all, byId } from "./dom.js";
import { state } from "./state.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** Each is named after the part of the state that it sets. */
export const fields = /** @type {Field[]} */ (all("body [name]"));

export function showSettings() {
  for (const field of fields) {
    const value = state[/** @type {keyof State} */ (field.name)];
    if (typeof value === "boolean") Object.assign(field, { checked: value });
    else if (value !== null && field.value !== String(value)) field.value = String(value);
  }
  for (const tab of all("[role=tab]")) {
    const isChosen = tab.getAttribute("value") === state[tab.parentElement?.dataset.tabs === "side" ? "side" : "view"];
    Object.assign(tab, { ariaSelected: String(isChosen), tabIndex: isChosen ? 0 : -1 });
  }
  all("[data-views]").forEach((part) => (part.hidden = !part.dataset.views?.split(" ").includes(state.view)));
  all("[data-side]").forEach((part) => (part.hidden = part.dataset.side !== state.side));

  document.documentElement.dataset.theme = state.theme;
  document.documentElement.style.setProperty("--scale", String(state.scale));
  document.body.classList.toggle("wide", state.isWide);
  byId("wide", HTMLElement).ariaPressed = String(state.isWide);
  byId("wide", HTMLElement).textContent = state.isWide ? "Show editor" : "Hide editor";
  byId("theme", HTMLElement).textContent = isDark() ? "Light" : "Dark";
  byId("name", HTMLElement).textContent = state.name;
  document.title = `${state.name} – triapl`;
}

/** @returns {boolean} */
export function isDark() {
  return state.theme ? state.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
}

/**
 * @param {Field} field
 * @returns {string | number | boolean}
 */
export function valueOf(field) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked;
  return field.type === "range" ? Number(field.value) : field.value;
}
