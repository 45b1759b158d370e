"""Singers, talkers and invented wind instruments, by additive synthesis under moving formants."""
import numba
import numpy as np
import scipy.ndimage

from .audio import (CLIP_HOPS, CLIP_SAMPLES, CLIP_SECONDS, HOP, HOP_SECONDS, RATE, Array, Rng, band_noise, gain, hz, log_uniform, pick,
                    wander)
from .lines import Manner, phrase
from .part import Note, Part

VOWELS_HZ = [(730, 1090, 2440), (530, 1840, 2480), (270, 2290, 3010), (570, 840, 2410), (300, 870, 2240), (660, 1720, 2410),
             (490, 1350, 1690), (390, 1990, 2550)]
NASAL_HZ = (250, 1100, 2300)
TIME = np.arange(CLIP_HOPS + 1) * HOP_SECONDS
HARMONICS = np.arange(1, 49, dtype=np.float32)


@numba.njit(fastmath=True, cache=True)
def additive(f0_hz: Array, amplitudes: Array) -> Array:
    """Harmonics of a moving fundamental; both arrays have a row for every hop."""
    out = np.zeros(CLIP_SAMPLES, np.float32)
    phase = 0.0
    for hop in range(CLIP_HOPS):
        count = min(amplitudes.shape[1], int(7800 / f0_hz[hop]))
        for i in range(HOP if amplitudes[hop, 0] + amplitudes[hop + 1, 0] > 1e-6 else 0):
            blend = i / HOP
            phase += 2 * np.pi * (f0_hz[hop] * (1 - blend) + f0_hz[hop + 1] * blend) / RATE
            twice_cosine, now, before, total = 2 * np.cos(phase), np.sin(phase), 0.0, 0.0
            for h in range(count):
                total += now * (amplitudes[hop, h] * (1 - blend) + amplitudes[hop + 1, h] * blend)
                now, before = twice_cosine * now - before, now
            out[hop * HOP + i] = total
    return out


def span(onset: float, offset: float) -> slice:
    return slice(max(0, round(onset / HOP_SECONDS)), max(0, round(offset / HOP_SECONDS)))


def pitch_track(notes: list[Note]) -> Array:
    pitch = np.full(len(TIME), notes[0].pitch)
    for before, note in zip([notes[0], *notes], notes):
        since = span(max(note.onset - 0.07, min(before.offset, note.onset)), CLIP_SECONDS + 1)
        assert note.bend is not None
        pitch[since] = note.pitch + np.interp(TIME[since] - note.onset, note.curve_times(), note.bend)
    return pitch


def with_breath(rng: Rng, tone: Array, level: Array, amount: float) -> Array:
    return tone + amount * band_noise(rng, CLIP_SAMPLES, 600, 4000) * np.repeat(level[:-1], HOP).astype(np.float32)


def glottis(rng: Rng, is_rough: bool) -> tuple[Array, Array]:
    """The partials' ratios to the pitch, and their amplitudes at every hop. A rough voice's pulses differ by turns,
    which puts weaker partials between the harmonics."""
    period = pick(rng, [2, 2, 2, 2, 3]) if is_rough else 1
    numbers = np.arange(1, period * (32 if is_rough else len(HARMONICS)) + 1)
    ratios = (numbers / period).astype(np.float32)
    roughness = log_uniform(rng, 0.025, 0.3) * gain(pick(rng, [0, 4]) * wander(rng, len(TIME), 60))
    between = np.minimum(roughness, 0.35)[:, None] * gain(rng.normal(0, pick(rng, [0, 3]), len(ratios)))
    return ratios, (np.maximum(ratios, 1) ** -rng.uniform(0.8, 1.9) * np.where(numbers % period, between, 1)).astype(np.float32)


def vocalise(rng: Rng, notes: list[Note], syllables: list[bool], is_rough: bool = False) -> Part:
    """Sings the notes. Where a syllable starts there is a consonant and a new vowel."""
    part = Part(notes=notes)
    if not notes:
        return part
    level, formants = np.zeros(len(TIME)), np.tile(np.array(pick(rng, VOWELS_HZ), float), (len(TIME), 1))
    for before, note, syllable in zip([notes[0], *notes], notes, syllables):
        loudness = gain(rng.normal(0, 2.5))
        level[span(note.onset, note.offset)] = loudness
        if syllable:
            formants[span(note.onset, CLIP_SECONDS + 1)] = pick(rng, VOWELS_HZ)
            seconds = min(rng.uniform(0.03, 0.13), note.onset - before.offset + 0.02) if before is not note else 0.06
            consonant, count = span(note.onset - seconds, note.onset), int(seconds * RATE)
            if rng.random() < 0.4 and note.onset - before.offset < 0.14:
                level[span(before.offset, note.onset)], formants[consonant] = loudness * rng.uniform(0.15, 0.55), NASAL_HZ
            elif rng.random() < 0.2 and note.onset - before.offset > 0.2:  # a hummed consonant after a rest
                level[consonant], formants[consonant] = loudness * rng.uniform(0.1, 0.35), NASAL_HZ
            else:
                low_hz = log_uniform(rng, 400, 4500)
                shape = np.hanning(count) if rng.random() < 0.6 else np.exp(-np.arange(count) / 200)
                part.add(log_uniform(rng, 0.03, 0.5) * band_noise(rng, count, low_hz, 2 * low_hz) * shape, note.onset - seconds)
        if rng.random() < 0.3:  # a diphthong
            formants[span(rng.uniform(note.onset, note.offset), CLIP_SECONDS + 1)] = pick(rng, VOWELS_HZ)
    level = scipy.ndimage.gaussian_filter1d(level, rng.uniform(0.8, 2.2)) ** 1.5 * gain(2 * wander(rng, len(TIME), 30))
    pitch = pitch_track(notes) + rng.uniform(0.01, 0.06) * rng.standard_normal(len(TIME))
    tract = np.interp(np.median(pitch), [48, 66], [1, 1.18]) * rng.uniform(0.92, 1.08)
    formants = (scipy.ndimage.gaussian_filter1d(formants, rng.uniform(2, 5), axis=0) * tract).astype(np.float32)
    ratios, amplitudes = glottis(rng, is_rough)
    freqs, widths_hz = hz(pitch).astype(np.float32)[:, None] * ratios, np.array([110, 130, 180, 250, 400]) * rng.uniform(0.6, 1.2)
    upper_hz = [rng.uniform(2850, 3500) * tract, 4500 * tract][:pick(rng, [1, 2, 2])]
    for centre_hz, width_hz in zip([*formants.T[:, :, None], *upper_hz], widths_hz):
        amplitudes /= np.sqrt((1 - (freqs / centre_hz) ** 2) ** 2 + (freqs * width_hz / centre_hz ** 2) ** 2)
    amplitudes *= (level / np.sqrt((amplitudes ** 2).sum(1)))[:, None]
    part.audio += with_breath(rng, additive(hz(pitch) * ratios[0], amplitudes), level, log_uniform(rng, 0.003, 0.08))
    return part


