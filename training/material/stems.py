"""Real playing, one player to a file, model-labelled here with hindsight: a pitch track, then notes."""
from dataclasses import dataclass
from pathlib import Path

import numba
import numpy as np
import scipy.fft
import scipy.ndimage
import scipy.signal

from .audio import BANK_RATE, HOP, HOP_SECONDS, RATE, Array, hz, read
from .bank import Instrument, make_sample

PLAYERS = {  # the file name's abbreviation: our name, lowest key, highest key
    "vn": ("violin", 54, 96), "va": ("viola", 47, 84), "vc": ("cello", 35, 76), "db": ("double-bass", 27, 60),
    "fl": ("flute", 59, 96), "ob": ("oboe", 57, 90), "cl": ("clarinet", 49, 90), "sax": ("saxophone", 43, 87),
    "tpt": ("trumpet", 52, 85), "hn": ("horn", 40, 77), "tbn": ("trombone", 35, 72), "tba": ("tuba", 27, 60),
}
STEPS_PER_SEMITONE = 5
RINGING = {"AuSep_2_vc_11_Maria"}  # its strings ring into each other, so one pitch track cannot label it


@dataclass
class Stem:
    work: str
    part: int
    name: str
    audio: Array  # at BANK_RATE, of unit RMS where it sounds
    pitch: Array  # at every hop
    notes: list[tuple[float, float, float]]  # onset and offset in seconds, pitch
    reach_semitones: float = 1  # how far a note's pitch may stray; with no bound it moves through the keys, as speech does


@numba.njit(cache=True)
def cheapest_path(cost: Array, step_cost: float, jump_cost: float) -> Array:
    """Viterbi, where a move costs by its size, up to the price of a jump."""
    frames, states = cost.shape
    came_from = np.zeros((frames, states), np.int16)
    total = cost[0].astype(np.float64)
    for t in range(1, frames):
        best = int(np.argmin(total))
        following = np.empty(states)
        for state in range(states):
            source, price = best, total[best] + jump_cost
            for other in range(max(0, state - 3), min(states, state + 4)):
                if total[other] + step_cost * abs(other - state) < price:
                    source, price = other, total[other] + step_cost * abs(other - state)
            came_from[t, state] = source
            following[state] = price + cost[t, state]
        total = following
    path = np.full(frames, np.argmin(total))
    for t in range(frames - 1, 0, -1):
        path[t - 1] = came_from[t, path[t]]
    return path


