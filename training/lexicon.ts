// Makes models/weights/lexicon.*. Usage: tsx training/lexicon.ts THREADS_FILE…
// IDF is counted in the first file alone, which should be on many subjects.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sigmoid, sum } from "../core/maths.ts";
import { silentReporter } from "../core/progress.ts";
import { dot, type Vector } from "../core/vectors.ts";
import { stem, termsOf, termString } from "../text/terms.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { LEXICON_FILE, SHARES } from "../models/lexicon.ts";
import { defaultModelCache, ensureModelFiles } from "../models/model-files.ts";
import { FAST_MODEL } from "../models/model-names.ts";
import { weightsPath, writeWeights } from "../models/weights.ts";
import { fitLogistic } from "./fit.ts";
import { principalComponents } from "./principal-components.ts";
import { cleanThreadsOf, namesOf } from "./threads-file.ts";
import { withoutCode } from "../text/fences.ts";

const DIMENSIONS = 128;
const LEAST_THREADS = 3;
const WORD = /^[a-z]{2,24}$/;
/** A term's own counts outweigh the guess from its vector once there are more of them than this. */
const PRIOR_COUNT = 10;

type Share = "titleRecall" | "uptake";

interface Tally extends Record<Share, { asked: number; found: number }> {
  threads: number;
  /** How often it is written in each way. */
  spellings: Map<string, number>;
}

const tallies = new Map<string, Tally>();
function tallyOf(term: string): Tally {
  const none = { asked: 0, found: 0 };
  if (!tallies.has(term))
    tallies.set(term, { threads: 0, spellings: new Map(), titleRecall: { ...none }, uptake: none });
  return tallies.get(term) as Tally;
}

function count(share: Share, asked: string, answering: string): void {
  const held = new Set(termString(answering).split(" "));
  for (const term of new Set(termString(asked).split(" "))) {
    tallyOf(term)[share].asked++;
    tallyOf(term)[share].found += Number(held.has(term));
  }
}

const files = process.argv.slice(2);
let threads = 0;
for (const file of files) {
  for (const { title, posts } of cleanThreadsOf([file])) {
    const [question = "", ...answers] = posts.map(({ text }) => withoutCode(text));
    count("titleRecall", title, posts.map(({ text }) => text).join("\n"));
    count("uptake", question, answers.join("\n"));
    if (file !== files[0]) continue;
    threads++;
    const terms = termsOf([title, question, ...answers].join("\n"));
    for (const term of new Set(terms.map(({ text }) => text))) tallyOf(term).threads++;
    for (const { text, written } of terms) {
      const [{ spellings }, word] = [tallyOf(text), written.toLowerCase()];
      if (WORD.test(word)) spellings.set(word, (spellings.get(word) ?? 0) + 1);
    }
  }
}

// The model's own vocabulary adds the everyday words that these threads lack.
const words = new Map<string, string>();
const { folder } = await ensureModelFiles(FAST_MODEL, defaultModelCache(), silentReporter);
const tokenizer = JSON.parse(readFileSync(join(folder, "tokenizer.json"), "utf8")) as {
  model: { vocab: object };
};
for (const word of Object.keys(tokenizer.model.vocab).reverse())
  if (WORD.test(word)) words.set(stem(word), word);
for (const [term, tally] of tallies) {
  const [commonest] = [...tally.spellings].sort(([, a], [, b]) => b - a);
  if (commonest && tally.threads >= LEAST_THREADS) words.set(term, commonest[0]);
}

const embedder = new LocalEmbeddings();
const embedded = await embedder.embedDocuments([...words.values()]);
embedder.close();
const vectors = principalComponents(
  embedded.map((vector) => new Float32Array(vector)),
  DIMENSIONS,
);
const listed = [...words.keys()].map((term, i) => {
  const [tally, vector] = [tallyOf(term), vectors[i] as Vector];
  const idf = 1 - Math.log1p(tally.threads) / Math.log1p(threads);
  return { tally, vector, idf, row: Float32Array.from([1, idf, ...vector]) };
});

/** Each listed term's share, drawn toward a guess from its vector where it was seldom seen. */
function smoothed(share: Share): number[] {
  const examples = listed.flatMap(({ row, tally: { [share]: seen } }) =>
    [seen.found, seen.asked - seen.found].flatMap((times, i) =>
      times > 0 ? [{ row, label: i === 0, weight: times / Math.sqrt(seen.asked) / listed.length }] : [],
    ),
  );
  const guess = Float32Array.from(fitLogistic(examples, [0, 0, ...Array<number>(DIMENSIONS).fill(1e-4)]));
  return listed.map(
    ({ row, tally: { [share]: seen } }) =>
      (seen.found + PRIOR_COUNT * sigmoid(dot(guess, row))) / (seen.asked + PRIOR_COUNT),
  );
}

function ofUnlisted(share: Share): number {
  const seen = [...tallies].flatMap(([term, tally]) => (words.has(term) ? [] : [tally[share]]));
  return Number((sum(seen.map(({ found }) => found)) / sum(seen.map(({ asked }) => asked))).toFixed(3));
}

const shares = {
  idf: listed.map(({ idf }) => idf),
  titleRecall: smoothed("titleRecall"),
  uptake: smoothed("uptake"),
};
const rows = listed.flatMap(({ vector }, i) => [
  ...SHARES.map((share) => shares[share][i] as number),
  ...vector,
]);
writeFileSync(
  weightsPath(LEXICON_FILE),
  Int8Array.from(rows, (value) => Math.round(value * 127)),
);
writeWeights(
  "lexicon",
  `training/lexicon.ts, on ${namesOf(files)}, with ${FAST_MODEL}. It also made ${LEXICON_FILE}`,
  {
    unlisted: { idf: 1, titleRecall: ofUnlisted("titleRecall"), uptake: ofUnlisted("uptake") },
    terms: [...words.keys()].join(" "),
  },
);
