// Learns which sentence of a question makes its title, and measures the choice on threads whose titles are hidden.
// Usage: tsx training/titles.ts THREADS_FILE...
import { crc32 } from "node:zlib";
import { mean, percentile, sum } from "../core/maths.ts";
import { toMarkdown } from "../ingest/markup/to-markdown.ts";
import { bestCandidate, type TitleModel } from "../ingest/title.ts";
import { type Candidate, titleCandidates, type TitleWords, wordsOf } from "../ingest/title-signals.ts";
import { writeWeights } from "../models/weights.ts";
import { fitListwise, named } from "./fit.ts";
import { readThreads } from "./threads-file.ts";
import { withoutCode } from "../text/fences.ts";

/** A word that fewer questions use has no chance of its own. */
const MIN_USES = 30;
/** A word that this share of the questions use, in most topics, says nothing of any subject. */
const STOP_WORD_SHARE = 0.1;
/** Of two sentences that are about as near to the true title, the one that is a whole question is wanted. */
const PREFERENCE = { question: 2.2, tooLong: 0.6 };

const threads = process.argv
  .slice(2)
  .flatMap(readThreads)
  .filter(({ title, question }) => title && question.body)
  .map(({ title = "", tags, format, question, answers }) => {
    const [asked = "", ...answered] = [question, ...answers].map(({ body }) => toMarkdown(body, format));
    const prose = wordsOf(withoutCode(asked));
    return {
      title: new Set(wordsOf(title)),
      topic: tags?.[0],
      asked,
      answered,
      prose,
      heldOut: crc32(title) % 5 === 0,
    };
  });
if (threads.length === 0) throw new Error("Name threads files that have titles.");
type Example = (typeof threads)[number];
const training = threads.filter(({ heldOut }) => !heldOut);

function countOf(words: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

function learnWords(): TitleWords {
  const used = countOf(training.flatMap(({ prose }) => prose));
  const titled = countOf(training.flatMap(({ prose, title }) => prose.filter((word) => title.has(word))));
  const topics = [...new Set(training.map(({ topic }) => topic))].map((name) => {
    const own = training.filter(({ topic }) => topic === name);
    return { size: own.length, uses: countOf(own.flatMap(({ prose }) => prose)) };
  });
  const isStopWord = (word: string): boolean =>
    percentile(
      topics.map(({ size, uses }) => (uses.get(word) ?? 0) / size),
      0.5,
    ) >= STOP_WORD_SHARE;
  const chanceOf = (words: string[]): number => {
    const total = (counts: Map<string, number>): number => sum(words.map((word) => counts.get(word) ?? 0));
    return Number((total(titled) / total(used)).toFixed(2));
  };
  const isFrequent = (word: string): boolean => used.get(word)! >= MIN_USES;
  const all = [...used.keys()].sort();
  return {
    chances: Object.fromEntries(
      all.filter(isFrequent).map((word) => [word, isStopWord(word) ? 0 : chanceOf([word])]),
    ),
    // Words seen once are mostly names in code and slips of the pen.
    rare: chanceOf(all.filter((word) => !isFrequent(word) && used.get(word)! > 2)),
  };
}

const words = learnWords();

/** F1 of a sentence's words against the true title's, with stop words left out. */
function overlap({ title }: Example, { text }: Candidate): number {
  const telling = (some: string[]): string[] => some.filter((word) => words.chances[word] !== 0);
  const [own, wanted] = [telling(wordsOf(text)), telling([...title])];
  return (2 * own.filter((word) => title.has(word)).length) / (own.length + wanted.length || 1);
}

const candidatesOf = ({ asked, answered }: Example): Candidate[] => titleCandidates(asked, answered, words);

const lists = training.flatMap((thread) => {
  const candidates = candidatesOf(thread);
  const merits = candidates.map(
    (one) =>
      overlap(thread, one) *
      (one.signals.question ? PREFERENCE.question : 1) *
      (one.signals.tooLong ? PREFERENCE.tooLong : 1),
  );
  const best = Math.max(...merits);
  const rows = candidates.map(({ signals }) => Object.values(signals));
  return best > 0
    ? [{ rows, labels: merits.map((merit) => merit === best), weight: 1 / training.length }]
    : [];
});
const names = Object.keys(
  training.flatMap((thread, index) => (index < 20 ? candidatesOf(thread) : []))[0]!.signals,
);
const model: TitleModel = {
  weights: named(
    names,
    fitListwise(
      lists,
      names.map(() => 1e-4),
    ),
  ),
  ...words,
};
writeWeights(
  "titles",
  `training/titles.ts, on the titles of ${training.length} Stack Exchange threads`,
  model,
);

const tested = threads
  .filter(({ heldOut }) => heldOut)
  .map((thread) => ({ thread, candidates: candidatesOf(thread) }))
  .filter(({ candidates }) => candidates.length > 0);
const choices: Record<string, (candidates: Candidate[], thread: Example) => Candidate | undefined> = {
  "the first sentence": ([first]) => first,
  "the first question": (all) => all.find(({ signals }) => signals.question) ?? all[0],
  Quoth: (all) => bestCandidate(all, model),
  "the best there is": (all, thread) => all.toSorted((a, b) => overlap(thread, b) - overlap(thread, a))[0],
};
console.log(`${tested.length} threads that were kept out of training`);
console.table(
  Object.entries(choices).map(([choice, choose]) => {
    const chosen = tested.map(({ thread, candidates }) => ({ thread, title: choose(candidates, thread)! }));
    const rounded = (values: number[]): number => Number(mean(values).toFixed(3));
    const share = (signal: string): number => rounded(chosen.map(({ title }) => title.signals[signal]!));
    return {
      choice,
      overlap: rounded(chosen.map(({ thread, title }) => overlap(thread, title))),
      questions: share("question"),
      selfContained: share("selfContained"),
      cutShort: share("tooLong"),
    };
  }),
);
