"""What happens between the players and the converter: equalisation, rooms, noise, hum, drums and clipping."""
import numpy as np
import scipy.fft

from ..places import CORPUS
from .audio import CLIP_SAMPLES, CLIP_SECONDS, RATE, Array, Rng, band_noise, envelope, gain, log_uniform, pick, read, wander
from .bank import Instrument
from .part import Note, Part, play

FFT_SIZE = 196_608  # a clip and two seconds of reverberation
FREQS_HZ = scipy.fft.rfftfreq(FFT_SIZE, 1 / RATE).astype(np.float32) + 1
CURVE_INDEX = (100 * np.log2(FREQS_HZ)).astype(int)


def invented_tail(rng: Rng) -> Array:
    """Decaying noise whose treble dies first, after a few early reflections."""
    time, t60_seconds = np.arange(2 * RATE) / RATE, log_uniform(rng, 0.15, 1.8)
    tail = sum(band_noise(rng, len(time), low, high) * weight * np.exp(-6.9 * time / (t60_seconds * share))
               for low, high, weight, share in ((30, 700, 0.3, 1.1), (700, 2500, 0.45, 0.9), (2500, 7000, 0.6, 0.55)))
    tail = np.asarray(tail) * np.clip(time / 0.02 - 0.2, 0, 1)
    tail[rng.integers(30, 500, 6)] += rng.normal(0, 6, 6)
    return tail


def measured_tail(rng: Rng, response: Array) -> Array:
    """A recorded room after its direct sound, made a little larger or smaller."""
    response = response[int(np.argmax(abs(response))) + 40:]
    return np.r_[np.zeros(40), np.interp(np.arange(2 * RATE - 40) * rng.uniform(0.85, 1.5), np.arange(len(response)), response, right=0)]


class Studio:
    def __init__(self, rng: Rng) -> None:
        responses = [read(path, RATE) for path in sorted((CORPUS / "rooms/ir").glob("*.flac"))]
        tails = [invented_tail(rng) for _ in range(70)] + [measured_tail(rng, response) for response in responses * 8]
        spectra = [scipy.fft.rfft(tail.astype(np.float32), FFT_SIZE) for tail in tails]
        self.rooms = [spectrum / np.sqrt((abs(spectrum[1200:24000]) ** 2).mean()) for spectrum in spectra]
        self.noises = [read(path, RATE) for path in sorted((CORPUS / "rooms/noise").glob("*.flac"))]
        self.noises += [band_noise(rng, 8 * RATE, low, high) for low, high in ((20, 80), (20, 300), (30, 1500), (50, 8000), (20, 8000))]

    def record(self, rng: Rng, parts: list[Part], reverberation_db: tuple[float, float]) -> Array:
        """Each part in its own colour and at its own level, in one room; the result has unit RMS where loud."""
        total = np.zeros(len(FREQS_HZ), np.complex64)
        imbalance_db = rng.uniform(1, 4.5)
        for part in parts:
            if part.notes:
                colour_db = rng.uniform(1, 5) * wander(rng, 1300, 110) + rng.uniform(0, 3.5) * wander(rng, 1300, 10)
                colour_db += rng.normal(0, 1.5) * np.clip(np.arange(1300) / 100 - 9, -2.5, 3) + rng.normal(0, imbalance_db)
                level = max(np.percentile(envelope(part.audio, 1600), 92), 0.2 * part.audio.std(), 1e-6)
                total += scipy.fft.rfft(part.audio, FFT_SIZE) * gain(colour_db).astype(np.float32)[CURVE_INDEX] / np.float32(level)
        if rng.random() < 0.85:
            wet_db = rng.uniform(*reverberation_db) if rng.random() < 0.88 else rng.uniform(-6, 5)  # now and then, far off in a hall
            total *= 1 + np.float32(gain(wet_db)) * pick(rng, self.rooms)
        for corner_hz, side, chance in ((log_uniform(rng, 35, 250), 1, 0.4), (log_uniform(rng, 2500, 7000), -1, 0.2)):
            if rng.random() < chance:
                ratio = 1j * (FREQS_HZ / np.float32(corner_hz)) ** side * side
                total *= ratio ** 2 / (ratio ** 2 + 1.4 * ratio + 1)
        if rng.random() < 0.04:  # a recording at 8 kHz
            total[FREQS_HZ > 3900] = 0
        audio = scipy.fft.irfft(total)[:CLIP_SAMPLES]
        return audio / (envelope(audio, 3200).max() + 1e-9)

    def noise(self, rng: Rng) -> Array:
        source = pick(rng, self.noises)
        return np.resize(np.roll(source, rng.integers(len(source))), CLIP_SAMPLES) / source.std()

    def finish(self, rng: Rng, audio: Array) -> Array:
        """Adds the noise floor, and sets a level from a whisper to clipping."""
        if rng.random() < 0.85:
            audio = audio + self.noise(rng) * gain(rng.uniform(-65, -22 if rng.random() < 0.4 else -38))
        if rng.random() < 0.06:  # a hissing preamplifier, or eight bits
            audio = audio + rng.standard_normal(CLIP_SAMPLES) * gain(rng.uniform(-32, -14))
        if rng.random() < 0.12:
            audio = audio + hum(rng) * gain(rng.uniform(-55, -22))
        return np.clip(audio / (abs(audio).max() + 1e-9) * gain(rng.uniform(-42, 4)), -1, 1)


def hum(rng: Rng) -> Array:
    """Mains hum or buzz of unit RMS."""
    harmonics = np.arange(1, pick(rng, [2, 4, 8, 20, 60]))
    amplitudes = harmonics ** -rng.uniform(0.5, 2) * gain(rng.normal(0, pick(rng, [0, 6]), len(harmonics)))
    amplitudes[1::2] *= pick(rng, [1, 1, 0.1, 3])
    cycle = amplitudes @ np.sin(np.outer(harmonics, np.arange(4096) * 2 * np.pi / 4096) + rng.uniform(0, 6.3, (len(harmonics), 1)))
    turns = np.arange(CLIP_SAMPLES) * (pick(rng, [50, 60]) + rng.normal(0, 0.04)) / RATE
    return cycle[(turns * 4096).astype(int) % 4096] / cycle.std()


def drumming(rng: Rng, kit: Instrument) -> Array:
    part, drums = Part(), [pick(rng, kit.samples) for _ in range(5)]
    for now in np.arange(rng.random(), CLIP_SECONDS, rng.uniform(0.15, 0.5)):
        for drum in drums:
            if rng.random() < 0.3:
                play(part, drum, Note(now, now + 0.8, drum.pitch + rng.normal(0, 0.1)), gain(rng.uniform(-10, 0)), 0.05)
    return part.audio
