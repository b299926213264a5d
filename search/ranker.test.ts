import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, openTestQuoth, samplesStore, thread, write } from "../testing/workspace.ts";

const filler = (count) =>
  Array.from({ length: count }, (_, i) => `Earlier attempt ${i} changed nothing at all.`).join(" ");
const SYMBOLS = [
  ["flush_pending_rows", "flush the pending rows"],
  ["app/models/ledger.rb", "app/views/ledger.rb"],
  ["@acme/router", "the acme router"],
  ["4.2.17", "4.2.1 or 2.17"],
  ["boost::optional", "an optional boost"],
  ["-D_FORTIFY_SOURCE", "fortify the source"],
];
const THREADS = [
  ...SYMBOLS.flatMap(([symbol, lookalike], i) => [
    thread(
      `symbol-${i}`,
      "The nightly job stops",
      "It stops at dawn.",
      `The cause turned out to be ${symbol} in the end.`,
    ),
    thread(`lookalike-${i}`, `About ${lookalike}`, `What about ${lookalike}?`, `Try ${lookalike} first.`),
  ]),
  ...["C", "C++", "C#"].map((name) =>
    thread(name, `Reverse a string in ${name}`, `How is it done in ${name}?`, "Swap the ends inward."),
  ),
  ...["??", "?.", ":="].map((sign) =>
    thread(sign, `What is the ${sign} operator?`, `I saw a ${sign} b.`, "It is shorthand."),
  ),
  thread(
    "third",
    "The installer fails",
    "It quits midway.",
    "Reboot.",
    "Free some space.",
    "Code 0x80070643 means a broken runtime.",
  ),
  thread("deep-300", "A long story", "Read on.", `${filler(38)} Wrapping the cable in foil cured the hum.`),
  thread(
    "deep-900",
    "A longer story",
    "Read on.",
    `${filler(115)} Descaling the boiler restored the espresso pressure.`,
  ),
  thread(
    "long-question",
    "Garden trouble",
    filler(70),
    "Aphids leave when sprayed with soap.",
    "Prune the roses in early spring.",
  ),
  thread(
    "trace",
    "Crash when saving",
    "I get ConcurrentModificationException in Basket.total",
    "Copy the list before the loop.",
  ),
  thread(
    "votes",
    "Rotate the logs",
    "How?",
    ...[1, 90, 3].map((score) => ({ body: "Use logrotate daily.", score })),
  ),
  thread(
    "accepted",
    "Renew the certificate",
    "How?",
    { body: "Run certbot." },
    { body: "Run certbot.", accepted: true },
  ),
];

