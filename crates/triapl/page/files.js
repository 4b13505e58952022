// Where texts come from: the galleries, earlier work, and the user's files.

import { byId, element } from "./dom.js";
import { state } from "./state.js";

const MAX_BYTES = 500_000;

/**
 * Adds paths to a gallery, grouped by folder.
 * @param {string} id
 * @param {string[]} paths
 */
export function stock(id, paths) {
  const folders = Map.groupBy(paths, (path) => path.slice(0, path.lastIndexOf("/")));
  const groups = [...folders].map(([label, members]) => {
    const options = members.map((value) => element("option", { value }, value.slice(label.length + 1).replace(/\.\w+$/, "")));
    return element("optgroup", { label }, ...options);
  });
  byId(id, HTMLSelectElement).append(...groups);
}

/** The value of a draft's option is its position. */
export function listDrafts() {
  const select = byId("examples", HTMLSelectElement);
  const chosen = select.querySelector(".drafts :checked")?.getAttribute("title");
  select.querySelector(".drafts")?.remove();
  const options = state.drafts.map(({ name, text }, position) =>
    element("option", { value: String(position), title: text }, `${name}: …${text.trim().slice(-30)}`),
  );
  if (options.length) select.options[0].after(element("optgroup", { label: "earlier work", className: "drafts" }, ...options));
  for (const option of options) if (option.title === chosen) option.selected = true;
}

/** @returns {Promise<{name: string, text: string}>} never settled if the user chooses none */
export async function pickFile() {
  const input = element("input", { type: "file" });
  await new Promise((resolve) => {
    input.addEventListener("change", resolve);
    input.click();
  });
  const [file] = input.files ?? [];
  if (file.size > MAX_BYTES) throw new Error(`${file.name} is too large for the workbench; the command line takes it.`);
  return { name: file.name, text: decode(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, "\n") };
}

/**
 * UTF-16 if it starts like that, else UTF-8 if it can be, and else Windows-1252.
 * @param {Uint8Array} bytes
 * @returns {string}
 */
function decode(bytes) {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
