import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { call as request, formWith } from "../../app/server/testing/test-server.ts";
import { packagePath } from "../../core/package-path.ts";
import { startServer } from "../../eval/bench/server-process.ts";
import { scoreSearches } from "../../eval/cluster/score-searches.ts";
import { readQuestions } from "../../eval/sets/questions.ts";
import {
  call,
  newIndex,
  NODES,
  settingsFor,
  variablesFor,
} from "../../index/store/opensearch/testing/cluster.ts";
import { proxyTo } from "../../index/store/opensearch/testing/loopback.ts";
import { threadsOf } from "../../index/store/testing/documents.ts";
import { CLI, folderWith, openTestQuoth, runQuoth, thread } from "../workspace.ts";

const { QUOTH_TEST_DATA } = process.env;
const SET = QUOTH_TEST_DATA ? join(QUOTH_TEST_DATA, "data", "stackfaq") : packagePath("samples");

async function serverWith(variables) {
  const env = { ...process.env, ...variables };
  const { url, stop } = await startServer(["--no-samples"], { cwd: folderWith(), env });
  onTestFinished(stop);
  return (route, options) => request(url + route, options);
}
const ask = (server, question) => server("/api/ask", { body: { question } });
const health = async (server) => (await server("/healthz")).status;

describe(`a copy of a local store of ${QUOTH_TEST_DATA ? "stackfaq" : "the samples"}`, () => {
  const index = newIndex();
  let local, questions;
  beforeAll(async () => {
    questions = await readQuestions(join(SET, "questions.jsonl"));
    local = await openTestQuoth({ threads: 2 });
    await local.indexer.sync([join(SET, "documents")]);
    await local.store.prepare();
    // With no model to be found, embedding would fail.
    const env = { ...variablesFor(index), QUOTH_MODELS: join(folderWith({ file: "" }), "file") };
    expect(await runQuoth(["copy", "--data", local.data], { env })).toMatchObject({ status: 0 });
  });

  it("ranks within 0.01 nDCG@10 of the local store", async () => {
    const cluster = await openTestQuoth(settingsFor(index));
    expect(await cluster.store.totals()).toEqual(await local.store.totals());
    const [here, there] = await Promise.all([local, cluster].map((one) => scoreSearches(one, questions)));
    console.log(`nDCG@10: ${here.ndcgAt10.toFixed(4)} locally, ${there.ndcgAt10.toFixed(4)} on the cluster`);
    expect(here.ndcgAt10).toBeGreaterThan(0.7);
    expect(Math.abs(here.ndcgAt10 - there.ndcgAt10)).toBeLessThanOrEqual(0.01);
  });

  it("is served alike by two servers, which see each other's changes and outlast an outage", async () => {
    const proxy = await proxyTo(NODES[0].url);
    const behindProxy = {
      ...variablesFor(index),
      QUOTH_STORE: `${proxy.url}/${index}`,
      QUOTH_STORE_NODES: "",
    };
    const [one, two] = await Promise.all([variablesFor(index), behindProxy].map(serverWith));
    let found = 0;
    for (const { question } of questions.slice(0, 20)) {
      const [first, second] = await Promise.all([ask(one, question), ask(two, question)]);
      expect([second.status, second.body]).toEqual([first.status, first.body]);
      if (first.body.found) found++;
    }
    expect(found).toBeGreaterThan(10);

    const question = "How do I descale the office kettle?";
    const sources = async (server) =>
      (await ask(server, question)).body.citations.map(({ source }) => source);
    const body = formWith([["kettle.jsonl", [thread("k", question, "", "Boil it with citric acid.")]]]);
    const upload = await one("/api/documents", { body });
    expect(await sources(two)).toContain("kettle.jsonl");
    await two(`/api/documents/${upload.body.documents[0].id}`, { method: "DELETE" });
    expect(await sources(one)).not.toContain("kettle.jsonl");

    proxy.intercept = () => undefined;
    expect([await health(two), (await ask(two, question)).status]).toEqual([503, 503]);
    proxy.intercept = undefined;
    await expect.poll(() => health(two), { timeout: 120_000, interval: 200 }).toBe(200);
    expect((await ask(two, question)).status).toBe(200);
  });
});

it("shares the embedding of one file among processes, and keeps no vector twice", async () => {
  const index = newIndex();
  const threads = Array.from({ length: 40 }, (_, i) => thread(`${i}`, `Question ${i}`, "", `Answer ${i}`));
  const folder = folderWith({ "threads.jsonl": threads });
  async function ingest(shard) {
    const run = await runQuoth(["ingest", folder, "--json", "--shard", shard], { env: variablesFor(index) });
    expect(run).toMatchObject({ status: 0 });
    return JSON.parse(run.stdout);
  }
  expect(await ingest("1/4")).toMatchObject({ waiting: 1, embedded: 20, documents: 0 });
  const reports = await Promise.all(["1/4", "2/4", "3/4", "4/4"].map(ingest));
  expect(reports.map(({ embedded }) => embedded)).toEqual([0, 20, 20, 20]);

  await call("POST", `/${index}*/_refresh`);
  const count = async (name) => (await call("GET", `/${name}/_count`)).count;
  // One entry for each thread, and the document's head.
  expect([await count(index), await count(`${index}.pending`)]).toEqual([41, 0]);
});

it("goes on after a kill in each stage of an ingest, and ends as a local store does", async () => {
  const index = newIndex();
  const threads = Array.from({ length: 1100 }, (_, i) =>
    thread(`${i}`, `Note ${i % 50}`, "", `Water plant ${i % 70}.`),
  );
  const folder = folderWith({ "threads.jsonl": threads });
  const [local, cluster] = [await openTestQuoth(), await openTestQuoth(settingsFor(index))];
  const env = { ...process.env, ...variablesFor(index) };
  const passagesOfFirst = async () => {
    const [document] = await cluster.store.documents();
    if (!document) return undefined;
    const [first] = await threadsOf(cluster.store, document.id).catch(() => []);
    return first?.passages.length;
  };
  for (const passages of [0, 1, 2]) {
    const child = spawn(process.execPath, [CLI, "ingest", folder, "--threads", "1"], {
      env,
      stdio: "ignore",
    });
    const exited = once(child, "exit");
    await expect.poll(passagesOfFirst, { timeout: 200_000, interval: 100 }).toBeGreaterThanOrEqual(passages);
    child.kill("SIGKILL");
    await exited;
    console.log("Killed with", await cluster.store.totals(), await cluster.store.backlog());
    expect((await cluster.assistant.search({ query: "water plant 7", k: 1 }))[0].text).toMatch(
      /^Water plant/,
    );
  }
  expect(await runQuoth(["ingest", folder], { env })).toMatchObject({ status: 0 });

  await local.indexer.sync([folder]);
  const [document] = await local.store.documents();
  expect(await cluster.store.documents()).toEqual([document]);
  expect(await threadsOf(cluster.store, document.id)).toEqual(await threadsOf(local.store, document.id));
});
