import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { dot } from "../core/vectors.ts";
import { createIndexer } from "../ingest/pipeline/indexer.ts";
import { reembed } from "../ingest/pipeline/transfer.ts";
import { silentReporter } from "../core/progress.ts";
import { languagesOf } from "../ingest/pipeline/languages.ts";
import { makeThreads } from "../ingest/sources/testing/server.ts";
import { startSite } from "../ingest/sources/testing/site-server.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import written from "../models/embedding/probes.json" with { type: "json" };
import { FAST_NEAREST_WRONG } from "../models/embedding/scale.ts";
import { defaultModelCache } from "../models/model-files.ts";
import { FAST_MODEL, MULTILINGUAL_MODEL, recordedName, STRONG_MODEL } from "../models/model-names.ts";
import { folderWith, openTestQuoth, runQuoth, thread, write } from "../testing/workspace.ts";

afterEach(() => vi.unstubAllEnvs());

const ITALIAN = [
  thread(
    "a",
    "La catena della bici salta. Che cosa devo fare?",
    "",
    "Bisogna regolare il cambio con la vite che si trova dietro, e poi pulire la catena.",
  ),
  thread(
    "b",
    "Quanto costa il noleggio?",
    "",
    "Il noleggio costa dodici euro al giorno, e il casco è sempre compreso nel prezzo.",
  ),
];
const CHINESE = [
  thread("a", "自行车链条掉了，应该怎么办？", "", "先把车停稳，再把链条挂回齿轮上，然后慢慢转动脚踏。"),
  thread("b", "租车的押金是多少？", "", "押金是两百元，还车以后三天之内退回。"),
];
const ENGLISH = [
  thread("a", "How hot should water be for green tea?", "", "Eighty degrees is right for the leaves."),
  thread("b", "How do I store coffee beans?", "", "Keep them in a closed tin, away from light."),
];

/** A model cache, with no hub to reach. The fast model's files stand in under each of these names. */
function cacheWith(...names) {
  vi.stubEnv("HF_ENDPOINT", "no-hub:");
  const cache = folderWith();
  for (const name of [FAST_MODEL, ...names])
    cpSync(join(defaultModelCache(), FAST_MODEL), join(cache, name), { recursive: true });
  return cache;
}

async function ingested(threads, settings) {
  const warnings = [];
  const reporter = { progress() {}, warn: (message) => warnings.push(message) };
  const quoth = await openTestQuoth(settings, { reporter });
  await quoth.indexer.sync([folderWith({ "faq.jsonl": threads })]);
  return { ...quoth, warnings };
}

test("a new store in another language gets the multilingual model, and a reader that opened it empty follows", async () => {
  const models = cacheWith(MULTILINGUAL_MODEL);
  const reader = await openTestQuoth({ models });
  const { store, warnings } = await ingested(ITALIAN, { models, data: reader.data });
  expect(warnings).toEqual([expect.stringMatching(/mostly in Italian.*multilingual.*130 MB/)]);
  expect(await languagesOf(store)).toEqual([{ language: "it", share: 1 }]);
  expect((await reader.assistant.search({ query: "noleggio" }))[0].title).toMatch(/noleggio/);
  expect(reader.embedder.model).toContain(MULTILINGUAL_MODEL);

  const english = await ingested(ENGLISH, { models });
  expect([english.embedder.model, english.warnings]).toEqual([FAST_MODEL, []]);
});

test("a new store that starts from an address gets the model for what is fetched", async () => {
  const body =
    "Bisogna regolare il cambio con la vite che si trova dietro, e poi pulire la catena con un panno.";
  const site = await startSite(
    makeThreads(2).map((one) => ({ ...one, title: "Perché la catena salta?", answers: [{ body }] })),
  );
  const { indexer, store } = await openTestQuoth({ models: cacheWith(MULTILINGUAL_MODEL) });
  await indexer.sync([site.address]);
  expect(await store.totals()).toMatchObject({
    documents: 2,
    models: [expect.stringContaining(MULTILINGUAL_MODEL)],
  });
});

test.each([
  [ITALIAN, "Quanto costa il noleggio?", "Ho la febbre. Che cosa devo fare?", "febbre"],
  [CHINESE, "押金是多少？", "失眠了，应该怎么办？", "失眠"],
  [CHINESE, "押金是多少？", "哪里有游泳教练？", "游泳教练"],
])(
  "with no network it goes on, and small words alone find no answer",
  async (threads, known, unknown, word) => {
    const { assistant, embedder, warnings } = await ingested(threads, { models: cacheWith() });
    expect(embedder.model).toBe(FAST_MODEL);
    expect(warnings.join("\n")).toMatch(/Cannot download[^]*is for English.*quoth reembed --model/);
    expect((await assistant.ask({ question: known })).found).toBe(true);
    const { found, answer } = await assistant.ask({ question: unknown });
    expect([found, answer]).toEqual([false, expect.stringContaining(`*${word}*`)]);
  },
);

test("requests and follow-ups in another language are known by their likeness to English ones", async () => {
  const { assistant, embedder } = await ingested(ITALIAN, { models: cacheWith(MULTILINGUAL_MODEL) });
  // The stand-in reads only English, so it is handed what the real model would make of these.
  const meanings = {
    "da dove viene questo": "where is that from",
    "quanto tempo ci vuole": "how long does it take",
  };
  const { embedQuery } = embedder;
  vi.spyOn(embedder, "embedQuery").mockImplementation((text, role) =>
    embedQuery(meanings[text] ?? text, role),
  );
  const history = [{ role: "user", content: "La catena della bici salta" }];
  const ask = (question) => assistant.ask({ question, history });

  expect((await ask("Da dove viene questo?")).answer).toContain("faq.jsonl");
  for (const question of ["Quanto tempo ci vuole?", "E il cambio?"])
    expect((await ask(question)).citations[0].ref).toBe("a");
  expect((await ask("Quanto costa il noleggio?")).citations[0].ref).toBe("b");
  // "Lo" points at the chain, and the word stands only in the answer about prices.
  expect((await ask("E lo fate al giorno?")).certainty).not.toBe("sure");
  expect((await ask("Dove vivono i pinguini?")).found).toBe(false);
});

