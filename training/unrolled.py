"""The network over a stretch of hops, forward and back. Written out, it stays in the cache and is twice as fast as autograd."""
from typing import Any

import numba
import numpy as np

from .context import CONTEXT, HISTORY, MARGIN, MESSAGE, listen, listen_back, recall, remember, spread, spread_back
from .engine import FEATURES
from .material.audio import KEYS, Array
from .products import add_transposed, product, rough_product
from .taps import gather, unpack
from .turns import LAST_ANSWERS, LAST_SOUNDING, LOOKS, RESTS, WAKES, WAS_AWAKE, choose

ENCODED, MIXED, MEMORY, JUDGED = 128, 128, 64, 96
IS_SOUNDING, HAS_BEGUN, WAS_SOUNDING, BEND_SEMITONES, FIRST_AGE = 0, 1, MESSAGE, MESSAGE + 1, MESSAGE + 2
AGE_EDGES_HOPS = np.array([0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25])
ANSWERS, LOUDNESS, OUTPUTS = (FIRST_AGE + len(AGE_EDGES_HOPS) - 1 + i for i in range(3))
MIX_INPUTS, CELL, JUDGE_INPUTS = ENCODED + MEMORY + CONTEXT + HISTORY, MIXED + MEMORY, MIXED + MEMORY + CONTEXT
ZERO, ONE, TWO = np.float32(0), np.float32(1), np.float32(2)
Arrays = tuple[Array, ...]


def make_tape(rows: int, taps: int) -> Arrays:
    """What the forward pass keeps for the backward one, and then its first and final outputs."""
    widths = MIX_INPUTS, MIXED, 2 * MEMORY, CELL, MESSAGE, JUDGE_INPUTS, JUDGED, taps, OUTPUTS, OUTPUTS
    return tuple(np.empty((rows, width), np.float32) for width in widths)


@numba.njit(fastmath=True, cache=True, inline="always")
def sigmoid(x: Any) -> Any:
    """By (1 + x/n + ...)^n, which the compiler turns into vectors where it would not the library's exp."""
    small: Any = min(max(-x, np.float32(-20)), np.float32(20)) * np.float32(1 / 32)
    power = ONE + small * np.float32(1 / 4)
    power = ONE + small * np.float32(1 / 3) * power
    power = ONE + small * np.float32(1 / 2) * power
    power = ONE + small * power
    for _ in range(5):
        power *= power
    return ONE / (ONE + power)


@numba.njit(fastmath=True, cache=True)
def copy(source: Array, first: int, target: Array, target_first: int, count: int) -> None:
    for row in range(len(source)):
        read, written = source[row, first:], target[row, target_first:]
        for i in range(count):
            written[i] = read[i]


@numba.njit(fastmath=True, cache=True)
def layer(inputs: Array, weight: Array, bias: Array, floor: float, out: Array, is_rough: bool) -> None:
    product(inputs, weight, out, is_rough)
    least = np.float32(floor)
    for values in out:
        for i in range(len(bias)):
            values[i] = max(values[i] + bias[i], least)


@numba.njit(fastmath=True, cache=True)
def layer_back(gradient: Array, inputs: Array, weight_sum: Array, bias_sum: Array) -> None:
    add_transposed(gradient, inputs, weight_sum)
    for values in gradient:
        for i in range(len(bias_sum)):
            bias_sum[i] += values[i]


@numba.njit(fastmath=True, cache=True)
def take_turns(frames: Array, table: Array, turns: Array, doings: Array, cells: Array, taps: Array) -> int:
    """Lists the cells that look in one hop, reads their taps, and gives their number."""
    frame, count = np.empty(FEATURES + 2, np.float32), 0
    for stream in range(len(frames)):
        own = doings[stream * KEYS:(stream + 1) * KEYS]
        choose(frames[stream], turns[stream], own)
        unpack(frames[stream], frame)
        for key in range(KEYS):
            if own[key] >= LOOKS:
                cells[count] = stream * KEYS + key
                gather(frame, table[key], taps[count])
                count += 1
    return count


