"""What a guitarist plays, on six strings that ring until they are fretted, muted or struck again."""
from dataclasses import replace

import numpy as np

from .audio import CLIP_SECONDS, Array, Rng, log_uniform, pick
from .handling import OPEN_STRINGS
from .part import Note
from .scores import melody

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


def open_chord(rng: Rng) -> list[int]:
    """A major or minor chord at the nut, from its root up, with every doubling that the strings give."""
    root, third = pick(rng, [4, 4, 7, 9, 9, 0, 2, 5]), pick(rng, [4, 4, 3])
    keys = [next((key for key in range(string, string + 5) if (key - root) % 12 in (0, third, 7))) for string in OPEN_STRINGS]
    bass = next(key for key in range(OPEN_STRINGS[0], 52) if key % 12 == root)
    return sorted({bass, *(key for key in keys if key > bass + 2)})


def bass_line(rng: Rng) -> Strings:
    """Steady strokes low on the neck, many on one key, each stopped by the finger that plucks the next."""
    low, held = rng.integers(26, 36), pick(rng, [1, 1, rng.uniform(0.45, 0.9)])
    notes = melody(rng, low, low + 14, log_uniform(rng, 0.14, 0.4), pick(rng, [0.2, 0.5, 0.7]))
    for note in notes:
        note.offset = note.onset + held * (note.offset - note.onset) - rng.uniform(0, 0.025)
        note.force = rng.uniform(0.55, 1)
    return [notes]


def stop(strings: Strings, string: int, seconds: float) -> None:
    if strings[string]:
        strings[string][-1].offset = min(strings[string][-1].offset, seconds)


def accompany(rng: Rng) -> Strings:
    """Strums, bass notes with chords, or finger-picking."""
    strings: Strings = [[] for _ in OPEN_STRINGS]
    step, style, density = log_uniform(rng, 0.11, 0.4), pick(rng, ["strum", "strum", "pinch", "pick"]), rng.uniform(0.45, 1)
    spread, choke = log_uniform(rng, 0.002, 0.018), pick(rng, [0, 0, 0.3, 0.8, 1])
    balance = rng.normal(0, 0.1, len(OPEN_STRINGS))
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
            stop(strings, string, now - rng.uniform(-0.008, 0.03))
            strings[string].append(Note(now, now + seconds, shape[string], force + balance[string] + rng.normal(0, 0.15)))
            now += spread * rng.uniform(0.3, 1.6) * (0.3 if style == "pinch" else 1)
    return strings


def riff(rng: Rng) -> Strings:
    """Power chords and single low notes in steady strokes, as they are played through an overdrive."""
    strings: Strings = [[], [], []]
    step, held, shape = log_uniform(rng, 0.1, 0.7), rng.uniform(0.6, 1), pick(rng, [(0, 7), (0, 7), (0, 7, 12), (0, 5)])
    now, root, singles = rng.uniform(0.05, 0.5), 40, pick(rng, [0, 0, 0.5])
    while now < CLIP_SECONDS:
        root, seconds = rng.integers(38, 56) if rng.random() < 0.4 else root, step * pick(rng, [1, 1, 1, 2, 4])
        for string, interval in enumerate(shape[:1] if rng.random() < singles else shape):
            strings[string].append(Note(now + string * rng.uniform(0, 0.008), now + held * seconds, root + interval, rng.uniform(0.75, 1)))
        now += seconds
    return strings


def string_bend(rng: Rng, note: Note) -> Array:
    """A half or a whole tone up, and at times back again."""
    time, seconds = note.curve_times(), note.offset - note.onset
    start, rising = rng.uniform(0.04, 0.4 * seconds), rng.uniform(0.08, 0.3)
    reach: Array = np.clip((time - start) / rising, 0, 1) - np.clip((time - 0.75 * seconds) / rising, 0, 1) * (rng.random() < 0.4)
    return pick(rng, [1, 2, 2]) * (0.5 - 0.5 * np.cos(np.pi * reach))


def lead(rng: Rng, low: int, high: int) -> Strings:
    """A melody with bends, vibrato, fast repeats, notes that ring on, and double stops."""
    strings: Strings = [[], []]
    overlap, doubled, bent = pick(rng, [0, 0, 0.15, 0.4]), pick(rng, [0, 0, 0, 0.3]), pick(rng, [0, 0.1, 0.4])
    style = pick(rng, ["free", "free", "free", "tied", "tied", "tied", "staccato"])
    for note in melody(rng, low, high, log_uniform(rng, 0.1, 0.55), pick(rng, [0.15, 0.15, 0.4, 0.85])):
        seconds = note.offset - note.onset
        if style == "staccato":
            note.offset = note.onset + min(0.8 * seconds, rng.uniform(0.045, 0.13))
        elif style == "free":
            note.offset += rng.uniform(0, 0.4) if rng.random() < overlap else -rng.uniform(0, pick(rng, [0.1, 0.1, 0.5])) * seconds
        note.force, time, chance = rng.uniform(0.45, 1), note.curve_times(), rng.random()
        if note.offset - note.onset > 0.3 and rng.random() < bent:
            note.bend, note.moves = string_bend(rng, note), True
        elif chance < 0.15:
            note.bend = log_uniform(rng, 0.05, 0.5) * np.clip(time / 0.2, 0, 1) * np.sin(2 * np.pi * rng.uniform(4.5, 7) * time)
        elif chance < 0.22:
            note.bend = rng.uniform(0.2, 0.7) * np.clip(time / seconds, 0, 1) ** 2
        for earlier in strings[0][-4:]:
            if earlier.pitch == note.pitch or abs(earlier.pitch - note.pitch) < 2.5 and rng.random() < 0.85:
                gap = 0.003 if style == "tied" and earlier.pitch != note.pitch else min(0.025, 0.2 * seconds)
                earlier.offset = min(earlier.offset, note.onset - rng.uniform(0, gap))
        strings[0].append(note)
        if rng.random() < doubled:
            strings[1].append(Note(note.onset + rng.uniform(0, 0.015), note.onset + 0.9 * seconds,
                                   note.pitch + pick(rng, [3, 4, 5, 7, 9, 12]), note.force))
    return strings


def between(strings: Strings, start: float, end: float) -> Strings:
    """The notes that begin in that time, cut off at its end."""
    return [[replace(note, offset=min(note.offset, end)) for note in notes if start <= note.onset < end] for notes in strings]


def in_turn(rng: Rng, first: Strings, second: Strings) -> Strings:
    """One way of playing with a spell of another in it, so that a chord may follow any line."""
    start = rng.uniform(2, 8)
    end = start + log_uniform(rng, 0.4, 6)
    return between(first, 0, start) + between(second, start, end) + between(first, end, CLIP_SECONDS)
