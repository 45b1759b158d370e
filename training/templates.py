"""PLCA templates for each instrument, key and sound state, from the corpus's single notes."""
import struct
from collections import defaultdict

import numpy as np

from .engine import BINS, Engine, packed
from .material.audio import KEYS, LOWEST_KEY, RATE, Array, read
from .material.bank import is_held_out, recorded_notes
from .places import CORPUS, MODELS

STATE_HOPS = [slice(4, 14), slice(14, 60), slice(60, None)]  # attack, sustain, decay
NEIGHBOURHOOD_SEMITONES = 1.5
SKIRT_BINS = 7


def states_of(engine: Engine, row: dict[str, str]) -> Array:
    """The grid is tuned to the note, which centres its partials on their bins."""
    spectra = engine.analyse(read(CORPUS / "notes" / row["path"], RATE), tuning_hz=440 * 2 ** (float(row["cents"] or 0) / 1200))
    states = np.array([spectra[hops if len(spectra[hops]) > 4 else STATE_HOPS[1]].mean(0) for hops in STATE_HOPS])
    states[:, :max(0, 3 * (int(row["midi"]) - LOWEST_KEY) + 1 - SKIRT_BINS)] = 0
    return states / states.sum(1, keepdims=True)


def blend(notes: list[tuple[int, Array]], key: int) -> Array:
    """The nearest notes, shifted to the key: neighbours fill the gaps and average out one recording's accidents."""
    nearest = min(abs(own - key) for own, _ in notes)
    total = np.zeros((len(STATE_HOPS), BINS))
    for own, states in notes:
        shifted = np.pad(states, ((0, 0), (BINS, BINS)))[:, BINS + 3 * (own - key):][:, :BINS]
        total += shifted * np.exp(-0.5 * ((abs(own - key) - nearest) / NEIGHBOURHOOD_SEMITONES) ** 2)
    return np.rint(255 * np.sqrt(total / total.max(1, keepdims=True)))


def learn_templates() -> None:
    instruments = defaultdict(list)
    with Engine("spectra") as engine:
        for row in recorded_notes():
            # The chord test's winds stay unheard here too, but for the oboe, which has no other recording.
            if row["library"] != "iowa" or row["instrument"] == "oboe" or not is_held_out("iowa", row["instrument"]):
                instruments[row["instrument"]].append((int(row["midi"]), states_of(engine, row)))
    data = struct.pack("<i", len(instruments))
    for name, notes in sorted(instruments.items()):
        keys = [key for key, _ in notes]
        reach = 9 if name == "bassoon" else 3  # the corpus lacks the bassoon's lowest notes
        low, high = max(LOWEST_KEY, min(keys) - reach), min(LOWEST_KEY + KEYS - 1, max(keys) + 3)
        levels = np.array([blend(notes, key) for key in range(low, high + 1)])
        data += bytes([len(name)]) + name.encode() + struct.pack("<i", low - LOWEST_KEY) + packed(levels, "u1")
    (MODELS / "templates.bin").write_bytes(data)
