"""PCA, then one-versus-all RBF SVMs for each register (Wu et al. 2011, sections III.C and III.D)."""
from dataclasses import dataclass

import numpy as np
import scipy.linalg
import scipy.special
from sklearn.cluster import MiniBatchKMeans

from ..material.audio import Array
from .examples import Examples, Layout
from .mixtures import NAMES

REGISTER_EDGES = [46, 54, 60, 66, 72, 80]
REGISTER_OVERLAP = 2
PRINCIPAL_COMPONENTS = 96
DIMENSIONS = 32
BASIS_VECTORS = 384  # shared by a register's machines (a reduced-set SVM), which bounds the engine's work for a note
GAMMA = 0.5
REGULARISATION = 0.3
SHARPNESS = 3.0  # from margins to log-probabilities
LEAST_LOG_PROBABILITY = -6.0


@dataclass
class Register:
    projection: Array  # [dimension][feature], scaled so that the kernel is exp(-distance²)
    offset: Array
    basis: Array  # [vector][dimension]
    weights: Array  # [instrument][vector]
    bias: Array

    def kernel(self, features: Array) -> Array:
        points = (features @ self.projection.T + self.offset).astype(np.float32)
        return np.exp(2 * points @ self.basis.T - (points ** 2).sum(1)[:, None] - (self.basis ** 2).sum(1))


def class_means(points: Array, labels: Array) -> Array:
    """For each point, the mean of the points with its label."""
    _, index, counts = np.unique(labels, return_inverse=True, return_counts=True)
    sums = np.zeros((len(counts), points.shape[1]))
    np.add.at(sums, index, points)
    return (sums / counts[:, None])[index]


def principal_axes(features: Array, used: Array) -> Array:
    """[feature][component], for standardised features."""
    scale = used / (features.std(0) + 1e-3)
    _, axes = np.linalg.eigh(np.cov((features * scale).T))
    return scale[:, None] * axes[:, ::-1][:, :PRINCIPAL_COMPONENTS]


def stretched(axes: Array, features: Array, instrument: Array, source: Array) -> Array:
    """Turns and scales the components, so that distance lies in what differs between instruments and not within one."""
    points = (features - features.mean(0)) @ axes
    of_instrument, of_source = class_means(points, instrument), class_means(points, source)
    within = np.cov((points - of_instrument).T) + 0.1 * np.eye(points.shape[1])
    ratios, turn = scipy.linalg.eigh(np.cov(of_instrument.T) + 0.25 * np.cov((of_source - of_instrument).T), within)
    ratios, turn = ratios[::-1][:DIMENSIONS], turn[:, ::-1][:, :DIMENSIONS]
    return axes @ turn * (ratios / (ratios + 0.3)) ** 0.5


def squared_hinge(kernel: Array, signs: Array, costs: Array) -> Array:
    """Newton's method on the primal (Keerthi and DeCoste 2005); the Hessian is updated as notes leave or enter the margin."""
    weighted = kernel * np.sqrt(costs, dtype=np.float32)[:, None]
    whole = (weighted.T @ weighted).astype(float) + REGULARISATION * np.eye(kernel.shape[1])
    machines = []
    for sign in signs:
        hessian, inside = whole.copy(), np.ones(len(sign), bool)
        for _ in range(5):
            machine = scipy.linalg.solve(hessian, kernel.T @ (costs * sign * inside).astype(np.float32), assume_a="sym")
            now = sign * (kernel @ machine.astype(np.float32)) < 1
            entering, leaving = weighted[now & ~inside], weighted[inside & ~now]
            hessian += entering.T @ entering - leaving.T @ leaving
            inside = now
        machines.append(machine)
    return np.array(machines)


def fit_register(examples: Examples, costs: Array, used: Array, seed: int) -> Register:
    features = examples.whole
    source = examples.instrument + len(NAMES) * np.unique(examples.library, return_inverse=True)[1]
    projection = stretched(principal_axes(features, used), features, examples.instrument, source)
    points = (features - features.mean(0)) @ projection
    scale = np.sqrt(GAMMA / points.var(0).sum())
    clusters = MiniBatchKMeans(BASIS_VECTORS, init="random", n_init=1, batch_size=2048, max_iter=4, random_state=seed).fit(points * scale)
    register = Register(projection.T * scale, -features.mean(0) @ projection * scale, clusters.cluster_centers_.astype(np.float32),
                        np.zeros((len(NAMES), BASIS_VECTORS)), np.full(len(NAMES), -3.0))
    kernel = register.kernel(features)
    mean = kernel.mean(0)
    # Whitening by the basis's own kernel makes the weights' plain norm the norm in the kernel's space.
    squares = (register.basis ** 2).sum(1)
    values, vectors = np.linalg.eigh(np.exp(2.0 * register.basis @ register.basis.T - squares[:, None] - squares).astype(float))
    whitening = (vectors / np.sqrt(np.maximum(values, 1e-4))).astype(np.float32)
    present = [index for index in range(len(NAMES)) if (examples.instrument == index).sum() >= 10]
    machines = squared_hinge(np.c_[(kernel - mean) @ whitening, np.ones(len(kernel), np.float32)],
                             np.where(examples.instrument == np.array(present)[:, None], 1, -1), costs)
    register.weights[present] = machines[:, :-1] @ whitening.T
    register.bias[present] = machines[:, -1] - register.weights[present] @ mean
    return register


def fit_classifier(examples: Examples, layout: Layout, seed: int, with_attack: bool = True) -> list[Register]:
    """Every instrument counts the same in all, so a register favours those that usually play in it."""
    costs = np.minimum(examples.seconds / 0.3, 1)
    costs = costs / np.bincount(examples.instrument, costs)[examples.instrument]
    costs /= costs.mean()
    used = np.arange(layout.count) < (layout.count if with_attack else layout.attack)
    pitch, edges = examples.whole[:, layout.pitch], [0, *REGISTER_EDGES, 128]
    rows = [(pitch >= low - REGISTER_OVERLAP) & (pitch < high + REGISTER_OVERLAP) for low, high in zip(edges, edges[1:])]
    return [fit_register(examples.where(inside), costs[inside], used, seed) for inside in rows]


def log_probabilities(registers: list[Register], features: Array, layout: Layout) -> Array:
    margins = np.zeros((len(features), len(NAMES)))
    for number, register in enumerate(registers):
        rows = np.searchsorted(REGISTER_EDGES, features[:, layout.pitch], "right") == number
        margins[rows] = register.kernel(features[rows]) @ register.weights.T + register.bias
    return np.maximum(scipy.special.log_softmax(SHARPNESS * margins, axis=1), LEAST_LOG_PROBABILITY)
