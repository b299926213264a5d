import type { Block, Outline } from "./outline.ts";
import { answerLabelOf, isQuestion, lettersOf, namesFaq, splitTags, type Tags } from "./question-signs.ts";

/** A block, with what its words and its neighbours say about it. */
export interface Candidate extends Block, Tags {
  /** Leads, labels and the rest stand below all headings. */
  level: number;
  asks: boolean;
  /** Something follows it that is not just the next of its kind. */
  isAnswered: boolean;
  /** A label such as `A:` opens what follows it. */
  hasLabelledAnswer?: boolean;
  /** The block right above it, with no text between. */
  above?: Candidate;
  /** The heading that it stands under. */
  parent?: Candidate;
  /** The name of the file or its folder, or a heading above it, says that this is a FAQ. */
  isInFaq: boolean;
}

export const BELOW_HEADINGS = 100;
const MAX_QUESTION_CHARACTERS = 600;

function toCandidate(block: Block, tags: Tags): Candidate {
  const { isLabelled, number, bullet, words } = tags;
  const isSetApart = block.kind === "heading" || block.kind === "lead";
  const tagged = number ? `number ${number.length}` : bullet ? `${bullet} ${block.indent}` : block.look;
  return {
    ...block,
    ...tags,
    kind: isLabelled && !isSetApart ? "lead" : block.kind === "plain" && bullet ? "styled" : block.kind,
    look: isLabelled && block.kind !== "heading" ? "label" : isSetApart ? block.look : tagged,
    level: block.level ?? BELOW_HEADINGS,
    asks: isLabelled || (words.length <= MAX_QUESTION_CHARACTERS && isQuestion(words)),
    isAnswered: false,
    isInFaq: false,
  };
}

function nextFilled(lines: string[], from: number): number {
  let index = from;
  while (index < lines.length && !lines[index]!.trim()) index++;
  return index;
}

function link(candidates: Candidate[], lines: string[]): void {
  for (const [index, one] of candidates.entries()) {
    const next = candidates[index + 1];
    const line = nextFilled(lines, one.end);
    const below = next?.start === line ? next : undefined;
    if (next) next.above = below && one.rest === undefined ? one : undefined;
    one.hasLabelledAnswer = answerLabelOf(lines[line] ?? "", one) !== undefined;
    const isStep = below?.number && one.number && below.number.at(-1) === 1 && !below.asks;
    const isNextOfKind =
      below?.look === one.look && !isStep && (below.asks || one.kind !== "plain" || one.number);
    const isHigher = below?.kind === "heading" && below.level <= one.level;
    one.isAnswered =
      one.rest !== undefined || (line < (one.until ?? lines.length) && !isNextOfKind && !isHigher);
  }
}

/** `Question 3:` on a line of its own takes the next block for its words. */
function joinBareLabels(candidates: Candidate[]): Candidate[] {
  return candidates.filter((one, index) => {
    const label = candidates[index - 1];
    const isBare =
      label && (label.isLabelled ? !label.words : /^(Q|Question) ?\d*$/i.test(label.text) && one.asks);
    if (!isBare || one.start > label.end + 1 || one.isLabelled) return true;
    Object.assign(label, { words: one.words, end: one.end, asks: true, isLabelled: true });
    if (label.kind !== "heading") Object.assign(label, { kind: "lead", look: "label" });
    return false;
  });
}

/** `Q: Is it safe? A: Yes.` and `3. Is it safe? Yes.` hold their own answers. */
function splitRunIn(one: Candidate): void {
  if (one.kind === "heading" || one.rest !== undefined || !(one.isLabelled || one.number)) return;
  const [, question, rest] = /^(.{1,600}?[?？])\s*(\S.*)$/.exec(one.words) ?? [];
  if (!question || !rest || !isQuestion(question)) return;
  if (answerLabelOf(rest, one) || (!one.isAnswered && !isQuestion(rest) && /^[\p{Lu}\p{Lo}]/u.test(rest)))
    Object.assign(one, { words: question, text: question, rest, asks: true, isAnswered: true });
}

/** Blanks the lists of questions that the document asks again further down. */
function withoutContents(candidates: Candidate[], lines: string[]): Candidate[] {
  const wordingOf = ({ words }: Candidate): string | undefined => {
    const question = words.length <= MAX_QUESTION_CHARACTERS && words.replace(/(?<=[?？])[\s.…]*\d*$/, "");
    return question ? lettersOf(question) : undefined;
  };
  const last = new Map(
    candidates.filter(({ isAnswered }) => isAnswered).map((one) => [wordingOf(one), one.start]),
  );
  const recurs = (one?: Candidate): boolean =>
    one !== undefined &&
    one.rest === undefined &&
    wordingOf(one) !== undefined &&
    one.start < (last.get(wordingOf(one)) ?? 0);
  const entries = new Set<Candidate>();
  let run: Candidate[] = [];
  const endRun = (): void => {
    const asking = run.filter(({ words }) => /[?？]/.test(words));
    // An answer that is given twice also recurs, but then every other block asks.
    const isList = asking.some((one) => one.above && /[?？]/.test(one.above.words) && recurs(one.above));
    if (isList) for (const entry of run) if (entry.kind !== "heading" || entry.asks) entries.add(entry);
    run = [];
  };
  for (const one of candidates) {
    if (!one.above || !recurs(one)) endRun();
    if (recurs(one)) run.push(one);
  }
  endRun();
  for (const { start, end } of entries) lines.fill("", start, end);
  return candidates.filter((one) => !entries.has(one));
}

function placeUnderHeadings(candidates: Candidate[], source: string): void {
  const open: Candidate[] = [];
  const [title] = candidates;
  const isFaq =
    source.split("/").slice(-2).some(namesFaq) || (title?.kind !== "heading" && namesFaq(title?.text ?? ""));
  for (const one of candidates) {
    while (one.kind === "heading" && open.length > 0 && open.at(-1)!.level >= one.level) open.pop();
    const parent = (one.parent = open.at(-1));
    one.isInFaq = parent ? parent.isInFaq || namesFaq(parent.text) : isFaq;
    if (one.kind === "heading") open.push(one);
  }
}

/** The outline's blocks as candidates. Its table of contents is blanked. */
export function candidatesIn({ blocks, lines }: Outline, source: string): Candidate[] {
  const tags = blocks.map(({ text }) => splitTags(text));
  const labels = tags.filter(({ isLabelled }) => isLabelled);
  // A lone `Question:` that neither asks nor has its `Answer:` is a term in a list.
  if (
    labels.length === 1 &&
    !isQuestion(labels[0]!.words) &&
    !lines.some((line) => answerLabelOf(line, labels[0]!))
  )
    labels[0]!.isLabelled = false;
  const all = joinBareLabels(blocks.map((block, index) => toCandidate(block, tags[index]!)));
  link(all, lines);
  const candidates = withoutContents(all, lines);
  link(candidates, lines);
  candidates.forEach(splitRunIn);
  placeUnderHeadings(candidates, source);
  return candidates;
}
