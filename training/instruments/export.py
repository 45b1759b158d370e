"""The file that TimbreModel reads."""
import struct

import numpy as np

from ..engine import packed
from .classifier import LEAST_LOG_PROBABILITY, REGISTER_EDGES, SHARPNESS, Register
from .players import PlayerSpace


def tables_of(space: PlayerSpace, registers: list[Register]) -> bytes:
    chunks = [packed(values, "<f4") for projection in (space.whole, space.early, space.steady)
              for values in (projection.matrix, projection.offset, projection.precision)]
    chunks += [packed(space.centroid_precision, "<f4"), struct.pack("<f", LEAST_LOG_PROBABILITY), packed(np.array(REGISTER_EDGES), "<f4")]
    for register in registers:
        tables = register.projection, register.offset, register.basis, SHARPNESS * register.weights, SHARPNESS * register.bias
        chunks += [packed(values, "<f4") for values in tables]
    return b"".join(chunks)
