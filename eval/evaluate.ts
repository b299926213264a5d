import type { Assistant } from "../answer/assistant.ts";
import type { Planning } from "../answer/conversation/plan.ts";
import type { Reporter } from "../core/progress.ts";
import { modelLabel } from "../models/model-files.ts";
import { askQuestion } from "./ask-question.ts";
import { createJudging } from "./judging.ts";
import type { EvalResults, QuestionResult } from "./results.ts";
import { loadAnswerKey } from "./scoring/answer-key.ts";
import { summarizeSystem } from "./scoring/figures.ts";
import type { Question } from "./sets/questions.ts";

const NEWS_EVERY_MS = 10_000;

export interface Evaluation {
  name: string;
  quoth: Planning & { assistant: Assistant };
  questions: Question[];
  /** False: only the ranking is scored. */
  answers: boolean;
  llm?: string;
  /** If given, the baselines run too, and keep their vectors in this folder. */
  baselinesFolder?: string;
  reporter: Reporter;
}

export async function evaluate({
  name,
  quoth,
  questions,
  answers,
  llm,
  baselinesFolder,
  reporter,
}: Evaluation): Promise<EvalResults> {
  const { assistant, store, embedder } = quoth;
  const key = await loadAnswerKey(store, questions, reporter.warn);
  const empty = questions.filter(({ question }) => !question).map(({ id }) => id);
  if (empty.length > 0) reporter.warn(`These questions are empty, and find nothing: ${empty.join(", ")}.`);
  // Loads the model and the index, so that no answer's time includes them.
  await assistant.search({ query: "warm up" });

  const judging = answers ? await createJudging(quoth) : undefined;
  const results: QuestionResult[] = [];
  let lastNews = Date.now();
  for (const question of questions) {
    results.push(await askQuestion({ assistant, key, judging, llm }, question));
    if (Date.now() - lastNews < NEWS_EVERY_MS) continue;
    lastNews = Date.now();
    reporter.warn(`Asked ${results.length} of ${questions.length} questions.`);
  }

  const { models, ...totals } = await store.totals();
  const own = {
    set: { name, ...totals, questions: questions.length },
    model: modelLabel(embedder.model),
    llm,
    systems: { quoth: summarizeSystem(results) },
    questions: results,
  };
  if (baselinesFolder === undefined) return own;
  const { withBaselines } = await import("./baselines/baselines.ts");
  return withBaselines(own, { assistant, store, key, embedder, cacheFolder: baselinesFolder, reporter });
}
