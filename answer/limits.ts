import { QuothError } from "../core/errors.ts";

/** In characters. A pasted stack trace is ordinary. */
export const MAX_QUESTION = 16_000;
export const MAX_HITS = 100;
export const DEFAULT_HITS = 10;

export function checkQuestion(text: string): string {
  if (!text.trim())
    throw new QuothError("invalid_request", "The question is empty. Type what you want to know.");
  if (text.length > MAX_QUESTION) {
    throw new QuothError(
      "invalid_request",
      `The question has ${text.length} characters, and the limit is ${MAX_QUESTION}. Shorten it.`,
    );
  }
  return text.trim().toWellFormed();
}

export function checkHitCount(k: number): number {
  if (Number.isInteger(k) && k >= 1 && k <= MAX_HITS) return k;
  throw new QuothError("invalid_request", `k must be a whole number from 1 to ${MAX_HITS}.`);
}

export function checkCaution(caution: number): number {
  if (caution >= 0 && caution <= 1) return caution;
  throw new QuothError(
    "invalid_request",
    "Caution must be a number from 0 to 1, such as 0.7. It is 0.5 if not given.",
  );
}
