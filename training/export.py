"""Writes the weights in the order that Fused/FusedModel.cs reads them."""
import struct
from pathlib import Path

import numpy as np
import torch

from .batches import Stream, advance
from .clips import LABELS
from .context import RELATIVES
from .dataset import Example
from .engine import PLANES, Engine, packed
from .gate import HOLD_HOPS, MOST_ACTIVE, REGISTERS, STAY_LOGIT, STIR_LOGIT, WAKE_LOGIT, Gate
from .material.audio import HOP, KEYS, RATE, Array, hz
from .network import Network
from .taps import GATE_TAPS, NETWORK_TAPS, Tap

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


def network_arrays(model: bytearray) -> list[Array]:
    """Writable views of the network's part of what weights_of gave: the taps, the relatives, then the weights."""
    start, arrays = 0, list[Array]()
    while start < len(model):
        kind = "<i4" if len(arrays) in (0, 4, 5) else "<f4"
        arrays.append(np.frombuffer(model, kind, struct.unpack_from("<i", model, start)[0], start + 4))
        start += 4 + arrays[-1].nbytes + struct.calcsize(GATE_RULE) * (len(arrays) == 4)
    return arrays[4:]


@torch.no_grad()
def write_parity_fixture(path: Path, gate: Gate, network: Network) -> None:
    """The features of a short broken chord and PyTorch's outputs for them, which the C# inference must repeat."""
    hops, sound, voices = 32, 1, 3
    time = np.arange(hops * HOP) / RATE
    audio = np.sum([0.1 / h * np.sin(2 * np.pi * h * hz(key) * np.maximum(0, time - start))
                    for key, start in ((43, 0.01), (59, 0.02), (74, 0.15)) for h in range(1, 9)], 0)
    with Engine("features") as engine:
        frames = engine.analyse(audio, sound)
    active = gate.active_keys(frames)
    example = Example("chord", sound, voices, frames, np.zeros((hops, KEYS, LABELS), np.uint8))
    _, final, _ = advance(network, [Stream(example, active, voices)], hops)
    data = struct.pack("<ii", sound, voices)
    for frame, awake, outputs in zip(frames, active, final.split(active.sum(1).tolist())):
        data += packed(frame[:-1], "i1") + packed(np.flatnonzero(awake), "<i4") + floats(*outputs)
    path.write_bytes(data)
