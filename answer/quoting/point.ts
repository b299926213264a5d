import { highest, weighted } from "../../core/maths.ts";
import { titlePath } from "../../core/thread.ts";
import { dot } from "../../core/vectors.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { lazyWeights } from "../../models/weights.ts";
import { isHedged } from "../../search/answer-quality.ts";
import { stanceOf, takesOtherSide, takesSameSide } from "../../search/opposites.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { isSentence } from "./units.ts";
import { type Focus, type UnitSignals, type ValuedUnit, valueUnits } from "./valuation.ts";
import { givesReason, isFiller } from "./wording.ts";

/** Sentences to embed from the best post, the second, and so on. */
const BUDGETS = [16, 9, 5, 3];
/** A sentence that doubts itself, or speaks of another answer, is quoted only if it is far nearer than the rest. */
const HEDGED_SHARE = 0.15;
/** In log odds. Too few training questions take a side to learn it from. */
const SIDE_WEIGHT = 1.2;

/** `general`: the question is the thread's own, and not one about a detail. Several signals count only then. */
export interface PointSignals extends UnitSignals {
  isEmbedded: number;
  isCode: number;
  length: number;
  asks: number;
  givesReason: number;
  /** A point often follows the sentence that names its subject. */
  likenessBefore: number;
  likenessAfter: number;
  detailBefore: number;
  /** How far its post ranks behind the best one. */
  behind: number;
  generalBehind: number;
  generalKey: number;
  generalEarly: number;
  generalCode: number;
  generalLikeness: number;
}

export interface Candidate {
  post: QuotablePost;
  /** `side` is 1 for a sentence that says "remove" where "turn off" was asked, and -1 for one that takes only the other side. */
  units: (ValuedUnit & { point: PointSignals; side: number })[];
}

/** The best few posts, cut into units, with what tells whether each unit makes the point. */
export async function candidatesOf(
  embedder: Embedder,
  focus: Focus,
  posts: QuotablePost[],
): Promise<Candidate[]> {
  const considered = posts.slice(0, BUDGETS.length);
  const valued = await valueUnits(
    embedder,
    focus,
    considered.map(({ quotable, hit, passages, doubtfulCuts }, i) => ({
      ...{ text: quotable, title: titlePath(hit), doubtfulCuts, budget: BUDGETS[i] as number },
      passageCosines: passages.map((vector) => dot(vector, focus.vector)),
    })),
  );
  const bestMerit = highest(considered.map(({ merit }) => merit)) ?? 0;
  const asksWhy = /\bwhy\b|\breason|\bhow come\b/i.test(focus.text);
  const stance = stanceOf(focus.text);
  const sideOf = (text: string): number => {
    const own = stanceOf(text);
    // Nearly any sentence adds, shows or starts something, so only the second side of an axis tells.
    return takesSameSide(stance, own)
      ? Number(stance.sides.includes(-1))
      : -Number(takesOtherSide(stance, own));
  };

  return considered.map((post, i) => {
    const [units, behind] = [valued[i] ?? [], bestMerit - post.merit];
    const { general } = post;
    const firstCode = units.find(({ kind }) => kind === "code");
    return {
      post,
      units: units.map((unit) => {
        const { signals, index, plain } = unit;
        const [before, after] = [units[index - 1]?.signals, units[index + 1]?.signals];
        const point = {
          ...signals,
          isEmbedded: Number(unit.vector !== undefined),
          isCode: Number(!isSentence(unit)),
          length: Math.log(Math.min(plain.length, 300) / 100) / 3,
          asks: Number(plain.endsWith("?")),
          givesReason: Number(asksWhy && givesReason(unit)),
          likenessBefore: before?.likeness || signals.likeness,
          likenessAfter: after?.likeness || signals.likeness,
          detailBefore: before?.detail ?? 0,
          behind,
          generalBehind: general * behind,
          generalKey: general * signals.key,
          generalEarly: general / Math.sqrt(1 + index),
          generalCode: general * Number(unit === firstCode),
          generalLikeness: general * signals.likeness,
        };
        return { ...unit, point, side: isSentence(unit) ? sideOf(plain) : 0 };
      }),
    };
  });
}

const learned = lazyWeights<{ signals: PointSignals }>("point");

/** Up to a common factor, how likely the unit is to make the point. */
export function pointOdds(unit: Candidate["units"][number]): number {
  const share = !isSentence(unit) ? 1 : isFiller(unit) ? 0 : isHedged(unit.plain) ? HEDGED_SHARE : 1;
  return share * Math.exp(weighted(learned().signals, unit.point) + SIDE_WEIGHT * unit.side);
}
