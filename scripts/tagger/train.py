"""Trains the line tagger on the pages that prepare.ts wrote, and exports it."""

import argparse
import json
import time
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional as F

from export import export
from network import Tagger

PAGES, LINES = 16, 160
LABELS = 5
ANSWER_START = 2


class Lines:
    """Pages laid end to end."""

    def __init__(self, path, token_slots):
        self.labels = np.fromfile(f"{path}.labels", np.uint8).reshape(-1, LABELS)
        self.tokens = np.fromfile(f"{path}.tokens", np.uint16).reshape(-1, token_slots)
        self.measures = np.fromfile(f"{path}.measures", np.uint8).reshape(len(self), -1 if len(self) else 0)

    def __len__(self):
        return len(self.labels)

    def rows(self, starts, length):
        index = (np.arange(length)[:, None] + np.asarray(starts)) % len(self)
        arrays = self.tokens[index].astype(np.int64), self.measures[index], self.labels[index].astype(np.int64)
        return [torch.from_numpy(array) for array in arrays]


def draw_batch(varied, dominant, varied_pages, random):
    count = PAGES if not dominant else varied_pages if varied else 0
    shares = [(varied, count), (dominant, PAGES - count)]
    parts = [lines.rows(random.integers(len(lines), size=pages), LINES) for lines, pages in shares if pages]
    return [torch.cat(tensors, 1) for tensors in zip(*parts)]


def forget_words(tokens, shape_ids, rate, random):
    """Shows some words only by their shape, rare ones most: so will a page in an unseen language look."""
    ids = tokens.numpy().reshape(-1)
    places = np.flatnonzero(ids)
    chances = rate * np.clip(np.log10(ids[places] / 10, dtype=np.float32), 0.3, None)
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
    parts = [lines.rows([start], 2000) for start in range(0, min(len(lines), 60000), 2000)]
    scores = torch.cat([model(tokens, measures) for tokens, measures, _ in parts])[:, 0]
    labels = torch.cat([part[2] for part in parts])[:, 0]
    model.train()
    scores, tags = scores[labels[:, 4] == 0, :4], labels[labels[:, 4] == 0, 0]
    found = scores.softmax(-1)[:, [0, ANSWER_START]] > 0.35
    true = torch.stack([tags == 0, tags == ANSWER_START], 1)
    return f"loss {F.cross_entropy(scores, tags):.4f} F1 {2 * (found & true).sum() / (found.sum() + true.sum()):.3f}"


def optimizers_for(model, options):
    """Muon for the hidden matrices, AdamW for the rest."""
    tables = [model.placed.weight, model.pooled.weight]
    matrices = [p for p in model.parameters() if p.ndim == 2 and 32 < len(p) and all(p is not t for t in tables)]
    rest = [p for p in model.parameters() if all(p is not other for other in matrices + tables)]
    groups = [{"params": tables, "lr": 2 * options.rate, "weight_decay": options.decay}, {"params": rest}]
    if options.adam:
        return [torch.optim.AdamW(groups + [{"params": matrices, "weight_decay": options.decay}], options.rate, weight_decay=0, fused=True)]
    return [
        torch.optim.Muon(matrices, options.rate, options.decay, ns_steps=4, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(groups, options.rate, weight_decay=0, fused=True),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("output")
    defaults = dict(steps=1500, seed=1, width=160, layers=2, rate=4e-3, decay=0.05, dropout=0.1, forget=0.08, varied=4, adam=0, bf16=1)
    for name, default in defaults.items():
        parser.add_argument(f"--{name}", type=type(default), default=default)
    options = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    random = np.random.default_rng(options.seed)

    inputs = json.loads((options.folder / "inputs.json").read_text())
    shape_ids = np.array(inputs["shapeIds"])
    training, validation = (
        [Lines(options.folder / f"{part}-{group}", inputs["tokenSlots"]) for group in ("varied", "dominant")]
        for part in ("training", "validation")
    )
    sample = torch.from_numpy(np.concatenate([lines.measures[::50] for lines in training if lines])).float()
    model = Tagger(len(shape_ids), sample.mean(0), sample.std(0) + 4, options.width, options.layers, options.dropout)
    optimizers = optimizers_for(model, options)
    warm_then_fall = lambda step: min((step + 1) / 50, 1 - step / options.steps)
    schedules = [torch.optim.lr_scheduler.LambdaLR(optimizer, warm_then_fall) for optimizer in optimizers]

    recent_loss = 0
    for step in range(1, options.steps + 1):
        tokens, measures, labels = draw_batch(*training, options.varied, random)
        forget_words(tokens, shape_ids, options.forget, random)
        with torch.autocast("cpu", torch.bfloat16, enabled=bool(options.bf16)):
            scores = model(tokens, measures)
        loss = loss_of(scores, labels)
        model.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 1)
        for stepper in optimizers + schedules:
            stepper.step()
        recent_loss += (loss.item() - recent_loss) / min(step, 200)
        if step % 2000 == 0 or step == options.steps:
            report = " | ".join(progress(model, lines) for lines in validation if lines)
            print(f"step {step}, {time.process_time():.0f} s of CPU, loss {recent_loss:.4f} | {report}", flush=True)
    export(model, tokens[:, :1], measures[:, :1], options.output)


if __name__ == "__main__":
    main()
