"""The test of Duan, Zhang, Zhang and Shi (2007): random chords of Iowa wind notes from C3 to B6, at equal levels.

Neither the network nor the templates have heard these notes. The predominant pitch is that of the longest note,
and of the loudest among those within 50 ms of that length.
"""
import csv
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile

from ..material.audio import Array, Rng, read
from ..material.bank import recorded_notes
from ..places import CORPUS
from .scorer import RTPITCH, Table

RATE, CHORDS, SOUND_SECONDS, PERIOD_SECONDS = 22_050, 200, 1.0, 1.5


def wind_notes() -> dict[int, list[Array]]:
    notes = defaultdict(list)
    count = int(SOUND_SECONDS * RATE)
    for row in recorded_notes():
        if row["library"] == "iowa" and row["instrument"] in ("clarinet", "flute", "trombone", "trumpet") and 48 <= int(row["midi"]) <= 95:
            audio = read(CORPUS / "notes" / row["path"], RATE)[:count]
            audio = np.pad(audio * np.minimum(1, np.arange(len(audio))[::-1] / 600), (0, count - len(audio)))
            notes[int(row["midi"])].append(0.04 * audio / audio.std())
    return notes


def mix_chords(rng: Rng, notes: dict[int, list[Array]], size: int) -> tuple[Array, list[set[int]]]:
    audio = np.zeros((CHORDS, int(PERIOD_SECONDS * RATE)))
    chords = [set(rng.choice(sorted(notes), size, replace=False)) for _ in range(CHORDS)]
    for row, chord in zip(audio, chords):
        row[RATE // 10:][:int(SOUND_SECONDS * RATE)] = sum(notes[key][rng.integers(len(notes[key]))] for key in sorted(chord))
    return audio.ravel(), chords


def measure(path: Path, chords: list[set[int]], detector: str) -> dict[str, float]:
    """Every key that was sent counts, however briefly. The engine is not told the number of notes."""
    subprocess.run([str(RTPITCH), "transcribe", str(path), "--detector", detector, "--notes", f"{path}.csv"],
                   check=True, capture_output=True)
    heard: list[list[tuple[float, int, int]]] = [[] for _ in chords]
    with open(f"{path}.csv", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            seconds = float(row["offset"]) - float(row["onset"])
            heard[int(float(row["onset"]) / PERIOD_SECONDS)].append((seconds, int(row["velocity"]), int(row["key"])))
    keys = [{key for _, _, key in notes} for notes in heard]
    hits = sum(len(sent & chord) for sent, chord in zip(keys, chords))
    predominant = [max((note[1:] for note in notes if note[0] > max(notes)[0] - 0.05), default=(0, 0))[1] for notes in heard]
    return {"precision": round(100 * hits / sum(map(len, keys)), 1), "recall": round(100 * hits / sum(map(len, chords)), 1),
            "predominant_error": round(100 * sum(key not in chord for key, chord in zip(predominant, chords)) / len(chords), 1)}


def score_chords() -> Table:
    rng, notes = np.random.default_rng(2007), wind_notes()
    table: Table = {}
    with tempfile.TemporaryDirectory() as scratch:
        for size in (1, 2, 4, 6):
            audio, chords = mix_chords(rng, notes, size)
            soundfile.write(Path(scratch) / "chords.wav", audio, RATE)
            table |= {f"{detector} {size}": measure(Path(scratch) / "chords.wav", chords, detector) for detector in ("partials", "fused")}
    return table
