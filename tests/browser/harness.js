// Starts `triapl serve` on a free port and a headless Chromium, and stops both.
// TRIAPL names the binary, and CHROMIUM the browser.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const ROOT = join(import.meta.dirname, "../..");

function onPath(name) {
  const found = process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);
  if (!found) throw new Error(`${name} is not on the PATH`);
  return found;
}

export async function launch(profile) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
  const binary = process.env.TRIAPL ?? join(ROOT, "target", profile, "triapl");
  const server = spawn(binary, ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  process.on("exit", () => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  const stop = async () => {
    server.kill();
    await browser.close();
  };
  return { browser, address, stop };
}

/** A fresh browser profile on the page. Every error that the browser logs, and any request elsewhere, ends up in `errors`. */
export async function visit({ browser, address }, options = {}, link = address) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, permissions, ...options });
  const [page, errors] = [await context.newPage(), []];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => !request.url().includes(new URL(address).host) && errors.push(request.url()));
  const drawn = () => page.locator('#view[aria-busy="false"]').waitFor({ state: "attached" });

  /** Does something, and waits until the view that it asks for is drawn. */
  const act = async (action) => {
    await Promise.all([page.waitForResponse("**/view"), action()]);
    await drawn();
  };
  await act(() => page.goto(link));
  return {
    page,
    errors,
    act,
    click: (selector) => act(() => page.locator(selector).first().click()),
    view: (name) => act(() => page.click(`[role=tab][value="${name}"]`)),
    choose: (selector, value) => act(() => page.selectOption(selector, value)),
    type: (name, text) => act(() => page.fill(`[name="${name}"]`, text)),
    text: (selector = "#view") => page.locator(selector).first().innerText(),
    count: (selector) => page.locator(selector).count(),
    close: () => context.close(),
  };
}
