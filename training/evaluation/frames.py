"""Measures on a grid of 10 ms: which pitches sound, and in whose stream."""
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..material.audio import Array

STEP_SECONDS = 0.01
PLACES_PER_FRAME = 1000  # more than any pitch, so that one sorted number holds a frame and a pitch
Columns = dict[str, Array]


@dataclass
class Points:
    """Every sounding pitch of every frame, in order, with the number of its part or stream."""
    places: Array
    owners: Array

    @staticmethod
    def of(frames: Array, pitches: Array, owners: Array, seconds: float) -> "Points":
        kept = (frames >= 0) & (frames < int(seconds / STEP_SECONDS))
        places = (frames * PLACES_PER_FRAME + pitches)[kept]
        return Points(np.sort(places), np.unique(owners, return_inverse=True)[1][kept][np.argsort(places)])


def of_notes(notes: Columns, owner: str, seconds: float) -> Points:
    first, end = (np.ceil(notes[edge] / STEP_SECONDS).astype(int) for edge in ("onset", "offset"))
    rows = np.repeat(np.arange(len(first)), np.maximum(end - first, 0))
    return Points.of(first[rows] + np.arange(len(rows)) - np.searchsorted(rows, rows), notes["pitch"][rows], notes[owner][rows], seconds)


def of_curves(curves: Columns, owner: str, seconds: float) -> Points:
    """A frame takes a curve's nearest point, if that is within half of the curve's own step."""
    grid, found = np.arange(int(seconds / STEP_SECONDS)) * STEP_SECONDS, [np.zeros((0, 3))]
    for number, name in enumerate(np.unique(curves[owner])):
        own = (curves[owner] == name) & (curves["hz"] > 0)
        times, hz = (curves[column][own][np.lexsort((curves["hz"][own], curves["time"][own]))] for column in ("time", "hz"))
        if len(times) > 1:
            nearest = np.searchsorted((times[1:] + times[:-1]) / 2, grid)
            frames = np.flatnonzero(abs(times[nearest] - grid) <= min(float(np.median(np.diff(np.unique(times)))), 0.016) / 2 + 6e-4)
            found.append(np.c_[frames, 69 + 12 * np.log2(hz[nearest[frames]] / 440), np.full(len(frames), number)])
    frames, pitches, owners = np.concatenate(found).T
    return Points.of(frames, pitches, owners, seconds)


def frame_f(truth: Points, guess: Points, semitones: float) -> float:
    """Along a line, pairing each with the first that is in reach pairs the most."""
    hits, free = 0, 0
    for first, end in zip(*reach(truth, guess, semitones)):
        free = max(free, first)
        if free < end:
            hits, free = hits + 1, free + 1
    return 200 * hits / (len(truth.places) + len(guess.places))


def stream_accuracy(truth: Points, guess: Points, semitones: float) -> float:
    """Equation 9 of Duan, Han and Pardo (2014), under the best pairing of parts with streams."""
    agreements = np.zeros((truth.owners.max() + 1, guess.owners.max(initial=0) + 1))
    for part, first, end in zip(truth.owners, *reach(truth, guess, semitones)):
        agreements[part, guess.owners[first:end]] += 1
    hits = agreements[linear_sum_assignment(agreements, maximize=True)].sum()
    return float(100 * hits / (len(truth.places) + len(guess.places) - hits))


def reach(truth: Points, guess: Points, semitones: float) -> tuple[list[int], list[int]]:
    """For each true point, where the guesses within that distance begin and end."""
    first, end = (np.searchsorted(guess.places, truth.places + side * (semitones + 1e-7)).tolist() for side in (-1, 1))
    return first, end
