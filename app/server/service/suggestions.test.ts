import { expect, test } from "vitest";
import { folderWith, openTestQuoth, thread } from "../../../testing/workspace.ts";
import { createSuggester } from "./suggestions.ts";

const REFUND = "Can I get a refund?";
const SWARM = "When do honey bees swarm?";

async function quothWithThreads() {
  const quoth = await openTestQuoth();
  const threads = [
    thread("refund", REFUND, "", "Yes, we refund any order within thirty days."),
    thread("swarm", SWARM, "Half of my hive left.", "Honey bees swarm in late spring."),
    thread("vague", "Why does this kettle click?", "It clicks all night.", "That is the thermostat."),
    thread("open", "How do I prune apple trees?", "Mine are too tall."),
  ];
  await quoth.indexer.sync([folderWith({ "threads.jsonl": threads })]);
  return quoth;
}

test("offers the titles that stand alone, of threads with an answer", async () => {
  expect(await createSuggester()(await quothWithThreads())).toEqual([REFUND, SWARM]);
});

test.each([{ found: false, certainty: undefined }, { certainty: "unsure" }])(
  "does not offer a title whose answer is %j",
  async (fault) => {
    const { store, quoter } = await quothWithThreads();
    const ask = async (request) => ({
      ...(await quoter.ask(request)),
      ...(request.question === REFUND && fault),
    });
    expect(await createSuggester()({ store, quoter: { ask } })).toEqual([SWARM]);
  },
);
