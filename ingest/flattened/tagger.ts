import { readFile } from "node:fs/promises";
import { QuothError, messageOf } from "../../core/errors.ts";
import { loadTaggerNetworks, OUTPUTS } from "../../models/tagger-networks.ts";
import { weightsPath } from "../../models/weights.ts";
import { featuresOf } from "./features.ts";
import { describeLine } from "./line-description.ts";
import type { PageLine } from "./page-lines.ts";
import { createVocabulary, type VocabularyEntries } from "./vocabulary.ts";

/** A long page is tagged a window at a time, with some lines of context on either side. */
const WINDOW = 1200;
const CONTEXT = 130;

export const TAGS = ["questionStart", "inQuestion", "answerStart", "inAnswer"] as const;
export type Tag = (typeof TAGS)[number];

/** A line, and the network's probabilities for it. Those of the four tags sum to 1. */
export interface TaggedLine extends PageLine, Record<Tag, number> {
  code: number;
  /** That it goes on with the paragraph of the line before. */
  continues: number;
  title: number;
  /** That it stands in text in which nobody asks. */
  threadless: number;
}

export interface Tagger {
  /** Yields the lines in order, a window at a time. */
  tag(lines: PageLine[]): AsyncGenerator<TaggedLine[]>;
}

let loading: Promise<Tagger> | undefined;

export function loadTagger(): Promise<Tagger> {
  loading ??= createTagger().catch((cause: unknown) => {
    loading = undefined;
    if (cause instanceof QuothError) throw cause;
    throw new QuothError(
      "unavailable",
      `Cannot load the post tagger (${messageOf(cause)}). Reinstall Quoth.`,
      { cause },
    );
  });
  return loading;
}

async function createTagger(): Promise<Tagger> {
  const run = await loadTaggerNetworks();
  const entries = await readFile(weightsPath("tagger-vocabulary.json"), "utf8");
  const vocabulary = createVocabulary(JSON.parse(entries) as VocabularyEntries);

  async function* tag(lines: PageLine[]): AsyncGenerator<TaggedLine[]> {
    for (let start = 0; start < lines.length; start += WINDOW) {
      const before = Math.min(start, CONTEXT);
      const seen = lines.slice(start - before, start + WINDOW + CONTEXT);
      const features = featuresOf(seen, (text) => describeLine(text, vocabulary));
      const scores = await run(features, seen.length);
      yield seen.slice(before, before + WINDOW).map((line, row) => {
        const at = (before + row) * OUTPUTS;
        return withProbabilities(line, [...scores.subarray(at, at + OUTPUTS)]);
      });
    }
  }

  return { tag };
}

function withProbabilities(line: PageLine, scores: number[]): TaggedLine {
  const odds = scores.map(Math.exp);
  const total = odds.slice(0, TAGS.length).reduce((sum, value) => sum + value);
  const share = (output: number): number => odds[output]! / total;
  const chance = (output: number): number => 1 / (1 + 1 / odds[output]!);
  const probabilities = {
    questionStart: share(0),
    inQuestion: share(1),
    answerStart: share(2),
    inAnswer: share(3),
    code: chance(4),
    continues: chance(5),
    title: chance(6),
    threadless: chance(7),
  };
  return Object.assign(probabilities, line);
}

export function startChance(line: TaggedLine): number {
  return line.questionStart + line.answerStart;
}
