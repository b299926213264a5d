import { readFileSync } from "node:fs";
import { meanDirection, type Vector } from "../core/vectors.ts";
import { lazyWeights, weightsPath } from "./weights.ts";

/** What is known of a keyword term apart from any store. A small store is too little to learn this from. */
export interface LexiconEntry {
  /** From 0 for a term that every thread has, to 1 for one that none had. */
  idf: number;
  /** The chance that a thread's posts have the term if its title does: high for "sort", low for "best". */
  titleRecall: number;
  /** The chance that the answers take it up if the question's body has it: low for "thanks" or "wondering". */
  uptake: number;
  /** Near to the vectors of its synonyms, and also of its opposite. Undefined for a term that is not listed. */
  vector?: Vector;
}

export const LEXICON_FILE = "lexicon.bin";
/** A row of the file is the three shares in 127ths, and then the vector. */
export const SHARES = ["idf", "titleRecall", "uptake"] as const;

const index = lazyWeights<{ terms: string; unlisted: LexiconEntry }>("lexicon");
let table: { rows: Map<string, number>; bytes: Int8Array; entries: LexiconEntry[] } | undefined;

function loadTable(): NonNullable<typeof table> {
  const { buffer, byteOffset, length } = readFileSync(weightsPath(LEXICON_FILE));
  const rows = new Map(
    index()
      .terms.split(" ")
      .map((term, row) => [term, row]),
  );
  return {
    rows,
    bytes: new Int8Array(buffer, byteOffset, length),
    entries: new Array<LexiconEntry>(rows.size),
  };
}

export function lexiconEntry(term: string): LexiconEntry {
  const { rows, bytes, entries } = (table ??= loadTable());
  const row = rows.get(term);
  if (row === undefined) return index().unlisted;
  if (entries[row]) return entries[row];
  const width = bytes.length / rows.size;
  const values = Float32Array.from(bytes.subarray(row * width, (row + 1) * width), (byte) => byte / 127);
  const [idf = 0, titleRecall = 0, uptake = 0] = values;
  return (entries[row] = {
    idf,
    titleRecall,
    uptake,
    vector: meanDirection([values.subarray(SHARES.length)]),
  });
}
