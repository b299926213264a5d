import { splitSentences } from "../../ingest/sentences.ts";
import { lexiconEntry } from "../../models/lexicon.ts";
import { subjectTerms } from "../../search/query.ts";

/** Answers take up "refund" or "sort" far more often than this, and "thanks" or "sorry" less. */
const LEAST_UPTAKE = 0.15;
const POINTS_BACK = /\b(?:it|its|this|that|they|them|these|those|one|there|here|so)\b/i;
/** Starts with "at", a frame's number or a time, or has a place in a file. */
const FRAME = /^\s*(?:at |from |#?\d+:?\s|Traceback |\W?[\d/T:. -]{8})|\w\.\w{1,5}(?::|", line )\d/;
/** An object in memory, and the stars that set off an error. A short hex number may be an error's code. */
const ADDRESS = /<[\w.]{1,80}(?::| object at) 0x[\da-f]{1,16}>|\b0x[\da-f]{9,16}\b|(?<=^|\s)\*{3}(?=\s)/gi;
const NAMES_FAULT = /^(?!\s*(?:at |File |#?\d+\s)).*(?:error|exception|fatal|fail|panic|warn)/i;
const EMPTY_PRONOUN = /\b(?:is|are) there\b|\bis it \w+ to\b/gi;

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
      !(FRAME.test(line.slice(0, 300)) && !NAMES_FAULT.test(line.slice(0, 300))) &&
      !(i > 0 && /^\s{2}/.test(line) && FRAME.test(lines[i - 1]?.slice(0, 300) ?? "")),
  );
  return kept.length > 0 && kept.length < lines.length ? kept.join("\n") : undefined;
}

/** The question that ends a story, if it makes sense without the story. Or the error above a stack trace. */
export function askingPart(message: string): string | undefined {
  const error = (isProse(message) ? message : (withoutFrames(message) ?? message))
    .replace(ADDRESS, "")
    .trim();
  if (error && error !== message.trim()) return error;
  const sentences = splitSentences(message);
  if (sentences.length < 2) return undefined;
  const questions = sentences.filter((sentence) => sentence.endsWith("?") && hasSubstance(sentence));
  const part =
    questions.length > 0 || !isProse(message) ? questions.at(-1) : sentences.findLast(hasSubstance);
  if (!part || POINTS_BACK.test(part.replace(EMPTY_PRONOUN, ""))) return undefined;
  return subjectTerms(part).length >= 2 ? part : undefined;
}
