"""The note network, whose equations are in Fused/NoteNetwork.cs. One small recurrent cell runs for each active key."""
from functools import cache
from typing import Any

import numpy as np
import torch
from torch import nn

from . import unrolled
from .context import HISTORY_STATE, MESSAGE
from .gate import MOST_ACTIVE, REGISTERS
from .material.audio import KEYS, Array
from .material.scene import BASS, PLUCKED
from .taps import NETWORK_TAPS, address_table
from .turns import TURN_STATE
from .unrolled import CELL, ENCODED, JUDGE_INPUTS, JUDGED, MEMORY, MIX_INPUTS, MIXED, OUTPUTS, Arrays

HINDSIGHT_HOPS = 6
LOUDNESS_DB = 12  # for each unit of that output
SOUNDS, VOICE_CLASSES = 6, 5  # 0 voices is "not told"
CONDITIONS = SOUNDS + VOICE_CLASSES
TABLE = address_table(NETWORK_TAPS)


def empty_state() -> Arrays:
    """One stream's memories, what its keys last said and their bends, their turns, and its history."""
    return *(np.zeros((KEYS, width), np.float32) for width in (MEMORY, MESSAGE + 1, TURN_STATE)), np.zeros(HISTORY_STATE, np.float32)


def conditions_for(sound: int, voices: int) -> Array:
    conditions = np.zeros(CONDITIONS, np.float32)
    conditions[PLUCKED if sound == BASS else sound] = 1
    conditions[SOUNDS + (voices if voices < VOICE_CLASSES else 0)] = 1
    return conditions


class Stretch:
    """Some hops of several streams. The network's pass fills in the turns that it took: its rows, ordered by hop."""

    def __init__(self, frames: Array, conditions: Array) -> None:
        self.frames, self.conditions = frames, conditions  # [stream, hop, byte], [stream, condition]
        streams, hops, _ = frames.shape
        self.doings = np.empty((hops, streams * KEYS), np.uint8)
        self.cells = np.empty(hops * streams * MOST_ACTIVE, np.int64)
        self.edges = np.zeros(hops + 1, np.int64)  # where each hop's rows begin, and where the last end

    def hops(self) -> Array:
        return np.repeat(np.arange(len(self.doings)), np.diff(self.edges))


@cache
def shared_tape(rows: int) -> Arrays:
    """Fresh memory for every step would cost more than the step's additions."""
    return unrolled.make_tape(rows, len(NETWORK_TAPS))


class Unrolled(torch.autograd.Function):
    """Each forward pass overwrites the tape, so its backward pass must come before the next."""

    @staticmethod
    def forward(ctx: Any, *inputs: Any, **_: Any) -> tuple[torch.Tensor, torch.Tensor]:
        stretch, state, is_rough, *weights = inputs
        tape = shared_tape(len(stretch.cells))
        ctx.inputs = tuple(weight.detach().numpy() for weight in weights), stretch.doings, stretch.cells, stretch.edges, tape
        unrolled.forward(*ctx.inputs, stretch.frames, TABLE, state, is_rough)
        stretch.cells = stretch.cells[:stretch.edges[-1]]
        first, final = (torch.from_numpy(outputs[:len(stretch.cells)].copy()) for outputs in tape[-2:])
        return first, final

    @staticmethod
    def backward(ctx: Any, *gradients: torch.Tensor) -> tuple[torch.Tensor | None, ...]:
        sums = tuple(np.zeros_like(weight) for weight in ctx.inputs[0])
        unrolled.backward(*ctx.inputs, *(gradient.contiguous().numpy() for gradient in gradients), sums)
        return None, None, None, *map(torch.from_numpy, sums)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encode = nn.Linear(len(NETWORK_TAPS), ENCODED)
        self.registers = nn.Parameter(torch.zeros(REGISTERS.shape[1], ENCODED))
        self.conditions = nn.Parameter(torch.zeros(CONDITIONS, ENCODED))
        self.mix = nn.Linear(MIX_INPUTS, MIXED)
        self.update = nn.Linear(MIXED, 2 * MEMORY)
        self.decide = nn.Linear(CELL, OUTPUTS)
        self.judge = nn.Linear(JUDGE_INPUTS, JUDGED)
        self.correct = nn.Linear(JUDGED, OUTPUTS)
        with torch.no_grad():
            self.update.bias[:MEMORY] = torch.linspace(-4, 1, MEMORY)  # memories from a hop to half a second
            self.decide.bias[:2] = -2
            self.correct.weight *= 0.1

    def key_biases(self) -> torch.Tensor:
        return self.encode.bias + REGISTERS @ self.registers

    def later_weights(self) -> list[torch.Tensor]:
        return [weight for layer in (self.mix, self.update, self.decide, self.judge, self.correct) for weight in layer.parameters()]

    def forward(self, stretch: Stretch, state: Arrays) -> tuple[torch.Tensor, torch.Tensor]:
        """Every row's outputs before and after it has heard the other keys' messages of this hop. Moves the state on."""
        biases = ((torch.from_numpy(stretch.conditions) @ self.conditions)[:, None] + self.key_biases()).view(-1, ENCODED)
        return Unrolled.apply(stretch, state, torch.is_grad_enabled(), self.encode.weight, biases, *self.later_weights())
