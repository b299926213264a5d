import { sum } from "../../core/maths.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import type { Citation } from "../answer.ts";
import { replaceMarkers } from "./marker-text.ts";
import { type Candidate, candidatesOf, pointOdds } from "./point.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { quotesOf, renderRuns, shownText } from "./render.ts";
import { bestRun, lengthOfRun, type Room } from "./runs.ts";
import { isSentence } from "./units.ts";
import { type Focus, repeats, type ValuedUnit } from "./valuation.ts";
import { asksYesOrNo, saysYesOrNo } from "./wording.ts";

/** The room of an answer's first run, and of its second. */
const ROOMS: Room[] = [
  { characters: 900, cost: 0.00025 },
  { characters: 500, cost: 0.00025 },
];
/** What a character costs in an answer that is to be brief. */
const BRIEF_COST = 0.0005;
/** A first run may pass its room up to here, when no shorter one reads as a whole. */
const LONGEST_RUN = 2000;
/** A post this short has no padding to cut, and each cut would lose something. */
const SHORT_POST = 400;
/** Above 1, it leaves less to the many unlikely units, which a long post has more of. */
const SHARPNESS = 1.3;
/** What it costs to repeat a sentence, so that the next can be understood, and to turn to a second post. One good answer settles a thread's own question. */
const COSTS = { repeat: 0.02, otherPost: 0.04, otherPostIfGeneral: 0.3 };
/** The training questions were written on any answer, so they cannot teach that the best one should be quoted. */
const RANK_COST = 15;
/** The question is the thread's own from here on, so that the post's "Yes" or "No" answers it. */
const OWN_QUESTION = 0.6;

export interface Composition {
  text: string;
  citations: Citation[];
}

export interface ComposeOptions {
  /** The chat's earlier answers, when this follows up on them. They are not said again. */
  said?: string;
  /** Set for a brief answer: one run, of this length if one so short reads as a whole. */
  characters?: number;
}

/** Whether a reader of `said` has seen this unit. */
export function createSeenTest(said: string): (unit: ValuedUnit) => boolean {
  const squeeze = (text: string): string => text.replace(/\s+|\[\d+\]/g, "");
  const earlier = squeeze(said);
  return (unit) => earlier !== "" && earlier.includes(squeeze(shownText(unit)));
}

/** A unit may be said again only if it alone has a word that the follow-up asks about, or takes the side that it asks for. */
function spentUnits(said: string, units: Candidate["units"]): Set<ValuedUnit> {
  const seen = new Set(units.filter(createSeenTest(said)));
  const unseenTerms = new Set(units.flatMap((unit) => (seen.has(unit) ? [] : unit.terms)));
  return new Set(
    [...seen].filter(({ terms, side }) => side <= 0 && terms.every((term) => unseenTerms.has(term))),
  );
}

/** Each unit's chance of making the point. Of a yes-or-no question, half of the point is the word that says which. */
function chancesOf(candidates: Candidate[], focus: Focus, spent: Set<ValuedUnit>): Map<ValuedUnit, number> {
  const units = candidates.flatMap((candidate) => candidate.units).filter((unit) => !spent.has(unit));
  const odds = units.map(
    (unit) => pointOdds(unit) ** SHARPNESS * Math.exp(-RANK_COST * unit.point.generalBehind),
  );
  const total = sum(odds) || 1;
  const [leader] = candidates;
  const isPolar = asksYesOrNo(focus.text) && (leader?.post.general ?? 0) >= OWN_QUESTION;
  const verdict = isPolar && leader?.units.filter(isSentence).slice(0, 3).find(saysYesOrNo);
  return new Map(units.map((unit, i) => [unit, (odds[i] as number) / total + Number(unit === verdict)]));
}

