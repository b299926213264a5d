import { sum } from "../../core/maths.ts";
import type { Citation } from "../answer.ts";
import type { ReadPost, ScoredUnit } from "../reading/read-posts.ts";
import { replaceMarkers } from "./marker-text.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { quotesOf, renderRuns, runsOf, shownText } from "./render.ts";
import { bestRun, lengthOfRun, type Room } from "./runs.ts";
import { isSentence, type Unit } from "./units.ts";

/** The room of an answer's first run, and of its second. */
const ROOMS: Room[] = [
  { characters: 900, cost: 0.00015 },
  { characters: 500, cost: 0.00015 },
];
/** What a character costs in an answer that is to be brief. */
const BRIEF_COST = 0.0005;
/** A first run may pass its room up to here, when no shorter one reads as a whole. */
const LONGEST_RUN = 2000;
/** A post this short has no padding to cut, and each cut would lose something. */
const SHORT_POST = 400;
/** What it costs to repeat a sentence, so that the next can be understood, and to quote a second run. */
const COSTS = { repeat: 0.02, secondRun: 0.07 };
/** The reader sees no votes, and not where a window stands. For a thread's own question, these are added in log odds. */
const GENERAL = { behind: -15, opening: 4.5 };
/** The reader marks where a point starts. With this chance it goes on in the next sentence. */
const GOES_ON = 0.4;
/** What is left of the chance of a sentence that the chat has seen, where a follow-up may ask for it again. */
const SEEN_SHARE = 0.2;

export interface Composition {
  text: string;
  citations: Citation[];
}

export interface ComposeOptions {
  /** The chat's earlier answers, when this follows up on them. They are not said again. */
  said?: string;
  /** Unless it is just what a follow-up asks. */
  mayRepeat?: boolean;
  /** Set for a brief answer: one run, of this length if one so short reads as a whole. */
  characters?: number;
}

/** Whether a reader of `said` has seen this unit. */
export function createSeenTest(said: string): (unit: Unit) => boolean {
  const squeeze = (text: string): string => text.replace(/\s+|\[\d+\]/g, "");
  const earlier = squeeze(said);
  return (unit) => earlier !== "" && earlier.includes(squeeze(shownText(unit)));
}

/** The reader's log odds, and what it cannot see. `best` is the first of the posts that this one competes with. */
function scoreOf({ logOdds, index }: ScoredUnit, { general, merit }: ReadPost, best: ReadPost): number {
  const behind = GENERAL.behind * Math.max(0, best.merit - merit);
  return logOdds + general * (behind + GENERAL.opening / Math.sqrt(1 + index));
}

/** Each unit's chance of being part of the point. One that may not be said again has none. */
function chancesOf(posts: ReadPost[], { said = "", mayRepeat }: ComposeOptions): Map<Unit, number> {
  const wasSeen = createSeenTest(said);
  const odds = new Map<Unit, number>();
  for (const post of posts) {
    let carried = 0;
    for (const unit of post.units) {
      const share = !wasSeen(unit) ? 1 : mayRepeat ? SEEN_SHARE : 0;
      carried =
        share * (Math.exp(scoreOf(unit, post, posts[0]!)) + (unit.mayStartPost ? 0 : GOES_ON * carried));
      if (share > 0) odds.set(unit, carried);
    }
  }
  const total = sum([...odds.values()]) || 1;
  return new Map([...odds].map(([unit, own]) => [unit, own / total]));
}

/** The sentences that an answer would value most, best first. */
export function bestSentences(posts: ReadPost[], count: number): string[] {
  const scored = posts.flatMap((post) =>
    post.units.filter(isSentence).map((unit) => ({ text: unit.text, score: scoreOf(unit, post, posts[0]!) })),
  );
  return [...new Set(scored.sort((a, b) => b.score - a.score).map(({ text }) => text))].slice(0, count);
}

/** One or two unbroken runs of these posts. Undefined if they hold nothing that has not been said. */
export function composeAnswer(posts: ReadPost[], options: ComposeOptions = {}): Composition | undefined {
  const { said, characters } = options;
  const chances = chancesOf(posts, options);
  const quoted = new Map<ReadPost, Unit[]>();

  for (const room of characters === undefined ? ROOMS : [{ characters, cost: BRIEF_COST }]) {
    const taken = new Set([...quoted.values()].flat().map(({ plain }) => plain));
    const isSecond = taken.size > 0;
    const runs = posts.flatMap((post) => {
      const chanceOf = (unit: Unit): number | undefined =>
        taken.has(unit.plain) ? undefined : (chances.get(unit) ?? -COSTS.repeat);
      const isShort = characters === undefined && !isSecond && lengthOfRun(post.units) <= SHORT_POST;
      const run =
        bestRun(post.units, chanceOf, isShort ? { ...room, cost: 0 } : room) ??
        (isSecond ? undefined : bestRun(post.units, chanceOf, { ...room, characters: LONGEST_RUN }));
      const cost = isSecond ? COSTS.secondRun : isShort ? lengthOfRun(run?.units ?? []) * room.cost : 0;
      return run ? [{ post, units: run.units, value: run.value - cost }] : [];
    });
    const [best] = runs.sort((a, b) => b.value - a.value);
    if (!best || (isSecond && best.value <= 0)) break;
    quoted.set(
      best.post,
      [...(quoted.get(best.post) ?? []), ...best.units].sort((a, b) => a.index - b.index),
    );
  }
  // When no run of any post reads as a whole, the best post's opening is still its answer.
  const [leader] = posts;
  if (quoted.size === 0 && leader && !said) quoted.set(leader, leader.units.slice(0, 1));
  return composition([...quoted].map(([post, units]) => ({ post, units })));
}

/** Where a run stands in its file. Undefined if only its post's lines are known. */
function linesOf(
  { blockLines }: QuotablePost,
  run: Unit[],
): Pick<Citation, "startLine" | "endLine"> | undefined {
  const [first, last] = [run[0]!, run.at(-1)!].map((unit) =>
    blockLines?.findLast(([offset]) => offset <= unit.offset),
  );
  return first && last && { startLine: first[1], endLine: last[2] };
}

/** These units of these posts as Markdown, with their citations. Undefined if there are none. */
export function composition(parts: { post: QuotablePost; units: Unit[] }[]): Composition | undefined {
  // In a flattened page each run may be another person's, and must not pass for more of the one before.
  const cited = parts
    .flatMap(({ post, units }) =>
      (post.isGuessed ? runsOf(units) : [units]).map((own) => ({ post, units: own })),
    )
    .filter(({ units }) => units.length > 0);
  if (cited.length === 0) return undefined;
  return {
    text: cited.map(({ units }, i) => renderRuns(units, i + 1)).join("\n\n"),
    citations: cited.map(({ post, units }, i) => ({
      ...post.hit,
      ...linesOf(post, units),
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
