"""A network that starts where a shipped one left off. That one may be narrower, and have fewer taps."""
import numpy as np
import torch
from torch import nn

from .context import CONTEXT
from .engine import PLANES
from .export import network_arrays
from .gate import REGISTERS
from .model_file import tables_of
from .network import Network
from .taps import NETWORK_TAPS
from .unrolled import ENCODED, MEMORY, MIXED


def inherit(layer: nn.Linear, old: list[torch.Tensor], columns: list[int]) -> None:
    """The old units keep their inputs, now at these columns, and do not hear the new ones yet."""
    weight, bias = old
    layer.weight[:len(bias)] = 0
    layer.weight[:len(bias), columns] = weight.view(len(bias), -1)
    layer.bias[:len(bias)] = bias


@torch.no_grad()
def grown_from(model: bytes) -> Network:
    taps, _, *arrays = network_arrays(bytearray(tables_of(model)))
    encode, key_biases, conditions, *later = map(torch.from_numpy, arrays)
    network, key_biases = Network(), key_biases.view(len(REGISTERS), -1)
    encoded, mixed = key_biases.shape[1], len(later[1])
    inherit(network.encode, [encode, torch.zeros(encoded)], [NETWORK_TAPS.index((PLANES[plane], at)) for plane, at in taps.reshape(-1, 2)])
    network.registers[:, :encoded] = torch.from_numpy(np.linalg.lstsq(REGISTERS.numpy(), key_biases.numpy(), rcond=None)[0])
    network.conditions[:, :encoded] = conditions.view(-1, encoded)
    heard, cell = len(later[0]) // mixed - encoded, [*range(mixed), *range(MIXED, MIXED + MEMORY)]
    inherit(network.mix, later[0:2], [*range(encoded), *range(ENCODED, ENCODED + heard)])
    inherit(network.update, later[2:4], list(range(mixed)))
    inherit(network.decide, later[4:6], cell)
    inherit(network.judge, later[6:8], [*cell, *range(MIXED + MEMORY, MIXED + MEMORY + CONTEXT)])
    inherit(network.correct, later[8:10], list(range(len(later[7]))))
    return network


@torch.no_grad()
def blend(network: Network, earlier: Network) -> None:
    """The mean of a network and the one that it went on from keeps most of what either does better."""
    for weights, earlier_weights in zip(network.parameters(), earlier.parameters()):
        weights.lerp_(earlier_weights, 0.5)
