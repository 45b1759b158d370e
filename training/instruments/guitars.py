"""Teaches the SVMs to tell an electric guitar from an acoustic one as they are really played: in real takes, muted, and overdriven.
Only the difference between those two margins moves."""
import struct
from dataclasses import replace

import numpy as np

from ..material import taught
from ..material.amplifier import overdrive
from ..material.audio import Array, Rng, pick
from ..material.library import Library, cached, load_library
from ..material.part import Label, Part
from ..material.scenes import guitar_part
from .classifier import REGISTER_EDGES, REGISTER_OVERLAP, Register
from .examples import Examples, NoteFitter, render_examples
from .mixtures import NAMES, Player

ACOUSTIC, ELECTRIC = "acoustic-guitar", "electric-guitar"
SHARD, CLIPS, REAL_SHARE = 300, 400, 0.4
RIDGE = 1.0
TABLES_BEFORE_THE_FLOOR = 10  # see export.tables_of


def guitarist(rng: Rng, library: Library) -> list[Player]:
    name = pick(rng, [ACOUSTIC, ELECTRIC, ELECTRIC])
    folder = "playing" if name == ELECTRIC else "strumming"
    if taught.takes(folder) and rng.random() < REAL_SHARE:
        part = taught.excerpt(rng, folder, held_out=False)
    else:
        part = guitar_part(rng, library.choose(rng, {name}), 0.3, 0.05)
    if name == ELECTRIC and rng.random() < 0.4:
        overdrive(rng, part)
    return [Player(name=name, library="any", part=Part(part.audio, [replace(note) for note in part.notes if note.label == Label.PLAYED]))]


def registers_in(tables: bytearray) -> list[Register]:
    """Writable views."""
    start, arrays = 0, list[Array]()
    while start < len(tables):
        arrays.append(np.frombuffer(tables, "<f4", struct.unpack_from("<i", tables, start)[0], start + 4))
        start += 4 + arrays[-1].nbytes + 4 * (len(arrays) == TABLES_BEFORE_THE_FLOOR)
    rows = arrays[TABLES_BEFORE_THE_FLOOR + 1:]
    return [Register(projection.reshape(len(offset), -1), offset, basis.reshape(-1, len(offset)), weights.reshape(len(bias), -1), bias)
            for projection, offset, basis, weights, bias in zip(*(rows[i::5] for i in range(5)))]


def adjust(register: Register, examples: Examples) -> None:
    """A logistic regression by Newton's method, held near to the margins as they were. Both guitars count the same in all."""
    electric, acoustic = NAMES.index(ELECTRIC), NAMES.index(ACOUSTIC)
    kernel, truth = np.c_[register.kernel(examples.whole), np.ones(len(examples.whole))], examples.instrument == electric
    costs = np.minimum(examples.seconds / 0.3, 1)
    costs *= costs.sum() / 2 / np.bincount(truth, costs, 2)[truth.astype(int)]
    machines, change = np.c_[register.weights, register.bias], np.zeros(kernel.shape[1])
    for _ in range(25):
        chances = 1 / (1 + np.exp(-kernel @ (machines[electric] - machines[acoustic] + change)))
        curvature = (kernel.T * costs * np.maximum(chances * (1 - chances), 0.1)) @ kernel + RIDGE * np.eye(len(change))
        change -= np.linalg.solve(curvature, kernel.T @ (costs * (chances - truth)) + RIDGE * change)
    for row, share in ((electric, 0.5), (acoustic, -0.5)):
        register.weights[row] += share * change[:-1]
        register.bias[row] += share * change[-1]


def with_played_guitars(tables: bytes, seed: int) -> bytes:
    def render() -> Examples:
        library = load_library(False)
        return render_examples(seed, SHARD, CLIPS, lambda rng: guitarist(rng, library), dry_share=0.4)

    examples, adjusted, edges = cached(f"guitars-{seed}", render), bytearray(tables), [0, *REGISTER_EDGES, 128]
    with NoteFitter() as fitter:
        pitch = examples.whole[:, fitter.layout.pitch]
    for register, low, high in zip(registers_in(adjusted), edges, edges[1:]):
        adjust(register, examples.where((pitch >= low - REGISTER_OVERLAP) & (pitch < high + REGISTER_OVERLAP)))
    return bytes(adjusted)
