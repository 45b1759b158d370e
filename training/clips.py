"""Seeded training and validation clips: audio with its labels, in shards."""
from dataclasses import dataclass

import numpy as np

from .material.audio import CLIP_HOPS, HOP_SECONDS, KEYS, LOWEST_KEY, Array
from .material.library import Library, load_library
from .material.part import Note
from .material.scenes import SCENES, SPEECH, render, render_synthesiser
from .material.studio import Studio

CLIPS_PER_SHARD = 200
SYNTHESISER_SHARD = 1000
NO_ONSET = 255
BEND_STEPS = 50  # per semitone
FRONT_END_DELAY_SECONDS = 0.001  # the engine's resampler; its frames describe that much earlier
SOUNDING, AGE, BEND = range(3)


@dataclass
class Clip:
    scene: str
    sound: int
    voices: int
    audio: Array  # float16
    notes: list[Note]

    def labels(self) -> Array:
        """For each hop and key: whether it sounds, the hops since its latest onset, and its bend around 128."""
        labels = np.zeros((CLIP_HOPS, KEYS, 3), np.uint8)
        labels[:, :, AGE], labels[:, :, BEND] = NO_ONSET, 128
        ends = (np.arange(CLIP_HOPS) + 1) * HOP_SECONDS - FRONT_END_DELAY_SECONDS
        for note in sorted(self.notes, key=lambda note: note.onset):
            first, last = np.searchsorted(ends, [note.onset, note.offset])
            hops = np.arange(first, last)
            bend = np.zeros(1) if note.bend is None else note.bend
            pitch = note.pitch + np.interp(ends[hops] - note.onset, np.resize(note.curve_times(), len(bend)), bend)
            # Speech has no steady pitch, so its key moves along.
            keys = np.rint(pitch if self.sound == SPEECH else np.full(len(hops), note.pitch)).astype(int)
            if len(hops) and keys.min() >= LOWEST_KEY and keys.max() < LOWEST_KEY + KEYS:
                labels[hops, keys - LOWEST_KEY, SOUNDING] = 1
                labels[hops, keys - LOWEST_KEY, BEND] = 128 + np.clip(np.rint((pitch - keys) * BEND_STEPS), -127, 127)
                count = min(CLIP_HOPS - first, 100)
                labels[first:first + count, keys[min(3, len(keys) - 1)] - LOWEST_KEY, AGE] = np.arange(count)
        return labels


class Renderer:
    """Shard 0 is the validation set, made from the held-out libraries and works; the others are for learning."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.libraries: dict[bool, Library] = {}
        self.studio = Studio(np.random.default_rng(seed))

    def shard(self, number: int) -> list[Clip]:
        return [self.clip(number, index) for index in range(CLIPS_PER_SHARD)]

    def library(self, held_out: bool) -> Library:
        if held_out not in self.libraries:
            self.libraries[held_out] = load_library(held_out)
        return self.libraries[held_out]

    def clip(self, shard: int, index: int) -> Clip:
        rng = np.random.default_rng([self.seed, shard, index])
        if shard == SYNTHESISER_SHARD:
            name, (audio, scene) = "synthesiser", render_synthesiser(rng, self.studio)
        else:
            shares = np.array([share for share, _ in SCENES.values()])
            name = list(SCENES)[rng.choice(len(SCENES), p=shares / shares.sum())]
            audio, scene = render(rng, self.library(held_out=shard == 0), self.studio, name)
        return Clip(name, scene.sound, scene.voices, audio.astype(np.float16), [note for part in scene.parts for note in part.notes])
