import { existsSync } from "node:fs";
import { join } from "node:path";
import { QuothError } from "../../core/errors.ts";
import { listFiles } from "../../ingest/files/walk.ts";
import { beirCorpusIn, readBeirCorpus, readBeirQuestions } from "./beir.ts";
import { type Question, readQuestions } from "./questions.ts";
import { writeThreadsFile } from "./threads-file.ts";

export interface EvalSet {
  /** What to ingest. Without it, a store is scored as it is. */
  documents?: string;
  /** Without them, titles are asked. */
  questions?: Question[];
}

/** `documents` and `questions` replace the folder's own. A BEIR corpus becomes a threads file in `workFolder`. */
export async function readSet(
  { folder, documents, questions }: { folder?: string; documents?: string; questions?: string },
  workFolder: string,
): Promise<EvalSet> {
  // A mistyped path is refused before anything is embedded.
  for (const path of [folder, documents])
    if (path && !existsSync(path)) await listFiles(path, { exclude: [] });
  const given = questions === undefined ? undefined : await readQuestions(questions);
  if (folder === undefined) return { documents, questions: given };

  const corpus = beirCorpusIn(folder);
  if (corpus) {
    const set = {
      documents: documents ?? join(workFolder, "beir", "corpus.jsonl"),
      questions: given ?? (await readBeirQuestions(folder)),
    };
    if (!documents) await writeThreadsFile(set.documents, readBeirCorpus(corpus));
    return set;
  }
  if (!documents && !existsSync(join(folder, "documents"))) {
    throw new QuothError(
      "not_found",
      `${folder} is no eval set, which holds documents/ and questions.jsonl, and no BEIR folder. Name other files with --documents and --questions.`,
    );
  }
  const own = join(folder, "questions.jsonl");
  return {
    documents: documents ?? join(folder, "documents"),
    questions: given ?? (existsSync(own) ? await readQuestions(own) : undefined),
  };
}
