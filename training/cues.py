"""Fits the weights of the plca and partials detectors' cues on the validation clips, by logistic regression."""
import struct
import subprocess
from collections.abc import Callable

import numpy as np

from . import model_file
from .clips import Clip, validation_of_every_ear
from .engine import packed, tool
from .material.audio import HOP_SECONDS, LOWEST_KEY, Array
from .material.part import Label
from .material.scene import BASS, GENERAL, PIANO, PLUCKED, SPEECH, SUSTAINED, VOICE

PLCA, PARTIALS = 1, 2  # the engine's DetectorKind
SOLO = 5  # a sustained sound that is alone; the order of the kinds is that of Detection/CueWeights.cs
ONSET_CUES, HOLD_CUES = 19, 9
HOP, KEY, AGE, FIRST_CUE = range(4)  # the columns of a row
ONSET_SECONDS, RIGHT_SEMITONES = 0.05, 0.6
MOST_ROWS = 2500  # of a clip, so that a dense one does not outweigh the rest
MOST_CLIPS = 110  # of a kind
RIDGE = 1.0


class Cues:
    """The engine's detectors as a child process; Cues/Program.cs describes the exchange."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(tool("Cues"), stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self) -> "Cues":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate(struct.pack("<i", -1))

    def rows(self, detector: int, clip: Clip, onset_weights: Array) -> Array:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(struct.pack("<ii", detector, clip.sound) + packed(onset_weights, "<f4") + packed(clip.audio, "<f4"))
        self.process.stdin.flush()
        count, = struct.unpack("<i", self.process.stdout.read(4))
        width = FIRST_CUE + (HOLD_CUES if len(onset_weights) else ONSET_CUES)
        return np.frombuffer(self.process.stdout.read(4 * count), "<f4").reshape(-1, width)


def falls_in(rows: Array, spans: list[tuple[float, float, float]]) -> Array:
    """Whether each row's key, at the moment that the row speaks of, lies in any span of start, end and pitch."""
    starts, ends, pitches = np.array(spans, np.float32).reshape(-1, 3).T
    seconds, keys = (rows[:, HOP, None] + 1 - rows[:, AGE, None]) * HOP_SECONDS, rows[:, KEY, None] + LOWEST_KEY
    return np.asarray(((starts <= seconds) & (seconds < ends) & (abs(keys - pitches) < RIGHT_SEMITONES)).any(1))


def began(clip: Clip, rows: Array) -> Array:
    return falls_in(rows, [(note.onset - ONSET_SECONDS, note.onset + ONSET_SECONDS, note.pitch) for note in clip.notes])


def sounded(clip: Clip, rows: Array) -> Array:
    return falls_in(rows, [(note.onset, note.offset, note.pitch) for note in clip.notes])


def regress(cues: Array, truths: Array) -> Array:
    """Newton's method on the penalised likelihood."""
    weights = np.zeros(cues.shape[1])
    for _ in range(12):
        chances = 1 / (1 + np.exp(-np.clip(cues @ weights, -30, 30)))
        curvature = (cues.T * chances * (1 - chances)) @ cues + RIDGE * np.eye(len(weights))
        weights -= np.linalg.solve(curvature, cues.T @ (chances - truths) + RIDGE * weights)
    return weights


def fit(rng: np.random.Generator, clips: list[Clip], listen: Callable[[Clip], Array], truth: Callable[[Clip, Array], Array]) -> Array:
    chosen = [rng.permutation(listen(clip))[:MOST_ROWS] for clip in clips]
    return regress(np.concatenate(chosen)[:, FIRST_CUE:], np.concatenate([truth(clip, rows) for clip, rows in zip(clips, chosen)]))


def kind_of(clip: Clip) -> int:
    return SOLO if (clip.sound, clip.voices) == (SUSTAINED, 1) else PLUCKED if clip.sound == BASS else clip.sound


def is_plain(clip: Clip) -> bool:
    """Whether all that is pitched in it is a known note."""
    return clip.sound != SPEECH and clip.scene not in ("talk", "drone") and all(note.label == Label.PLAYED for note in clip.notes)


def fit_cues(seed: int) -> None:
    rng, data = np.random.default_rng(seed), b""
    clips = [clip for clip in validation_of_every_ear(seed, 100) if is_plain(clip)]
    with model_file.borrowed("cues.bin"), Cues() as cues:
        for detector in (PLCA, PARTIALS):
            holds: dict[int, Array] = {}
            for kind in (GENERAL, SUSTAINED, VOICE, PLUCKED, PIANO, SOLO):
                own = [clip for clip in clips if kind_of(clip) == kind][:MOST_CLIPS]
                onset = fit(rng, own, lambda clip: cues.rows(detector, clip, np.zeros(0)), began)
                # A real piano's notes are followed better with these than with weights fitted on the sampled pianos alone.
                holds[kind] = holds[GENERAL] if kind == PIANO else fit(rng, own, lambda clip: cues.rows(detector, clip, onset), sounded)
                print(f"detector {detector}, kind {kind}, {len(own)} clips:", *onset.round(1), "|", *holds[kind].round(1), flush=True)
                data += packed(onset, "<f4") + packed(holds[kind], "<f4")
    model_file.write("cues.bin", data)
