// Learns the verdict, and tests it on each family of sets with weights that were fitted without it.
// Usage: tsx training/verdict.ts STORES DATA
import { join } from "node:path";
import type { Basis, Formula, ModelWeights, Verdict } from "../answer/reading/verdict.ts";
import { groupBy } from "../core/group-by.ts";
import { mean } from "../core/maths.ts";
import { packagePath } from "../core/package-path.ts";
import { tableText } from "../eval/output/tables.ts";
import { type Question, readQuestions } from "../eval/sets/questions.ts";
import { FAST_MODEL, familyName, MULTILINGUAL_MODEL } from "../models/model-names.ts";
import { writeWeights } from "../models/weights.ts";
import {
  evalSet,
  forEachModel,
  isForReader,
  opened,
  thinned,
  type TrainingSet,
  tuningHalf,
  writtenSets,
} from "./sets.ts";
import { type VerdictCase, verdictCases } from "./verdict-cases.ts";
import { aucOf, fitFormula, fitReordering, judged, type Signal } from "./verdict-fit.ts";
import { verdictInputs } from "./verdict-inputs.ts";

const PEOPLES_SETS = ["technotes", "help-centre", "cloud-guides", "cooking-chats", "long-chats"];
/** More of them teach nothing new, and each is read several times. */
const MOST_QUESTIONS = 280;
/** Every other language is kept for testing. */
const LANGUAGES = ["de", "zh"];
const READ: Signal[] = ["bias", "reader", "score", "lead", "lacked", "inChat"];
const RANKED: Signal[] = ["bias", "score", "lead", "coverage"];
const SHARES = { read: { answered: 0.96, notSure: 0.86 }, ranked: { answered: 0.94, notSure: 0.91 } };

const [stores = "", data = ""] = process.argv.slice(2);

async function languageSets(): Promise<TrainingSet[]> {
  const folders = { written: packagePath("training", "languages"), site: join(data, "languages") };
  const questionsIn = (folder: string, language: string): Promise<Question[]> =>
    readQuestions(join(folder, language, "questions.jsonl"));
  const sets: TrainingSet[] = [];
  for (const [family, folder] of Object.entries(folders)) {
    for (const [language, model] of LANGUAGES.flatMap(
      (one) =>
        [
          [one, MULTILINGUAL_MODEL],
          [one, FAST_MODEL],
        ] as const,
    )) {
      const questions: Question[] = [];
      for (const asked of model === FAST_MODEL ? [language] : [language, "en"]) {
        const offSubject = (await questionsIn(folders.written, asked)).filter(
          ({ kind }) => kind === "off-subject",
        );
        questions.push(...(await questionsIn(folder, asked)), ...(family === "written" ? [] : offSubject));
      }
      sets.push({
        name: `${family}-${language}-${familyName(model)}`,
        family,
        model,
        questions,
        documents: join(folder, language, "documents"),
      });
    }
  }
  return sets;
}

async function englishSets(): Promise<TrainingSet[]> {
  const written = await writtenSets(stores, join(data, "threads", "many-topics.jsonl.gz"));
  const marked = await Promise.all(PEOPLES_SETS.map((name) => evalSet(join(data, name))));
  return [
    ...written.filter((set) => !isForReader(set)).map((set) => thinned(set, MOST_QUESTIONS)),
    ...marked.map(tuningHalf),
  ];
}

function row(name: string, cases: VerdictCase[], formula: Formula): string[] {
  const share = (outcomes: string[], counts: (verdict: Verdict, one: VerdictCase) => boolean): string => {
    const own = cases.filter(({ outcome }) => outcomes.includes(outcome));
    const hits = own.map((one) => Number(counts(judged(one, formula).verdict, one)));
    return own.length > 0 ? `${Math.round(100 * mean(hits))}% of ${own.length}` : "-";
  };
  return [
    name,
    aucOf(cases, formula).toFixed(3),
    share(["near miss"], (verdict) => verdict !== "sure"),
    share(["right"], (verdict) => verdict !== "not found"),
    share(["right", "wrong"], (verdict, { outcome }) => verdict === "sure" && outcome === "right"),
    share(["off subject"], (verdict) => verdict === "not found"),
  ];
}

async function casesOf(sets: TrainingSet[]): Promise<Map<Basis, VerdictCase[]>> {
  const cases: VerdictCase[] = [];
  for await (const { family, quoth, questions } of opened(stores, sets))
    cases.push(...(await verdictCases(family, quoth, questions)));
  return groupBy(cases, ({ basis }) => basis);
}

/** How each family does when it is left out of the fit, and what each signal adds to that. */
function report(read: VerdictCase[]): void {
  const families = [...groupBy(read, ({ family }) => family)].filter(([, own]) => own.length >= 20);
  const without = (left: string, names: Signal[]): Formula =>
    fitFormula(
      read.filter(({ family }) => family !== left),
      names,
      SHARES.read,
    );
  const headings = [
    "Left out",
    "AUC",
    "near misses not sure",
    "right: answered",
    "right and sure",
    "off subject refused",
  ];
  console.log(tableText([headings, ...families.map(([name, own]) => row(name, own, without(name, READ)))]));
  for (const left of READ.slice(1)) {
    const rest = READ.filter((one) => one !== left);
    const losses = families.map(
      ([name, own]) => aucOf(own, without(name, READ)) - aucOf(own, without(name, rest)),
    );
    console.log(`Leaving out ${left} costs ${mean(losses).toFixed(3)} of mean AUC.`);
  }
}

/** These sets have no chats. So `inChat` is set, where a follow-up is sure once its thread has half of its words. */
function fitRanked(cases: VerdictCase[]): Formula {
  const { signals, thresholds } = fitFormula(
    cases.filter((one) => !one.signals.inChat),
    RANKED,
    SHARES.ranked,
  );
  const { bias = 0, coverage = 0 } = signals;
  const inChat = Number((thresholds.sure - bias - Math.abs(coverage) / 2).toFixed(3));
  return { signals: { ...signals, inChat }, thresholds };
}

async function fitEnglish(sets: TrainingSet[]): Promise<ModelWeights> {
  const read = (await casesOf(sets)).get("read") ?? [];
  console.log(`With ${sets[0]?.model}:`);
  report(read);
  return {
    reordering: fitReordering(read),
    read: fitFormula(read, READ, SHARES.read),
    // Few sets have threads with no answer, so it is learned from the others, unread.
    unanswered: fitRanked(read),
  };
}

const english = await forEachModel(await englishSets(), fitEnglish);
const others = await casesOf(await languageSets());
const ranked = (basis: Basis): Formula => fitRanked(others.get(basis) ?? []);
writeWeights("verdict", "training/verdict.ts", {
  fittedOn: verdictInputs(),
  ...english,
  same: ranked("same"),
  across: ranked("across"),
  foreign: ranked("foreign"),
});
