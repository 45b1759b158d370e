"""Trains the shipped network on without one kind of evidence, behind a new gate that lacks it too, and scores it."""
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import torch

from ..clips import SEED, Renderer
from ..dataset import load_shard
from ..export import weights_of
from ..fit import WEIGHT_DECAY, descend, endless_streams
from ..gate import fit_gate
from ..model_file import HEAD
from ..places import MODELS, ROOT
from ..seedling import grown_from
from ..soap import Soap
from ..taps import EVIDENCE_PLANES, GATE_TAPS, NETWORK_TAPS, places_of
from .scorer import Table, score

SHARDS, GATE_STEPS, STEPS, PEAK_RATE = 4, 1500, 600, 0.0008


def score_without(kind: str) -> Table:
    """Without "nothing" is the same training with all the evidence, which the others are to be compared with."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(SEED)
    rng, renderer, planes = np.random.default_rng(SEED), Renderer(SEED), EVIDENCE_PLANES.get(kind, ())
    examples = [example for number in range(SHARDS) for example in load_shard(renderer, number)]
    gate = fit_gate(rng, examples, GATE_STEPS, places_of(planes, GATE_TAPS))
    network, hidden = grown_from((MODELS / "fused.bin").read_bytes()), places_of(planes, NETWORK_TAPS)
    list(descend(rng, network, Soap(network.parameters(), WEIGHT_DECAY), endless_streams(rng, gate, examples, hidden), STEPS, PEAK_RATE))
    network.encode.weight.data[:, hidden] = 0
    with tempfile.TemporaryDirectory() as scratch:
        # Under the shipped head, so that the shipped thresholds and judge are taken with it.
        (Path(scratch) / "fused.bin").write_bytes((MODELS / "fused.bin").read_bytes()[:HEAD.size] + weights_of(gate, network))
        subprocess.run(["dotnet", "build", str(ROOT / "src/Cli"), "-c", "Release", "--artifacts-path", scratch, "-p:RunAnalyzers=false",
                        f"-p:FusedModel={scratch}/fused.bin"], check=True, stdout=subprocess.DEVNULL)
        return score(sets=("quartet", "guitar", "piano"), program=Path(scratch) / "bin/Cli/release/rtpitch")
