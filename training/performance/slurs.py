"""How often a slur is told from a new attack, on real wind players.

slurs.csv has joins between two different notes, drawn at random from recordings that did not set the rule. They are model-labelled, from
their waveforms and spectrograms, without sight of what the program sent; joins that were unclear are left out.
"""
import csv
import tempfile
from collections import Counter
from itertools import groupby
from pathlib import Path

from ..evaluation.scorer import Table
from .playing import excerpt, note_ons, send

SECONDS = 40
NEAR_SECONDS = 0.08


def measure() -> Table:
    counts = {"slurred": Counter[str](), "tongued": Counter[str]()}
    with tempfile.TemporaryDirectory() as scratch, open(Path(__file__).with_name("slurs.csv"), encoding="utf-8") as labels:
        for name, joins in groupby(csv.DictReader(labels), key=lambda row: row["recording"]):
            ons = note_ons(send(excerpt(name, 0, SECONDS, Path(scratch)), "--preset", "solo"))
            for join in joins:
                distance, overlaps = min((abs(seconds - float(join["seconds"])), overlaps) for seconds, _, overlaps in ons)
                counts[join["label"]]["missed" if distance > NEAR_SECONDS else "overlaps" if overlaps else "apart"] += 1
    return {label: dict(count) for label, count in counts.items()}