def sing(rng: Rng, score: list[Note], is_rough: bool = False) -> Part:
    notes, slurred = phrase(rng, score, Manner.of(rng, "voice"), 0.4)
    worded = pick(rng, [0, 0.3, 0.3, 0.6])
    return vocalise(rng, notes, [not slur or rng.random() < worded for slur in slurred], is_rough)


def whistle(rng: Rng, score: list[Note]) -> Part:
    """Nearly a sine, moving as a voice does."""
    notes, _ = phrase(rng, score, Manner.of(rng, "voice"), 0.25)
    if not notes:
        return Part()
    level = np.zeros(len(TIME))
    for note in notes:
        level[span(note.onset, note.offset)] = gain(rng.normal(0, 2.5))
    level = scipy.ndimage.gaussian_filter1d(level, rng.uniform(0.7, 2)) ** 2
    amplitudes = level[:, None] * log_uniform(rng, 0.001, 0.1) ** np.arange(3)
    tone = additive(hz(pitch_track(notes)), amplitudes.astype(np.float32))
    return Part(with_breath(rng, tone, level, log_uniform(rng, 0.001, 0.1)), notes)


def talk(rng: Rng) -> Part:
    """Voiced stretches that glide as intonation does."""
    notes, now = [], rng.uniform(0, 1)
    contour = rng.uniform(41, 60) + rng.uniform(1, 3) * wander(rng, 2 * len(TIME), 45) + 0.7 * wander(rng, 2 * len(TIME), 12)
    while now < CLIP_SECONDS:
        note = Note(now, now + log_uniform(rng, 0.07, 0.45), 0)
        curve = contour[int(now / HOP_SECONDS):][:len(note.curve_times())]
        note.pitch, note.bend, note.moves = curve[8], curve - curve[8], True
        notes.append(note)
        now = note.offset + (rng.uniform(0.3, 1) if rng.random() < 0.1 else rng.uniform(0.03, 0.15))
    return vocalise(rng, notes, [True] * len(notes))


def blow(rng: Rng, score: list[Note]) -> Part:
    """A wind with fixed resonances, brighter when louder; some have a weak fundamental or weak even partials."""
    notes, _ = phrase(rng, score, Manner.of(rng, "wind"), 0.25)
    if not notes:
        return Part()
    level, colour_db = np.zeros(len(TIME)), np.zeros((len(TIME), len(HARMONICS)), np.float32)
    for note in notes:
        level[span(note.onset, note.offset - 0.008)] = gain(rng.normal(0, 2))
        colour_db[span(note.onset, CLIP_SECONDS + 1)] = rng.normal(0, 3.5, len(HARMONICS))
    level = scipy.ndimage.gaussian_filter1d(level, rng.uniform(0.7, 2)) ** 2 * gain(1.5 * wander(rng, len(TIME), 40))
    pitch = pitch_track(notes)
    freqs = hz(pitch).astype(np.float32)[:, None] * HARMONICS
    peak_hz = hz(np.median(pitch)) * log_uniform(rng, 1, 5)
    amplitudes = (freqs / peak_hz) ** rng.uniform(0.3, 2) / (1 + (freqs / peak_hz) ** rng.uniform(2.5, 4.5)) * gain(colour_db)
    if rng.random() < 0.25:
        amplitudes[:, [1, 3]] *= log_uniform(rng, 0.03, 0.3)
    amplitudes *= (level / np.sqrt((amplitudes ** 2).sum(1)))[:, None]
    amplitudes *= np.minimum(level[:, None] + 1e-3, 1).astype(np.float32) ** (0.3 * np.log(HARMONICS))
    return Part(with_breath(rng, additive(hz(pitch), amplitudes), level, log_uniform(rng, 0.002, 0.03)), notes)
