import type { Reporter } from "../../core/progress.ts";
import { FAST_MODEL, isForEnglish } from "../../models/model-names.ts";
import type { Indexing } from "./index-threads.ts";

const LONG_MINUTES = 30;
/** One slow core embeds fewer terms than this in that time, so nothing is timed. */
const FEWEST_TERMS = 1_000_000;
/** Few enough to take a second or two, and enough to keep many cores busy. */
const SAMPLE = {
  texts: 32,
  text: "Open the settings, choose the second tab, and save. ".repeat(12),
  terms: 108,
};

/** Before a long wait, says how long, while another model can still be chosen at no loss. */
export async function warnIfLong({ store, embedder }: Indexing, { warn }: Reporter): Promise<void> {
  const { terms } = await store.backlog();
  if (terms < FEWEST_TERMS) return;
  const texts = Array.from({ length: SAMPLE.texts }, () => SAMPLE.text);
  // The first round starts the processes.
  await embedder.embedDocuments(texts);
  const started = performance.now();
  await embedder.embedDocuments(texts);
  const minutes = Math.round(
    (((performance.now() - started) / 60_000) * terms) / (SAMPLE.texts * SAMPLE.terms),
  );
  if (minutes <= LONG_MINUTES) return;
  const faster =
    embedder.model !== FAST_MODEL && isForEnglish(embedder.model)
      ? ` --model ${FAST_MODEL} is faster, and finds a little less. To change to it, stop this and run: quoth reembed --model ${FAST_MODEL}`
      : "";
  warn(`Embedding these documents will take up to about ${minutes} minutes. You can ask meanwhile.${faster}`);
}
