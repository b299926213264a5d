"""Makes the entailment model's 8-bit ONNX file from its safetensors, for a machine that cannot get the hub's own.

    pip install -r scripts/convert-entailment-model.txt
    python scripts/convert-entailment-model.py FOLDER

Give FOLDER to --entailment-model. The graph of a RoBERTa classifier is written out here, since exporting it would
need PyTorch, which is many times larger than the model.
"""

import json
import shutil
import sys
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from onnx import TensorProto, helper, numpy_helper
from onnxruntime.quantization import QuantType, quantize_dynamic
from safetensors.numpy import load_file

MODEL = "cross-encoder/nli-MiniLM2-L6-H768"
SETTINGS = ["config.json", "tokenizer.json", "tokenizer_config.json"]
# ONNX Runtime 1.14 reads no later format.
OPSET, IR_VERSION = 14, 8


def classifier(config, weights):
    nodes, constants = [], []
    width, heads = config["hidden_size"], config["num_attention_heads"]

    def op(kind, *inputs, **attributes):
        names = []
        for value in inputs:
            if not isinstance(value, str):
                array = np.asarray(value, np.float32 if isinstance(value, float) else None)
                constants.append(numpy_helper.from_array(array, f"constant{len(constants)}"))
            names.append(value if isinstance(value, str) else constants[-1].name)
        nodes.append(helper.make_node(kind, names, [f"value{len(nodes)}"], **attributes))
        return nodes[-1].output[0]

    def dense(x, name):
        return op("Add", op("MatMul", x, weights[f"{name}.weight"].T), weights[f"{name}.bias"])

    def normalized(x, name):
        centred = op("Sub", x, op("ReduceMean", x, axes=[-1]))
        variance = op("ReduceMean", op("Pow", centred, 2.0), axes=[-1])
        unit = op("Div", centred, op("Sqrt", op("Add", variance, config["layer_norm_eps"])))
        return op("Add", op("Mul", unit, weights[f"{name}.LayerNorm.weight"]), weights[f"{name}.LayerNorm.bias"])

    def attended(x, name, mask):
        def by_head(part, order):
            return op("Transpose", op("Reshape", dense(x, f"{name}.{part}"), [0, 0, heads, -1]), perm=order)

        scores = op("MatMul", by_head("query", [0, 2, 1, 3]), by_head("key", [0, 2, 3, 1]))
        shares = op("Softmax", op("Add", op("Div", scores, (width / heads) ** 0.5), mask), axis=-1)
        mixed = op("MatMul", shares, by_head("value", [0, 2, 1, 3]))
        return op("Reshape", op("Transpose", mixed, perm=[0, 2, 1, 3]), [0, 0, width])

    def gelu(x):
        return op("Mul", op("Mul", x, op("Add", op("Erf", op("Div", x, 2**0.5)), 1.0)), 0.5)

    def table(name):
        return weights[f"roberta.embeddings.{name}_embeddings.weight"]

    # RoBERTa's positions start after the id of its padding.
    positions = op("Add", op("CumSum", "attention_mask", 1), config["pad_token_id"])
    x = op("Add", op("Gather", table("word"), "input_ids"), op("Gather", table("position"), positions))
    x = normalized(op("Add", x, table("token_type")[0]), "roberta.embeddings")
    padding = op("Sub", 1.0, op("Cast", "attention_mask", to=TensorProto.FLOAT))
    mask = op("Unsqueeze", op("Mul", padding, -1e4), [1, 2])
    for i in range(config["num_hidden_layers"]):
        layer = f"roberta.encoder.layer.{i}"
        change = dense(attended(x, f"{layer}.attention.self", mask), f"{layer}.attention.output.dense")
        x = normalized(op("Add", change, x), f"{layer}.attention.output")
        change = dense(gelu(dense(x, f"{layer}.intermediate.dense")), f"{layer}.output.dense")
        x = normalized(op("Add", change, x), f"{layer}.output")
    dense(op("Tanh", dense(op("Gather", x, 0, axis=1), "classifier.dense")), "classifier.out_proj")
    nodes[-1].output[0] = "logits"

    inputs = [
        helper.make_tensor_value_info(name, TensorProto.INT64, ["batch", "tokens"])
        for name in ["input_ids", "attention_mask"]
    ]
    logits = helper.make_tensor_value_info("logits", TensorProto.FLOAT, ["batch", len(config["id2label"])])
    graph = helper.make_graph(nodes, "classifier", inputs, [logits], constants)
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", OPSET)], ir_version=IR_VERSION)


if len(sys.argv) != 2:
    sys.exit(__doc__)
folder = Path(sys.argv[1])
(folder / "onnx").mkdir(parents=True, exist_ok=True)
for file in SETTINGS:
    shutil.copyfile(hf_hub_download(MODEL, file), folder / file)
model = classifier(json.loads((folder / "config.json").read_text()), load_file(hf_hub_download(MODEL, "model.safetensors")))
# Unsigned weights with a scale for each channel, as in a "quint8_avx2" file.
partial = folder / "onnx" / "partial.onnx"
quantize_dynamic(model, partial, per_channel=True, weight_type=QuantType.QUInt8)
partial.replace(folder / "onnx" / "model_quint8_avx2.onnx")
