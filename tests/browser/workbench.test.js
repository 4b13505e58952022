// Drives every view in Chromium. Each test starts from a fresh profile, and fails on any error in the console.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { ROOT, launch, visit } from "./harness.js";

let workbench;
before(async () => (workbench = await launch("debug")));
after(() => workbench.stop());

function scenario(name, body) {
  test(name, { timeout: 120_000 }, async () => {
    const user = await visit(workbench);
    await body(user);
    assert.deepEqual(user.errors, []);
    await user.close();
  });
}

async function downloaded({ page }, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator(selector).first().click()]);
  return readFileSync(await download.path(), "utf8");
}

scenario("compare: an outcome shows its run, which replays", async (user) => {
  assert.equal(await user.count(".badge.holds"), 3);
  await user.page.click("summary:has-text('umbrella')");
  assert.match(await user.text("details[open]"), /apply\(prepare\)/);
  await user.click("details[open] >> text=In the graph");
  assert.equal(await user.count(".arrow.lit"), 4);
  assert.match(await user.page.textContent(".node.current"), /umbrella.*finished/);
  await user.view("compare");
  await user.choose("#interpreter", "bold");
  assert.match(await user.text(), /this interpreter loses/);
});

scenario("the highlighted lines follow the text as it grows, changes and shrinks", async (user) => {
  for (const [text, errors] of [["action a.\n\nplan a;\nb.\n", 1], ["action a, b.\n\nplan a;\nb.\n", 0], ["plan E.", 0], ["\nplan b.", 1]]) {
    await user.type("agent", text);
    assert.deepEqual(await user.page.locator("#painted > div").allTextContents(), text.split("\n"));
    assert.equal(await user.count("#painted .has-error"), errors);
  }
});

scenario("a long table offers more rows", async (user) => {
  await user.type("agent", "sort n = 1..30. abstract go. action set(N: n) => +p(N). rule go ~> set(N). plan go.");
  assert.match(await user.text(".omitted"), /10 more outcomes/);
  await user.click("#further");
  assert.deepEqual([await user.count(".omitted"), await user.count(".meanings summary")], [0, 30]);
});

scenario("interpreters: many losses are counted", async (user) => {
  await user.type("agent", "sort n = 1..7. abstract go. action set(N: n) => +p(N). rule go ~> set(N). plan go.");
  await user.view("interpreters");
  await user.type("program", "while notEmptyPlan do execute od");
  assert.equal(await user.count(".balance tr:first-child .loss"), 5);
  assert.match(await user.text(".balance"), /loses 3 more outcomes of the table/);
});

scenario("step: derivations, changes, undo and why not, by keyboard", async (user) => {
  await user.view("step");
  assert.match(await user.text(), /rule application[^]*apply\(no_bus\): its head is board_bus/);
  await user.act(() => user.page.keyboard.press("1"));
  assert.deepEqual([await user.text("del"), await user.text("ins")], ["leave", "outside"]);
  await user.act(() => user.page.keyboard.press("1"));
  assert.match(await user.text(), /Finished/);
  await user.act(() => user.page.keyboard.press("ArrowLeft"));
  assert.match(await user.text(), /After step 1[^]*next in this run/);
  await user.choose("#level", "standard");
  assert.match(await user.text(), /At the start[^]*W\(notEmptyPlan\)/);
});

scenario("tree and graph: marks, unfolding, panning and zooming", async (user) => {
  await user.view("tree");
  assert.deepEqual([await user.count(".node"), await user.count(".node.finished")], [11, 3]);
  await user.click(".node.repeating");
  assert.equal(await user.count(".node"), 12);
  await user.choose("#examples", "specs/locked-door.agent");
  assert.equal(await user.count(".node.stuck"), 1);

  await user.choose("#examples", "specs/procrastinator.agent");
  await user.view("graph");
  assert.match(await user.text(".extent"), /A neighbourhood: 20 of at least/);
  await user.page.focus(".node:has-text('cut')");
  await user.act(() => user.page.keyboard.press("Enter"));
  assert.ok((await user.count(".node")) > 20);

  const place = () => user.page.locator(".picture svg").boundingBox();
  const start = await place();
  await user.page.mouse.move(800, 400);
  await user.page.mouse.down();
  await user.page.mouse.move(850, 430, { steps: 5 });
  await user.page.mouse.up();
  assert.equal(Math.round((await place()).x - start.x), 50);
  await user.page.click("[aria-label='Zoom in']");
  assert.ok((await place()).width > start.width);
});

