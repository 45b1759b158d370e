"""A network that starts where a shipped one left off. That one may be narrower, and have fewer taps."""
import numpy as np
import torch
from torch import nn

from . import model_file
from .context import CONTEXT
from .ears import Ear
from .engine import PLANES
from .export import arrays_of
from .gate import REGISTERS, STIR_LOGIT, WAKE_LOGIT, Gate
from .network import Network
from .taps import NETWORK_TAPS
from .unrolled import ENCODED, MEMORY, MIXED


def start_of(commit: str, ear: Ear) -> bytes:
    """Before there were ears, one network heard everything."""
    return model_file.released(commit, ear.file() if model_file.exists(commit, ear.file()) else "fused.bin")


def inherit(layer: nn.Linear, old: list[torch.Tensor], columns: list[int]) -> None:
    """The old units keep their inputs, now at these columns, and do not hear the new ones yet."""
    weight, bias = old
    layer.weight[:len(bias)] = 0
    layer.weight[:len(bias), columns] = weight.view(len(bias), -1)
    layer.bias[:len(bias)] = bias


def registers_for(key_biases: torch.Tensor) -> torch.Tensor:
    return torch.from_numpy(np.linalg.lstsq(REGISTERS.numpy(), key_biases.view(len(REGISTERS), -1).numpy(), rcond=None)[0])


@torch.no_grad()
def gate_from(model: bytes) -> Gate:
    """Tap for tap, in their order."""
    gate, (_, hidden, key_biases, output, rule) = Gate(), map(torch.from_numpy, arrays_of(bytearray(model_file.opened(model)[1]))[:5])
    gate.hidden.weight[:], gate.hidden.bias[:], gate.registers[:] = hidden.view_as(gate.hidden.weight), 0, registers_for(key_biases)
    gate.output.weight[:], gate.output.bias[:] = output.view(2, -1), torch.tensor([WAKE_LOGIT - rule[0], STIR_LOGIT - rule[2]])
    return gate


@torch.no_grad()
def grown_from(model: bytes) -> Network:
    version, payload = model_file.opened(model)
    planes = [plane for plane in PLANES if version or plane != "surplus"]
    taps, _, *arrays = arrays_of(bytearray(payload))[5:]
    encode, key_biases, conditions, *later = map(torch.from_numpy, arrays)
    network, key_biases = Network(), key_biases.view(len(REGISTERS), -1)
    encoded, mixed = key_biases.shape[1], len(later[1])
    inherit(network.encode, [encode, torch.zeros(encoded)], [NETWORK_TAPS.index((planes[plane], at)) for plane, at in taps.reshape(-1, 2)])
    network.registers[:, :encoded] = registers_for(key_biases)
    network.conditions[:len(conditions) // encoded, :encoded] = conditions.view(-1, encoded)
    heard, cell = len(later[0]) // mixed - encoded, [*range(mixed), *range(MIXED, MIXED + MEMORY)]
    inherit(network.mix, later[0:2], [*range(encoded), *range(ENCODED, ENCODED + heard)])
    inherit(network.update, later[2:4], list(range(mixed)))
    inherit(network.decide, later[4:6], cell)
    inherit(network.judge, later[6:8], [*cell, *range(MIXED + MEMORY, MIXED + MEMORY + CONTEXT)])
    inherit(network.correct, later[8:10], list(range(len(later[7]))))
    return network
