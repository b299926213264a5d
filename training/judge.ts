// Learns the judge, and tests it on each family of sets with weights and thresholds that were fitted without it.
// Usage: tsx training/judge.ts STORES MANY_TOPICS_FILE SET… [--test DOCUMENTS QUESTIONS_FILE…]
import {
  DEFAULT_CAUTION,
  type JudgeWeights,
  oddsOf,
  type Verdict,
  verdictOf,
} from "../answer/judging/judge.ts";
import { mean } from "../core/maths.ts";
import { tableText } from "../eval/output/tables.ts";
import { isNearMiss, readQuestions } from "../eval/sets/questions.ts";
import { writeWeights } from "../models/weights.ts";
import { judgeCases } from "./judge-cases.ts";
import { type FamilyCase, fitJudge } from "./judge-fit.ts";
import { evalSet, opened, thinned, writtenSets } from "./sets.ts";

/** More of them teach nothing new, and each costs several searches. */
const QUESTIONS_OF_ONE_KIND = 300;
const TESTED = "tested";
const COLUMNS: [
  heading: string,
  outcomes: FamilyCase["outcome"][],
  counts: (verdict: Verdict, one: FamilyCase) => boolean,
][] = [
  ["near misses not sure", ["near miss"], (verdict) => verdict !== "sure"],
  ["refused", ["near miss"], (verdict) => verdict === "not found"],
  ["right first: answered", ["right first"], (verdict) => verdict !== "not found"],
  [
    "right and sure",
    ["right first", "wrong first"],
    (verdict, { outcome }) => verdict === "sure" && outcome === "right first",
  ],
  ["off subject refused", ["off subject"], (verdict) => verdict === "not found"],
];

function row(name: string, cases: FamilyCase[], weights: JudgeWeights): string[] {
  const cells = COLUMNS.map(([, outcomes, counts]) => {
    const own = cases.filter(({ outcome, isMade }) => !isMade && outcomes.includes(outcome));
    const share = mean(
      own.map((one) =>
        Number(counts(verdictOf(oddsOf(one.observation, weights), DEFAULT_CAUTION, weights.thresholds), one)),
      ),
    );
    return own.length > 0 ? `${Math.round(100 * share)}% of ${own.length}` : "-";
  });
  return [name, ...cells];
}

const [learning = [], testing] = process.argv
  .slice(2)
  .join("\0")
  .split("\0--test\0")
  .map((part) => part.split("\0"));
const [stores = "", manyTopics = "", ...folders] = learning;
const sets = [
  ...(await writtenSets(stores, manyTopics)),
  ...(await Promise.all(folders.map((folder) => evalSet(folder)))),
].map((set) => (set.questions.some(isNearMiss) ? set : thinned(set, QUESTIONS_OF_ONE_KIND)));
if (testing) {
  const [documents = "", ...files] = testing;
  sets.push({
    name: TESTED,
    family: TESTED,
    documents,
    questions: (await Promise.all(files.map(readQuestions))).flat(),
  });
}

const cases: FamilyCase[] = [];
for await (const { family, quoth, questions } of opened(stores, sets))
  cases.push(...(await judgeCases(quoth, questions)).map((one) => ({ ...one, family })));

const learned = cases.filter(({ family }) => family !== TESTED);
const families = [...new Set(cases.map(({ family }) => family))];
const rows = families.map((name) =>
  row(
    name,
    cases.filter(({ family }) => family === name),
    fitJudge(learned.filter(({ family }) => family !== name)),
  ),
);
console.log(tableText([["Left out", ...COLUMNS.map(([heading]) => heading)], ...rows]));
writeWeights(
  "judge",
  `training/judge.ts, on ${learned.length} cases from ${families.filter((name) => name !== TESTED).join(", ")}`,
  fitJudge(learned),
);
