"""The C# engine's stages as a child process; Features/Program.cs describes the exchange."""
import struct
import subprocess
from pathlib import Path

import numpy as np

from .material.audio import HOP, Array
from .places import ROOT, WORK

BINS = 288
KEY_SLOTS = 96
BIN_PLANES = ["sharp", "mid", "fast", "sharp-detuning", "fast-detuning", "fast-rise", "mid-rise", "slow-rise", "unsteadiness"]
KEY_PLANES = ["plca", "plca-rise", "plca-state", "plca-shift", "received", "given", "youth"]
PLANES = [*BIN_PLANES, *KEY_PLANES, "global"]
GLOBALS = 20
FRAME_BYTES = len(BIN_PLANES) * BINS + len(KEY_PLANES) * KEY_SLOTS + GLOBALS + 1


def reference_db(frames: Array, hops: Array) -> Array:
    """The level that those frames' features are relative to."""
    return frames[hops, -1] / np.float32(3) - 35


def tool(name: str) -> list[str]:
    """The command for one of the C# programs in this folder, built now, so that it embeds what the earlier stages wrote."""
    subprocess.run(["dotnet", "build", str(ROOT / "training" / name), "-c", "Release", "-o", str(WORK / name)],
                   check=True, stdout=subprocess.DEVNULL)
    return ["dotnet", str(WORK / name / f"RealtimePitch.{Path(name).name}.dll")]


class Engine:
    def __init__(self, mode: str) -> None:
        self.record = np.dtype((np.float32, BINS) if mode == "spectra" else (np.int8, FRAME_BYTES))
        self.process = subprocess.Popen([*tool("Features"), mode], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self) -> "Engine":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate(struct.pack("<i", -1))

    def analyse(self, audio: Array, sound: int = 0, tuning_hz: float = 440) -> Array:
        """A row for each whole hop of audio at 16 kHz."""
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(struct.pack("<ifi", sound, tuning_hz, len(audio)) + audio.astype("<f4").tobytes())
        self.process.stdin.flush()
        return np.frombuffer(self.process.stdout.read(len(audio) // HOP * self.record.itemsize), self.record)


def packed(values: Array, kind: str) -> bytes:
    """An array as ModelFile.ReadArray reads it."""
    return struct.pack("<i", values.size) + np.ascontiguousarray(values, kind).tobytes()
