"""Ensembles of one note to a player, long enough for the engine to get to know them."""
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..material.audio import CLIP_HOPS, CLIP_SECONDS, HOP_SECONDS, Array, Rng, log_uniform, pick
from ..material.bank import WINDS
from ..material.library import Library
from ..material.lines import play_line, play_stem
from ..material.part import Note, Part
from ..material.scene import BOWED, tuning
from ..material.scores import collection, melody
from ..material.studio import Studio
from ..material.voices import sing

PHRASES = 3  # of a clip's length each, with a breath between them

Performer = Callable[[int], Part]  # plays the phrase of that number


@dataclass
class Take:
    audio: Array  # float16
    pitches: Array  # [hop][player]; 0 in a rest


def real_players(rng: Rng, library: Library, count: int) -> list[Performer]:
    first = pick(rng, library.stems)
    in_step = {stem.part: stem for stem in rng.permutation(np.array(library.stems)) if stem.work == first.work}
    semitones = rng.integers(-4, 5) + tuning(rng)
    step_seconds = CLIP_SECONDS * 2 ** (semitones / 12)
    start = rng.uniform(0, max(0, first.notes[-1][1] - PHRASES * step_seconds))

    def perform(part: int, phrase: int) -> Part:
        return play_stem(in_step[part], start + phrase * step_seconds, semitones, 0.2)

    return [partial(perform, part) for part in rng.permutation(list(in_step))[:count]]


def score(rng: Rng, folder: str) -> list[Array]:
    """A table of onset, offset and key for each part; invented tunes where the folder is absent."""
    if collection(folder):
        parts: list[Array] = pick(rng, collection(folder))
        return parts
    return [np.array([(note.onset + phrase * CLIP_SECONDS, note.offset + phrase * CLIP_SECONDS, note.pitch) for phrase in range(PHRASES)
                      for note in melody(rng, low, low + 14, 0.5)]) for low in (62, 56, 50, 40)]


def consort(rng: Rng, library: Library, count: int, folder: str, singers: bool) -> list[Performer]:
    parts, speed, semitones = score(rng, folder), log_uniform(rng, 0.55, 1.3), rng.integers(-4, 4) + tuning(rng)
    step_seconds = (CLIP_SECONDS - 0.5) * speed
    start = rng.uniform(0, max(0, max(part[-1, 1] for part in parts) - PHRASES * step_seconds))

    def perform(table: Array, play: Callable[[list[Note]], Part], phrase: int) -> Part:
        times = 0.2 + np.clip(table[:, :2] - start - phrase * step_seconds, 0, step_seconds) / speed
        line = [Note(onset, offset, key + semitones) for (onset, offset), key in zip(times, table[:, 2]) if offset - onset > 0.07]
        return play(line) if line else Part()

    def player(keys: Array) -> Callable[[list[Note]], Part]:
        if singers and rng.random() < 0.7:
            return partial(sing, rng)
        names = {"voice"} if singers else pick(rng, [WINDS, WINDS, BOWED])
        return partial(play_line, rng, library.choose(rng, names, keys.min(), keys.max()))

    return [partial(perform, parts[index], player(parts[index][:, 2] + semitones)) for index in rng.permutation(len(parts))[:count]]


def cast(rng: Rng, library: Library) -> list[Performer]:
    count, kind = pick(rng, [2, 2, 3, 3, 4, 4, 4, 5]), rng.random()
    if kind < 0.35 and library.stems:
        return real_players(rng, library, count)
    return consort(rng, library, count, "openscore-quartets" if 0.35 <= kind < 0.47 else "jsb-chorales", singers=kind > 0.82)


def render_take(rng: Rng, library: Library, studio: Studio) -> Take | None:
    """None if a player rests for a whole phrase, since the studio would then give the others new colours."""
    performers, room = cast(rng, library), rng.integers(1 << 30)
    audio, pitches = [], np.zeros((PHRASES, CLIP_HOPS, len(performers)), np.float32)
    for phrase in range(PHRASES):
        parts = [perform(phrase) for perform in performers]
        if len(parts) < 2 or not all(part.notes for part in parts):
            return None
        same = np.random.default_rng(room)
        audio.append(studio.finish(same, studio.record(same, parts, (-28, -5)), parts))
        for number, part in enumerate(parts):
            for note in part.notes:
                pitches[phrase, max(0, round(note.onset / HOP_SECONDS)):round(note.offset / HOP_SECONDS), number] = note.pitch
    return Take(np.concatenate(audio).astype(np.float16), np.concatenate(pitches))


def render_takes(seed: int, shard: int, count: int, library: Library) -> list[Take]:
    rng = np.random.default_rng([seed, shard])
    studio = Studio(rng)
    return [take for take in (render_take(rng, library, studio) for _ in range(count)) if take]
