"""One seeded command from the corpus to src/Dsp/Models/instruments.bin. Rendered notes are kept in the work folder."""
import argparse
from functools import partial

from ..material.library import Library, cached, load_library
from ..places import CORPUS, MODELS
from . import held_out
from .classifier import fit_classifier
from .examples import Examples, NoteFitter, build, render_examples
from .export import write_model
from .mixtures import any_players
from .players import fit_player_space

CLIPS_PER_SHARD = 500


def learn_instruments(seed: int = 1, shards: int = 4, test: bool = False) -> None:
    build()
    with NoteFitter() as fitter:
        layout = fitter.layout
    halves = load_library(False), load_library(True)  # the test holds libraries out by itself
    library = Library(halves[0].instruments + halves[1].instruments, halves[0].stems + halves[1].stems)
    render = partial(render_examples, seed, clips=CLIPS_PER_SHARD, cast=partial(any_players, library=library))
    examples = Examples.joined([cached(f"notes-{seed}-{shard}", partial(render, shard)) for shard in range(shards)])
    if test:
        held_out.report(library, examples, layout, seed)
    else:
        write_model(MODELS / "instruments.bin", fit_player_space(examples, layout), fit_classifier(examples, layout, seed))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m training.instruments", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--shards", type=int, default=4, help="85 minutes of audio and 23,000 notes each")
    parser.add_argument("--test", action="store_true", help="print the accuracy on libraries left out of training, and write no model")
    options = parser.parse_args()
    if not CORPUS.is_dir():
        parser.error(f"no corpus at {CORPUS.parent}: set RTPITCH_CORPUS")
    learn_instruments(options.seed, options.shards, options.test)


if __name__ == "__main__":
    main()
