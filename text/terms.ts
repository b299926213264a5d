import { englishStem, NAME_LIKE_STOP_WORD } from "./english.ts";
import { folded, PAIRED, withoutArabicParticles, withWordBreaks } from "./scripts.ts";

export const MAX_TERM = 64;
const WORD = String.raw`[\p{L}\p{M}\p{N}_]{1,${MAX_TERM}}`;
const JOINT = String.raw`(?:::|->|[./\\-])`;
const TOKEN = new RegExp(
  String.raw`(?<sigil>(?<![\p{L}\p{N}_-])(?:--?|[@#$.]))?(?<chain>${WORD}(?:${JOINT}${WORD}){0,15})` +
    String.raw`(?<suffix>(?<=\p{L})(?:\+\+|#)(?!\p{L}))?(?:['’](?:s|t|d|m|re|ve|ll)\b)?` +
    String.raw`|(?<operator>[-+*/%^&|~!?:.=<>@$#]+)`,
  "gu",
);
/** Sets the country "US" apart from "us". */
const NAME_MARK = "^";
/** The ending of "IDs" and "PCs". */
const SHORT_PLURAL = /(?<=^[A-Z]{2})s$/;
const JOINTS = new RegExp(`(${JOINT})`);
const PARTS = /\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}\p{Lo}]+|\p{Lu}|\p{N}+/gu;

export interface Term {
  text: string;
  /**
   * `word`: plain language. `symbol`: an identifier, path, flag, version or operator, as it was written.
   * `part`: a piece of a symbol.
   */
  kind: "word" | "symbol" | "part";
  /** As it stands in the text. */
  written: string;
}

const stems = new Map<string, string>();

/** A word as the store has it. Only English endings are taken off: those of other languages come off the question. */
export function stem(word: string): string {
  let known = stems.get(word);
  if (known === undefined) {
    known = englishStem(withoutArabicParticles(folded(word.replace(SHORT_PLURAL, ""))));
    if (stems.size >= 100_000) stems.clear();
    stems.set(word, known);
  }
  return known;
}

/** With a hyphen or without, "e-mail" and "W-9" are the same words. A range or a date keeps its hyphens. */
function compound(chain: string): string {
  return /^[\p{L}\p{N}-]+$/u.test(chain) && /\p{L}/u.test(chain)
    ? stem(chain.replaceAll("-", ""))
    : folded(chain);
}

type Emit = (text: string, kind: Term["kind"], written: string) => void;

function emitWord(word: string, inSymbol: boolean, emit: Emit): void {
  if (/^\p{Lu}?\p{Ll}*$|^\p{Lu}+s?$|^\p{N}{1,2}$/u.test(word))
    return emit(stem(word), inSymbol ? "part" : "word", word);
  if (word.search(PAIRED) === 0) {
    // The last character stands alone, so that each character starts one term.
    [...word].forEach((first, i, all) => emit(first + (all[i + 1] ?? ""), "word", word));
    return;
  }
  emit(stem(word), /[_\p{N}\p{Lu}]/u.test(word) ? "symbol" : "word", word);
  const parts = word.match(PARTS) ?? [];
  if (parts[0] !== word) for (const part of parts) if (part.length > 1) emit(stem(part), "part", part);
}

/** `a.b.c` is found whole, by `a.b` and `b.c`, and by each of its words. */
function emitChain(chain: string, suffix: string, emit: Emit): void {
  const pieces = (chain + suffix).split(JOINTS);
  const isHyphenated = pieces.length > 1 && /^\p{L}+(?:-\p{L}+)+$/u.test(chain);
  if (pieces.length > 1) emit(compound(chain + suffix), isHyphenated ? "part" : "symbol", chain + suffix);
  for (let i = 0; i < pieces.length; i += 2) {
    const word = pieces[i] as string;
    const pair = pieces.slice(i - 2, i + 1).join("");
    if (pieces.length > 3 && i > 0) emit(compound(pair), "part", chain);
    const isLast = i === pieces.length - 1;
    // `C++` and `C#` are names of their own; `count++` is `count` and an operator.
    if (isLast && suffix) emit(folded(word), "word", word);
    if (isLast && suffix && word.length - suffix.length === 1) continue;
    const name = isLast && suffix ? word.slice(0, -suffix.length) : word;
    emitWord(name, pieces.length > 1 && !isHyphenated, emit);
  }
}

function emitOperator(run: string, before: string, after: string, emit: Emit): void {
  const endsClause = /^\s?$/.test(after);
  if (endsClause && /^[.?!:]+$/.test(run) && /[^\s`'"(]/.test(before)) return;
  const operator = endsClause && run.length > 2 && run !== "..." ? run.replace(/[.?]$/, "") : run;
  const standsAlone = /^[\s`'"]?$/.test(before) && /^[\s`'"]?$/.test(after);
  if (operator.length > 3 || (operator.length === 1 && (!standsAlone || /[-.?!:#>/]/.test(operator)))) return;
  emit(operator, "symbol", operator);
}

/** A text's keyword terms in order. Unlike a stock tokenizer, this keeps `C++`, `?.` and `snake_case`. */
export function termsOf(given: string): Term[] {
  const text = withWordBreaks(given);
  const terms: Term[] = [];
  const emit: Emit = (term, kind, written) => {
    if (term && term.length <= MAX_TERM) terms.push({ text: term, kind, written });
  };
  for (const match of text.matchAll(TOKEN)) {
    const { sigil, chain, suffix = "", operator } = match.groups as Record<string, string | undefined>;
    if (chain !== undefined) {
      // Flattened pages write every `@` as `#`, so the two are one term.
      if (sigil) emit(sigil.replace("#", "@") + folded(chain), "symbol", sigil + chain);
      else if (chain.length <= 3 && NAME_LIKE_STOP_WORD.test(text.slice(match.index, match.index + 10)))
        emit(NAME_MARK + folded(chain), "word", chain);
      emitChain(chain, suffix, emit);
    } else if (operator !== undefined) {
      emitOperator(operator, text.charAt(match.index - 1), text.charAt(match.index + operator.length), emit);
    }
  }
  return terms;
}

/** The terms in the form that the store keeps. */
export function termString(text: string): string {
  const terms = termsOf(text).map((term) => term.text);
  return terms.join(" ");
}
