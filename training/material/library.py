"""Everything that scenes are made from, built once and kept in the work folder."""
import pickle
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..places import CORPUS, WORK
from .audio import Rng
from .bank import Instrument, is_held_out, recorded_instruments
from .soundfonts import FONTS, soundfont_instruments
from .stems import RINGING, Stem, label, notes_of
from .strings import oscillator, synthetic_guitar, synthetic_piano


def cached(name: str, build: Callable[[], Any]) -> Any:
    path = WORK / f"{name}.pickle"
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_bytes(pickle.dumps(build()))
        path.with_suffix(".part").rename(path)
    with open(path, "rb") as file:
        return pickle.load(file)


def synthetic_instruments() -> list[Instrument]:
    rng = np.random.default_rng(1)
    guitars = ["acoustic-guitar"] * 16 + ["electric-guitar"] * 4 + ["electric-bass"] * 2
    return [*(synthetic_guitar(rng, name) for name in guitars), *(synthetic_piano(rng) for _ in range(8)),
            *(oscillator(rng) for _ in range(24))]


@dataclass
class Library:
    instruments: list[Instrument]
    stems: list[Stem]
    held_out: bool = False

    def choose(self, rng: Rng, names: Collection[str], low: float = 60, high: float = 60) -> Instrument:
        """Half the time a recorded instrument; those that reach from `low` to `high` are far likelier."""
        named = [instrument for instrument in self.instruments if instrument.name in names]
        recorded = sum(instrument.recorded for instrument in named)
        spans = np.array([instrument.span() for instrument in named])
        weights = np.array([1 / (recorded if instrument.recorded else len(named) - recorded) for instrument in named])
        weights *= 0.5 ** (np.maximum(0, spans[:, 0] - low) + np.maximum(0, high - spans[:, 1]))
        return named[rng.choice(len(named), p=weights / weights.sum())]


def load_stems() -> list[Stem]:
    return cached("stems", lambda: [label(path) for path in sorted((CORPUS / "stems").glob("*/*.flac")) if path.stem not in RINGING])


def font_instruments(font: Path) -> list[Instrument]:
    return cached(font.stem, lambda: soundfont_instruments(font))


def load_library(held_out: bool) -> Library:
    stems = load_stems()
    instruments = cached("recorded", recorded_instruments) + cached("plucked", lambda: recorded_instruments("plucked"))
    instruments += cached("synthetic", synthetic_instruments)
    instruments += [played for played in cached("played", lambda: list(map(notes_of, stems))) if len(played.samples) >= 20]
    for font in FONTS:
        instruments += font_instruments(font)
    return Library([instrument for instrument in instruments if is_held_out(instrument.library, instrument.name) == held_out],
                   [stem for stem in stems if is_held_out(stem.work, stem.name) == held_out], held_out)
