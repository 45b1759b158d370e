"""From the rendered clips to hindsight.bin."""
import numpy as np

from .. import model_file
from ..clips import Clip, validation_of_every_ear
from ..material.part import Label
from ..material.scene import SPEECH
from .candidates import ONSET, PITCH, SAME_SECONDS, SAME_SEMITONES, WAS_SENT, Examples, Finder, label
from .judge import fit_judge

# The note network has not learned from these, so it errs on them as it will on recordings.
CLIPS_PER_EAR = 100
STEPS = 2500
LATENCIES = (0, 0, 0, 0, 0, 0, 1, 2)  # the engine's LatencyMode, in turn


def examples_of(finder: Finder, clip: Clip, latency: int) -> Examples:
    """Without the candidates at a doubtful note."""
    rows = finder.find(clip.audio, clip.sound, clip.voices, latency)
    played = np.array([(note.onset, note.pitch) for note in clip.notes if note.label == Label.PLAYED]).reshape(-1, 2)
    examples, is_known = label(rows, played), np.ones(len(rows), bool)
    for note in (note for note in clip.notes if note.label == Label.DOUBTFUL):
        is_known &= (abs(rows[:, PITCH] - note.pitch) > SAME_SEMITONES) | (abs(rows[:, ONSET] - note.onset) > 2 * SAME_SECONDS)
    if any(note.label == Label.HELD for note in clip.notes):  # a swell has no onset to pair with, and is a note all the same
        examples.truth[:] = rows[:, WAS_SENT]
    return Examples(rows[is_known], examples.truth[is_known])


def gather(seed: int) -> list[Examples]:
    clips = [clip for clip in validation_of_every_ear(seed, CLIPS_PER_EAR) if clip.sound != SPEECH]
    with model_file.borrowed("hindsight.bin"), Finder() as finder:
        return [examples_of(finder, clip, LATENCIES[number % len(LATENCIES)]) for number, clip in enumerate(clips)]


def learn_hindsight(seed: int) -> None:
    model_file.write("hindsight.bin", fit_judge(gather(seed), seed, STEPS).tables())
