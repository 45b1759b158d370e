"""Piano playing: touch, pedal, octave doublings, and figures that cover the whole keyboard."""
from dataclasses import replace

import numpy as np

from .audio import CLIP_SECONDS, KEYS, LOWEST_KEY, RATE, Rng, band_noise, gain, hz, log_uniform, pick, wander
from .bank import Instrument
from .guitar import CHORDS
from .part import Note, Part, play, playable
from .scores import excerpt, melody
from .touch import Touch

FORCE_RANGE_DB = 32


def figures(rng: Rng) -> list[Note]:
    """Arpeggios, repeated chords or runs, over a bass in octaves."""
    notes, now = [], rng.uniform(0.05, 0.5)
    step, style = log_uniform(rng, 0.05, 0.28), pick(rng, ["arpeggio", "arpeggio", "chords", "chords", "runs"])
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
            notes += [Note(now + i * step, now + (i + 1.5) * step, key) for i in range(0, count, 2) for key in keys[:rng.integers(2, 6)]]
        now += count * step
    if style == "runs" or rng.random() < 0.4:
        low = rng.integers(50, 86)
        line = melody(rng, low, low + 23, step * (1.3 if style == "runs" else 3))
        under = pick(rng, [[], [3, 4], [8, 9], [12], [15, 16, 12]])
        notes += line + [replace(note, pitch=note.pitch - pick(rng, under)) for note in line if under]
    return notes


def piano_score(rng: Rng) -> list[Note]:
    folder = pick(rng, ["openscore-lieder"] * 5 + ["mutopia-piano"] * 2 + ["openscore-quartets"] * 2 + ["jsb-chorales"] + [""] * 7)
    if not folder:
        return figures(rng)
    parts = excerpt(rng, folder, 7, (0.7, 2))
    if rng.random() < 0.3:
        for note in parts[0]:
            note.pitch += 12
    return [note for part in parts for note in part]


def play_piano(rng: Rng, instrument: Instrument, score: list[Note], tuning: float) -> Part:
    dynamics = rng.uniform(0.45, 0.8) + 0.12 * wander(rng, 2 * int(CLIP_SECONDS) + 8, 4)
    pedal_lifts = np.cumsum(log_uniform(rng, 0.4, 2.2) * rng.uniform(0.6, 1.4, 60))
    pedalled = rng.random(60) < (pick(rng, [0, 0.5, 0.9, 1]) if instrument.name == "piano" else 0)
    onsets = np.array(sorted({note.onset for note in score} | {99.0}))
    pedal_lifts = np.minimum(onsets[np.minimum(np.searchsorted(onsets, pedal_lifts), len(onsets) - 1)] + 0.04, pedal_lifts + 1)
    touch, looseness, stretch = rng.uniform(0.6, 1.1), rng.uniform(0.002, 0.014), rng.uniform(0, 0.25)
    # The right hand leads, and the top of a chord sings out over the rest.
    tilt, singing, notes = rng.uniform(-0.001, 0.008), rng.uniform(0, 0.28), []
    tops = {round(note.onset, 2): note.pitch for note in sorted(score, key=lambda note: note.pitch)}
    for note in score:
        onset = max(0.0, note.onset + rng.normal(0, looseness))
        offset = onset + max(0.05, (note.offset - note.onset) * touch * rng.uniform(0.85, 1.1))
        bar = int(np.searchsorted(pedal_lifts, offset - 0.06))
        if bar < len(pedalled) and pedalled[bar]:
            offset = max(offset, pedal_lifts[bar])
        force = dynamics[min(int(2 * onset), len(dynamics) - 1)] + rng.normal(0, 0.1) + tilt * (note.pitch - 64)
        force = np.clip(force - singing * (note.pitch != tops[round(note.onset, 2)] or note.pitch < 58), 0.02, 1)
        if 21 <= note.pitch <= 108:
            notes.append(Note(onset, offset, note.pitch + tuning + stretch * ((note.pitch - 64) / 44) ** 3, force))
    return hammer(rng, instrument, notes)


def hammer(rng: Rng, instrument: Instrument, notes: list[Note]) -> Part:
    """A note is labelled with the level of its force alone: its key's own voicing is something to hear through."""
    part, keys, release_seconds = Part(), LOWEST_KEY + np.arange(KEYS), log_uniform(rng, 0.02, 0.07)
    # The samples are levelled, and the ends of a piano are not.
    voicing_db = rng.normal(0, 1.4, KEYS) - rng.uniform(0.3, 0.62) * np.maximum(0, keys - rng.uniform(50, 66))
    voicing_db -= rng.uniform(0, 0.25) * np.maximum(0, 50 - keys)
    unison_semitones, second_string = rng.normal(0, rng.uniform(0.01, 0.05), KEYS), rng.uniform(0.2, 0.8) * (rng.random() < 0.6)
    touches = [Touch(rng.uniform(-0.5, 0.5), rng.uniform(0.05, 0.5)) for _ in keys]
    thump = band_noise(rng, 2048, 40, rng.uniform(150, 600)) * np.exp(-np.arange(2048) / RATE / 0.025) * log_uniform(rng, 0.005, 0.1)
    for note in playable(instrument, notes):
        key = int(np.clip(round(note.pitch) - LOWEST_KEY, 0, KEYS - 1))
        sample, level_db = instrument.choose(rng, note.pitch, note.offset - note.onset, note.force), FORCE_RANGE_DB * (note.force - 1)
        # A harder blow is brighter, also where the library has only one layer.
        touch = replace(touches[key], treble=gain(22 * (note.force - sample.force)), corner_hz=max(600, 2.5 * hz(note.pitch)))
        level, release = gain(level_db + voicing_db[key]) / (1 + second_string), release_seconds * rng.uniform(0.6, 1.4)
        if second_string:  # it beats with the first, which is no new blow
            play(part, sample, replace(note, bend=np.full(len(note.curve_times()), unison_semitones[key])), level * second_string, release,
                 touch=touch)
            part.notes.pop()
        play(part, sample, note, level, release, touch=touch)
        part.notes[-1].level_db = level_db
        part.add(thump * gain(level_db), pick(rng, [note.onset - rng.uniform(0, 0.03), note.offset]))
    return part
