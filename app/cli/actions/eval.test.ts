import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../../core/package-path.ts";
import { folderWith, HAS_HNSW, runQuoth, samplesStore, thread, write } from "../../../testing/workspace.ts";

const TOPICS = [
  ["kettle", "Descaling a kettle", "There is white chalk where I boil water.", "Boil vinegar in it."],
  ["bread", "A loaf that stays flat", "My rye dough does not rise in the oven.", "Use fresh yeast."],
  ["bike", "Mending a puncture", "My bicycle's tyre loses its air.", "Patch the inner tube."],
];
const set = folderWith({
  "documents/home.jsonl": TOPICS.map((topic) => thread(...topic)),
  "questions.jsonl": TOPICS.map(([id, question]) => ({ id, question, relevant: [{ thread: id }] })),
});
const run = (parameters, options) => runQuoth(["eval", "--threads", "1", ...parameters], options);
const databaseOf = (data) => readFileSync(join(data, "quoth.sqlite"));

describe("quoth eval", () => {
  it.runIf(HAS_HNSW)(
    "scores a set beside the baselines, keeps its vectors, and fails on a regression",
    async () => {
      const cwd = folderWith();
      const common = [set, "--keep", "kept", "--baselines", "--json"];
      const first = await run([...common, "--save", "old.json", "--report", "report.html"], { cwd });
      const { systems, differences } = JSON.parse(first.stdout);
      expect(first.status).toBe(0);
      expect(Object.keys(systems)).toEqual(["quoth", "stock", "bm25", "fusion", "opening"]);
      expect(systems).toMatchObject({
        quoth: { ndcgAt10: 1, hitAt1: 1, mrr: 1, recallAt10: 1, answered: 1 },
        stock: { hitAt1: 1 },
      });
      expect(differences.stock.ndcgAt10).toEqual({ difference: 0, low: 0, high: 0 });
      expect(readdirSync(cwd).sort()).toEqual(["kept", "old.json", "report.html"]);

      const stockVectors = databaseOf(join(cwd, "kept", "stock"));
      write(
        join(cwd, "lost.jsonl"),
        TOPICS.map(([id, question]) => ({ id, question, relevant: [{ thread: "gone" }] })),
      );
      const second = await run([...common, "--questions", "lost.jsonl", "--compare", "old.json"], { cwd });
      expect(second.status).toBe(1);
      expect(second.stderr).toMatch(/Regression against old.json: nDCG@10/);
      expect(databaseOf(join(cwd, "kept", "stock")).equals(stockVectors)).toBe(true);
    },
  );

  it("asks titles of a copy that has none, and leaves nothing behind", async () => {
    const cwd = folderWith();
    const { stdout } = await run(["--documents", join(set, "documents"), "--json"], {
      cwd,
      env: { TMPDIR: cwd },
    });
    const { questions } = JSON.parse(stdout);
    expect(questions.map(({ question, hits }) => [question, hits[0].title]).sort()).toEqual(
      TOPICS.map(([, title, body]) => [title, body.replace(/\.$/, "")]).sort(),
    );
    expect(readdirSync(cwd)).toEqual([]);
  });

  it("scores a store as it is, and never ingests into it", async () => {
    const data = samplesStore();
    const before = databaseOf(data);
    const cwd = folderWith({
      "mine.jsonl": [{ question: "make_shared", relevant: [{ thread: "make-shared" }] }],
    });
    const scored = await run(["--questions", "mine.jsonl", "--data", data], { cwd });
    expect(scored.stdout).toMatch(/^hit@1 +1 +1\.000/m);
    const refused = await run([set, "--keep", data]);
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/holds other documents/)]);
    expect(databaseOf(data).equals(before)).toBe(true);
  });

  it("scores claims against the threads beside them", async () => {
    const claim = (kind, sentence) => ({ thread: "kettle", answer: 0, kind, sentence });
    const cwd = folderWith({
      "threads.jsonl": [thread(...TOPICS[0])],
      "claims.jsonl": [
        claim("faithful", "Boil vinegar in it."),
        claim("number", "Boil 7 litres of vinegar in it."),
      ],
    });
    const { stdout } = await run(["--claims", "claims.jsonl"], { cwd });
    expect(stdout).toMatch(/^faithful kept +1 +1\.000.*\nunfaithful dropped +1 +1\.000/m);
  });

  it("scores post labels with no store and no model", async () => {
    const cwd = folderWith();
    const { stdout } = await run(
      ["--posts", packagePath("samples", "posts.json"), "--json", "--models", "none"],
      { cwd },
    );
    const { posts, systems } = JSON.parse(stdout);
    expect([posts.files, posts.f1 > 0.5, systems]).toEqual([2, true, undefined]);
    expect(readdirSync(cwd)).toEqual([]);
  });
});
