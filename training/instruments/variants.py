"""Invented players. An instrument has few libraries, and a classifier would otherwise learn those and not the instrument."""
import numpy as np
import scipy.fft

from ..material.audio import CLIP_SECONDS, RATE, Array, Rng, gain, log_uniform, pick
from ..material.bank import STRUCK, Instrument
from ..material.library import Library
from ..material.part import Note, Part, play
from .mixtures import NAMES, USUAL_KEYS, Player

FORMANT_SEMITONES = 1.2
COLOUR_OCTAVES = np.arange(-5, 5, 0.5)  # from COLOUR_CENTRE_HZ
COLOUR_CENTRE_HZ = 640


def coloured(rng: Rng, audio: Array) -> Array:
    """Another body and microphone: a random tilt and half-octave ripple, at the same level."""
    octaves = np.log2(np.maximum(scipy.fft.rfftfreq(len(audio), 1 / RATE), 32) / COLOUR_CENTRE_HZ)
    curve_db = rng.normal(0, 3, len(COLOUR_OCTAVES)) + rng.normal(0, 2) * COLOUR_OCTAVES
    result = scipy.fft.irfft(scipy.fft.rfft(audio) * gain(np.interp(octaves, COLOUR_OCTAVES, curve_db)), len(audio))
    return result * audio.std() / (result.std() + 1e-9)


def separate_notes(rng: Rng, instrument: Instrument) -> Part:
    """Notes over the usual range, by a player with a size of instrument, an attack, a swell and perhaps a vibrato of their own."""
    part, held = Part(), instrument.name not in STRUCK
    low, high = np.clip(USUAL_KEYS[instrument.name], *instrument.span()).astype(int)
    formant_semitones = rng.normal(0, FORMANT_SEMITONES)
    fade_in_seconds = log_uniform(rng, 0.02, 0.25) if held and rng.random() < 0.3 else 0
    vibrato_semitones = log_uniform(rng, 0.02, 0.15) if held and instrument.name != "clarinet" and rng.random() < 0.25 else 0
    onset = 0.1
    while onset < CLIP_SECONDS:
        seconds = pick(rng, [0.3, 0.6, 1.2, 1.8])
        note = Note(onset, onset + seconds - 0.1, rng.integers(low, high + 1), rng.uniform(0.4, 1))
        time = note.curve_times()
        note.bend = vibrato_semitones * np.sin(2 * np.pi * rng.uniform(4.5, 6.5) * time)
        sample = instrument.choose(rng, note.pitch - formant_semitones + rng.normal(0, 1), seconds - 0.1, note.force)
        play(part, sample, note, gain(10 * (note.force - 1)), rng.uniform(0.02, 0.04),
             fade_in_seconds=fade_in_seconds, swell_db=rng.normal(0, 3) * np.minimum(time, 1))
        onset += seconds
    return part


def invented_players(rng: Rng, library: Library) -> list[Player]:
    players = []
    for name in rng.permutation(NAMES)[:rng.integers(1, 5)]:
        instrument = library.choose(rng, {name})
        part = separate_notes(rng, instrument)
        if rng.random() < 0.7:
            part.audio = coloured(rng, part.audio)
        players.append(Player(name, instrument.library, part))
    return players
