import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { CLI, folderWith, IS_POSIX, runQuoth, samplesStore } from "../../../testing/workspace.ts";
import { call, QUESTION, rawStatus } from "../../server/testing/test-server.ts";

const PATIENCE = { timeout: 100_000, interval: 50 };

async function expectEarlyFailure(parameters, status, message) {
  const data = join(folderWith(), "store");
  const result = await runQuoth(["serve", "--data", data, ...parameters]);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr.trimEnd()).not.toContain("\n");
  expect(existsSync(data)).toBe(false);
}

test("a missing path fails before any work", () =>
  expectEarlyFailure(["no-such-folder"], 1, /Cannot find no-such-folder/));

test("--watch needs a path", () => expectEarlyFailure(["--watch"], 2, /--watch has nothing to follow/));

test("a port in use fails before any work", async () => {
  const other = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => other.close());
  await once(other, "listening");
  await expectEarlyFailure(["--port", String(other.address().port)], 1, /in use.*--port/);
});

/** Requests within the size limits that would take far more memory than that, if they were read in full. */
function floods(url) {
  const many = Array(600_000).fill({});
  const part = '--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n\r\n';
  const form = {
    body: `${part.repeat(300_000)}--x--\r\n`,
    headers: { "Content-Type": "multipart/form-data; boundary=x" },
  };
  return [
    [`${url}/api/ask`, { body: { question: "a", history: many } }],
    [`${url}/v1/chat/completions`, { body: { messages: [{ role: "user", content: many }] } }],
    [`${url}/api/documents`, form],
  ];
}

test.runIf(IS_POSIX)(
  "it prints its address, refuses floods in a small heap, and on SIGTERM finishes an open request",
  async () => {
    const data = samplesStore();
    const env = { ...process.env, QUOTH_TOKEN: "s3cret" };
    const child = spawn(
      process.execPath,
      ["--max-old-space-size=160", CLI, "serve", "--port", "0", "--data", data],
      { env },
    );
    onTestFinished(() => child.kill("SIGKILL"));
    let log = "";
    child.stderr.on("data", (text) => (log += text));
    const closed = once(child, "close");
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(await once(child.stdout, "data"));
    await vi.waitFor(async () => expect((await call(`${url}/healthz`)).status).toBe(200), PATIENCE);
    expect((await call(`${url}/api/status`)).status).toBe(401);
    for (const [address, request] of floods(url))
      expect([400, 413]).toContain((await call(address, { ...request, token: "s3cret" })).status);

    const headers = { Authorization: "Bearer s3cret", Expect: "100-continue" };
    const status = await rawStatus(`${url}/api/ask`, { method: "POST", headers }, async (open) => {
      await once(open, "continue");
      child.kill("SIGTERM");
      await vi.waitFor(() => expect(rawStatus(`${url}/healthz`)).rejects.toThrow(), PATIENCE);
      open.end(JSON.stringify({ question: QUESTION }));
    });
    expect([status, await closed]).toEqual([200, [0, null]]);
    // The log is emptied. Its file goes only if the binding's statements happen to have been collected.
    expect(statSync(join(data, "quoth.sqlite-wal"), { throwIfNoEntry: false })?.size ?? 0).toBe(0);
    expect(JSON.parse(log.trimEnd().split("\n").at(-1))).toMatchObject({ path: "/api/ask", status: 200 });
    expect(log).not.toMatch(/s3cret|call itself/);
  },
);
