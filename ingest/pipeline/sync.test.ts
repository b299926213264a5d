import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { silentReporter } from "../../core/progress.ts";
import { defaultModelCache } from "../../models/model-files.ts";
import { FAST_MODEL } from "../../models/model-names.ts";
import { folderWith, openTestQuoth, thread, write } from "../../testing/workspace.ts";
import { reembed } from "./transfer.ts";

const tea = thread(
  "tea",
  "Brew tea",
  "How hot?",
  "Eighty degrees.",
  "Just off the boil.",
  "Lukewarm is enough.",
);
const rice = thread("rice", "Cook rice", "How much water?", "Twice the volume.");
const allText = async ({ assistant }) =>
  (await assistant.search({ query: "tea rice", k: 100 })).map(({ text }) => text).join("|");

test("a second sync adds, changes and removes, and touches no other path", async () => {
  const [folder, elsewhere] = [
    folderWith({ "a.jsonl": [tea], "b.jsonl": [rice] }),
    folderWith({ "c.jsonl": [thread("c", "Toast", "", "Brown it.")] }),
  ];
  const quoth = await openTestQuoth();
  await quoth.indexer.sync([folder, elsewhere]);
  const [before] = await quoth.assistant.search({ query: "eighty degrees" });

  write(join(folder, "a.jsonl"), [
    thread("new", "Peel garlic", "", "Crush it."),
    { ...tea, answers: tea.answers.slice(0, 1) },
  ]);
  rmSync(join(folder, "b.jsonl"));
  expect(await quoth.indexer.sync([folder])).toMatchObject({
    added: 0,
    changed: 1,
    removed: 1,
    embedded: 2,
    failed: [],
  });
  await quoth.close();

  const restarted = await openTestQuoth({ data: quoth.data });
  expect(await allText(restarted)).not.toMatch(/boil|Lukewarm|volume/);
  expect(await allText(restarted)).toContain("Brown it.");
  expect((await restarted.assistant.search({ query: "eighty degrees" }))[0]).toMatchObject({
    threadId: before.threadId,
    postId: before.postId,
  });
});

test("an unchanged folder needs no model", async () => {
  const folder = folderWith({ "a.jsonl": [tea] });
  const { indexer, data } = await openTestQuoth();
  await indexer.sync([folder]);
  const again = await openTestQuoth({ data });
  const loads = [vi.spyOn(again.embedder, "tokenCounter"), vi.spyOn(again.embedder, "embedDocuments")];
  expect(await again.indexer.sync([folder])).toMatchObject({ unchanged: 1, embedded: 0 });
  for (const load of loads) expect(load).not.toHaveBeenCalled();
});

test("a bad file is named and keeps its last version, and a missing path removes nothing", async () => {
  const folder = folderWith({ "a.jsonl": [tea] });
  const quoth = await openTestQuoth();
  await quoth.indexer.sync([folder]);
  write(join(folder, "a.jsonl"), `${JSON.stringify(rice)}\n{broken\n`);
  write(join(folder, "b.jsonl"), [thread("b", "Toast", "", "Brown it.")]);
  const report = await quoth.indexer.sync([folder]);
  expect(report).toMatchObject({
    added: 1,
    failed: [{ message: expect.stringMatching(/a\.jsonl, line 2/) }],
  });

  rmSync(folder, { recursive: true });
  await expect(quoth.indexer.sync([folder])).rejects.toMatchObject({ code: "not_found" });
  expect(await allText(quoth)).toContain("Eighty degrees.");
  expect(await allText(quoth)).not.toContain("volume");
});

test("when the embedder throws halfway the old version answers, and what was embedded is kept", async () => {
  const file = join(folderWith({ "a.jsonl": [tea] }), "a.jsonl");
  const quoth = await openTestQuoth();
  await quoth.indexer.sync([file]);
  write(
    file,
    Array.from({ length: 64 }, (_, i) => thread(`n${i}`, `Note ${i}`, "", "New.")),
  );
  const real = quoth.embedder.embedDocuments.bind(quoth.embedder);
  const fault = vi
    .spyOn(quoth.embedder, "embedDocuments")
    .mockImplementationOnce(real)
    .mockRejectedValue(new Error("out of memory"));
  await expect(quoth.indexer.sync([file])).rejects.toThrow("out of memory");
  expect(await allText(quoth)).toContain("Eighty degrees.");
  expect(await allText(quoth)).not.toContain("New.");

  fault.mockRestore();
  expect(await quoth.indexer.sync([file])).toMatchObject({ changed: 1, embedded: 64 });
});

test("shards share the embedding, and the last one stores the document", async () => {
  const folder = folderWith({ "a.jsonl": [tea, rice] });
  const { indexer, store } = await openTestQuoth();
  expect(await indexer.sync([folder], { shard: { index: 2, count: 2 } })).toMatchObject({
    waiting: 1,
    embedded: 3,
  });
  expect((await store.totals()).threads).toBe(0);
  expect(await indexer.sync([folder], { shard: { index: 1, count: 2 } })).toMatchObject({
    added: 1,
    embedded: 5,
  });
  expect((await store.totals()).threads).toBe(2);
});

test("an upload's name never becomes a path", async () => {
  const { indexer, store } = await openTestQuoth();
  const bytes = Buffer.from(JSON.stringify(rice));
  const {
    documents: [document],
  } = await indexer.upload("../..\\etc/\u001brice.jsonl", bytes);
  expect(document.source).toBe("rice.jsonl");
  expect(Buffer.from(await store.content(document.id))).toEqual(bytes);
});

test("another model of the same width is refused with the way out, and re-embeds from the store's own text", async () => {
  const folder = folderWith({ "a.jsonl": [tea] });
  const { indexer, data } = await openTestQuoth();
  await indexer.sync([folder]);
  writeFileSync(join(folder, "a.jsonl"), "gone");
  const model = join(folderWith(), "other-model");
  cpSync(join(defaultModelCache(), FAST_MODEL), model, { recursive: true });

  await expect(openTestQuoth({ data, model })).rejects.toThrow(
    /made with Xenova\/all-MiniLM-L6-v2, not other-model.*quoth reembed/,
  );
  expect(await reembed(await openTestQuoth({ data, model }, { anyModel: true }), silentReporter)).toBe(1);
  const reopened = await openTestQuoth({ data });
  expect(reopened.embedder.model).toBe(`${model}#as-trained`);
  expect(await allText(reopened)).toContain("Eighty degrees.");
});
