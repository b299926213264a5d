"""The line tagger: a vector for each line, then bidirectional LSTMs over the lines."""

import torch
from torch import nn
from torch.nn import functional as F

FIRST_TOKENS = 7
LAST_TOKENS = 4
# Four tags (question or answer, start or inside), then code, continues, title, threadless.
OUTPUTS = 8


class Tagger(nn.Module):
    def __init__(self, token_ids, measure_mean, measure_spread, width=160, layers=2, dropout=0.12, embedding=32):
        super().__init__()
        self.register_buffer("mean", measure_mean)
        self.register_buffer("spread", measure_spread)
        self.placed = nn.Embedding(token_ids, embedding)
        self.pooled = nn.Embedding(token_ids, embedding)
        for table in (self.placed, self.pooled):
            nn.init.normal_(table.weight, std=0.1)
        inputs = (FIRST_TOKENS + LAST_TOKENS + 2) * embedding + len(measure_mean)
        self.line = nn.Sequential(nn.Linear(inputs, 2 * width), nn.ReLU(), nn.Linear(2 * width, width))
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(layers))
        self.lstms = nn.ModuleList(nn.LSTM(width, width // 2, bidirectional=True) for _ in range(layers))
        self.head = nn.Sequential(nn.LayerNorm(width), nn.Linear(width, width), nn.ReLU(), nn.Linear(width, OUTPUTS))
        self.dropout = dropout

    def forward(self, tokens, measures):
        """Takes [lines, pages, slots] token ids and [lines, pages, measures] bytes; gives [lines, pages, OUTPUTS]."""
        ends = torch.cat([tokens[..., :FIRST_TOKENS], tokens[..., -LAST_TOKENS:]], -1)
        measured = (measures.float() - self.mean) / self.spread
        words = torch.cat([self.placed(ends).flatten(2), *self.pool(tokens)], -1)
        state = self.line(torch.cat([self.drop(words), 0.3 * measured], -1))
        for norm, lstm in zip(self.norms, self.lstms):
            state = state + lstm(self.drop(norm(state)))[0]
        return self.head(self.drop(state)).float()

    def drop(self, state):
        """One mask for all lines of a page, which costs far less to draw."""
        return state * F.dropout(torch.ones_like(state[:1]), self.dropout) if self.training else state

    def pool(self, tokens):
        """The scaled sum and the maximum of a line's token vectors."""
        present = tokens > 0
        counts = present.float().sum(-1, keepdim=True)
        if self.training:
            # The same values as below without the padding, but ONNX has no such operator.
            lengths = counts.flatten().long()
            bag = (tokens[present], self.pooled.weight, lengths.cumsum(0) - lengths)
            total, peak = (F.embedding_bag(*bag, mode=mode).view(*tokens.shape[:2], -1) for mode in ("sum", "max"))
        else:
            vectors, mask = self.pooled(tokens), present.float().unsqueeze(-1)
            total, peak = (vectors * mask).sum(2), (vectors + (mask - 1) * 100).max(2).values
        return total / counts.sqrt(), peak
