"""Guitar playing on six strings that ring until they are fretted, muted or struck again."""
import numpy as np

from .audio import CLIP_SECONDS, RATE, Array, Rng, band_noise, gain, hz, log_uniform, pick
from .bank import Instrument
from .part import Note, Part, play
from .scores import melody

OPEN_STRINGS = (40, 45, 50, 55, 59, 64)
CHORDS = [(0, 4, 7), (0, 4, 7), (0, 3, 7), (0, 7), (0, 4, 7, 10), (0, 4, 7, 11), (0, 3, 7, 10), (0, 3, 6, 10), (0, 4, 7, 9),
          (0, 2, 4, 10), (0, 5, 7), (0, 4, 9, 10)]
Strings = list[list[Note]]


def voicing(rng: Rng) -> dict[int, int]:
    """String to key: chord tones within one hand position, on neighbouring strings."""
    root, chord, fret = rng.integers(12), pick(rng, CHORDS), pick(rng, [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 10])
    lowest = pick(rng, [0, 0, 1, 1, 2])
    shape = {}
    for string in range(lowest, min(6, lowest + pick(rng, [3, 4, 4, 5, 6, 6]))):
        keys = [key for key in range(OPEN_STRINGS[string] + fret, OPEN_STRINGS[string] + fret + 4) if (key - root) % 12 in chord]
        if keys:
            shape[string] = pick(rng, keys)
    return shape if len(set(shape.values())) == len(shape) >= 2 else voicing(rng)


def stop(strings: Strings, string: int, seconds: float) -> None:
    if strings[string]:
        strings[string][-1].offset = min(strings[string][-1].offset, seconds)


def accompany(rng: Rng) -> Strings:
    """Strums, bass notes with chords, or finger-picking."""
    strings: Strings = [[] for _ in OPEN_STRINGS]
    step, style, density = rng.uniform(0.13, 0.33), pick(rng, ["strum", "strum", "pinch", "pick"]), rng.uniform(0.45, 1)
    spread, choke = log_uniform(rng, 0.002, 0.018), pick(rng, [0, 0, 0.3, 0.8])
    shape, per_chord, start = voicing(rng), pick(rng, [2, 4, 8, 8]), rng.uniform(0.05, 0.5)
    for beat, now in enumerate(np.arange(start, CLIP_SECONDS, step)):
        if beat % per_chord == 0:
            shape = voicing(rng)
            for string in range(6):
                if string not in shape or not strings[string] or strings[string][-1].pitch != shape[string]:
                    stop(strings, string, now - rng.uniform(0.01, 0.1))
        elif rng.random() > density:
            continue
        order = sorted(shape)
        if style == "pick":
            order = list(rng.choice(order, pick(rng, [1, 1, 2]), replace=False))
        elif style == "pinch":
            order = pick(rng, [order[:1], order[1:], order])
        elif beat % 2:
            order = order[::-1][:rng.integers(2, 6)]
        elif rng.random() < 0.35:
            order = order[:rng.integers(2, 6)]
        force, seconds = rng.uniform(0.5, 0.95), step * rng.uniform(0.4, 0.95) if rng.random() < choke else 4
        now += rng.normal(0, 0.01)
        for string in order:
            stop(strings, string, now - rng.uniform(0, 0.035))
            strings[string].append(Note(now, now + seconds, shape[string], force + rng.normal(0, 0.13)))
            now += spread * rng.uniform(0.3, 1.6) * (0.3 if style == "pinch" else 1)
    return strings


def lead(rng: Rng, low: int, high: int) -> Strings:
    """A melody with bends, vibrato, notes that ring on, and double stops."""
    strings: Strings = [[], []]
    overlap, doubled = pick(rng, [0, 0.15, 0.4]), pick(rng, [0, 0, 0.3])
    for note in melody(rng, low, high, log_uniform(rng, 0.12, 0.4)):
        seconds = note.offset - note.onset
        note.offset += rng.uniform(0, 0.4) if rng.random() < overlap else -rng.uniform(0, pick(rng, [0.1, 0.1, 0.5])) * seconds
        note.force, time, chance = rng.uniform(0.45, 1), note.curve_times(), rng.random()
        if chance < 0.15:
            note.bend = rng.uniform(0.05, 0.3) * np.clip(time / 0.2, 0, 1) * np.sin(2 * np.pi * rng.uniform(4.5, 7) * time)
        elif chance < 0.22:
            note.bend = rng.uniform(0.2, 0.7) * np.clip(time / seconds, 0, 1) ** 2
        for earlier in strings[0][-4:]:
            if earlier.pitch == note.pitch or abs(earlier.pitch - note.pitch) < 2.5 and rng.random() < 0.85:
                earlier.offset = min(earlier.offset, note.onset - rng.uniform(0, 0.025))
        strings[0].append(note)
        if rng.random() < doubled:
            strings[1].append(Note(note.onset + rng.uniform(0, 0.015), note.onset + 0.9 * seconds,
                                   note.pitch + pick(rng, [3, 4, 5, 7, 9, 12]), note.force))
    return strings


