import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  CLI,
  folderWith,
  openTestQuoth,
  runQuoth,
  samplesStore,
  thread,
  write,
} from "../../testing/workspace.ts";
import { createProgram } from "./program.ts";

const json = async (...parameters) => JSON.parse((await runQuoth([...parameters, "--json"])).stdout);
const rice = thread("rice", "Cook rice", "How much water?", "Use twice the volume of water.");
const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");

test("every command has help, and every flag a variable", () => {
  const commands = createProgram().commands.flatMap((command) => [command, ...command.commands]);
  expect(commands.map((command) => command.name())).toEqual(
    expect.arrayContaining([
      "serve",
      "ingest",
      "ask",
      "search",
      "inspect",
      "status",
      "eval",
      "remove",
      "export",
      "mcp",
    ]),
  );
  for (const command of commands) {
    expect(command.description()).not.toBe("");
    for (const option of command.options) expect(option.envVar).toMatch(/^QUOTH_[A-Z_]+$/);
  }
});

test("ask and search print the API's shapes, and ask alone is a chat", async () => {
  const env = { QUOTH_DATA: samplesStore(), QUOTH_JSON: "0" };
  const asked = await runQuoth(["ask"], { env, input: "Why should I prefer make_shared?\nany downsides?\n" });
  expect(asked.stdout).toMatch(
    /\[1\] .*\n {4}documents\/threads\.jsonl[^]*\(Searched for: Why should I prefer make_shared\? any downsides\?\)/,
  );
  expect((await json("search", "retain", "cycle", "-k", "3", "--data", env.QUOTH_DATA)).hits).toHaveLength(3);
  expect(await json("ask", "struct padding", "--data", env.QUOTH_DATA)).toMatchObject({
    found: true,
    mode: "quoted",
  });
});

describe("bad input gets one line and no stack trace", () => {
  const cwd = folderWith({
    "empty/.keep": "",
    "logo.png": PNG,
    "broken.jsonl": `${JSON.stringify(rice)}\n{"question":\n`,
  });
  test.each([
    [["ingest", "absent", "--data", "never"], 1, /absent/],
    [["ask", "why?", "--data", "never"], 1, /no documents.*quoth ingest/],
    [["ingest", "empty"], 1, /empty holds no document/],
    [["ingest", "logo.png"], 1, /logo\.png/],
    [["ingest", "broken.jsonl"], 1, /broken\.jsonl, line 2/],
    [["status", "--data", "logo.png"], 1, /--data names a file/],
    [["reembed"], 2, /--model/],
  ])("%j", async (parameters, status, message) => {
    const result = await runQuoth(parameters, { cwd });
    const lines = result.stderr
      .trim()
      .split("\n")
      .filter((line) => !line.includes("(step "));
    expect([result.status, result.stdout, lines]).toEqual([status, "", [expect.stringMatching(message)]]);
    expect(existsSync(join(cwd, "never"))).toBe(false);
  });

  test("wrong usage exits with 2", async () => {
    expect((await runQuoth(["search", "x", "-k", "0"])).status).toBe(2);
    expect((await runQuoth(["ingest", "x", "--fields", "Summary"])).status).toBe(2);
  });
});

test("an export ingests as the same threads, controls never reach the terminal, and remove removes", async () => {
  const marked = {
    ...thread(
      "b",
      "Bold \u001b]0;owned\u0007text",
      "<p>Is <code>&lt;b&gt;</code> or &lt;b&gt;this&lt;/b&gt; right?</p>",
      { body: "<p>Use \u009b31m bold.</p>", score: 3, author: "a" },
    ),
    format: "html",
  };
  const cwd = folderWith({ "in/a.jsonl": [rice, marked], "in/logo.png": PNG });
  const run = (...parameters) => runQuoth(parameters, { cwd });
  expect(await run("ingest", "in")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Passed over.*logo\.png/),
  });
  for (const file of ["in/a.jsonl", "in/logo.png"])
    expect(await run("export", file)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("would replace"),
    });
  await run("export", "out.jsonl.gz");
  await run("ingest", "out.jsonl.gz", "--data", "second");
  const [first, second] = [await run("export"), await run("export", "--data", "second")];
  expect(first.stdout.trim().split("\n")).toHaveLength(2);
  expect(second.stdout).toBe(first.stdout);

  const shown = (await run("search", "bold text")).stdout + first.stdout;
  expect(shown).toContain("bold");
  expect(shown).not.toMatch(/(?!\n)\p{Cc}/u);
  expect((await run("remove", "in")).stdout).toBe("Removed in/a.jsonl\n");
  expect(await json("status", "--data", join(cwd, ".quoth"))).toEqual({
    documents: 0,
    threads: 0,
    answers: 0,
  });
});

test("two ingests at once leave one whole store, which an open Quoth sees", async () => {
  const many = (name) =>
    Array.from({ length: 40 }, (_, i) => thread(`${name}${i}`, `${name} ${i}`, "", "Yes."));
  const [folder, data] = [folderWith({ "a.jsonl": many("apple"), "b.jsonl": many("banana") }), folderWith()];
  const results = await Promise.all(
    [folder, join(folder, "b.jsonl")].map((path) =>
      runQuoth(["ingest", path, "--data", data, "--threads", "1"]),
    ),
  );
  expect(results.map(({ status }) => status)).toEqual([0, 0]);
  const { store, assistant } = await openTestQuoth({ data });
  expect(await store.totals()).toMatchObject({ documents: 2, threads: 80 });
  await store.prepare();
  await runQuoth(["ingest", folderWith({ "c.jsonl": [rice] }), "--data", data]);
  expect((await assistant.search({ query: "water for rice" }))[0].ref).toBe("rice");
});

test.runIf(process.platform !== "win32")("a full disk gets a clear error and loses nothing", async () => {
  const data = samplesStore();
  const big = folderWith({
    "big.jsonl": Array.from({ length: 100 }, (_, i) => thread(`${i}`, `Note ${i}`, "", "Yes.")),
  });
  // A limit on the size of files fails a write as a full disk does.
  const limited = spawnSync(
    "sh",
    ["-c", 'ulimit -f 128; exec "$@"', "sh", process.execPath, CLI, "ingest", big, "--data", data],
    { encoding: "utf8" },
  );
  expect([limited.status, limited.stderr]).toEqual([1, expect.stringMatching(/disk is full.*Make room/)]);
  expect(await json("status", "--data", data)).toMatchObject({ documents: 3 });
});

test("--watch follows a save by rename, and a new file", async () => {
  const folder = folderWith({ "a.jsonl": [rice] });
  const { store, data } = await openTestQuoth();
  const watcher = spawn(process.execPath, [
    CLI,
    "ingest",
    folder,
    "--watch",
    "--data",
    data,
    "--threads",
    "1",
  ]);
  onTestFinished(() => void watcher.kill("SIGKILL"));
  const reaches = (threads) =>
    vi.waitFor(async () => expect((await store.totals()).threads).toBe(threads), { timeout: 60_000 });
  await reaches(1);
  write(join(folder, ".a.jsonl.swp"), [rice, thread("tea", "Brew tea", "", "Hot.")]);
  renameSync(join(folder, ".a.jsonl.swp"), join(folder, "a.jsonl"));
  await reaches(2);
  write(join(folder, "more/b.jsonl"), [thread("toast", "Toast", "", "Brown it.")]);
  await reaches(3);
  watcher.kill("SIGTERM");
  expect((await once(watcher, "exit"))[0]).toBe(0);
});
