import { renameSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { silentReporter } from "../../core/progress.ts";
import { fileInMemory } from "../files/document-file.ts";
import { readBytes } from "../files/bytes.ts";
import { folderWith, openTestQuoth, samplesStore, thread, write } from "../../testing/workspace.ts";
import { lacksVectors } from "../../index/store/store.ts";
import { threadsOf } from "../../index/store/testing/documents.ts";
import { watchReading } from "./read-position.ts";
import { hasWorkLeft } from "./resume.ts";
import { copyStore } from "./transfer.ts";

/** Many threads and few passages, which keeps the model's work small. */
const notes = (count, text = (i) => `Text ${i % 3}.`) =>
  Array.from({ length: count }, (_, i) => thread(`${i}`, `Note ${i % 5}`, "Which?", text(i)));

async function stored(store) {
  const [document] = await store.documents();
  return { document, threads: await threadsOf(store, document.id) };
}

/** Lets the titles through, and fails the first post. */
function failAfterTitles({ embedder }) {
  const real = embedder.embedDocuments.bind(embedder);
  return vi.spyOn(embedder, "embedDocuments").mockImplementation(async (texts) => {
    if (texts.some((text) => !/^Note \d$/.test(text))) throw new Error("out of memory");
    return real(texts);
  });
}

test("text comes first, also from the middle of a file, then titles, and the end is as with no stages", async () => {
  const folder = folderWith({ "a.jsonl": notes(1100) });
  const events = [];
  const staged = await openTestQuoth({}, { reporter: { warn() {}, progress: (one) => events.push(one) } });
  const real = staged.embedder.tokenCounter;
  const sizes = new Set();
  vi.spyOn(staged.embedder, "tokenCounter").mockImplementation(async () => {
    sizes.add((await staged.store.totals()).threads);
    return real();
  });
  expect(await staged.indexer.sync([folder])).toMatchObject({ added: 1, read: [{ questions: 1100 }] });
  expect([...sizes].filter((size) => size !== 1024)).toEqual([0, 512, 1100]);
  expect([...new Set(events.map(({ stage }) => stage?.name))]).toEqual([
    "text",
    "titles",
    "posts",
    undefined,
  ]);
  const shares = events.map(({ done, total }) => done / total);
  expect([shares, shares.indexOf(1)]).toEqual([shares.toSorted((a, b) => a - b), shares.length - 1]);

  // A shard makes every vector before it stores anything.
  const whole = await openTestQuoth();
  await whole.indexer.sync([folder], { shard: { index: 1, count: 1 } });
  expect(await stored(staged.store)).toEqual(await stored(whole.store));
});

test("nothing stays of a new file that turns out to be bad after its start was shown", async () => {
  const lines = notes(700).map((one) => JSON.stringify(one));
  const { indexer, store } = await openTestQuoth();
  const removal = vi.spyOn(store, "removeDocument");
  const report = await indexer.sync([folderWith({ "a.jsonl": `${lines.join("\n")}\n{broken\n` })]);
  expect(report.failed).toMatchObject([{ message: expect.stringContaining("line 701") }]);
  expect([removal.mock.calls.length, await store.documents()]).toEqual([1, []]);
});

test("an ingest that failed after the titles goes on from there, in the store and in a copy of it", async () => {
  const folder = folderWith({ "a.jsonl": notes(3) });
  const [quoth, copy] = [await openTestQuoth(), await openTestQuoth()];
  const fault = failAfterTitles(quoth);
  await expect(quoth.indexer.sync([folder])).rejects.toThrow("out of memory");
  expect((await stored(quoth.store)).threads.map(({ passages }) => passages.length)).toEqual([1, 1, 1]);
  fault.mockRestore();

  await copyStore(quoth.store, copy.store, silentReporter);
  for (const { indexer, store } of [quoth, copy]) {
    expect(await indexer.sync([folder])).toMatchObject({ added: 1, embedded: 6 });
    expect(await store.backlog()).toEqual({ documents: 0, terms: 0 });
  }
});

test("an interrupted upload is finished from the store", async () => {
  const quoth = await openTestQuoth();
  const fault = failAfterTitles(quoth);
  await expect(quoth.indexer.upload("a.jsonl", Buffer.from(JSON.stringify(notes(1)[0])))).rejects.toThrow();
  fault.mockRestore();
  await quoth.indexer.resume();
  const { document, threads } = await stored(quoth.store);
  expect([document.unfinished, threads[0].passages.length]).toEqual([undefined, 3]);
});

test("so is an interrupted ingest of files, with no path given", async () => {
  const quoth = await openTestQuoth();
  const fault = failAfterTitles(quoth);
  await expect(quoth.indexer.sync([folderWith({ "a.jsonl": notes(2) })])).rejects.toThrow();
  fault.mockRestore();
  expect(await hasWorkLeft(quoth.store)).toBe(true);
  await quoth.indexer.resume();
  expect([await hasWorkLeft(quoth.store), await quoth.store.backlog()]).toEqual([
    false,
    { documents: 0, terms: 0 },
  ]);
});

test("a correction that was saved and not applied is applied", async () => {
  const { indexer, store } = await openTestQuoth({ data: samplesStore() });
  const page = (await store.documents()).find(({ source }) => source.endsWith(".txt"));
  const { startLine } = (await threadsOf(store, page.id)).find(({ thread }) => thread.posts.length > 2).thread
    .posts[2];
  vi.spyOn(store, "draftDocument").mockRejectedValueOnce(new Error("killed"));
  await expect(indexer.correct(page.id, [{ action: "join", line: startLine }])).rejects.toThrow("killed");
  expect(await hasWorkLeft(store)).toBe(true);
  await indexer.resume();
  expect([(await store.document(page.id)).answers, await hasWorkLeft(store)]).toEqual([
    page.answers - 1,
    false,
  ]);
});

test("a large edit shows all of its text at once, keeps its vectors, and defers only new threads", async () => {
  const file = join(folderWith({ "a.jsonl": notes(2) }), "a.jsonl");
  const quoth = await openTestQuoth();
  await quoth.indexer.sync([file]);
  const added = Array.from({ length: 160 }, (_, i) => thread(`n${i}`, `Item ${i}`, "", "New."));
  write(file, [notes(2)[0], ...added, { ...notes(2)[1], answers: [{ body: "Edited." }] }]);
  vi.spyOn(quoth.store, "fillThreads").mockRejectedValue(new Error("stopped"));
  await expect(quoth.indexer.sync([file])).rejects.toThrow("stopped");

  const { threads } = await stored(quoth.store);
  expect([threads.length, threads.at(-1).thread.posts[1].text]).toEqual([162, "Edited."]);
  const waiting = threads.filter(lacksVectors).map(({ thread }) => thread.ref);
  expect(waiting).toEqual(Array(160 - 128).fill(expect.stringMatching(/^n/)));
});

test("a renamed file is not embedded again", async () => {
  const folder = folderWith({ "a.jsonl": notes(3) });
  const { indexer } = await openTestQuoth();
  await indexer.sync([folder]);
  renameSync(join(folder, "a.jsonl"), join(folder, "b.jsonl"));
  expect(await indexer.sync([folder])).toMatchObject({ added: 1, removed: 1, embedded: 0 });
});

test("a thread that a question touched is embedded ahead of its turn", async () => {
  const folder = folderWith({ "a.jsonl": notes(150) });
  const quoth = await openTestQuoth();
  const fault = failAfterTitles(quoth);
  await quoth.indexer.sync([folder]).catch(() => {});
  fault.mockRestore();
  await quoth.indexer.hasten([(await stored(quoth.store)).threads[149].thread.id]);
  const fill = vi.spyOn(quoth.store, "fillThreads");
  await quoth.indexer.sync([folder]);
  const order = fill.mock.calls.flatMap(([threads]) => threads.map(({ position }) => position));
  expect(order.indexOf(149)).toBeLessThan(order.indexOf(100));
});

test("a version that another process stores meanwhile is not overwritten, and is finished", async () => {
  const file = join(folderWith({ "a.jsonl": notes(3) }), "a.jsonl");
  const one = await openTestQuoth();
  const other = await openTestQuoth({ data: one.data });
  vi.spyOn(other.store, "fillThreads").mockRejectedValue(new Error("stopped"));
  const { fillThreads } = one.store;
  vi.spyOn(one.store, "fillThreads").mockImplementationOnce(async (threads) => {
    write(file, [
      ...notes(3, () => "Edited."),
      ...Array.from({ length: 130 }, (_, i) => thread(`n${i}`, "Item", "", "New.")),
    ]);
    await other.indexer.sync([file]).catch(() => {});
    return fillThreads(threads);
  });
  await one.indexer.sync([file]);
  const { document, threads } = await stored(one.store);
  expect([document.unfinished, threads.some(lacksVectors), threads[0].thread.posts[1].text]).toEqual([
    undefined,
    false,
    "Edited.",
  ]);
});

test("half the text of a packed file is half of the file, even if its reader took in all of it", async () => {
  const packed = gzipSync("All work and no play. ".repeat(5000));
  const reading = watchReading(fileInMemory("a.txt.gz", packed));
  const { length } = await readBytes(await reading.open(), Infinity);
  expect(reading.bytesFor(length / 2)).toBe(packed.length / 2);
});
