"""The note network. One small recurrent cell runs for each active key, and hears what related keys said a hop ago."""
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
import torch
from torch import nn

from .gate import REGISTERS
from .material.audio import KEYS, Array
from .taps import NETWORK_TAPS

ENCODED, MIXED, MEMORY, MESSAGE = 96, 96, 64, 4
RELATIVES = np.array([1, -1, 2, -2, 12, -12, 19, -19, 24, -24, -28, -31, -36, 7, -7, 5])  # semitones
NEARBY_SEMITONES, POOL_SCALE = 5, 0.25
CONTEXT = (len(RELATIVES) + 3) * MESSAGE  # the relatives' messages, then the sums over all, lower and nearby keys
STATE = MEMORY + MESSAGE
AGE_EDGES_HOPS = np.array([0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25])
HINDSIGHT_HOPS = 6
IS_SOUNDING, HAS_BEGUN, WAS_SOUNDING, BEND_SEMITONES, FIRST_AGE = 0, 1, MESSAGE, MESSAGE + 1, MESSAGE + 2
OUTPUTS = FIRST_AGE + len(AGE_EDGES_HOPS) - 1
SOUNDS, VOICE_CLASSES = 6, 5  # 0 voices is "not told"
MARGIN = 40


@numba.njit(fastmath=True, cache=True)
def route(earlier: Array, earlier_cells: Array, cells: Array, streams: int) -> Array:
    """Each row's own memory and its context, from the rows of the hop before. A cell is stream * KEYS + key."""
    row_of = np.full(streams * KEYS, -1)
    grid = np.zeros((streams, KEYS + 2 * MARGIN, MESSAGE), np.float32)
    for row, cell in enumerate(earlier_cells):
        row_of[cell] = row
        for m in range(MESSAGE):
            grid[cell // KEYS, MARGIN + cell % KEYS, m] = earlier[row, MEMORY + m]
    below = np.zeros_like(grid)
    for stream in range(streams):
        for key in range(MARGIN, KEYS + 2 * MARGIN):
            for m in range(MESSAGE):
                below[stream, key, m] = below[stream, key - 1, m] + POOL_SCALE * grid[stream, key - 1, m]
    out = np.zeros((len(cells), MEMORY + CONTEXT), np.float32)
    for row, cell in enumerate(cells):
        stream, key, pools = cell // KEYS, MARGIN + cell % KEYS, MEMORY + len(RELATIVES) * MESSAGE
        for i in range(MEMORY if row_of[cell] >= 0 else 0):
            out[row, i] = earlier[row_of[cell], i]
        for m in range(MESSAGE):
            for i in range(len(RELATIVES)):
                out[row, MEMORY + i * MESSAGE + m] = grid[stream, key + RELATIVES[i], m]
            out[row, pools + m] = below[stream, -1, m]
            out[row, pools + MESSAGE + m] = below[stream, key, m]
            out[row, pools + 2 * MESSAGE + m] = below[stream, key + NEARBY_SEMITONES + 1, m] - below[stream, key - NEARBY_SEMITONES, m]
    return out


@numba.njit(fastmath=True, cache=True)
def route_back(gradient: Array, earlier_cells: Array, cells: Array, streams: int) -> Array:
    """The transpose of `route`."""
    row_of = np.full(streams * KEYS, -1)
    grid = np.zeros((streams, KEYS + 2 * MARGIN, MESSAGE), np.float32)
    below = np.zeros_like(grid)
    for row, cell in enumerate(cells):
        row_of[cell] = row
        stream, key, pools = cell // KEYS, MARGIN + cell % KEYS, MEMORY + len(RELATIVES) * MESSAGE
        for m in range(MESSAGE):
            for i in range(len(RELATIVES)):
                grid[stream, key + RELATIVES[i], m] += gradient[row, MEMORY + i * MESSAGE + m]
            below[stream, -1, m] += gradient[row, pools + m]
            below[stream, key, m] += gradient[row, pools + MESSAGE + m]
            below[stream, key + NEARBY_SEMITONES + 1, m] += gradient[row, pools + 2 * MESSAGE + m]
            below[stream, key - NEARBY_SEMITONES, m] -= gradient[row, pools + 2 * MESSAGE + m]
    for stream in range(streams):
        for key in range(KEYS + 2 * MARGIN - 1, MARGIN, -1):
            for m in range(MESSAGE):
                below[stream, key - 1, m] += below[stream, key, m]
                grid[stream, key - 1, m] += POOL_SCALE * below[stream, key, m]
    out = np.zeros((len(earlier_cells), STATE), np.float32)
    for row, cell in enumerate(earlier_cells):
        for i in range(MEMORY if row_of[cell] >= 0 else 0):
            out[row, i] = gradient[row_of[cell], i]
        for m in range(MESSAGE):
            out[row, MEMORY + m] = grid[cell // KEYS, MARGIN + cell % KEYS, m]
    return out


class Route(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *inputs: Any, **_: Any) -> torch.Tensor:
        earlier, *ctx.layout = inputs
        return torch.from_numpy(route(earlier.detach().numpy(), *ctx.layout))

    @staticmethod
    def backward(ctx: Any, *gradients: torch.Tensor) -> tuple[torch.Tensor, None, None, None]:
        return torch.from_numpy(route_back(gradients[0].contiguous().numpy(), *ctx.layout)), None, None, None


@dataclass
class Rows:
    """The active keys of several streams over some hops, ordered by hop."""
    taps: Array
    cells: Array
    counts: list[int]  # rows in each hop
    conditions: Array  # [stream, one-hot kind of sound and number of voices]


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encode = nn.Linear(len(NETWORK_TAPS), ENCODED)
        self.registers = nn.Parameter(torch.zeros(REGISTERS.shape[1], ENCODED))
        self.conditions = nn.Parameter(torch.zeros(SOUNDS + VOICE_CLASSES, ENCODED))
        self.mix = nn.Linear(ENCODED + MEMORY + CONTEXT, MIXED)
        self.update = nn.Linear(MIXED, 2 * MEMORY)
        self.decide = nn.Linear(MIXED + MEMORY, OUTPUTS)
        with torch.no_grad():
            self.update.bias[:MEMORY] = torch.linspace(-4, 1, MEMORY)  # memories from a hop to half a second
            self.decide.bias[:2] = -2

    def forward(self, rows: Rows, state: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """Outputs for every row, and the state [stream * KEYS, STATE] to go on from."""
        streams = len(rows.conditions)
        biases = ((torch.from_numpy(rows.conditions) @ self.conditions)[:, None] + REGISTERS @ self.registers).view(-1, ENCODED)
        encoded = torch.relu_(self.encode(torch.from_numpy(rows.taps)) + biases.index_select(0, torch.from_numpy(rows.cells)))
        earlier_cells, outputs = np.arange(streams * KEYS), []
        for now, cells in zip(encoded.split(rows.counts), np.split(rows.cells, np.cumsum(rows.counts)[:-1])):
            memory, context = Route.apply(state, earlier_cells, cells, streams).split([MEMORY, CONTEXT], 1)
            mixed = torch.relu_(self.mix(torch.cat([now, memory, context], 1)))
            openness, proposal = self.update(mixed).split(MEMORY, 1)
            memory = memory + torch.sigmoid(openness) * (nn.functional.hardtanh(proposal, -2.0, 2.0) - memory)
            outputs.append(self.decide(torch.cat([mixed, memory], 1)))
            state, earlier_cells = torch.cat([memory, torch.sigmoid(outputs[-1][:, :MESSAGE])], 1), cells
        return torch.cat(outputs), torch.zeros(streams * KEYS, STATE).index_copy_(0, torch.from_numpy(earlier_cells), state.detach())
