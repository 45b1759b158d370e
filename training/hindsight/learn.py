"""From the rendered clips to hindsight.bin. It must follow every change to the note network or the tracker."""
import numpy as np

from .. import model_file
from ..clips import VALIDATION_SHARDS, Clip, Renderer
from ..material.scenes import SPEECH
from .candidates import Examples, Finder, label
from .judge import fit_judge

# The note network has not learned from these, so it errs on them as it will on recordings. Twice as many clips gain nothing.
SHARDS = (*VALIDATION_SHARDS[:2], 501)
LATENCIES = (0, 0, 0, 0, 0, 0, 1, 2)  # the engine's LatencyMode, in turn
STEPS = 2500


def examples_of(finder: Finder, clip: Clip, latency: int) -> Examples:
    notes = np.array([(note.onset, note.pitch) for note in clip.notes]).reshape(-1, 2)
    return label(finder.find(clip.audio, clip.sound, clip.voices, latency), notes)


def gather(seed: int) -> list[Examples]:
    renderer = Renderer(seed)
    clips = [clip for shard in SHARDS for clip in renderer.shard(shard) if clip.sound != SPEECH]
    with model_file.borrowed("hindsight.bin"), Finder() as finder:
        return [examples_of(finder, clip, LATENCIES[number % len(LATENCIES)]) for number, clip in enumerate(clips)]


def learn_hindsight(seed: int) -> None:
    model_file.write("hindsight.bin", fit_judge(gather(seed), seed, STEPS).tables())
