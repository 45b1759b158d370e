"""Short stretches of many clips, each going on from the state in which its last stretch ended."""
from dataclasses import dataclass, field

import numpy as np
import torch

from .clips import LABELS, LEVEL, LEVEL_STEPS, SOUNDING, UNKNOWN, UNKNOWN_ONSET, UNKNOWN_SOUNDING
from .dataset import Example
from .engine import BELIEFS, reference_db
from .material.audio import KEYS, Array
from .network import HINDSIGHT_HOPS, Network, Stretch, conditions_for, empty_state
from .unrolled import Arrays

SOUNDED, SOUNDING_WEIGHT, ONSET_WEIGHT, LOYALTY, REFERENCE, FIRST_BELIEF = range(LABELS, LABELS + 6)


@dataclass
class Stream:
    example: Example
    voices: int
    loyalty: float = 0  # the share of the loss that is the start's beliefs, and not the labels
    hop: int = 0
    state: Arrays = field(default_factory=empty_state)

    def is_silent(self) -> bool:
        return not self.example.labels[max(0, self.hop - 12):self.hop + 1, :, SOUNDING].any()


def labels_of(streams: list[Stream], stretch: Stretch) -> Array:
    """A row's labels are those of Clip.labels, with the level in dB over the features' reference,
    then whether the key sounded a moment ago, and the weights of what sounds and of what begins;
    then the weight of the start's beliefs, the features' reference, and those beliefs."""
    hop_of, (stream_of, key_of) = stretch.hops(), np.divmod(stretch.cells, KEYS)
    labels = np.empty((len(hop_of), FIRST_BELIEF + BELIEFS), np.float32)
    for i, stream in enumerate(streams):
        rows, example = np.flatnonzero(stream_of == i), stream.example
        at, keys = stream.hop + hop_of[rows], key_of[rows]
        labels[rows, :LABELS] = example.labels[at, keys]
        labels[rows, SOUNDED] = example.labels[np.maximum(at - HINDSIGHT_HOPS, 0), keys, SOUNDING]
        labels[rows, LOYALTY] = stream.loyalty
        labels[rows, FIRST_BELIEF:] = example.beliefs[at, keys] if stream.loyalty else 0
    labels[:, REFERENCE] = reference_db(stretch.frames)[stream_of, hop_of]
    labels[:, LEVEL] = -labels[:, LEVEL] / LEVEL_STEPS - labels[:, REFERENCE]
    weights, unknown = np.array([stream.example.weight for stream in streams])[stream_of], labels[:, UNKNOWN].astype(int)
    weights, labels[:, LOYALTY] = weights * (1 - labels[:, LOYALTY]), weights * labels[:, LOYALTY]
    labels[:, SOUNDING_WEIGHT] = weights * ((unknown & UNKNOWN_SOUNDING == 0) | (labels[:, SOUNDING] > 0))
    labels[:, ONSET_WEIGHT] = weights * (unknown & UNKNOWN_ONSET == 0)
    return labels


def next_stretch(streams: list[Stream], hops: int) -> Stretch:
    return Stretch(np.stack([stream.example.frames[stream.hop:stream.hop + hops] for stream in streams]),
                   np.stack([conditions_for(stream.example.sound, stream.voices) for stream in streams]))


def advance(network: Network, streams: list[Stream], hops: int) -> tuple[torch.Tensor, torch.Tensor, Array]:
    """The network's first and final outputs for every turn in the streams' next hops, and their labels."""
    stretch = next_stretch(streams, hops)
    state = tuple(np.stack(parts) for parts in zip(*(stream.state for stream in streams)))
    first, final = network(stretch, state)
    labels = labels_of(streams, stretch)
    for i, stream in enumerate(streams):
        stream.state, stream.hop = tuple(part[i].copy() for part in state), stream.hop + hops
    return first, final, labels
