import type { Finding } from "../answer/reading/retrieval.ts";
import type { Difference } from "./scoring/bootstrap.ts";
import type { Figure, Scores, SystemSummary } from "./scoring/figures.ts";
import type { Found } from "./scoring/matching.ts";
import type { Question } from "./sets/questions.ts";

const PREVIEW_LENGTH = 240;

/** A hit as the results show it: `text` is only its start. */
export interface ShownHit extends Found {
  right: boolean;
}

export type Judged = Pick<Finding, "odds" | "verdict">;

export interface QuestionResult extends Omit<Question, "summaries"> {
  /** What was searched. */
  query: string;
  /** Of the first right hit, from 1. */
  rank?: number;
  scores: Scores;
  /** The figures that count this question as wrong. */
  misses: Figure[];
  hits: ShownHit[];
  answer?: { text: string; found: boolean; certainty?: string; citations: ShownHit[] };
  /** The verdict on it, and on it with its thread taken out. */
  judged?: Judged;
  takenOut?: Judged;
  summary?: string[];
  /** The scores of each baseline. */
  baselines?: Record<string, Scores>;
}

/** How a figure moved since earlier results. */
export interface Change {
  figure: Figure;
  before: number;
  now: number;
  /** The 95% interval of the change, if the earlier results have each question's scores. */
  low?: number;
  high?: number;
  regressed: boolean;
}

/** What `quoth eval --json` prints. */
export interface EvalResults {
  set: { name: string; documents: number; threads: number; answers: number; questions: number };
  model: string;
  llm?: string;
  systems: { quoth: SystemSummary } & Record<string, SystemSummary>;
  /** Quoth less each baseline. */
  differences?: Record<string, Partial<Record<Figure, Difference>>>;
  changes?: Change[];
  questions: QuestionResult[];
}

export function showHit(hit: Found, right: boolean): ShownHit {
  const { threadId, ref, source, startLine, endLine, title, text } = hit;
  const preview = text.slice(0, PREVIEW_LENGTH).toWellFormed();
  return { right, title, source, startLine, endLine, ref, threadId, text: preview };
}
