import type { Entailment, Entails } from "../../../models/entailment/entailment.ts";
import type { Comparison } from "./comparison.ts";
import { coverage, termOf } from "./coverage.ts";
import { forModel } from "./evidence.ts";
import type { Statement } from "./premise.ts";
import { isContent, keysOf, wordsOf } from "./words.ts";

const JOINT =
  /,? (?:is )?(?:because|since|whereas|while|but) |, (?:so|and|which means(?: that)?) |; |, (?=which)/;
/** Added to the fit of a part of the evidence, over one from elsewhere in the source. */
const EVIDENCE_BONUS = 0.2;
/** Keeps the log odds of a near certainty from outweighing every other signal. */
const SMOOTHING = 0.002;

/** As log odds. */
export interface ModelSignals {
  /** Of the part of the claim that fares worst. */
  entailment: number;
  contradiction: number;
  /** Of the whole claim. */
  wholeEntailment: number;
  wholeContradiction: number;
}

/** The parts of a sentence that could each stand alone. */
function partsOf(sentence: string): string[] {
  return forModel(sentence)
    .replace(/^the reason (?:why |that )?/i, "")
    .split(JOINT)
    .map((part) =>
      part
        .replace(/^which /, "This ")
        .replace(/^./, (letter) => letter.toUpperCase())
        .replace(/[.:,]?$/, "."),
    );
}

const withLead = ({ lead, text }: Statement): string =>
  [lead?.text ?? [], text].flat().map(forModel).join(" ");
/** From -1 to 1. */
const logOdds = (share: number): number =>
  Math.log((share + SMOOTHING) / (1 + SMOOTHING - share)) / -Math.log(SMOOTHING);

/** All the evidence, after the question that it answers: a claim names that subject, and a post seldom does. */
function wholePremise({ statements, evidence, isLoaded, question, titles }: Comparison): string {
  const asked = isLoaded ? titles[0]?.text : question.text.split("\n").at(-1);
  const quoted = statements.filter((one) =>
    evidence.statements.some((other) => other === one || other.lead === one),
  );
  return [asked ? asked.replace(/[?.]?$/, "?") : [], quoted.map(({ text }) => text)]
    .flat()
    .map(forModel)
    .join(" ");
}

/**
 * A small model goes by shared words when its texts are long. So each part of the claim is set against the one part
 * of the source that is most like it, and against that part's sentence. Undefined if the model has failed.
 */
export async function modelSignals(
  comparison: Comparison,
  entails: Entails,
): Promise<ModelSignals | undefined> {
  const { claim, statements, evidence } = comparison;
  const whole = await entails(wholePremise(comparison), forModel(claim.text));
  if (!whole) return undefined;
  const stated = statements
    .filter((statement) => !statement.isCode || evidence.statements[0] === statement)
    .flatMap((statement) =>
      partsOf(statement.text).map((text) => ({ statement, text, keys: keysOf(text, wordsOf(text)) })),
    );
  const parts = partsOf(claim.text).map((text) => ({
    text,
    terms: wordsOf(text).filter(isContent).map(termOf),
  }));
  const telling = parts.filter(({ terms }) => terms.length > 1);
  const results: Entailment[][] = [];
  for (const { text, terms } of telling.length > 0 ? telling : parts) {
    const fits = stated.map(
      (one) =>
        coverage(terms, [one]) +
        coverage(terms, [one.statement]) +
        (evidence.statements.includes(one.statement) ? EVIDENCE_BONUS : 0),
    );
    const nearest = stated[fits.indexOf(Math.max(...fits))] as (typeof stated)[number];
    const found = [];
    for (const premise of new Set([nearest.text, withLead(nearest.statement)]))
      found.push(await entails(premise, text));
    if (!found.every((one) => one !== undefined)) return undefined;
    results.push(found);
  }
  return {
    entailment: logOdds(Math.min(...results.map((both) => Math.max(...both.map((one) => one.entailment))))),
    contradiction: logOdds(Math.max(...results.flat().map((one) => one.contradiction))),
    wholeEntailment: logOdds(whole.entailment),
    wholeContradiction: logOdds(whole.contradiction),
  };
}
