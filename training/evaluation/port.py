"""What a synthesiser sounds of the port's messages, which `--sent` records."""
from collections import defaultdict
from pathlib import Path

import mido
import numpy as np

from ..material.audio import Array
from .frames import PLACES_PER_FRAME, STEP_SECONDS, Points

USUAL_BEND_SEMITONES = 2
PLAYED_FRAMES = range(-12, 4)  # a sounded pitch is right if it was played in any of these frames around it
OFF_SEMITONES, FLICK_SEMITONES, LONG_FRAMES = 0.7, 0.5, 25


def sounded(messages: list[mido.Message], frames: int, obeys_range: bool) -> list[tuple[Array, Array]]:
    """Each note's frames, and its key plus its channel's bend in them."""
    starts = np.searchsorted(np.arange(frames) * STEP_SECONDS, np.cumsum([message.time for message in messages])).tolist()
    bends, ranges = np.zeros((16, frames)), np.full((16, frames), USUAL_BEND_SEMITONES)
    parameters, began, spans = defaultdict[int, int](lambda: -1), dict[tuple[int, int], int](), []
    for frame, message in zip(starts, messages):
        if message.type == "pitchwheel":
            bends[message.channel, frame:] = message.pitch / 8192
        elif message.is_cc(100):
            parameters[message.channel] = message.value
        elif message.is_cc(6) and obeys_range and parameters[message.channel] == 0:
            ranges[message.channel, frame:] = message.value
        elif message.type in ("note_on", "note_off"):
            if (held := (message.channel, message.note)) in began:
                spans.append((*held, np.arange(began.pop(held), frame)))
            if message.type == "note_on" and message.velocity:
                began[held] = frame
    spans += [(*held, np.arange(first, frames)) for held, first in began.items()]
    return [(span, key + bends[channel, span] * ranges[channel, span]) for channel, key, span in spans]


def faults(notes: list[tuple[Array, Array]], truth: Points) -> tuple[float, float]:
    places = np.concatenate([np.zeros(0), *(span * PLACES_PER_FRAME + pitches for span, pitches in notes)])
    near = places + PLACES_PER_FRAME * np.array(PLAYED_FRAMES)[:, None]
    is_played = (np.searchsorted(truth.places, near + OFF_SEMITONES) > np.searchsorted(truth.places, near - OFF_SEMITONES)).any(0)
    flicks = [abs(pitches[-1] - np.median(pitches)) > FLICK_SEMITONES for _, pitches in notes if len(pitches) >= LONG_FRAMES]
    return 100 * (~is_played).sum() / max(1, len(places)), 100 * sum(flicks) / max(1, len(flicks))


def of_port(path: Path, truth: Points, seconds: float) -> dict[str, float]:
    """The worse of a synthesiser that obeys RPN 0 and one that keeps its own range."""
    messages = list(mido.MidiFile(path))
    both = [faults(sounded(messages, int(seconds / STEP_SECONDS), obeys_range), truth) for obeys_range in (False, True)]
    return dict(zip(("off_pitch", "flicks"), np.max(both, 0)))
