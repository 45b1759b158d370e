"""PLCA templates for each instrument, key and sound state, from single notes."""
import struct
from collections import defaultdict

import numpy as np
from scipy.signal import resample_poly

from . import model_file
from .engine import BINS, Engine, packed
from .instruments.mixtures import NAMES
from .material.audio import BANK_RATE, KEYS, LOWEST_KEY, RATE, Array, read
from .material.bank import is_held_out, recorded_notes
from .material.library import font_instruments
from .material.soundfonts import FONTS
from .places import CORPUS

STATE_HOPS = [slice(4, 14), slice(14, 60), slice(60, None)]  # attack, sustain, decay
NEIGHBOURHOOD_SEMITONES = 1.5
SKIRT_BINS = 7


def states_of(engine: Engine, audio: Array, key: int, cents: float) -> tuple[int, Array]:
    """The grid is tuned to the note, which centres its partials on their bins."""
    spectra = engine.analyse(audio, tuning_hz=440 * 2 ** (cents / 1200))
    states = np.array([spectra[hops if len(spectra[hops]) > 4 else STATE_HOPS[1]].mean(0) for hops in STATE_HOPS])
    states[:, :max(0, 3 * (key - LOWEST_KEY) + 1 - SKIRT_BINS)] = 0
    return key, states / states.sum(1, keepdims=True)


def rendered_states(engine: Engine, name: str) -> list[tuple[int, Array]]:
    """From the first soundfont, for an instrument that has no recordings."""
    samples = [sample for instrument in font_instruments(FONTS[0]) if instrument.name == name for sample in instrument.samples]
    return [states_of(engine, resample_poly(sample.audio / 32768, RATE, BANK_RATE), key, 100 * (sample.pitch - key))
            for sample in samples for key in [round(sample.pitch)] if sample.seconds > 0.3]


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
    with model_file.borrowed("templates.bin"), Engine("spectra") as engine:
        for row in recorded_notes():
            # The chord test's winds stay unheard here too, but for the oboe, which has no other recording.
            if row["library"] != "iowa" or row["instrument"] == "oboe" or not is_held_out("iowa", row["instrument"]):
                audio = read(CORPUS / "notes" / row["path"], RATE)
                instruments[row["instrument"]].append(states_of(engine, audio, int(row["midi"]), float(row["cents"] or 0)))
        for name in NAMES:
            instruments[name] = instruments[name] or rendered_states(engine, name)
    data = struct.pack("<i", len(instruments))
    for name, notes in sorted(instruments.items()):
        keys = [key for key, _ in notes]
        reach = 9 if name == "bassoon" else 3  # the corpus lacks the bassoon's lowest notes
        low, high = max(LOWEST_KEY, min(keys) - reach), min(LOWEST_KEY + KEYS - 1, max(keys) + 3)
        levels = np.array([blend(notes, key) for key in range(low, high + 1)])
        data += bytes([len(name)]) + name.encode() + struct.pack("<i", low - LOWEST_KEY) + packed(levels, "u1")
    model_file.write("templates.bin", data)
