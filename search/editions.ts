import { posix } from "node:path";
import { groupBy } from "../core/group-by.ts";
import { memoised } from "../core/memoised.ts";
import { sharedHeadings, titlePath } from "../core/thread.ts";
import type { StoredThread } from "../index/store/store.ts";
import { editionMarks, withoutEditionMarks } from "../ingest/edition-marks.ts";

/** A page that ranks further behind its namesake than this says something else, as the notes of two releases do. */
const SAME_PAGE_GAP = 0.15;
const NAMED_NUMBER =
  /(?<=\bv|\b(?:version|release) ?)\d+(?:\.(?:\d+|x))*|\b\d+(?:\.(?:\d+|x))+|\b(?:19|20)\d\d\b/gi;

interface Scored {
  match: { stored: StoredThread };
  score: number;
}

/** Set on each version of a page that stands in several. */
export interface Edition {
  /** The same for all of them. */
  page: string;
  /** Such as `version-1.x` or `2023`. Empty for one that has no mark. */
  label: string;
  /** It is the one that was named, or else the current one. Several are, where nothing tells them apart. */
  isWanted: boolean;
}

const pageOf = memoised(({ thread: { title, posts }, document: { source } }: StoredThread) => {
  if (!posts[1]?.headings) return undefined;
  const headings = sharedHeadings(posts);
  return {
    page: withoutEditionMarks(`${posix.basename(source)} ${titlePath({ title, headings })}`),
    marks: editionMarks(source, headings[0]),
  };
});

const numbersOf = (mark: string): number[] => (mark.match(/\d+/g) ?? []).map(Number);

/** Higher for the more current, place by place. A page with no mark is the one that is kept up to date. */
function currencyOf(marks: string[]): number[] {
  if (marks.length === 0 || marks.some((mark) => /^(latest|current|stable)$/i.test(mark))) return [2];
  const numbers = marks.flatMap(numbersOf);
  const isToCome = /^\d{4}$/.test(marks[0]!) && numbers[0]! > new Date().getFullYear();
  return [Number(!isToCome && marks.every((mark) => /\d/.test(mark))), ...numbers];
}

/** How many places of its number the question names: "1.4" and "version 1" both name `1.x`. */
function namedPlaces(marks: string[], question: string): number {
  const named = (question.match(NAMED_NUMBER) ?? []).map(numbersOf);
  const places = marks
    .map(numbersOf)
    .flatMap((own) =>
      named.map((asked) =>
        own.every((n, i) => n === (asked[i] ?? n)) ? Math.min(own.length, asked.length) : 0,
      ),
    );
  return Math.max(0, ...places);
}

function compare(one: number[], other: number[]): number {
  const place = (one.length > other.length ? one : other).findIndex((_, i) => one[i] !== other[i]);
  return place < 0 ? 0 : (other[place] ?? -1) - (one[place] ?? -1);
}

/** Among the versions of one page, the wanted one takes the best one's place and score. `threads` are best first. */
export function withEditions<Thread extends Scored>(
  threads: Thread[],
  question: string,
): (Thread & { edition?: Edition })[] {
  const ordered: (Thread & { edition?: Edition })[] = [...threads];
  for (const [page, namesakes] of groupBy(threads, ({ match }) => pageOf(match.stored)?.page)) {
    const near = namesakes.filter(({ score }) => namesakes[0]!.score - score <= SAME_PAGE_GAP);
    const group = [...groupBy(near, ({ match }) => match.stored.document.id).values()].map(([best]) => best!);
    if (page === undefined || group.length < 2) continue;
    const all = group.map(({ match }) => pageOf(match.stored)!.marks);
    const editions = group.map((thread, i) => {
      const marks = all[i]!.filter((mark) => !all.every((other) => other.includes(mark)));
      return { thread, label: marks.join(" "), rank: [namedPlaces(marks, question), ...currencyOf(marks)] };
    });
    if (editions.every(({ label }) => !label)) continue;
    editions.sort((a, b) => compare(a.rank, b.rank));
    for (const [i, { thread, label, rank }] of editions.entries()) {
      const edition = { page, label, isWanted: compare(rank, editions[0]!.rank) === 0 };
      ordered[threads.indexOf(group[i]!)] = { ...thread, score: group[i]!.score, edition };
    }
  }
  return ordered;
}
