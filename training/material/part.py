"""One player's sound and notes, and the sampler that writes them."""
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numba
import numpy as np

from .audio import BANK_RATE, CLIP_SAMPLES, CLIP_SECONDS, HOP, HOP_SECONDS, RATE, Array, Rng, gain
from .bank import Instrument, Sample
from .touch import Touch

CURVE_LEAD_SECONDS = 0.04  # a note's curves begin this long before its onset, and have a point at every hop


class Label(Enum):
    """What is known of a note. What is not known is not learned."""
    PLAYED = auto()
    HELD = auto()  # it sounds, and has no onset
    FAINT = auto()  # it may be heard, and has no onset
    DOUBTFUL = auto()  # it may have been played


@dataclass
class Note:
    """A note of a score, or the label of one that sounds."""
    onset: float
    offset: float
    pitch: float
    force: float = 0.6
    bend: Array | None = None  # semitones from `pitch`
    moves: bool = False  # whether the bend takes it to other keys, as a bent string or speech does, and a scoop or a vibrato does not
    level_db: float | None = None  # its own RMS where loudest; measured from the part where that plays one note at a time
    label: Label = Label.PLAYED

    def curve_times(self) -> Array:
        """Seconds from the onset, on to well past the offset."""
        return np.arange(-CURVE_LEAD_SECONDS, self.offset - self.onset + 0.5, HOP_SECONDS)


@dataclass
class Part:
    audio: Array = field(default_factory=lambda: np.zeros(CLIP_SAMPLES, np.float32))
    notes: list[Note] = field(default_factory=list)

    def add(self, sound: Array, seconds: float) -> None:
        first = int(seconds * RATE)
        sound, first = sound[max(0, -first):], max(0, first)
        if first < CLIP_SAMPLES:
            self.audio[first:first + len(sound)] += sound[:CLIP_SAMPLES - first]


@numba.njit(fastmath=True, cache=True)
def mix(out: Array, first: int, source: Array, position: float, speeds: Array, gains: Array, spacing: int) -> None:
    """Adds `source`, read by cubic interpolation; speed and gain have a point every `spacing` output samples."""
    for point in range(len(speeds) - 1):
        for i in range(spacing):
            at, index, blend = first + point * spacing + i, int(position), i / spacing
            if at >= len(out) or index + 3 >= len(source):
                return
            if at >= 0 and position >= 0:
                t = position - index
                a, b, c, d = float(source[index]), float(source[index + 1]), float(source[index + 2]), float(source[index + 3])
                value = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
                out[at] += value * (gains[point] * (1 - blend) + gains[point + 1] * blend) * min(1, (len(source) - index) / 1500)
            position += speeds[point] * (1 - blend) + speeds[point + 1] * blend


def play(part: Part, sample: Sample, note: Note, level: float, release_seconds: float, *, skip_seconds: float = 0,
         fade_in_seconds: float = 0, swell_db: Array | None = None, touch: Touch | None = None) -> None:
    """Plays and labels a note. A slurred one skips the sample's attack and fades in around its onset."""
    speed = 2 ** ((note.pitch - sample.pitch) / 12)
    coarse = note.curve_times()
    spacing = HOP // 4
    time = np.arange(coarse[0], note.offset - note.onset + 5 * release_seconds, spacing / RATE)
    gains = level * sample.scale * np.exp(-np.maximum(0, time - (note.offset - note.onset - release_seconds / 2)) / release_seconds)
    if fade_in_seconds:
        gains *= np.clip(time / fade_in_seconds + 0.35, 0, 1) ** 1.5
    if swell_db is not None:
        gains *= gain(np.interp(time, coarse, swell_db))
    bend = np.zeros(len(time)) if note.bend is None else np.interp(time, coarse, note.bend)
    position = (sample.lead_seconds + skip_seconds - CURVE_LEAD_SECONDS * speed) * BANK_RATE
    sound = np.zeros(min(len(time) * spacing, int((sample.seconds / speed + 0.3) * RATE)), np.float32)
    mix(sound, 0, sample.audio, position, speed * 2 ** (bend / 12) * BANK_RATE / RATE, gains, spacing)
    part.add(touch.apply(sound, note.pitch, int(CURVE_LEAD_SECONDS * RATE)) if touch else sound, note.onset - CURVE_LEAD_SECONDS)
    offset = min(note.offset, note.onset + (sample.seconds - skip_seconds) / speed - 0.02)
    part.notes.append(replace(note, offset=offset, level_db=20 * np.log10(level)))


def playable(instrument: Instrument, notes: list[Note]) -> list[Note]:
    """The notes within its reach, from the last to the first; a key struck again stops its own earlier sound."""
    following: dict[int, float] = {}
    (low, high), kept = instrument.span(), []
    for note in sorted(notes, key=lambda note: -note.onset):
        key = round(note.pitch)
        note.offset = min(note.offset, following.get(key, np.inf))
        if note.offset - note.onset > 0.035 and note.onset < CLIP_SECONDS and low - 3 <= key <= high + 3:
            kept.append(note)
            following[key] = note.onset
    return kept


def strike(rng: Rng, instrument: Instrument, notes: list[Note], range_db: float, release_seconds: float) -> Part:
    part = Part()
    for note in playable(instrument, notes):
        sample = instrument.choose(rng, note.pitch, note.offset - note.onset, note.force)
        play(part, sample, note, gain(range_db * (note.force - 1)), release_seconds * rng.uniform(0.6, 1.4))
    return part
