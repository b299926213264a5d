"""The line tagger: a vector for each line, then rounds that each guess the tags anew from the last guess's posts."""

import torch
from torch import nn
from torch.nn import functional as F

from posts import PER_LINK, SIZES, compare_posts, memberships, offsets_of, shared_weights

FIRST_TOKENS = 7
LAST_TOKENS = 4
# Four tags (question or answer, start or inside), then code, continues, title, threadless.
OUTPUTS = 8
# How many values of a line are passed to other lines.
SUMMARY = 24


class Revision(nn.Module):
    """Tells each line about the posts that a cut above it would make, and about the lines that share its words."""

    def __init__(self, width):
        super().__init__()
        self.summary = nn.Linear(width, SUMMARY)
        self.mix = nn.Sequential(nn.Linear(7 * SUMMARY + 2 * PER_LINK + SIZES, width), nn.ReLU(), nn.Linear(width, width))

    def forward(self, state, scores, shared, offsets):
        with torch.no_grad():
            parts, counts = memberships(scores[..., :4].softmax(-1).transpose(0, 1), offsets)
            compared = compare_posts(parts, counts, shared)
            linked = [shared[0] * side.float() for side in (offsets > 0, offsets < 0)]
        summaries = self.summary(state).transpose(0, 1)
        ending, starting, *rest = ((part @ summaries) / (part.sum(2, keepdim=True) + 0.5) for part in (*parts[:3], *linked))
        told = [compared, ending, starting, ending * starting, (ending - starting).abs(), *rest]
        return self.mix(torch.cat(told, -1)).transpose(0, 1)


class Tagger(nn.Module):
    def __init__(self, word_vectors, measure_mean, measure_spread, reach, width=128, rounds=3, dropout=0.12, embedding=32):
        super().__init__()
        self.register_buffer("mean", measure_mean)
        self.register_buffer("spread", measure_spread)
        self.word_vectors = word_vectors
        self.table = nn.Parameter(torch.randn(len(word_vectors), 2 * embedding) * 0.03)
        self.from_vectors = nn.Linear(word_vectors.shape[1], 2 * embedding, bias=False)
        inputs = (FIRST_TOKENS + LAST_TOKENS + 2) * embedding + len(measure_mean)
        self.line = nn.Sequential(nn.Linear(inputs, 2 * width), nn.ReLU(), nn.Linear(2 * width, width))
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(rounds))
        self.lstms = nn.ModuleList(nn.LSTM(width, width // 2, bidirectional=True) for _ in range(rounds))
        self.revisions = nn.ModuleList(Revision(width) for _ in range(rounds - 1))
        self.head_norm = nn.LayerNorm(width)
        self.head = nn.Sequential(nn.Linear(width, width // 2), nn.ReLU(), nn.Linear(width // 2, OUTPUTS))
        self.dropout, self.reach = dropout, reach

    def forward(self, tokens, measures, links):
        """Takes [lines, pages, …] token ids, measures and links. Gives [lines, pages, OUTPUTS]: in training, each round's."""
        measured = (measures.float() - self.mean) / self.spread
        state = self.line(torch.cat([self.drop(self.words(tokens)), 0.3 * measured], -1))
        offsets = offsets_of(tokens.shape[0])
        shared = shared_weights(links, offsets, self.reach)
        guesses = []
        for index, (norm, lstm) in enumerate(zip(self.norms, self.lstms)):
            state = state + lstm(self.drop(norm(state)))[0]
            seen = self.drop(self.head_norm(state))
            guesses.append(self.head(seen))
            if index < len(self.revisions):
                state = state + self.revisions[index](seen, guesses[-1], shared, offsets)
        return guesses if self.training else guesses[-1]

    def drop(self, state):
        """One mask for all lines of a page, which costs far less to draw."""
        return state * F.dropout(torch.ones_like(state[:1]), self.dropout) if self.training else state

    def embeddings(self):
        return self.table if self.word_vectors is None else self.table + self.from_vectors(self.word_vectors)

    def fold_word_vectors(self):
        """Leaves one table, so that the exported file does not hold the pretrained vectors too."""
        self.table, self.word_vectors = nn.Parameter(self.embeddings().detach()), None

    def words(self, tokens):
        """The vectors of a line's first and last tokens, and the scaled sum and the maximum of all."""
        placed, pooled = (half.contiguous() for half in self.embeddings().chunk(2, 1))
        ends = torch.cat([tokens[..., :FIRST_TOKENS], tokens[..., -LAST_TOKENS:]], -1)
        present = tokens > 0
        counts = present.float().sum(-1, keepdim=True)
        if self.training:
            # The same values as below without the padding, but ONNX has no such operator.
            lengths = counts.flatten().long()
            bag = (tokens[present], pooled, lengths.cumsum(0) - lengths)
            total, peak = (F.embedding_bag(*bag, mode=mode).view(*tokens.shape[:2], -1) for mode in ("sum", "max"))
        else:
            vectors, mask = F.embedding(tokens, pooled), present.float().unsqueeze(-1)
            total, peak = (vectors * mask).sum(2), (vectors + (mask - 1) * 100).max(2).values
        return torch.cat([F.embedding(ends, placed).flatten(2), total / counts.sqrt(), peak], -1)
