import { cohesion, repetition, sharedWeights } from "./cohesion.ts";
import { TOKEN_SLOTS, type LineDescription } from "./line-description.ts";
import type { PageLine } from "./page-lines.ts";

/** A measure is stored in one byte, in steps of 1/64. */
const STEPS = 64;
/** How many lines back a line is compared, itself included. */
export const LINK_REACH = 96;

/** The network's input, a row for each line. Training and reading both get it from here. */
export interface Features {
  tokens: Uint16Array;
  measures: Uint8ClampedArray;
  /** The root of the weight of the words, and then of the phrases, that it shares with each line in reach. */
  links: Uint8ClampedArray;
}

export function featuresOf(lines: PageLine[], describe: (text: string) => LineDescription): Features {
  const descriptions = lines.map((line) => describe(line.text));
  const columns = [
    ...cohesion(descriptions.map((line) => line.words)),
    ...cohesion(descriptions.map((line) => line.phrases)),
    ...repetition(descriptions.map((line) => line.whole)),
  ];
  const layout = ["opens", "closes", "blankBefore", "blankAfter"] as const;
  const width = layout.length + (descriptions[0]?.shape.length ?? 0) + columns.length;
  const tokens = new Uint16Array(lines.length * TOKEN_SLOTS);
  const measures = new Uint8ClampedArray(lines.length * width);
  let at = 0;
  descriptions.forEach((description, row) => {
    tokens.set(description.tokens, row * TOKEN_SLOTS);
    for (const sign of layout) measures[at++] = lines[row]![sign] ? STEPS : 0;
    for (const value of description.shape) measures[at++] = value * STEPS;
    for (const column of columns) measures[at++] = column[row]! * STEPS;
  });
  return { tokens, measures, links: linksOf(descriptions) };
}

function linksOf(lines: LineDescription[]): Uint8ClampedArray {
  const links = new Uint8ClampedArray(lines.length * 2 * LINK_REACH);
  (["words", "phrases"] as const).forEach((kind, half) => {
    const shared = sharedWeights(
      lines.map((line) => line[kind]),
      LINK_REACH,
    );
    for (let at = 0; at < shared.length; at++) {
      if (shared[at] === 0) continue;
      const row = Math.floor(at / LINK_REACH);
      links[at + (row + half) * LINK_REACH] = (Math.sqrt(shared[at]!) * STEPS) / 2;
    }
  });
  return links;
}
