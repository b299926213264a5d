import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, inject } from "vitest";
import { assemble } from "../app/quoth.ts";
import { packagePath } from "../core/package-path.ts";
import { loadHnswLibrary } from "../index/store/sqlite/vector-graph.ts";

export const SAMPLES = packagePath("samples", "documents");
export const CLI = packagePath("dist", "cli.js");

/** False where no C++ compiler could build hnswlib-node. */
export const HAS_HNSW = Boolean(await loadHnswLibrary());
/** For the tests that need signals, `sh` or file modes. */
export const IS_POSIX = process.platform !== "win32";

const cleanUps = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

/** A folder with these files, which is removed after the test file. An array is written as a threads file. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "quoth-test-"));
  // Windows cannot delete a store that SQLite still holds.
  if (IS_POSIX) cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) write(join(folder, name), content);
  return folder;
}

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    Array.isArray(content) ? content.map((one) => `${JSON.stringify(one)}\n`).join("") : content,
  );
}

export function thread(id, title, question, ...answers) {
  return {
    id,
    title,
    question: { body: question },
    answers: answers.map((one) => (typeof one === "string" ? { body: one } : one)),
  };
}

/** The real thing, in a new store unless `data` is given. It is closed after the test file. */
export async function openTestQuoth(settings = {}, options = {}) {
  const data = settings.data ?? join(folderWith(), "store");
  const quoth = await assemble({ threads: 1, ...settings, data }, options);
  cleanUps.push(() => quoth.close());
  return { ...quoth, data };
}

/** Runs the built command. */
export function runQuoth(parameters, { input = "", env = {}, ...options } = {}) {
  return new Promise((resolve) => {
    const settings = { maxBuffer: 1 << 28, ...options, env: { ...process.env, ...env } };
    const child = execFile(process.execPath, [CLI, ...parameters], settings, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

/** The folder of a fresh copy of a store that holds the samples. */
export function samplesStore() {
  const data = folderWith();
  cpSync(inject("samplesStore"), data, { recursive: true });
  return data;
}
