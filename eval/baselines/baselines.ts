import type { Assistant } from "../../answer/assistant.ts";
import { MAX_HITS } from "../../answer/limits.ts";
import type { Store } from "../../index/store/store.ts";
import type { EvalResults, QuestionResult } from "../results.ts";
import type { AnswerKey } from "../scoring/answer-key.ts";
import { scoreReply } from "../scoring/answer-scores.ts";
import { pairedDifference, pairsOf } from "../scoring/bootstrap.ts";
import { RANKING_FIGURES, type Scores, summarizeSystem } from "../scoring/figures.ts";
import { judgeRanking } from "../scoring/ranking-scores.ts";
import { createBm25 } from "./bm25.ts";
import { type Unit, unitsOf } from "./chunks.ts";
import { fuse } from "./fusion.ts";
import { createStock, type StockOptions } from "./stock.ts";

const BASELINES = ["stock", "bm25", "fusion", "opening"] as const;
const OPENING_LENGTH = 600;

/**
 * Adds the baselines to Quoth's results. They search for the same queries, so a follow-up comes to them resolved.
 * Two of them reply too: the stock recipe with its best chunk, and `opening` with the start of Quoth's best post.
 */
export async function withBaselines(
  results: EvalResults,
  {
    assistant,
    store,
    key,
    ...stockOptions
  }: StockOptions & { assistant: Assistant; store: Store; key: AnswerKey },
): Promise<EvalResults> {
  const units = await unitsOf(store);
  const [searchStock, searchBm25] = [await createStock(units, stockOptions), createBm25(units)];

  const questions: QuestionResult[] = [];
  for (const result of results.questions) {
    const { query } = result;
    const chunks = await searchStock(query, MAX_HITS);
    const stock = [...new Set(chunks.map(({ unit }) => unit))];
    const bm25 = await searchBm25(query, MAX_HITS);
    const [best] = query ? await assistant.search({ query, k: 1 }) : [];
    const score = (ranking: Unit[]): Scores => judgeRanking(key.answersOf(result), ranking).scores;
    questions.push({
      ...result,
      baselines: {
        stock: { ...score(stock), ...scoreReply(result, chunks[0]?.text ?? "") },
        bm25: score(bm25),
        fusion: score(fuse([stock, bm25]).slice(0, MAX_HITS)),
        opening: scoreReply(result, best?.text.slice(0, OPENING_LENGTH) ?? ""),
      },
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
      [...RANKING_FIGURES, "holdsAnswer" as const].map((figure) => [
        figure,
        pairedDifference(pairsOf(paired, figure)),
      ]),
    );
  }
  return { ...results, systems, differences, questions };
}
