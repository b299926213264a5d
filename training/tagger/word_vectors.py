"""What a pretrained model knows of each token: a head start on the words that the threads seldom use."""

from pathlib import Path

import torch
from huggingface_hub import hf_hub_download
from safetensors import safe_open

MODEL = "sentence-transformers/all-MiniLM-L6-v2"
DIRECTIONS = 96


def word_pieces(word, ids):
    """The model's own tokens for a word, longest first."""
    found, start = [], 0
    while start < len(word):
        mark = "##" if start and word[start - 1 : start + 1].isalnum() else ""
        end = next((end for end in range(len(word), start, -1) if mark + word[start:end] in ids), start + 1)
        found.append(ids.get(mark + word[start:end], ids["[UNK]"]))
        start = end
    return found


def word_vectors(tokens, shape_ids):
    """A row for each token id: the main directions of the model's input vectors, and the token's shape."""
    names = Path(hf_hub_download(MODEL, "vocab.txt")).read_text("utf8").split("\n")
    ids = {name: index for index, name in enumerate(names)}
    with safe_open(hf_hub_download(MODEL, "model.safetensors"), "pt") as weights:
        pieces = weights.get_tensor("embeddings.word_embeddings.weight")
    vectors = torch.stack([pieces[word_pieces(token.lower(), ids)].mean(0) for token in tokens])
    vectors -= vectors.mean(0)
    vectors = vectors @ torch.linalg.svd(vectors, full_matrices=False).Vh[:DIRECTIONS].T
    unknown = torch.zeros(len(shape_ids) - len(tokens), DIRECTIONS)
    shapes = torch.nn.functional.one_hot(torch.from_numpy(shape_ids)).float()
    return torch.cat([torch.cat([unknown, 0.2 * vectors / vectors.std()]), 0.5 * shapes], 1)
