import { loadOnnxRuntime } from "./onnx-runtime.ts";
import { weightsPath } from "./weights.ts";

/** Trained apart, so that they err in different places. */
const NETWORKS = ["tagger.onnx", "tagger-2.onnx"];

/** The networks compare every line with every other, so they get short stretches, with context on either side. */
const STRETCH = 200;
const CONTEXT = 50;
export const OUTPUTS = 8;

/** A row of each for every line. */
interface Inputs {
  tokens: Uint16Array;
  measures: Uint8ClampedArray;
  links: Uint8ClampedArray;
}

/** Takes the inputs of `rows` lines, and gives the networks' mean scores, `OUTPUTS` a line. */
export type TaggerNetworks = (inputs: Inputs, rows: number) => Promise<Float32Array>;

export async function loadTaggerNetworks(): Promise<TaggerNetworks> {
  const { InferenceSession, Tensor } = await loadOnnxRuntime();
  const oneThread = { intraOpNumThreads: 1, interOpNumThreads: 1 };
  const networks = await Promise.all(
    NETWORKS.map((file) => InferenceSession.create(weightsPath(file), oneThread)),
  );
  return async ({ tokens, measures, links }, rows) => {
    const mean = new Float32Array(rows * OUTPUTS);
    for (let start = 0, end = 0; start < rows; start = end) {
      const from = Math.max(0, start - CONTEXT);
      const to = Math.min(rows, from + STRETCH + 2 * CONTEXT);
      end = to === rows ? rows : to - CONTEXT;
      const part = (all: Uint16Array | Uint8ClampedArray): ArrayLike<number> =>
        all.subarray((from * all.length) / rows, (to * all.length) / rows);
      const shape = (all: ArrayLike<number>): number[] => [to - from, 1, all.length / rows];
      const inputs = {
        tokens: new Tensor("int32", new Int32Array(part(tokens)), shape(tokens)),
        measures: new Tensor("uint8", new Uint8Array(part(measures)), shape(measures)),
        links: new Tensor("uint8", new Uint8Array(part(links)), shape(links)),
      };
      for (const network of networks) {
        const scores = (await network.run(inputs)).scores?.data as Float32Array;
        for (let at = start * OUTPUTS; at < end * OUTPUTS; at++)
          mean[at]! += scores[at - from * OUTPUTS]! / networks.length;
      }
    }
    return mean;
  };
}
