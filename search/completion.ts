import { stem } from "../text/terms.ts";
import type { Store } from "../index/store/store.ts";
import { type Embedder, wordCounter } from "../models/embedding/embedder.ts";
import { isStopWord } from "../text/stop-words.ts";

const LAST_WORD = /(?<![\p{L}\p{N}_])[\p{L}_][\p{L}\p{N}_]{2,40}$/u;
/** What stemming takes off. A term is a stem, and the model knows a word better. */
const ENDINGS = [
  "",
  "e",
  "y",
  "ion",
  "ation",
  "ate",
  "ing",
  "ment",
  "ent",
  "ence",
  "ance",
  "ity",
  "al",
  "er",
  "or",
  "ive",
  "able",
];

/** A search as it is typed may end in half a word. If no thread has that, it is taken for the start of one that some have. */
export async function withLastWordCompleted(store: Store, embedder: Embedder, text: string): Promise<string> {
  const [typed] = LAST_WORD.exec(text.slice(-50)) ?? [];
  if (!typed || isStopWord(stem(typed))) return text;
  const prefix = typed.toLowerCase();
  // "configurat" is past its stem, and so is no term's start.
  const stems = [1, 2, 3, 4].map((cut) => prefix.slice(0, -cut)).filter(({ length }) => length > 3);
  const { counts } = await store.termStatistics([prefix, stem(prefix), ...stems], []);
  if (counts.has(prefix) || counts.has(stem(prefix))) return text;

  const completion = await store.completion(prefix);
  const words = (completion ? [completion] : stems.filter((one) => counts.has(one))).flatMap((term) =>
    ENDINGS.map((ending) => (ending === "y" ? term.replace(/i$/, "") : term) + ending).filter(
      (word) => word.startsWith(prefix) && (word === term || stem(word) === term),
    ),
  );
  const countTokens = await wordCounter(embedder);
  const [word] = words.sort((a, b) => countTokens(a) - countTokens(b));
  if (!word) return text;
  // "cat" may be whole, and only look like the start of "category".
  return countTokens(prefix) === 1 ? `${text} ${word}` : text + word.slice(prefix.length);
}
