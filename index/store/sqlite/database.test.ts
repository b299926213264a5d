import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { citedPostsOf, feedbackQuestions } from "../../../app/server/service/feedback.ts";
import { openSqlite } from "../../../core/sqlite.ts";
import { folderWith, openTestQuoth, samplesStore } from "../../../testing/workspace.ts";
import { loadPage } from "../../../ingest/pipeline/pages.ts";
import { inBothFormats, put, stateOf } from "../testing/documents.ts";
import { openSqliteStore } from "./sqlite-store.ts";

const FIXTURES = join(import.meta.dirname, "fixtures");
const open = (folder) => openSqliteStore({ folder, warn() {} });

test.each(readdirSync(FIXTURES).filter((name) => name.endsWith(".gz")))(
  "the released format %s opens whole",
  async (name) => {
    const data = folderWith({ "quoth.sqlite": gunzipSync(readFileSync(join(FIXTURES, name))) });
    const { store, assistant, indexer } = await openTestQuoth({ data });
    const [notes, page, threads] = await store.documents();
    expect([page.source, page.threads, threads.source, threads.threads]).toEqual([
      "shared-instance.txt",
      6,
      "threads.jsonl",
      3,
    ]);
    expect((await loadPage(store, page.id)).corrected).toBe(true);
    expect([notes.path, page.path]).toEqual([expect.stringContaining("quoth-notes.md"), undefined]);
    expect(new TextDecoder().decode(await store.content(threads.id))).toContain("block-variance");
    expect(await store.records("feedback")).toContainEqual(
      expect.objectContaining({ verdict: "right", cited: [{ thread: "block-variance" }] }),
    );
    expect((await assistant.ask({ question: "When is the greenhouse watered?" })).answer).toContain("at six");
    expect(
      (await assistant.ask({ question: "why are blocks not covariant for C++ classes?" })).citations[0].ref,
    ).toBe("block-variance");
    const before = await store.totals();
    await indexer.remove(threads.id);
    expect((await store.totals()).threads).toBe(before.threads - 3);
  },
);

function change(folder, statements) {
  const sql = openSqlite(join(folder, "quoth.sqlite"));
  sql.exec(statements);
  const [version] = sql.column("PRAGMA user_version");
  const terms = sql.column("SELECT terms FROM threads");
  sql.close();
  return { version, terms };
}

test("a released store's uploads are read again as articles, and what names an old section still leads to its text", async () => {
  const data = folderWith({ "quoth.sqlite": gunzipSync(readFileSync(join(FIXTURES, "format-2.sqlite.gz"))) });
  const { store, assistant, indexer } = await openTestQuoth({ data });
  const [old] = await assistant.search({ query: "bleed screw" });
  const [counts, opened] = [await store.totals(), await assistant.thread(old.threadId)];
  await indexer.resume();

  const { answer, citations } = await assistant.ask({ question: "My pump hums and no water comes out" });
  expect(answer).toContain("Open the bleed screw");
  expect(citations[0].headings).toEqual(["Water pump", "Resolution"]);
  expect(await store.totals()).toEqual(counts);
  expect(await assistant.thread(old.threadId)).toMatchObject({
    threadId: old.threadId,
    title: "Resolution",
    posts: opened.posts.map(({ postId, text }) => ({ postId, text })),
  });
  expect((await feedbackQuestions(store)).find(({ id }) => id === "second").relevant).toEqual([
    { thread: citations[0].threadId },
  ]);
  expect(await citedPostsOf(store, [old.postId])).toEqual([
    { file: "water-pump.md", startLine: 11, endLine: 11 },
  ]);
  expect((await assistant.ask({ question: "When is the greenhouse watered?" })).answer).toContain("at six");
});

test("format 1 gets the terms of today, all at once or not at all", async () => {
  const { now, before } = inBothFormats();
  const [fresh, old] = [folderWith(), folderWith()];
  for (const [folder, threads] of [
    [fresh, now],
    [old, before],
  ]) {
    const store = await open(folder);
    await put(store, "a", threads, { content: Buffer.from("upload") });
    await store.close();
  }
  const untouched = change(
    old,
    `PRAGMA user_version = 1;
     CREATE TRIGGER fault BEFORE UPDATE ON threads WHEN new.id = 't2' BEGIN SELECT RAISE(FAIL, 'cut short'); END`,
  );
  await expect(open(old)).rejects.toThrow(/cut short/);
  expect(change(old, "DROP TRIGGER fault")).toEqual(untouched);

  const stores = [await open(old), await open(fresh)];
  expect(await stateOf(stores[0])).toEqual(await stateOf(stores[1]));
  for (const store of stores) await store.close();
  expect(change(old, "INSERT INTO keywords (keywords) VALUES ('integrity-check')").version).toBe(3);
});

test.each([
  ["from a newer Quoth", "PRAGMA user_version = 99", /newer Quoth.*Upgrade/],
  ["of someone else's", "CREATE TABLE recipes (name)", /not a Quoth store/],
])("a database %s is refused and left as it is", async (_, sql, message) => {
  const path = join(folderWith(), "quoth.sqlite");
  const foreign = openSqlite(path);
  foreign.exec(sql);
  foreign.close();
  const before = readFileSync(path);
  await expect(open(join(path, ".."))).rejects.toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test("a damaged database is named as that", async () => {
  await expect(
    open(folderWith({ "quoth.sqlite": "not a database, but long enough to be read as one ".repeat(9) })),
  ).rejects.toThrow(/damaged.*backup/);
});

test.runIf(process.geteuid).each([1, 2])(
  "a read-only store of format %i answers, and refuses a change clearly",
  async (format) => {
    const folder = samplesStore();
    await (await open(folder)).close();
    change(folder, `PRAGMA user_version = ${format}`);
    chmodSync(join(folder, "quoth.sqlite"), 0o444);
    chmodSync(folder, 0o555);
    // Root may write anywhere.
    const user = process.geteuid();
    if (user === 0) process.seteuid(65534);
    try {
      const store = await open(folder);
      const [document] = await store.documents();
      await expect(store.removeDocument(document.id)).rejects.toThrow(/read-only.*--data/);
      await expect(open(join(folder, "new"))).rejects.toThrow(/read-only/);
      expect((await store.totals()).documents).toBe(3);
      await store.close();
    } finally {
      process.seteuid(user);
      chmodSync(folder, 0o755);
    }
  },
);
