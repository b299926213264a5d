// Learns how the judge's odds are weighed in other languages. Run it again after training/judge.ts.
// Usage: tsx training/other-languages.ts STORES LANGUAGES_FOLDER
import { join } from "node:path";
import {
  type Pairing,
  pairingOf,
  type PairingSignals,
  pairingSignals,
  type PairingWeights,
} from "../answer/judging/other-languages.ts";
import { examine } from "../answer/judging/retrieval.ts";
import { assemble } from "../app/quoth.ts";
import { groupBy } from "../core/group-by.ts";
import { weighted } from "../core/maths.ts";
import { packagePath } from "../core/package-path.ts";
import { halfOf, halfStores } from "../eval/half-stores.ts";
import { isNearMiss, type Question, readQuestions } from "../eval/sets/questions.ts";
import { DEFAULT_MODEL } from "../models/model-files.ts";
import { familyName, MULTILINGUAL_MODEL } from "../models/model-names.ts";
import { writeWeights } from "../models/weights.ts";
import { createRanker } from "../search/ranker.ts";
import { fitLogistic, named } from "./fit.ts";
import { isRelevant } from "./sets.ts";

/** Every other language is kept for testing. */
const TUNED = ["de", "zh"];
const DECAY = 1e-3;
/** The thresholds stand where these shares of the right threads are answered, and of the near misses are not sure. */
const SHARES = { answered: 0.94, notSure: 0.91 };

interface Case {
  pairing: Pairing;
  outcome: "right" | "near miss" | "off subject";
  signals: PairingSignals;
}

/** Each question as it is, and each answerable one also with its thread taken out. */
async function casesOf(
  data: string,
  documents: string,
  model: string,
  questions: Question[],
): Promise<Case[]> {
  const quoth = await assemble({ data, model });
  const { store, embedder } = quoth;
  await quoth.indexer.sync([documents]);
  const halves = (await halfStores(store)).map((half) => createRanker({ store: half, embedder }));
  const cases: Case[] = [];
  for (const question of questions) {
    const unanswerable = question.relevant.length > 0 || isNearMiss(question) ? "near miss" : "off subject";
    for (let ranker = quoth.ranker; ;) {
      const { query, nearest } = await examine({ ranker, embedder }, question.question);
      const pairing = nearest && (await pairingOf(store, embedder.model, query, nearest.thread));
      if (!nearest || !pairing) break;
      const { thread } = nearest.thread.match.stored;
      const isRight = isRelevant(question, thread.ref);
      // A wrong first thread may still be a good answer that has no label.
      if (!isRight && question.relevant.length > 0 && ranker === quoth.ranker) break;
      const signals = pairingSignals(nearest.observation, nearest.thread);
      cases.push({ pairing, outcome: isRight ? "right" : unanswerable, signals });
      if (!isRight) break;
      ranker = halves[1 - halfOf(thread)]!;
    }
  }
  await quoth.close();
  return cases;
}

function fit(cases: Case[]): PairingWeights[Pairing] {
  const names = Object.keys(cases[0]?.signals ?? {});
  const examples = cases.map(({ signals, outcome }) => ({
    row: Object.values(signals) as number[],
    label: outcome === "right",
    weight: 1 / cases.length,
  }));
  const decay = names.map((name) => (name === "bias" ? 0 : DECAY));
  const signals = named(names, fitLogistic(examples, decay)) as unknown as PairingSignals;
  function quantile(wanted: Case["outcome"], share: number): number {
    const odds = cases
      .filter(({ outcome }) => outcome === wanted)
      .map((one) => weighted(signals, one.signals));
    return Number(odds.sort((a, b) => a - b)[Math.floor(share * odds.length)]?.toFixed(2));
  }
  // A question on another subject is refused, even where that costs some right threads.
  const answered = Math.max(quantile("right", 1 - SHARES.answered), quantile("off subject", SHARES.answered));
  return { signals, thresholds: { answered, sure: quantile("near miss", SHARES.notSure) } };
}

const [stores = "", helpSite = ""] = process.argv.slice(2);
const written = packagePath("training", "languages");
const questionsIn = (folder: string, language: string): Promise<Question[]> =>
  readQuestions(join(folder, language, "questions.jsonl"));

const cases: Case[] = [];
for (const [name, folder] of Object.entries({ written, site: helpSite })) {
  for (const language of TUNED) {
    for (const model of [MULTILINGUAL_MODEL, DEFAULT_MODEL]) {
      const questions: Question[] = [];
      for (const asked of model === DEFAULT_MODEL ? [language] : [language, "en"]) {
        const offSubject = (await questionsIn(written, asked)).filter(({ kind }) => kind === "off-subject");
        questions.push(...(await questionsIn(folder, asked)), ...(folder === written ? [] : offSubject));
      }
      const data = join(stores, `${name}-${language}-${familyName(model)}`);
      cases.push(...(await casesOf(data, join(folder, language, "documents"), model, questions)));
    }
  }
}
writeWeights(
  "other-languages",
  `training/other-languages.ts, on ${cases.length} cases in German, Chinese and English`,
  Object.fromEntries(
    [...groupBy(cases, ({ pairing }) => pairing)].map(([pairing, own]) => [pairing, fit(own)]),
  ),
);
