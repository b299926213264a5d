import { pick, seededRandom } from "../core/random.ts";
import type { CleanThread } from "../core/thread.ts";
import { dot } from "../core/vectors.ts";
import { stem, termsOf } from "../index/keywords/terms.ts";
import { splitSentences } from "../ingest/sentences.ts";
import { lexiconEntry } from "../models/lexicon.ts";
import { synonymsOf } from "../models/synonyms.ts";
import { isStopWord } from "../search/stop-words.ts";

const WORD = /(?<=^|\s)[a-z]{3,}(?=[\s?,.]|$)/gi;
/** Nearer words may be synonyms that no dictionary lists. */
const MOST_LIKENESS = 0.6;
/** Of this many words that could stand in a word's place, the nearest is taken. */
const DRAWS = 6;
const FLIPS =
  "enable/disable on/off add/remove create/delete show/hide start/stop increase/decrease import/export upload/download open/close before/after install/uninstall lock/unlock connect/disconnect share/unshare"
    .split(" ")
    .map((pair) => pair.split("/"));

function salience(word: string): number {
  const { idf, uptake } = lexiconEntry(stem(word));
  return isStopWord(stem(word)) ? 0 : idf * uptake;
}

/** A word's slot is the word before it and its own ending, which is a rough guide to its part of speech. */
function slotsOf(question: string): { word: string; index: number; slot: string }[] {
  return [...question.matchAll(WORD)].flatMap(({ 0: word, index }) => {
    const before = question.slice(0, index).trim().split(" ").at(-1)?.toLowerCase() ?? "";
    const slot = `${isStopWord(stem(before)) ? before : "*"} ${/(?:ing|ed|ly|s)$/.exec(word) ?? ""}`;
    return salience(word) > 0.12 ? [{ word, index, slot }] : [];
  });
}

/**
 * Gives a function that turns an answerable question into ones that differ in the word that matters: a word that
 * stands in the same slot of another of these questions, another number, or the opposite.
 */
export function createNearMissMaker(
  questions: string[],
): (question: string, threadTerms: Set<string>) => Record<string, string | undefined> {
  const random = seededRandom(1);
  const fillers = questions.flatMap(slotsOf);

  function swapped(question: string, held: Set<string>): string | undefined {
    const target = pick(
      random,
      slotsOf(question).filter(({ word }) => held.has(stem(word))),
    );
    const vector = target && lexiconEntry(stem(target.word)).vector;
    if (!target || !vector) return undefined;
    const synonyms = synonymsOf(stem(target.word));
    const likeness = ({ word }: { word: string }): number =>
      dot(lexiconEntry(stem(word)).vector ?? vector, vector);
    const fitting = fillers.filter(
      (one) =>
        one.slot === target.slot &&
        !held.has(stem(one.word)) &&
        !synonyms.has(stem(one.word)) &&
        likeness(one) < MOST_LIKENESS,
    );
    const [filler] = Array.from({ length: DRAWS }, () => pick(random, fitting) ?? [])
      .flat()
      .sort((a, b) => likeness(b) - likeness(a));
    return (
      filler &&
      question.slice(0, target.index) +
        filler.word.toLowerCase() +
        question.slice(target.index + target.word.length)
    );
  }

  function flipped(question: string, held: Set<string>): string {
    return question.replace(/\b[a-z]{2,}\b/gi, (word) => {
      const other = FLIPS.find((pair) => pair.includes(word.toLowerCase()))?.find(
        (one) => one !== word.toLowerCase(),
      );
      const isSide = word !== "on" || /\b(?:turn|switch)/i.test(question);
      return other && isSide && held.has(stem(word)) && !held.has(stem(other)) ? other : word;
    });
  }

  const renumbered = (question: string): string =>
    question.replace(/(?<=\b(?:[A-Z]{1,3}-?|0x|[Ee]rror |[Cc]ode )\d{1,9})\d\b/, (digit) =>
      String((Number(digit) + 3) % 10),
    );

  return (question, held) => ({
    "swapped word": swapped(question, held),
    "other side": flipped(question, held),
    "other code": renumbered(question),
  });
}

/**
 * Gives a function that asks how to do something to a name that a thread only mentions. The verb comes from one of
 * these questions, and stands nowhere near the name.
 */
export function createNameAsker(
  questions: string[],
): (thread: CleanThread) => Record<string, string | undefined> {
  const random = seededRandom(3);
  const verbs = questions
    .flatMap((one) => /\bhow (?:do I|can I|to) ([a-z]{3,}) /i.exec(one)?.[1] ?? [])
    .filter((verb) => salience(verb) > 0.1);
  return ({ title, posts }) => {
    const sentences = posts.flatMap(({ text }) => splitSentences(text));
    const name = pick(
      random,
      termsOf(sentences.join(" ")).filter(
        ({ kind, written }) => kind === "symbol" && /^[a-z_]{5,}$/i.test(written) && !title.includes(written),
      ),
    )?.written;
    if (!name) return {};
    const stemsOf = (texts: string[]): Set<string> =>
      new Set(termsOf(texts.join(" ")).map(({ text }) => text));
    const near = stemsOf([
      title,
      ...sentences.filter((_, i) =>
        sentences.slice(Math.max(0, i - 1), i + 2).some((one) => one.includes(name)),
      ),
    ]);
    const held = stemsOf(sentences);
    const fitting = verbs.filter((verb) => !near.has(stem(verb)));
    const ask = (isHeld: boolean): string | undefined => {
      const verb = pick(
        random,
        fitting.filter((one) => held.has(stem(one)) === isHeld),
      );
      return verb && `How do I ${verb} a ${name}?`;
    };
    return { "passing verb on a name": ask(true), "other verb on a name": ask(false) };
  };
}
