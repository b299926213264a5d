import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { MAX_QUESTION } from "../../answer/limits.ts";
import type { Thread } from "../../core/thread.ts";
import { badFile } from "../../ingest/files/file-errors.ts";
import { readJsonLines, readLines } from "./input-files.ts";
import { idSchema, type Label, type Question } from "./questions.ts";

const recordSchema = z.object({ _id: idSchema, title: z.string().nullish(), text: z.string() });

function firstThatExists(folder: string, ...names: string[]): string | undefined {
  return names.map((name) => join(folder, name)).find((path) => existsSync(path));
}

/** Undefined if this is no BEIR folder. */
export function beirCorpusIn(folder: string): string | undefined {
  return firstThatExists(folder, "corpus.jsonl", "corpus.jsonl.gz");
}

/** Each text is the one answer of a thread. */
export async function* readBeirCorpus(path: string): AsyncGenerator<Thread> {
  for await (const { _id: id, title, text } of readJsonLines(path, recordSchema)) {
    const body = text.trim() || title?.trim();
    if (body)
      yield { id, title: title || undefined, format: "text", question: { body: "" }, answers: [{ body }] };
  }
}

async function readJudgements(path: string): Promise<Map<string, Label[]>> {
  const labels = new Map<string, Label[]>();
  for await (const { text, line } of readLines(path)) {
    const [query = "", thread = "", score] = text.split("\t");
    const grade = Number(score);
    if (Number.isNaN(grade) && line > 1) {
      throw badFile(
        { source: path, at: `line ${line}` },
        "it must hold a query's id, a text's id and a score, parted by tabs.",
      );
    }
    if (grade > 0 && !labels.has(query)) labels.set(query, []);
    if (grade > 0) labels.get(query)?.push({ thread, grade });
  }
  return labels;
}

/** The queries that have a relevant text in the test split, or else in the dev split. */
export async function readBeirQuestions(folder: string): Promise<Question[]> {
  const qrels = firstThatExists(folder, "qrels/test.tsv", "qrels/dev.tsv") ?? join(folder, "qrels/test.tsv");
  const queries = firstThatExists(folder, "queries.jsonl.gz") ?? join(folder, "queries.jsonl");
  const labels = await readJudgements(qrels);
  const questions: Question[] = [];
  for await (const { _id: id, text } of readJsonLines(queries, recordSchema)) {
    const [question, relevant] = [text.trim().slice(0, MAX_QUESTION), labels.get(id)];
    if (question && relevant) questions.push({ id, kind: "query", question, relevant });
  }
  if (questions.length === 0)
    throw badFile({ source: qrels }, "it judges none of the queries. Check that their ids agree.");
  return questions;
}