@numba.njit(fastmath=True, cache=True, error_model="numpy")
def forward(weights: Arrays, doings: Array, cells: Array, edges: Array, tape: Arrays, frames: Array, table: Array, state: Arrays,
            is_rough: bool) -> None:
    """Rows edges[h] to edges[h + 1] become hop h's turns. A key at rest keeps its memory, and says again what it last said."""
    encode, cell_biases, mix, mix_bias, update, update_bias, decide, decide_bias, judge, judge_bias, correct, correct_bias = weights
    encode, mix, update, decide = encode.T.copy(), mix.T.copy(), update.T.copy(), decide.T.copy()
    judge, correct = judge.T.copy(), correct.T.copy()
    memories, latest, turns, histories = state[0].reshape(-1, MEMORY), state[1].reshape(-1, MESSAGE + 1), state[2], state[3]
    cell_turns, (taps, first, final) = turns.reshape(len(memories), -1), tape[7:]
    awake = np.flatnonzero(cell_turns[:, WAS_AWAKE])
    grid = spread(latest, awake, len(histories))
    for hop, doing in enumerate(doings):
        a = edges[hop]
        b = edges[hop + 1] = a + take_turns(frames[:, hop], table, turns, doing, cells[a:], taps[a:])
        now, mix_in, mixed, gates, cell = cells[a:b], tape[0][a:b], tape[1][a:b], tape[2][a:b], tape[3][a:b]
        said, judge_in, judged = tape[4][a:b], tape[5][a:b], tape[6][a:b]
        encoded = product(taps[a:b], encode, np.empty((b - a, ENCODED), np.float32), is_rough)
        for index in now:
            if doing[index] == WAKES:
                memories[index] = 0
        for row in range(b - a):
            inputs, own, bias, memory = mix_in[row], encoded[row], cell_biases[now[row]], memories[now[row]]
            for i in range(ENCODED):
                inputs[i] = max(own[i] + bias[i], ZERO)
            for i in range(MEMORY):
                inputs[ENCODED + i] = memory[i]
        listen(grid, now, mix_in, ENCODED + MEMORY)
        recall(histories, now, mix_in, ENCODED + MEMORY + CONTEXT)
        layer(mix_in, mix, mix_bias, 0.0, mixed, is_rough)
        layer(mixed, update, update_bias, -1e30, gates, is_rough)
        copy(mixed, 0, cell, 0, MIXED)
        for row in range(b - a):
            gate, old, new, memory = gates[row], mix_in[row, ENCODED:], cell[row, MIXED:], memories[now[row]]
            for i in range(MEMORY):
                gate[i] = sigmoid(gate[i])
            for i in range(MEMORY):
                memory[i] = new[i] = old[i] + gate[i] * (min(max(gate[MEMORY + i], -TWO), TWO) - old[i])
        layer(cell, decide, decide_bias, -1e30, first[a:b], is_rough)
        for row in range(b - a):
            for m in range(MESSAGE):
                latest[now[row], m] = said[row, m] = sigmoid(first[a + row, m])
            latest[now[row], MESSAGE] = first[a + row, BEND_SEMITONES]
        awake = np.flatnonzero(doing)
        grid = spread(latest, awake, len(histories))
        remember(histories, awake, latest)
        copy(cell, 0, judge_in, 0, CELL)
        listen(grid, now, judge_in, CELL)
        layer(judge_in, judge, judge_bias, 0.0, judged, is_rough)
        layer(judged, correct, correct_bias, -1e30, final[a:b], is_rough)
        final[a:b] += first[a:b]
        for row in range(a, b):
            cell_turns[cells[row], LAST_SOUNDING], cell_turns[cells[row], LAST_ANSWERS] = final[row, IS_SOUNDING], final[row, ANSWERS]


