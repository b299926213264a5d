import { weighted } from "../core/maths.ts";
import { lazyWeights } from "../models/weights.ts";
import { splitBlocks } from "../text/blocks.ts";
import {
  type Candidate,
  isSelfContained,
  MAX_TITLE,
  titleCandidates,
  type TitleWords,
} from "./title-signals.ts";

export interface TitleModel extends TitleWords {
  weights: Record<string, number>;
}

const titleModel = lazyWeights<TitleModel>("titles");

/** Whether a title or a question makes sense with no text around it. `enough` words must name its subject. */
export function standsAlone(title: string, enough?: number): boolean {
  return isSelfContained(title, titleModel(), enough);
}

export function bestCandidate(candidates: Candidate[], { weights }: TitleModel): Candidate | undefined {
  const alone = candidates.filter(({ signals }) => signals.selfContained);
  return (alone.length > 0 ? alone : candidates)
    .map((candidate) => ({ candidate, score: weighted(weights, candidate.signals) }))
    .sort((a, b) => b.score - a.score)[0]?.candidate;
}

function shortened(sentence: string): string {
  if (sentence.length <= MAX_TITLE) return sentence;
  const space = sentence.lastIndexOf(" ", MAX_TITLE - 1);
  return `${sentence.slice(0, space > MAX_TITLE / 2 ? space : MAX_TITLE - 1).replace(/\p{Surrogate}$/u, "")}…`;
}

/** A title for a thread that has none: the best sentence of its first post that has text. Posts are Markdown. */
export function titleFromPosts(posts: string[]): string {
  const [question = "", ...answers] = posts.filter(Boolean);
  const model = titleModel();
  const best = bestCandidate(titleCandidates(question, answers, model), model);
  const title = best?.text || (splitBlocks(question.slice(0, 8 * MAX_TITLE))[0]?.text ?? "");
  return shortened(
    title
      .replace(/\s+/g, " ")
      .trim()
      .replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase()),
  );
}
