import { sum } from "../../core/maths.ts";
import { dot } from "../../core/vectors.ts";
import { termsOf } from "../../text/terms.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { lexiconEntry } from "../../models/lexicon.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import { EXAMPLES, likenessByKind, type RequestKind, withoutFillers } from "./likeness.ts";

/** In characters. A longer message has a subject of its own. */
const LONGEST_REQUEST = 140;
/** A request's likeness, less this for each word that brings a subject of its own, must reach `LEAST_FIT`. */
const SUBJECT_COST = 0.2;
const LEAST_FIT = 0.47;
/** More such words than this are a question, whatever they are near to. */
const MOST_SUBJECT_WORDS = 1.9;
/** A short, plain word that the lexicon lacks is more often slang or a slip than a subject. */
const UNLISTED_SHARE = 0.35;
/** A word that is this rare, times this often taken up by answers, is wholly a subject. */
const FULL_SALIENCE = 0.25;

/** One clause says less of a message than the whole does, and counts as no more alike than this. */
const CLAUSE_LIKENESS = 0.65;
const MOST_CLAUSES = 3;
const REQUEST_KINDS = [...new Set(EXAMPLES.map(({ kind }) => kind))].filter((kind) => kind !== "question");

const FILE_NAME = /[^\s"'`“”]{1,200}\.[a-z][a-z\d]{0,7}(?![\w.]*\w)/i;
const ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split(" ");
const NUMBERS = "one two three four five six seven eight nine ten".split(" ");
const PLACE = new RegExp(
  String.raw`(?:\b(?:number|no\.|option) |#)?\b(${ORDINALS.join("|")}|last|bottom|top|\d{1,2}(?:st|nd|rd|th)?|(?<=number |option )one|${NUMBERS.slice(1).join("|")})\b`,
  "i",
);

export interface Request {
  kind: Exclude<RequestKind, "question" | "aspect">;
  /** The cosine to the nearest example phrasing. */
  likeness: number;
  /** Of "file": its name. */
  name?: string;
  /** Of "choice": the place in the list, from 0, or -1 for the last. */
  place?: number;
}

const vocabularies = new Map<string, Set<string>>();

function vocabularyOf(...kinds: RequestKind[]): Set<string> {
  const examples = (): typeof EXAMPLES => EXAMPLES.filter(({ kind }) => kinds.includes(kind));
  const words =
    vocabularies.get(kinds.join()) ??
    new Set(examples().flatMap(({ text }) => termsOf(text).map((term) => term.text)));
  vocabularies.set(kinds.join(), words);
  return words;
}

/** Whether a term asks for another side of any subject, as "drawback" does. */
export function isAspect(term: string): boolean {
  return vocabularyOf("aspect", "more").has(term) || ["exampl", "code"].includes(term);
}

/** The cosine of a term to the nearest of these. */
function nearestLikeness(term: string, others: Set<string>): number {
  const { vector } = lexiconEntry(term);
  if (others.has(term) || !vector) return Number(others.has(term));
  return Math.max(
    0,
    ...[...others].flatMap((other) => lexiconEntry(other).vector ?? []).map((known) => dot(vector, known)),
  );
}

/** About how many of its words bring a subject that neither these phrasings nor the chat have. */
function subjectWords(message: string, vocabulary: Set<string>, discussed: Set<string>): number {
  const weights = subjectTerms(withoutFillers(message)).map(({ text, kind, written }) => {
    if (kind === "part" || discussed.has(text)) return 0;
    const { idf, uptake, vector } = lexiconEntry(text);
    const salience =
      !vector && /^[a-z]{1,7}$/.test(written) ? UNLISTED_SHARE : Math.min(1, (idf * uptake) / FULL_SALIENCE);
    return salience * Math.min(1, 1.5 * (1 - nearestLikeness(text, vocabulary)));
  });
  return sum(weights);
}

function placeOf(word: string): number {
  const named = Math.max(ORDINALS.indexOf(word), NUMBERS.indexOf(word));
  return word === "last" || word === "bottom"
    ? -1
    : word === "top"
      ? 0
      : named >= 0
        ? named
        : parseInt(word) - 1;
}

/** Undefined if the nearest phrasing is a question. */
export async function nearestKind(embedder: Embedder, text: string): Promise<Request | undefined> {
  const [[kind, likeness = 0] = []] = [...(await likenessByKind(embedder, text))].sort((a, b) => b[1] - a[1]);
  return !kind || kind === "question" || kind === "aspect" ? undefined : { kind, likeness };
}

/** Of a message in clauses, such as "too long, cut it down", each clause is tried too. */
async function nearestRequest(
  embedder: Embedder,
  message: string,
  discussed: Set<string>,
): Promise<Request | undefined> {
  // Most questions end here, with nothing embedded.
  if (subjectWords(message, vocabularyOf(...REQUEST_KINDS), discussed) > MOST_SUBJECT_WORDS) return undefined;
  const clauses = message.split(/[,.;?!] +/).filter(Boolean);
  let best: Request | undefined;
  for (const text of new Set([message, ...(clauses.length <= MOST_CLAUSES ? clauses : [])])) {
    const nearest = await nearestKind(embedder, text);
    if (!nearest) continue;
    const { kind, likeness } = nearest;
    // Thanks or a "no" is small talk only if that is all.
    if (text !== message && (kind === "greeting" || kind === "acknowledgement")) continue;
    const fit =
      Math.min(likeness, text === message ? 1 : CLAUSE_LIKENESS) -
      SUBJECT_COST * subjectWords(message, vocabularyOf(kind), discussed);
    if (fit >= LEAST_FIT && likeness > (best?.likeness ?? 0)) best = { kind, likeness };
  }
  return best;
}

/** What a message asks for, if it is no question for the documents. `earlier` are the user's messages before it. */
export async function recogniseRequest(
  embedder: Embedder,
  message: string,
  earlier: string[],
): Promise<Request | undefined> {
  const discussed = new Set(
    earlier.flatMap((text) => termsOf(text.slice(0, 2 * LONGEST_REQUEST)).map((term) => term.text)),
  );
  // A file's name and a place in a list are put in the examples' words, so that any of them is as alike.
  const [name] = message.length <= 2 * LONGEST_REQUEST ? (FILE_NAME.exec(message) ?? []) : [];
  const ofFile = name && (await nearestRequest(embedder, message.replace(name, "this file"), discussed));
  if (ofFile && ofFile.kind === "file") return { ...ofFile, name };
  if (message.length > LONGEST_REQUEST) return undefined;
  const [, place] = PLACE.exec(message) ?? [];
  const ofPlace = place && (await nearestRequest(embedder, message.replace(PLACE, "second"), discussed));
  if (ofPlace && ofPlace.kind === "choice") return { ...ofPlace, place: placeOf(place.toLowerCase()) };

  const request = await nearestRequest(embedder, message, discussed);
  return request?.kind === "file"
    ? { ...request, kind: "subjects" }
    : request?.kind === "choice"
      ? undefined
      : request;
}

/** The message without the greetings and thanks that open it. They end in a stop: "no module named x" has none. */
export function withoutPleasantries(message: string): string {
  const words = vocabularyOf("greeting", "acknowledgement");
  const [opening = ""] = /^[^,.!?\n]{1,40}[,.!]+\s+(?=\S)/.exec(message) ?? [];
  const terms = termsOf(opening);
  const isPleasantry = terms.length > 0 && terms.every(({ text }) => words.has(text));
  return isPleasantry ? withoutPleasantries(message.slice(opening.length)) : message;
}

/** Whether the message is word for word one of the example greetings or thanks, or several of them. */
export function isThanks(message: string): boolean {
  const known = (clause: string): boolean =>
    EXAMPLES.some(
      ({ kind, text }) =>
        (kind === "greeting" || kind === "acknowledgement") && text.toLowerCase() === clause,
    );
  const clauses = message
    .toLowerCase()
    .split(/[,.!]+/)
    .map((clause) => clause.trim())
    .filter(Boolean);
  return message.length <= LONGEST_REQUEST && clauses.length > 0 && clauses.every(known);
}
