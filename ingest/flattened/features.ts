import { cohesion, repetition } from "./cohesion.ts";
import { TOKEN_SLOTS, type LineDescription } from "./line-description.ts";
import type { PageLine } from "./page-lines.ts";

/** A measure is stored in one byte, in steps of 1/64. */
const STEPS = 64;

/** The network's input, a row for each line. Training and reading both get it from here. */
export interface Features {
  tokens: Uint16Array;
  measures: Uint8ClampedArray;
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
  return { tokens, measures };
}
