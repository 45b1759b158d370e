"""Writes the weights in the order that Fused/FusedModel.cs reads them."""
import struct
from pathlib import Path

import numpy as np
import torch

from .context import RELATIVES
from .engine import FEATURES, PLANES, Engine, packed
from .gate import HOLD_HOPS, MOST_ACTIVE, REGISTERS, STAY_LOGIT, STIR_LOGIT, WAKE_LOGIT, Gate
from .material.audio import HOP, RATE, Array, hz
from .network import Network, Stretch, conditions_for, empty_state
from .taps import GATE_TAPS, NETWORK_TAPS, Tap
from .turns import LOOKS

GATE_RULE = "<fffii"


def floats(*tensors: torch.Tensor) -> bytes:
    return b"".join(packed(tensor.detach().numpy(), "<f4") for tensor in tensors)


def tap_table(taps: list[Tap]) -> bytes:
    return packed(np.array([(PLANES.index(plane), distance) for plane, distance in taps]), "<i4")


def weights_of(gate: Gate, network: Network) -> bytes:
    sounds_bias, begun_bias = gate.output.bias.tolist()
    return (
        tap_table(GATE_TAPS) + floats(gate.hidden.weight, gate.hidden.bias + REGISTERS @ gate.registers, gate.output.weight)
        + struct.pack(GATE_RULE, WAKE_LOGIT - sounds_bias, STAY_LOGIT - sounds_bias, STIR_LOGIT - begun_bias, HOLD_HOPS, MOST_ACTIVE)
        + tap_table(NETWORK_TAPS) + packed(RELATIVES, "<i4")
        + floats(network.encode.weight, network.key_biases(), network.conditions, *network.later_weights()))


def arrays_of(model: bytearray) -> list[Array]:
    """Writable views of what weights_of gave: the gate's taps, three tables and rule; the network's taps, relatives and weights."""
    start, arrays = 0, list[Array]()
    while start < len(model):
        if len(arrays) == 4:
            arrays.append(np.array(struct.unpack_from(GATE_RULE, model, start)))
            start += struct.calcsize(GATE_RULE)
        kind = "<i4" if len(arrays) in (0, 5, 6) else "<f4"
        arrays.append(np.frombuffer(model, kind, struct.unpack_from("<i", model, start)[0], start + 4))
        start += 4 + arrays[-1].nbytes
    return arrays


@torch.no_grad()
def write_parity_fixture(path: Path, weights: Path, network: Network) -> None:
    """A short broken chord, its features, and the solo ear's turns and outputs for them, all of which the engine must repeat."""
    hops, sound, voices = 48, 1, 1
    time = np.arange(hops * HOP) / RATE
    audio = np.sum([0.1 / h * np.sin(2 * np.pi * h * hz(key) * np.maximum(0, time - start))
                    for key, start in ((43, 0.01), (59, 0.02), (74, 0.15)) for h in range(1, 9)], 0)
    with Engine("features", weights) as engine:
        frames = engine.analyse(audio, sound)
    stretch = Stretch(frames[None].copy(), conditions_for(sound, voices)[None])
    _, final = network(stretch, tuple(part[None] for part in empty_state()))
    data = struct.pack("<ii", sound, voices) + packed(audio, "<f4")
    for frame, doings, outputs in zip(frames, stretch.doings, final.split(np.diff(stretch.edges).tolist())):
        data += packed(frame[:FEATURES], "i1") + packed(np.flatnonzero(doings), "<i4") + packed(np.flatnonzero(doings >= LOOKS), "<i4")
        data += floats(*outputs)
    path.write_bytes(data)
