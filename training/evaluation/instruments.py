"""The test of Wu et al. 2011, table 4: nine instruments, true pitches given, and no library in both training and test."""
from functools import partial

import numpy as np

from ..instruments.classifier import class_means, fit_classifier, log_probabilities
from ..instruments.examples import Examples, render_examples
from ..instruments.learn import gather, with_invented
from ..instruments.mixtures import NAMES, Player, consort, plain_notes
from ..material.audio import Array, Rng
from ..material.library import Library, cached
from .scorer import Table

FOLDS = [  # the library that plays each instrument; only one library has a recorded bassoon
    {"bassoon": "vsco2", "cello": "freesound-flcellogrl", "clarinet": "vsco2", "flute": "vsco2", "oboe": "Maria", "piano": "vcsl",
     "tuba": "vsco2", "viola": "vsco2", "violin": "vsco2"},
    {"bassoon": "TimGM6mb", "cello": "karoryfer", "clarinet": "iowa", "flute": "iowa", "oboe": "iowa", "piano": "iowa",
     "tuba": "karoryfer", "viola": "TimGM6mb", "violin": "iowa"},
]
NINE = list(FOLDS[0])
CLIPS = 60  # for each fold and number of players


def cast(library: Library, count: int, plain: bool, rng: Rng) -> list[Player]:
    return (plain_notes if plain else consort)(rng, library, list(rng.permutation(NINE)[:count]))


def test_notes(library: Library, fold: int, plain: bool, seed: int) -> Examples:
    """Dry mixtures of isolated notes, as in the paper, or slurred parts of scores in rooms."""
    chosen = Library([each for each in library.instruments if FOLDS[fold].get(each.name) == each.library], [])
    return Examples.joined([render_examples(seed, 1000 + 4 * fold + count, CLIPS, partial(cast, chosen, count, plain), float(plain))
                            for count in range(1, 5)])


def accuracy(votes: Array, notes: Examples) -> list[float]:
    """In percent of the notes, for one to four players."""
    nine = np.array([NAMES.index(name) for name in NINE])
    right = nine[votes[:, nine].argmax(1)] == notes.instrument
    return [100 * right[notes.players == count].mean() for count in range(1, 5)]


def score_instruments(seed: int = 1) -> Table:
    library, examples, layout = gather(seed)
    examples = with_invented(examples, library, seed)
    examples = examples.where(np.isin(examples.instrument, [NAMES.index(name) for name in NINE]))
    rows: dict[str, list[list[float]]] = {}
    for fold, libraries in enumerate(FOLDS):
        tests = {kind: cached(f"held-out-{kind}-{seed}-{fold}", partial(test_notes, library, fold, kind == "dry", seed))
                 for kind in ("dry", "rooms")}
        learned = examples.where(~np.isin(examples.library, list(libraries.values())))
        for name, with_attack in (("with attack", True), ("without attack", False)):
            registers = fit_classifier(learned, layout, seed, with_attack)
            for kind, notes in tests.items():
                votes = log_probabilities(registers, notes.whole, layout)
                rows.setdefault(f"{kind}, each note, {name}", []).append(accuracy(votes, notes))
                pooled = class_means(votes * np.minimum(notes.seconds / 0.5, 1)[:, None], notes.player)
                rows.setdefault(f"{kind}, pooled, {name}", []).append(accuracy(pooled, notes))
    return {name: dict(zip(("1", "2", "3", "4", "mean"), np.round([*np.mean(folds, 0), np.mean(folds)], 1)))
            for name, folds in sorted(rows.items())}
