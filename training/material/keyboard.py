"""Piano playing: touch, pedal, octave doublings, and figures that cover the whole keyboard."""
import numpy as np

from .audio import CLIP_SECONDS, Rng, log_uniform, pick, wander
from .bank import Instrument
from .guitar import CHORDS
from .part import Note, Part, strike
from .scores import excerpt, melody


def figures(rng: Rng) -> list[Note]:
    """Arpeggios, repeated chords or runs, over a bass in octaves."""
    notes, now = [], rng.uniform(0.05, 0.5)
    step, style = log_uniform(rng, 0.07, 0.3), pick(rng, ["arpeggio", "arpeggio", "chords", "runs"])
    while now < CLIP_SECONDS:
        root, chord, count = rng.integers(12), pick(rng, CHORDS), pick(rng, [4, 8, 12, 16])
        low = rng.integers(30, 84)
        keys = [key for key in range(low, min(109, low + rng.integers(13, 50))) if (key - root) % 12 in chord]
        bass = 24 + root + pick(rng, [-12, 0, 0, 12, 12])
        notes += [Note(now, now + count * step, key) for key in (bass, bass + 12)[:rng.integers(3)] if key >= 21]
        if style == "arpeggio":
            path = pick(rng, [keys + keys[-2:0:-1], keys[::-1] + keys[1:-1], list(rng.permutation(keys[:5]))])
            notes += [Note(now + i * step, now + (i + 1) * step, path[i % len(path)]) for i in range(count)]
        elif style == "chords":
            notes += [Note(now + i * step, now + (i + 1.5) * step, key) for i in range(0, count, 2) for key in keys[:rng.integers(3, 6)]]
        now += count * step
    if style == "runs" or rng.random() < 0.4:
        low = rng.integers(50, 86)
        notes += melody(rng, low, low + 23, step * (1.3 if style == "runs" else 3))
    return notes


def piano_score(rng: Rng) -> list[Note]:
    folder = pick(rng, ["openscore-lieder"] * 5 + ["mutopia-piano"] * 2 + ["openscore-quartets"] * 2 + ["jsb-chorales"] + [""] * 4)
    if not folder:
        return figures(rng)
    parts = excerpt(rng, folder, 7, (0.6, 1.5))
    if rng.random() < 0.3:
        for note in parts[0]:
            note.pitch += 12
    return [note for part in parts for note in part]


def play_piano(rng: Rng, instrument: Instrument, score: list[Note], tuning: float) -> Part:
    dynamics = rng.uniform(0.35, 0.75) + 0.12 * wander(rng, 2 * int(CLIP_SECONDS) + 8, 4)
    pedal_lifts = np.cumsum(log_uniform(rng, 0.4, 2.2) * rng.uniform(0.6, 1.4, 60))
    pedalled = rng.random(60) < (pick(rng, [0, 0.5, 0.9, 1]) if instrument.name == "piano" else 0)
    onsets = np.array(sorted({note.onset for note in score} | {99.0}))
    pedal_lifts = np.minimum(onsets[np.minimum(np.searchsorted(onsets, pedal_lifts), len(onsets) - 1)] + 0.04, pedal_lifts + 1)
    touch, looseness, stretch = rng.uniform(0.6, 1.1), rng.uniform(0.002, 0.014), rng.uniform(0, 0.25)
    notes = []
    for note in score:
        onset = max(0.0, note.onset + rng.normal(0, looseness))
        offset = onset + max(0.05, (note.offset - note.onset) * touch * rng.uniform(0.85, 1.1))
        bar = int(np.searchsorted(pedal_lifts, offset - 0.06))
        if bar < len(pedalled) and pedalled[bar]:
            offset = max(offset, pedal_lifts[bar])
        force = np.clip(dynamics[min(int(2 * onset), len(dynamics) - 1)] + rng.normal(0, 0.1) + (note.pitch - 60) / 250, 0.05, 1)
        if 21 <= note.pitch <= 108:
            level_loss = max(0, note.pitch - 80) / 110  # the top of a piano is quieter than its samples, which are levelled
            notes.append(Note(onset, offset, note.pitch + tuning + stretch * ((note.pitch - 64) / 44) ** 3, force - level_loss))
    return strike(rng, instrument, notes, 32, log_uniform(rng, 0.02, 0.07))
