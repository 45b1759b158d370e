"""Timbres that no library has: guitars and pianos from stiff, beating strings behind a random body, and plain oscillators."""
import numba
import numpy as np

from .audio import BANK_RATE, Array, Rng, band_noise, gain, hz, log_uniform, pick, wander
from .bank import Instrument, make_sample


@numba.njit(fastmath=True, cache=True)
def ring(count: int, freqs_hz: Array, amplitudes: Array, decays_per_second: Array) -> Array:
    """A sum of damped sines, each by its two-term recurrence."""
    radius, angle = np.exp(-decays_per_second / BANK_RATE), 2 * np.pi * freqs_hz / BANK_RATE
    first, second = 2 * radius * np.cos(angle), -radius ** 2
    now, before = amplitudes * np.sin(angle), np.zeros(len(angle))
    out = np.zeros(count, np.float32)
    for i in range(count):
        total = 0.0
        for mode in range(len(now)):
            following = first[mode] * now[mode] + second[mode] * before[mode] + 1e-20
            before[mode] = now[mode]
            now[mode] = following
            total += following
        out[i] = total
    return out


def body_response(rng: Rng, lowest_hz: float) -> Array:
    """Gain at every whole frequency in Hz: broad hills, narrow resonances, and little radiation in the deep bass."""
    freqs = np.arange(BANK_RATE) + 1.0
    curve = 4 * wander(rng, 1500, 70) + rng.uniform(2, 6) * wander(rng, 1500, 7)
    return gain(curve[(100 * np.log2(freqs)).astype(int)]) / np.sqrt(1 + (lowest_hz / freqs) ** 6)


def string(rng: Rng, pitch: float, seconds: float, body: Array, *, stiffness: float, position: float, cutoff_hz: float,
           slope: float, decay_per_second: float, knock: float) -> Array:
    harmonics = np.arange(1, 61)
    freqs = hz(pitch) * harmonics * np.sqrt((1 + stiffness * harmonics ** 2) / (1 + stiffness))
    harmonics, freqs = harmonics[freqs < 7800], freqs[freqs < 7800]
    amplitudes = (abs(np.sin(np.pi * harmonics * position)) + 0.05) / harmonics ** slope / (1 + (freqs / cutoff_hz) ** 2)
    amplitudes *= body[freqs.astype(int)] * rng.choice([-1, 1], len(freqs))
    decays = (decay_per_second + (freqs / rng.uniform(700, 1600)) ** 1.4) * np.exp(rng.normal(0, 0.35, len(freqs)))
    # A second polarisation or unison string gives beats and a slow second decay.
    partner = freqs * (1 + rng.normal(0, 0.0007)) + rng.normal(0, 0.25, len(freqs))
    count = int(seconds * BANK_RATE)
    tone = ring(count, np.r_[freqs, partner], np.r_[amplitudes, amplitudes * rng.uniform(0.1, 0.6, len(freqs))],
                np.r_[decays * 1.5, decays * rng.uniform(0.25, 0.7)])
    time = np.arange(BANK_RATE // 2) / BANK_RATE
    level = tone[:BANK_RATE // 20].std()
    tone[:len(time)] *= 1 - np.exp(-time / log_uniform(rng, 0.0005, 0.005))
    thump = band_noise(rng, len(time), 70, rng.uniform(200, 900), BANK_RATE) * np.exp(-time / rng.uniform(0.02, 0.08))
    click = band_noise(rng, len(time), 800, 5000, BANK_RATE) * np.exp(-time / rng.uniform(0.002, 0.01))
    tone[:len(time)] += level * knock * (thump + rng.uniform(0, 1.2) * click)
    return tone


def synthetic_guitar(rng: Rng, name: str) -> Instrument:
    instrument = Instrument(name, "synthesis", False)
    body = body_response(rng, rng.uniform(70, 130) if name == "acoustic-guitar" else 40)
    cutoff_hz, slope, knock = log_uniform(rng, 600, 5000), rng.uniform(0.7, 1.6), log_uniform(rng, 0.05, 0.5)
    low, high = (24, 64) if name == "electric-bass" else (38, 88)
    for key in range(low, high):
        force = rng.uniform(0.2, 1)
        audio = string(rng, key, 3.5, body, stiffness=log_uniform(rng, 1e-5, 1.5e-4), position=rng.uniform(0.1, 0.35),
                       cutoff_hz=cutoff_hz * (0.5 + force), slope=slope, knock=knock,
                       decay_per_second=log_uniform(rng, 0.6, 2) * 2 ** ((key - 50) / 24))
        instrument.samples.append(make_sample(audio, key, True, force))
    return instrument


def oscillator(rng: Rng) -> Instrument:
    """Anything from a sine to a sawtooth or a square, steady or dying away, as synthesisers and test signals are."""
    instrument, harmonics = Instrument("other", "synthesis", False), np.arange(1, pick(rng, [1, 1, 3, 5, 8, 12, 40]) + 1)
    amplitudes = harmonics ** -pick(rng, [1.0, 1.0, 2.0]) * np.where(harmonics % 2, 1, pick(rng, [1, 1, 1, 0]))
    decays = pick(rng, [0, 0, 0.7, 2]) * (1 + 0.3 * (harmonics - 1))
    for key in range(34, 106, 4):
        audible = hz(key) * harmonics < 7800
        tone = ring(8 * BANK_RATE, hz(key) * harmonics[audible], amplitudes[audible], decays[audible])
        instrument.samples.append(make_sample(np.r_[np.zeros(800), tone * np.minimum(1, np.arange(len(tone)) / 100)], key, True))
    return instrument


def synthetic_piano(rng: Rng) -> Instrument:
    instrument = Instrument("piano", "synthesis", False)
    body, hardness, stiffness = body_response(rng, rng.uniform(70, 140)), log_uniform(rng, 0.6, 1.6), log_uniform(rng, 0.7, 2)
    for key in range(21, 109):
        force = rng.uniform(0.1, 1)
        audio = string(rng, key, 6 if key < 80 else 3, body, stiffness=stiffness * (1.2e-4 + 2.6e-4 * 2 ** ((key - 60) / 8.5)),
                       position=rng.uniform(0.11, 0.14), cutoff_hz=hardness * (350 + 1600 * force ** 2) * 2 ** ((key - 60) / 40),
                       slope=float(np.interp(key, [30, 60, 90], [0.4, 1, 2])),
                       knock=float(np.interp(key, [50, 80, 108], [0.08, 0.25, 0.9])),
                       decay_per_second=log_uniform(rng, 0.8, 1.8) * 2 ** ((key - 55) / 17))
        instrument.samples.append(make_sample(audio, key, True, force))
    return instrument
