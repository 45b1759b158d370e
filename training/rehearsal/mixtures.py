"""Mixtures of real players, each with one known fault, and what rtpitch reports of them."""
import csv
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np
import soundfile

RATE_HZ = 16_000
FADE_SECONDS = 0.015
INSTRUMENTS = {"tpt": "trumpet", "hn": "horn", "tbn": "trombone", "tba": "tuba", "vn": "violin", "va": "viola", "vc": "cello",
               "db": "double-bass", "sax": "saxophone", "ob": "oboe", "cl": "clarinet", "fl": "flute"}


@dataclass(frozen=True)
class Note:
    onset: float
    offset: float
    pitch: float


class Work:
    """A piece with one player to a part: of two alternatives, the last by name."""

    def __init__(self, folder: Path, rtpitch: str, out: Path) -> None:
        self.name, self.rtpitch, self.out = folder.name, rtpitch, out
        self.paths = list({path.name.split("_")[1]: path for path in sorted(folder.glob("*.flac"))}.values())
        self.instruments = [INSTRUMENTS[path.name.split("_")[2]] for path in self.paths]
        stems = [soundfile.read(path, dtype="float32")[0] for path in self.paths]
        self.stems = [fitted(stem, max(map(len, stems))) for stem in stems]

    def report(self, variant: str, stems: Callable[[], list[np.ndarray]]) -> dict[str, Any]:
        """A mixture is made once, and kept for later runs."""
        mixture = self.out / f"{self.name}-{variant}.wav"
        if not mixture.exists():
            soundfile.write(mixture, np.sum(stems(), axis=0) * 0.5 / np.abs(np.sum(self.stems, axis=0)).max(), RATE_HZ)
        self.transcribe(mixture, "--preset", "ensemble", "--instruments", ",".join(self.instruments), "--report",
                        str(mixture.with_suffix(".json")))
        return json.loads(mixture.with_suffix(".json").read_text())

    def with_stem(self, player: int, stem: np.ndarray) -> list[np.ndarray]:
        return [stem if index == player else own for index, own in enumerate(self.stems)]

    def notes(self, player: int) -> list[Note]:
        """Model-labelled: what rtpitch hears in the player's own microphone."""
        labels = self.out / f"{self.name}-part{player + 1}.csv"
        if not labels.exists():
            self.transcribe(self.paths[player], "--preset", "solo", "--latency", "accurate", "--notes", str(labels))
        with labels.open() as rows:
            return [Note(float(row["onset"]), float(row["offset"]), float(row["pitch"])) for row in csv.DictReader(rows)]

    def transcribe(self, path: Path, *arguments: str) -> None:
        subprocess.run([self.rtpitch, "transcribe", str(path), *arguments], check=True, stderr=subprocess.DEVNULL)


def fitted(samples: np.ndarray, length: int) -> np.ndarray:
    return np.pad(samples[:length], (0, max(0, length - len(samples))))


def retuned(samples: np.ndarray, cents: float) -> np.ndarray:
    raw = ["-t", "f32", "-r", str(RATE_HZ), "-c", "1", "-"]
    result = subprocess.run(["sox", "-V1", *raw, *raw, "pitch", str(cents)], input=samples.tobytes(), capture_output=True, check=True)
    return fitted(np.frombuffer(result.stdout, np.float32), len(samples))


def delayed(samples: np.ndarray, ms: float) -> np.ndarray:
    count = round(ms * RATE_HZ / 1000)
    return fitted(np.pad(samples, (count, 0)) if count > 0 else samples[-count:], len(samples))


def with_note_retuned(samples: np.ndarray, note: Note, cents: float) -> np.ndarray:
    seconds = np.arange(len(samples)) / RATE_HZ
    share = np.clip(np.minimum(seconds - note.onset, note.offset - seconds) / FADE_SECONDS + 0.5, 0, 1)
    near = slice(max(0, int((note.onset - 1) * RATE_HZ)), int((note.offset + 1) * RATE_HZ))
    result = samples.copy()
    result[near] += share[near] * (retuned(samples[near], cents) - samples[near])
    return result
