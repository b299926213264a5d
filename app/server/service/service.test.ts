import { fork } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import {
  folderWith,
  IS_POSIX,
  openTestQuoth,
  samplesStore,
  thread,
  write,
} from "../../../testing/workspace.ts";
import { formWith, QUESTION, testServer } from "../testing/test-server.ts";

vi.mock("node:child_process", async (original) => {
  const real = await original();
  return { ...real, fork: vi.fn(real.fork) };
});

const BEES = thread("bees", "When do bees swarm?", "Half of my hive left.", "Bees swarm in late spring.");
const GOATS = thread(
  "goats",
  "What do goats eat?",
  "Mine eats the hedge.",
  "Goats browse on leaves and hay.",
);
const PATIENCE = { timeout: 100_000, interval: 100 };

const statusOf = async (server) => (await server.call("/api/status")).body;
const refsFor = async (server, query) => [
  ...new Set((await server.call("/api/search", { body: { query } })).body.hits.map(({ ref }) => ref)),
];

/** An empty store in whose folder the samples have been served before. */
function afterSamples() {
  const data = folderWith();
  cpSync(samplesStore(), join(data, "samples"), { recursive: true });
  return data;
}

test("the samples stand in for an empty store, unchanged and unmixed, until the first upload", async () => {
  const server = await testServer({ samples: true, settings: { data: afterSamples() }, start: false });
  const sync = vi.spyOn((await server.service.current()).background, "sync");
  await server.service.start();
  expect(await sync.mock.results[0].value).toMatchObject({ added: 0, changed: 0, embedded: 0 });
  expect(await statusOf(server)).toMatchObject({ ready: true, samples: true, documents: 3, activity: null });
  expect((await server.service.own.store.totals()).documents).toBe(0);

  const [{ id }] = (await server.call("/api/documents")).body.documents;
  for (const path of [`/api/documents/${id}`, `/api/documents/${id}/cuts`])
    expect((await server.call(path, { method: "DELETE" })).status).toBe(403);

  await server.call("/api/documents", { body: formWith([["bees.jsonl", [BEES]]]) });
  expect(await statusOf(server)).toMatchObject({ samples: false, documents: 1 });
  expect(await refsFor(server, QUESTION)).toEqual(["bees"]);
  expect((await server.call("/api/suggestions")).body.questions).toEqual([BEES.title]);
});

test("an ingest beside the server ends the samples too", async () => {
  const server = await testServer({ samples: true, settings: { data: afterSamples() }, start: false });
  expect((await statusOf(server)).samples).toBe(true);
  const other = await openTestQuoth({ data: server.data });
  await other.indexer.sync([folderWith({ "bees.jsonl": [BEES] })]);
  expect(await statusOf(server)).toMatchObject({ samples: false, documents: 1 });
});

test("a watched folder is followed, and a bad file is a problem only while it is bad", async () => {
  const folder = folderWith({ "farm.jsonl": [BEES], "broken.jsonl": "{" });
  const server = await testServer({
    paths: [folder],
    watch: true,
    samples: true,
    settings: { data: folderWith() },
  });
  expect(await statusOf(server)).toMatchObject({
    samples: false,
    problems: [expect.stringContaining("broken.jsonl")],
  });
  expect(await refsFor(server, "bees")).toEqual(["bees"]);

  write(join(folder, "farm.jsonl"), [GOATS]);
  rmSync(join(folder, "broken.jsonl"));
  await vi.waitFor(async () => expect((await statusOf(server)).problems).toEqual([]), PATIENCE);
  expect(await refsFor(server, "bees")).toEqual(["goats"]);

  rmSync(folder, { recursive: true });
  await vi.waitFor(
    async () => expect((await statusOf(server)).problems.join()).toMatch(/^Cannot find [^/]+:/),
    PATIENCE,
  );
  expect(await refsFor(server, "goats")).toEqual(["goats"]);
});

test("a question that waits for the start gets 503 when the server stops", async () => {
  const server = await testServer({ start: false });
  const state = vi.spyOn(server.service, "state");
  const asking = server.call("/api/ask", { body: { question: QUESTION } });
  await vi.waitFor(() => expect(state).toHaveBeenCalled(), PATIENCE);
  await server.close();
  expect((await asking).status).toBe(503);
});

test.runIf(IS_POSIX)("a server is searchable, and answers, before it is ready", async () => {
  const long = "The hive stands by the hedge, and the goats keep away from it. ".repeat(18);
  const notes = Array.from({ length: 100 }, (_, i) => thread(`${i}`, "A note", "", `${i}. ${long}`));
  let indexing;
  // The indexing process is held at the start of the last stage, so that nothing depends on how quick it is.
  function progress({ stage }) {
    if (stage?.name !== "posts" || indexing) return;
    indexing = fork.mock.results.at(-1).value;
    indexing.kill("SIGSTOP");
  }
  const paths = [folderWith({ "farm.jsonl": [...notes, BEES] })];
  const server = await testServer({
    paths,
    settings: { data: folderWith() },
    reporter: { progress, warn() {} },
    start: false,
  });
  expect(await statusOf(server)).toMatchObject({ ready: false, searchable: false });
  server.service.start().catch(() => {});
  await vi.waitFor(async () => expect((await statusOf(server)).searchable).toBe(true), PATIENCE);

  expect(await statusOf(server)).toMatchObject({
    ready: false,
    threads: 101,
    activity: { stage: { name: "posts" } },
  });
  expect((await server.call("/healthz")).status).toBe(503);
  expect((await server.call("/api/ask", { body: { question: BEES.title } })).body.citations[0].ref).toBe(
    "bees",
  );
  await server.close();
});
