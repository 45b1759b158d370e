"""From the corpus to instruments.bin and choices.bin in src/Dsp/Models. What is rendered is kept in the work folder."""
from functools import partial

from .. import model_file
from ..material.library import Library, cached, load_library
from .choices import fit_chooser, hear, label
from .classifier import fit_classifier
from .examples import Examples, Layout, NoteFitter, render_examples
from .export import tables_of
from .guitars import with_played_guitars
from .mixtures import any_players
from .players import fit_player_space
from .takes import render_takes
from .variants import invented_players

SHARDS, CLIPS_PER_SHARD = 4, 500  # a shard is 85 minutes of audio and 23,000 notes
INVENTED_SHARDS = range(100, 112)  # numbered apart, for seeds of their own
INVENTED_DRY_SHARE = 0.7
TAKES_SHARD, TAKES = 200, 520


def gather(seed: int) -> tuple[Library, Examples, Layout]:
    """Notes of every library; a test leaves some out by itself."""
    with NoteFitter() as fitter:
        layout = fitter.layout
    halves = load_library(False), load_library(True)
    library = Library(halves[0].instruments + halves[1].instruments, halves[0].stems + halves[1].stems)
    render = partial(render_examples, seed, clips=CLIPS_PER_SHARD, cast=partial(any_players, library=library))
    return library, Examples.joined([cached(f"notes-{seed}-{shard}", partial(render, shard)) for shard in range(SHARDS)]), layout


def with_invented(examples: Examples, library: Library, seed: int) -> Examples:
    """For the SVMs only: the space of players is fitted to parts as they are really played."""
    render = partial(render_examples, seed, clips=CLIPS_PER_SHARD, cast=partial(invented_players, library=library),
                     dry_share=INVENTED_DRY_SHARE)
    return Examples.joined([examples, *(cached(f"invented-{seed}-{shard}", partial(render, shard)) for shard in INVENTED_SHARDS)])


def learn_choices(seed: int) -> None:
    """The engine hears the takes with the instruments.bin that is in place."""
    takes = cached(f"takes-{seed}", lambda: render_takes(seed, TAKES_SHARD, TAKES, load_library(False)))
    with model_file.borrowed("choices.bin", "hindsight.bin"):
        heard = [label(rows, take.pitches) for rows, take in zip(hear(takes), takes) if len(rows) > 5]
    model_file.write("choices.bin", fit_chooser(heard, seed).tables())


def learn_instruments(seed: int, start: str | None) -> None:
    """Of a start's models, only the guitars' margins change."""
    if start:
        model_file.write("instruments.bin", with_played_guitars(model_file.opened(model_file.released(start, "instruments.bin"))[1], seed))
        model_file.keep(start, "choices.bin")
        return
    library, examples, layout = gather(seed)
    registers = fit_classifier(with_invented(examples, library, seed), layout, seed)
    model_file.write("instruments.bin", with_played_guitars(tables_of(fit_player_space(examples, layout), registers), seed))
    learn_choices(seed)
