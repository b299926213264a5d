import { splitSentences } from "../text/sentences.ts";
import { lexiconEntry } from "../models/lexicon.ts";
import { subjectTerms } from "../text/stop-words.ts";
import { withoutFences } from "../text/fences.ts";

/** Answers take up "refund" or "sort" far more often than this, and "thanks" or "sorry" less. */
const LEAST_UPTAKE = 0.15;
/** Starts with "at", a frame's number or a time, or has a place in a file. */
const FRAME = /^\s*(?:at |from |#?\d+:?\s|Traceback |\W?[\d/T:. -]{8})|\w\.\w{1,5}(?::|", line )\d/;
/** An object in memory, and the stars that set off an error. A short hex number may be an error's code. */
const ADDRESS = /<[\w.]{1,80}(?::| object at) 0x[\da-f]{1,16}>|\b0x[\da-f]{9,16}\b|(?<=^|\s)\*{3}(?=\s)/gi;
const NAMES_FAULT = /^(?!\s*(?:at |File |#?\d+\s)).*(?:error|exception|fatal|fail|panic|warn)/i;
/** Such as "Version 3.0.2, Unraid": a few words round a number with dots in it. */
const NAMES_VERSION = /\d\.(?:\d|x\b)|\b(?:v|version:? )\d/i;
const MOST_VERSION_WORDS = 12;
/** Bounds the work on a pasted log. */
const MOST_LINES = 200;

export const namesFault = (line: string): boolean => NAMES_FAULT.test(line.slice(0, 300));

/** Whether it names something to ask about, as a greeting or an apology does not. */
export function hasSubstance(sentence: string): boolean {
  return subjectTerms(sentence).some(({ text }) => lexiconEntry(text).uptake >= LEAST_UPTAKE);
}

/** Pasted output and code have lines that end without a stop. A list's items may too. */
export function isProse(message: string): boolean {
  return !/[^\s.,!?:] {0,8}\r?\n\s{0,80}(?![-*] |\(?\d[.)] )\S/.test(message);
}

/** What is left of pasted output without its frames and log lines, which name the asker's own code. */
function withoutFrames(message: string): string | undefined {
  const lines = message.split(/\r?\n/).filter((line) => line.trim());
  const kept = lines.filter(
    (line, i) =>
      !(FRAME.test(line.slice(0, 300)) && !namesFault(line)) &&
      !(i > 0 && /^\s{2}/.test(line) && FRAME.test(lines[i - 1]?.slice(0, 300) ?? "")),
  );
  return kept.length > 0 && kept.length < lines.length ? kept.join("\n") : undefined;
}

function isBackground(sentence: string): boolean {
  const isSetting = NAMES_VERSION.test(sentence) && sentence.split(/\s+/).length <= MOST_VERSION_WORDS;
  return !hasSubstance(sentence) || (isSetting && !sentence.endsWith("?") && !namesFault(sentence));
}

/** A report's sentences, and the lines of what was pasted into it, less its greetings, its versions and the frames of a trace. */
export function statementsOf(message: string): string[] {
  const text = (isProse(message) ? message : (withoutFrames(message) ?? message)).replace(ADDRESS, "");
  return withoutFences(text)
    .split(/\r?\n/)
    .flatMap(splitSentences)
    .slice(0, MOST_LINES)
    .filter((sentence) => !isBackground(sentence));
}

/** A report without its background. Undefined if it has none. */
export function askingPart(message: string): string | undefined {
  const part = [...new Set(statementsOf(message))].join("\n");
  return part && part.replace(/\s/g, "") !== message.replace(/\s/g, "") ? part : undefined;
}
