import { readFileSync } from "node:fs";
import axe from "axe-core";
import { afterAll, afterEach, expect } from "vitest";
import { chromiumPath, launchChromium, NO_BROWSER } from "./chromium.ts";

export const hasBrowser = Boolean(chromiumPath);
if (!hasBrowser) process.stderr.write(`The browser tests were left out. ${NO_BROWSER}\n`);

let browser, page;
const faults = [];
afterAll(() => browser?.close());
afterEach(() => expect(faults.splice(0)).toEqual([]));

/** A test fails on a script error, a breach of the policy or a request to another host. */
async function openPage() {
  browser = await launchChromium();
  const permissions = ["clipboard-read", "clipboard-write"];
  page = await browser.newPage({ permissions, reducedMotion: "reduce" });
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
  page.on("request", (sent) => new URL(sent.url()).hostname === "127.0.0.1" || faults.push(sent.url()));
}

/** Loads `url` with nothing stored. A file's tests share one tab, since a new one costs about a second. */
export async function visit(url, { width = 1440, colorScheme = "light" } = {}) {
  if (page) await page.evaluate("localStorage.clear(), sessionStorage.clear()");
  else await openPage();
  await page.setViewportSize({ width, height: 900 });
  await page.emulateMedia({ colorScheme });
  // There is no response when only the fragment has changed.
  if (!(await page.goto(url))) await page.reload();
  return page;
}

export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 100 });
export const textOf = (locator) => eventually(async () => (await locator.allTextContents()).join("\n"));

/** Resolves to the turn, once it is over. */
export async function ask(page, question) {
  await page.getByLabel("Your question").fill(question);
  await page.keyboard.press("Enter");
  const turn = page.locator(".turn:last-child", { has: page.getByRole("heading", { name: question }) });
  await turn.locator(".actions").waitFor();
  return turn;
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path(), "utf8");
}

export async function expectAccessible(page) {
  if (!(await page.evaluate("window.axe !== undefined"))) await page.evaluate(axe.source);
  const violations = await page.evaluate(
    "axe.run({ resultTypes: ['violations'] }).then((all) => all.violations)",
  );
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  const overflowing = await page.evaluate(() =>
    [...document.querySelectorAll("html, main, .turns, .panel-body")]
      .filter((box) => box.scrollWidth > box.clientWidth)
      .map((box) => box.className || box.tagName),
  );
  expect(overflowing).toEqual([]);
}
