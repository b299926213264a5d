import { sum } from "../core/maths.ts";
import { splitBlocks, withoutLinkTargets } from "../text/blocks.ts";
import { splitSentences } from "../text/sentences.ts";

export const MAX_TITLE = 140;
/** How much of the question, and of its answers, is looked at. */
const CONSIDERED_CHARACTERS = 8000;
/** A word names a subject if at least this share of the questions that use it have it in their title. */
const SUBJECT_CHANCE = 0.07;

const GREETING =
  /^(hi|hello|hey|dear|greetings|good (morning|evening|day))\b( (all|there|everyone|guys|folks))?[\s,.!:-]*/i;
const LEAD_IN =
  /^((so|but|and|now|basically|however|also|additionally|finally|well|ok|okay)\b,? |((my|the) (\w+ )?)?(questions?|problem|issue)( is| are)?( this| the following)?[:,] |\(?\d[.)] )+/i;
/** Words that only announce the code below. */
const LEAD_OUT = /(,? (like (this|so|the following)|as (follows|below)|for example|e\.g\.))? ?[.:]$/i;
const LAST_CLAUSE = /[,;:–—-] (?:(?:but|so|and) )?((?:how|why|what|is there|is it possible|can i)\b.*\?)$/i;

const COURTESY =
  /\b(thanks?|appreciated?|sorry|please|new to|newbie|beginner|any (help|ideas?|suggestions?))\b/i;
const WANTS = /\b(trying|attempting|want|need|like|looking) (to|for)\b/i;
const TROUBLE = /\b(errors?|exception|problem|fails?|unable|can(no|')t|(not|n't) work\w*)\b/i;
const ASKS_HOW = /\b(how (do|does|can|to|would|should)|is (there|it possible)|difference between|why)\b/i;
const OPENS_QUESTION = /^(how|why|what|when|where|which|who|can|is|are|do|does|should)\b/i;
const POINTS_ELSEWHERE =
  /^(or|maybe|i mean|what (if|about)|if (so|not)|of course|then|in (fact|reality|other words)|for (example|instance))\b|\b(this|these|those|above|below|following|here|such|former|latter|(do|doing) (so|that))\b|\b(that|too)[,?]/i;
const PRONOUN = /\b(it(?!'s| is \w+ to| \w+ (to|that|for|if)\b)|they|them)\b/i;

/** For each frequent word, the chance that a question's title has it if its text does. `rare` is that of any other. */
export interface TitleWords {
  chances: Record<string, number>;
  rare: number;
}

/** Distinct, in lower case, and with no plural's `s`. Operators count, since some questions are about one. */
export function wordsOf(text: string): string[] {
  const words = text
    .toLowerCase()
    .match(/\p{sc=Han}|[\p{L}\p{N}_]+(?:\+\+|#)?|(?<=[\s"`])[-+*/<>=!&|:]{2,3}(?=[\s"`])/gu);
  return [...new Set(words?.map((word) => word.replace(/(?<=\p{L}{2}[^s])s$/u, "")))];
}

function chanceOf(word: string, { chances, rare }: TitleWords): number {
  return Object.hasOwn(chances, word) ? chances[word]! : rare;
}

function subjectWords(text: string, words: TitleWords): string[] {
  return wordsOf(text).filter((word) => chanceOf(word, words) >= SUBJECT_CHANCE);
}

/** Whether a sentence has enough words that name its subject, and does not lean on the text around it. */
export function isSelfContained(sentence: string, words: TitleWords, enough = 2): boolean {
  const named = subjectWords(sentence.slice(0, PRONOUN.exec(sentence)?.index), words);
  return named.length >= enough && !POINTS_ELSEWHERE.test(sentence);
}

export function isQuestion(sentence: string): boolean {
  return /[?？]$/.test(sentence) || /^how to\b/i.test(sentence);
}

/** A sentence as a title would put it, and its last clause too if that is a question. */
function wordingsOf(sentence: string): string[] {
  const whole = sentence
    .replaceAll("`", "")
    .replace(/(?<!\S)\*\*(\p{L}[^*]{0,300})\*\*/gu, "$1")
    .replace(/\s+/g, " ")
    .trim()
    .replace(GREETING, "")
    .replace(LEAD_IN, "");
  const short = whole.length > MAX_TITLE ? whole.replace(/ \([^()]{8,200}\)/g, "") : whole;
  const clause = LAST_CLAUSE.exec(short.slice(-MAX_TITLE))?.[1];
  return [short.replace(LEAD_OUT, "").replace(/ \?$/, "?"), ...(clause ? [clause] : [])];
}

export interface Candidate {
  text: string;
  signals: Record<string, number>;
}

/** The sentences of a question that could be its title, in order. Posts are Markdown. */
export function titleCandidates(question: string, answers: string[], words: TitleWords): Candidate[] {
  const asked = question.slice(0, CONSIDERED_CHARACTERS);
  const sentences = splitBlocks(asked)
    .filter(({ kind }) => kind !== "code")
    .flatMap(({ text }) => splitSentences(withoutLinkTargets(text)))
    .filter((sentence) => /[\p{L}\p{N}]/u.test(sentence.replace(GREETING, "")));
  const answered = new Set(wordsOf(answers.join("\n").slice(0, CONSIDERED_CHARACTERS)));
  const uses = new Map<string, number>();
  for (const word of sentences.flatMap(wordsOf)) uses.set(word, (uses.get(word) ?? 0) + 1);
  const weightOf = (some: string[]): number => sum(some.map((word) => chanceOf(word, words)));
  const firstQuestion = sentences.findIndex(isQuestion);

  return sentences.flatMap((sentence, position) =>
    wordingsOf(sentence).map((text, wording) => {
      const own = wordsOf(text.slice(0, MAX_TITLE));
      const takenUp = weightOf(own.filter((word) => answered.has(word)));
      const repeated = weightOf(own.filter((word) => (uses.get(word) ?? 0) > 1));
      const signals = {
        substance: Math.log(weightOf(own) + 0.1),
        takenUp: Math.log(takenUp + 0.1),
        repeated: Math.log(repeated + 0.1),
        length: Math.log1p(own.length),
        tooLong: text.length > MAX_TITLE,
        position: Math.log1p(position),
        first: position === 0,
        last: position === sentences.length - 1,
        clause: wording > 0,
        question: isQuestion(text),
        firstQuestion: position === firstQuestion,
        opensQuestion: OPENS_QUESTION.test(text),
        asksHow: ASKS_HOW.test(text),
        wants: WANTS.test(text),
        trouble: TROUBLE.test(text),
        courtesy: COURTESY.test(text),
        announces: sentence.endsWith(":"),
        aside: text.startsWith("("),
        link: text.includes("://"),
        selfContained: isSelfContained(text, words),
      };
      const numbers = Object.entries(signals).map(([name, value]): [string, number] => [name, Number(value)]);
      return { text, signals: Object.fromEntries(numbers) };
    }),
  );
}
