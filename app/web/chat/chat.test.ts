import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { samplesStore } from "../../../testing/workspace.ts";
import { serve } from "../testing/serve.ts";
import { subPathProxy } from "../testing/stand-ins.ts";
import {
  ask,
  button,
  clipboard,
  download,
  eventually,
  expectAccessible,
  hasBrowser,
  textOf,
  visit,
} from "../testing/visit.ts";

const QUESTION = "How do I modify a local variable from inside a block?";

describe.runIf(hasBrowser)("the chat, on the samples", () => {
  let data, server;
  beforeAll(async () => void (server = await serve("--data", (data = samplesStore()))));
  afterAll(() => server.stop());

  test("the first load is under 100 kB, says what is loaded and offers questions that it can answer", async () => {
    const page = await visit(server.url);
    await page.locator(".suggestions").waitFor();
    const urls = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    expect(urls.join()).toMatch(/main-\w+\.js/);
    let bytes = 0;
    for (const url of [server.url, ...urls]) bytes += gzipSync(await (await fetch(url)).arrayBuffer()).length;
    expect(bytes).toBeLessThan(100_000);

    await textOf(page.locator(".lead")).toMatch(/^40 threads with \d+ answers, from 3 documents/);
    await expectAccessible(page);
    await page.locator(".suggestions button").first().click();
    await textOf(page.locator(".origin")).toMatch(/^Quoted from/);
  });

  test("Enter that confirms an input method's choice sends nothing", async () => {
    const page = await visit(server.url);
    const box = page.locator(".composer textarea");
    await box.focus();
    const browser = await page.context().newCDPSession(page);
    await browser.send("Input.imeSetComposition", { text: "ぶろっく", selectionStart: 4, selectionEnd: 4 });
    await browser.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key: "Enter" });
    await browser.send("Input.insertText", { text: "ブロック" });
    // Safari sends the key after the composition has ended.
    await browser.send("Input.dispatchKeyEvent", {
      type: "rawKeyDown",
      key: "Enter",
      windowsVirtualKeyCode: 229,
    });
    expect(await box.inputValue()).toBe("ブロック");
    await box.press("Enter");
    await eventually(() => box.inputValue()).toBe("");
    // An answer that came later would save its chat again, after the next test has cleared the storage.
    await page.locator(".turn .actions").waitFor();
  });

  test("a source is previewed, opened and shared by keyboard, under a proxy's sub-path", async () => {
    const proxy = await subPathProxy(server.url);
    onTestFinished(proxy.stop);
    const page = await visit(proxy.url, { colorScheme: "dark" });
    const turn = await ask(page, QUESTION);
    await textOf(page.locator("[aria-live=polite]")).toMatch(/^Answer, from .*__block/s);
    await turn.locator("[class^=hljs-]").first().waitFor();

    const marker = turn.locator("a.marker").first();
    await marker.focus();
    await textOf(page.getByRole("tooltip")).toContain("__block");
    await page.keyboard.press("Enter");
    const post = page.locator(".panel .post[aria-current=true]");
    await textOf(post.locator("mark")).toContain("__block");
    await textOf(post.locator("header")).toMatch(/Accepted\d+ votes/);
    const { y } = await post.locator("mark").first().boundingBox();
    expect(y > 0 && y < 900).toBe(true);
    await expectAccessible(page);

    await post.locator(".copy-code").first().press("Enter");
    expect(await clipboard(page)).toBe(await post.locator("pre").first().textContent());
    await button(post, "Copy link to this post").press("Enter");
    const [link, words] = [await clipboard(page), await post.locator(".markdown").textContent()];
    await page.keyboard.press("Escape");
    await eventually(() => marker.evaluate((element) => element === document.activeElement)).toBe(true);

    await visit(link);
    await textOf(page.locator("main .post[aria-current=true] .markdown")).toBe(words);
  });

  test("a chat takes follow-ups and feedback, survives a reload, and can be saved and deleted", async () => {
    const page = await visit(server.url);
    await ask(page, "Why does the compiler add padding to my struct?");
    const turn = await ask(page, "can I turn it off?");
    await textOf(turn.locator(".taken-as")).toContain("padding");
    await button(turn, "Right").click();
    await turn.locator("[aria-pressed=true]").waitFor();

    await page.reload();
    await textOf(turn.locator(".answer")).toMatch(/pack/);
    await eventually(async () => (await turn.locator("h2").boundingBox()).y).toBeLessThan(200);
    expect(await button(turn, "Right").getAttribute("aria-pressed")).toBe("true");
    expect(await download(page, "Save as Markdown")).toMatch(
      /^## Why does.*- \[1\] .*threads\.jsonl.*## can I turn/s,
    );

    await button(page, "Delete this chat").click();
    await page.reload();
    await page.getByText("Your chats stay in this browser").waitFor();
    await page.getByRole("link", { name: "Library" }).click();
    expect(JSON.parse(await download(page, "Export feedback"))).toMatchObject({
      question: "can I turn it off?",
      after: "Why does the compiler add padding to my struct?",
      relevant: [{ thread: "struct-padding" }],
    });
  });

  test("an unsure answer says so in words and by its frame, and a follow-up can be clicked", async () => {
    const page = await visit(server.url, { width: 390 });
    await ask(page, "Why does the compiler add padding to my struct?");
    const unsure = await ask(page, "is that bad for the padding of a bitmap?");
    await textOf(unsure.locator(".origin")).toMatch(/^Unsure/);
    await textOf(unsure.locator(".answer")).toMatch(/^This may not answer/);
    expect(await unsure.locator(".answer").evaluate((box) => getComputedStyle(box).borderStyle)).toBe(
      "dashed",
    );
    await expectAccessible(page);

    const ofThree = await ask(page, "Collection was mutated while being enumerated");
    await button(ofThree, "What do the others say?").click();
    await textOf(page.locator(".answer").last()).toMatch(/^The point of each/);
    await textOf((await ask(page, "what can I ask?")).locator(".origin")).toBe("About these documents");
  });

  test("on a phone, a refusal shows the nearest threads, and the menu leads to search by tag", async () => {
    const page = await visit(server.url, { width: 390 });
    const turn = await ask(page, "How long should sourdough proof?");
    await textOf(turn.locator(".origin")).toBe("Not found");
    await expectAccessible(page);
    await turn.locator(".hit").first().click();
    await page.locator(".panel .post").first().waitFor();
    await page.goBack();

    await button(page, "Menu").click();
    await page.getByRole("link", { name: "Search" }).click();
    await page.getByRole("searchbox").pressSequentially("NSCache lock");
    await textOf(page.locator(".hit-title").first()).toContain("NSCache");
    await button(page, /^c\+\+ \d/).click();
    await textOf(page.locator(".hit-title")).toMatch(/^(?!.*NSCache).+$/s);
    await expectAccessible(page);
  });

  test("when the server goes away the page says so, keeps the question, and recovers", async () => {
    const page = await visit(server.url);
    await page.locator(".suggestions").waitFor();
    await server.stop();
    await ask(page, QUESTION);
    await textOf(page.locator(".offline")).toContain("not answering");
    expect(await page.getByLabel("Your question").inputValue()).toBe(QUESTION);

    server = await serve("--data", data, "--port", new URL(server.url).port);
    await page.locator(".offline").waitFor({ state: "detached" });
    await button(page, "Retry").click();
    await page.locator("a.marker").first().waitFor();
    expect(await page.locator(".turn").count()).toBe(1);
    expect(await page.getByLabel("Your question").inputValue()).toBe("");
  });
});
