import type { Cut, Thread } from "../../core/thread.ts";
import { buildThreads } from "./build-threads.ts";
import { chooseCuts } from "./choose-cuts.ts";
import { checkCuts } from "./cuts.ts";
import { bindToLayout } from "./layout.ts";
import { pageLines } from "./page-lines.ts";
import { isPage } from "./recognise-page.ts";
import { loadTagger, type TaggedLine } from "./tagger.ts";

/**
 * Recovers the threads of a flattened page, in time linear in its size. Gives undefined for text that is no thread.
 * `cuts` replace the tagger's own, and make any text a page.
 */
export async function readPage(text: string, { cuts }: { cuts?: Cut[] } = {}): Promise<Thread[] | undefined> {
  if (cuts) checkCuts(cuts, text);
  const untagged = pageLines(text);
  if (untagged.length === 0) return cuts && [];
  const tagger = await loadTagger();
  const lines: TaggedLine[] = [];
  for await (const window of tagger.tag(untagged)) {
    if (!cuts && lines.length === 0 && !isPage(window)) return undefined;
    lines.push(...window);
  }
  bindToLayout(lines);
  const corrected = cuts !== undefined;
  return buildThreads({ lines, cuts: cuts ?? chooseCuts(lines), corrected });
}
