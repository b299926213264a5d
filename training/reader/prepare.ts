// Writes the reader's examples as tokens. Usage: tsx training/reader/prepare.ts STORES DATA OUT.jsonl
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { digest } from "../../core/digest.ts";
import { packagePath } from "../../core/package-path.ts";
import { readJsonLines } from "../../eval/sets/input-files.ts";
import { writeThreadsFile } from "../../eval/sets/threads-file.ts";
import { loadTokenizer } from "../../models/embedding/encoder.ts";
import { tokenIdsOf } from "../../models/embedding/token-ids.ts";
import { encode } from "../../models/reader/encoding.ts";
import { READER_FILES } from "../../models/reader/reader.ts";
import { evalSet, isForReader, opened, type TrainingSet, tuningHalf, writtenSets } from "../sets.ts";
import { readThreads } from "../threads-file.ts";
import { askedExamples, type TrainingQuestion } from "./asked-examples.ts";
import type { Example } from "./example.ts";
import { markedExamples } from "./marked-examples.ts";
import { misplacedFollowUps, withSomeTypos, writtenExamples } from "./written-examples.ts";

/** One group in so many is kept for measuring. */
const HELD_OUT = 25;

const writtenSchema = z.object({
  kind: z.string(),
  question: z.string(),
  after: z.string().optional(),
  on: z.string(),
  marks: z.array(z.string()).default([]),
});

const [stores = "", data = "", out = ""] = process.argv.slice(2);

/** The questions that were written for the reader, with the threads and pages that they name. */
async function readingSet(): Promise<TrainingSet> {
  const [folder, documents] = [
    packagePath("training", "reader", "questions"),
    join(stores, "reading-documents"),
  ];
  const questions: TrainingQuestion[] = [];
  const named = new Set<string>();
  for (const name of readdirSync(folder)) {
    for await (const { on, ...question } of readJsonLines(join(folder, name), writtenSchema)) {
      const label = on.includes("/") ? { file: on } : { thread: on };
      const isAnswered = question.marks.length > 0;
      questions.push({
        id: on,
        ...question,
        relevant: isAnswered ? [label] : [],
        near: isAnswered ? undefined : label,
      });
      named.add(on);
    }
  }
  for (const [set = "", ...path] of [...named].filter((on) => on.includes("/")).map((on) => on.split("/"))) {
    const pages =
      set === "undici" ? packagePath("node_modules", "undici", "docs", "docs") : join(data, set, "documents");
    cpSync(join(pages, ...path), join(documents, set, ...path));
  }
  const threads = ["many-topics", "python-0"].flatMap((name) =>
    readThreads(join(data, "threads", `${name}.jsonl.gz`)),
  );
  // The questions were written on the first two answers.
  const shown = threads
    .filter(({ id = "" }) => named.has(id))
    .map((one) => ({ ...one, answers: one.answers.slice(0, 2) }));
  await writeThreadsFile(join(documents, "threads.jsonl"), shown);
  return { name: "reading", family: "reading", documents, questions };
}

const examples: Example[] = [];
for await (const example of markedExamples(data)) examples.push(example);
for await (const example of writtenExamples()) examples.push(example);
const sets = [
  ...(await writtenSets(stores, join(data, "threads", "many-topics.jsonl.gz"))).filter(isForReader),
  ...(await Promise.all(["stackfaq", "support"].map((name) => evalSet(join(data, name))))).map(tuningHalf),
  await readingSet(),
];
for await (const { family, quoth, questions } of opened(stores, sets))
  for await (const example of askedExamples(family, quoth, questions)) examples.push(example);

const idsOf = tokenIdsOf(await loadTokenizer(READER_FILES));
const misplaced = misplacedFollowUps(examples).map((one) => ({ ...one, set: "misplaced" }));
const rows = [...examples, ...misplaced]
  .map(withSomeTypos)
  .map(({ set, group, answers, marks, ...input }) => {
    const isHeldOut = parseInt(digest(6, group), 16) % HELD_OUT === 0;
    return JSON.stringify({ set, isHeldOut, answers, marks, ...encode(input, idsOf) });
  });
writeFileSync(out, `${rows.join("\n")}\n`);
