"""The C# engine's stages as a child process; Features/Program.cs describes the exchange."""
import struct
import subprocess
from pathlib import Path

import numpy as np

from .material.audio import HOP, KEYS, Array
from .places import ROOT

BINS = 288
KEY_SLOTS = 96
BIN_PLANES = ["sharp", "mid", "fast", "sharp-detuning", "fast-detuning", "fast-rise", "mid-rise", "slow-rise", "unsteadiness",
              "surplus"]
KEY_PLANES = ["plca", "plca-rise", "plca-state", "plca-shift", "received", "given", "youth"]
PLANES = [*BIN_PLANES, *KEY_PLANES, "global"]
GLOBALS = 21
FEATURES = len(BIN_PLANES) * BINS + len(KEY_PLANES) * KEY_SLOTS + GLOBALS
GATE_LOGITS, GATE_STIRS, FRAME_BYTES = (FEATURES + 1 + i * KEYS for i in range(3))  # places in a frame
ASLEEP, GATE_STEPS = -128, 8
BELIEFS = 18  # of a key


def reference_db(frames: Array) -> Array:
    """The level that those frames' features are relative to."""
    return frames[..., FEATURES] / np.float32(3) - 35


def tool(name: str) -> list[str]:
    """The command for one of the C# programs in this folder, built now, so that it embeds what the earlier stages wrote."""
    subprocess.run(["dotnet", "build", str(ROOT / "training" / name), "-c", "Release", "-p:RunAnalyzers=false"],
                   check=True, stdout=subprocess.DEVNULL)
    return ["dotnet", str(ROOT / "artifacts/bin" / Path(name).name / "release" / f"RealtimePitch.{Path(name).name}.dll")]


class Engine:
    def __init__(self, mode: str, weights: Path | None = None, holds_its_reference: bool = False) -> None:
        self.record = np.dtype({"spectra": (np.float32, BINS), "beliefs": (np.int8, (KEYS, BELIEFS)),
                                "features": (np.int8, FRAME_BYTES if weights else GATE_LOGITS)}[mode])
        command = [*tool("Features"), mode, *([str(weights)] if weights else []), *["holds"] * holds_its_reference]
        self.process = subprocess.Popen(command, pipesize=1 << 20, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self) -> "Engine":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate(struct.pack("<i", -1))

    def analyse(self, audio: Array, sound: int = 0, tuning_hz: float = 440, voices: int = 0) -> Array:
        """A row for each whole hop of audio at 16 kHz."""
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(struct.pack("<iifi", sound, voices, tuning_hz, len(audio)) + audio.astype("<f4").tobytes())
        self.process.stdin.flush()
        return np.frombuffer(self.process.stdout.read(len(audio) // HOP * self.record.itemsize), self.record)


def packed(values: Array, kind: str) -> bytes:
    """An array as ModelFile.ReadArray reads it."""
    return struct.pack("<i", values.size) + np.ascontiguousarray(values, kind).tobytes()
