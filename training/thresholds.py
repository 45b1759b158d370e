"""Fits the tracker's thresholds on validation clips, real playing among them. The yardstick is what the start's models score on the
same clips: a smooth surface is fitted to the strays, misses and lateness under many thresholds, and the table holds the point that
improves on all three most evenly. So no price has to be put on a stray or a late note."""
import struct
from dataclasses import dataclass

import numpy as np
import scipy.optimize
import scipy.stats

from . import model_file
from .clips import Renderer
from .ears import EARS
from .export import weights_of
from .material.audio import Array
from .material.scene import BASS, GENERAL, PIANO, PLUCKED, SUSTAINED, VOICE
from .replay import Replay
from .seedling import gate_from, grown_from, start_of

SOLO, CROWD = BASS + 1, BASS + 2  # sustained sounds, one or more than two; the order of the kinds is that of Fused/FusedRules.cs
BALANCED, FAST, ACCURATE = range(3)  # the engine's LatencyMode

# The fields of Detection/Thresholds.cs that move together: those for a young note, for an old one, and for a key that sounds already.
# The last moves less, since familiar music has no tremolo to show its cost. Swells come too late to count here, and speech has no
# notes to count; those stay as they were.
GROUPS = np.array([[1, 1, 0, 0, 0, 0, 0], [0, 0, 1, 1, 0, 0, 0], [0, 0, 0, 0, 0.5, 0, 0]])
FITTED, FIELDS = GROUPS.shape
REACH_LOG_ODDS, TRIALS = 1.0, 16
RARE = 0.03  # added to each share, so that a few rare faults do not decide
# How much each latency cares to have fewer strays, misses, late and very late notes than the start. None may have more.
CARES = {BALANCED: (1, 1, 1, 1), FAST: (0.05, 0.05, 3, 1), ACCURATE: (1, 1, 0.02, 0.02)}
EVENNESS, PRICE_OF_A_LOSS, PRICE_OF_A_MOVE = 6, 30, 0.05


@dataclass
class Kind:
    ear: str
    scenes: dict[str, int]  # how many clips of each
    haste: float = 2  # multiplies the care for late notes, but a guitar's velocity suffers from haste


KINDS = {
    GENERAL: Kind("general", {"chamber": 36, "real-ensemble": 8, "acoustic": 5, "real-piano": 3}, 1),
    SUSTAINED: Kind("ensemble", {"real-duet": 40, "real-remix": 8, "consort": 10}),
    VOICE: Kind("voice", {"real-singer": 80, "singer": 60}),
    PLUCKED: Kind("guitar", {"acoustic": 30, "electric": 30, "real-strums": 6, "real-electric": 10}, 0.4),
    PIANO: Kind("piano", {"piano": 40, "real-piano": 6}),
    BASS: Kind("bass", {"bass": 90}),
    SOLO: Kind("solo", {"real-solo": 70, "solo": 14, "runs": 20, "flute": 20}),
    CROWD: Kind("ensemble", {"real-ensemble": 30, "consort": 10}),
}


def table_of(commit: str) -> Array:
    """[latency, kind, field]. Before there were ears, a bass had a guitar's thresholds."""
    table = np.frombuffer(model_file.opened(model_file.released(commit, "thresholds.bin"))[1][4:], "<f4").reshape(len(CARES), -1, FIELDS)
    return table.copy() if table.shape[1] > CROWD else np.insert(table, BASS, table[:, PLUCKED], 1)


def rates(seed: int, kind: Kind, weights: bytes, candidates: Array, holds_its_reference: bool = False) -> Array:
    """From candidates by [latency, trial, field], the log-odds of a stray, a miss and a late note by [latency, trial]."""
    renderer, latencies = Renderer(seed, EARS[kind.ear]), np.repeat(list(CARES), candidates.shape[1])
    with Replay(weights, holds_its_reference) as replay:
        clips = [clip for scene, count in kind.scenes.items() for clip in renderer.validation(scene, count) if clip.is_familiar]
        counts = np.sum([replay.tallies(clip, latencies, candidates.reshape(-1, FIELDS)) for clip in clips], 0)
    shares = (counts[:, :-1] / counts[:, -1:] + RARE) / (1 + 2 * RARE)
    return np.log(shares / (1 - shares)).reshape(len(CARES), candidates.shape[1], -1)


def terms(moves: Array) -> Array:
    return np.c_[np.ones(len(moves)), moves, moves ** 2 / 3]


def best_move(moves: Array, losses: Array, cares: Array) -> Array:
    """`losses` are each trial's log-odds less the start's."""
    known = terms(moves)
    surface = np.linalg.solve(known.T @ known + 0.2 * np.diag(np.arange(known.shape[1]) > FITTED), known.T @ losses)

    def cost(move: Array) -> float:
        loss = terms(move[None])[0] @ surface
        unevenness = np.exp(EVENNESS * loss) @ cares / EVENNESS
        return float(unevenness + PRICE_OF_A_LOSS * (np.maximum(loss, 0) ** 2).sum() + PRICE_OF_A_MOVE * move @ move)

    return scipy.optimize.minimize(cost, np.zeros(FITTED), bounds=[(-REACH_LOG_ODDS, REACH_LOG_ODDS)] * FITTED).x


def fit_kind(seed: int, commit: str, number: int, weights: bytes) -> Array:
    """[latency, field]"""
    kind, old = KINDS[number], table_of(commit)[:, number]
    if EARS[kind.ear].is_kept() and commit != "HEAD":
        return old
    start = start_of(commit, EARS[kind.ear])
    yardstick = rates(seed, kind, weights_of(gate_from(start), grown_from(start)), old[:, None], model_file.opened(start)[0] == 0)
    moves = np.zeros((TRIALS, FITTED))
    moves[1:] = REACH_LOG_ODDS * (2 * scipy.stats.qmc.Halton(FITTED, seed=seed).random(TRIALS - 1) - 1)
    losses = rates(seed, kind, weights, old[:, None] + moves @ GROUPS) - yardstick
    for latency, cares in CARES.items():
        old[latency] += best_move(moves, losses[latency], np.array(cares) * [1, 1, kind.haste, kind.haste]) @ GROUPS
    print(f"kind {number}: {100 * np.exp(yardstick[BALANCED, 0]).round(3)} times {np.exp(losses[BALANCED, 0]).round(2)} unmoved;",
          *old[:, :5].round(2), flush=True)
    return old


def fit_thresholds(seed: int, commit: str) -> None:
    table = table_of(commit)
    with model_file.borrowed("thresholds.bin"):
        for number, kind in KINDS.items():
            table[:, number] = fit_kind(seed, commit, number, model_file.shipped(EARS[kind.ear].file()))
    model_file.write("thresholds.bin", struct.pack("<i", table[..., 0].size) + table.tobytes())
