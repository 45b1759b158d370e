"""Who plays in a clip, and what the engine is told of it."""
from dataclasses import dataclass
from enum import Enum, auto

from .audio import Rng
from .part import Part

# The engine's SoundKind, and then a plucked sound with a bass's range. Shared/Exchange.cs turns these into options.
GENERAL, SUSTAINED, VOICE, PLUCKED, PIANO, SPEECH, BASS = range(7)
BOWED = {"violin", "viola", "cello", "double-bass"}


class Route(Enum):
    STUDIO = auto()
    DIRECT = auto()  # plugged straight in: no colour, no room and next to no noise
    AS_IT_IS = auto()  # the one part has its final level and its noise


@dataclass
class Scene:
    parts: list[Part]
    sound: int
    voices: int = 0  # players of one note each, where that describes it
    reverberation_db: tuple[float, float] = (-26, -4)
    route: Route = Route.STUDIO
    needs_preset: bool = False  # under `general` its labels would be others
    is_familiar: bool = True  # it has none of the faults that the first release could not hear through


def tuning(rng: Rng) -> float:
    return float(rng.normal(0, 0.1) if rng.random() < 0.7 else rng.uniform(-0.36, 0.36) if rng.random() < 0.6 else rng.uniform(-0.5, 0.5))
