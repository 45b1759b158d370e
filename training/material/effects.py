"""What changes a sound and makes no new note of it: tremolo, a second reed, a cut bass, a jump in level and a cable's thump."""
import numpy as np
import scipy.signal

from .audio import CLIP_SAMPLES, CLIP_SECONDS, HOP, RATE, Array, Rng, band_noise, gain, log_uniform, pick
from .part import Part

SECONDS = np.arange(CLIP_SAMPLES, dtype=np.float32) / RATE


def tremolo(rng: Rng, part: Part) -> None:
    swing = 0.5 - 0.5 * np.cos(2 * np.pi * rng.uniform(2.5, 9) * SECONDS + rng.uniform(0, 6.3))
    part.audio *= 1 - (1 - gain(-rng.uniform(2.5, 11))) * swing ** pick(rng, [1, 1, 1, 0.7, 1.6])


def chorus(rng: Rng, part: Part) -> None:
    """Adds a copy whose delay wanders, so that every partial beats at its own rate."""
    rate_hz, cents = log_uniform(rng, 0.3, 3), rng.uniform(3, 16)
    delay = cents / 1731 / (2 * np.pi * rate_hz) * (1 + np.sin(2 * np.pi * rate_hz * SECONDS + rng.uniform(0, 6.3))) + 0.002
    part.audio += rng.uniform(0.3, 0.8) * np.interp(SECONDS - delay, SECONDS, part.audio).astype(np.float32)


def without_bass(rng: Rng, audio: Array, corner_hz: float) -> Array:
    """As through a telephone or a wind filter, at the level that it had."""
    cut = scipy.signal.sosfilt(scipy.signal.butter(pick(rng, [2, 3, 4, 4, 6]), corner_hz, "high", fs=RATE, output="sos"), audio)
    return (cut * (audio.std() / (cut.std() + 1e-12))).astype(np.float32)


def in_steps(rng: Rng, audio: Array, parts: list[Part]) -> Array:
    """Softer and louder by turns, as when a fader or a volume pedal is moved."""
    edges, depth_db = np.cumsum(rng.uniform(0.8, 3.5, 14)), rng.uniform(10, 30)
    is_soft = (np.searchsorted(edges, SECONDS[::HOP]) + (rng.random() < 0.25)) % 2
    hops = pick(rng, [1, 3, 12])
    level_db = np.convolve(np.pad(-depth_db * is_soft, (hops - 1, 0), "edge"), np.ones(hops) / hops, "valid")
    for note in (note for part in parts for note in part.notes):
        note.level_db = (note.level_db or 0) + float(np.interp(note.onset + 0.03, SECONDS[::HOP], level_db))
    return audio * np.interp(SECONDS, SECONDS[::HOP], gain(level_db)).astype(np.float32)


def thump(rng: Rng) -> Array:
    """A plug going in, or a knock on the microphone, with a peak of 1."""
    time = SECONDS[:RATE // 4]
    sound = np.exp(-time / log_uniform(rng, 0.002, 0.04)) * np.cos(2 * np.pi * rng.uniform(0, 55) * time + pick(rng, [0, 0, 1.5]))
    sound += band_noise(rng, len(time), 100, 6000) * np.exp(-time / log_uniform(rng, 0.002, 0.03)) * pick(rng, [0, 0, 0.05, 0.3])
    return sound / abs(sound).max()


def with_thump(rng: Rng, audio: Array) -> Array:
    part = Part(audio.astype(np.float32))
    part.add(thump(rng) * gain(rng.uniform(-10, 0)), rng.uniform(0, 0.6 * CLIP_SECONDS))
    return np.clip(part.audio, -1, 1)
