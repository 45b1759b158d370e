"""The judge's network, its fitting and its file. OnsetJudge.cs runs it."""
import struct

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from ..engine import packed
from .candidates import FIRST_FEATURE, Examples

WIDTHS = (96, 64)
BATCH = 256
INPUT_DROPOUT, HIDDEN_DROPOUT = 0.15, 0.15


class Judge(nn.Module):
    def __init__(self, features: torch.Tensor) -> None:
        super().__init__()
        self.mean, self.spread = features.mean(0), features.std(0) + 0.1
        sizes = (features.shape[1], *WIDTHS, 1)
        self.layers = nn.ModuleList(nn.Linear(inputs, outputs) for inputs, outputs in zip(sizes, sizes[1:]))

    def forward(self, features: torch.Tensor) -> torch.Tensor:
        values = functional.dropout((features - self.mean) / self.spread, INPUT_DROPOUT, self.training)
        for layer in self.layers[:-1]:
            values = functional.dropout(layer(values).relu(), HIDDEN_DROPOUT, self.training)
        return self.layers[-1](values)[:, 0]

    def tables(self) -> bytes:
        """With the scaling of the inputs folded into the first layer."""
        weights, biases = ([getattr(layer, name).detach() for layer in self.layers] for name in ("weight", "bias"))
        weights[0] = weights[0] / self.spread
        biases[0] = biases[0] - weights[0] @ self.mean
        tables = [packed(table.numpy(), "<f4") for pair in zip(weights, biases) for table in pair]
        return struct.pack("<i", len(weights)) + b"".join(tables)


def fit_judge(clips: list[Examples], seed: int, steps: int) -> Judge:
    torch.manual_seed(seed)
    features = torch.tensor(np.concatenate([clip.rows[:, FIRST_FEATURE:] for clip in clips]))
    truth = torch.tensor(np.concatenate([clip.truth for clip in clips]), dtype=torch.float32)
    judge = Judge(features)
    optimiser = torch.optim.AdamW(judge.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, total_steps=steps, pct_start=0.1)
    for batch in torch.randint(len(features), (steps, BATCH)):
        loss = functional.binary_cross_entropy_with_logits(judge(features[batch]), truth[batch])
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
    return judge
