"""The gate: a tiny network that looks at every key and wakes the real one only where a note may be.
Its second output says where one may just have begun, so that a key at rest is stirred."""
import numpy as np
import torch
from torch import nn

from .clips import AGE, SOUNDING, UNKNOWN, Clip
from .engine import Engine
from .material.audio import CLIP_HOPS, KEYS, Rng
from .soap import Soap
from .taps import GATE_TAPS, address_table, read_all_keys

WAKE_LOGIT, STAY_LOGIT, HOLD_HOPS, MOST_ACTIVE = -3.0, -4.2, 6, 44
STIR_LOGIT, STIR_HOPS = -3.0, 8
HOPS_PER_CLIP = 160
TABLE = address_table(GATE_TAPS)
# Overlapping triangles over the keyboard: a layer may know the register, but not single keys and so no tonality.
REGISTERS = torch.clamp(1 - abs(torch.arange(KEYS)[:, None] / (KEYS - 1) * 7 - torch.arange(8)), min=0)


class Gate(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.hidden = nn.Linear(len(GATE_TAPS), 32)
        self.registers = nn.Parameter(torch.zeros(REGISTERS.shape[1], 32))
        self.output = nn.Linear(32, 2)

    def forward(self, taps: torch.Tensor) -> torch.Tensor:
        """[hop, key, tap] to two logits for each hop and key: it sounds, and it has just begun."""
        return self.output(torch.relu_(self.hidden(taps) + REGISTERS @ self.registers))


def fit_gate(rng: Rng, gate: Gate, clips: list[Clip], steps: int, peak_rate: float) -> Gate:
    frames, labels, worth = [], [], []
    with Engine("features") as engine:
        for clip in clips:
            hops = rng.choice(CLIP_HOPS, HOPS_PER_CLIP, replace=False)
            frames.append(engine.analyse(clip.audio, clip.sound)[hops])
            labels.append(clip.labels()[hops])
            worth += [clip.weight() ** 3] * HOPS_PER_CLIP
    all_frames, all_labels = np.concatenate(frames), torch.from_numpy(np.concatenate(labels))
    optimiser, note_weights = Soap(gate.parameters(), 0.01), torch.tensor(worth)
    for step in range(steps):
        hops = rng.integers(len(all_frames), size=96)
        truth = all_labels[hops]
        sounding, known = truth[..., SOUNDING].float(), truth[..., UNKNOWN] == 0
        # A late wake is a late note, so the first moments of a note count for more.
        begun = sounding * ((truth[..., AGE] >= 1) & (truth[..., AGE] < STIR_HOPS))
        logits = gate(torch.from_numpy(read_all_keys(all_frames[hops], TABLE)))
        weights = torch.stack([1 + 5 * begun, 1 + 3 * begun], -1) * (known * (1 + sounding * (note_weights[hops, None] - 1)))[..., None]
        nn.functional.binary_cross_entropy_with_logits(logits, torch.stack([sounding, begun], -1), weights).backward()
        optimiser.step(peak_rate * min(1, (step + 1) / 30, 2 * (1 - step / steps)))
    return gate
