"""Writes the weights in the order that Fused/FusedModel.cs reads them."""
import struct
from pathlib import Path

import numpy as np
import torch

from .engine import PLANES, packed
from .gate import HOLD_HOPS, MOST_ACTIVE, REGISTERS, STAY_LOGIT, WAKE_LOGIT, Gate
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
