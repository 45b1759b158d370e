"""One seeded command from the material to src/Dsp/Models. Finished steps are kept in the work folder, so it can be resumed."""
import argparse
from collections.abc import Callable

import torch

from . import model_file
from .clips import SEED
from .course import learn_ears
from .cues import fit_cues
from .hindsight.learn import learn_hindsight
from .instruments.learn import learn_instruments
from .places import CORPUS
from .templates import learn_templates
from .thresholds import fit_thresholds

START = "474cd03"  # the commit whose models the shipped ones went on from


def stages(seed: int, start: str | None) -> dict[str, Callable[[], None]]:
    """In their order. A start's templates, cues and judge are kept as they are."""
    return {
        "templates": lambda: model_file.keep(start, "templates.bin") if start else learn_templates(),
        "cues": lambda: model_file.keep(start, "cues.bin") if start else fit_cues(seed),
        "ears": lambda: learn_ears(seed, start),
        "thresholds": lambda: fit_thresholds(seed, start or "HEAD"),
        "instruments": lambda: learn_instruments(seed, start),
        "hindsight": lambda: model_file.keep(start, "hindsight.bin") if start else learn_hindsight(seed),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m training", description=__doc__)
    parser.add_argument("stage", nargs="?", default="all", choices=["all", *stages(SEED, START)])
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--start", default=START, metavar="COMMIT", help=f"whose models to go on from, or 'none'; {START} unless given")
    options = parser.parse_args()
    if not CORPUS.is_dir():
        print(f"No corpus at {CORPUS.parent} (RTPITCH_CORPUS): learning from the soundfonts and our own synthesis alone.")
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    for name, stage in stages(options.seed, None if options.start == "none" else options.start).items():
        if options.stage in ("all", name):
            stage()


main()
