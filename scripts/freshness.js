// Plain JavaScript with no imports from packages, since it runs before anything is installed.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { LAYERS } from "./layers.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/**
 * A file that records what a step was last done from.
 * @param {string} file
 * @param {string[]} inputs
 * @param {string} salt
 */
function stamp(file, inputs, salt) {
  const path = join(ROOT, file);
  function current() {
    const hash = createHash("sha256").update(salt);
    for (const input of inputs.flatMap((name) => filesUnder(join(ROOT, name)))) {
      if (!input.endsWith(".test.ts")) hash.update(input.slice(ROOT.length)).update(readFileSync(input));
    }
    return hash.digest("hex");
  }
  return {
    isFresh: () => existsSync(path) && readFileSync(path, "utf8") === current(),
    write: () => writeFileSync(path, current()),
  };
}

/** Native packages are compiled for one version of Node. */
export const installStamp = stamp(
  "node_modules/.quoth-stamp",
  ["package-lock.json"],
  process.versions.modules,
);
export const buildStamp = stamp("dist/.quoth-stamp", [...LAYERS, "scripts", "package-lock.json"], "");
