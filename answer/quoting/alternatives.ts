import { titlePath } from "../../core/thread.ts";
import { lettersOf } from "../../ingest/readers/prose/question-signs.ts";
import { withoutEditionMarks } from "../../ingest/edition-marks.ts";
import type { Hit } from "../../search/hit.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { asLiteral } from "./markers.ts";
import { type QuotablePost, quotablePostsOf } from "./quotable-posts.ts";

const MOST = 3;
/** Further behind than this, the question fits one of them better, whatever its words. */
const GAP = 0.05;

const ownHeading = (hit: Hit): string => withoutEditionMarks(titlePath(hit).split(" › ").at(-1)!);
const termsIn = (text: string): string[] => subjectTerms(text).map((term) => term.text);
const placeOf = (hit: Hit): string[] => termsIn(`${titlePath(hit)}\n${hit.source.replace(/[-_/]/g, " ")}`);

function counterpart(post: QuotablePost, thread: RankedThread): QuotablePost | undefined {
  const same = quotablePostsOf(thread).filter(
    ({ hit }) => hit.headings && ownHeading(hit) === ownHeading(post.hit),
  );
  return same.some(({ quotable }) => lettersOf(quotable) === lettersOf(post.quotable)) ? undefined : same[0];
}

/**
 * The posts that say something else under the same heading or question, of another plan, product or version, where the
 * question names none of them. `post` is the best of `best`.
 */
export function alternativesTo(
  post: QuotablePost,
  best: RankedThread,
  threads: RankedThread[],
  question: string,
): QuotablePost[] {
  const [asked, own] = [termsIn(question), placeOf(post.hit)];
  const isOpen = ({ hit }: QuotablePost): boolean => {
    const other = placeOf(hit);
    return (
      asked.some((term) => own.includes(term)) &&
      asked.every((term) => own.includes(term) === other.includes(term))
    );
  };
  return threads
    .filter(
      (other) =>
        other.match !== best.match &&
        Math.abs(best.score - other.score) <= GAP &&
        other.edition?.isWanted !== false,
    )
    .flatMap((other) => counterpart(post, other) ?? [])
    .filter(isOpen)
    .slice(0, MOST - 1);
}

/** What tells each from the others: its headings, or else its file. */
export function labelsOf(posts: QuotablePost[]): string[] {
  const paths = posts.map(({ hit }) => titlePath(hit).split(" › "));
  const labels = paths.map((path) =>
    path.filter((heading) => !paths.every((other) => other.includes(heading))).join(" › "),
  );
  return labels.includes("") || new Set(labels).size < labels.length
    ? posts.map(({ hit }) => hit.source)
    : labels;
}

/** Says so, if another version of the page has other text in these places. */
export function otherEditionsLine(
  posts: QuotablePost[],
  best: RankedThread,
  threads: RankedThread[],
): string | undefined {
  const others = threads.filter(
    (other) =>
      best.edition &&
      other.edition?.page === best.edition.page &&
      !other.edition.isWanted &&
      posts.some((post) => counterpart(post, other)),
  );
  if (others.length === 0) return undefined;
  const names = others
    .slice(0, MOST)
    .map(({ edition, match }) => asLiteral(edition!.label || match.stored.document.source));
  const own = best.edition!.label
    ? `This is from ${asLiteral(best.edition!.label)}.`
    : "This is from the current version.";
  return `${own} ${names.length > 1 ? "Other versions of this page differ" : "Another version of this page differs"}: ${names.join(", ")}.`;
}