scenario("fixed point: the chain and the tree move together", async (user) => {
  await user.view("fixed-point");
  assert.match(await user.text(".equation"), /Φ⁵\(⊥\) = \{s1, s2, s3, ⊥\}\s*= M/);
  await user.type("round", "3");
  assert.match(await user.text(), /Φ³\(⊥\) = \{s1, ⊥\}[^]*same leaves/);
  assert.deepEqual([await user.count("[data-name=rounds] .finished"), await user.count("[data-name=rounds] .cut")], [1, 2]);
  assert.match(await user.page.textContent("[data-name=hasse] .current"), /\{s1,⊥\}/);
  await user.choose("[name=powerdomain]", "smyth");
  assert.match(await user.text(".equation"), /= \{⊥\}/);
});

scenario("interpreters: an edit shows its gains and losses", async (user) => {
  await user.view("interpreters");
  await user.choose("#templates", "bold");
  assert.match(await user.text(".balance"), /against bold\s+= the same meaning/);
  await user.type("program", "while notEmptyPlan do execute + skip od");
  assert.match(await user.text(".balance"), /against bold\s+\+ gains ⊥/);
  await user.type("program", "while");
  assert.match(await user.text(".error"), /expected a test/);
});

scenario("verify: a violation replays in the stepper, in any language", async (user) => {
  await user.view("verify");
  await user.type("formula", "always not B(by_bus and wet)");
  assert.equal(await user.count(".badge.holds"), 1);
  await user.choose("#examples", "specs/goal/shopping.agent");
  assert.match(await user.text(), /refuted[^]*gets stuck[^]*step4/);
  await user.click("text=Step through it");
  for (let step = 0; step < 7; step++) await user.click("#redo");
  assert.match(await user.text(), /Stuck/);
});

