"""The engine's tracker over a clip under many thresholds, and what a performer hears of each: strays, misses and lateness."""
import struct
import subprocess
import tempfile
from pathlib import Path

import numba
import numpy as np

from .clips import Clip
from .engine import packed, tool
from .material.audio import CLIP_SECONDS, Array
from .material.part import Label
from .material.scene import VOICE

# A note is late for the one, and too late for the other. A sung one is labelled from its consonant or its scoop, and has longer.
DUE_SECONDS, SUNG_DUE_SECONDS, DUE_WIDTH_SECONDS = np.array([0.025, 0.05]), np.array([0.065, 0.1]), 0.005


class Replay:
    """A child process; Replay/Program.cs describes the exchange."""

    def __init__(self, weights: bytes, holds_its_reference: bool) -> None:
        self.file = tempfile.NamedTemporaryFile()
        Path(self.file.name).write_bytes(weights)
        command = [*tool("Replay"), self.file.name, *["holds"] * holds_its_reference]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, pipesize=1 << 20)

    def __enter__(self) -> "Replay":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate(struct.pack("<i", -1))
        self.file.close()

    def note_ons(self, clip: Clip, latencies: Array, candidates: Array) -> list[Array]:
        """For each candidate, rows of a key and the time at which it was sent."""
        requests, answers = self.process.stdin, self.process.stdout
        assert requests and answers
        requests.write(struct.pack("<ii", clip.sound, clip.voices) + packed(clip.audio, "<f4") + packed(latencies, "<i4")
                       + struct.pack("<i", len(candidates)) + candidates.astype("<f4").tobytes())
        requests.flush()
        return [np.frombuffer(answers.read(4 * struct.unpack("<i", answers.read(4))[0]), "<f4").reshape(-1, 2) for _ in candidates]

    def tallies(self, clip: Clip, latencies: Array, candidates: Array) -> Array:
        """[candidate, (strays, misses, notes not sent by each due time, notes played)]"""
        rows = np.array([(note.onset, note.pitch, note.offset, note.label == Label.PLAYED) for note in clip.notes]).reshape(-1, 4)
        played, excused = rows[rows[:, 3] > 0], rows[rows[:, 3] == 0]
        due_seconds = SUNG_DUE_SECONDS if clip.sound == VOICE else DUE_SECONDS
        return np.array([tally(played, excused, sent, due_seconds) for sent in self.note_ons(clip, latencies, candidates)])


@numba.njit(cache=True)
def tally(played: Array, excused: Array, sent: Array, due_seconds: Array) -> Array:
    """Each note-on, in turn, answers the nearest unanswered note within 70 cents, -100 ms and 250 ms.
    A note whose onset is not known excuses one note-on."""
    answered, unused, strays, lateness = np.zeros(len(played), np.bool_), np.ones(len(excused), np.bool_), 0, np.zeros(len(due_seconds))
    for key, seconds in sent:
        lags = seconds - played[:, 0]
        distance = np.where(answered | (np.abs(played[:, 1] - key) > 0.7) | (lags < -0.1) | (lags > 0.25), np.inf, np.abs(lags - 0.03))
        if len(played) and distance.min() < np.inf:
            lag = lags[distance.argmin()]
            answered[distance.argmin()] = True
            lateness += 1 / (1 + np.exp((due_seconds - lag) / DUE_WIDTH_SECONDS))
        else:
            is_within = (excused[:, 0] - 0.05 < seconds) & (seconds < excused[:, 2])
            excuses = np.flatnonzero(unused & is_within & (np.abs(excused[:, 1] - key) < 0.7))
            unused[excuses[:1]] = False
            strays += len(excuses) == 0
    misses = (~answered & (played[:, 0] < CLIP_SECONDS - 0.2)).sum()
    return np.array([strays, misses, lateness[0] + misses, lateness[1] + misses, len(played)])
