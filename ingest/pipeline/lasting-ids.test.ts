import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { packagePath } from "../../core/package-path.ts";
import { folderWith, openTestQuoth, SAMPLES } from "../../testing/workspace.ts";

const RELEASED = packagePath("index", "store", "sqlite", "fixtures", "format-1.sqlite.gz");

async function threadsOf(store, documentId) {
  const threads = [];
  for await (const { thread } of store.threadsOf(documentId)) threads.push(thread);
  return threads;
}

test("a released store's page is read again, with its corrected cuts and its ids", async () => {
  const data = folderWith({ "quoth.sqlite": gunzipSync(readFileSync(RELEASED)) });
  const { store, indexer } = await openTestQuoth({ data });
  const { id, source } = (await store.documents()).find(({ format }) => format === "text");
  const posts = async () => (await threadsOf(store, id)).flatMap((thread) => thread.posts);
  const places = (some) => some.map(({ id, startLine, endLine }) => [id, startLine, endLine]);
  const indented = (some) => some.some(({ text }) => /^ {4}\S/m.test(text));
  const before = await posts();

  await indexer.upload(source, readFileSync(join(SAMPLES, source)));
  const after = await posts();
  expect([before, after].map(indented)).toEqual([false, true]);
  expect(places(after)).toEqual(places(before));
});

test("a question that is pasted twice is two threads, and a reworded answer is another post", async () => {
  const { store, indexer } = await openTestQuoth();
  const asked = "Why does my kettle click? I have tried to descale it, and it still clicks.\n";
  const read = async (...answers) => {
    const text = answers.map((answer) => `Kettle clicks - kettle\n\n${asked}\n${answer}\n`).join("Related\n");
    return threadsOf(store, (await indexer.upload("page.txt", Buffer.from(text))).documents[0].id);
  };
  const [first] = await read("You hear the thermostat.");
  const [same, other] = await read("You hear the lid.", "You hear the switch.");
  expect([same.id === first.id, other.id === first.id]).toEqual([true, false]);
  expect(same.posts.map(({ id }, at) => id === first.posts[at].id)).toEqual([true, false]);
});
