import { Tensor } from "@xenova/transformers";
import { mean } from "../../core/maths.ts";
import { loadEncoder, loadTokenizer, tensorsOf } from "../embedding/encoder.ts";
import { tokenIdsOf } from "../embedding/token-ids.ts";
import { encode } from "./encoding.ts";
import { type Reader, READER_FILES } from "./reader.ts";

/** Of a sentence that has no token. */
const NO_CHANCE = -20;

/** The network gives a score for each token. The first is the whole text's, and a sentence's is the mean of its own. */
export async function loadReader(): Promise<Reader["read"]> {
  const [network, idsOf] = [await loadEncoder(READER_FILES), tokenIdsOf(await loadTokenizer(READER_FILES))];
  return async (input) => {
    const { ids, types, spans } = encode(input, idsOf);
    const token_type_ids = new Tensor("int64", BigInt64Array.from(types, BigInt), [1, ids.length]);
    const { logits } = (await network.forward({ ...tensorsOf(ids), token_type_ids })) as {
      logits: { data: Float32Array };
    };
    return Float32Array.from([[0, 1], ...spans], ([start, end]) =>
      start === end ? NO_CHANCE : mean([...logits.data.subarray(start, end)]),
    );
  };
}