@numba.njit(fastmath=True, cache=True)
def backward(weights: Arrays, doings: Array, cells: Array, edges: Array, tape: Arrays, d_first: Array, d_final: Array,
             sums: Arrays) -> None:
    """Adds each weight's gradient to `sums`. The history is taken as given."""
    _, cell_biases, mix, _, update, _, decide, _, judge, _, correct, _ = weights
    mix = np.ascontiguousarray(mix[:, :MIX_INPUTS - HISTORY])
    d_memories, d_said = np.zeros((len(cell_biases), MEMORY), np.float32), np.zeros((len(cell_biases), MESSAGE), np.float32)
    d_grid = np.zeros((len(cell_biases) // KEYS, KEYS + 2 * MARGIN, 2, MESSAGE), np.float32)
    for doing, a, b in zip(doings[::-1], edges[-2::-1], edges[:0:-1]):
        now, mix_in, mixed, gates, cell = cells[a:b], tape[0][a:b], tape[1][a:b], tape[2][a:b], tape[3][a:b]
        said, judge_in, judged = tape[4][a:b], tape[5][a:b], tape[6][a:b]
        layer_back(d_final[a:b], judged, sums[10], sums[11])
        d_judged = rough_product(d_final[a:b], correct)
        for values, passed in zip(d_judged, judged):
            for i in range(JUDGED):
                values[i] = values[i] if passed[i] > 0 else ZERO
        layer_back(d_judged, judge_in, sums[8], sums[9])
        d_judge_in = rough_product(d_judged, judge)
        listen_back(d_grid, now, d_judge_in, CELL)
        spread_back(d_grid)
        for index in np.flatnonzero(doing >= RESTS):
            for m in range(MESSAGE):
                d_said[index, m] += d_grid[index // KEYS, MARGIN + index % KEYS, 0, m]
        d_outputs = d_first[a:b] + d_final[a:b]
        for row in range(b - a):
            for m in range(MESSAGE):
                d_outputs[row, m] += d_said[now[row], m] * said[row, m] * (ONE - said[row, m])
                d_said[now[row], m] = 0
        layer_back(d_outputs, cell, sums[6], sums[7])
        d_cell, d_gates, d_kept = rough_product(d_outputs, decide), np.empty_like(gates), np.empty((b - a, MEMORY), np.float32)
        for row in range(b - a):
            gate, old, d_gate, kept = gates[row], mix_in[row, ENCODED:], d_gates[row], d_kept[row]
            decided, judging, coming = d_cell[row, MIXED:], d_judge_in[row, MIXED:], d_memories[now[row]]
            for i in range(MEMORY):
                kept[i] = decided[i] + judging[i] + coming[i]
            for i in range(MEMORY):
                d_gate[i] = kept[i] * (min(max(gate[MEMORY + i], -TWO), TWO) - old[i]) * gate[i] * (ONE - gate[i])
            for i in range(MEMORY):
                d_gate[MEMORY + i] = kept[i] * gate[i] if abs(gate[MEMORY + i]) < TWO else ZERO
        layer_back(d_gates, mixed, sums[4], sums[5])
        d_mixed = rough_product(d_gates, update)
        for values, passed, decided, judging in zip(d_mixed, mixed, d_cell, d_judge_in):
            for i in range(MIXED):
                values[i] = values[i] + decided[i] + judging[i] if passed[i] > 0 else ZERO
        layer_back(d_mixed, mix_in, sums[2], sums[3])
        d_mix_in, d_encoded = rough_product(d_mixed, mix), np.empty((b - a, ENCODED), np.float32)
        for row in range(b - a):
            values, d_inputs, passed, bias_sum = d_encoded[row], d_mix_in[row], mix_in[row], sums[1][now[row]]
            for i in range(ENCODED):
                values[i] = d_inputs[i] if passed[i] > 0 else ZERO
                bias_sum[i] += values[i]
            gate, kept, coming = gates[row], d_kept[row], d_memories[now[row]]
            remembered = ZERO if doing[now[row]] == WAKES else ONE
            for i in range(MEMORY):
                coming[i] = remembered * (kept[i] * (ONE - gate[i]) + d_inputs[ENCODED + i])
        add_transposed(d_encoded, tape[7][a:b], sums[0])
        d_grid[:] = 0
        listen_back(d_grid, now, d_mix_in, ENCODED + MEMORY)
