// Times the way from an edit to the redrawn view, for every shipped agent in every view, in a release build.

import { launch, visit } from "./harness.js";

const VIEWS = ["compare", "step", "tree", "graph", "fixed-point", "interpreters", "verify", "game"];
const RUNS = 3;

/** In the page: adds a space, and waits for the frame after the view has changed. */
async function edit() {
  const [area, view] = [document.getElementById("agent"), document.getElementById("view")];
  const start = performance.now();
  area.value += " ";
  area.dispatchEvent(new Event("input"));
  await new Promise((resolve) => new MutationObserver(resolve).observe(view, { childList: true }));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

const workbench = await launch("release");
const user = await visit(workbench);
const { agents } = await (await fetch(`${workbench.address}catalogue`)).json();
const table = {};
for (const path of agents) {
  await user.choose("#examples", path);
  table[path] = {};
  for (const view of VIEWS) {
    await user.view(view);
    const times = [];
    for (let run = 0; run < RUNS; run++) times.push(await user.page.evaluate(edit));
    table[path][view] = Math.round(times.sort((a, b) => a - b)[Math.floor(RUNS / 2)]);
  }
}
console.table(table);
const times = Object.values(table).flatMap(Object.values).sort((a, b) => a - b);
console.log(`milliseconds: median ${times[Math.floor(times.length / 2)]}, slowest ${times.at(-1)}`);
await workbench.stop();
