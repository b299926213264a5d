import type { Answer, Citation } from "../../answer/answer.ts";
import { mean } from "../../core/maths.ts";
import { stem } from "../../text/terms.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { isNearMiss, type Label, type Question } from "../sets/questions.ts";
import type { AnswerKey } from "./answer-key.ts";
import type { Scores } from "./figures.ts";
import { bareText, isNamed, matches } from "./matching.ts";

const WORD_LENGTH = 6;

function looseText(text: string): string {
  return text.replaceAll("`", "").replace(/\s+/g, " ").toLowerCase();
}

export function mentions(text: string, phrases: string[]): boolean {
  return phrases.some((phrase) => looseText(text).includes(looseText(phrase)));
}

/** Cutting words short lets their other forms count. */
function contentWords(text: string): Set<string> {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return new Set(words.filter((word) => !isStopWord(stem(word))).map((word) => word.slice(0, WORD_LENGTH)));
}

/**
 * A reply holds the answer if half of the reference's distinct content words stand in it. A longer reply holds more,
 * so its length always goes beside that. An empty reply is a refusal.
 */
export function scoreReply({ reference = "", relevant }: Question, reply: string): Scores {
  const [wanted, given] = [contentWords(reference), contentWords(reply)];
  const shared = [...wanted].filter((word) => given.has(word));
  return {
    ...(wanted.size > 0 && relevant.length > 0 && { holdsAnswer: Number(2 * shared.length >= wanted.size) }),
    ...(reply && { answerLength: reply.length }),
  };
}

/** A post that was cut wrongly may reach past the labelled lines, so its quotes are looked for in them. */
function isOnTarget(
  quote: string,
  citation: Citation,
  label: Label,
  key: Pick<AnswerKey, "linesOf">,
): boolean {
  if ("thread" in label || !label.startLine || !label.endLine) return matches(label, citation);
  const { source, startLine = 0, endLine = 0 } = citation;
  if (!isNamed(source, label.file) || startLine > label.endLine || endLine < label.startLine) return false;
  if (startLine >= label.startLine && endLine <= label.endLine) return true;
  return key.linesOf(label)?.includes(bareText(quote)) ?? false;
}

export function scoreAnswer(question: Question, answer: Answer, key: Pick<AnswerKey, "linesOf">): Scores {
  const { relevant, wrong, after, mentionsAny = [] } = question;
  const { found, citations } = answer;
  const citesFirst = (labels: Label[]): boolean =>
    citations.slice(0, 1).some((first) => labels.some((label) => matches(label, first)));
  const scores = scoreReply(question, found ? answer.answer : "");

  const isSure = answer.certainty === "sure";

  if (wrong) scores.wrongMended = Number(found ? !citesFirst(wrong) : wrong.length > 0);
  if (relevant.length > 0) {
    scores.answered = Number(found);
    scores.firstCitationRight = Number(citesFirst(relevant));
    scores.rightAndSure = Number(isSure && citesFirst(relevant));
    scores.wrongAndSure = Number(isSure && !citesFirst(relevant));
    const onTarget = citations.flatMap((citation) =>
      citation.quotes.map((quote) =>
        Number(relevant.some((label) => isOnTarget(quote, citation, label, key))),
      ),
    );
    if (onTarget.length > 0) scores.quotesOnTarget = mean(onTarget);
  } else if (!wrong) {
    Object.assign(scores, { refused: Number(!found), wrongAndSure: Number(isSure) });
    if (isNearMiss(question))
      Object.assign(scores, { nearMissesNotSure: Number(!isSure), nearMissesRefused: Number(!found) });
    else scores.offSubjectRefused = Number(!found);
  }

  if (mentionsAny.length > 0) scores.makesPoint = Number(found && mentions(answer.answer, mentionsAny));
  if (after !== undefined)
    scores.followUpsRight = scores.firstCitationRight ?? scores.refused ?? scores.wrongMended;
  return scores;
}
