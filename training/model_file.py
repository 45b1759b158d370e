"""A model file's head: a mark, the format's version, a hash of the features that it was fitted on, and a checksum.
ModelFile.cs refuses a file whose head does not fit."""
import struct
import subprocess
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from .engine import tool
from .places import MODELS, ROOT

MARK, VERSION, HEAD = b"RTPM", 1, struct.Struct("<4sIII")


def opened(model: bytes) -> tuple[int, bytes]:
    """Its version and its tables. The first releases' files have no head, and count as version 0."""
    return (HEAD.unpack_from(model)[1], model[HEAD.size:]) if model.startswith(MARK) else (0, model)


def exists(commit: str, name: str) -> bool:
    return bool(subprocess.run(["git", "-C", str(ROOT), "ls-tree", commit, str(MODELS / name)], check=True, stdout=subprocess.PIPE).stdout)


def released(commit: str, name: str) -> bytes:
    return subprocess.run(["git", "-C", str(ROOT), "show", f"{commit}:{(MODELS / name).relative_to(ROOT)}"],
                          check=True, stdout=subprocess.PIPE).stdout


def shipped(name: str) -> bytes:
    return opened((MODELS / name).read_bytes())[1]


def write(name: str, tables: bytes) -> None:
    features = subprocess.run([*tool("Features"), "hash", name], check=True, stdout=subprocess.PIPE).stdout
    (MODELS / name).write_bytes(HEAD.pack(MARK, VERSION, int(features), zlib.crc32(tables)) + tables)


def keep(commit: str, *names: str) -> None:
    for name in names:
        write(name, opened(released(commit, name))[1])


@contextmanager
def borrowed(*names: str) -> Iterator[None]:
    """The engine loads a model even to gather what its successor is fitted on. Meanwhile the old tables get a head that fits."""
    originals = {name: (MODELS / name).read_bytes() for name in names}
    try:
        for name, model in originals.items():
            write(name, opened(model)[1])
        yield
    finally:
        for name, model in originals.items():
            (MODELS / name).write_bytes(model)
