import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { openSqlite } from "../../core/sqlite.ts";
import { openSqliteStore } from "../../index/store/sqlite/sqlite-store.ts";
import { CLI, folderWith, runQuoth, thread, write } from "../../testing/workspace.ts";

/** `npm run test:kill` runs the long suite. */
const KILLS = import.meta.env.MODE === "kill" ? 50 : 3;
const SIZES = { "large.jsonl": 200, "one.jsonl": 5, "two.jsonl": 5 };
const PASSAGES = 210;

const [folder, oldStore] = [folderWith(), folderWith()];
const ingest = (data) => ["ingest", folder, "--data", data, "--json"];
let wholeRunMs;

function writeVersion(version) {
  for (const [name, size] of Object.entries(SIZES)) {
    write(
      join(folder, name),
      Array.from({ length: size }, (_, i) =>
        thread(`${i}`, "Note", "Which?", `${version} ${version === "new" ? name + i : ""}`),
      ),
    );
  }
}

function copyOfOldStore() {
  const data = folderWith();
  cpSync(oldStore, data, { recursive: true });
  return data;
}

async function versionsIn(data) {
  const store = await openSqliteStore({ folder: data, warn() {} });
  const versions = [];
  for (const { id, source } of await store.documents()) {
    const answers = [];
    for await (const { thread } of store.threadsOf(id)) answers.push(thread.posts[1].text.slice(0, 3));
    expect(answers).toEqual(Array(SIZES[source.split("/").at(-1)]).fill(answers[0]));
    versions.push(answers[0]);
  }
  await store.close();
  return versions;
}

function savedVectors(data) {
  const database = openSqlite(join(data, "quoth.sqlite"));
  expect(database.column("PRAGMA integrity_check")).toEqual(["ok"]);
  const [count] = database.column("SELECT count(*) FROM vectors WHERE id > 3");
  database.close();
  return count;
}

beforeAll(async () => {
  writeVersion("old");
  await runQuoth(ingest(oldStore));
  writeVersion("new");
  const started = performance.now();
  expect(JSON.parse((await runQuoth(ingest(copyOfOldStore()))).stdout).embedded).toBe(PASSAGES);
  wholeRunMs = performance.now() - started;
});

// The first part of a run is start-up, in which nothing is written.
test.each(fc.sample(fc.noBias(fc.integer({ min: 35, max: 100 })), { seed: 11, numRuns: KILLS }))(
  "killed at %d percent of an ingest, each document is old or new, and nothing is embedded twice",
  async (percent) => {
    const data = copyOfOldStore();
    const child = spawn(process.execPath, [CLI, ...ingest(data)], { stdio: "ignore" });
    const exited = once(child, "exit");
    await sleep((wholeRunMs * percent) / 100);
    child.kill("SIGKILL");
    await exited;

    expect(await versionsIn(data)).toHaveLength(3);
    const saved = savedVectors(data);
    expect(JSON.parse((await runQuoth(ingest(data))).stdout)).toMatchObject({
      embedded: PASSAGES - saved,
      failed: [],
    });
    expect(await versionsIn(data)).toEqual(["new", "new", "new"]);
  },
);
