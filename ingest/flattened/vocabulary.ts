const TOKEN = /[\p{L}\p{N}_]+(?:'\p{L}{1,2}\b)?|\.\.\.|>>>|\/\/|[^\s]/gu;

/** What the network sees of a token that it does not know. The first match counts. */
const SHAPES = [
  /^\d+$/,
  /^\d/,
  /_/,
  /\d/,
  /^\p{Ll}+ing$/u,
  /^\p{Ll}+ed$/u,
  /^\p{Ll}+ly$/u,
  /^\p{Ll}+s$/u,
  /^[\p{Ll}']+$/u,
  /^\p{Lu}+$/u,
  /^\p{Lu}\p{Ll}+ing$/u,
  /^\p{Lu}\p{Ll}+ly$/u,
  /^\p{Lu}[\p{Ll}']+$/u,
  /^\p{Ll}/u,
  /^\p{L}/u,
  /^/,
];

/** Id 0 is padding, then come the shapes, then the known tokens. */
export const FIRST_TOKEN_ID = 1 + SHAPES.length;

/** Each known token, with how rare it is among threads: 0 if all hold it, 100 if hardly any does. */
export type VocabularyEntries = [token: string, idf: number][];

export type Vocabulary = Map<string, { id: number; idf: number }>;

export function createVocabulary(entries: VocabularyEntries): Vocabulary {
  return new Map(entries.map(([token, idf], index) => [token, { id: FIRST_TOKEN_ID + index, idf }]));
}

export function shapeId(token: string): number {
  return 1 + SHAPES.findIndex((shape) => shape.test(token));
}

export function tokenize(text: string): string[] {
  return text.replaceAll("’", "'").replaceAll("@", "#").match(TOKEN) ?? [];
}
