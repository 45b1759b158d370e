"""Learns a profile from the first half of each of several stems, and scores mixtures of their second halves.

The set "built-in" names each part's instrument and the set "profiles" its player. The notes are model-labelled.
"""
import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from ..material.audio import BANK_RATE
from ..material.library import load_stems
from ..material.stems import Stem
from .scorer import RTPITCH, Table, score

LONGEST_SECONDS = 40
ENSEMBLES = [  # the work, then each player's part and instrument
    ("Jerusalem", "1 violin", "2 violin"), ("Jerusalem", "1 violin", "2 violin", "3 viola", "4 cello"),
    ("Rondeau", "1 violin", "2 violin", "3 viola"), ("Rejouissance", "1 saxophone", "2 saxophone"),
    ("Chorale", "1 trumpet", "2 trumpet", "3 horn", "4 trombone"), ("Elise", "1 trumpet", "2 trumpet", "4 trombone"),
    ("Slavonic", "1 trumpet", "2 trumpet"), ("Slavonic", "1 trumpet", "2 trumpet", "3 horn", "4 trombone"),
]


def learn(stem: Stem, middle: int, folder: Path) -> str:
    name = f"{stem.work}-{stem.part}"
    soundfile.write(folder / "lesson.wav", 0.05 * stem.audio[:middle], BANK_RATE)
    subprocess.run([str(RTPITCH), "learn", name, str(folder / "lesson.wav"), "--like", stem.name, "--force"],
                   check=True, capture_output=True)
    return name


def write_clip(path: Path, players: list[Stem], middle: int) -> float:
    length = min(LONGEST_SECONDS * BANK_RATE, *(len(stem.audio) - middle for stem in players))
    start, seconds = middle / BANK_RATE, length / BANK_RATE
    path.parent.mkdir(exist_ok=True)
    soundfile.write(f"{path}.flac", 0.03 * np.sum([stem.audio[middle:middle + length] for stem in players], 0), BANK_RATE)
    rows = [f"{max(0, onset - start):.3f},{min(seconds, offset - start):.3f},{pitch:.2f},{part}\n"
            for part, stem in enumerate(players, 1) for onset, offset, pitch in stem.notes
            if offset > start + 0.05 and onset < start + seconds - 0.05]
    Path(f"{path}.notes.csv").write_text("onset,offset,pitch,part\n" + "".join(rows))
    return seconds


def score_profiles() -> Table:
    stems = {(stem.work, f"{stem.part} {stem.name}"): stem for stem in load_stems()}
    clips = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ["RTPITCH_PROFILES"] = str(folder / "learned")
        for work, *parts in ENSEMBLES:
            players, name = [stems[work, part] for part in parts], f"{work}-{len(parts)}"
            middle = len(players[0].audio) // 2
            line_ups = {"built-in": [stem.name for stem in players], "profiles": [learn(stem, middle, folder) for stem in players]}
            for kind, line_up in line_ups.items():
                clips.append({"set": kind, "name": name, "seconds": write_clip(folder / kind / name, players, middle), "cents": 50,
                              "args": ["--preset", "ensemble", "--voices", str(len(parts))], "parts": line_up})
        (folder / "clips.json").write_text(json.dumps(clips))
        runs = {f"{detector}, {kind}": row for detector in ("fused", "plca")
                for kind, row in score("--detector", detector, names_parts=True, corpus=folder).items()}
        return runs | {"fused, voices only": score(sets=["built-in"], corpus=folder)["built-in"]}
