"""Single notes and drum hits rendered from Debian's soundfonts by FluidSynth."""
import subprocess
import tempfile
from pathlib import Path

import mido
import numpy as np

from .audio import BANK_RATE, Array, hz
from .bank import STRUCK, Instrument, make_sample

FONTS = [Path("/usr/share/sounds") / name for name in
         ("sf2/FluidR3_GM.sf2", "sf3/MuseScore_General_Full.sf3", "sf2/sf_GMbank.sf2", "sf2/TimGM6mb.sf2")]
PROGRAMS = {  # General MIDI program: our name, lowest key, highest key
    0: ("piano", 21, 108), 1: ("piano", 22, 108), 2: ("keys", 28, 100), 4: ("keys", 33, 96), 6: ("harpsichord", 30, 88),
    11: ("keys", 53, 89), 12: ("keys", 48, 96), 46: ("keys", 30, 100), 21: ("other", 50, 89), 22: ("other", 60, 90),
    24: ("acoustic-guitar", 38, 86), 25: ("acoustic-guitar", 38, 86), 26: ("electric-guitar", 38, 86),
    27: ("electric-guitar", 38, 86), 29: ("electric-guitar", 40, 86),
    32: ("electric-bass", 26, 62), 33: ("electric-bass", 24, 66), 34: ("electric-bass", 24, 66), 35: ("electric-bass", 26, 66),
    40: ("violin", 55, 100), 41: ("viola", 48, 86), 42: ("cello", 36, 78), 43: ("double-bass", 28, 62),
    52: ("voice", 42, 80), 53: ("voice", 42, 80), 56: ("trumpet", 54, 86), 57: ("trombone", 38, 74), 58: ("tuba", 28, 60),
    60: ("horn", 38, 77), 64: ("saxophone", 56, 87), 65: ("saxophone", 49, 81), 66: ("saxophone", 44, 76),
    67: ("saxophone", 36, 69), 68: ("oboe", 58, 91), 69: ("oboe", 52, 82), 70: ("bassoon", 34, 73), 71: ("clarinet", 50, 92),
    72: ("flute", 74, 106), 73: ("flute", 59, 97), 74: ("flute", 60, 94), 80: ("other", 33, 96), 81: ("other", 33, 96),
    5: ("keys", 33, 96), 7: ("keys", 30, 84), 8: ("keys", 60, 105), 15: ("keys", 48, 88), 45: ("keys", 36, 88), 105: ("keys", 46, 84),
    106: ("keys", 48, 82), 107: ("keys", 48, 86), 108: ("keys", 53, 90), 20: ("other", 40, 89), 23: ("other", 48, 89),
    75: ("other", 58, 92), 77: ("other", 55, 86), 79: ("other", 58, 90), 110: ("violin", 55, 96), 28: ("electric-guitar", 38, 80),
    30: ("electric-guitar", 40, 84), 36: ("electric-bass", 25, 62), 37: ("electric-bass", 25, 62), 38: ("electric-bass", 25, 62),
}
DRUM_KEYS = [35, 36, 37, 38, 39, 40, 41, 42, 44, 45, 46, 48, 49, 51, 54, 57, 69, 70]
Stroke = tuple[int, int, int, int, int]  # channel, program, key, velocity, seconds


def render(font: Path, strokes: list[Stroke]) -> list[Array]:
    """Each stroke alone, dry, with a second of silence between them."""
    score = mido.MidiFile(ticks_per_beat=500)  # a tick is 1 ms at the default tempo
    track = score.add_track()
    for channel, program, key, velocity, seconds in strokes:
        track.append(mido.Message("program_change", channel=channel, program=program))
        track.append(mido.Message("note_on", channel=channel, note=key, velocity=velocity, time=500))
        track.append(mido.Message("note_off", channel=channel, note=key, time=seconds * 1000))
        track.append(mido.Message("control_change", channel=channel, control=120, time=100))
        track.append(mido.Message("control_change", channel=channel, control=123, time=400))
    with tempfile.TemporaryDirectory() as scratch:
        score.save(f"{scratch}/in.mid")
        subprocess.run(["fluidsynth", "-niq", "-R", "0", "-C", "0", "-r", str(BANK_RATE), "-T", "raw", "-O", "float",
                        "-F", f"{scratch}/out.raw", str(font), f"{scratch}/in.mid"], check=True, capture_output=True)
        left = np.fromfile(f"{scratch}/out.raw", np.float32)[::2]
    starts = np.cumsum([0.48] + [stroke[4] + 1 for stroke in strokes])
    return [left[int(start * BANK_RATE):int((start + stroke[4]) * BANK_RATE)] for start, stroke in zip(starts, strokes)]


def measured_pitch(audio: Array, key: int) -> float | None:
    """The pitch near `key`, or None where the patch is silent or sounds in another octave."""
    part = audio[BANK_RATE // 20:BANK_RATE * 13 // 20]
    if abs(part).max() < 1e-4:
        return None
    size = 1 << 16
    power = abs(np.fft.rfft(part * np.hanning(len(part)), size)) ** 2
    pitches = key + np.linspace(-0.6, 0.6, 61)

    def comb(multiples: list[float]) -> Array:
        bins = np.minimum(np.rint(np.outer(hz(pitches), multiples) * size / BANK_RATE).astype(int), size // 2)
        return power[bins].sum(1)

    best = int(np.argmax(comb([1, 2, 3, 4])))
    whole, odd, between = (comb(multiples).max() for multiples in ([1., 2, 3, 4], [1., 3, 5], [0.5, 1.5, 2.5]))
    return float(pitches[best]) if odd > 0.01 * whole and between < 0.05 * whole and 0 < best < 60 else None


def soundfont_instruments(font: Path) -> list[Instrument]:
    strokes = [(0, program, key, velocity, 6 if name == "piano" else 3)
               for program, (name, low, high) in PROGRAMS.items()
               for layer, velocity in enumerate((35, 75, 115) if name == "piano" else (55, 105))
               for key in range(low + layer, high + 1, 3)]
    strokes += [(9, kit, key, 100, 1) for kit in (0, 32) for key in DRUM_KEYS]
    instruments = {program: Instrument(name, font.stem, False) for program, (name, _, _) in PROGRAMS.items()}
    drums = Instrument("drums", font.stem, False)
    for (channel, program, key, velocity, _), audio in zip(strokes, render(font, strokes)):
        instrument = drums if channel == 9 else instruments[program]
        pitch = key if channel == 9 and audio.any() else measured_pitch(audio, key)
        if pitch is not None:
            instrument.samples.append(make_sample(audio, pitch, channel == 9 or instrument.name in STRUCK, velocity / 127))
    return [instrument for instrument in [*instruments.values(), drums] if len(instrument.samples) >= 12]
