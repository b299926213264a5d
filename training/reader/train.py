"""Trains the reader for a set time. Usage: python train.py EXAMPLES.jsonl FOLDER MINUTES [BASE_MODEL]

FOLDER gets a checkpoint every few minutes, and the held-out figures at each in log.jsonl. If it has a checkpoint
already, training goes on from there. With "shipped" as the base model, it goes on from the weights that ship.
"""

import json
import random
import sys
import time
from pathlib import Path

import torch
from network import Reader
from torch.nn import functional as F

BASE = "cross-encoder/ms-marco-MiniLM-L6-v2"
RATE, WARM_UP, BATCH_TOKENS, CHECKPOINTS = 8e-5, 0.04, 3000, 4
MEASURED = ["reading", "written", "doqa", "key-sentences"]


def batches(rows):
    """Rows of like length go together, since padding costs as much as text."""
    made = [[]]
    for row in sorted(rows, key=lambda row: len(row["ids"]) * random.uniform(0.97, 1.03)):
        if (len(made[-1]) + 1) * len(row["ids"]) > BATCH_TOKENS or len(made[-1]) == 32:
            made.append([])
        made[-1].append(row)
    random.shuffle(made)
    return made


def inputs_of(batch):
    width = max(len(row["ids"]) for row in batch)
    padded = lambda values: torch.tensor([own + [0] * (width - len(own)) for own in values])
    return padded([row["ids"] for row in batch]), padded([[1] * len(row["ids"]) for row in batch]), padded([row["types"] for row in batch])


def sentence_scores(scores, row):
    starts, ends = torch.tensor(row["spans"]).T
    sums = F.pad(scores.cumsum(0), (1, 0))
    return (sums[ends] - sums[starts]) / (ends - starts).clamp(min=1)


def loss_of(scores, row):
    loss = F.binary_cross_entropy_with_logits(scores[0], torch.tensor(0.98 if row["answers"] else 0.02))
    if "marks" not in row:
        return loss
    sentences, marks = sentence_scores(scores, row), torch.tensor(row["marks"]).float()
    loss = loss + F.binary_cross_entropy_with_logits(sentences, marks)
    return loss + 0.7 * F.cross_entropy(sentences, marks / marks.sum()) if row["answers"] else loss


def measure(score, rows):
    """For each set: the AUC of the windows, and how often the best sentence of one that answers is a marked one."""
    sets = {}
    for batch in batches(rows):
        for scores, row in zip(score(*inputs_of(batch)), batch):
            own = sets.setdefault(row["set"], {True: [], False: [], "best": []})
            own[row["answers"]].append(scores[0].item())
            if row["answers"] and len(row.get("marks", [])) > 1:
                own["best"].append(row["marks"][sentence_scores(scores, row).argmax()])
    share = lambda hits: round(sum(hits) / len(hits), 3) if hits else None
    return {
        name: {"auc": share([yes > no for yes in own[True] for no in own[False]]), "sentence": share(own["best"])}
        for name, own in sorted(sets.items())
    }


def read_rows(path):
    rows = [row for row in map(json.loads, Path(path).read_text().splitlines()) if row["spans"]]
    held_out = [row for row in rows if row["isHeldOut"] and row["set"] in MEASURED]
    return [row for row in rows if not row["isHeldOut"]], held_out


def train(examples, folder, minutes, base=BASE):
    random.seed(1)
    torch.manual_seed(1)
    rows, held_out = read_rows(examples)
    reader, checkpoint, log_file = Reader(BASE if base == "shipped" else base), Path(folder, "reader.pt"), Path(folder, "log.jsonl")
    before = {"minutes": 0, "tokens": 0}
    if checkpoint.exists():
        reader.load_state_dict(torch.load(checkpoint))
        before = json.loads(log_file.read_text().splitlines()[-1])
    elif base == "shipped":
        reader.load_shipped()

    def log(minutes, tokens):
        with torch.no_grad(), log_file.open("a") as file:
            print(json.dumps({"minutes": round(minutes, 1), "tokens": tokens, **measure(reader, held_out)}), file=file)

    new = [*reader.types.parameters(), *reader.token.parameters()]
    old = [one for one in reader.parameters() if one.requires_grad and all(one is not other for other in new)]
    optimiser = torch.optim.AdamW([{"params": old, "scale": 1}, {"params": new, "scale": 15}], betas=(0.9, 0.98), fused=True)
    started, tokens, saved, queue = time.time(), before["tokens"], 0, []
    Path(folder).mkdir(exist_ok=True)
    if not log_file.exists():
        log(0, 0)
    while saved < CHECKPOINTS:
        done = (time.time() - started) / (60 * float(minutes))
        for group in optimiser.param_groups:
            group["lr"] = RATE * group["scale"] * max(0, min(done / WARM_UP, 1, 1.5 * (1 - done)))
        queue = queue or batches(rows)
        batch = queue.pop()
        sum(map(loss_of, reader(*inputs_of(batch)), batch)).div(16).backward()
        torch.nn.utils.clip_grad_norm_(old + new, 2)
        optimiser.step()
        optimiser.zero_grad()
        tokens += sum(len(row["ids"]) for row in batch)
        if done * CHECKPOINTS >= saved + 1:
            saved += 1
            torch.save(reader.state_dict(), checkpoint)
            log(before["minutes"] + done * float(minutes), tokens)


if __name__ == "__main__":
    train(*sys.argv[1:]) if len(sys.argv) > 3 else sys.exit(__doc__)
