import { join } from "node:path";
import { RunnableLambda } from "@langchain/core/runnables";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folderWith, samplesStore, thread } from "../../testing/workspace.ts";
import { openQuoth } from "./open-quoth.ts";

const QUESTION = "How can a block call itself?";
let quoth;
beforeAll(async () => (quoth = await openQuoth({ data: samplesStore(), threads: 1 })));
afterAll(() => quoth.close());

test("answers, streams and gives the cited thread", async () => {
  let streamed = "";
  const { answer, citations } = await quoth.ask(QUESTION, { onDelta: (text) => (streamed += text) });
  expect(streamed).toBe(answer);
  expect((await quoth.thread(citations[0].threadId)).title).toBe(QUESTION);
});

test("the retriever gives the search's hits, and works in a chain", async () => {
  const hits = await quoth.search(QUESTION, { k: 3 });
  const rejoin = RunnableLambda.from((found) =>
    found.map((one) => ({ ...one.metadata, text: one.pageContent })),
  );
  expect(hits).toHaveLength(3);
  expect(await quoth.asRetriever({ k: 3 }).pipe(rejoin).invoke(QUESTION)).toEqual(hits);
});

test("ingests the good files, reports a bad one, and throws for a missing path", async () => {
  const folder = folderWith({
    "bees.jsonl": [thread("bees", "When do bees swarm?", "Mine left.", "Bees swarm in late spring.")],
    "broken.jsonl": "{",
  });
  expect(await quoth.ingest(folder)).toMatchObject({
    added: 1,
    failed: [{ source: expect.stringMatching(/broken/) }],
  });
  expect((await quoth.search("bees swarming"))[0].ref).toBe("bees");
  await expect(quoth.ingest([join(folder, "missing")])).rejects.toMatchObject({ code: "not_found" });
});

test("closing waits for a call that is under way, and later calls say why they fail", async () => {
  const searching = quoth.search(QUESTION);
  await quoth.close();
  expect(await searching).toHaveLength(10);
  await expect(quoth.search(QUESTION)).rejects.toThrow(/closed/);
});
