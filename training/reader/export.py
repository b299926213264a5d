"""Writes a checkpoint as 8-bit ONNX, and prints the held-out figures of both. Usage: python export.py EXAMPLES.jsonl FOLDER [SHARE]

With a SHARE below 1, the weights move only that far from the shipped ones. After training on from those, that keeps
most of what was learned, and forgets less.
"""

import copy
import json
import sys
from pathlib import Path

import onnx
import onnxruntime
import torch
from network import FROZEN_LAYERS, SHIPPED, Reader
from onnxruntime.quantization import QuantType, quantize_dynamic
from train import BASE, inputs_of, measure, read_rows

INPUTS = ["input_ids", "attention_mask", "token_type_ids"]
# ONNX Runtime 1.14 reads no later format.
OPSET, IR_VERSION = 14, 8

examples, folder, share = [*sys.argv[1:], 1][:3]
held_out = read_rows(examples)[1]
reader = Reader(BASE).eval()
reader.load_shipped()
trained = torch.load(Path(folder, "reader.pt"))
reader.load_state_dict({name: one.lerp(trained[name], float(share)) for name, one in reader.state_dict().items()})
full = Path(folder, "full.onnx")
axes = {name: {0: "batch", 1: "tokens"} for name in [*INPUTS, "logits"]}
exported = copy.deepcopy(reader)
if float(share) < 1:
    # The shipped weights lie exactly on the steps, so plain rounding would take each small move back.
    torch.manual_seed(1)
    for weight in (one.data for one in exported.layers[FROZEN_LAYERS:].parameters() if one.dim() == 2):
        weight += (torch.rand_like(weight) - 0.5) * weight.abs().amax(1, keepdim=True) / 64
torch.onnx.export(exported, inputs_of(held_out[:2]), full, input_names=INPUTS, output_names=["logits"], dynamic_axes=axes, opset_version=OPSET, dynamo=False)
# Seven bits of the eight, since more can overflow on a processor that has only AVX2.
quantize_dynamic(full, SHIPPED, per_channel=True, reduce_range=True, weight_type=QuantType.QInt8)
model = onnx.load(SHIPPED)
model.ir_version = IR_VERSION
onnx.save(model, SHIPPED)

session = onnxruntime.InferenceSession(SHIPPED)
quantised = lambda *inputs: torch.tensor(session.run(None, {name: one.numpy() for name, one in zip(INPUTS, inputs)})[0])
with torch.no_grad():
    print(json.dumps({"trained": measure(reader, held_out), "8-bit": measure(quantised, held_out)}))
