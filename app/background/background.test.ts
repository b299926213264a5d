import { fork } from "node:child_process";
import { once } from "node:events";
import { getPriority } from "node:os";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith, IS_POSIX, thread } from "../../testing/workspace.ts";
import { createBackground } from "./background.ts";

vi.mock("node:child_process", async (original) => {
  const real = await original();
  return { ...real, fork: vi.fn(real.fork) };
});

const lastChild = () => fork.mock.results.at(-1).value;

function background(options) {
  const settings = { data: folderWith(), llm: "no such:model" };
  const made = createBackground({ settings, reporter: { progress() {}, warn() {} }, ...options });
  onTestFinished(() => made.close());
  return made;
}

test("a process that dies fails only its own change, and the next runs in a new one, at low priority", async () => {
  const { remove, giveWay } = background();
  giveWay();
  fork.mockClear();
  const changes = Promise.allSettled([remove("a"), remove("b")]);
  await vi.waitFor(() => lastChild().kill("SIGKILL"), { interval: 1 });
  expect(await changes).toMatchObject([
    { reason: { code: "unavailable" } },
    { reason: { code: "not_found" } },
  ]);
  expect(getPriority(lastChild().pid)).toBeGreaterThanOrEqual(10);
});

test("the process ends when it is idle", async () => {
  await background({ idleMs: 1 }).putRecord("feedback", { id: "a" });
  expect(await once(lastChild(), "exit")).toEqual([null, "SIGKILL"]);
});

test("the process ends when its channel to the parent closes, as it does however the parent ends", async () => {
  await background().putRecord("feedback", { id: "a" });
  lastChild().disconnect();
  expect(await once(lastChild(), "exit")).toEqual([0, null]);
});

test.runIf(IS_POSIX)(
  "a document can be uploaded and removed while a long sync embeds its posts",
  async () => {
    const notes = Array.from({ length: 40 }, (_, i) => thread(`${i}`, "A note", "", `Goat ${i} eats hay.`));
    let syncing;
    // The sync is held in its last stage, so that nothing depends on how quick it is.
    function progress({ stage }) {
      if (stage?.name === "posts" && !syncing) (syncing = lastChild()).kill("SIGSTOP");
    }
    const { sync, upload, remove } = background({ reporter: { progress, warn() {} }, longestWaitSeconds: 0 });
    const paths = [folderWith({ "farm.jsonl": notes })];
    const [first, second] = [sync(paths), sync(paths)];
    await vi.waitFor(() => expect(syncing).toBeDefined(), { timeout: 100_000 });

    const bees = thread("bees", "When do bees swarm?", "", "In late spring.");
    const { documents } = await upload("bees.jsonl", Buffer.from(JSON.stringify(bees)));
    expect(documents).toMatchObject([{ source: "bees.jsonl", threads: 1 }]);
    await remove(documents[0].id);

    syncing.kill("SIGCONT");
    expect(await first).toMatchObject({ added: 1, embedded: 41 });
    expect(await second).toMatchObject({ unchanged: 1, embedded: 0 });
  },
);
