"""The sounds of a guitar or a bass that are no notes: fingers, the pick, the body, and strings that were only brushed."""
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..places import CORPUS
from .audio import RATE, Array, Rng, band_noise, envelope, gain, log_uniform, pick, read
from .bank import Instrument, index_of
from .part import Note, Part, play
from .touch import Touch

OPEN_STRINGS = (40, 45, 50, 55, 59, 64)
OPEN_BASS_STRINGS = (28, 33, 38, 43)


@cache
def recordings(kind: str) -> list[tuple[int, Array]]:
    """The key, if it has one, and the sound with its loudest 20 ms at unit RMS."""
    sounds = [(int(row["midi"] or 0), read(CORPUS / "plucked" / row["path"], RATE)) for row in index_of("plucked") if row["kind"] == kind]
    return [(key, sound / envelope(sound, RATE // 50).max()) for key, sound in sounds if len(sound) > RATE // 25 and sound.any()]


def resampled(sound: Array, speed: float) -> Array:
    return np.interp(np.arange(0, len(sound) - 1, speed), np.arange(len(sound)), sound).astype(np.float32)


def finger_noise(rng: Rng) -> Array:
    """A recorded noise, a scrape, or the squeak of a wound string."""
    if recordings("noise") and rng.random() < 0.6:
        return resampled(pick(rng, recordings("noise"))[1], log_uniform(rng, 0.75, 1.3))
    time = np.arange(4096) / RATE
    if rng.random() < 0.2:
        phase = 2 * np.pi * np.cumsum(log_uniform(rng, 400, 1500) * (1.3 + np.sin(time * rng.uniform(5, 25) + rng.uniform(0, 6.3)))) / RATE
        return (np.sin(phase) + 0.5 * np.sin(2 * phase) + band_noise(rng, 4096, 1500, 5000)) * np.hanning(4096) / 2
    low_hz = log_uniform(rng, 70, 2500)
    return 2 * band_noise(rng, 4096, low_hz, 3 * low_hz) * np.exp(-time / rng.uniform(0.004, 0.03))


def release_noise(rng: Rng, pitch: float) -> Array:
    if not recordings("release"):
        return finger_noise(rng)
    keys = np.array([key for key, _ in recordings("release")])
    key, sound = recordings("release")[int(np.argmin(abs(keys - pitch) + rng.uniform(0, 3, len(keys))))]
    return resampled(sound, 2 ** ((pitch - key) / 12))


def body_knock(rng: Rng) -> Array:
    """The air and top-plate resonances that every pluck rings: pitched, but no note."""
    time = np.arange(RATE // 2) / RATE
    modes = [np.sin(2 * np.pi * rng.uniform(low, high) * time) * np.exp(-time / rng.uniform(0.02, longest)) * rng.uniform(0.3, 1)
             for low, high, longest in ((85, 125, 0.16), (150, 240, 0.09), (240, 450, 0.05))]
    return np.sum(modes, 0).astype(np.float32)


@dataclass
class Hands:
    """One player's share of these, added to a part. Levels are relative to a note's."""
    rng: Rng
    part: Part
    instrument: Instrument
    tuning: float
    noisiness: float
    knock: Array
    touch_share: float

    @staticmethod
    def of(rng: Rng, part: Part, instrument: Instrument, tuning: float) -> "Hands":
        knock = body_knock(rng) * log_uniform(rng, 0.03, 0.9) * (instrument.name == "acoustic-guitar")
        return Hands(rng, part, instrument, tuning, log_uniform(rng, 0.015, 0.25), knock, pick(rng, [0, 0.1, 0.5]))

    def noise(self, seconds: float, level: float) -> None:
        self.part.add(finger_noise(self.rng) * level * self.noisiness * log_uniform(self.rng, 0.4, 2), seconds)

    def brush(self, seconds: float, level: float) -> None:
        """An open string that a finger leaves, or that rings in sympathy: dull, and with no attack."""
        rng, ghost = self.rng, Part()
        pitch = pick(rng, OPEN_BASS_STRINGS if self.instrument.name == "electric-bass" else OPEN_STRINGS) + self.tuning
        play(ghost, self.instrument.choose(rng, pitch, 0.5, 0.2), Note(seconds, seconds + log_uniform(rng, 0.05, 0.8), pitch), level, 0.03,
             skip_seconds=rng.uniform(0.05, 0.4), fade_in_seconds=log_uniform(rng, 0.004, 0.08), touch=Touch.plucked(rng, 0.4))
        self.part.audio += ghost.audio

    def touch(self, note: Note, level: float) -> None:
        """The pick or the finger meets the string, which sounds faintly before it is let go."""
        rng, ghost = self.rng, Part()
        early = Note(note.onset - log_uniform(rng, 0.02, 0.11), note.onset, note.pitch + rng.normal(0, 0.15))
        play(ghost, self.instrument.choose(rng, note.pitch, 0.5, 0.2), early, level * gain(rng.uniform(-40, -18)), 0.008,
             skip_seconds=rng.uniform(0, 0.2), fade_in_seconds=log_uniform(rng, 0.002, 0.03), touch=Touch.plucked(rng, 0.6))
        self.part.audio += ghost.audio

    def around(self, note: Note, level: float, is_picked: bool, share: float) -> None:
        """`share` is lower in a strum, where one movement sounds several strings."""
        rng = self.rng
        if is_picked:
            self.part.add(self.knock * level * rng.uniform(0.2, 1), note.onset)
            if rng.random() < 0.45 * share:
                self.noise(note.onset - rng.uniform(0, 0.07), level)
            if rng.random() < self.touch_share * share:
                self.touch(note, level)
        if rng.random() < 0.2 * share:
            self.noise(note.offset + rng.uniform(-0.02, 0.1), level)
        if rng.random() < 0.35 * share:
            self.part.add(release_noise(rng, note.pitch) * level * self.noisiness * rng.uniform(0.3, 1.3), note.offset - 0.01)
        if rng.random() < 0.15 * share:
            self.brush(pick(rng, [note.onset, note.offset]) + rng.normal(0, 0.02), level * gain(rng.uniform(-38, -17)))

    def fidget(self, start: float, end: float) -> None:
        """A hand settling on the strings while nothing is played."""
        for seconds in self.rng.uniform(start, max(start, end), self.rng.poisson(2.5 * max(0, end - start))):
            if self.rng.random() < 0.5:
                self.noise(seconds, 0.5)
            if self.rng.random() < 0.6:
                self.brush(seconds, gain(self.rng.uniform(-46, -24)))
