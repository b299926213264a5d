// Usage: tsx prepare.ts FOLDER THREADS_FILE...
// Writes the vocabulary, and the features and labels of pages made from the threads, for train.py.
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../core/random.ts";
import { featuresOf, LINK_REACH } from "../../ingest/flattened/features.ts";
import { describeLine, type LineDescription } from "../../ingest/flattened/line-description.ts";
import { pageLines } from "../../ingest/flattened/page-lines.ts";
import { createVocabulary, FIRST_TOKEN_ID, shapeId } from "../../ingest/flattened/vocabulary.ts";
import { buildVocabulary } from "./build-vocabulary.ts";
import { drawPages, type TrainingPage } from "./draw-pages.ts";
import { readPools, type Pool } from "./flat-threads.ts";

const [folder, ...files] = process.argv.slice(2);
if (!folder || files.length === 0) throw new Error("Usage: tsx prepare.ts FOLDER THREADS_FILE...");
mkdirSync(folder, { recursive: true });

const random = seededRandom(1);
const { training, validation } = readPools(files);
const entries = buildVocabulary(training);
const vocabulary = createVocabulary(entries);
const shapeIds = [...Array(FIRST_TOKEN_ID).keys(), ...entries.map(([token]) => shapeId(token))];
writeFileSync(join(folder, "vocabulary.json"), JSON.stringify(entries));
writeFileSync(join(folder, "inputs.json"), JSON.stringify({ linkReach: LINK_REACH, shapeIds }));

for (const [part, pools] of Object.entries({ validation, training })) {
  for (const [group, dominant] of Object.entries({ varied: false, dominant: true })) {
    const chosen = pools.filter((pool) => pool.dominant === dominant);
    writeSet(join(folder, `${part}-${group}`), chosen);
  }
}

function writeSet(path: string, pools: Pool[]): void {
  for (const kind of ["tokens", "measures", "links", "labels"]) writeFileSync(`${path}.${kind}`, "");
  for (const pool of pools) {
    const described = new Map<string, LineDescription>();
    const describe = (text: string): LineDescription => {
      if (!described.has(text)) described.set(text, describeLine(text, vocabulary));
      return described.get(text)!;
    };
    for (const page of Array.from({ length: passesOver(pool) }, () => drawPages(pool, random)).flat()) {
      const lines = pageLines(page.text);
      if (lines.length !== page.labels.length)
        throw new Error(`Labels and lines differ in: ${lines[0]?.text}`);
      const { tokens, measures, links } = featuresOf(lines, describe);
      appendFileSync(`${path}.tokens`, new Uint8Array(tokens.buffer));
      appendFileSync(`${path}.measures`, new Uint8Array(measures.buffer));
      appendFileSync(`${path}.links`, new Uint8Array(links.buffer));
      appendFileSync(`${path}.labels`, labelsOf(page));
    }
  }
  console.error(`Wrote ${path}`);
}

/** Small topics are laid out more often, and most of all those with code, as most real pages have it. */
function passesOver({ threads, dominant }: Pool): number {
  const withCode = threads.filter(({ answers }) => answers.flat().some((line) => line.code));
  return dominant ? 2 : withCode.length > threads.length / 3 ? 7 : 4;
}

/** Five bytes a line, in the order of the network's outputs: see ingest/flattened/tagger.ts. */
function labelsOf({ labels, threadless }: TrainingPage): Uint8Array {
  const rows = labels.map(({ role, starts, code, continues, title }) => {
    const tag = (role === "question" ? 0 : 2) + (starts ? 0 : 1);
    return [tag, code, continues, title, threadless].map(Number);
  });
  return Uint8Array.from(rows.flat());
}
