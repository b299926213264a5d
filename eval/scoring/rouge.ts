import { stemmer } from "stemmer";
import { mean } from "../../core/maths.ts";

/** As Google's `rouge-score` cuts and stems words. */
function wordsOf(sentence: string): string[] {
  return (sentence.toLowerCase().match(/[a-z0-9]+/g) ?? []).map((word) =>
    word.length > 3 ? stemmer(word) : word,
  );
}

function gramsOf(words: string[], n: number): string[] {
  return words.slice(n - 1).map((_, i) => words.slice(i, i + n).join(" "));
}

/** How many items the two share, each counted as often as both have it. */
function shared(some: string[], others: string[]): number {
  const left = new Map<string, number>();
  for (const item of others) left.set(item, (left.get(item) ?? 0) + 1);
  return some.filter((item) => {
    const count = left.get(item) ?? 0;
    left.set(item, count - 1);
    return count > 0;
  }).length;
}

function f1(common: number, summary: unknown[], reference: unknown[]): number {
  return common === 0 ? 0 : (2 * common) / (summary.length + reference.length);
}

function rougeN(summary: string[][], reference: string[][], n: number): number {
  const [ours, theirs] = [gramsOf(summary.flat(), n), gramsOf(reference.flat(), n)];
  return f1(shared(ours, theirs), ours, theirs);
}

/** The places in `reference` of a longest common subsequence. */
function commonPlaces(reference: string[], words: string[]): number[] {
  const width = words.length + 1;
  const table = new Uint32Array((reference.length + 1) * width);
  const at = (i: number, j: number): number => table[i * width + j] as number;
  for (let i = 1; i <= reference.length; i++) {
    for (let j = 1; j < width; j++) {
      table[i * width + j] =
        reference[i - 1] === words[j - 1] ? at(i - 1, j - 1) + 1 : Math.max(at(i - 1, j), at(i, j - 1));
    }
  }
  const places: number[] = [];
  for (let [i, j] = [reference.length, words.length]; i > 0 && j > 0;) {
    if (reference[i - 1] === words[j - 1]) {
      places.push(--i);
      j--;
    } else if (at(i, j - 1) > at(i - 1, j)) j--;
    else i--;
  }
  return places;
}

function rougeLsum(summary: string[][], reference: string[][]): number {
  const covered = reference.flatMap((sentence) => {
    const places = new Set(summary.flatMap((words) => commonPlaces(sentence, words)));
    return sentence.filter((_, i) => places.has(i));
  });
  return f1(shared(covered, summary.flat()), summary.flat(), reference.flat());
}

/** F1 scores of a summary, each the mean over the references. A summary is a list of sentences. */
export function rouge(
  summary: string[],
  references: string[][],
): Record<"rouge1" | "rouge2" | "rougeL", number> {
  const ours = summary.map(wordsOf);
  const theirs = references.map((reference) => reference.map(wordsOf));
  return {
    rouge1: mean(theirs.map((reference) => rougeN(ours, reference, 1))),
    rouge2: mean(theirs.map((reference) => rougeN(ours, reference, 2))),
    rougeL: mean(theirs.map((reference) => rougeLsum(ours, reference))),
  };
}
