// Learns which sentences carry an answer's point. Usage: tsx training/key-sentences.ts answers.jsonl.gz
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { EMBEDDED_CHARACTERS, sentenceSignals } from "../answer/quoting/key-sentences.ts";
import { plainText } from "../answer/quoting/units.ts";
import { toMarkdown } from "../ingest/markup/to-markdown.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { writeWeights } from "../models/weights.ts";
import { fitLogistic, named } from "./fit.ts";

const VECTOR_DECAY = 3e-4;
/** The set's stand-in for a code block or a table. */
const PLACEHOLDER = /BIGBLOCK|TABLE\b/g;

interface LabelledAnswer {
  questionId: string;
  title: string;
  sentences: { html: string; key: boolean }[];
}

const lines = gunzipSync(readFileSync(process.argv[2] ?? ""))
  .toString()
  .trim()
  .split("\n");
const answers = lines
  .map((line) => JSON.parse(line) as LabelledAnswer)
  .map(({ questionId, title, sentences }) => ({
    title,
    heldOut: Number(questionId) % 5 === 0,
    sentences: sentences
      .map(({ html, key }) => ({
        key,
        plain: plainText(toMarkdown(html.replace(PLACEHOLDER, "").replace(/<\/?li>/g, ""), "html")).trim(),
        isItem: html.includes("<li>"),
        hasCode: html.includes("<code>"),
      }))
      .filter(({ plain }) => plain),
  }));

const embedder = new LocalEmbeddings();
const texts = [
  ...new Set(answers.flatMap(({ title, sentences }) => [title, ...sentences.map(({ plain }) => plain)])),
];
const embedded = await embedder.embedDocuments(texts.map((text) => text.slice(0, EMBEDDED_CHARACTERS)));
embedder.close();
const vectors = new Map(texts.map((text, i) => [text, new Float32Array(embedded[i] as number[])]));

const examples = answers.flatMap(({ title, heldOut, sentences }) =>
  sentences.map((sentence, position) => {
    const vector = vectors.get(sentence.plain) as Float32Array;
    const signals = sentenceSignals(
      { ...sentence, vector, position, sentences: sentences.length },
      vectors.get(title) as Float32Array,
    );
    return {
      heldOut,
      label: sentence.key,
      signals,
      row: Float32Array.from([...Object.values(signals), ...vector]),
    };
  }),
);
const names = Object.keys(examples[0]?.signals ?? {});
const training = examples.filter(({ heldOut }) => !heldOut);

function fit(width: number): number[] {
  const weights = fitLogistic(
    training.map(({ row, label }) => ({ row, label, weight: 1 / training.length })),
    Array.from({ length: width }, (_, i) => (i < names.length ? 0 : VECTOR_DECAY)),
  );
  const tested = examples.filter(({ heldOut }) => heldOut);
  const marked = tested.filter(
    ({ row }) => weights.reduce((sum, weight, i) => sum + weight * (row[i] as number), 0) > 0,
  );
  const f1 =
    (2 * marked.filter(({ label }) => label).length) /
    (marked.length + tested.filter(({ label }) => label).length);
  console.log(`${width} weights: F1 ${f1.toFixed(3)} on ${tested.length} sentences of held-out questions`);
  return weights;
}

const weights = fit(examples[0]?.row.length ?? 0);
const model = {
  model: embedder.model,
  signals: named(names, weights),
  withoutVector: named(names, fit(names.length)),
  vector: weights.slice(names.length).map((weight) => Number(weight.toFixed(3))),
};
writeWeights("key-sentences", "training/key-sentences.ts, on the key sentences of SOSum and ASSORT", model);
