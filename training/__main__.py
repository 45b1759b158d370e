"""One seeded command from the material to src/Dsp/Models. Finished stages are kept in the work folder, so it can be resumed."""
import argparse
from functools import partial
from pathlib import Path

import numpy as np
import torch

from . import model_file
from .clips import SEED, VALIDATION_SHARDS, Renderer
from .cues import fit_cues
from .dataset import load_shard
from .export import weights_of, write_parity_fixture
from .fit import fit_network
from .gate import Gate, fit_gate
from .hindsight.learn import learn_hindsight
from .instruments.learn import learn_instruments
from .material.library import cached
from .network import Network
from .places import CORPUS, ROOT, WORK
from .seedling import blend, grown_from
from .templates import learn_templates
from .thresholds import fit_thresholds


def keep_so_far(gate: Gate, network: Network) -> None:
    (WORK / "fused.bin").write_bytes(weights_of(gate, network))


def learn_network(seed: int, shards: int, steps: int, start: Path | None) -> None:
    torch.manual_seed(seed)
    renderer = Renderer(seed)
    held_out, *learned = [load_shard(renderer, number) for number in (VALIDATION_SHARDS[0], *range(shards))]
    del renderer
    examples = [example for shard in learned for example in shard]
    gate = cached(f"gate-{seed}", lambda: fit_gate(np.random.default_rng(seed), examples[:1200]))
    torch.manual_seed(seed)
    network = fit_network(np.random.default_rng(seed), grown_from(start.read_bytes()) if start else Network(), gate, examples, held_out,
                          steps, WORK / f"network-{seed}.pickle", partial(keep_so_far, gate))
    if start:
        blend(network, grown_from(start.read_bytes()))
    model_file.write("fused.bin", weights_of(gate, network))
    write_parity_fixture(ROOT / "tests/Dsp.Tests/Fused/pytorch.bin", gate, network)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m training", description=__doc__)
    parser.add_argument("stage", nargs="?", default="all",
                        choices=["all", "templates", "cues", "network", "thresholds", "instruments", "hindsight"])
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--shards", type=int, default=27, help="34 minutes of audio and 1 GB of disk each")
    parser.add_argument("--steps", type=int, default=13_000)
    parser.add_argument("--start", type=Path, help="a fused.bin to go on from, in place of random weights")
    options = parser.parse_args()
    if not CORPUS.is_dir():
        print(f"No corpus at {CORPUS.parent} (RTPITCH_CORPUS): learning from the soundfonts and our own synthesis alone.")
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    if options.stage in ("all", "templates"):
        learn_templates()
    if options.stage in ("all", "cues"):
        fit_cues(options.seed)
    if options.stage in ("all", "network"):
        learn_network(options.seed, options.shards, options.steps, options.start)
    if options.stage in ("all", "thresholds"):
        fit_thresholds(options.seed)
    if options.stage in ("all", "instruments"):
        learn_instruments(options.seed)
    if options.stage in ("all", "hindsight"):
        learn_hindsight(options.seed)


main()
