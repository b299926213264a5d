import { groupBy } from "../../../core/group-by.ts";
import { BELOW_HEADINGS, type Candidate, candidatesIn } from "./candidates.ts";
import { numberedQuestions } from "./numbering.ts";
import { type Outline, TAB } from "./outline.ts";
import { countWords, isWordedAsQuestion, namesFaq, readsAsSentence } from "./question-signs.ts";

/** Where a thread or a section starts. */
export interface Opening {
  block: Candidate;
  isQuestion: boolean;
}

/** Where this share of the blocks of one look ask, that look is how the document marks its questions. */
const MOSTLY = 0.6;
const NEARLY_ALL = 0.8;
/** Outside a FAQ, questions in body type must be this share of all blocks. Fewer are rhetoric. */
const MIN_DENSITY = 0.1;
const MAX_BODY_LOOKS = 4;
const MAX_STATEMENT_CHARACTERS = 250;

const groupsOf = (blocks: Candidate[], keyOf: (block: Candidate) => unknown): Candidate[][] => [
  ...groupBy(blocks, keyOf).values(),
];

const isSetApart = ({ kind }: Candidate): boolean => kind === "heading" || kind === "lead";
const hasQuestion = ({ asks, words }: Candidate): boolean =>
  asks || /\S[?？](\s|$)/.test(words) || isWordedAsQuestion(words);

function mostlyAsk(blocks: Candidate[], least: number, share = MOSTLY): boolean {
  const asking = blocks.filter(hasQuestion).length;
  return asking >= least && asking >= share * blocks.length;
}

/** Such as "My kettle leaks". One or two words are a topic, and what stands right under a question is its answer. */
function mayBeQuestion(one: Candidate): boolean {
  const { words, isAnswered, above, level } = one;
  if (!isAnswered || (above?.asks && above.level <= level) || words.length > MAX_STATEMENT_CHARACTERS)
    return false;
  return hasQuestion(one) || (countWords(words) >= 3 && !words.endsWith(":") && !namesFaq(words));
}

/** Each block of these that opens something. An answer keeps its subheadings, unless they are questions. */
function openingsOf(
  candidates: Candidate[],
  questions: Set<Candidate>,
): { openings: Opening[]; inAnswers: Set<Candidate> } {
  const tops = candidates.filter(({ level }) => level === 1);
  const lastQuestion = candidates.findLastIndex((one) => questions.has(one));
  const openings: Opening[] = [];
  const inAnswers = new Set<Candidate>();
  let open: Candidate | undefined;
  for (const [index, block] of candidates.entries()) {
    if (open?.until !== undefined && block.start >= open.until) open = undefined;
    const next = candidates[index + 1];
    const isBelow = open !== undefined && block.level > open.level;
    // A bold "Why not?" goes on with the answer.
    const isAside =
      isBelow && block.level === BELOW_HEADINGS && !block.isLabelled && countWords(block.words) < 4;
    const isQuestion = questions.has(block) && !isAside;
    const groups = next?.above === block && questions.has(next) && block.above !== open && !isBelow;
    const heads =
      block.kind === "heading"
        ? !isBelow
        : block.isCaption
          ? !open || groups || (index > lastQuestion && block.above !== open && !isBelow)
          : block.kind === "lead" && groups && countWords(block.words) <= 5 && !/[.!]$/.test(block.words);
    if (isQuestion || heads || (block.look === TAB && !open)) {
      openings.push({ block, isQuestion });
      // A lone top heading is the document's title, even when it asks something.
      open = isQuestion && !(tops.length === 1 && block === tops[0]) ? block : undefined;
    } else if (open) inAnswers.add(block);
  }
  return { openings, inAnswers };
}

/** Headings and leads are questions if they ask, or if they stand among others of their look that do. */
function questionsSetApart(candidates: Candidate[]): Set<Candidate> {
  const setApart = candidates.filter(isSetApart);
  const questions = new Set(setApart.filter(({ asks }) => asks));
  const groupings = new Set<Candidate>();
  for (const one of setApart) {
    const groups =
      one.asks && one.parent && (one.kind === "heading" || one.isLabelled || one.above === one.parent);
    for (let parent = groups ? one.parent : undefined; parent; parent = parent.parent) groupings.add(parent);
  }
  // A heading that has text of its own, above the questions that follow from it, may be one too.
  const abovesOf = new Set(setApart.map(({ above }) => above));
  const isFaqUnmarked = !candidates.some(
    (one) => one.isInFaq && one.asks && one.isAnswered && countWords(one.words) > 3,
  );

  for (const look of groupsOf(
    setApart.filter(
      (one) =>
        !groupings.has(one) ||
        hasQuestion(one) ||
        (readsAsSentence(one.words) && countWords(one.words) >= 5 && !abovesOf.has(one)),
    ),
    ({ look }) => look,
  )) {
    const marksQuestions = mostlyAsk(look, 4) || mostlyAsk(look, 8, 0.5);
    const someAsk = look.some((one) => one.isInFaq && hasQuestion(one));
    for (const siblings of groupsOf(look, ({ parent }) => parent)) {
      const standsAmong = marksQuestions || mostlyAsk(siblings, 2);
      const nearlyAllAsk = mostlyAsk(siblings, 2, NEARLY_ALL);
      for (const [index, one] of siblings.entries()) {
        if (one.asks || !mayBeQuestion(one)) continue;
        // A README may ask in most of its headings, and still have a "Security policy".
        const isBetween = [siblings[index - 1], siblings[index + 1]].every(
          (other) => other && hasQuestion(other),
        );
        const amongQuestions =
          standsAmong && (one.isInFaq || nearlyAllAsk || isBetween || readsAsSentence(one.words));
        const isEntry = one.kind === "heading" || one.until !== undefined;
        const isInAnswer = one.parent !== undefined && questions.has(one.parent) && one.parent.level > 1;
        const isFaqEntry =
          one.isInFaq &&
          (hasQuestion(one) || (isEntry && (someAsk || isFaqUnmarked || countWords(one.words) >= 5)));
        if (!isInAnswer && (amongQuestions || isFaqEntry)) questions.add(one);
      }
    }
  }
  return questions;
}

