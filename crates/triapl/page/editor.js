// Highlighting, line numbers and errors for the text area. It knows only the look that all languages share.

import { byId, element } from "./dom.js";

/** @typedef {import("./server.js").Message} Message */

const TOKEN = /"(?:\\.|[^"\\\n])*"|(?<=\s)\.\p{Ll}\w*|\d+\.\d+|<-(?!>)|:-|\/\/.*|%.*|\/\*[^]*?(?:\*\/|$)|[\p{L}\p{N}\p{M}_]+|~>|=>|<?->|\.\.|\s+|[^]/gu;
const OPERATORS = new Set(
  ("not and or forall exists true false when while do od if then else fi skip always eventually next until " +
    "weak_until unless ensures leads_to ~> => -> <-> <- :- & |").split(" "),
);

/** A longer text is not highlighted, so that typing stays quick. */
const HIGHLIGHTED = 50_000;

const area = byId("agent", HTMLTextAreaElement);
/** The lines behind the text area, each with what it was drawn from. */
const drawn = /** @type {{line: HTMLElement, look: string}[]} */ ([]);

/**
 * @param {string} text
 * @returns {{text: string, kind: string}[][]} the pieces of each line
 */
function tokenize(text) {
  if (text.length > HIGHLIGHTED) return text.split("\n").map((line) => [{ text: line, kind: "" }]);
  const lines = [/** @type {{text: string, kind: string}[]} */ ([])];
  let startsDeclaration = true;
  for (const [token] of text.matchAll(TOKEN)) {
    let kind = "";
    if (/^(\/\/|%|\/\*)/.test(token)) {
      kind = "comment";
    } else if (token.trim()) {
      kind = startsDeclaration ? "keyword" : OPERATORS.has(token) ? "operator" : /^\p{Lu}/u.test(token) ? "variable" : "";
      startsDeclaration = token === ".";
    }
    token.split("\n").forEach((piece, index) => {
      if (index > 0) lines.push([]);
      lines[lines.length - 1].push({ text: piece, kind });
    });
  }
  return lines;
}

/**
 * Draws the text behind the text area, with the places of the messages marked.
 * @param {Message[]} messages
 */
export function paint(messages) {
  const [painted, lines] = [byId("painted", HTMLElement), tokenize(area.value)];
  lines.forEach((pieces, index) => {
    const own = messages.filter((message) => message.line === index + 1);
    // A line that stays as it is need not be laid out again.
    const look = JSON.stringify([pieces, own]);
    if (drawn[index]?.look === look) return;
    const line = draw(pieces, own);
    if (drawn[index]) drawn[index].line.replaceWith(line);
    else painted.append(line);
    drawn[index] = { line, look };
  });
  drawn.splice(lines.length).forEach(({ line }) => line.remove());
}

/**
 * @param {{text: string, kind: string}[]} pieces of one line
 * @param {Message[]} own its messages
 * @returns {HTMLElement}
 */
function draw(pieces, own) {
  const line = element("div", { className: own.length ? `has-${severity(own[0])}` : "" });
  let column = 1;
  for (const { text, kind } of pieces) {
    const end = column + [...text].length;
    // A message about something that is missing points just behind a token.
    const here = own.find((each) => (each.length ? each.column < end && column < each.column + each.length : each.column === end));
    const className = `${kind} ${here ? `at-${severity(here)}` : ""}`.trim();
    line.append(className ? element("span", { className }, text) : text);
    column = end;
  }
  return line;
}

/**
 * Lists the messages under the editor. Each leads to its place.
 * @param {Message[]} messages
 */
export function report(messages) {
  const items = messages.map((message) => {
    const heading = element("strong", {}, `Line ${message.line}, ${severity(message)}: `);
    const help = message.help ? [element("br", {}), ...prose(message.help)] : [];
    const properties = { className: `is-${severity(message)}`, onclick: () => select(message) };
    return element("li", {}, element("button", properties, heading, ...prose(message.title), ...help));
  });
  byId("messages", HTMLElement).replaceChildren(...items);
  paint(messages);
}

/** @param {Message} message */
function select({ line, column, length }) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  /** @param {number} characters */
  const offset = (characters) => start + [...(lines[line - 1] ?? "")].slice(0, characters).join("").length;
  area.focus({ preventScroll: true });
  area.setSelectionRange(offset(column - 1), offset(column - 1 + length));
  byId("painted", HTMLElement).children[line - 1]?.scrollIntoView({ block: "center" });
}

/**
 * @param {Message} message
 * @returns {string}
 */
function severity(message) {
  return message.isError ? "error" : "warning";
}

/**
 * @param {string} text with code between backticks
 * @returns {(Node | string)[]}
 */
function prose(text) {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}
