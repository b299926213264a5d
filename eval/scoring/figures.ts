import { mean, percentile } from "../../core/maths.ts";

/** Every figure, with its name for people. Each is a mean over the questions that it applies to. */
export const FIGURES = {
  ndcgAt10: "nDCG@10",
  hitAt1: "hit@1",
  mrr: "MRR",
  recallAt10: "recall@10",
  firstCitationRight: "first citation right",
  holdsAnswer: "holds the answer",
  answerLength: "answer length",
  makesPoint: "makes the point",
  quotesOnTarget: "quotes on target",
  answered: "answerable answered",
  refused: "unanswerable refused",
  rightThreadFirst: "right thread first",
  answeredWhenFirst: "right thread first: answered",
  rightAndSure: "answerable: right and sure",
  nearMissesNotSure: "near misses not sure",
  nearMissesRefused: "near misses refused",
  takenOutNotSure: "thread taken out: not sure",
  takenOutRefused: "thread taken out: refused",
  offSubjectRefused: "off-subject refused",
  wrongAndSure: "wrong and sure",
  takenAsQuestion: "questions taken as one",
  turnsRight: "chat turns right",
  followUpsRight: "follow-ups right",
  wrongMended: "wrong answers mended",
  generated: "written by the model",
  rouge1: "ROUGE-1",
  rouge2: "ROUGE-2",
  rougeL: "ROUGE-Lsum",
  answerMs: "answer ms",
} as const;

export type Figure = keyof typeof FIGURES;
export type Scores = Partial<Record<Figure, number>>;

export const ALL_FIGURES = Object.keys(FIGURES) as Figure[];
export const RANKING_FIGURES = ["ndcgAt10", "hitAt1", "mrr", "recallAt10"] as const satisfies Figure[];
/** Of the figures of quality, only these are better when lower. */
export const FAULT_FIGURES: Figure[] = ["wrongAndSure"];
/** Those that run from 0 to 1. */
export const QUALITY_FIGURES = ALL_FIGURES.filter((figure) => !["answerLength", "answerMs"].includes(figure));

export interface Summary extends Scores {
  answerMsP95?: number;
  questions: number;
  /** How many questions each figure is the mean of. */
  counts: Scores;
}

export interface SystemSummary extends Summary {
  byKind: Record<string, Summary>;
  /** The questions at even places in their file, from 0, and those at odd places. */
  halves: { tuning: Summary; heldOut: Summary };
}

export function rounded(value: number): number {
  return Math.round(value * 1e4) / 1e4;
}

function summarize(results: { scores: Scores }[]): Summary {
  const means: Omit<Summary, "questions" | "counts"> = {};
  const counts: Scores = {};
  for (const figure of ALL_FIGURES) {
    const values = results.flatMap(({ scores }) => scores[figure] ?? []);
    if (values.length === 0) continue;
    means[figure] = rounded(mean(values));
    counts[figure] = values.length;
    if (figure === "answerMs") means.answerMsP95 = percentile(values, 0.95);
  }
  return { ...means, questions: results.length, counts };
}

export function summarizeSystem(results: { kind: string; scores: Scores }[]): SystemSummary {
  const kinds = [...new Set(results.map(({ kind }) => kind))];
  const half = (place: number): Summary => summarize(results.filter((_, i) => i % 2 === place));
  return {
    ...summarize(results),
    byKind: Object.fromEntries(
      kinds.map((one) => [one, summarize(results.filter(({ kind }) => kind === one))]),
    ),
    halves: { tuning: half(0), heldOut: half(1) },
  };
}
