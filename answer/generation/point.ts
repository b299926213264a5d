import { dot } from "../../core/vectors.ts";
import { type Embedder, embedText } from "../../models/embedding/embedder.ts";
import type { Answer } from "../answer.ts";
import { forModel } from "./check/evidence.ts";

/** A quote must be this nearly as close to the question as the quoted answer's closest. */
const NEARLY = 0.85;

/** Whether a sentence that rests on these quotes answers the question as the quoted answer does. */
export async function reachesPoint(embedder: Embedder, quoted: Answer, quotes: string[]): Promise<boolean> {
  const question = await embedText(embedder, quoted.query, "query");
  async function nearness(texts: string[]): Promise<number> {
    let best = 0;
    for (const text of texts) best = Math.max(best, dot(question, await embedText(embedder, forModel(text))));
    return best;
  }
  return (await nearness(quotes)) >= NEARLY * (await nearness(quoted.citations[0]?.quotes ?? []));
}
