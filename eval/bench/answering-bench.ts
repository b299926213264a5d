import { planMessage } from "../../answer/conversation/plan.ts";
import { DEFAULT_CAUTION } from "../../answer/reading/verdict.ts";
import { retrieve } from "../../answer/reading/retrieval.ts";
import { percentile } from "../../core/maths.ts";
import { LocalEmbeddings } from "../../models/embedding/local-embeddings.ts";
import type { ReaderInput } from "../../models/reader/encoding.ts";
import { createRanker } from "../../search/ranker.ts";
import { readQuestions } from "../sets/questions.ts";
import { readFacts, withLocalStore } from "./stored.ts";

const MOST_QUESTIONS = 100;
/** The quickest of these many runs counts, which leaves out what else the machine did. */
const RUNS = 3;

/** The embedder remembers texts, so each run pads them with spaces that make no token. */
class ForgetfulEmbeddings extends LocalEmbeddings {
  run = 0;

  override embedQuery(text: string): Promise<number[]> {
    return super.embedQuery(text + " ".repeat(this.run % 100));
  }

  override read(input: ReaderInput): Promise<Float32Array> {
    return super.read({ ...input, question: input.question + " ".repeat(this.run % 100) });
  }
}

async function quickest(embedder: ForgetfulEmbeddings, work: () => Promise<unknown>): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < RUNS; run++, embedder.run++) {
    const started = performance.now();
    await work();
    best = Math.min(best, performance.now() - started);
  }
  return best;
}

/** Times what reading adds to a search, and what planning adds to both, for each plain question of a file. */
export async function benchAnswering(data: string, questionsFile: string): Promise<object> {
  const embedder = new ForgetfulEmbeddings({ model: (await readFacts(data)).model });
  const questions = (await readQuestions(questionsFile)).filter(({ question, after }) => question && !after);
  const times = { ranking: [] as number[], judging: [] as number[], planning: [] as number[] };
  await withLocalStore(data, async (store) => {
    const planning = {
      store,
      embedder,
      reader: embedder,
      ranker: createRanker({ store, embedder }),
      caution: DEFAULT_CAUTION,
    };
    for (const { question } of questions.slice(0, MOST_QUESTIONS)) {
      const ranked = await quickest(embedder, () => planning.ranker.rank(question, { count: 8 }));
      const judged = await quickest(embedder, () => retrieve(planning, question));
      times.ranking.push(ranked);
      times.judging.push(judged - ranked);
      times.planning.push((await quickest(embedder, () => planMessage(planning, question, []))) - judged);
    }
  }).finally(() => embedder.close());

  const steps = Object.entries(times).map(([step, all]) => ({
    step,
    p50Ms: percentile(all, 0.5),
    p95Ms: percentile(all, 0.95),
  }));
  for (const { step, p50Ms, p95Ms } of steps)
    console.log(`${step}: median ${p50Ms.toFixed(1)} ms, p95 ${p95Ms.toFixed(1)} ms`);
  return { steps };
}
