import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { digest } from "../../core/digest.ts";
import { openSqlite } from "../../core/sqlite.ts";
import { openSqliteStore } from "../../index/store/sqlite/sqlite-store.ts";
import { lacksVectors } from "../../index/store/store.ts";
import { threadsOf } from "../../index/store/testing/documents.ts";
import { CLI, folderWith, runQuoth, thread, write } from "../../testing/workspace.ts";

/** For each stage. `npm run test:kill` runs the long suite. */
const KILLS = import.meta.env.MODE === "kill" ? Number(process.env.QUOTH_TEST_KILLS ?? 67) : 1;
const STAGES = [1, 2, 3];

/** Two are edited. The third is new, and long enough for its start to be shown while it is read. */
const SIZES = { "edited.jsonl": 40, "small.jsonl": 5, "unseen.jsonl": 1100 };
/** Threads share passages in runs, so that there are many commits and few vectors to make. */
const RUN = 40;

const [folder, oldStore] = [folderWith(), folderWith()];
const ingest = (data) => ["ingest", folder, "--data", data, "--json"];
const stageMs = {};
const states = [];
let [oldVectors, whole] = [];

function writeVersion(version, names) {
  for (const name of names) {
    const threads = Array.from({ length: SIZES[name] }, (_, i) => {
      const run = `${name} ${Math.floor(i / RUN)}`;
      return thread(`${i}`, `Note ${run}`, "Which?", `${version} ${run}`);
    });
    write(join(folder, name), threads);
  }
}

function copyOfOldStore() {
  const data = folderWith();
  cpSync(oldStore, data, { recursive: true });
  return data;
}

/** Checks that each document is of one version, and that what counts as finished is. */
async function contentsOf(data) {
  const store = await openSqliteStore({ folder: data, warn() {} });
  const contents = [];
  for (const { id, source, threads: count, unfinished } of await store.documents()) {
    const threads = await threadsOf(store, id);
    const versions = threads.map(({ thread }) => thread.posts[1].text.slice(0, 3));
    expect(versions).toEqual(
      Array(unfinished?.isPartial ? count : SIZES[source.split("/").at(-1)]).fill(versions[0]),
    );
    expect(threads.filter((one) => (!unfinished || !lacksVectors(one)) && one.passages.length !== 3)).toEqual(
      [],
    );
    const sizes = [...new Set(threads.map(({ passages }) => passages.length))].sort().join("+");
    const state = `${versions[0]} ${unfinished?.isPartial ? "start" : unfinished ? `with ${sizes} vectors` : "whole"}`;
    contents.push({
      state,
      digest: digest(
        16,
        threads.map((one) => [one.hash, one.passages.map(({ key, vector }) => key + vector[0])]),
      ),
    });
  }
  await store.close();
  return contents;
}

/** How many vectors were ever saved: their ids are never used twice. */
function savedVectors(data) {
  const database = openSqlite(join(data, "quoth.sqlite"));
  expect(database.column("PRAGMA integrity_check")).toEqual(["ok"]);
  const [count] = database.column("SELECT seq FROM sqlite_sequence WHERE name = 'vectors'");
  database.close();
  return count;
}

/** `began` has a promise for each stage. */
function startIngest(data) {
  const child = spawn(process.execPath, [CLI, ...ingest(data)], { stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  const lineOf = (stage) =>
    new Promise((seen) => child.stderr.on("data", (text) => text.includes(`step ${stage} of`) && seen()));
  return { child, exited, began: STAGES.map((stage) => Promise.race([lineOf(stage), exited])) };
}

beforeAll(async () => {
  writeVersion("old", ["edited.jsonl", "small.jsonl"]);
  await runQuoth(ingest(oldStore));
  oldVectors = savedVectors(oldStore);
  writeVersion("new", Object.keys(SIZES));

  const data = copyOfOldStore();
  const { began, exited } = startIngest(data);
  const times = await Promise.all([...began, exited].map((moment) => moment.then(() => performance.now())));
  for (const stage of STAGES) stageMs[stage] = times[stage] - times[stage - 1];
  whole = { contents: await contentsOf(data), vectors: savedVectors(data) };
  expect(whole.contents.map(({ state }) => state)).toEqual(Array(3).fill("new whole"));
  expect(whole.vectors - oldVectors).toBe(2 + 3 * Math.ceil(SIZES["unseen.jsonl"] / RUN));
});

// The long suite says where its kills fell, since that depends on the machine.
afterAll(() => {
  if (KILLS > 1)
    console.log(
      [...new Set(states)]
        .sort()
        .map((one) => `${states.filter((other) => other === one).length}: ${one}`)
        .join("\n"),
    );
});

describe.each(STAGES)("killed in stage %d of an ingest", (stage) => {
  test.each(fc.sample(fc.noBias(fc.integer({ min: 0, max: 100 })), { seed: stage, numRuns: KILLS }))(
    "at %d percent, each document is old or new, nothing is embedded twice, and the end is the same",
    async (percent) => {
      const data = copyOfOldStore();
      const { child, exited, began } = startIngest(data);
      await began[stage - 1];
      await sleep((stageMs[stage] * percent) / 100);
      child.kill("SIGKILL");
      await exited;

      const left = await contentsOf(data);
      states.push(left.map(({ state }) => state).join(", "));
      expect(left.length).toBeGreaterThanOrEqual(stage === 1 ? 2 : 3);
      const embedded = whole.vectors - savedVectors(data);
      expect(JSON.parse((await runQuoth(ingest(data))).stdout)).toMatchObject({ embedded, failed: [] });
      expect({ contents: await contentsOf(data), vectors: savedVectors(data) }).toEqual(whole);
    },
  );
});
