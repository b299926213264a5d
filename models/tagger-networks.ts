import { loadOnnxRuntime } from "./onnx-runtime.ts";
import { weightsPath } from "./weights.ts";

/** Trained apart, so that they err in different places. */
const NETWORKS = ["tagger.onnx", "tagger-2.onnx"];

/** Takes the tokens and measures of `rows` lines, and gives the networks' mean scores, line after line. */
export type TaggerNetworks = (
  features: { tokens: ArrayLike<number>; measures: Uint8ClampedArray },
  rows: number,
) => Promise<Float32Array>;

export async function loadTaggerNetworks(): Promise<TaggerNetworks> {
  const { InferenceSession, Tensor } = await loadOnnxRuntime();
  const oneThread = { intraOpNumThreads: 1, interOpNumThreads: 1 };
  const networks = await Promise.all(
    NETWORKS.map((file) => InferenceSession.create(weightsPath(file), oneThread)),
  );
  return async ({ tokens, measures }, rows) => {
    const inputs = {
      tokens: new Tensor("int32", Int32Array.from(tokens), [rows, 1, tokens.length / rows]),
      measures: new Tensor("uint8", new Uint8Array(measures.buffer), [rows, 1, measures.length / rows]),
    };
    let mean = new Float32Array();
    for (const network of networks) {
      const scores = (await network.run(inputs)).scores?.data as Float32Array;
      mean = scores.map((score, i) => (mean[i] ?? 0) + score / networks.length);
    }
    return mean;
  };
}
