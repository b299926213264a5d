/** The default for a new store in English. */
export const STRONG_MODEL = "ibm-granite/granite-embedding-small-english-r2";
/** About twice as fast. Other models' cosines are put on its scale. */
export const FAST_MODEL = "Xenova/all-MiniLM-L6-v2";
export const ENTAILMENT_MODEL = "cross-encoder/nli-MiniLM2-L6-H768";
/** An 8-bit model for 50 languages, whose vectors are as wide as theirs. */
export const MULTILINGUAL_MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";

/** For a new store in English. `QUOTH_DEFAULT_MODEL` differs from `--model` in that it never applies to a store that exists. */
export function defaultModel(): string {
  return process.env.QUOTH_DEFAULT_MODEL || STRONG_MODEL;
}

/**
 * Ends the name that a store records, if the model is run with its own pooling and prefixes. A name without it stands
 * for mean pooling and no prefix, as in stores of version 0.1. The two kinds of vector must never be mixed.
 */
const AS_TRAINED = "#as-trained";
const COMMIT = /@([\da-f]{40})$/;

export function isAsTrained(model: string): boolean {
  return model.endsWith(AS_TRAINED);
}

/** The hub name or the folder. */
export function bareModel(model: string): string {
  return isAsTrained(model) ? model.slice(0, -AS_TRAINED.length).replace(COMMIT, "") : model;
}

export function commitOf(model: string): string | undefined {
  return isAsTrained(model) ? COMMIT.exec(model.slice(0, -AS_TRAINED.length))?.[1] : undefined;
}

/** The name that a new store records. That of a model that Quoth does not pin has the commit that it was fetched at. */
export function recordedName(model: string, commit?: string): string {
  return model === FAST_MODEL ? model : `${bareModel(model)}${commit ? `@${commit}` : ""}${AS_TRAINED}`;
}

/** Weights that depend on cosines are fitted for each of these. Any other model takes the fast one's. */
export type Fitted = "strong" | "fast";

export function fittedFor(model: string): Fitted {
  return bareModel(model) === STRONG_MODEL ? "strong" : "fast";
}

/** The last part of the name or of the path, which a model's copies and conversions share. */
export function familyName(model: string): string {
  return (bareModel(model).split(/[/\\]/).at(-1) ?? "").toLowerCase();
}

/** Whether the model is known to read only English. */
export function isForEnglish(model: string): boolean {
  return /^(?:all-|multi-qa-|msmarco-|e5-(?:small|base|large))|-en(?:glish)?(?:-|$)/.test(familyName(model));
}
