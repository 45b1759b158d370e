"""The kinds of clip that the network learns from, and how often each occurs."""
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import guitar
from .audio import CLIP_SECONDS, Array, Rng, gain, log_uniform, pick
from .bank import STRUCK, WINDS
from .keyboard import piano_score, play_piano
from .library import Library
from .lines import play_line, play_stem
from .part import Note, Part, strike
from .scores import excerpt, melody
from .studio import Studio, drumming, hum
from .synthesiser import play_synthesiser
from .voices import blow, sing, talk

GENERAL, SUSTAINED, VOICE, PLUCKED, PIANO, SPEECH = range(6)  # the engine's SoundKind
BOWED = {"violin", "viola", "cello", "double-bass"}


@dataclass
class Scene:
    parts: list[Part]
    sound: int
    voices: int = 0  # players of one note each, where that describes it
    reverberation_db: tuple[float, float] = (-26, -4)


def tuning(rng: Rng) -> float:
    return float(rng.normal(0, 0.09) if rng.random() < 0.85 else rng.uniform(-0.35, 0.35))


def player(rng: Rng, library: Library, score: list[Note], detuning: float, singer: bool = False) -> Part:
    """The line on any instrument that can reach it."""
    if not score:
        return Part()
    low, high = min(note.pitch for note in score), max(note.pitch for note in score)
    score = [Note(note.onset, note.offset, note.pitch + detuning) for note in score]
    if rng.random() < (0.7 if singer else 0.12):
        return sing(rng, score) if singer else blow(rng, score)
    names = {"voice"} if singer else pick(rng, [WINDS, WINDS, BOWED, {"saxophone", "clarinet", "bassoon", "oboe"}])
    return play_line(rng, library.choose(rng, names, low, high), score)


def real_players(rng: Rng, library: Library, count: int, in_step: bool) -> Scene:
    first = pick(rng, library.stems)
    others = [stem for stem in library.stems if stem.work == first.work and stem.part != first.part or not in_step]
    stems = [first]
    for index in rng.permutation(len(others)):
        if len(stems) < count and (not in_step or all(others[index].part != stem.part for stem in stems)):
            stems.append(others[index])
    shift, detuning, lead = rng.integers(-5, 5), tuning(rng), rng.uniform(0.05, 0.5)
    start = pick(rng, first.notes[:-8])[0] - 0.05
    parts = [play_stem(stem, start, shift + detuning + rng.normal(0, 0.03), lead) if in_step else
             play_stem(stem, pick(rng, stem.notes[:-8])[0] - 0.05, rng.integers(-5, 5) + detuning, rng.uniform(0.05, 1)) for stem in stems]
    return Scene(parts, SUSTAINED, len(parts))


def consort(rng: Rng, library: Library, singers: bool = False) -> Scene:
    lines = excerpt(rng, "jsb-chorales" if singers or rng.random() < 0.7 else "openscore-quartets", 5, (0.6, 1.4))
    chosen, detuning = rng.permutation(len(lines))[:pick(rng, [2, 2, 3, 3, 4, 4, 4, 4])], tuning(rng)
    return Scene([player(rng, library, lines[index], detuning, singers) for index in chosen], SUSTAINED, len(chosen))


def soloist(rng: Rng, library: Library) -> Scene:
    low = rng.integers(28, 80)
    line = melody(rng, low, low + 20, log_uniform(rng, 0.14, 0.6))
    if rng.random() < 0.2:
        for note in line:
            note.force = rng.uniform(0.6, 1)
        return Scene([strike(rng, library.choose(rng, STRUCK | {"other"}, low, low + 20), line, 20, 0.02)], SUSTAINED, 1)
    return Scene([player(rng, library, line, tuning(rng))], SUSTAINED, 1)


def singer(rng: Rng, library: Library) -> Scene:
    low = rng.integers(41, 66)
    line = melody(rng, low, low + 14, log_uniform(rng, 0.2, 0.5), 0.28)
    return Scene([player(rng, library, line, rng.uniform(-0.5, 0.5), True)], VOICE, 1)


def guitarist(rng: Rng, library: Library) -> Scene:
    instrument = library.choose(rng, {"acoustic-guitar" if rng.random() < 0.78 else "electric-guitar"})
    low = rng.integers(40, 64)
    strings = guitar.accompany(rng) if rng.random() < 0.62 else guitar.lead(rng, low, low + 20)
    part = guitar.pluck(rng, instrument, strings, tuning(rng) + pick(rng, [0] * 6 + [-2, -1, 1, 2]))
    if instrument.name == "electric-guitar" and rng.random() < 0.4:
        part.audio = np.tanh(part.audio * log_uniform(rng, 1, 8))
    return Scene([part], PLUCKED, 0, (-30, -7))


def bassist(rng: Rng, library: Library) -> Scene:
    low = rng.integers(23, 38)
    part = guitar.pluck(rng, library.choose(rng, {"electric-bass"}, low, low + 12), guitar.lead(rng, low, low + 19)[:1], tuning(rng))
    return Scene([part], PLUCKED, 0, (-35, -10))


def pianist(rng: Rng, library: Library) -> Scene:
    instrument = library.choose(rng, {"piano"} if rng.random() < 0.92 else {"keys", "harpsichord"})
    return Scene([play_piano(rng, instrument, piano_score(rng), tuning(rng) / 2)], PIANO if instrument.name == "piano" else GENERAL,
                 0, (-18, 3))


