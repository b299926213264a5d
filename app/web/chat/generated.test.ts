import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { modelServer } from "../../../answer/generation/testing/model-server.ts";
import { folderWith, thread } from "../../../testing/workspace.ts";
import { serve } from "../testing/serve.ts";
import { ask, button, eventually, hasBrowser, textOf, visit } from "../testing/visit.ts";

const QUESTION = "How do I read the second element of an array?";
const FIRST = "Read the second element of an array with `arr[1]`, since counting starts at zero.";
const SECOND = "Check the **length** of the array first, or the read may run past its end.";
const OTHER = "In an <img src=x onerror=f()> array the second element is at index one, so read that index.";
const CODE = "x = [0];\ny = arr[1];";
// Alike enough for both to be sources of one answer.
const SHARED = `${FIRST} I learnt that long ago. ${SECOND}`;
const THREADS = [`${SHARED}\n\n~~~js\n${CODE}\n~~~`, `${SHARED} ${OTHER}`].map((answer, id) => ({
  ...thread(`${id}`, QUESTION, "I need the second element of my array.", answer),
  format: "text",
}));

describe.runIf(hasBrowser)("answers that a model writes", () => {
  const script = { text: "", hangs: false };
  let server;
  beforeAll(async () => {
    const model = await modelServer(({ say, end }) => (say(script.text), script.hangs || end()));
    const flags = ["--data", folderWith(), "--llm", "openai:scripted", "--llm-url", model.urlFor("openai")];
    server = await serve(folderWith({ "threads.jsonl": THREADS }), ...flags);
  });
  afterAll(() => server.stop());

  test("can be stopped and retried, and each marker opens its own source", async () => {
    const page = await visit(server.url);
    const text = `${FIRST} [1] ${SECOND} [1]\n\n\`\`\`js\n${CODE}\n\`\`\`\n\n${OTHER} [2]\n\n`;
    Object.assign(script, { text, hangs: true });
    await page.getByLabel("Your question").fill(QUESTION);
    await button(page, "Ask").click();
    await textOf(page.locator(".answer")).toContain("counting starts at zero");
    await button(page, "Stop").click();
    await textOf(page.locator(".turn")).toMatch(/counting starts at zero.*Stopped/s);

    script.hangs = false;
    await button(page, "Retry").click();
    await textOf(page.locator(".origin")).toBe("Written by a model from 2 sources");
    await textOf(page.locator(".answer pre")).toBe(CODE);
    await textOf(page.locator(".answer")).toContain(OTHER);
    const markers = page.locator(".answer a.marker");
    await textOf(markers).toMatch(/^(1\n)+2$/);

    const marked = () =>
      page
        .locator(".panel mark")
        .allTextContents()
        .then((all) => all.join(""));
    await markers.first().click();
    await eventually(marked).toMatch(/with arr\[1\], since.*zero\.Check the length of/);
    await markers.last().click();
    await eventually(marked).toBe(OTHER);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("give way to a quoted answer, with the notice shown once", async () => {
    const page = await visit(server.url);
    Object.assign(script, { text: "Bananas ripen in 12 days. [1]", hangs: false });
    const turn = await ask(page, QUESTION);
    await textOf(turn.locator(".origin")).toMatch(/^Quoted/);
    await textOf(turn.locator(".note")).toContain("language model");
    expect(await turn.locator(".answer").textContent()).not.toMatch(/language model|Bananas/);
  });
});
