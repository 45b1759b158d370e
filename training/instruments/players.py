"""The space in which streams are clustered: the directions of timbre that differ between players and hold from note to note."""
from dataclasses import dataclass

import numpy as np
import scipy.linalg

from ..material.audio import Array
from .classifier import class_means
from .examples import Examples, Layout

DIMENSIONS = 15


@dataclass
class Projection:
    matrix: Array  # [dimension][feature]
    offset: Array
    precision: Array  # of a note about its player's centroid


@dataclass
class PlayerSpace:
    whole: Projection
    early: Projection  # the same point, as far as the note-on's features foretell it
    steady: Projection  # and as far as the timbre and the pitch alone do, for a profile
    centroid_precision: Array


def foretold(features: Array, centroids: Array) -> Projection:
    """A regression on the players' centroids, rescaled to be unbiased."""
    mean, scale = features.mean(0), features.std(0) + 1e-3
    standard = (features - mean) / scale
    matrix = np.linalg.solve(standard.T @ standard + 0.003 * len(standard) * np.eye(len(mean)), standard.T @ centroids)
    matrix /= ((standard @ matrix) * centroids).sum(0) / (centroids ** 2).sum(0)
    return Projection((matrix / scale[:, None]).T, -(mean / scale) @ matrix, 1 / (standard @ matrix - centroids).var(0))


def fit_player_space(examples: Examples, layout: Layout) -> PlayerSpace:
    examples = examples.where((examples.seconds > 0.2) & (examples.players > 1))
    examples = examples.where(np.bincount(examples.player)[examples.player] >= 6)
    mean, scale = examples.whole.mean(0), examples.whole.std(0) + 1e-3
    standard = (examples.whole - mean) / scale
    within = standard - class_means(standard, examples.player)
    # Pitch has a dimension of its own in the engine, so what follows from it is taken out.
    without_pitch = np.eye(layout.count)
    without_pitch[layout.pitch] -= within[:, layout.pitch] @ within / (within[:, layout.pitch] ** 2).sum()
    standard, within = standard @ without_pitch, within @ without_pitch
    centroids = standard - within
    of_clip = class_means(centroids, examples.player // 8)  # the room and the microphone, which all players share
    _, axes = scipy.linalg.eigh(np.cov((centroids - of_clip).T), np.cov(within.T) + 0.02 * np.eye(layout.count))
    axes = axes[:, ::-1][:, :DIMENSIONS]
    matrix = without_pitch @ axes
    whole = Projection((matrix / scale[:, None]).T, -(mean / scale) @ matrix, 1 / (within @ axes).var(0))
    centroids = centroids @ axes
    steady = examples.whole * (np.arange(layout.count) <= layout.pitch)
    return PlayerSpace(whole, foretold(examples.early, centroids), foretold(steady, centroids), 1 / centroids.var(0))
