/** An 8-bit model for 50 languages, whose vectors are as wide as the default model's. */
export const MULTILINGUAL_MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";

/**
 * Ends the name that a store records, if the model is run with its own pooling and prefixes. A name without it stands
 * for mean pooling and no prefix, as in stores of version 0.1. The two kinds of vector must never be mixed.
 */
const AS_TRAINED = "#as-trained";

export function isAsTrained(model: string): boolean {
  return model.endsWith(AS_TRAINED);
}

/** The hub name or the folder. */
export function bareModel(model: string): string {
  return isAsTrained(model) ? model.slice(0, -AS_TRAINED.length) : model;
}

export function asTrained(model: string): string {
  return bareModel(model) + AS_TRAINED;
}

/** The last part of the name or of the path, which a model's copies and conversions share. */
export function familyName(model: string): string {
  return (bareModel(model).split(/[/\\]/).at(-1) ?? "").toLowerCase();
}

/** Whether the model is known to read only English. */
export function isForEnglish(model: string): boolean {
  return /^(?:all-|multi-qa-|msmarco-|e5-(?:small|base|large))|-en(?:-|$)/.test(familyName(model));
}
