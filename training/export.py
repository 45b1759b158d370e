"""Writes the weights in the order that Fused/FusedModel.cs reads them."""
import struct
from pathlib import Path

import numpy as np
import torch

from .batches import Stream, next_rows
from .dataset import Example
from .engine import PLANES, Engine, packed
from .gate import HOLD_HOPS, MOST_ACTIVE, REGISTERS, STAY_LOGIT, WAKE_LOGIT, Gate
from .material.audio import HOP, KEYS, RATE, Array, hz
from .network import RELATIVES, Network
from .taps import GATE_TAPS, NETWORK_TAPS, Tap


def floats(*tensors: torch.Tensor) -> bytes:
    return b"".join(packed(tensor.detach().numpy(), "<f4") for tensor in tensors)


def tap_table(taps: list[Tap]) -> bytes:
    return packed(np.array([(PLANES.index(plane), distance) for plane, distance in taps]), "<i4")


def write_model(path: Path, gate: Gate, network: Network) -> None:
    path.write_bytes(
        tap_table(GATE_TAPS) + floats(gate.hidden.weight, gate.hidden.bias + REGISTERS @ gate.registers, gate.output.weight)
        + struct.pack("<ffii", WAKE_LOGIT - gate.output.bias.item(), STAY_LOGIT - gate.output.bias.item(), HOLD_HOPS, MOST_ACTIVE)
        + tap_table(NETWORK_TAPS) + packed(RELATIVES, "<i4")
        + floats(network.encode.weight, network.encode.bias + REGISTERS @ network.registers, network.conditions,
                 *network.mix.parameters(), *network.update.parameters(), *network.decide.parameters()))


def encoder_weights(model: bytearray) -> Array:
    """A writable view of the network's first layer in what write_model wrote, with a column for each tap."""
    def after_arrays(start: int, count: int) -> int:
        for _ in range(count):
            start += 4 + 4 * struct.unpack_from("<i", model, start)[0]
        return start

    start = after_arrays(after_arrays(0, 4) + struct.calcsize("<ffii"), 2)
    return np.frombuffer(model, "<f4", struct.unpack_from("<i", model, start)[0], start + 4).reshape(-1, len(NETWORK_TAPS))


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
    stream = Stream(Example("chord", sound, voices, frames, np.zeros((hops, KEYS, 3), np.uint8), active), voices)
    rows, _ = next_rows([stream], hops)
    data = struct.pack("<ii", sound, voices)
    for frame, awake, outputs in zip(frames, active, network(rows, stream.state)[0].split(rows.counts)):
        data += packed(frame, "i1") + packed(np.flatnonzero(awake), "<i4") + floats(*outputs)
    path.write_bytes(data)
