"""Which evidence the gate and the network read for a key. The choice ships in the weights file; the engine follows it."""
from collections.abc import Collection, Iterable

import numba
import numpy as np

from .engine import BIN_PLANES, BINS, FEATURES, GLOBALS, KEY_PLANES, KEY_SLOTS, PLANES
from .material.audio import Array

Tap = tuple[str, int]  # a plane, and a distance from the key in that plane's steps
LEVEL_PLANES = ("sharp", "mid", "fast", "plca")  # these read -1 beyond their ends, the others 0


def around(harmonics: Iterable[float], planes: Iterable[str], distances: Iterable[int] = (0,)) -> list[Tap]:
    return [(plane, round(36 * np.log2(harmonic)) + distance) for harmonic in harmonics for plane in planes for distance in distances]


def keys(plane: str, *distances: int) -> list[Tap]:
    return [(plane, distance) for distance in distances]


GATE_TAPS = [
    *around((1, 2, 3, 4), ("sharp", "fast", "mid-rise", "unsteadiness")), *around((1, 2, 3), ("fast-detuning", "sharp-detuning")),
    *around((1, 2, 3, 4), ("mid",), (-3, 0, 3)), *around((5, 6, 7, 1 / 2, 3 / 2), ("sharp",)), *around((1, 2, 3, 4, 6), ("fast-rise",)),
    *around((5, 6, 8), ("mid-rise",)), *around((1,), ("slow-rise",)),
    *keys("plca", 0, -12, -19), *keys("plca-rise", 0), *keys("received", 0), *keys("given", 0), *keys("global", 17, 20),
]
NETWORK_TAPS = [
    *around((1, 2, 3, 4, 5, 6), BIN_PLANES), *around((1, 2, 3, 4, 5, 6), ("sharp",), (-3, -1, 1, 3)),
    *around((7, 8, 9, 10), ("sharp", "mid", "sharp-detuning", "mid-rise", "fast-rise", "unsteadiness")),
    *around((11, 12, 14, 16), ("sharp", "mid-rise")), *around((1, 2, 3, 4), ("mid",), (-3, 3)), *around((1, 2, 3), ("sharp",), (-2, 2)),
    *around((1, 2), ("slow-rise",), (-3, 3)), *around((1, 2), ("sharp", "fast"), (-6, 6)),
    *around((1 / 4, 1 / 3, 1 / 2, 2 / 3, 4 / 3, 3 / 2, 5 / 3, 5 / 2, 7 / 2), ("sharp", "mid-rise")),
    *around((1 / 3, 1 / 2, 3 / 2), ("sharp-detuning",)), *around((1 / 2, 3 / 2), ("fast",)),
    *around((7, 8, 9, 10), ("fast", "fast-detuning")), *around((1, 2, 3), ("fast", "fast-detuning"), (-2, 2)),
    *around((1 / 2, 3 / 2, 5 / 2), ("fast-rise", "unsteadiness")), *around((5, 6), ("mid",), (-3, 3)), *around((13, 15), ("sharp",)),
    *around((1 / 3, 2 / 3, 4 / 3), ("fast",)), *around((1 / 2, 3 / 2), ("slow-rise",)),
    *[(plane, 0) for plane in KEY_PLANES], *keys("plca", -28, -24, -19, -12, -1, 1, 12, 19, 24), *keys("plca-rise", -19, -12, -1, 1, 12),
    *keys("received", -19, -12, 12), *keys("global", *range(GLOBALS)), *around((7,), ("surplus",)),
]
EVIDENCE_PLANES = {"plca": ("plca", "plca-rise", "plca-state", "plca-shift"), "partials": ("received", "given", "youth")}


def places_of(planes: Collection[str], taps: list[Tap]) -> list[int]:
    return [i for i, (plane, _) in enumerate(taps) if plane in planes]


def address_table(taps: list[Tap]) -> Array:
    """For each key and tap, its place in a frame; -1 and -2 stand for a level and a signed value beyond the ends."""
    key = np.arange(88)
    columns = []
    for plane, distance in taps:
        number = PLANES.index(plane)
        origin = min(number, len(BIN_PLANES)) * BINS + max(0, number - len(BIN_PLANES)) * KEY_SLOTS
        at, size = (3 * key + 1, BINS) if plane in BIN_PLANES else (key, KEY_SLOTS) if plane in KEY_PLANES else (0 * key, GLOBALS)
        at = at + distance
        columns.append(np.where((at >= 0) & (at < size), origin + at, -1 if plane in LEVEL_PLANES else -2))
    return np.array(columns, np.int32).T.copy()


@numba.njit(fastmath=True, cache=True)
def unpack(source: Array, frame: Array) -> None:
    """A frame as floats, after the two values that lie beyond the ends."""
    frame[0], frame[1], values = 0, -1, frame[2:]
    for i in range(FEATURES):
        values[i] = source[i] * np.float32(1 / 127)


@numba.njit(fastmath=True, cache=True)
def gather(frame: Array, addresses: Array, row: Array) -> None:
    for tap in range(len(addresses)):
        row[tap] = frame[np.uint32(addresses[tap] + 2)]


@numba.njit(fastmath=True, cache=True)
def read_all_keys(frames: Array, table: Array) -> Array:
    """[hop, key, tap]"""
    frame, taps = np.empty(FEATURES + 2, np.float32), np.empty((len(frames), *table.shape), np.float32)
    for hop in range(len(frames)):
        unpack(frames[hop], frame)
        for key in range(len(table)):
            gather(frame, table[key], taps[hop, key])
    return taps
