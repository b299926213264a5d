// Learns when a source supports a written sentence.
// Usage: tsx training/support.ts [CLAIMS_FILE THREADS_FILE]…
import { compare, type Comparison } from "../answer/generation/check/comparison.ts";
import { modelSignals } from "../answer/generation/check/entailed.ts";
import { literalsOf } from "../answer/generation/check/literals.ts";
import { premiseOf } from "../answer/generation/check/premise.ts";
import { breaksRule, isSuspect, suspicionsOf } from "../answer/generation/check/rules.ts";
import { wordSignals } from "../answer/generation/check/signals.ts";
import { splitVerdict } from "../answer/generation/check/verdict.ts";
import { percentile, sum, weighted } from "../core/maths.ts";
import { packagePath } from "../core/package-path.ts";
import { silentReporter } from "../core/progress.ts";
import { FAITHFUL, type LabelledClaim, readClaims, VERDICT } from "../eval/claims.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { createEntailmentModel } from "../models/entailment/entailment.ts";
import { writeWeights } from "../models/weights.ts";
import { fitLogistic, named } from "./fit.ts";

const DECAY = 1e-3;
/** A claim that was made up to test the check counts less than a sentence that a model wrote in answer to a question. */
const MADE_UP_WEIGHT = 0.4;
/** The share of the models' unsupported sentences that each bias is set to drop. */
const DROPPED = { alone: 0.95, withModel: 0.95 };

type Signals = Record<string, number>;

const more = process.argv.slice(2);
const samples = packagePath("samples", "documents", "threads.jsonl");
const fixtures = packagePath("answer", "generation", "testing", "fixtures");
const files = [
  ...[packagePath("samples", "written.jsonl"), samples, packagePath("samples", "claims.jsonl"), samples],
  ...[`${fixtures}/claims.jsonl`, `${fixtures}/threads.jsonl`, ...more],
];
const claims: LabelledClaim[] = [];
for (let i = 0; i < files.length; i += 2)
  claims.push(...(await readClaims(files[i] ?? "", files[i + 1] ?? "")));
const tuning = claims.filter(({ isTuning, kind }) => isTuning && kind !== VERDICT);

const embedder = new LocalEmbeddings({ threads: 1 });
const entailment = createEntailmentModel({}, { ...silentReporter, warn: console.error });
const entails = (await entailment.load()) ?? process.exit(1);

async function nearestSource({
  sentence,
  question,
  sources,
}: LabelledClaim): Promise<Comparison | undefined> {
  const found = [];
  for (const { title, text } of sources) {
    const source = {
      premises: [premiseOf(text)],
      titles: [literalsOf(title)],
      question: literalsOf(question),
    };
    found.push(await compare(splitVerdict(sentence).statement, source, embedder));
  }
  const [nearest] = found
    .filter((one) => one !== undefined)
    .sort((a, b) => b.evidence.score - a.evidence.score);
  return nearest && !breaksRule(nearest) ? nearest : undefined;
}

/** A claim that breaks a rule has no signals. */
const cases: { isReal: boolean; label: boolean; alone?: Signals; withModel?: Signals }[] = [];
for (const claim of tuning) {
  const comparison = await nearestSource(claim);
  const alone = comparison && !isSuspect(comparison) ? { ...wordSignals(comparison) } : undefined;
  const withModel = comparison && {
    ...wordSignals(comparison),
    ...suspicionsOf(comparison),
    ...(await modelSignals(comparison, entails)),
  };
  cases.push({ isReal: claim.question !== "", label: claim.kind === FAITHFUL, alone, withModel });
}
embedder.close();
entailment.close();

function fit(way: "alone" | "withModel"): Signals {
  const scored = cases.flatMap(({ [way]: signals, isReal, label }) =>
    signals ? { signals, label, weight: isReal ? 1 : MADE_UP_WEIGHT } : [],
  );
  const names = Object.keys(scored[0]?.signals ?? {});
  const total = sum(scored.map(({ weight }) => weight));
  const examples = scored.map(({ signals, label, weight }) => ({
    row: names.map((name) => signals[name] ?? 0),
    label,
    weight: weight / total,
  }));
  const weights = named(
    names,
    fitLogistic(
      examples,
      names.map((name) => (name === "bias" ? 0 : DECAY)),
    ),
  );
  const unsupported = cases
    .filter(({ isReal, label }) => isReal && !label)
    .map(({ [way]: signals }) => (signals ? weighted(weights, signals) : -Infinity));
  // Rounded down, so that the sentence at the threshold is dropped too.
  return {
    ...weights,
    bias: Math.floor(100 * ((weights.bias ?? 0) - percentile(unsupported, DROPPED[way]))) / 100,
  };
}

const real = cases.filter(({ isReal }) => isReal).length;
writeWeights(
  "support",
  `training/support.ts, on ${real} sentences by small models and ${cases.length - real} made-up claims, all model-labelled`,
  { alone: fit("alone"), withModel: fit("withModel") },
);
