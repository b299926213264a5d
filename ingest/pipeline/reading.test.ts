import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { silentReporter } from "../../core/progress.ts";
import { zipOf } from "../archives/testing/archives.ts";
import { folderWith, openTestQuoth, write } from "../../testing/workspace.ts";
import { INDEXING_VERSION } from "./index-threads.ts";
import { loadPage } from "./pages.ts";

const page = (thing) => `## Where is the ${thing}?\n\nIn the shed.\n\n## Care\n\nKeep it dry.`;
const sourcesIn = async (store) => (await store.documents()).map(({ source }) => source);

async function threadsIn(store) {
  const threads = [];
  for (const { id } of await store.documents())
    for await (const { thread } of store.threadsOf(id)) threads.push(thread);
  return threads;
}

test("an archive is kept in step like a folder, and a broken one keeps its documents", async () => {
  const path = join(
    folderWith({ "a.zip": zipOf({ "pump.md": page("pump"), "key.md": page("key"), "run.py": "pass" }) }),
    "a.zip",
  );
  const { indexer, store } = await openTestQuoth();
  expect(await indexer.sync([path])).toMatchObject({
    read: ["a.zip/key.md", "a.zip/pump.md"].map((source) => ({ source, questions: 1, sections: 1 })),
    passedOver: [{ source: "a.zip/run.py" }],
    failed: [],
  });
  write(path, "PK\x03\x04 and no more");
  expect(await indexer.sync([path])).toMatchObject({ removed: 0, failed: [{ source: "a.zip" }] });
  write(path, zipOf({ "pump.md": page("pump") }));
  expect(await indexer.sync([path])).toMatchObject({ unchanged: 1, removed: 1, failed: [] });

  await indexer.upload("b.zip", zipOf({ "pump.md": page("pump"), "key.md": page("key") }));
  await indexer.upload("b.zip", zipOf({ "key.md": page("key") }));
  expect(await sourcesIn(store)).toEqual(["a.zip/pump.md", "b.zip/key.md"]);
  expect((await indexer.upload("c.zip", zipOf({ "run.py": "pass" }))).failed).toMatchObject([
    { source: "c.zip", code: "unsupported_file" },
  ]);
});

test("chosen fields go to the files that have them, and are remembered until they are taken back", async () => {
  const csv = "Question,Old reply,New reply\nWhere is the pump?,It was in the hall.,It is in the shed.\n";
  const folder = folderWith({ "a.csv": csv, "b.csv": "Question,Answer\nWho has the key?,Rita has it." });
  const { indexer, store } = await openTestQuoth();
  expect(await indexer.sync([folder])).toMatchObject({
    added: 1,
    failed: [{ message: expect.stringContaining("--fields") }],
  });
  expect(await indexer.sync([folder], { fields: "answer=New reply" })).toMatchObject({
    added: 1,
    unchanged: 1,
    failed: [],
  });
  write(join(folder, "a.csv"), csv.replace("shed", "cellar"));
  expect(await indexer.sync([folder])).toMatchObject({ changed: 1, failed: [] });
  expect((await threadsIn(store)).map(({ posts }) => posts[1].text)).toEqual([
    "It is in the cellar.",
    "Rita has it.",
  ]);
  expect((await indexer.sync([folder], { fields: "auto" })).failed).toHaveLength(1);
});

test("a document that gave no text is named, and keeps its warning", async () => {
  const warned = [];
  const { indexer } = await openTestQuoth(
    {},
    { reporter: { ...silentReporter, warn: (message) => warned.push(message) } },
  );
  const { documents } = await indexer.upload(
    "app.html",
    Buffer.from('<div id="app"></div><script>start()</script>'),
  );
  expect([documents[0].warnings, warned]).toEqual(Array(2).fill(["app.html gave no text."]));
});

test("the uploads of a released store are read again at the next ingest, and keep their ids, cuts and feedback", async () => {
  const fixture = join(
    import.meta.dirname,
    "..",
    "..",
    "index",
    "store",
    "sqlite",
    "fixtures",
    "format-1.sqlite.gz",
  );
  const { indexer, store } = await openTestQuoth({
    data: folderWith({ "quoth.sqlite": gunzipSync(readFileSync(fixture)) }),
  });
  const [before, feedback] = [await threadsIn(store), await store.records("feedback")];
  const folder = folderWith({ "z.md": page("pump") });
  expect(await indexer.sync([folder])).toMatchObject({ added: 1, changed: 2, removed: 0, failed: [] });
  expect(await indexer.sync([folder])).toMatchObject({ unchanged: 1, changed: 0 });

  const documents = await store.documents();
  const uploads = documents.filter(({ path }) => path === undefined);
  expect(uploads.map(({ indexingVersion }) => indexingVersion)).toEqual([INDEXING_VERSION, INDEXING_VERSION]);
  expect((await threadsIn(store)).map(({ id }) => id)).toEqual(
    expect.arrayContaining(before.map(({ id }) => id)),
  );
  expect((await loadPage(store, uploads[0].id)).corrected).toBe(true);
  expect(await store.records("feedback")).toEqual(feedback);
});
