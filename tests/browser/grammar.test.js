// The grammar for editors, under the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url));
await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm"));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("../../editors/agent.tmLanguage.json")),
}).loadGrammar("source.agent");

/** Each piece that has a scope of its own, with the first word of that scope. */
function pieces(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scoped = tokens.filter(({ scopes }) => scopes.length > 1);
    return scoped.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1).split(".")[0]]);
  });
}

test("a keyword is one only where a declaration starts", () => {
  assert.deepEqual(pieces("sort n = 1..3. rule plan(X) | not notice // a. b\n ~> E."), [
    ["sort", "storage"], ["=", "keyword"], ["1", "constant"], ["..", "keyword"], ["3", "constant"], [".", "punctuation"],
    ["rule", "storage"], ["X", "variable"], ["|", "keyword"], ["not", "keyword"], ["// a. b", "comment"],
    ["~>", "keyword"], ["E", "constant"], [".", "punctuation"],
  ]);
});

test("every declaration of a shipped agent ends", () => {
  const paths = readdirSync(new URL("../../specs", import.meta.url), { recursive: true }).filter((path) => path.endsWith(".agent"));
  assert.ok(paths.length > 20);
  for (const path of paths) {
    assert.deepEqual(pieces(`${read(`../../specs/${path}`)}\nlast`).at(-1), ["last", "storage"], path);
  }
});