/** Beyond a doubtful cut may stand another person's answer, which must not pass for more of this one. */
function isPastCut(unit: ValuedUnit, quoted: ValuedUnit | undefined, units: ValuedUnit[]): boolean {
  const [from, to] = [unit.index, quoted?.index ?? unit.index].sort((a, b) => a - b) as [number, number];
  return units.slice(from + 1, to + 1).some(({ mayStartPost }) => mayStartPost);
}

/** One or two unbroken runs of these posts. Undefined if they hold nothing that has not been said. */
export async function composeAnswer(
  embedder: Embedder,
  focus: Focus,
  posts: QuotablePost[],
  { said = "", characters }: ComposeOptions = {},
): Promise<Composition | undefined> {
  const candidates = await candidatesOf(embedder, focus, posts);
  const chances = chancesOf(
    candidates,
    focus,
    spentUnits(
      said,
      candidates.flatMap(({ units }) => units),
    ),
  );
  const quoted = new Map<Candidate, ValuedUnit[]>();

  for (const room of characters === undefined ? ROOMS : [{ characters, cost: BRIEF_COST }]) {
    const taken = [...quoted.values()].flat();
    const runs = candidates.flatMap((candidate) => {
      const chanceOf = (unit: ValuedUnit): number | undefined =>
        taken.includes(unit) || isPastCut(unit, quoted.get(candidate)?.[0], candidate.units)
          ? undefined
          : repeats(unit, taken)
            ? 0
            : (chances.get(unit) ?? -COSTS.repeat);
      const isShort =
        characters === undefined && taken.length === 0 && lengthOfRun(candidate.units) <= SHORT_POST;
      const run =
        bestRun<ValuedUnit>(candidate.units, chanceOf, isShort ? { ...room, cost: 0 } : room) ??
        (taken.length === 0
          ? bestRun<ValuedUnit>(candidate.units, chanceOf, { ...room, characters: LONGEST_RUN })
          : undefined);
      const toll =
        (isShort ? lengthOfRun(run?.units ?? []) * room.cost : 0) +
        (quoted.has(candidate) ? 0 : COSTS.otherPost + COSTS.otherPostIfGeneral * candidate.post.general);
      return run ? [{ candidate, units: run.units, value: run.value - toll }] : [];
    });
    const [best] = runs.sort((a, b) => b.value - a.value);
    if (!best || (taken.length > 0 && best.value <= 0)) break;
    quoted.set(
      best.candidate,
      [...(quoted.get(best.candidate) ?? []), ...best.units].sort((a, b) => a.index - b.index),
    );
  }
  // When no run of any post reads as a whole, the best post's opening is still its answer.
  const [leader] = candidates;
  if (quoted.size === 0 && leader && !said) quoted.set(leader, leader.units.slice(0, 1));
  return composition([...quoted].map(([{ post }, units]) => ({ post, units })));
}

/** These units of these posts as Markdown, with their citations. Undefined if there are none. */
export function composition(parts: { post: QuotablePost; units: ValuedUnit[] }[]): Composition | undefined {
  const cited = parts.filter(({ units }) => units.length > 0);
  if (cited.length === 0) return undefined;
  return {
    text: cited.map(({ units }, i) => renderRuns(units, i + 1)).join("\n\n"),
    citations: cited.map(({ post, units }, i) => ({
      ...post.hit,
      n: i + 1,
      quotes: quotesOf(units, post.quotable),
    })),
  };
}

/** As it must be numbered to follow `earlier` citations. */
export function renumbered({ text, citations }: Composition, earlier: number): Composition {
  return {
    text: earlier === 0 ? text : replaceMarkers(text, (n) => `[${n + earlier}]`),
    citations: citations.map((one) => ({ ...one, n: one.n + earlier })),
  };
}

/** One after another. Undefined if there are none. */
export function joined([first, ...rest]: Composition[]): Composition | undefined {
  return rest.reduce((whole, one) => {
    const next = renumbered(one, whole?.citations.length ?? 0);
    return (
      whole && { text: `${whole.text}\n\n${next.text}`, citations: [...whole.citations, ...next.citations] }
    );
  }, first);
}
