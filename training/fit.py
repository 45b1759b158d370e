"""Fits the note network by truncated backpropagation through time."""
import copy
from collections.abc import Callable, Iterator

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, smooth_l1_loss

from .batches import FIRST_BELIEF, LOYALTY, ONSET_WEIGHT, REFERENCE, SOUNDED, SOUNDING_WEIGHT, Stream, advance
from .clips import AGE, ANSWER_AGE, BEND, BEND_STEPS, LEVEL, SOUNDING
from .dataset import Example
from .loyalty import disloyalty
from .material.audio import CLIP_HOPS, Array, Rng
from .network import LOUDNESS_DB, Network, empty_state
from .soap import Soap
from .unrolled import AGE_EDGES_HOPS, ANSWERS, BEND_SEMITONES, FIRST_AGE, HAS_BEGUN, IS_SOUNDING, LOUDNESS, WAS_SOUNDING

STREAMS, POOL, STRETCH_HOPS = 28, 400, 40
WEIGHT_DECAY = 0.03
MEAN_STEPS = 2500  # what ships is the running mean of the weights over about this many steps
FORGETTING_CHANCE = 0.25  # in a rest, so that many a note is the first of its take
LOYALTY_WEIGHT = 2
WINDOW_HOPS = AGE_EDGES_HOPS[-1]

# A note is sent or not in its first 60 ms, and one stray hop is a whole stray note. When an old onset is forgotten matters little.
ANSWER_WEIGHTS = torch.from_numpy(np.interp(np.arange(256), [0, 1, 7, 12, 21, 24, 27, 32], [1, 2, 2, 0.8, 0.6, 0.2, 0.2, 2.5])).float()


def losses(first: torch.Tensor, final: torch.Tensor, row_labels: Array) -> torch.Tensor:
    """Summed over the rows: sounding now and a moment ago, a recent onset, whether a note-on would answer it, its age,
    the bend, the loudness, and the distance from the start's beliefs."""
    labels, age, answer_age = torch.from_numpy(row_labels), row_labels[:, AGE].astype(int), row_labels[:, ANSWER_AGE].astype(int)
    sounding, bend = labels[:, SOUNDING], (labels[:, BEND] - 128) / BEND_STEPS
    held_weight, weight = labels[:, SOUNDING_WEIGHT], labels[:, ONSET_WEIGHT]
    early, late = first[:, :FIRST_AGE].unbind(1), final.unbind(1)
    # An onset is still dated as it leaves the window, or a doubt about it would count for a new stroke.
    fresh = torch.from_numpy(np.flatnonzero(answer_age < WINDOW_HOPS + 10))
    onsets, onset_weight = final.index_select(0, fresh), (weight * ANSWER_WEIGHTS[np.minimum(answer_age, WINDOW_HOPS)])[fresh]
    age_class = torch.from_numpy(np.searchsorted(AGE_EDGES_HOPS[:-1], answer_age[fresh.numpy()], "right") - 1)

    def surprise(logits: torch.Tensor, truth: torch.Tensor, weights: torch.Tensor) -> torch.Tensor:
        return binary_cross_entropy_with_logits(logits, truth, weights, reduction="sum")

    def of_both(loss: Callable[[tuple[torch.Tensor, ...]], torch.Tensor]) -> torch.Tensor:
        return 0.3 * loss(early) + 0.7 * loss(late)

    return torch.stack([
        of_both(lambda outputs: surprise(outputs[IS_SOUNDING], sounding, held_weight)),
        0.3 * surprise(late[WAS_SOUNDING], labels[:, SOUNDED], held_weight),
        0.6 * of_both(lambda outputs: surprise(outputs[HAS_BEGUN], (labels[:, AGE] < WINDOW_HOPS).float(), weight)),
        surprise(late[ANSWERS], (labels[:, ANSWER_AGE] < WINDOW_HOPS).float(), weight * ANSWER_WEIGHTS[np.minimum(age, answer_age)]),
        0.55 * cross_entropy(onsets[:, FIRST_AGE:ANSWERS], age_class, reduction="none") @ weight[fresh],
        0.7 * of_both(lambda outputs: smooth_l1_loss(outputs[BEND_SEMITONES], bend, reduction="none", beta=0.1) @ (sounding * held_weight)),
        1.5 * smooth_l1_loss(onsets[:, LOUDNESS], labels[fresh, LEVEL] / LOUDNESS_DB, reduction="none", beta=0.2) @ onset_weight,
        LOYALTY_WEIGHT * disloyalty(final, row_labels[:, FIRST_BELIEF:], row_labels[:, REFERENCE], row_labels[:, LOYALTY].copy())])


def endless_streams(rng: Rng, examples: list[Example], loyalty: float) -> Iterator[Stream]:
    while True:
        order = [examples[index] for index in rng.permutation(len(examples))]
        for example, later in zip(order, order[8:]):
            later.fetch()
            yield Stream(example, example.voices, loyalty * example.is_familiar)


class Learner:
    """A network in training, and the running mean of its weights."""

    def __init__(self, network: Network) -> None:
        self.network, self.mean = network, copy.deepcopy(network)
        self.optimiser = Soap(network.parameters(), WEIGHT_DECAY)

    def descend(self, rng: Rng, examples: list[Example], rates: Array, loyalty: float) -> Iterator[torch.Tensor]:
        """Takes a step at each rate, and gives its losses."""
        fresh = endless_streams(rng, examples, loyalty)
        pool = [next(fresh) for _ in range(POOL)]
        for stream in pool:
            stream.hop = STRETCH_HOPS * int(rng.integers(CLIP_HOPS // STRETCH_HOPS))
        for rate in rates:
            chosen = rng.choice(POOL, STREAMS, replace=False)
            yield self.step([pool[i] for i in chosen], rate)
            for i in chosen:
                if pool[i].hop >= CLIP_HOPS:
                    pool[i] = next(fresh)
                elif rng.random() < FORGETTING_CHANCE and pool[i].is_silent():
                    pool[i].state = (*pool[i].state[:-1], empty_state()[-1])

    def step(self, streams: list[Stream], rate: float) -> torch.Tensor:
        parts = losses(*advance(self.network, streams, STRETCH_HOPS)) / (STREAMS * STRETCH_HOPS)
        parts.sum().backward()
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 8.0)
        self.optimiser.step(rate * min(1, (self.optimiser.steps + 1) / 200))
        for mean, weights in zip(self.mean.parameters(), self.network.parameters()):
            mean.data.lerp_(weights.data, max(1 / MEAN_STEPS, 3 / (self.optimiser.steps + 2)))
        return parts.detach()