describe("among the samples", () => {
  let quoth;
  const first = async (query) => (await quoth.assistant.search({ query }))[0];
  beforeAll(async () => {
    quoth = await openTestQuoth({ data: samplesStore() });
    await quoth.indexer.sync([folderWith({ "cases.jsonl": THREADS })]);
    await quoth.store.prepare();
  });

  test.each(SYMBOLS.map(([symbol], i) => [symbol, `symbol-${i}`]))(
    "the post that holds %s is first",
    async (symbol, ref) => {
      expect(await first(symbol)).toMatchObject({ ref, role: "answer" });
    },
  );

  test.each(["C", "C++", "C#"])("%s is told from its namesakes", async (name) => {
    expect((await first(`how to reverse a string in ${name}?`)).ref).toBe(name);
  });

  test.each(["??", "?.", ":="])("the operator %s is found", async (sign) => {
    expect([(await first(sign)).ref, (await first(`what does ${sign} do?`)).ref]).toEqual([sign, sign]);
  });

  test("an error code finds the third answer, which alone holds it", async () => {
    expect((await first("0x80070643")).text).toContain("broken runtime");
  });

  test("a phrase deep in a long answer is found", async () => {
    expect((await first("foil around the cable against humming")).ref).toBe("deep-300");
    expect((await first("espresso machine has low pressure")).ref).toBe("deep-900");
  });

  test("answers to a very long question keep their own meaning", async () => {
    expect((await first("getting rid of insects on plants")).text).toContain("Aphids");
    expect((await first("when to cut back rose bushes")).text).toContain("Prune");
  });

  test("typos are mended", async () => {
    expect((await first("logrotaet")).ref).toBe("votes");
    expect((await first("descalng")).ref).toBe("deep-900");
  });

  test("a name that the documents lack is not taken for a typo", async () => {
    expect((await quoth.ranker.rank("what is Swapr", { count: 1 })).query.text).toContain("Swapr");
  });

  test("a pasted stack trace finds its thread", async () => {
    const frames = Array.from(
      { length: 200 },
      (_, i) => `\tat org.vendor.web.Filter${i}.doFilter(Filter${i}.java:${i + 10})`,
    );
    const trace = [
      "java.util.ConcurrentModificationException",
      "\tat shop.Basket.total(Basket.java:31)",
      ...frames,
    ].join("\n");
    expect((await first(trace)).ref).toBe("trace");
  });

  test("among equals, the accepted and the higher-scored answer come first", async () => {
    expect((await first("rotate the logs")).votes).toBe(90);
    expect((await first("renew the certificate")).accepted).toBe(true);
  });

  test.each([
    '"installer',
    "installer*",
    "installer NEAR fails",
    "installer AND",
    "title:installer",
    "( installer",
  ])("the query %s is plain text", async (query) => expect((await first(query)).ref).toBe("third"));

  test("a query with no terms at all still gets hits, best first, one for each post", async () => {
    const hits = await quoth.assistant.search({ query: "(", k: 100 });
    expect(new Set(hits.map(({ postId }) => postId)).size).toBe(100);
    expect(hits.map(({ score }) => score)).toEqual(hits.map(({ score }) => score).sort((a, b) => b - a));
  });
});

test("a tag filter that matches one thread in a thousand gives that thread", async () => {
  const common = Array.from({ length: 999 }, (_, i) => ({
    ...thread(`t${i}`, `Sort list ${i % 40}`, "", "Call sort."),
    tags: ["lists"],
  }));
  const { indexer, assistant } = await openTestQuoth();
  await indexer.sync([
    folderWith({
      "all.jsonl": [...common, { ...thread("rare", "Bake bread", "", "Knead it."), tags: ["Baking"] }],
    }),
  ]);
  expect((await assistant.search({ query: "sort a list", tags: ["baking"] })).map(({ ref }) => ref)).toEqual([
    "rare",
  ]);
});

test("k may exceed the posts, and identical answers do not crowd out another", async () => {
  const { indexer, assistant, store } = await openTestQuoth();
  const file = join(folderWith(), "threads.jsonl");
  const count = async () => (await assistant.search({ query: "feed the cat", k: 10 })).length;
  const same = (length) =>
    Array.from({ length }, (_, i) => thread(`same-${i}`, "Feed the cat", "", "Twice a day."));
  expect(await count()).toBe(0);
  for (const [posts, hits] of [
    [1, 1],
    [3, 3],
    [200, 10],
  ]) {
    write(file, [
      ...same(posts),
      ...(posts === 200 ? [thread("dog", "Walk the dog", "", "Each morning.")] : []),
    ]);
    await indexer.sync([file]);
    await store.prepare();
    expect(await count()).toBe(hits);
  }
  expect((await assistant.search({ query: "taking a puppy outside" }))[0].ref).toBe("dog");
});

test("a thread that stands in two files is shown once, and stays when either is removed", async () => {
  const question =
    "My kettle trips the breaker each time that the toaster is on as well. What should I change?";
  const folder = folderWith({
    "a.jsonl": [
      thread("a", "Kettle trips the breaker", question, "Use two circuits.", "Buy a weaker kettle."),
    ],
    "b.jsonl": [thread("b", undefined, question, "Use two circuits.\n\nBuy a weaker kettle.")],
  });
  const { indexer, assistant, store } = await openTestQuoth();
  const sources = async () =>
    new Set((await assistant.search({ query: "kettle breaker" })).map(({ source }) => source));
  await indexer.sync([folder]);
  expect((await sources()).size).toBe(1);
  for (const [removed, kept] of [await store.documents(), (await store.documents()).reverse()]) {
    await indexer.remove(removed.id);
    expect(await sources()).toEqual(new Set([kept.source]));
    await indexer.sync([folder]);
  }
});
