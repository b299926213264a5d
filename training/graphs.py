"""Writes the graphs of the models that Quoth builds from their publishers' safetensors. Usage: python graphs.py

It needs the package onnx, as in reader/requirements.txt.

A graph holds no weights. It names the publisher's tensors, which models/hub/fill-graph.ts adds on first use: a matrix
as 8-bit numbers with NAME.scale for each row, and a vector as it is. Whatever a graph does to weights alone, ONNX
Runtime does once, as it loads. Each takes one text at a time, so there is no padding to mask.
"""

from pathlib import Path

import numpy as np
from onnx import TensorProto, helper, numpy_helper

# ONNX Runtime 1.14 reads no later format.
OPSET, IR_VERSION = 17, 8
RUNTIME = "com.microsoft"
WEIGHTS = Path(__file__).parents[1] / "models/weights"


class Graph:
    def __init__(self):
        self.nodes, self.constants = [], []

    def op(self, kind, *inputs, outputs=1, **attributes):
        names = [f"v{len(self.nodes)}.{i}" for i in range(outputs)]
        self.nodes.append(helper.make_node(kind, [self.named(one) for one in inputs], names, **attributes))
        return names if outputs > 1 else names[0]

    def named(self, value):
        if isinstance(value, str):
            return value
        array = np.asarray(value)
        array = array.astype(np.float32) if array.dtype == np.float64 else array
        self.constants.append(numpy_helper.from_array(array, f"c{len(self.constants)}"))
        return self.constants[-1].name

    def first(self, x, count):
        return self.op("Slice", x, [0], count)

    def rows(self, table, ids):
        values = self.op("Cast", self.op("Gather", f"{table}.weight", ids), to=TensorProto.FLOAT)
        return self.op("Mul", values, self.op("Unsqueeze", self.op("Gather", f"{table}.weight.scale", ids), [1]))

    def dense(self, x, name, rows=None, bias=False):
        """With `rows`, only that range of the matrix, which saves cutting its product."""
        weight, scale = f"{name}.weight", f"{name}.weight.scale"
        if rows:
            weight, scale = (self.op("Slice", one, [rows[0]], [rows[1]]) for one in [weight, scale])
        more = ["", f"{name}.bias"] if bias else []
        return self.op("DynamicQuantizeMatMul", x, self.op("Transpose", weight), scale, *more, domain=RUNTIME)

    def dense_by_token(self, x, name):
        """For values with outliers, which would leave the other tokens few of the 8 bits if all shared one scale."""
        peaks = self.op("ReduceMax", self.op("Abs", x), axes=[1])
        return self.op("Mul", self.dense(self.op("Mul", x, self.op("Reciprocal", peaks)), name), peaks)

    def normalized(self, x, name, bias=None):
        return self.op("LayerNormalization", x, f"{name}.weight", bias or f"{name}.bias", epsilon=1e-5)

    def gelu(self, x):
        return self.op("Gelu", x, domain=RUNTIME)

    def attended(self, query, key, value, heads, width, mask=None):
        def by_head(x, order):
            return self.op("Transpose", self.op("Reshape", x, [-1, heads, width // heads]), perm=order)

        scores = self.op("FusedMatMul", by_head(query, [1, 0, 2]), by_head(key, [1, 0, 2]), alpha=(width / heads) ** -0.5, transB=1, domain=RUNTIME)
        shares = self.op("Softmax", self.op("Add", scores, mask) if mask else scores)
        mixed = self.op("MatMul", shares, by_head(value, [1, 0, 2]))
        return self.op("Reshape", self.op("Transpose", mixed, perm=[1, 0, 2]), [-1, width])

    def tokens(self):
        ids = self.op("Reshape", "input_ids", [-1])
        return ids, self.op("Shape", ids)

    def write(self, file, result, name):
        self.nodes.append(helper.make_node("Identity", [result], [name]))
        ids = helper.make_tensor_value_info("input_ids", TensorProto.INT64, [1, "tokens"])
        graph = helper.make_graph(self.nodes, file, [ids], [helper.make_tensor_value_info(name, TensorProto.FLOAT, None)], self.constants)
        opsets = [helper.make_opsetid("", OPSET), helper.make_opsetid(RUNTIME, 1)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=IR_VERSION)
        (WEIGHTS / f"{file}.graph").write_bytes(model.SerializeToString())


def granite(layers=12, width=384, heads=12, wide=1536, reach=64, longest=640):
    """ModernBERT. Every third layer sees the whole text, and the others `reach` tokens to each side.

    `longest` must not be less than the `mostTokens` of models/recipe.ts.
    """
    g = Graph()
    ids, count = g.tokens()
    # ONNX Runtime 1.14 crashes on a norm that has none.
    no_bias = g.named(np.zeros(width))
    half = width // heads // 2
    places = g.op("Unsqueeze", g.op("Range", 0.0, float(longest), 1.0), [1])

    def rotation(theta):
        # As wide as all the heads, since to repeat one head's table over the others is slower.
        angles = g.op("Mul", places, np.tile(theta ** -(np.arange(half) / half), 2 * heads))
        cos = g.first(g.op("Cos", angles), count)
        sin = g.first(g.op("Mul", g.op("Sin", angles), np.tile(np.repeat([-1.0, 1.0], half), heads)), count)

        def rotated(x):
            swapped = g.op("Reshape", g.op("Gather", g.op("Reshape", x, [-1, 2, half]), [1, 0], axis=1), [-1, width])
            return g.op("Add", g.op("Mul", x, cos), g.op("Mul", swapped, sin))

        return rotated

    rotations = {True: rotation(80_000), False: rotation(10_000)}
    is_far = g.op("Greater", g.op("Abs", g.op("Sub", places, g.op("Transpose", places))), float(reach))
    near = g.op("Slice", g.op("Where", is_far, -1e4, 0.0), [0, 0], g.op("Concat", count, count, axis=0))

    x = g.normalized(g.rows("embeddings.tok_embeddings", ids), "embeddings.norm", no_bias)
    for i in range(layers):
        layer, sees_all = f"layers.{i}", i % 3 == 0
        own = g.normalized(x, f"{layer}.attn_norm", no_bias) if i > 0 else x
        query, key, value = g.op("Split", g.dense(own, f"{layer}.attn.Wqkv"), axis=1, outputs=3)
        query, key = map(rotations[sees_all], [query, key])
        mask = None if sees_all else near
        if i == layers - 1:
            # Only the first token's vector is wanted.
            x, query, mask = (one and g.first(one, [1]) for one in [x, query, mask])
        x = g.op("Add", x, g.dense(g.attended(query, key, value, heads, width, mask), f"{layer}.attn.Wo"))
        own = g.normalized(x, f"{layer}.mlp_norm", no_bias)
        opening, gated = (g.dense(own, f"{layer}.mlp.Wi", [start, start + wide]) for start in [0, wide])
        x = g.op("Add", x, g.dense_by_token(g.op("Mul", g.gelu(opening), gated), f"{layer}.mlp.Wo"))
    g.write("granite", g.op("Unsqueeze", g.normalized(x, "final_norm", no_bias), [0]), "last_hidden_state")


def entailment(layers=6, width=768, heads=12):
    """A RoBERTa classifier."""
    g = Graph()
    ids, count = g.tokens()
    # RoBERTa's places start after the id of its padding.
    places = g.op("Range", 2, g.op("Add", g.op("Squeeze", count), 2), 1)
    parts = {"word": ids, "position": places, "token_type": [0]}
    x = g.op("Sum", *(g.rows(f"roberta.embeddings.{name}_embeddings", own) for name, own in parts.items()))
    x = g.normalized(x, "roberta.embeddings.LayerNorm")

    def dense(x, name):
        return g.dense(x, name, bias=True)

    def added(x, change, name):
        return g.normalized(g.op("Add", x, dense(change, f"{name}.dense")), f"{name}.LayerNorm")

    for layer in (f"roberta.encoder.layer.{i}" for i in range(layers)):
        views = (dense(x, f"{layer}.attention.self.{part}") for part in ["query", "key", "value"])
        x = added(x, g.attended(*views, heads, width), f"{layer}.attention.output")
        x = added(x, g.gelu(dense(x, f"{layer}.intermediate.dense")), f"{layer}.output")
    pooled = g.op("Tanh", dense(g.first(x, [1]), "classifier.dense"))
    g.write("entailment", dense(pooled, "classifier.out_proj"), "logits")


granite()
entailment()
