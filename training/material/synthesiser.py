"""Synthesisers and test tones: exact partials and tuning, often plugged straight in, with true silence between the notes."""
from dataclasses import dataclass

import numpy as np

from .audio import CLIP_SECONDS, RATE, Array, Rng, gain, hz, log_uniform, pick
from .guitar import CHORDS
from .part import Note, Part
from .scores import melody

HIGHEST_HZ = 7800


@dataclass
class Patch:
    amplitudes: Array
    phases: Array
    decays_per_second: Array
    attack_seconds: float
    release_seconds: float

    @staticmethod
    def invent(rng: Rng) -> "Patch":
        harmonics = np.arange(1, pick(rng, [1, 3, 4, 5, 6, 8, 8, 10, 12, 20, 40]) + 1)
        amplitudes = pick(rng, [1 / harmonics, 1 / harmonics, harmonics ** -rng.uniform(0.6, 2), rng.uniform(0.45, 0.8) ** harmonics])
        amplitudes = amplitudes * np.where(harmonics % 2, 1, pick(rng, [1, 1, 1, 1, 0]))
        decays = pick(rng, [0, log_uniform(rng, 0.3, 4)]) * (1 + rng.uniform(0, 0.8) * (harmonics - 1))
        return Patch(amplitudes / np.linalg.norm(amplitudes), rng.uniform(0, 6.3, len(harmonics)) * (rng.random() < 0.5), decays,
                     log_uniform(rng, 0.0003, 0.03), log_uniform(rng, 0.0005, 0.06))

    def sound(self, note: Note) -> Array:
        seconds = note.offset - note.onset
        time = np.arange(int(seconds * RATE)) / RATE
        tone = np.zeros(len(time))
        for harmonic, (amplitude, phase, decay) in enumerate(zip(self.amplitudes, self.phases, self.decays_per_second), 1):
            if amplitude and harmonic * hz(note.pitch) < HIGHEST_HZ:
                tone += amplitude * np.exp(-decay * time) * np.sin(2 * np.pi * harmonic * hz(note.pitch) * time + phase)
        return tone * np.minimum(1, np.minimum(time / self.attack_seconds, (seconds - time) / self.release_seconds))


def sequence(rng: Rng, low: int) -> list[Note]:
    """A tune, alone or with a chord or an octave on every note."""
    line = melody(rng, low, low + 16, log_uniform(rng, 0.15, 1.6), pick(rng, [0.1, 0.1, 0.8]))
    held, texture = pick(rng, [1, rng.uniform(0.4, 1)]), pick(rng, ["alone"] * 5 + ["chords"] * 3 + ["octaves"])
    notes = []
    for lead in line:
        steps = {"alone": (0,), "chords": pick(rng, CHORDS), "octaves": pick(rng, [(0, 12), (0, 12), (0, 19), (0,)])}[texture]
        offset = min(lead.onset + held * (lead.offset - lead.onset), CLIP_SECONDS)
        for step in steps:
            late = rng.uniform(0, 0.5) * (offset - lead.onset) if step > 11 and rng.random() < 0.3 else 0
            notes.append(Note(lead.onset + late, offset, lead.pitch + step + 12 * (0 < step < 7 and rng.random() < 0.2)))
    return [note for note in notes if note.offset - note.onset > 0.06]


def play_synthesiser(rng: Rng) -> Part:
    part, patch, looseness = Part(), Patch.invent(rng), pick(rng, [0, 0, 0.03])
    for note in sequence(rng, int(rng.integers(30, 74))):
        note.pitch += rng.normal(0, looseness)
        part.add(patch.sound(note) * gain(rng.normal(0, 40 * looseness)), note.onset)
        # A note that has died away by 45 dB is over.
        note.offset = min(note.offset, note.onset + 5 / max(patch.decays_per_second[0], 1e-3))
        part.notes.append(note)
    return part
