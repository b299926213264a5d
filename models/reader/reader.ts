import { weightsPath } from "../weights.ts";
import type { ReaderInput } from "./encoding.ts";

export const READER_FILES = { folder: weightsPath("reader"), weights: weightsPath("reader/model.onnx") };

/** The model that reads a question with a text. It knows only English. */
export interface Reader {
  /** The log odds that the text answers the question, and then for each sentence that it makes the point. */
  read(input: ReaderInput): Promise<Float32Array>;
}
