"""Trains the line tagger on the pages that prepare.ts wrote, and exports it."""

import argparse
import json
import time
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional as F

from export import export
from muon import Muon
from network import OUTPUTS, Tagger
from word_vectors import word_vectors

PAGES, LINES = 16, 160
RATE, DECAY = 2.5e-3, 0.1
FORGET_RATE = 0.1
VALIDATION_LINES = 30_000
LABELS = 5
ANSWER_START = 2


class Lines:
    """Pages laid end to end."""

    def __init__(self, path):
        self.labels = np.fromfile(f"{path}.labels", np.uint8).reshape(-1, LABELS)
        if len(self):
            self.tokens, self.measures, self.links = (
                np.asarray(np.memmap(f"{path}.{name}", kind, "r")).reshape(len(self), -1)
                for name, kind in (("tokens", np.uint16), ("measures", np.uint8), ("links", np.uint8))
            )

    def __len__(self):
        return len(self.labels)

    def rows(self, starts, length):
        index = (np.arange(length)[:, None] + np.asarray(starts)) % len(self)
        arrays = self.tokens[index].astype(np.int64), self.measures[index], self.links[index], self.labels[index].astype(np.int64)
        return [torch.from_numpy(array) for array in arrays]


def draw_batch(varied, dominant, varied_pages, random):
    count = PAGES if not dominant else varied_pages if varied else 0
    shares = [(varied, count), (dominant, PAGES - count)]
    parts = [lines.rows(random.integers(len(lines), size=pages), LINES) for lines, pages in shares if pages]
    return [torch.cat(tensors, 1) for tensors in zip(*parts)]


def forget_words(tokens, shape_ids, random):
    """Shows some words only by their shape, rare ones most: so will a page in an unseen language look."""
    ids = tokens.numpy().reshape(-1)
    places = np.flatnonzero(ids)
    chances = FORGET_RATE * np.clip(np.log10(ids[places] / 10, dtype=np.float32), 0.3, None)
    forgotten = places[random.random(len(places), np.float32) < chances]
    ids[forgotten] = shape_ids[ids[forgotten]]


def loss_of(scores, labels):
    in_thread = 1 - labels[..., 4].flatten()
    tags = F.cross_entropy(scores[..., :4].flatten(0, 1), labels[..., 0].flatten(), reduction="none")
    others = F.binary_cross_entropy_with_logits(scores[..., 4:], labels[..., 1:].float(), reduction="none")
    return (tags * in_thread).mean() + (others.mean((0, 1)) * torch.tensor([0.4, 0.3, 0.2, 0.2])).sum()


@torch.no_grad()
def progress(model, lines):
    """Loss and F1 of starts, line by line. validate.ts measures the whole reader."""
    model.eval()
    parts = [lines.rows([start - 60], 320) for start in range(0, min(len(lines), VALIDATION_LINES), 200)]
    scores = torch.cat([model(*inputs)[60:-60] for *inputs, _ in parts])[:, 0]
    labels = torch.cat([part[-1][60:-60] for part in parts])[:, 0]
    model.train()
    scores, tags = scores[labels[:, 4] == 0, :4], labels[labels[:, 4] == 0, 0]
    found = scores.softmax(-1)[:, [0, ANSWER_START]] > 0.35
    true = torch.stack([tags == 0, tags == ANSWER_START], 1)
    return f"loss {F.cross_entropy(scores, tags):.4f} F1 {2 * (found & true).sum() / (found.sum() + true.sum()):.3f}"


def optimizers_for(model):
    """Muon for the hidden matrices, AdamW for the rest."""
    tables = [model.table]
    others = [p for p in model.parameters() if all(p is not table for table in tables)]
    matrices = [p for p in others if p.ndim == 2 and len(p) > OUTPUTS]
    rest = [p for p in others if p.ndim < 2 or len(p) <= OUTPUTS]
    groups = [{"params": tables, "lr": 2 * RATE}, {"params": rest, "weight_decay": 0}]
    return [
        Muon(matrices, RATE, DECAY),
        torch.optim.AdamW(groups, RATE, weight_decay=DECAY, fused=True),
    ]


def rate_share(step, steps):
    """Warms up, holds, and falls to 0 over the last 60% of the steps."""
    return min((step + 1) / 50, 1, (1 - step / steps) / 0.6)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("output")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--varied-pages", type=int, required=True, help=f"how many of a step's {PAGES} pages are not on the dominant topic")
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    random = np.random.default_rng(options.seed)

    inputs = json.loads((options.folder / "inputs.json").read_text())
    shape_ids = np.array(inputs["shapeIds"])
    training, validation = (
        [Lines(options.folder / f"{part}-{group}") for group in ("varied", "dominant")]
        for part in ("training", "validation")
    )
    sample = torch.from_numpy(np.concatenate([lines.measures[::50] for lines in training if lines])).float()
    known = [token for token, _ in json.loads((options.folder / "vocabulary.json").read_text())]
    model = Tagger(word_vectors(known, shape_ids), sample.mean(0), sample.std(0) + 4, inputs["linkReach"])
    optimizers = optimizers_for(model)
    schedules = [torch.optim.lr_scheduler.LambdaLR(each, lambda step: rate_share(step, options.steps)) for each in optimizers]

    recent_loss = 0
    for step in range(1, options.steps + 1):
        tokens, measures, links, labels = draw_batch(*training, options.varied_pages, random)
        forget_words(tokens, shape_ids, random)
        *early, last = (loss_of(scores, labels) for scores in model(tokens, measures, links))
        # The earlier rounds are judged too, since the later ones build on their guesses.
        loss = last + 0.3 * sum(early)
        model.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 1)
        for stepper in optimizers + schedules:
            stepper.step()
        recent_loss += (last.item() - recent_loss) / min(step, 200)
        if step % 500 == 0 or step == options.steps:
            report = " | ".join(progress(model, lines) for lines in validation if lines)
            print(f"step {step}, {time.process_time():.0f} s of CPU, loss {recent_loss:.4f} | {report}", flush=True)
    model.fold_word_vectors()
    export(model, (tokens[:, :1].int(), measures[:, :1], links[:, :1]), options.output)


if __name__ == "__main__":
    main()
