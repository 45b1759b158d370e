"""Real singers, talkers and power chords. The singers' notes are timed by the corpus; every pitch curve is model-labelled."""
import csv
from functools import cache
from pathlib import Path

import numpy as np

from ..places import CORPUS
from .audio import BANK_RATE, CLIP_SECONDS, HOP_SECONDS, RATE, Array, Rng, envelope, gain, log_uniform, pick, read
from .bank import Sample, make_sample
from .library import Library, cached
from .lines import play_stem
from .part import Label, Note, Part, play
from .scene import PLUCKED, VOICE, Scene
from .stems import Stem, runs, track

NAMES = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
LOWEST_CHECKED_ROOT = 39
HELD_OUT_EVERY = 5
UNSURE_END_SECONDS = 0.06  # a phrase's end is not told from its room's echo
LABEL_LAG_SECONDS = 0.014  # the singers' labels lie this long after the middle of a glide, or the first trace of a note


def files(folder: str, held_out: bool) -> list[Path]:
    return [path for i, path in enumerate(sorted((CORPUS / folder).glob("*.flac"))) if (i % HELD_OUT_EVERY == 2) == held_out]


def levelled(path: Path) -> Array:
    audio = read(path, BANK_RATE)
    return audio / np.float32(np.percentile(envelope(audio, BANK_RATE // 20), 85))


def label_song(path: Path) -> Stem:
    """A note's pitch is the one that was sung, where that can be measured; the corpus has the one that was meant.
    The corpus also lets a note last until the next, through consonants and breaths, so it is cut where the voice stops."""
    audio = read(path, RATE)
    pitch, rough = track(audio, 36, 86)
    level = np.resize(envelope(audio, round(RATE * HOP_SECONDS)), len(pitch))
    rows = [(float(row["onset"]), float(row["offset"]), float(row["pitch"]))
            for row in csv.DictReader(path.with_suffix(".csv").read_text(encoding="utf-8").splitlines())]
    spans = [slice(round((0.8 * onset + 0.2 * offset) / HOP_SECONDS), round(offset / HOP_SECONDS) + 1) for onset, offset, _ in rows]
    errors = np.array([np.median(pitch[span][rough[span] <= np.percentile(rough[span], 75)]) - meant
                       for span, (_, _, meant) in zip(spans, rows)])
    errors = np.where(abs(errors - np.median(errors)) < 3, errors, np.median(errors))
    notes = []
    for (onset, _, meant), error, span in zip(rows, errors, spans):
        voiced = np.flatnonzero((rough[span] < 0.45) & (level[span] > 0.12 * np.percentile(level[span], 80)))
        end = span.start + voiced[-1] + 0.5 if len(voiced) > 4 else span.stop
        notes.append((onset - LABEL_LAG_SECONDS, min(end, span.stop - 3) * HOP_SECONDS, meant + error))
    return Stem(path.stem, 1, "voice", levelled(path), pitch, notes, reach_semitones=2.4)


def label_talk(path: Path) -> Stem:
    """A note for each voiced stretch."""
    audio = read(path, RATE)
    pitch, rough = track(audio, 38, 68)
    level = np.resize(envelope(audio, round(RATE * HOP_SECONDS)), len(pitch))
    is_voiced = (rough < 0.38) & (level > 0.03 * np.percentile(level, 95)) & (abs(np.diff(pitch, prepend=0)) < 2)
    notes = [((a - 0.5) * HOP_SECONDS, (b - 0.5) * HOP_SECONDS, float(pitch[a + 3]))
             for a, b in runs(is_voiced) if is_voiced[a] and b - a > 5]
    return Stem(path.stem, 1, "voice", levelled(path), pitch, notes, reach_semitones=np.inf)


@cache
def songs(held_out: bool) -> list[Stem]:
    return cached(f"songs-{held_out}", lambda: [label_song(path) for path in files("singing", held_out)])


@cache
def talks(held_out: bool) -> list[Stem]:
    return cached(f"talks-{held_out}", lambda: [stem for stem in map(label_talk, files("talk", held_out)) if len(stem.notes) > 3])


@cache
def power_chords(held_out: bool) -> list[Sample]:
    """A file is named for its root: a2 is A2, and a-2 is A#2."""
    names = [(path, path.stem.removesuffix("-pmute")) for path in files("power-chords", held_out)]
    roots = [(path, NAMES[name[0]] + ("-" in name) + 12 * (int(name[-1]) + 1)) for path, name in names]
    return [make_sample(read(path, BANK_RATE), root, struck=True) for path, root in roots if root >= LOWEST_CHECKED_ROOT]


def real_singer(rng: Rng, library: Library) -> Scene:
    song = pick(rng, songs(library.held_out))
    start = pick(rng, [onset for onset, _, _ in song.notes if onset <= max(song.notes[0][0], song.notes[-1][1] - 8)]) - 0.01
    part = play_stem(song, start, rng.uniform(-4, 5.5), rng.uniform(0.05, 0.5))
    for note, following in list(zip(part.notes, part.notes[1:])):
        if following.onset - note.offset > UNSURE_END_SECONDS and note.offset - note.onset > 3 * UNSURE_END_SECONDS:
            note.offset -= UNSURE_END_SECONDS
            part.notes.append(Note(note.offset, note.offset + UNSURE_END_SECONDS, note.pitch, label=Label.FAINT))
    return Scene([part], VOICE, 1, (-35, -8))


def real_talk(rng: Rng, library: Library) -> Part:
    """One sentence after another, by any of the talkers."""
    part, now = Part(), rng.uniform(0.05, 1)
    while now < CLIP_SECONDS - 0.5:
        said = play_stem(pick(rng, talks(library.held_out)), 0, rng.uniform(-4, 4), 0)
        wait = now - said.notes[0].onset if said.notes else 0
        part.add(said.audio, wait)
        for note in said.notes:
            note.onset, note.offset = note.onset + wait, note.offset + wait
        part.notes += [note for note in said.notes if note.onset < CLIP_SECONDS]
        now = max([now, *(note.offset for note in said.notes)]) + rng.uniform(0.4, 1)
    return part


def real_power_chords(rng: Rng, library: Library) -> Scene:
    """Whether the octave was fretted too is not known."""
    part, now, step = Part(), rng.uniform(0.05, 0.5), log_uniform(rng, 0.14, 0.7)
    detuning = rng.normal(0, 0.1)
    while now < CLIP_SECONDS:
        sample = pick(rng, power_chords(library.held_out))
        root = sample.pitch + rng.integers(-2, 4) + detuning
        for seconds in [step * pick(rng, [1, 1, 2, 4])] * pick(rng, [1, 1, 2, 4]):
            play(part, sample, Note(now, now + seconds * rng.uniform(0.75, 0.97), root), gain(rng.normal(-3, 1.5)), 0.012)
            heard = part.notes[-1]
            part.notes += [Note(heard.onset, heard.offset, root + above, level_db=heard.level_db, label=label)
                           for above, label in ((7, Label.PLAYED), (12, Label.DOUBTFUL))]
            now += seconds
    return Scene([part], PLUCKED, 0, (-45, -12))
