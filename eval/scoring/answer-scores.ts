import type { Answer, Citation } from "../../answer/answer.ts";
import { mean } from "../../core/maths.ts";
import { isNearMiss, type Label, type Question } from "../sets/questions.ts";
import type { AnswerKey } from "./answer-key.ts";
import type { Scores } from "./figures.ts";
import { bareText, isNamed, matches } from "./matching.ts";

function looseText(text: string): string {
  return text.replaceAll("`", "").replace(/\s+/g, " ").toLowerCase();
}

export function mentions(text: string, phrases: string[]): boolean {
  return phrases.some((phrase) => looseText(text).includes(looseText(phrase)));
}

/** A post that was cut wrongly may reach past the labelled lines, so its quotes are looked for in them. */
function isOnTarget(
  quote: string,
  citation: Citation,
  label: Label,
  key: Pick<AnswerKey, "linesOf">,
): boolean {
  if ("thread" in label) return matches(label, citation);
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
  const scores: Scores = found ? { answerLength: answer.answer.length } : {};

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