test("a new store uses its model's prefixes, and one of version 0.1 goes on without them", async () => {
  const model = "example/e5-small";
  const models = cacheWith(model);
  const plain = new LocalEmbeddings({ model, models, threads: 1 });
  const old = await openTestQuoth({ models });
  const reporter = { progress() {}, warn() {} };
  await createIndexer({ store: old.store, embedder: plain, reporter, exclude: [] }).sync([
    folderWith({ "faq.jsonl": ENGLISH }),
  ]);
  plain.close();

  const reopened = await openTestQuoth({ models, model, data: old.data });
  const fresh = await ingested(ENGLISH, { models, model });
  expect(await reopened.embedder.embedQuery("tea")).toEqual(await plain.embedQuery("tea"));
  expect(await fresh.embedder.embedQuery("tea")).toEqual(await plain.embedQuery("query: tea"));
  // The prefix raises this model's cosines, as e5's are.
  for (const { assistant } of [reopened, fresh]) {
    expect((await assistant.ask({ question: "How hot should green tea be?" })).answer).toContain("Eighty");
    expect((await assistant.ask({ question: "Who won the election?" })).found).toBe(false);
  }
});

test.each([
  ["1_Pooling/config.json", () => ({ pooling_mode_max_tokens: true }), /pools by max_tokens/],
  [
    "tokenizer.json",
    (path) => {
      const tokenizer = JSON.parse(readFileSync(path, "utf8"));
      for (const token of Object.keys(tokenizer.model.vocab)) tokenizer.model.vocab[token] = 100;
      return tokenizer;
    },
    /cannot tell related texts from unrelated/,
  ],
])("a model that cannot work is refused before anything is stored: %s", async (file, content, reason) => {
  const models = cacheWith();
  const model = join(models, FAST_MODEL);
  write(join(model, file), JSON.stringify(content(join(model, file))));
  const { indexer, store } = await openTestQuoth({ model, models });
  await expect(indexer.sync([folderWith({ "faq.jsonl": ENGLISH })])).rejects.toThrow(reason);
  expect((await store.totals()).documents).toBe(0);
});

test("the common scale is the fast model's", async () => {
  const embedder = new LocalEmbeddings({ threads: 1 });
  const embed = (text) => embedder.embedQuery(text);
  let total = 0;
  for (const probe of written.probes) {
    const others = written.probes.flatMap((one) => (one === probe ? [] : [one.title, one.answer]));
    const [asked, ...wrong] = await Promise.all([probe.question, ...others].map(embed));
    total += Math.max(...wrong.map((vector) => dot(asked, vector)));
  }
  expect(total / written.probes.length).toBeCloseTo(FAST_NEAREST_WRONG, 1.7);
});

test("a new English store gets the strong model, or says that it cannot and takes the fast one", async () => {
  vi.stubEnv("QUOTH_DEFAULT_MODEL", "");
  expect((await ingested(ENGLISH)).embedder.model).toBe(recordedName(STRONG_MODEL));

  const models = cacheWith();
  const reader = await openTestQuoth({ models });
  const { store, warnings } = await ingested(ENGLISH, { models, data: reader.data });
  expect(warnings).toEqual([
    expect.stringMatching(/Cannot download the model ibm-granite.*goes on with Xenova/),
  ]);
  expect((await store.totals()).models).toEqual([FAST_MODEL]);
  expect((await reader.assistant.ask({ question: "How do I store coffee beans?" })).answer).toContain(
    "closed tin",
  );
});

test("a store answers at every step of a re-embedding, which goes on where it was stopped", async () => {
  const folder = folderWith({ "tea.jsonl": [ENGLISH[0]], "coffee.jsonl": [ENGLISH[1]] });
  const { indexer, assistant, embedder, store, data } = await openTestQuoth();
  await indexer.sync([folder]);
  const status = async () => (await runQuoth(["status", "--data", data])).stdout;
  expect((await status()).match(/quoth reembed --model ibm-granite/g)).toHaveLength(1);
  async function expectAnswers() {
    for (const one of [assistant, (await openTestQuoth({ data })).assistant])
      for (const { id, title } of ENGLISH)
        expect((await one.ask({ question: title })).citations[0].ref).toBe(id);
  }

  const changing = await openTestQuoth({ data, model: STRONG_MODEL }, { anyModel: true });
  const { draftDocument } = changing.store;
  const draft = vi.spyOn(changing.store, "draftDocument").mockRejectedValue(new Error("stopped"));
  await expect(reembed(changing, silentReporter)).rejects.toThrow("stopped");
  expect((await store.totals()).models).toEqual([FAST_MODEL]);
  await expectAnswers();

  const embedded = vi.spyOn(changing.embedder, "embedDocuments");
  draft.mockImplementationOnce(draftDocument);
  await expect(reembed(changing, silentReporter)).rejects.toThrow("stopped");
  expect(await status()).toContain("A change of model has not finished");
  await expectAnswers();

  draft.mockRestore();
  expect(await reembed(changing, silentReporter)).toBe(1);
  expect(embedded).not.toHaveBeenCalled();
  await expectAnswers();
  expect(embedder.model).toBe(recordedName(STRONG_MODEL));
  expect(await status()).not.toContain("reembed");
});
