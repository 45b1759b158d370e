"""What a key is told of the others: their messages, and the history of the last seconds. A cell is stream * KEYS + key."""
import numba
import numpy as np

from .material.audio import HOP_SECONDS, KEYS, Array

MESSAGE = 4
RELATIVES = np.array([1, -1, 2, -2, 12, -12, 19, -19, 24, -24, -28, -31, -36, 7, -7, 5])  # semitones
NEARBY_SEMITONES, POOL_SCALE, MARGIN = 5, 0.25, 40
CONTEXT = (len(RELATIVES) + 3) * MESSAGE  # the relatives' messages, then the sums over all, lower and nearby keys

# Fused/PlayingHistory.cs explains these.
NEIGHBOURS = np.array([0, 1, -1, 2, -2, 12, -12])
HISTORY = 2 * len(NEIGHBOURS) + 12 + 2 + 8
PADDED = KEYS + 24
HEARD, RECENT, CLASSES, MEANS = 12, PADDED + 12, 2 * PADDED, 2 * PADDED + 12  # places in a stream's history
HISTORY_STATE = MEANS + 9
HEARD_KEPT, MEAN_STEP, CHORD_KEPT = 1 - HOP_SECONDS / 6, HOP_SECONDS / 2.5, 1 - HOP_SECONDS / 4


@numba.njit(fastmath=True, cache=True)
def spread(messages: Array, cells: Array, streams: int) -> Array:
    """[stream, key between margins, 0] is a key's message, and [..., 1] the scaled sum of those below it."""
    grid = np.zeros((streams, KEYS + 2 * MARGIN, 2, MESSAGE), np.float32)
    for cell in cells:
        for m in range(MESSAGE):
            grid[cell // KEYS, MARGIN + cell % KEYS, 0, m] = messages[cell, m]
    for stream in range(streams):
        for key in range(MARGIN, MARGIN + KEYS + NEARBY_SEMITONES + 1):
            for m in range(MESSAGE):
                grid[stream, key, 1, m] = grid[stream, key - 1, 1, m] + np.float32(POOL_SCALE) * grid[stream, key - 1, 0, m]
    return grid


@numba.njit(fastmath=True, cache=True)
def listen(grid: Array, cells: Array, out: Array, first: int) -> None:
    """Writes each row's context from column `first` on."""
    pools = len(RELATIVES) * MESSAGE
    for row, cell in enumerate(cells):
        keys, key, context = grid[cell // KEYS], MARGIN + cell % KEYS, out[row, first:]
        for i in range(len(RELATIVES)):
            for m in range(MESSAGE):
                context[i * MESSAGE + m] = keys[key + RELATIVES[i], 0, m]
        for m in range(MESSAGE):
            context[pools + m] = keys[MARGIN + KEYS, 1, m]
            context[pools + MESSAGE + m] = keys[key, 1, m]
            context[pools + 2 * MESSAGE + m] = keys[key + NEARBY_SEMITONES + 1, 1, m] - keys[key - NEARBY_SEMITONES, 1, m]


@numba.njit(fastmath=True, cache=True)
def listen_back(grid: Array, cells: Array, gradient: Array, first: int) -> None:
    """The transpose of `listen`, added to the grid."""
    pools = len(RELATIVES) * MESSAGE
    for row, cell in enumerate(cells):
        keys, key, context = grid[cell // KEYS], MARGIN + cell % KEYS, gradient[row, first:]
        for i in range(len(RELATIVES)):
            for m in range(MESSAGE):
                keys[key + RELATIVES[i], 0, m] += context[i * MESSAGE + m]
        for m in range(MESSAGE):
            keys[MARGIN + KEYS, 1, m] += context[pools + m]
            keys[key, 1, m] += context[pools + MESSAGE + m]
            keys[key + NEARBY_SEMITONES + 1, 1, m] += context[pools + 2 * MESSAGE + m]
            keys[key - NEARBY_SEMITONES, 1, m] -= context[pools + 2 * MESSAGE + m]


@numba.njit(fastmath=True, cache=True)
def spread_back(grid: Array) -> None:
    """The transpose of the sums in `spread`."""
    for keys in grid:
        for key in range(MARGIN + KEYS + NEARBY_SEMITONES, MARGIN, -1):
            for m in range(MESSAGE):
                keys[key - 1, 1, m] += keys[key, 1, m]
                keys[key - 1, 0, m] += np.float32(POOL_SCALE) * keys[key, 1, m]


@numba.njit(fastmath=True, cache=True)
def remember(histories: Array, cells: Array, messages: Array) -> None:
    """Moves every stream's history on by a hop. Each cell's message is followed by its bend."""
    sure, sums = np.zeros((len(histories), KEYS), np.float32), np.zeros((len(histories), 4), np.float32)
    for cell in cells:
        stream, sounding, begun, bend = cell // KEYS, messages[cell, 0] ** 2, messages[cell, 1] ** 2, messages[cell, MESSAGE]
        sure[stream, cell % KEYS] = sounding
        sums[stream, 0] += sounding
        sums[stream, 1] += begun
        sums[stream, 2] += sounding * min(0.6, max(-0.6, bend))
        sums[stream, 3] += begun * min(1.5, max(-1.5, bend))
    for history, now, (count, begun, bend, attack_bend) in zip(histories, sure, sums):
        for key in range(KEYS):
            history[HEARD + key] = HEARD_KEPT * history[HEARD + key] + 0.06 * now[key] * (1 - history[HEARD + key])
            history[RECENT + key] += (now[key] - history[RECENT + key]) * (0.2 if now[key] > history[RECENT + key] else 0.023)
        for name in range(12):
            history[CLASSES + name] = HEARD_KEPT * history[CLASSES + name] + 0.06 * now[name::12].max() * (1 - history[CLASSES + name])
        chord = min(1.0, max(0.0, count - 1.2))
        for i, value in enumerate(np.array([min(1.0, count), chord, min(1.0, max(0.0, count / 2 - 1.25)), min(1.0, begun / 2),
                                            count, begun, bend, attack_bend])):
            history[MEANS + i] += MEAN_STEP * (value - history[MEANS + i])
        history[MEANS + 8] = CHORD_KEPT * history[MEANS + 8] + 0.05 * chord * (1 - history[MEANS + 8])


@numba.njit(fastmath=True, cache=True)
def recall(histories: Array, cells: Array, out: Array, first: int) -> None:
    """Writes the history as each row's key sees it, from column `first` on."""
    for row, cell in enumerate(cells):
        history, key, seen = histories[cell // KEYS], cell % KEYS, out[row, first:]
        for i in range(len(NEIGHBOURS)):
            seen[2 * i], seen[2 * i + 1] = history[HEARD + key + NEIGHBOURS[i]], history[RECENT + key + NEIGHBOURS[i]]
        seen, means = seen[2 * len(NEIGHBOURS):], history[MEANS:]
        for step in range(12):
            seen[step] = history[CLASSES + (key + step) % 12]
        below, above = history[HEARD:HEARD + key].sum(), history[HEARD + key + 1:HEARD + KEYS].sum()
        seen[12], seen[13] = below / (1 + below), above / (1 + above)
        seen[14], seen[15], seen[16], seen[17], seen[18] = means[0], means[1], means[2], means[3], means[4] / (3 + means[4])
        seen[19], seen[20], seen[21] = 3 * means[6] / (means[4] + 0.05), 2 * means[7] / (means[5] + 0.03), means[8]
