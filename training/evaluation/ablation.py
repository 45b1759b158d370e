"""Scores the shipped network with one kind of evidence hidden from it, as it was for a few of its training clips."""
import pickle
import subprocess
import tempfile
from pathlib import Path

from ..export import write_model
from ..places import ROOT, WORK
from ..taps import EVIDENCE_KINDS
from .scorer import Table, score


def score_without(kind: str, seed: int = 1) -> Table:
    """Needs the work folder of the training run."""
    gate = pickle.loads((WORK / f"gate-{seed}.pickle").read_bytes())
    network, _ = pickle.loads((WORK / f"network-{seed}.pickle").read_bytes())
    network.encode.weight.data[:, EVIDENCE_KINDS[kind]] = 0
    with tempfile.TemporaryDirectory() as scratch:
        write_model(Path(scratch) / "fused.bin", gate, network)
        subprocess.run(["dotnet", "build", str(ROOT / "src/Cli"), "-c", "Release", "--artifacts-path", scratch, "-p:RunAnalyzers=false",
                        f"-p:FusedModel={scratch}/fused.bin"], check=True, stdout=subprocess.DEVNULL)
        return score("--sets", "quartet,chamber,guitar,piano", program=Path(scratch) / "bin/Cli/release/rtpitch")
