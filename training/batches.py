"""Short stretches of many clips, each going on from the state in which its last stretch ended."""
from dataclasses import dataclass, field

import numpy as np
import torch

from .clips import SOUNDING
from .dataset import Example
from .material.audio import KEYS, Array
from .network import HINDSIGHT_HOPS, SOUNDS, STATE, VOICE_CLASSES, Rows
from .taps import NETWORK_TAPS, address_table, gather

TABLE = address_table(NETWORK_TAPS)


@dataclass
class Stream:
    example: Example
    voices: int
    hidden_taps: list[int] = field(default_factory=list)
    hop: int = 0
    state: torch.Tensor = field(default_factory=lambda: torch.zeros(KEYS, STATE))


def next_rows(streams: list[Stream], hops: int) -> tuple[Rows, Array]:
    """Advances the streams. A row's labels are those of Clip.labels, then whether the key sounded a moment ago."""
    active = np.zeros((hops, len(streams), KEYS), bool)
    for i, stream in enumerate(streams):
        assert stream.example.active is not None
        stretch = stream.example.active[stream.hop:stream.hop + hops]
        active[:len(stretch), i] = stretch
    hop_of, stream_of, key_of = np.nonzero(active)
    taps, labels = np.empty((len(hop_of), len(NETWORK_TAPS)), np.float32), np.empty((len(hop_of), 4), np.uint8)
    conditions = np.zeros((len(streams), SOUNDS + VOICE_CLASSES), np.float32)
    for i, stream in enumerate(streams):
        rows = np.flatnonzero(stream_of == i)
        at, keys = stream.hop + hop_of[rows], key_of[rows]
        gather(stream.example.frames, at, keys, TABLE, taps, rows)
        if stream.hidden_taps:
            taps[np.ix_(rows, np.array(stream.hidden_taps))] = 0
        labels[rows, :3] = stream.example.labels[at, keys]
        labels[rows, 3] = stream.example.labels[np.maximum(at - HINDSIGHT_HOPS, 0), keys, SOUNDING]
        conditions[i, [stream.example.sound, SOUNDS + (stream.voices if stream.voices < VOICE_CLASSES else 0)]] = 1
        stream.hop += hops
    return Rows(taps, stream_of * KEYS + key_of, active.sum((1, 2)).tolist(), conditions), labels
