import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { folderWith, SAMPLES } from "../../../testing/workspace.ts";
import { serve } from "../testing/serve.ts";
import { ask, button, expectAccessible, hasBrowser, textOf, visit } from "../testing/visit.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const HOSTILE = {
  title: `How do I feed a wombat? ${MARKUP}`,
  url: "javascript:alert(1)",
  tags: ["<b>pets"],
  format: "text",
  question: { body: "<script>alert(1)</script> Mine is hungry." },
  answers: [
    {
      body:
        `Feed a wombat grass from a Trough<T>, never ${MARKUP} or pellets[1].\n\n` +
        "[Click](javascript:alert(1)) ![pixel](https://tracker.test/p.png)\n\n| a |\n|:-:|\n| b |",
      author: "<i>Ann</i>",
      license: "CC BY-SA 4.0",
      url: "javascript:alert(2)",
    },
  ],
};

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

describe.runIf(hasBrowser)("the library, from an empty store with tokens", () => {
  let server;
  beforeAll(async () => {
    server = await serve("--data", folderWith(), "--no-samples", "--token", "full", "--read-token", "read");
  });
  afterAll(() => server.stop());

  async function unlock(page, token) {
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
    return page;
  }

  test("the token is asked for once, and a read-only one is offered no changes", async () => {
    const page = await unlock(await visit(server.url), "wrong");
    await textOf(page.getByRole("alert")).toContain("not accepted");
    await expectAccessible(page);
    await unlock(page, "read");
    await page.getByText("this token cannot add any").waitFor();
    await page.reload();
    await page.getByText("this token cannot add any").waitFor();
    expect(await page.locator("input").count()).toBe(0);
    await button(page, "Forget the token").click();
    await page.getByLabel("Token", { exact: true }).waitFor();
  });

  test("a dropped page can be corrected, the next answer uses the cut, and it can be removed", async () => {
    const page = await unlock(await visit(server.url), "full");
    await page.getByText("Drop files here").waitFor();
    const lines = readFileSync(join(SAMPLES, "shared-instance.txt"), "utf8").split("\n").slice(0, 40);
    const dataTransfer = await page.evaluateHandle((text) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([text], "page.txt"));
      dropped.items.add(new File(['question,answer\n"never closed,x'], "bad.csv"));
      return dropped;
    }, lines.join("\n"));
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await textOf(page.locator(".uploads")).toMatch(/Added page\.txt: 2 questions.*bad\.csv, row 2/s);
    await expectAccessible(page);

    await page.getByRole("link", { name: "Cuts of page.txt" }).click();
    await textOf(page.locator("#line-11 .details")).toBe("lines 11–20");
    await button(page, "Split at line 20").click();
    const post = page.locator("#line-20");
    await button(post, "Make question").click();
    await button(post, "Make answer").click();
    await button(post, "Make question").waitFor();
    await expectAccessible(page);

    await page.getByRole("link", { name: "New chat" }).click();
    const turn = await ask(page, "Must the dispatch_once token have static or global storage?");
    await textOf(turn.locator(".source")).toMatch(/page\.txt(lines 11–19|line 20)/);

    await page.getByRole("link", { name: "Library" }).click();
    await page.getByRole("link", { name: "Cuts of page.txt" }).click();
    await button(post, "Join above").click();
    await post.waitFor({ state: "detached" });
    await button(page, "Reset my corrections").click();
    await button(page, "Reset my corrections").waitFor({ state: "detached" });

    await page.goBack();
    await button(page, "Remove page.txt").click();
    await button(page, "Remove").click();
    await page.getByText("No documents yet").waitFor();
  });

  test("an unclear table is added once its fields are chosen, and a warning stays with its document", async () => {
    const page = await unlock(await visit(`${server.url}#/library`), "full");
    const csv =
      "Question,Old reply,New reply\nWhere is the pump?,It was in the hall.,It is in the shed.\nWho has the key?,,";
    await page.locator("input[type=file]").setInputFiles(file("shed.csv", csv));
    await page.getByLabel("Answer").selectOption("New reply");
    await expectAccessible(page);
    await button(page, "Add with these fields").click();
    await textOf(page.locator(".document")).toMatch(/2 questions, 1 answer.*row 3: no answer is given/s);
    await button(page, "Remove shed.csv").click();
    await button(page, "Remove").click();
    await page.getByText("No documents yet").waitFor();
  });

  test("a dropped folder is read with the folders in it", async () => {
    const page = await unlock(await visit(`${server.url}#/library`), "full");
    await page.getByText("Drop files here").waitFor();
    const folder = folderWith({
      "help.v2/tools/pump.md": "## Where is the pump?\n\nIn the shed.",
      "help.v2/run.py": "pass",
    });
    // Only a drop that comes from outside the page can hold a folder.
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(folder, "help.v2")], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 500, y: 300, data });
    await textOf(page.locator(".uploads")).toMatch(
      /Added pump\.md: 1 question.*Passed over 1 file.*run\.py/s,
    );
    await textOf(page.locator(".document")).toContain("uploaded help.v2/tools/");
    await button(page, "Remove pump.md").click();
    await button(page, "Remove").click();
    await page.getByText("No documents yet").waitFor();
  });

  test("markup in a post, title, author, tag, link, file name or question stays text", async () => {
    const page = await unlock(await visit(`${server.url}#/library`), "full");
    const expectInert = async () =>
      expect(await page.locator("body :is(img, script, b, i, [href^=javascript])").count()).toBe(0);
    await page.locator("input[type=file]").setInputFiles(file(`${MARKUP}.jsonl`, JSON.stringify(HOSTILE)));
    await textOf(page.locator(".document")).toContain("onerror=alert(1)");
    await expectInert();

    await page.getByRole("link", { name: "New chat" }).click();
    const turn = await ask(page, `How do I feed a wombat? ${MARKUP}`);
    await textOf(turn.locator(".answer")).toContain(`Trough<T>, never ${MARKUP} or pellets[1].`);
    await textOf(turn.locator(".answer code")).toContain("pellets[1]");
    await textOf(turn.locator(".source")).toContain("by <i>Ann</i>CC BY-SA 4.0");
    await turn.locator("a.marker").first().hover();
    await textOf(page.getByRole("tooltip")).toContain("by <i>Ann</i>CC BY-SA 4.0");
    await expectInert();

    await turn.locator(".source").click();
    await textOf(page.locator(".panel")).toMatch(/<b>pets.*<script>alert.*by <i>Ann<\/i>CC BY-SA 4\.0/s);
    await textOf(page.locator(".panel mark")).toContain("Trough<T>");
    expect(await page.locator(".panel").getByRole("link", { name: "pixel" }).getAttribute("href")).toBe(
      "https://tracker.test/p.png",
    );
    await expectInert();

    await page.getByRole("link", { name: "<b>pets" }).click();
    await textOf(page.locator(".hit")).toContain(MARKUP);
    await expectInert();
  });
});
