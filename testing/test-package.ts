// Gets Quoth in each of the three ways, outside the checkout and with no compiler, and uses it as a user would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Answer } from "../answer/answer.ts";
import { packagePath } from "../core/package-path.ts";
import { scratchFolder } from "../eval/bench/scratch-folder.ts";
import { startServer } from "../eval/bench/server-process.ts";

const QUESTION = "How can a block call itself?";
const EXACT_SEARCH = /searches exactly/g;

const USER_PROGRAM = `
import { type Answer, openQuoth, QuothError } from "quoth";

const quoth = await openQuoth({ data: "library-store" });
const { added } = await quoth.ingest("bees.jsonl");
const answer: Answer = await quoth.ask("When do bees swarm?");
const [document] = await quoth.asRetriever({ k: 1 }).invoke("swarming bees");
// @ts-expect-error: the types are real, so a number is no query.
export const wrong = () => quoth.search(7);
const refused = await quoth.search("").catch((error: unknown) => error instanceof QuothError);
await quoth.close();
console.log(JSON.stringify({ added, found: answer.found, title: document?.metadata.title, refused }));
`;

const folder = scratchFolder("package");
const elsewhere = scratchFolder("clone");
const commandIn = (project: string): string => join(project, "node_modules", ".bin", "quoth");
const bin = commandIn(folder);
process.env.CC = process.env.CXX = "false";
// npm hands its settings to scripts as variables, and the checkout's must not reach a user's install.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(legacy_peer_deps|local_prefix)$/i.test(name)),
);

function run(command: string, parameters: string[], cwd = folder): string {
  return execFileSync(command, parameters, {
    cwd,
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

function install(spec: string, cwd: string): void {
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run("npm", ["install", "--no-audit", "--no-fund", "--loglevel=error", spec], cwd);
}

async function fromClone(): Promise<void> {
  const clone = join(elsewhere, "clone");
  run("git", ["clone", "--quiet", packagePath(), clone]);
  // This is what `npm start` runs. Through npm, the server would outlive the signal that stops it.
  await servesSamples(join(clone, "scripts", "quoth.js"), clone);
}

async function fromGitUrl(): Promise<void> {
  const project = join(elsewhere, "project");
  install(`git+${pathToFileURL(join(elsewhere, "clone")).href}`, project);
  await servesSamples(commandIn(project), project);
}

async function fromTarball(): Promise<void> {
  run("npm", ["pack", "--loglevel=error", "--pack-destination", folder], packagePath());
  install(`./${readdirSync(folder)[0]}`, folder);
  await servesSamples(bin, folder);
}

async function servesSamples(command: string, cwd: string): Promise<void> {
  const server = await startServer([], { cli: command, cwd, env: process.env });
  try {
    const reply = await fetch(`${server.url}/api/ask`, {
      method: "POST",
      body: JSON.stringify({ question: QUESTION }),
    });
    assert.equal(((await reply.json()) as Answer).citations[0]?.title, QUESTION);
    const assets = (await (await fetch(server.url)).text()).match(/assets\/[\w.-]+/g) ?? [];
    assert.ok(assets.length > 0, "The page names no script.");
    for (const asset of assets) assert.equal((await fetch(`${server.url}/${asset}`)).status, 200, asset);
    assert.equal(server.log().match(EXACT_SEARCH)?.length, 1, "It must say once that it searches exactly.");
  } finally {
    assert.equal(await server.stop(), 0);
  }
}

async function usesHnsw(): Promise<void> {
  // Compiling it takes a while, and this Node has already done that for the checkout.
  for (const name of ["hnswlib-node", "bindings", "file-uri-to-path"])
    cpSync(packagePath("node_modules", name), join(folder, "node_modules", name), { recursive: true });
  const server = await startServer([], { cli: bin, cwd: folder });
  await server.stop();
  assert.doesNotMatch(server.log(), EXACT_SEARCH);
  assert.ok(readdirSync(join(folder, ".quoth", "samples")).some((name) => name.endsWith(".hnsw")));
}

function worksAsLibrary(): void {
  const title = "When do bees swarm?";
  const thread = {
    title,
    question: { body: "Half of my hive left." },
    answers: [{ body: "Bees swarm in late spring." }],
  };
  writeFileSync(join(folder, "bees.jsonl"), JSON.stringify(thread));
  writeFileSync(join(folder, "user.ts"), USER_PROGRAM);
  const compilerOptions = { module: "nodenext", target: "es2022", strict: true, types: [] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["user.ts"] }));
  run(process.execPath, [packagePath("node_modules", "typescript", "bin", "tsc")]);
  assert.deepEqual(JSON.parse(run(process.execPath, ["user.js"])), {
    added: 1,
    found: true,
    title,
    refused: true,
  });
  assert.match(run(bin, ["ask", title, "--data", "library-store"]), /late spring/);
}

const steps = {
  "A fresh clone starts and answers": fromClone,
  "So does an install from the git URL": fromGitUrl,
  "So does the tarball": fromTarball,
  "With hnswlib-node compiled, it uses that": usesHnsw,
  "The library works under plain tsc and node": worksAsLibrary,
};
for (const [claim, step] of Object.entries(steps)) {
  const started = Date.now();
  await step();
  console.log(`ok: ${claim} (${Math.round((Date.now() - started) / 1000)} s)`);
}
