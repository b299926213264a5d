import { BertTokenizer, type PreTrainedTokenizer } from "@xenova/transformers";
import { memoised } from "../../core/memoised.ts";

const REMEMBERED = { words: 30_000, length: 24 };

/** A text's tokens, without those that open and close it. */
type TokenIds = (text: string) => number[];

/** BERT's tokens never span a space, so each word is cut only once. That saves most of the tokenizer's time. */
export const tokenIdsOf = memoised((tokenizer: PreTrainedTokenizer): TokenIds => {
  const encode: TokenIds = (text) => tokenizer.encode(text, null, { add_special_tokens: false });
  if (!(tokenizer instanceof BertTokenizer)) return encode;
  const known = new Map<string, number[]>();
  function idsOfWord(word: string): number[] {
    let ids = known.get(word);
    if (ids) return ids;
    ids = encode(word);
    if (known.size >= REMEMBERED.words) known.clear();
    // A slice of a string keeps the whole string alive, so the key is a copy.
    if (word.length <= REMEMBERED.length) known.set(structuredClone(word), ids);
    return ids;
  }
  return (text) => (text.match(/[^ \n\t]+/g) ?? []).flatMap(idsOfWord);
});
