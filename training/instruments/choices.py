"""The network that gives a note its player at its note-on, its fitting and its file. PlayerChooser.cs runs it."""
import struct
import subprocess
from dataclasses import dataclass

import numpy as np
import torch
from scipy.optimize import linear_sum_assignment
from torch import nn
from torch.nn import functional

from ..engine import packed, tool
from ..material.audio import HOP_SECONDS, Array
from .takes import Take

ONSET, OFFSET, PITCH, STREAM, FIRST_FEATURE = range(5)
HEIGHT = 0  # ChoiceFeatures.HeightIndex
WIDTH = 48
BATCH = 192
STEPS = 3000
DROPOUT = 0.05
LONGEST_SECONDS = 1.0  # a longer note counts for no more


@dataclass
class Choices:
    features: Array  # [note][player][feature]
    seconds: Array  # [note][player]: how long the note would be right if given to that player


def hear(takes: list[Take]) -> list[Array]:
    """For each take, a row for each note; Choices/Program.cs describes the exchange."""
    tables = []
    with subprocess.Popen(tool("instruments/Choices"), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        for take in takes:
            process.stdin.write(packed(take.audio, "<f4") + struct.pack("<i", take.pitches.shape[1]))
            process.stdin.flush()
            count, columns = struct.unpack("<2i", process.stdout.read(8))
            tables.append(np.frombuffer(process.stdout.read(4 * count * columns), np.float32).reshape(count, columns))
        process.stdin.write(packed(np.zeros(0), "<f4"))
    return tables


def label(rows: Array, pitches: Array) -> Choices:
    """Each of the engine's players stands for the part that most of its settled notes belong to."""
    players = pitches.shape[1]
    spans = np.ceil(rows[:, [ONSET, OFFSET]] / HOP_SECONDS).astype(int)
    hops = np.array([(abs(pitches[first:last] - pitch) < 0.5).sum(0) for (first, last), pitch in zip(spans, rows[:, PITCH])])
    _, parts = linear_sum_assignment(-np.eye(players)[rows[:, STREAM].astype(int)].T @ hops)
    is_played = hops.any(1)
    return Choices(rows[is_played, FIRST_FEATURE:].reshape(is_played.sum(), players, -1), HOP_SECONDS * hops[is_played][:, parts])


class Chooser(nn.Module):
    def __init__(self, features: torch.Tensor) -> None:
        super().__init__()
        self.mean, self.spread = features.mean(0), features.std(0) + 0.1
        self.layers = nn.ModuleList([nn.Linear(features.shape[1], WIDTH), nn.Linear(3 * WIDTH, WIDTH), nn.Linear(WIDTH, 1)])

    def forward(self, features: torch.Tensor) -> torch.Tensor:
        summaries = self.layers[0](functional.dropout((features - self.mean) / self.spread, DROPOUT, self.training)).relu()
        is_higher = features[:, None, :, HEIGHT] < features[:, :, None, HEIGHT]  # [note][player][other]
        is_lower = ~is_higher & ~torch.eye(features.shape[1], dtype=torch.bool)
        company = [(summaries[:, None] * side[..., None]).amax(2) for side in (is_higher, is_lower)]
        return self.layers[2](self.layers[1](torch.cat([summaries, *company], 2)).relu())[..., 0]

    def tables(self) -> bytes:
        """With the scaling of the inputs folded into the first layer."""
        weights, biases = ([getattr(layer, name).detach() for layer in self.layers] for name in ("weight", "bias"))
        weights[0] = weights[0] / self.spread
        biases[0] = biases[0] - weights[0] @ self.mean
        return b"".join(packed(table.numpy(), "<f4") for pair in zip(weights, biases) for table in pair)


def fit_chooser(takes: list[Choices], seed: int) -> Chooser:
    """A note counts by its length, and in a unison either player is right."""
    torch.manual_seed(seed)
    groups = [[torch.tensor(np.concatenate([getattr(take, name) for take in takes if take.seconds.shape[1] == players])).float()
               for name in ("features", "seconds")] for players in sorted({take.seconds.shape[1] for take in takes})]
    notes = sum(len(seconds) for _, seconds in groups)
    chooser = Chooser(torch.cat([features.flatten(0, 1) for features, _ in groups]))
    optimiser = torch.optim.AdamW(chooser.parameters(), weight_decay=0.1)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, total_steps=STEPS, pct_start=0.1)
    for _ in range(STEPS):
        optimiser.zero_grad()
        for features, seconds in groups:
            batch = torch.randint(len(seconds), (1 + BATCH * len(seconds) // notes,))
            longest = seconds[batch].amax(1)
            right = (chooser(features[batch]).softmax(1) * seconds[batch]).sum(1) / longest
            (-(longest.clamp(max=LONGEST_SECONDS) * (right + 0.01).log()).sum() / BATCH).backward()
        optimiser.step()
        schedule.step()
    return chooser.eval()
