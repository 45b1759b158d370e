"""Keeps an ear true to the one that it started from, on the music that that one already heard well (knowledge distillation).
Going on from labels alone fits the material better and real players worse."""
import numpy as np
import torch
from torch.nn.functional import cross_entropy, smooth_l1_loss

from .material.audio import KEYS, LOWEST_KEY, Array
from .network import LOUDNESS_DB
from .unrolled import ANSWERS, BEND_SEMITONES, FIRST_AGE, HAS_BEGUN, IS_SOUNDING, LOUDNESS, WAS_SOUNDING

# A key's beliefs as Features/Program.cs writes them: four log-odds, the bend, the loudness, and the log-odds of each age.
CHANCES, BEND, LEVEL, FIRST_ODDS = slice(0, 4), 4, 5, 6
LOG_ODDS_STEPS, BEND_STEPS, LEVEL_STEPS, MIDDLE_DB = 8, 50, 2, -45
OUTPUTS = [IS_SOUNDING, WAS_SOUNDING, HAS_BEGUN, ANSWERS]
WEIGHTS = torch.tensor([0.8, 0.3, 0.5, 1.5])
SURE_LOG_ODDS = 7


def with_piano_tilt(beliefs: Array) -> Array:
    """The first release's engine added this to its network's loudness, for the piano's weaker treble."""
    tilt_db, tilted = 0.18 * (np.maximum(LOWEST_KEY + np.arange(KEYS), 52) - 60), beliefs.copy()
    tilted[..., LEVEL] = np.clip(beliefs[..., LEVEL] + np.rint(LEVEL_STEPS * tilt_db), -127, 127)
    return tilted


def disloyalty(final: torch.Tensor, beliefs: Array, reference_db: Array, weights: Array) -> torch.Tensor:
    """Summed over the rows. The distance is in log-odds, since thresholds lie where a probability hardly moves any more."""
    theirs, row_weights = torch.from_numpy(beliefs.astype(np.float32)), torch.from_numpy(weights)
    own, wanted = (odds.clamp(-SURE_LOG_ODDS, SURE_LOG_ODDS) for odds in (final[:, OUTPUTS], theirs[:, CHANCES] / LOG_ODDS_STEPS))
    doubt = 0.5 / torch.cosh(torch.minimum(own.detach().abs(), wanted.abs()) * (own.detach() * wanted > 0) / 2)
    sounding, _, _, answers = wanted.sigmoid().unbind(1)
    ages = cross_entropy(final[:, FIRST_AGE:ANSWERS], (theirs[:, FIRST_ODDS:] / LOG_ODDS_STEPS).softmax(1), reduction="none")
    bend = smooth_l1_loss(final[:, BEND_SEMITONES], theirs[:, BEND] / BEND_STEPS, reduction="none", beta=0.1)
    level = (theirs[:, LEVEL] / LEVEL_STEPS + MIDDLE_DB - torch.from_numpy(reference_db)) / LOUDNESS_DB
    loudness = smooth_l1_loss(final[:, LOUDNESS], level, reduction="none", beta=0.2)
    is_awake = wanted[:, 0] > -SURE_LOG_ODDS
    return row_weights @ ((smooth_l1_loss(own, wanted, reduction="none") * doubt) @ WEIGHTS
                          + is_awake * (answers * (1.5 * ages + 3 * loudness) + sounding * 1.5 * bend))
