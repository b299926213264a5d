import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test, vi } from "vitest";
import { packagePath } from "../../core/package-path.ts";
import { pollSeconds } from "../../ingest/pipeline/poll.ts";
import { startDiscourse } from "../../ingest/sources/testing/discourse-server.ts";
import { closeServers, html, makeThreads } from "../../ingest/sources/testing/server.ts";
import { folderWith, runQuoth } from "../../testing/workspace.ts";
import { openQuoth } from "../library/open-quoth.ts";
import { formWith, testServer } from "../server/testing/test-server.ts";

// Every process that is started from here gets the guard too.
vi.stubEnv(
  "NODE_OPTIONS",
  `--import ${pathToFileURL(packagePath("ingest/sources/testing/loopback-only.js"))}`,
);
afterAll(closeServers);

const PATIENCE = { timeout: 100_000, interval: 50 };

test("an address is fetched by the library, fails with 1 in an outage, and shows in status until it is removed", async () => {
  const forum = await startDiscourse(makeThreads(3));
  const data = folderWith();
  const quoth = await openQuoth({ data, threads: 1 });
  await expect(quoth.ingest(forum.address, { since: "yesterday" })).rejects.toThrow(/no date/);
  expect(await quoth.ingest(forum.address, { limit: 2 })).toMatchObject({ added: 2, failed: [] });
  await quoth.close();
  const server = await testServer({ settings: { data }, start: false });
  expect((await server.call("/api/documents")).body.documents[0].title).toBe("Why is my kettle slow?");
  await server.close();

  const run = (...parameters) => runQuoth([...parameters, "--data", data]);
  forum.intercept = () => html("<h1>Log in");
  expect(await run("ingest", `${forum.address}/`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/login page/),
  });
  expect((await run("status")).stdout).toMatch(
    /\(discourse\): 2 documents, in step at .* UTC\n {2}Last error: .*login page/,
  );
  expect((await run("remove", forum.address)).stdout).toBe(`Removed ${forum.address} with 2 documents\n`);
});

test("a bad address is refused before a store is made", async () => {
  const data = join(folderWith(), "store");
  expect(await runQuoth(["ingest", "http://", "--data", data])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/malformed/),
  });
  expect(existsSync(data)).toBe(false);
  expect(() => pollSeconds(["https://example.org"], 59)).toThrow(/at least 60/);
});

test("a server takes uploads and questions while it fetches, and then polls", async () => {
  const threads = makeThreads(2);
  const forum = await startDiscourse(threads);
  let held;
  forum.intercept = ({ path }) => (path === "/t/1.json" ? (response) => (held = response) : undefined);
  const server = await testServer({
    paths: [forum.address],
    watch: true,
    poll: 1,
    start: false,
    settings: { data: folderWith() },
  });
  const status = async () => (await server.call("/api/status")).body;
  const started = server.service.start();
  await vi.waitFor(async () => expect([held && true, (await status()).threads]).toEqual([true, 1]), PATIENCE);

  expect(
    (await server.call("/api/documents", { body: formWith([["notes.txt", "Toasters toast."]]) })).status,
  ).toBeLessThan(300);
  const { body: answer } = await server.call("/api/ask", { body: { question: "Why is my kettle slow?" } });
  expect(answer.citations[0].url).toBe(forum.linkToAnswer(2, 0));
  expect(await status()).toMatchObject({
    searchable: false,
    ready: false,
    sources: [{ address: forum.address, kind: "discourse" }],
  });

  forum.intercept = undefined;
  held.destroy();
  await started;
  threads.push(makeThreads(3)[2]);
  await vi.waitFor(
    async () =>
      expect((await status()).sources[0]).toMatchObject({ documents: 3, syncedAt: expect.any(String) }),
    PATIENCE,
  );
  await server.close();
});
