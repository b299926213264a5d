// The limit: one thread of ONNX Runtime on passages that are already tokens. Usage: bare-onnx.js WEIGHTS TOKENS.json
import { readFileSync } from "node:fs";
import onnx from "onnxruntime-node";

const [weights = "", tokens = ""] = process.argv.slice(2);
const session = await onnx.InferenceSession.create(weights, { intraOpNumThreads: 1, interOpNumThreads: 1 });
for (const ids of JSON.parse(readFileSync(tokens, "utf8"))) {
  const shape = [1, ids.length];
  const inputs = {
    input_ids: new onnx.Tensor("int64", BigInt64Array.from(ids, BigInt), shape),
    attention_mask: new onnx.Tensor("int64", new BigInt64Array(ids.length).fill(1n), shape),
    token_type_ids: new onnx.Tensor("int64", new BigInt64Array(ids.length), shape),
  };
  await session.run(
    Object.fromEntries(Object.entries(inputs).filter(([name]) => session.inputNames.includes(name))),
  );
}