scenario("a run of several agents has a sequence diagram", async (user) => {
  await user.choose("#examples", "specs/3apl/preferences.agent");
  await user.view("step");
  await user.click(".take");
  assert.match(await user.page.locator("#view .picture svg").textContent(), /john[^]*roger[^]*1\. req\(john, roger/);
});

for (const [file, seen] of [
  ["agentspeak/twins.agent", /count\(2\)/],
  ["agentspeak/shop.asl", /bought\(tea\)/],
  ["congolog/fire-alarm.agent", /extinguish\(hall\)/],
  ["agent0/boarding.agent", /ticket\(smith\)/],
  ["goal-directed/commuter.agent", /flat_tyre/],
  ["meta-apl/strategies.agent", /taking_turns/],
]) {
  scenario(`every view shows the states of ${file}`, async (user) => {
    await user.choose("#examples", `specs/${file}`);
    assert.equal(await user.count(".badge.holds"), 3);
    for (const view of ["interpreters", "fixed-point", "tree", "graph", "compare"]) {
      await user.view(view);
      assert.match(await user.page.textContent("#view"), seen, view);
    }
    for (const view of ["step", "game"]) {
      await user.view(view);
      const before = await user.text();
      await user.click(".take");
      assert.notEqual(await user.text(), before, view);
    }
  });
}

scenario("game: as attacker and as defender", async (user) => {
  await user.choose("#examples", "specs/equivalence/late-choice.aut");
  await user.page.click("#systems summary");
  await user.choose("#others", "specs/equivalence/early-choice.aut");
  assert.match(await user.text(), /wins in 2 rounds/);
  await user.click(".take:has-text('right')");
  await user.click(".take:has-text('left —tea')");
  assert.match(await user.text(), /You win/);
  await user.choose("[name=role]", "defender");
  await user.click("[data-name=right] [role=button]");
  assert.match(await user.text(), /You lose/);
});

scenario("claims: a counterexample opens in the editor", async (user) => {
  await user.view("claims");
  await user.choose("#claims", "proofs-check/plan-revision/section-6.2.ron");
  await user.click("button.primary");
  assert.match(await user.text(), /refuted/);
  const shown = await user.text("#view pre");
  await user.click("text=Open the counterexample");
  assert.equal((await user.page.inputValue("#agent")).trim(), shown.trim());
  assert.match(await user.text(), /Theorem 1/);
});

scenario("editor: highlighting, errors in place, and markup that stays text", async (user) => {
  await user.type("agent", "action a. // <img src=x>\nplan a; b.");
  assert.deepEqual([await user.text(".keyword"), await user.text(".at-error"), await user.count("img")], ["action", "b", 0]);
  assert.match(await user.text("#messages"), /Line 2, error: b is not a declared/);
  assert.equal(await user.count("#view.stale"), 1);
  await user.page.click("#messages button");
  await user.act(() => user.page.keyboard.press("a"));
  assert.deepEqual([await user.count("#messages li"), await user.count("#view.stale")], [0, 0]);
});

scenario("a limit offers to search further", async (user) => {
  await user.type("agent", "sort s = 1..9. abstract go. action set(X: s) => +on(X). rule go ~> set(X); go. plan go.");
  assert.match(await user.text(), /inconclusive/);
  await user.click("#further");
  assert.equal(await user.count(".badge.holds"), 3);
});

scenario("work survives a reload, an example and a link", async (user) => {
  const mine = "action é => +p. plan é; é. // 100% & #1";
  await user.type("agent", mine);
  await user.view("step");
  await user.click(".take");
  await user.act(() => user.page.reload());
  assert.equal(await user.page.inputValue("#agent"), mine);
  await user.page.click("#link");
  await user.page.waitForSelector("text=The link is copied");
  const other = await visit(workbench, {}, await user.page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual([await other.page.inputValue("#agent"), other.errors], [mine, []]);
  assert.match(await other.text(), /After step 1/);
  await other.close();

  await user.choose("#examples", "specs/coin.agent");
  await user.choose("#examples", "0");
  assert.equal(await user.page.inputValue("#agent"), mine);
});

scenario("a second tab destroys nothing", async (user) => {
  const second = await user.page.context().newPage();
  await second.goto(workbench.address);
  await second.waitForSelector("#view table");
  await user.type("agent", "action mine. plan mine.");
  await second.click("[role=tab][value=tree]");
  assert.match(await second.locator("#examples .drafts").textContent(), /plan mine/);
  await user.act(() => user.page.reload());
  assert.equal(await user.page.inputValue("#agent"), "action mine. plan mine.");
});

scenario("the arrow keys get through earlier work", async (user) => {
  for (const name of ["one", "two", "three"]) {
    await user.type("agent", `action ${name}. plan ${name}.`);
    await user.choose("#examples", "specs/coin.agent");
  }
  await user.page.focus("#examples");
  await user.page.selectOption("#examples", "");
  for (const name of ["three", "two", "one"]) {
    await user.act(() => user.page.keyboard.press("ArrowDown"));
    assert.equal(await user.page.inputValue("#agent"), `action ${name}. plan ${name}.`);
  }
});

test("a link of format 1 opens", async () => {
  const user = await visit(workbench, {}, `${workbench.address}#format=1&view=tree&agent=action+a.+plan+a%3B+a.&level=bold&run=%5B0%2C0%5D&at=1`);
  assert.deepEqual([await user.page.inputValue("#level"), await user.count(".arrow.lit"), user.errors], ["bold", 1, []]);
  await user.close();
});

scenario("files are opened and saved", async (user) => {
  const buffer = Buffer.from("\ufeffaction café.\r\nplan café.", "utf16le");
  const [chooser] = await Promise.all([user.page.waitForEvent("filechooser"), user.page.click("#open")]);
  await user.act(() => chooser.setFiles({ name: "mine.agent", mimeType: "text/plain", buffer }));
  assert.equal(await downloaded(user, "#save"), "action café.\nplan café.");
  assert.match(await downloaded(user, "[data-export=report]"), /^<!DOCTYPE html>[^]*café/);
  assert.match(await downloaded(user, "[data-export=latex]"), /\\toprule/);
  await user.view("step");
  assert.match(await downloaded(user, "[data-export=svg]"), /^<svg[^]*action execution/);
  await user.view("tree");
  assert.match(await downloaded(user, "[aria-label='Save the picture']"), /^<svg xmlns[^]*execute\(café\)/);
});

scenario("course: every link opens, and exercises are marked", async (user) => {
  await user.page.click("[role=tab][value=course]");
  for (let lesson = 0; lesson < 6; lesson++) {
    await user.page.selectOption("#lessons", { index: lesson });
    await user.page.waitForSelector(`#lesson h1:has-text('${lesson + 1}.')`);
    for (const link of await user.page.locator("#lesson [data-set*=example]").all()) {
      await user.act(() => link.click());
      assert.equal(await user.count("#view .error, #view.stale"), 0);
    }
  }
  for (const grade of ["wrong", "right"]) {
    await user.page.fill(".exercise textarea", readFileSync(join(ROOT, `docs/course/answers/across-the-semicolon/${grade}.agent`), "utf8"));
    await user.page.press(".exercise textarea", "Control+Enter");
    await user.page.waitForSelector(`.feedback .badge:has-text('${grade}')`);
  }
});

scenario("tabs by keyboard, the dark theme and larger text", async (user) => {
  await user.page.focus("[role=tab][value=compare]");
  await user.act(() => user.page.keyboard.press("ArrowLeft"));
  assert.equal(await user.text("main [aria-selected=true]"), "Claims");
  const look = () => user.page.evaluate(() => [getComputedStyle(document.body).backgroundColor, parseFloat(getComputedStyle(document.body).fontSize)]);
  const [paper, size] = await look();
  await user.click("#theme");
  await user.click("#larger");
  assert.ok((await look())[0] !== paper && (await look())[1] > size);
});
