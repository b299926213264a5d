import { createRequire } from "node:module";

type Stemmer = (word: string) => string;

/** The library's name for each language, by its ISO 639 code. Its Swedish and Serbian leave most words as they are. */
const NAMES: Record<string, string | undefined> = {
  ...{ ar: "arabic", bg: "bulgarian", da: "danish", de: "german", el: "greek", es: "spanish", fi: "finnish" },
  ...{ fr: "french", hi: "indian", hu: "hungarian", it: "italian", lt: "lithuanian", nb: "norwegian" },
  ...{ nl: "dutch", pt: "portuguese", ro: "romanian", ru: "russian", tr: "turkish", uk: "ukrainian" },
};
/** With no stemmer, up to two letters come off a word, and at least five stay. */
const CUT = { most: 2, kept: 5 };

function cutShort(word: string): string {
  return word.slice(0, Math.max(CUT.kept, word.length - CUT.most));
}

/** It takes a word in lower case. Each stemmer is loaded when it is first needed. */
export function stemmerOf(language: string): Stemmer {
  const name = NAMES[language];
  if (!name) return cutShort;
  return (createRequire(import.meta.url)(`@orama/stemmers/${name}`) as { stemmer: Stemmer }).stemmer;
}
