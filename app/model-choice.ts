import { DEFAULT_MODEL } from "../models/model-files.ts";
import { asTrained, bareModel } from "../models/model-names.ts";

/** The name to record. A store's model is run as it was when the store was made. */
export function modelFor(asked: string | undefined, [stored]: string[]): string {
  if (stored !== undefined && (asked === undefined || asked === bareModel(stored))) return stored;
  return asked === undefined || asked === DEFAULT_MODEL ? DEFAULT_MODEL : asTrained(asked);
}
