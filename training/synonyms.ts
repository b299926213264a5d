// Lists which terms of the lexicon are synonyms. Usage: tsx training/synonyms.ts WORDNET_DICT_FOLDER
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stem } from "../text/terms.ts";
import { lexiconEntry } from "../models/lexicon.ts";
import { writeWeights } from "../models/weights.ts";
import { isStopWord } from "../text/stop-words.ts";

/** WordNet lists a word's senses commonest first. Later ones would make nearly any two words synonyms. */
const SENSES = 4;

const [folder = ""] = process.argv.slice(2);
const synsets = new Map<string, Set<string>>();
let licence = "";
for (const partOfSpeech of ["noun", "verb", "adj", "adv"]) {
  const lines = readFileSync(join(folder, `index.${partOfSpeech}`), "utf8").split("\n");
  licence = lines.flatMap((line) => /^ +\d+ (.*)/.exec(line)?.[1]?.trim() || []).join(" ");
  for (const line of lines.filter((one) => /^[a-z]{2,} /.test(one))) {
    const [word = "", , senses, ...rest] = line.trim().split(" ");
    if (!lexiconEntry(stem(word)).vector || isStopWord(stem(word))) continue;
    for (const offset of rest.slice(-Number(senses)).slice(0, SENSES))
      synsets.set(
        partOfSpeech + offset,
        (synsets.get(partOfSpeech + offset) ?? new Set<string>()).add(stem(word)),
      );
  }
}
const groups = new Set(
  [...synsets.values()].filter(({ size }) => size > 1).map((terms) => [...terms].sort().join(" ")),
);
writeWeights("synonyms", "training/synonyms.ts, from Princeton University's WordNet", {
  licence,
  groups: [...groups].sort().join(","),
});
