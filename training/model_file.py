"""A model file's head: a mark, the format's version, a hash of the features that it was fitted on, and a checksum.
ModelFile.cs refuses a file whose head does not fit."""
import struct
import subprocess
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from .engine import tool
from .places import MODELS

MARK, VERSION, HEAD = b"RTPM", 1, struct.Struct("<4sIII")


def tables_of(model: bytes) -> bytes:
    """The first releases' files have no head."""
    return model[HEAD.size:] if model.startswith(MARK) else model


def write(name: str, tables: bytes) -> None:
    features = subprocess.run([*tool("Features"), "hash", name], check=True, stdout=subprocess.PIPE).stdout
    (MODELS / name).write_bytes(HEAD.pack(MARK, VERSION, int(features), zlib.crc32(tables)) + tables)


@contextmanager
def borrowed(*names: str) -> Iterator[None]:
    """The engine loads a model even to gather what its successor is fitted on. Meanwhile the old tables get a head that fits."""
    originals = {name: (MODELS / name).read_bytes() for name in names}
    try:
        for name, model in originals.items():
            write(name, tables_of(model))
        yield
    finally:
        for name, model in originals.items():
            (MODELS / name).write_bytes(model)
