"""Fits the note network by truncated backpropagation through time."""
import pickle
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, smooth_l1_loss

from .batches import Stream, next_rows
from .clips import AGE, BEND, BEND_STEPS, SOUNDING
from .dataset import Example
from .material.audio import CLIP_HOPS, KEYS, Array, Rng
from .network import AGE_EDGES_HOPS, BEND_SEMITONES, FIRST_AGE, HAS_BEGUN, IS_SOUNDING, WAS_SOUNDING, Network
from .soap import Soap
from .taps import EVIDENCE_KINDS

STREAMS, POOL, STRETCH_HOPS = 24, 400, 40
PEAK_RATE, WEIGHT_DECAY = 0.003, 0.03
STEPS_PER_REPORT = 1000


def losses(outputs: torch.Tensor, row_labels: Array) -> torch.Tensor:
    """Summed over the rows: sounding now and a moment ago, recent onset, its age, and the bend."""
    labels = torch.from_numpy(row_labels).float()
    sounding, age = labels[:, SOUNDING], labels[:, AGE]
    begun = age < AGE_EDGES_HOPS[-1]
    urgent = (age >= 1) & (age < 8)
    age_class = torch.from_numpy(np.searchsorted(AGE_EDGES_HOPS, age[begun].numpy(), "right") - 1)
    bend_errors = smooth_l1_loss(outputs[:, BEND_SEMITONES], (labels[:, BEND] - 128) / BEND_STEPS, reduction="none", beta=0.1)
    return torch.stack([
        binary_cross_entropy_with_logits(outputs[:, IS_SOUNDING], sounding, reduction="sum"),
        0.4 * binary_cross_entropy_with_logits(outputs[:, WAS_SOUNDING], labels[:, 3], reduction="sum"),
        1.5 * binary_cross_entropy_with_logits(outputs[:, HAS_BEGUN], begun.float(), 1 + 0.7 * urgent, reduction="sum"),
        0.4 * cross_entropy(outputs[:, FIRST_AGE:][begun], age_class, reduction="sum"),
        0.7 * (bend_errors * sounding).sum()])


def advance(network: Network, streams: list[Stream], hops: int) -> torch.Tensor:
    """The losses for each hop of audio."""
    rows, labels = next_rows(streams, hops)
    outputs, state = network(rows, torch.cat([stream.state for stream in streams]))
    for stream, own in zip(streams, state.split(KEYS)):
        stream.state = own
    return losses(outputs, labels) / (len(streams) * hops)


@torch.no_grad()
def validate(network: Network, examples: list[Example]) -> Array:
    streams = [Stream(example, example.voices) for example in examples]
    return torch.stack([advance(network, streams, 16) for _ in range(CLIP_HOPS // 32)]).mean(0).numpy()


def endless_streams(rng: Rng, examples: list[Example]) -> Iterator[Stream]:
    while True:
        for index in rng.permutation(len(examples)):
            hidden = [tap for taps in EVIDENCE_KINDS.values() if rng.random() < 0.04 for tap in taps]
            yield Stream(examples[index], examples[index].voices if rng.random() < 0.8 else 0, hidden)


def fit_network(rng: Rng, examples: list[Example], held_out: list[Example], steps: int, checkpoint: Path,
                on_checkpoint: Callable[[Network], None]) -> Network:
    """Goes on from the checkpoint if there is one."""
    if checkpoint.exists():
        network, optimiser = pickle.loads(checkpoint.read_bytes())
    else:
        network = Network()
        optimiser = Soap(network.parameters(), WEIGHT_DECAY)
    fresh = endless_streams(rng, examples)
    pool = [next(fresh) for _ in range(POOL)]
    for stream in pool:
        stream.hop = STRETCH_HOPS * int(rng.integers(CLIP_HOPS // STRETCH_HOPS))
    began, total = time.monotonic(), torch.zeros(5)
    for step in range(optimiser.steps, steps):
        chosen = rng.choice(POOL, STREAMS, replace=False)
        parts = advance(network, [pool[i] for i in chosen], STRETCH_HOPS)
        parts.sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 5.0)
        optimiser.step(PEAK_RATE * min(1, (step + 1) / 100, 0.01 + 1.3 * (1 - step / steps)))
        total += parts.detach()
        for i in chosen:
            if pool[i].hop >= CLIP_HOPS:
                pool[i] = next(fresh)
        if (step + 1) % STEPS_PER_REPORT == 0:
            print(f"step {step + 1}, {time.monotonic() - began:.0f} s: training {np.round(total.numpy() / STEPS_PER_REPORT, 3)},",
                  f"held out {np.round(validate(network, held_out), 3)}", flush=True)
            total.zero_()
            checkpoint.write_bytes(pickle.dumps((network, optimiser)))
            on_checkpoint(network)
    return network
