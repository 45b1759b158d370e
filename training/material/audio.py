"""Rates, array types and small signal helpers."""
from pathlib import Path
from typing import Any

import numpy as np
import scipy.signal
import soundfile
from numpy.typing import NDArray

Array = NDArray[Any]
Rng = np.random.Generator

RATE = 16_000
BANK_RATE = 24_000  # above RATE, so that cubic interpolation is clean up to the top of the CQT
HOP = 128
HOP_SECONDS = HOP / RATE
CLIP_HOPS = 1280
CLIP_SAMPLES = CLIP_HOPS * HOP
CLIP_SECONDS = CLIP_SAMPLES / RATE
LOWEST_KEY = 21
KEYS = 88


def hz(pitch: Any) -> Any:
    return 440 * 2 ** ((pitch - 69) / 12)


def gain(db: Any) -> Any:
    return 10 ** (db / 20)


def log_uniform(rng: Rng, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def pick(rng: Rng, choices: Any) -> Any:
    return choices[rng.integers(len(choices))]


def read(path: Path, rate: int) -> Array:
    samples, file_rate = soundfile.read(path, dtype="float32")
    return samples if file_rate == rate else scipy.signal.resample_poly(samples, rate, file_rate).astype(np.float32)


def envelope(samples: Array, window: int) -> Array:
    """RMS over consecutive windows."""
    whole = samples[:len(samples) // window * window].astype(np.float32).reshape(-1, window)
    return np.sqrt((whole ** 2).mean(1))


def wander(rng: Rng, count: int, steps_per_turn: float) -> Array:
    """A smooth random curve of about unit deviation."""
    knots = rng.standard_normal(int(count / steps_per_turn) + 3)
    position = np.arange(count) / steps_per_turn + rng.random()
    index = position.astype(int)
    blend = 0.5 - 0.5 * np.cos(np.pi * (position - index))
    return knots[index] * (1 - blend) + knots[index + 1] * blend


def band_noise(rng: Rng, count: int, low_hz: float, high_hz: float, rate: int = RATE) -> Array:
    """Noise of unit RMS with second-order skirts."""
    size = 1 << max(count - 1, 63).bit_length()
    freqs = np.fft.rfftfreq(size, 1 / rate) + 1
    shape = 1 / np.sqrt((1 + (low_hz / freqs) ** 4) * (1 + (freqs / high_hz) ** 4))
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(size)) * shape)
    return (noise[:count] / noise.std()).astype(np.float32)
