import type { Label } from "../sets/questions.ts";
import type { Scores } from "./figures.ts";
import { type Found, matches } from "./matching.ts";

const CUT = 10;

export interface JudgedRanking {
  scores: Scores;
  /** Of the first right hit, from 1. */
  rank?: number;
  ranked: { hit: Found; right: boolean }[];
}

function discountedGain(gains: number[]): number {
  return gains.slice(0, CUT).reduce((sum, gain, i) => sum + gain / Math.log2(i + 2), 0);
}

function gradeOf(labels: Label[]): number {
  return Math.max(...labels.map(({ grade = 1 }) => grade));
}

/** A thread or a file that is labelled whole takes one place, that of its best hit. So do all, if all labels are such. */
function places(labels: Label[], hits: Found[]): Found[] {
  const seen = new Set<string>();
  const wholes = labels.filter((label) => "thread" in label || !label.startLine);
  const byFile = wholes.some((label) => "file" in label);
  return hits.filter((hit) => {
    const asWhole = wholes.length === labels.length || wholes.some((label) => matches(label, hit));
    const place = byFile ? hit.source : hit.threadId;
    return !(asWhole && seen.has(place)) && seen.add(place);
  });
}

/** `answers` holds the labels of each relevant answer. An answer gains once, however many hits match it. */
export function judgeRanking(answers: Label[][], hits: Found[]): JudgedRanking {
  const credited = new Set<Label[]>();
  const recalled = new Set<Label[]>();
  const judged = places(answers.flat(), hits).map((hit, i) => {
    const matched = answers.filter((labels) => labels.some((label) => matches(label, hit)));
    const fresh = matched.find((labels) => !credited.has(labels));
    if (fresh) credited.add(fresh);
    if (i < CUT) for (const labels of matched) recalled.add(labels);
    return { hit, right: matched.length > 0, gain: fresh ? gradeOf(fresh) : 0 };
  });
  const rank = judged.findIndex(({ right }) => right) + 1 || undefined;
  if (answers.length === 0) return { scores: {}, ranked: judged };
  const ideal = discountedGain(answers.map(gradeOf).sort((a, b) => b - a));
  const scores = {
    ndcgAt10: discountedGain(judged.map(({ gain }) => gain)) / ideal,
    hitAt1: Number(rank === 1),
    mrr: rank ? 1 / rank : 0,
    recallAt10: recalled.size / answers.length,
  };
  return { scores, rank, ranked: judged };
}
