"""The reader's network: a BERT cross-encoder with one score for the whole window, and one for each token."""

import json
from pathlib import Path

import onnx
import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import nn
from torch.nn import functional as F

# They know words well enough, and training is a third faster without their gradients.
FROZEN_LAYERS = 2
SHIPPED = Path(__file__).parents[2] / "models/weights/reader/model.onnx"


class Layer(nn.Module):
    def __init__(self, width, heads, weights, name):
        super().__init__()

        def linear(*parts):
            weight, bias = (torch.cat([weights[f"{name}.{part}.{kind}"] for part in parts]) for kind in ["weight", "bias"])
            made = nn.Linear(weight.shape[1], weight.shape[0])
            made.load_state_dict({"weight": weight, "bias": bias})
            return made

        self.heads = heads
        self.attend = linear(*(f"attention.self.{part}" for part in ["query", "key", "value"]))
        self.mix, self.widen, self.narrow = map(linear, ["attention.output.dense", "intermediate.dense", "output.dense"])
        self.first_norm = norm(width, weights, f"{name}.attention.output.LayerNorm")
        self.second_norm = norm(width, weights, f"{name}.output.LayerNorm")

    def forward(self, x, mask):
        query, key, value = self.attend(x).reshape(x.shape[0], -1, 3 * self.heads, x.shape[2] // self.heads).transpose(1, 2).split(self.heads, 1)
        mixed = F.scaled_dot_product_attention(query, key, value, mask).transpose(1, 2).flatten(2)
        x = self.first_norm(x + self.mix(mixed))
        return self.second_norm(x + self.narrow(F.gelu(self.widen(x))))


def norm(width, weights, name):
    made = nn.LayerNorm(width, eps=1e-12)
    made.load_state_dict({kind: weights[f"{name}.{kind}"] for kind in ["weight", "bias"]})
    return made


class Reader(nn.Module):
    def __init__(self, base):
        super().__init__()
        config = json.loads(Path(hf_hub_download(base, "config.json")).read_text())
        weights = load_file(hf_hub_download(base, "model.safetensors"))
        width = config["hidden_size"]

        def table(name):
            return weights[f"bert.embeddings.{name}_embeddings.weight"]

        self.words = nn.Embedding.from_pretrained(table("word"))
        self.places = nn.Embedding.from_pretrained(table("position"))
        self.sides = nn.Embedding.from_pretrained(table("token_type").repeat(2, 1))
        # Tells the first layer that learns which tokens both sides have.
        self.types = nn.Embedding.from_pretrained(torch.zeros(4, width), freeze=False)
        self.norm = norm(width, weights, "bert.embeddings.LayerNorm")
        self.layers = nn.ModuleList(
            Layer(width, config["num_attention_heads"], weights, f"bert.encoder.layer.{i}")
            for i in range(config["num_hidden_layers"])
        )
        for frozen in [self.norm, *self.layers[:FROZEN_LAYERS]]:
            frozen.requires_grad_(False)
        self.pool, self.window, self.token = nn.Linear(width, width), nn.Linear(width, 1), nn.Linear(width, 1)
        self.pool.load_state_dict({kind: weights[f"bert.pooler.dense.{kind}"] for kind in ["weight", "bias"]})
        # The base model's scores run from -11 to 11, which is far surer than it has a right to be here.
        self.window.load_state_dict({kind: weights[f"classifier.{kind}"] * 0.3 for kind in ["weight", "bias"]})
        self.token.load_state_dict({"weight": torch.zeros(1, width), "bias": torch.tensor([-2.0])})

    def load_shipped(self):
        """Takes what the shipped file has learned, rounded as it is there."""
        graph = onnx.load(SHIPPED).graph
        stored = {one.name: torch.tensor(onnx.numpy_helper.to_array(one)).float() for one in graph.initializer}
        # The export renames a matrix, and only the node that uses it keeps its layer's name.
        matrices = {".".join(node.name.split("/")[1:-1]): node.input[1] for node in graph.node if node.op_type == "MatMulInteger"}
        for layer, name in {**matrices, "types": "types.weight_quantized"}.items():
            zero, scale = (stored[name.replace("quantized", part)] for part in ["zero_point", "scale"])
            values = (stored[name] - zero) * scale
            stored[f"{layer}.weight"] = values if layer == "types" else values.T
        self.load_state_dict({name: stored[name] for name, one in self.named_parameters() if one.requires_grad}, strict=False)

    def forward(self, input_ids, attention_mask, token_type_ids):
        """The first score is the window's. A sentence's is the mean of its tokens'."""
        x = self.norm(self.words(input_ids) + self.places(attention_mask.cumsum(1) - 1) + self.sides(token_type_ids))
        mask = (attention_mask[:, None, None, :].float() - 1) * 1e4
        for i, layer in enumerate(self.layers):
            x = layer(x + self.types(token_type_ids) if i == FROZEN_LAYERS else x, mask)
        return torch.cat([self.window(self.pool(x[:, 0]).tanh()), self.token(x[:, 1:])[..., 0]], 1)