def analyse(audio: Array, pitches: Array) -> tuple[Array, Array]:
    """For frames centred on the hops: one minus the window-corrected autocorrelation at each pitch's period,
    and the level at each pitch's fundamental in dB under the strongest partial."""
    width = int(max(0.04, 3.2 / hz(pitches[0] + 3)) * RATE) // 2 * 2
    window, size, oversampling = np.hanning(width).astype(np.float32), 1 << (2 * width).bit_length(), 4
    lags = np.rint(RATE * oversampling / hz(pitches)).astype(int)
    without_rumble = np.minimum(1, (scipy.fft.rfftfreq(size, 1 / RATE) / hz(pitches[0])) ** 4).astype(np.float32)
    taper = scipy.fft.irfft(abs(scipy.fft.rfft(window, size)) ** 2, size * oversampling)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(audio, width // 2), width)[::HOP]
    rows, fundamentals = [], []
    for first in range(0, len(frames), 1000):
        spectrum = abs(scipy.fft.rfft(frames[first:first + 1000] * window, size)) + 1e-9
        # A power under 2 keeps one strong partial from passing for the period.
        correlation = scipy.fft.irfft(spectrum ** 1.5 * without_rumble, size * oversampling)
        rows.append(correlation[:, lags] / correlation[:, :1] / (taper[lags] / taper[0]))
        fundamentals.append(spectrum[:, np.rint(hz(pitches) * size / RATE).astype(int)] / spectrum.max(1, keepdims=True))
    return 1 - np.minimum(np.concatenate(rows), 1.0), 20 * np.log10(np.concatenate(fundamentals))


def track(audio: Array, low: int, high: int) -> tuple[Array, Array]:
    """Pitch and aperiodicity at every hop."""
    pitches = np.arange(low * STEPS_PER_SEMITONE, high * STEPS_PER_SEMITONE) / STEPS_PER_SEMITONE
    rough, fundamental_db = analyse(audio, pitches)
    # A period's multiples fit as well as the period: charge a candidate where a fraction of it fits nearly as well.
    cost = rough.copy()
    eased = scipy.ndimage.minimum_filter1d(rough, 3, axis=1)
    for semitones in (12, 19, 24, 28):
        shift = semitones * STEPS_PER_SEMITONE
        charge = np.clip(0.28 - 2 * (eased[:, shift:] - rough[:, :-shift]), 0, 0.3)
        cost[:, :-shift] = np.maximum(cost[:, :-shift], rough[:, :-shift] + charge)
    # Two overlapping notes share a longer period, but have no partial there.
    cost += np.clip((-fundamental_db - np.interp(pitches, [45, 60], [30, 20])) / 30, 0, 0.4)
    path = np.clip(cheapest_path(np.minimum(cost, 0.8), 0.02, 0.9), 1, len(pitches) - 2)
    below, at, above = (rough[np.arange(len(path)), path + side] for side in (-1, 0, 1))
    between = np.clip(0.5 * (below - above) / np.maximum(below - 2 * at + above, 1e-6), -0.5, 0.5)
    return pitches[path] + between / STEPS_PER_SEMITONE, at


def runs(values: Array) -> list[tuple[int, int]]:
    edges = np.r_[0, np.flatnonzero(np.diff(values)) + 1, len(values)]
    return list(zip(edges[:-1], edges[1:]))


def segment(pitch: Array, rough: Array, level_db: Array) -> list[tuple[float, float, float]]:
    """Notes: runs of one semitone, split where the level dips as it does between repeated notes."""
    nearby_db = scipy.ndimage.maximum_filter1d(level_db, 60)
    voiced = (rough < 0.42) & (level_db > np.percentile(level_db, 95) - 34) & (level_db > nearby_db - 24)
    tuning = np.angle(np.exp(2j * np.pi * pitch[voiced]).mean()) / (2 * np.pi)
    cost = np.where(voiced[:, None], np.minimum(abs(pitch[:, None] - tuning - np.arange(110)), 1), 0.55)
    cost[:, 0] = np.where(voiced, 1, 0)
    keys = cheapest_path(cost, 10, 2.2)
    spans = []
    for first, last in runs(keys):
        if keys[first] and last - first >= 6:
            dips, _ = scipy.signal.find_peaks((25 * rough - level_db)[first:last], prominence=8, wlen=31, distance=12)
            edges = [first, *(first + dip for dip in dips if 9 < dip < last - first - 9), last]
            spans += [[a, b, np.median(pitch[a:b])] for a, b in zip(edges[:-1], edges[1:])]
    for i in reversed(range(1, len(spans) - 1)):
        before, (first, last, blip), after = spans[i - 1:i + 2]
        if last - first < 13 and after[0] - last <= 6 and min(abs(blip - before[2]), abs(blip - after[2])) > 6.5:
            after[0] = first  # a note that speaks in another register first
            del spans[i]
    for before, after in zip(spans[:-1], spans[1:]):
        if 0 < after[0] - before[1] <= 6:  # the blur between two slurred notes
            before[1] = after[0] = (before[1] + after[0]) / 2
    return [((a - 0.5) * HOP_SECONDS, (b - 0.5) * HOP_SECONDS, float(note)) for a, b, note in spans]


def label(path: Path) -> Stem:
    _, part, player, *_ = path.stem.split("_")
    name, low, high = PLAYERS[player]
    audio = read(path, RATE)
    pitch, rough = track(audio, low, high)
    window = np.hanning(int(max(0.025, 2.5 / hz(np.median(pitch))) * RATE))
    power = scipy.signal.oaconvolve(np.r_[audio, 0] ** 2, window / window.sum(), "same")[::HOP][:len(pitch)]
    level_db = 10 * np.log10(np.maximum(power, 1e-12))
    scaled = read(path, BANK_RATE) / np.float32(np.sqrt(np.percentile(power, 80)))
    return Stem(path.parent.name, int(part), name, scaled, pitch, segment(pitch, rough, level_db))


def notes_of(stem: Stem) -> Instrument:
    """The stem's longer notes as samples, so that its player can be given other music."""
    instrument = Instrument(stem.name, stem.work, True)
    for onset, offset, pitch in stem.notes:
        if offset - onset > 0.4 and onset > 0:
            audio = stem.audio[int(onset * BANK_RATE):int((offset - 0.02) * BANK_RATE)]
            instrument.samples.append(make_sample(audio, pitch, False))
    return instrument
