"""Real guitars and a real piano under the teacher's labels. The studio spoils what the network hears of them."""
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from ..places import CORPUS
from .amplifier import overdrive
from .audio import BANK_RATE, CLIP_HOPS, CLIP_SECONDS, HOP, RATE, Array, Rng, pick, read
from .library import Library, cached
from .part import Label, Note, Part, mix
from .recordings import HELD_OUT_EVERY
from .scene import PIANO, PLUCKED, Scene
from .teacher import at_strums, label_take


@dataclass
class Take:
    microphones: list[Array]  # at BANK_RATE
    notes: list[Note]

    def seconds(self) -> float:
        return len(self.microphones[0]) / BANK_RATE


def take_of(paths: list[Path], preset: str) -> Take:
    notes, strums = label_take(paths, preset), paths[0].with_suffix(".csv")
    if strums.exists():
        notes = at_strums(notes, np.loadtxt(strums, delimiter=",", skiprows=1, usecols=0))
    return Take([read(path, BANK_RATE) for path in paths], notes)


@cache
def takes(folder: str) -> list[Take]:
    """NAME-line and NAME-phone are two recordings of one take."""
    names: dict[str, list[Path]] = {}
    for path in sorted((CORPUS / folder).glob("*.flac")):
        names.setdefault(path.stem.removesuffix("-line").removesuffix("-phone"), []).append(path)
    return cached(f"taught-{folder}", lambda: [take_of(paths, "piano" if folder == "piano" else "guitar") for paths in names.values()])


def excerpt(rng: Rng, folder: str, held_out: bool) -> Part:
    """The last fifth of each take is kept for validation. What sounds as the excerpt begins is doubtful."""
    take, semitones = pick(rng, takes(folder)), rng.integers(-3, 4) + rng.normal(0, 0.1)
    speed, border = 2 ** (semitones / 12), take.seconds() * (1 - 1 / HELD_OUT_EVERY)
    first, last = (border, take.seconds()) if held_out else (0, border)
    start = rng.uniform(first, max(first, last - CLIP_SECONDS * speed))
    part, seconds = Part(), min(CLIP_SECONDS, (last - start) / speed)
    time = np.arange(CLIP_HOPS + 1) * HOP / RATE
    mix(part.audio, 0, pick(rng, take.microphones), start * BANK_RATE, np.full(len(time), speed * BANK_RATE / RATE),
        np.clip(np.minimum(time, seconds - time) / 0.05, 0, 1), HOP)
    for note in take.notes:
        onset, offset = (note.onset - start) / speed, (note.offset - start) / speed
        if offset > 0.05 and onset < seconds:
            label = note.label if 0.05 < onset < seconds - 0.1 else Label.DOUBTFUL
            part.notes.append(replace(note, onset=max(0, onset), offset=min(offset, seconds), pitch=note.pitch + semitones, label=label))
    return part


def real_strums(rng: Rng, library: Library) -> Scene:
    return Scene([excerpt(rng, "strumming", library.held_out)] if takes("strumming") else [], PLUCKED, 0, (-30, -8))


def real_electric(rng: Rng, library: Library) -> Scene:
    parts = [excerpt(rng, "playing", library.held_out)] if takes("playing") else []
    if parts and rng.random() < 0.5:
        overdrive(rng, parts[0])
    return Scene(parts, PLUCKED, 0, (-45, -12))


def real_piano(rng: Rng, library: Library) -> Scene:
    return Scene([excerpt(rng, "piano", library.held_out)] if takes("piano") else [], PIANO, 0, (-22, 0))
