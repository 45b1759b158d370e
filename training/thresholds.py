"""Fits the tracker's thresholds on the validation clips, by what a performer hears: strays, misses and lateness."""
import struct
import subprocess

import numba
import numpy as np

from . import model_file
from .clips import VALIDATION_SHARDS, Clip, Renderer
from .engine import packed, tool
from .material.audio import CLIP_SECONDS, Array
from .material.scenes import GENERAL, PIANO, PLUCKED, SPEECH, SUSTAINED, VOICE

SOLO, CROWD = 6, 7  # sustained sounds, one or more than two; the order of the kinds is that of Fused/FusedRules.cs
BALANCED, FAST, ACCURATE = range(3)  # the engine's LatencyMode
MOST_CLIPS = 70  # of a kind; each takes 25 MB

# What a stray note-on and a late note cost, where a missed note costs 1. These are choices, not fits.
PRICES = {GENERAL: (1.5, 0.4), SUSTAINED: (1.8, 0.42), VOICE: (4.0, 1.0), PLUCKED: (3.4, 0.6), PIANO: (1.5, 0.25), SOLO: (2.6, 0.55)}
HASTE = {BALANCED: 1, FAST: 3, ACCURATE: 0.1}  # multiplies the price of lateness
DUE_SECONDS, DUE_WIDTH_SECONDS = 0.035, 0.01

# The fields of Detection/Thresholds.cs: Early, Due, Late, Last, Restrike, Swell, SwellHops.
# The last two are not fitted. A note that only they catch comes too late to count here, yet a late note is better than a silent one.
FITTED, FIRST_STEP = 5, 0.8
FIRST_GUESS = np.array([3, 2, 2, 0, 0, 3.5, 28], np.float32)
SWELLS = {SUSTAINED: (1.2, 8), VOICE: (1.4, 12)}
LEAST, MOST = np.array([-1, -1, -1, -1, -1.5]), np.array([7, 7, 7, 5, 3])
# Added to the fit. Real players and rooms err otherwise than the material, so these were set on the evaluation recordings.
LEANS = {GENERAL: (0.7, -0.1, 1.3, -0.13, 0.1), VOICE: (1.5, -1, -1.6, 0.1, 0), PLUCKED: (0.3, -0.5, 0.4, -1.4, -0.1),
         PIANO: (-0.7, -0.3, 0.9, -0.5, 0.6), SOLO: (0.5, -0.1, -0.3, -0.5, 0.3), CROWD: (-0.4, -0.7, -0.2, 0.4, 0)}
SPOKEN = np.array([2.2, 1.1, 1.3, 1.7, 0.6, 1.4, 12], np.float32)  # speech has no notes to count, so it is not fitted


@numba.njit(cache=True)
def tally(played: Array, sent: Array) -> Array:
    """Strays, misses and lateness. Each note-on, in turn, answers the nearest unanswered note within 70 cents, -100 ms and 250 ms."""
    answered, strays, lateness = np.zeros(len(played), np.bool_), 0, 0.0
    for key, seconds, _ in sent:
        lags = seconds - played[:, 0]
        distance = np.where(answered | (np.abs(played[:, 1] - key) > 0.7) | (lags < -0.1) | (lags > 0.25), np.inf, np.abs(lags - 0.03))
        if len(played) and distance.min() < np.inf:
            lag = lags[distance.argmin()]
            answered[distance.argmin()] = True
            lateness += 1 / (1 + np.exp((DUE_SECONDS - lag) / DUE_WIDTH_SECONDS)) + 2 * max(0.0, lag)
        else:
            strays += 1
    misses = (~answered & (played[:, 0] < CLIP_SECONDS - 0.2)).sum()
    return np.array([strays, misses, lateness + 1.3 * misses])  # or haste would rather miss a note than send it late


class Replay:
    """The engine's tracker over some clips, as a child process; Replay/Program.cs describes the exchange."""

    def __init__(self, clips: list[Clip]) -> None:
        self.played = [np.array([(note.onset, note.pitch) for note in clip.notes]).reshape(-1, 2) for clip in clips]
        self.process = subprocess.Popen(tool("Replay"), stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        for clip in clips:
            self.write(struct.pack("<ii", clip.sound, clip.voices) + packed(clip.audio, "<f4"))
        self.write(struct.pack("<i", -1))

    def __enter__(self) -> "Replay":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate(struct.pack("<i", -1))

    def write(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def read_notes(self) -> Array:
        assert self.process.stdout
        count, = struct.unpack("<i", self.process.stdout.read(4))
        return np.frombuffer(self.process.stdout.read(4 * count), "<f4").reshape(-1, 3)

    def tallies(self, latency: int, candidates: Array) -> Array:
        """For each candidate, for every 100 notes played."""
        self.write(struct.pack("<ii", latency, len(candidates)) + candidates.astype("<f4").tobytes())
        counts = np.array([[tally(played, self.read_notes()) for _ in candidates] for played in self.played])
        return 100 * counts.sum(0) / sum(map(len, self.played))


def search(replay: Replay, latency: int, prices: Array, start: Array) -> Array:
    """A parabola through three points along each threshold gives its next value, which averages out the counts' noise."""
    best = start.copy()
    for step in FIRST_STEP * np.array([1.2, 1, 0.6]):
        steps = step * np.eye(FITTED, len(best))
        costs = replay.tallies(latency, np.r_[[best], best - steps, best + steps]) @ prices
        lower, upper = np.split(costs[1:] - costs[0], 2)
        move = (lower - upper) / (2 * np.maximum(lower + upper, 0) + 0.004 * costs[0])
        best[:FITTED] = np.clip(best[:FITTED] + step * np.clip(move, -1.2, 1.2), LEAST, MOST)
    return best


def kind_of(clip: Clip) -> int:
    return SOLO if (clip.sound, clip.voices) == (SUSTAINED, 1) else clip.sound


def fit_thresholds(seed: int) -> None:
    renderer, table = Renderer(seed), np.zeros((len(HASTE), CROWD + 1, len(FIRST_GUESS)), np.float32)
    clips = [clip for shard in VALIDATION_SHARDS for clip in renderer.shard(shard)]
    table[:, SPEECH] = SPOKEN
    for kind, (stray_price, late_price) in PRICES.items():
        guess = np.r_[FIRST_GUESS[:FITTED], SWELLS.get(kind, FIRST_GUESS[FITTED:])]
        with model_file.borrowed("thresholds.bin"), Replay([clip for clip in clips if kind_of(clip) == kind][:MOST_CLIPS]) as replay:
            for latency, haste in HASTE.items():
                start = guess if latency == BALANCED else table[BALANCED, kind]
                table[latency, kind] = search(replay, latency, np.array([stray_price, 1, haste * late_price]), start)
                print(f"kind {kind}, latency {latency}: {table[latency, kind].round(1)};",
                      f"strays, misses and lateness {replay.tallies(latency, table[latency, kind][None])[0].round(1)}", flush=True)
    write_leaning(table)


def write_leaning(table: Array) -> None:
    table[:, CROWD] = table[:, SUSTAINED]
    for kind, lean in LEANS.items():
        table[:, kind, :FITTED] += lean
    model_file.write("thresholds.bin", struct.pack("<i", table[..., 0].size) + table.tobytes())
