"""An ear's training: its gate, then its note network, on fresh clips whose frames are thrown away afterwards."""
import time
from functools import partial

import numpy as np
import torch

from . import model_file
from .clips import Renderer
from .dataset import load_shards
from .ears import EARS, Ear
from .export import weights_of, write_parity_fixture
from .fit import Learner
from .gate import Gate, fit_gate
from .material.library import cached
from .network import Network
from .places import ROOT, WORK
from .seedling import gate_from, grown_from, start_of

GATE_SHARDS = 2
RATES, FIRST_RATES = (0.0006, 0.0001), (0.002, 0.0003)  # at the first step and at the last; the latter from random weights
MORE_FROM_NOTHING = 4  # times the clips, and its square times the steps


def new_gate(renderer: Renderer) -> Gate:
    torch.manual_seed(renderer.seed)
    clips = [clip for number in range(GATE_SHARDS) for clip in renderer.shard(number)]
    return fit_gate(np.random.default_rng(renderer.seed), Gate(), clips, 6000, 0.012)


def study(renderer: Renderer, gate: Gate, start: bytes | None) -> Network:
    began, ear, weights = time.monotonic(), renderer.ear, WORK / f"start-{renderer.name}.bin"
    torch.manual_seed(renderer.seed)
    learner = Learner(grown_from(start) if start else Network())
    weights.write_bytes(weights_of(gate, learner.network))
    examples = load_shards(renderer, weights, start, range(ear.shards * (1 if start else MORE_FROM_NOTHING)))
    rendered = time.monotonic()
    rates = np.linspace(*RATES, ear.steps) if start else np.linspace(*FIRST_RATES, ear.steps * MORE_FROM_NOTHING ** 2)
    losses = torch.stack(list(learner.descend(np.random.default_rng(renderer.seed), examples, rates, ear.loyalty)))
    print(f"{ear.name}, {rendered - began:.0f} + {time.monotonic() - rendered:.0f} s: losses of",
          *(part.mean(0).numpy().round(3) for part in losses.chunk(8)[::7]), flush=True)
    return learner.mean


def learn_ear(seed: int, ear: Ear, commit: str | None) -> tuple[Gate, Network]:
    """From the weights of that commit, or from random ones."""
    renderer, start = Renderer(seed, ear), start_of(commit, ear) if commit else None
    gate = gate_from(start) if start else cached(f"gate-{renderer.name}", partial(new_gate, renderer))
    if start and ear.is_kept():
        return gate, grown_from(start)
    network = cached(f"network-{renderer.name}", partial(study, renderer, gate, start))
    for learned, first in zip(network.parameters(), grown_from(start).parameters() if start else []):
        learned.data.lerp_(first.data, ear.start_share)
    return gate, network


def learn_ears(seed: int, commit: str | None) -> None:
    for ear in EARS.values():
        gate, network = learn_ear(seed, ear, commit)
        model_file.write(ear.file(), weights_of(gate, network))
        for path in WORK.glob(f"examples-{ear.name}-{seed}-*"):
            path.unlink()
        if ear.name == "solo":
            (WORK / "parity.bin").write_bytes(weights_of(gate, network))
            write_parity_fixture(ROOT / "tests/Dsp.Tests/Fused/pytorch.bin", WORK / "parity.bin", network)
