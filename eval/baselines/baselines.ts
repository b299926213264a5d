import { MAX_HITS } from "../../answer/limits.ts";
import type { Store } from "../../index/store/store.ts";
import type { EvalResults, QuestionResult } from "../results.ts";
import type { AnswerKey } from "../scoring/answer-key.ts";
import { pairedDifference, pairsOf } from "../scoring/bootstrap.ts";
import { RANKING_FIGURES, type Scores, summarizeSystem } from "../scoring/figures.ts";
import { judgeRanking } from "../scoring/ranking-scores.ts";
import { createBm25 } from "./bm25.ts";
import { type Unit, unitsOf } from "./chunks.ts";
import { fuse } from "./fusion.ts";
import { createStock, type StockOptions } from "./stock.ts";

const BASELINES = ["stock", "bm25", "fusion"] as const;

/** Adds the baselines to Quoth's results. They search for the same queries, so a follow-up comes to them resolved. */
export async function withBaselines(
  results: EvalResults,
  { store, key, ...stockOptions }: StockOptions & { store: Store; key: AnswerKey },
): Promise<EvalResults> {
  const units = await unitsOf(store);
  const [searchStock, searchBm25] = [await createStock(units, stockOptions), createBm25(units)];

  const questions: QuestionResult[] = [];
  for (const result of results.questions) {
    const [stock, bm25] = [
      await searchStock(result.query, MAX_HITS),
      await searchBm25(result.query, MAX_HITS),
    ];
    const score = (ranking: Unit[]): Scores => judgeRanking(key.answersOf(result), ranking).scores;
    const fusion = fuse([stock, bm25]).slice(0, MAX_HITS);
    questions.push({
      ...result,
      baselines: { stock: score(stock), bm25: score(bm25), fusion: score(fusion) },
    });
  }

  const systems = { ...results.systems };
  const differences: EvalResults["differences"] = {};
  for (const name of BASELINES) {
    const theirs = questions.map(({ kind, baselines }) => ({ kind, scores: baselines?.[name] ?? {} }));
    const paired = questions.map(({ scores, baselines }): [Scores, Scores] => [
      scores,
      baselines?.[name] ?? {},
    ]);
    systems[name] = summarizeSystem(theirs);
    differences[name] = Object.fromEntries(
      RANKING_FIGURES.map((figure) => [figure, pairedDifference(pairsOf(paired, figure))]),
    );
  }
  return { ...results, systems, differences, questions };
}
