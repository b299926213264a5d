import { stem } from "../../text/terms.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { CODE_SPAN, MODEL_MARKER } from "../quoting/marker-text.ts";

/** What stands right before a bracket that may be code: `arr` or `x = `. */
const OPERAND = String.raw`(?:(?<![\p{L}\p{N}_$.])[\p{L}_$][\p{L}\p{N}_$.]{0,60}(?<!\.))?`;
const BRACKETS = new RegExp(
  String.raw`${CODE_SPAN.source}|(?<operand>${OPERAND})(?<run>(?:${MODEL_MARKER.source})(?:,? ?(?:${MODEL_MARKER.source})){0,20})|\x60+`,
  "gisu",
);
/** Holds a marker's place until the words around it are mended. Controls are taken out of the text first. */
const GAP = "\0";
const ATTRIBUTION =
  /^(?:(?:according to|as \p{L}+ (?:in|by)|based on|per) (?:the )?(?:source|answer)?s? ?\0(?: and \0)?,? ?|(?:source|answer)? ?\0 (?:says|states|notes|explains|mentions)(?: that)?:? )(\S*)/iu;

export interface Claim {
  /** Without markers. Any bracketed number that is left stands in a code span. */
  text: string;
  /** The numbers that the model gave. */
  cited: number[];
}

/** Parts a model's sentence from its markers. `shown` is all that the model read, which tells `arr[1]` from `word[1]`. */
export function readClaim(sentence: string, shown: string): Claim {
  const cited: number[] = [];
  const clean = sentence.replace(/\p{Cc}/gu, " ").toWellFormed();
  let text = "";
  let from = 0;
  for (const match of clean.matchAll(BRACKETS)) {
    const { ticks, operand = "", run } = match.groups as Record<string, string | undefined>;
    const before = clean.slice(Math.max(0, match.index - 3), match.index);
    text += clean.slice(from, match.index);
    from = match.index + match[0].length;
    // Two spans that touch would read as other spans. A stray backtick, which would pair with a later one, is left out.
    const addCode = (span: string): void => void (text += text.endsWith("`") ? ` ${span}` : span);
    if (ticks) addCode(match[0]);
    if (run === undefined) continue;

    const [code = ""] = /^(?:\[[\d, -]+\])*/.exec(run) ?? [];
    const isIndex =
      operand !== "" && (shown.includes(`${operand}[`) || /^ ?[\p{L}=]/u.test(clean.slice(from, from + 2)));
    const isValue =
      /\b0\b/.test(code) ||
      (!operand && (/= ?$/.test(before) || (code.includes(",") && shown.includes(code))));
    // In `arr[1][2]` the second may be a marker: the source tells.
    const first = code.slice(0, code.indexOf("]") + 1);
    const asCode = !(isIndex || isValue) ? "" : shown.includes(operand + code) ? code : first;
    if (asCode) addCode(`\`${operand}${asCode}\``);
    else text += operand;
    const numbers =
      run
        .slice(asCode.length)
        .replace(/\]\([^)]*\)|†[^】]*/g, "")
        .match(/\d+/g) ?? [];
    cited.push(...numbers.map(Number));
    if (numbers.length > 0) text += GAP;
  }
  text = (text + clean.slice(from))
    .replace(/\s+/g, " ")
    .replace(ATTRIBUTION, (_, word: string) =>
      /^\p{Ll}+$/u.test(word) && isStopWord(stem(word)) ? word[0]?.toUpperCase() + word.slice(1) : word,
    )
    .replace(/ ?\(\0\)/g, GAP)
    .replace(/(?<=`) ?\0+(?=`)|(?<=[\p{L}\p{N}[\]]) ?\0+(?=[\p{L}\p{N}[\]])/gu, " ")
    .replace(/ ?\0/g, "")
    .trim();
  return { text, cited };
}