def chamber(rng: Rng, library: Library) -> Scene:
    """A piano with a song's tune, or with two parts of a quartet."""
    song, detuning = rng.random() < 0.5, tuning(rng)
    lines = excerpt(rng, "openscore-lieder" if song else "openscore-quartets")
    lines = lines if song else [lines[index] for index in rng.permutation(len(lines))]
    soloists = 1 if song else 2
    parts = [player(rng, library, line, detuning, song and rng.random() < 0.3) for line in lines[:soloists]]
    parts.append(play_piano(rng, library.choose(rng, {"piano"}), [note for line in lines[soloists:] for note in line], detuning))
    return Scene(parts, GENERAL)


def chords(rng: Rng, library: Library) -> Scene:
    """Unrelated pitches and plain octaves on any instrument, so that no harmony is taken for granted."""
    count, seconds, low = pick(rng, [1, 1, 2, 2, 3, 3, 4, 5, 6]), log_uniform(rng, 0.25, pick(rng, [1.5, 8])), rng.integers(33, 72)
    starts = np.arange(rng.uniform(0, 0.3), CLIP_SECONDS, seconds)
    keys = np.array([np.sort(rng.choice(np.arange(low, low + 30), count, replace=False)) for _ in starts])
    if count > 1 and rng.random() < 0.3:
        keys[:, 1] = keys[:, 0] + 12
    if rng.random() < 0.2:
        keys[:] = keys[0]
    held, detuning = rng.uniform(0.5, 1), tuning(rng)
    names = pick(rng, [WINDS | BOWED, WINDS, STRUCK, {"other"}, {"other"}])
    shared = library.choose(rng, names, low, low + 30) if rng.random() < 0.5 else None
    parts = [strike(rng, shared or library.choose(rng, names, line.min(), line.max()),
                    [Note(start, start + held * seconds, key + detuning, rng.uniform(0.6, 1)) for start, key in zip(starts, line)],
                    12, log_uniform(rng, 0.004, 0.03)) for line in keys.T]
    # Users do not always play what the preset expects.
    return Scene(parts, pick(rng, [GENERAL, GENERAL, SUSTAINED, SUSTAINED, PLUCKED, PIANO, VOICE]), count * (rng.random() < 0.6))


def talkers(rng: Rng, _: Library) -> Scene:
    count = pick(rng, [1, 2, 2, 2, 3])
    return Scene([talk(rng) for _ in range(count)], SPEECH, count, (-35, -10))


SCENES: dict[str, tuple[float, Callable[[Rng, Library], Scene]]] = {
    "real-ensemble": (13, lambda rng, library: real_players(rng, library, pick(rng, [2, 2, 3, 3, 4, 4, 4, 5]), True)),
    "real-remix": (5, lambda rng, library: real_players(rng, library, pick(rng, [2, 3, 4]), False)),
    "real-solo": (7, lambda rng, library: real_players(rng, library, 1, True)),
    "consort": (15, consort), "choir": (3, lambda rng, library: consort(rng, library, True)), "solo": (5, soloist),
    "singer": (7, singer), "guitar": (19, guitarist), "bass": (1.5, bassist), "piano": (14, pianist), "chamber": (6, chamber),
    "chords": (5.5, chords), "speech": (3, talkers), "nobody": (2, lambda rng, _: Scene([], int(rng.integers(6)))),
}


def render_synthesiser(rng: Rng, studio: Studio) -> tuple[Array, Scene]:
    part = play_synthesiser(rng)
    is_alone = all(note.offset <= following.onset for note, following in zip(part.notes, part.notes[1:]))
    sound = pick(rng, [GENERAL] * 4 + [SUSTAINED, SUSTAINED, PLUCKED, PLUCKED, PIANO] + [VOICE] * is_alone)
    scene = Scene([part], sound, int(is_alone and sound in (SUSTAINED, VOICE)), (-12, 3))
    if rng.random() < 0.35:
        audio = studio.finish(rng, studio.record(rng, scene.parts, scene.reverberation_db))
    else:
        audio = part.audio / (abs(part.audio).max() + 1e-9) * gain(rng.uniform(-35, 0))
    return audio.astype(np.float32), scene


def render(rng: Rng, library: Library, studio: Studio, name: str) -> tuple[Array, Scene]:
    scene = SCENES[name][1](rng, library)
    if any(part.notes for part in scene.parts):
        audio = studio.record(rng, scene.parts, scene.reverberation_db)
        if rng.random() < 0.08:
            audio = audio + drumming(rng, library.choose(rng, {"drums"})) * gain(rng.uniform(-18, -2))
        audio = studio.finish(rng, audio)
    else:
        audio = pick(rng, [studio.noise, hum, lambda rng: 0.3 * drumming(rng, library.choose(rng, {"drums"}))])(rng)
        audio = np.clip((audio + studio.noise(rng) * gain(rng.uniform(-70, -5))) * gain(rng.uniform(-65, -18)), -1, 1)
    if scene.sound != SPEECH and rng.random() < 0.2:
        scene.sound = GENERAL
    return audio.astype(np.float32), scene
