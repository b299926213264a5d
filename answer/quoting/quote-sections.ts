import { sharedHeadings } from "../../core/thread.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { type Composition, composition, createSeenTest, joined } from "./compose.ts";
import { asLiteral } from "./markers.ts";
import { candidatesOf, pointOdds } from "./point.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { shownLength, windowOf } from "./section-window.ts";
import { type Focus, unitsWithTerms, type ValuedUnit } from "./valuation.ts";

/** In characters: for all the sections of a reply, and the most and the least for a part of one. */
const ROOM = { whole: 1400, part: 1150, least: 400 };
/** The odds were fitted to find one sentence. Flattened, they find the stretch that has many good ones. */
const FLATTENING = 0.3;

/** What is not yet said of a section: all of that if it fits, and otherwise its best stretch. */
async function unitsToQuote(
  embedder: Embedder,
  focus: Focus,
  post: QuotablePost,
  said: string,
  room: number,
): Promise<ValuedUnit[]> {
  const wasSeen = createSeenTest(said);
  const isNew = (unit: ValuedUnit): boolean =>
    unit.kind !== "unparsed" && /[\p{L}\p{N}]/u.test(unit.plain) && !wasSeen(unit);
  const whole = unitsWithTerms({ text: post.quotable, passageCosines: [] }, focus).filter(isNew);
  if (shownLength(whole) <= room) return whole;
  if (room < ROOM.least) return [];
  const [candidate] = await candidatesOf(embedder, focus, [post]);
  return windowOf(
    candidate?.units.filter(isNew) ?? [],
    (unit) => pointOdds(unit) ** FLATTENING,
    Math.min(room, ROOM.part),
  );
}

export interface SectionOptions {
  /** The chat's earlier answers, which are not said again. */
  said?: string;
  /** Of the reply's room. */
  share?: number;
  /** Stands in place of the heading. */
  label?: string;
}

function underLabel(label: string, quoted: Composition): Composition {
  return label ? { ...quoted, text: `**${asLiteral(label)}**\n\n${quoted.text}` } : quoted;
}

/** As many of these sections as there is room for, in their page's order and each under its heading. The most needed come first. */
export async function quoteSections(
  embedder: Embedder,
  focus: Focus,
  posts: QuotablePost[],
  { said = "", share = 1, label }: SectionOptions,
): Promise<Composition | undefined> {
  const parts: { post: QuotablePost; units: ValuedUnit[] }[] = [];
  let room = ROOM.whole * share;
  for (const post of posts) {
    const units = await unitsToQuote(embedder, focus, post, said, room);
    if (units.length === 0 || (parts.length > 0 && shownLength(units) > room)) continue;
    parts.push({ post, units });
    room -= shownLength(units);
  }
  const shared = sharedHeadings(parts.map(({ post }) => post.hit));
  const labelOf = ({ hit: { headings = [] } }: QuotablePost): string =>
    label ?? headings.slice(Math.max(1, Math.min(shared.length, headings.length - 1))).join(" › ");
  return joined(
    parts
      .sort((a, b) => a.post.section! - b.post.section!)
      .map((part, i) =>
        underLabel(
          i > 0 && labelOf(part.post) === labelOf(parts[i - 1]!.post) ? "" : labelOf(part.post),
          composition([part])!,
        ),
      ),
  );
}