/** The questions among blocks of one look that do not stand out. */
function questionsInBody(look: Candidate[]): Candidate[] {
  const [{ number, kind }] = look as [Candidate];
  if (number) return numberedQuestions(look);
  const marksQuestions = kind === "styled" && mostlyAsk(look, 2);
  return look.filter((one) => {
    const { asks, isAnswered, words, above } = one;
    if (kind === "styled")
      return above?.look !== one.look && (asks ? isAnswered : marksQuestions && mayBeQuestion(one));
    if (!asks) return (one.hasLabelledAnswer || isWordedAsQuestion(words)) && mayBeQuestion(one);
    const sentences = words.split(/[.!?] \p{Lu}/u).length;
    const fits = sentences === 1 || (sentences === 2 && !above?.asks);
    return (
      isAnswered &&
      fits &&
      words.length <= MAX_STATEMENT_CHARACTERS &&
      countWords(words) >= 3 &&
      !/^\p{Ll}+ /u.test(words)
    );
  });
}

/** How many questions of a look in body type it takes to show that they are no accident. */
function areEnough(found: Candidate[], blocks: number, { isUnstyled }: Outline): boolean {
  const asking = found.filter(({ asks }) => asks);
  const inFaq = asking.filter(({ isInFaq }) => isInFaq).length;
  if (
    isUnstyled &&
    asking.some(({ look, words }) => /^(paragraph|hanging|number)/.test(look) && !/[.!?] \p{Lu}/u.test(words))
  )
    return true;
  return inFaq >= 2 || (asking.length >= (found[0]?.number ? 2 : 3) && asking.length >= MIN_DENSITY * blocks);
}

/** A note may put one question, as its title or in its text, and then answer it under headings of its own. */
function isNote(candidates: Candidate[], questions: Set<Candidate>): boolean {
  const [only, ...others] = questions;
  if (!only || others.length > 0) return false;
  const later = candidates.filter(
    ({ start, kind, isCaption }) => start > only.start && (kind === "heading" || isCaption),
  );
  if (only.kind !== "heading") return later.some(({ isCaption }) => isCaption);
  return only === candidates[0] && later.length > 0 && later.every(({ level }) => level > only.level);
}

/**
 * Works out how a document marks its questions, from what repeats in it, and gives the start of each thread and
 * section. The looks that stand out most go first, and a weaker one is not looked for inside their answers.
 */
export function findOpenings(outline: Outline, source: string): Opening[] {
  const candidates = candidatesIn(outline, source);
  const questions = questionsSetApart(candidates);
  const strength = (look: Candidate[]): number =>
    look.filter(({ asks, isAnswered }) => asks && isAnswered).length *
    (look[0]!.number || look[0]!.kind === "styled" ? 3 : 1);
  const looks = groupsOf(
    candidates.filter((one) => !isSetApart(one)),
    ({ look }) => look,
  )
    .map((look) => ({ look, strength: strength(look) }))
    .filter(({ strength }) => strength > 0)
    .sort((a, b) => b.strength - a.strength);

  for (const { look } of looks.slice(0, MAX_BODY_LOOKS)) {
    const { inAnswers } = openingsOf(candidates, questions);
    const all = questionsInBody(look);
    // Under a heading such as "Any questions?", they outnumber what seemed to be the questions.
    const outnumber = all.length > 2 * questions.size + 1;
    const areSubquestions = (look[0]!.number?.length ?? 0) > 1;
    const found = outnumber || areSubquestions ? all : all.filter((one) => !inAnswers.has(one));
    if (!areEnough(found, candidates.length, outline)) continue;
    const isOnlyInFaq = !outline.isUnstyled && found.length < MIN_DENSITY * candidates.length;
    for (const one of found) if (one.isInFaq || !isOnlyInFaq) questions.add(one);
  }
  if (isNote(candidates, questions)) questions.clear();
  return openingsOf(candidates, questions).openings;
}
