import { type Finding, retrieve } from "../answer/reading/retrieval.ts";
import type { Engine } from "../app/quoth.ts";
import { halfOf, halfStores } from "../eval/half-stores.ts";
import { matches } from "../eval/scoring/matching.ts";
import { isNearMiss, type Question } from "../eval/sets/questions.ts";
import { createRanker, hitsOf, type RankedThread } from "../search/ranker.ts";

/** One question put to one store. */
export interface VerdictCase extends NonNullable<Finding["grounds"]> {
  family: string;
  /** An answerable question is "right" or "wrong" by the thread that came first. */
  outcome: "right" | "wrong" | "near miss" | "off subject";
  /** The threads that were read, to learn their order from. */
  read: { score: number; logOdds: number; isRight: boolean }[];
}

/** Each question as it is. Where a set has no near misses of its own, each answerable one also with its thread taken out. */
export async function verdictCases(
  family: string,
  quoth: Engine,
  questions: Question[],
): Promise<VerdictCase[]> {
  const { store, embedder } = quoth;
  const hasNearMisses = questions.some(isNearMiss);
  const halves = hasNearMisses
    ? []
    : (await halfStores(store)).map((half) => ({
        ...quoth,
        ranker: createRanker({ store: half, embedder }),
      }));
  const cases: VerdictCase[] = [];
  for (const asked of questions) {
    const isRight = (thread: RankedThread | undefined): boolean =>
      thread !== undefined &&
      hitsOf(thread).some((hit) => asked.relevant.some((label) => matches(label, hit)));
    const [earlier] = [asked.after ?? []].flat();
    const alone = await retrieve(quoth, asked.question);
    // A turn of a chat counts in the way that finds its thread, and one with no answer as a follow-up.
    const followUp =
      earlier && !(isRight(alone.threads[0]) && cases.length % 2 === 0)
        ? { query: alone.query, on: await retrieve(quoth, earlier) }
        : undefined;
    const { grounds, threads, read } = followUp ? await retrieve(quoth, asked.question, { followUp }) : alone;
    if (!grounds) continue;
    const unanswerable = isNearMiss(asked) ? "near miss" : "off subject";
    const outcome = asked.relevant.length === 0 ? unanswerable : isRight(threads[0]) ? "right" : "wrong";
    cases.push({
      family,
      outcome,
      ...grounds,
      read: read.map(({ thread, logOdds }) => ({ score: thread.score, logOdds, isRight: isRight(thread) })),
    });

    const half = outcome === "right" && !followUp && halves[1 - halfOf(threads[0]!.match.stored.thread)];
    const rest = half && (await retrieve(half, asked.question));
    if (rest && rest.grounds && !isRight(rest.threads[0]))
      cases.push({ family, outcome: "near miss", ...rest.grounds, read: [] });
  }
  return cases;
}
