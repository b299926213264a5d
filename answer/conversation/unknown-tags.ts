import { oneEditAway } from "../../text/spelling.ts";
import type { Store } from "../../index/store/store.ts";
import type { Ranker } from "../../search/ranker.ts";
import { emphasised } from "../quoting/markers.ts";

const COMPARED_TAGS = 5000;
const NEAREST_TAGS = 5;

/** What to say when a tag filter leaves no thread. Tags that are spelled alike come first, then those of the nearest threads. */
export async function unknownTagsReply(
  { store, ranker }: { store: Store; ranker: Ranker },
  question: string,
  asked: string[],
): Promise<string> {
  const wanted = asked.map((tag) => tag.toLowerCase());
  const known = (await store.tags(COMPARED_TAGS)).map(({ tag }) => tag);
  const spellings = new Set(wanted.flatMap((tag) => oneEditAway(tag.slice(0, 40))));
  const isAlike = (tag: string): boolean =>
    spellings.has(tag) ||
    wanted.some((one) => Math.min(one.length, tag.length) > 2 && (tag.includes(one) || one.includes(tag)));
  const { threads } = await ranker.rank(`${wanted.join(" ")} ${question}`, { count: NEAREST_TAGS });
  const nearest = [
    ...new Set([
      ...known.filter(isAlike),
      ...threads.flatMap(({ match }) => match.stored.thread.tags),
      ...known,
    ]),
  ];
  const named = (tags: string[], joint: string): string => tags.map((tag) => emphasised(tag)).join(joint);
  const advice =
    nearest.length > 0
      ? `The nearest tags are ${named(nearest.slice(0, NEAREST_TAGS), ", ")}.`
      : "These documents have no tags: ask without one.";
  return `No thread has the tag ${named(asked, " or ")}. ${advice}`;
}
