import { weighted } from "../core/maths.ts";
import { lazyWeights } from "../models/weights.ts";

/** Only the start of a long answer is read, which bounds the time. */
const READ_CHARACTERS = 3000;
const REASON =
  /\b(?:because|reason|since|due to|which is why|that['’]s why|so that|therefore|caused?|means)\b/gi;
const DOUBT =
  /\b(?:probably|maybe|perhaps|i (?:think|guess|believe|suppose|assume|suspect)|not (?:\w+ )?sure|(?:could|may|might) be wrong|untested|haven['’]t (?:tested|tried)|don['’]t know|afaik|as far as i)\b/gi;
const OTHER_ANSWER =
  /\b(?:other|accepted|above|previous|top|\w+['’]s) (?:answers?|solution|comment)\b|\b(?:answers?|solutions?) above\b|\b(?:to add to|adding to|building on|as \w+ (?:said|pointed out))\b|(?<![\w)\]] ?)\+1\b/i;

/** Whether a sentence doubts itself, or speaks of another answer. */
export function isHedged(sentence: string): boolean {
  return sentence.search(DOUBT) >= 0 || OTHER_ANSWER.test(sentence);
}

/** What tells an answer that explains from a remark, whatever was searched for. */
export interface QualitySignals {
  /** The logarithm of its length, and of how far it is below a few lines. */
  length: number;
  shortness: number;
  hasCode: number;
  givesReasons: number;
  /** In its opening, where it sets the tone. */
  doubts: number;
  commentsOnAnother: number;
  asksBack: number;
  opensInLowerCase: number;
  /** The share of its terms that the question has too. */
  echo: number;
}

/** `terms` and `asked` are the keyword terms of the answer and of its question. */
export function qualitySignals(text: string, terms: string, asked: Set<string>): QualitySignals {
  const [read, opening] = [text.slice(0, READ_CHARACTERS), text.slice(0, 300)];
  const own = [...new Set(terms.slice(0, READ_CHARACTERS).split(" "))];
  return {
    length: Math.log(read.length + 1) / 3,
    shortness: Math.max(0, Math.log(300 / (read.length + 1))) / 3,
    hasCode: Number(read.includes("```")),
    givesReasons: Math.min(2, read.match(REASON)?.length ?? 0) / 2,
    doubts: Math.min(2, opening.match(DOUBT)?.length ?? 0) / 2,
    commentsOnAnother: Number(OTHER_ANSWER.test(opening)),
    asksBack: Number(/\?(?:\s|$)/.test(opening)),
    opensInLowerCase: Number(/^\p{Ll}+ /u.test(opening)),
    echo: own.filter((term) => asked.has(term)).length / own.length,
  };
}

const learned = lazyWeights<{ signals: QualitySignals }>("answer-quality");

/** Up to a constant, the log odds that the people of its thread would accept it or vote it to the top. */
export function answerQuality(text: string, terms: string, asked: Set<string>): number {
  return weighted(learned().signals, qualitySignals(text, terms, asked));
}
