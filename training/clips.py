"""Seeded training and validation clips: audio with its labels, in shards."""
from dataclasses import dataclass
from functools import cache

import numpy as np

from .ears import EARS, Ear
from .material.audio import CLIP_HOPS, HOP_SECONDS, KEYS, LOWEST_KEY, Array, Rng
from .material.library import Library, cached, load_library
from .material.part import CURVE_LEAD_SECONDS, Label, Note
from .material.scenes import SCENES, render
from .material.studio import Studio

SEED = 1
CLIPS_PER_SHARD = 200
VALIDATION_SHARD = 1000  # numbered apart, for seeds of its own
NO_ONSET = 255
BEND_STEPS = 50  # per semitone
LEVEL_STEPS = 2  # per dB, down from 0 dB
FRONT_END_DELAY_SECONDS = 0.00072  # the engine's resampler; its frames describe that much earlier
RIGHT_KEY_SEMITONES = 0.62  # a note between two keys is answered by either
SOUNDING, AGE, BEND, ANSWER_AGE, LEVEL, UNKNOWN = range(LABELS := 6)
UNKNOWN_SOUNDING, UNKNOWN_ONSET = 1, 2  # bits
DOUBTED_HOPS = (-4, 36)  # around an onset that may be none
# A line alone has few notes and fewer mistakes, but each is heard.
LINE_SCENES = {"real-solo", "solo", "runs", "electric", "bass", "synthesiser", "fuzz", "flute", "lone", "swell", "slides", "drone"}
LINE_WEIGHT = 1.6
NEW_SCENES = {"lone", "held", "swell", "slides", "drone", "talk", "nobody", "fuzz", "power-chords"}
TAUGHT_SCENES, TAUGHT_WEIGHT = {"real-strums", "real-electric", "real-piano"}, 0.7


@dataclass
class Clip:
    scene: str
    sound: int
    voices: int
    audio: Array  # float16
    notes: list[Note]
    is_familiar: bool = False  # music of a kind that the start hears well

    def weight(self) -> float:
        return LINE_WEIGHT if self.scene in LINE_SCENES else TAUGHT_WEIGHT if self.scene in TAUGHT_SCENES else 1

    def lean(self) -> float:
        """How sharp the clip is as a whole, in semitones, so that its notes fall to the keys that were meant."""
        mean = np.exp(2j * np.pi * np.array([note.pitch for note in self.notes] or [0])).mean()
        return float(np.angle(mean) / (2 * np.pi) * min(1, 1.5 * abs(mean)))

    def labels(self) -> Array:
        """For each hop and key: whether it sounds, the hops since its latest onset, its bend around 128,
        the hops since the latest onset that a note-on of this key would answer, that note's level, and what of this is not known."""
        labels = np.zeros((CLIP_HOPS, KEYS, LABELS), np.uint8)
        labels[:, :, AGE], labels[:, :, ANSWER_AGE], labels[:, :, BEND] = NO_ONSET, NO_ONSET, 128
        ends, lean = (np.arange(CLIP_HOPS) + 1) * HOP_SECONDS - FRONT_END_DELAY_SECONDS, self.lean()
        for note in sorted(self.notes, key=lambda note: note.onset):
            first, last = np.searchsorted(ends, [note.onset, note.offset])
            hops = np.arange(first, last)
            bend = np.zeros(1) if note.bend is None else note.bend
            pitch = note.pitch + np.interp(ends[hops] - note.onset, np.arange(len(bend)) * HOP_SECONDS - CURVE_LEAD_SECONDS, bend)
            keys = np.rint((pitch if note.moves else np.full(len(hops), note.pitch)) - lean).astype(int)
            if len(hops) and keys.min() >= LOWEST_KEY and keys.max() < LOWEST_KEY + KEYS:
                if note.label in (Label.FAINT, Label.DOUBTFUL):
                    labels[first:last + 6, keys[0] - LOWEST_KEY, UNKNOWN] |= UNKNOWN_SOUNDING
                    if note.label == Label.DOUBTFUL:
                        labels[max(0, first + DOUBTED_HOPS[0]):first + DOUBTED_HOPS[1], keys[0] - LOWEST_KEY, UNKNOWN] |= UNKNOWN_ONSET
                    continue
                labels[hops, keys - LOWEST_KEY, SOUNDING] = 1
                labels[hops, keys - LOWEST_KEY, BEND] = 128 + np.clip(np.rint((pitch - keys) * BEND_STEPS), -127, 127)
                ages, key = np.arange(min(CLIP_HOPS - first, 100 * (note.label == Label.PLAYED))), keys[min(3, len(keys) - 1)]
                labels[first + ages, key - LOWEST_KEY, AGE] = ages
                level = np.clip(round(-LEVEL_STEPS * ((note.level_db or 0) + 3)), 0, 255)  # a full-scale sine is 0 dB
                for answer in range(max(LOWEST_KEY, key - 1), min(LOWEST_KEY + KEYS, key + 2)):
                    if answer == key or abs(answer - note.pitch) < RIGHT_KEY_SEMITONES:
                        labels[first + ages, answer - LOWEST_KEY, ANSWER_AGE] = ages
                        labels[first + ages, answer - LOWEST_KEY, LEVEL] = level
        return labels


class Renderer:
    """One ear's clips. The validation shard is made from the held-out libraries and works; the others are for learning."""

    def __init__(self, seed: int, ear: Ear) -> None:
        self.seed, self.ear, self.name = seed, ear, f"{ear.name}-{seed}"

    def shard(self, number: int, count: int = CLIPS_PER_SHARD) -> list[Clip]:
        return cached(f"clips-{self.name}-{number}-{count}", lambda: [self.clip(number, index) for index in range(count)])

    def validation(self, scene: str, count: int) -> list[Clip]:
        """Of one kind, from the held-out material."""
        generators = (np.random.default_rng([self.seed, index, *scene.encode()]) for index in range(count))
        return cached(f"validation-{self.name}-{scene}-{count}", lambda: [self.play(rng, scene, held_out=True) for rng in generators])

    def clip(self, shard: int, index: int) -> Clip:
        rng = np.random.default_rng([self.seed, shard, index, *self.ear.name.encode()])
        shares = np.array(list(self.ear.shares.values()), float)
        return self.play(rng, list(self.ear.shares)[rng.choice(len(shares), p=shares / shares.sum())], held_out=shard == VALIDATION_SHARD)

    def play(self, rng: Rng, name: str, held_out: bool) -> Clip:
        library = shared_library(held_out)
        scene = SCENES[name](rng, library)
        while not self.ear.takes(name, scene):
            scene = SCENES[name](rng, library)
        audio = render(rng, library, shared_studio(self.seed), scene).astype(np.float16)
        return Clip(name, *self.ear.told(scene, rng.random() < 0.75), audio, [note for part in scene.parts for note in part.notes],
                    scene.is_familiar and name not in NEW_SCENES)


def validation_of_every_ear(seed: int, count: int) -> list[Clip]:
    return [clip for ear in EARS.values() for clip in Renderer(seed, ear).shard(VALIDATION_SHARD, count)]


@cache
def shared_library(held_out: bool) -> Library:
    return load_library(held_out)


@cache
def shared_studio(seed: int) -> Studio:
    return Studio(np.random.default_rng(seed))