def body_knock(rng: Rng) -> Array:
    """The air and top-plate resonances that every pluck rings: pitched, but no note."""
    time = np.arange(RATE // 2) / RATE
    modes = [np.sin(2 * np.pi * rng.uniform(low, high) * time) * np.exp(-time / rng.uniform(0.02, longest)) * rng.uniform(0.3, 1)
             for low, high, longest in ((88, 125, 0.12), (170, 240, 0.07), (240, 450, 0.04))]
    return np.sum(modes, 0).astype(np.float32)


def sympathy(rng: Rng, tuning: float) -> Array:
    """An open string that was only brushed, far under the notes."""
    time = np.arange(RATE) / RATE
    fundamental = np.sin(2 * np.pi * hz(pick(rng, OPEN_STRINGS) + tuning) * pick(rng, [1, 1, 2, 3]) * time)
    return (fundamental * np.minimum(1, time / 0.03) * np.exp(-time / rng.uniform(0.1, 0.3)) * (1 - time)).astype(np.float32)


def pluck(rng: Rng, instrument: Instrument, strings: Strings, tuning: float) -> Part:
    part, (low, high) = Part(), instrument.span()
    release_seconds, handling = log_uniform(rng, 0.008, 0.035), log_uniform(rng, 0.005, 0.15)
    knock = body_knock(rng) * log_uniform(rng, 0.03, 0.7) * (instrument.name == "acoustic-guitar")
    for notes in strings:
        detuning = tuning + rng.normal(0, 0.05)
        for before, note in zip([None, *notes], notes):
            if note.offset - note.onset < 0.05 or not low - 3 <= note.pitch <= high + 4:
                continue
            time = note.curve_times()
            # A hard pluck stretches the string, which starts sharp.
            settling = rng.uniform(0, 0.15) * np.exp(-np.maximum(time, 0) / 0.15)
            bend = settling if note.bend is None else settling + np.resize(note.bend, len(time))
            if rng.random() < 0.3:  # the finger leaves the fret, and the dying string goes flat
                bend = bend - rng.uniform(0.2, 1.2) * np.clip((time - (note.offset - note.onset) + 0.015) / 0.03, 0, 1)
            played = Note(note.onset, note.offset, note.pitch + detuning, note.force, bend)
            sample, level = instrument.choose(rng, played.pitch, note.offset - note.onset, note.force), gain(20 * (note.force - 1))
            hammered = before is not None and 0.5 < abs(before.pitch - note.pitch) < 3.5 and abs(note.onset - before.offset) < 0.03
            hammered = hammered and rng.random() < 0.35
            play(part, sample, played, level, release_seconds * rng.uniform(0.5, 1.5),
                 skip_seconds=0.15 * hammered, fade_in_seconds=0.006 * hammered, swell_db=-rng.uniform(0, 8) * time)
            part.add(knock * level * rng.uniform(0.2, 1) * (not hammered), note.onset)
            if rng.random() < 0.12:
                part.add(sympathy(rng, tuning) * level * log_uniform(rng, 0.02, 0.15), pick(rng, [note.onset, note.offset]))
            for moment in (note.onset - rng.uniform(0, 0.04), note.offset):
                if rng.random() < 0.3:
                    low_hz = log_uniform(rng, 70, 2500)
                    noise = band_noise(rng, 2048, low_hz, 3 * low_hz) * np.exp(-np.arange(2048) / RATE / rng.uniform(0.004, 0.03))
                    part.add(3 * level * handling * noise, moment)
    return part
