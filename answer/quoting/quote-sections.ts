import { sharedHeadings } from "../../core/thread.ts";
import type { ReadPost } from "../reading/read-posts.ts";
import { type Composition, composition, createSeenTest, joined } from "./compose.ts";
import { asLiteral } from "./markers.ts";
import type { QuotablePost } from "./quotable-posts.ts";
import { shownLength, windowOf } from "./section-window.ts";
import type { Unit } from "./units.ts";

/** In characters: for all the sections of a reply, and the most and the least for a part of one. */
const ROOM = { whole: 1400, part: 1150, least: 400 };
/** Evens out the reader's scores, so that a stretch of several good sentences beats a single best one. */
const FLATTENING = 0.7;

/** What is not yet said of a section: all of that if it fits, and otherwise its best stretch. */
function unitsToQuote({ units }: ReadPost, said: string, room: number): Unit[] {
  const wasSeen = createSeenTest(said);
  const whole = units.filter(
    (unit) => unit.kind !== "unparsed" && /[\p{L}\p{N}]/u.test(unit.plain) && !wasSeen(unit),
  );
  if (shownLength(whole) <= room) return whole;
  return room < ROOM.least
    ? []
    : windowOf(whole, ({ logOdds }) => Math.exp(FLATTENING * logOdds), Math.min(room, ROOM.part));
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
export function quoteSections(
  posts: ReadPost[],
  { said = "", share = 1, label }: SectionOptions = {},
): Composition | undefined {
  const parts: { post: QuotablePost; units: Unit[] }[] = [];
  let room = ROOM.whole * share;
  for (const post of posts) {
    const units = unitsToQuote(post, said, room);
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
