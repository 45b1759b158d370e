"""The kinds of clip that the network learns from."""
from collections.abc import Callable

import numpy as np

from . import effects, guitar, plain, recordings, taught
from .amplifier import overdrive
from .audio import CLIP_SECONDS, Array, Rng, gain, log_uniform, pick
from .bank import STRUCK, WINDS, Instrument
from .keyboard import piano_score, play_piano
from .library import Library
from .lines import play_line, play_stem
from .noises import clatter, drumming, hum
from .part import Label, Note, Part, strike
from .plucking import pluck
from .scene import BASS, BOWED, GENERAL, PIANO, PLUCKED, SPEECH, SUSTAINED, VOICE, Route, Scene, tuning
from .scores import excerpt, melody
from .studio import Studio, amplify
from .synthesiser import play_synthesiser
from .voices import blow, sing, talk, whistle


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
    if not library.stems:
        return soloist(rng, library) if count == 1 else consort(rng, library)
    first = pick(rng, library.stems)
    others = [stem for stem in library.stems if stem.work == first.work and stem.part != first.part or not in_step]
    stems = [first]
    for index in rng.permutation(len(others)):
        if len(stems) < count and (not in_step or all(others[index].part != stem.part for stem in stems)):
            stems.append(others[index])
    shift, detuning, lead = rng.integers(-6, 7), tuning(rng), rng.uniform(0.05, 0.5)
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


def virtuoso(rng: Rng, library: Library) -> Scene:
    """Fast runs, close to the microphone or in a hall whose echo holds several notes."""
    low = rng.integers(44, 70)
    line = melody(rng, low, low + 24, log_uniform(rng, 0.07, 0.2), 0.04)
    return Scene([player(rng, library, line, tuning(rng))], SUSTAINED, int(rng.random() < 0.6), pick(rng, [(-26, -8), (-9, 4)]))


def singer(rng: Rng, library: Library) -> Scene:
    low, whistles = rng.integers(33 if rng.random() < 0.4 else 44, 68), rng.random() < 0.1
    line = melody(rng, low, low + 14, log_uniform(rng, 0.2, 0.6 if rng.random() < 0.75 else 1.6), 0.25)
    detuning = rng.uniform(-0.45, 0.45) if rng.random() < 0.6 else tuning(rng)
    if whistles:
        return Scene([whistle(rng, [Note(note.onset, note.offset, note.pitch + 26 + detuning) for note in line])], VOICE, 1)
    if rng.random() < 0.4:
        part = sing(rng, [Note(note.onset, note.offset, note.pitch + detuning) for note in line], is_rough=low > 41)
        return Scene([part], VOICE, 1, route=pick(rng, [Route.DIRECT, Route.STUDIO]), is_familiar=False)
    return Scene([player(rng, library, line, detuning, True)], VOICE, 1)


def real_singer(rng: Rng, library: Library) -> Scene:
    return recordings.real_singer(rng, library) if recordings.songs(library.held_out) else singer(rng, library)


def flautist(rng: Rng, library: Library) -> Scene:
    """In a hall, with wide leaps and sudden accents, and often sharp."""
    low, detuning = rng.integers(59, 76), tuning(rng) / 2 + rng.uniform(0, 0.25)
    line = melody(rng, low, low + 21, log_uniform(rng, 0.09, 0.7), 0.06)
    leaps = pick(rng, [0, 0.4])
    for note in line:
        note.pitch = np.clip(note.pitch + rng.integers(-13, 14) * (rng.random() < leaps), 60, 97) + detuning
    return Scene([play_line(rng, library.choose(rng, {"flute"}, low, low + 21), line, rng.uniform(2, 7))], SUSTAINED, 1, (-16, 2))


def guitar_part(rng: Rng, instrument: Instrument, chord_share: float, riff_share: float) -> Part:
    def invent() -> guitar.Strings:
        low, chance = rng.integers(40, 66), rng.random()
        if chance < chord_share:
            return guitar.accompany(rng)
        return guitar.riff(rng) if chance > 1 - riff_share else guitar.lead(rng, low, low + 20)

    strings = guitar.in_turn(rng, invent(), invent()) if rng.random() < 0.4 else invent()
    strings = guitar.between(strings, rng.uniform(0.5, 2.5) * (rng.random() < 0.3), CLIP_SECONDS + 4)
    return pluck(rng, instrument, strings, tuning(rng) + pick(rng, [0] * 12 + [-5, -4, -2, -1, 1, 2]))


def acoustic_guitarist(rng: Rng, library: Library) -> Scene:
    name = "acoustic-guitar" if rng.random() < 0.85 else "electric-guitar"
    return Scene([guitar_part(rng, library.choose(rng, {name}), 0.62, 0.04)], PLUCKED, 0, (-30, -5))


def electric_guitarist(rng: Rng, library: Library) -> Scene:
    is_driven = rng.random() < 0.5
    instrument = library.choose(rng, {"electric-guitar" if rng.random() < 0.85 else "acoustic-guitar"})
    part = guitar_part(rng, instrument, *((0.1, 0.25) if is_driven else (0.25, 0.08)))
    if is_driven:
        overdrive(rng, part)
    return Scene([part], PLUCKED, 0, (-45, -12))


def bassist(rng: Rng, library: Library) -> Scene:
    low = rng.integers(23, 38)
    strings = guitar.bass_line(rng) if rng.random() < 0.55 else guitar.lead(rng, low, low + 19)[:1]
    part = pluck(rng, library.choose(rng, {"electric-bass"}, low, low + 12), strings, tuning(rng))
    if rng.random() < 0.1:
        overdrive(rng, part)
    return Scene([part], BASS if rng.random() < 0.9 else PLUCKED, 0, (-40, -10), pick(rng, [Route.DIRECT, Route.STUDIO]))


def mostly_direct(rng: Rng) -> Route:
    return Route.DIRECT if rng.random() < 0.7 else Route.STUDIO


def synthesist(rng: Rng, _: Library) -> Scene:
    part = play_synthesiser(rng)
    is_alone = all(note.offset <= following.onset for note, following in zip(part.notes, part.notes[1:]))
    sound = pick(rng, [GENERAL] * 2 + [SUSTAINED, PLUCKED, PLUCKED, PLUCKED, PIANO] + [VOICE, VOICE] * is_alone)
    if sound == PLUCKED and rng.random() < 0.3:
        overdrive(rng, part)
    if sound == PLUCKED and max((note.pitch for note in part.notes), default=0) < 55 and rng.random() < 0.6:
        sound = BASS
    return Scene([part], sound, int(is_alone and sound in (SUSTAINED, VOICE)), (-12, 3), mostly_direct(rng))


def fuzz(rng: Rng, _: Library) -> Scene:
    """Exact partials, whose difference tones under an overdrive are the hardest to tell from notes; at times with true thirds."""
    strings = guitar.between(guitar.riff(rng) if rng.random() < 0.9 else guitar.accompany(rng), 0, CLIP_SECONDS)
    part = play_synthesiser(rng, [note for notes in strings for note in notes if note.offset - note.onset > 0.045])
    overdrive(rng, part)
    return Scene([part], PLUCKED, 0, (-45, -12), mostly_direct(rng))


def power_chords(rng: Rng, library: Library) -> Scene:
    return recordings.real_power_chords(rng, library) if recordings.power_chords(library.held_out) else fuzz(rng, library)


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
    return Scene(parts, GENERAL, count * (rng.random() < 0.6))


def talker(rng: Rng, library: Library, real_share: float) -> Part:
    return recordings.real_talk(rng, library) if recordings.talks(library.held_out) and rng.random() < real_share else talk(rng)


def talkers(rng: Rng, library: Library, count: int) -> Scene:
    return Scene([talker(rng, library, 0.4) for _ in range(count)], SPEECH, count, (-35, -10))


def talk_between(rng: Rng, library: Library) -> Scene:
    """Near a guitar, a bass or a piano, speech is no note. It goes on alone, or over the playing."""
    part = talker(rng, library, 0.75)
    part.notes = [Note(0, 1, 0, label=Label.FAINT)]  # below the keyboard; the studio leaves out a part with no notes
    if rng.random() < 0.75:
        return Scene([part], pick(rng, [PLUCKED, PLUCKED, PIANO, PIANO, BASS]), 0, (-35, -6), pick(rng, [Route.DIRECT, Route.STUDIO]),
                     needs_preset=True)
    scene = pick(rng, [acoustic_guitarist, pianist])(rng, library)
    scene.parts += [part] * (scene.sound != GENERAL)
    scene.needs_preset = True
    return scene


SCENES: dict[str, Callable[[Rng, Library], Scene]] = {
    "real-ensemble": lambda rng, library: real_players(rng, library, pick(rng, [2, 3, 3, 4, 4, 4, 4, 5]), True),
    "real-duet": lambda rng, library: real_players(rng, library, 2, True),
    "real-remix": lambda rng, library: real_players(rng, library, pick(rng, [2, 3, 4]), False),
    "real-solo": lambda rng, library: real_players(rng, library, 1, True),
    "consort": consort, "choir": lambda rng, library: consort(rng, library, True), "solo": soloist, "runs": virtuoso, "flute": flautist,
    "singer": singer, "real-singer": real_singer, "talk": talk_between,
    "speech": lambda rng, library: talkers(rng, library, pick(rng, [1, 2, 2, 2, 3])),
    "soliloquy": lambda rng, library: talkers(rng, library, 1),
    "acoustic": acoustic_guitarist, "electric": electric_guitarist, "bass": bassist, "fuzz": fuzz, "power-chords": power_chords,
    "real-strums": taught.real_strums, "real-electric": taught.real_electric, "piano": pianist, "real-piano": taught.real_piano,
    "chamber": chamber, "chords": chords, "synthesiser": synthesist, "nobody": lambda *_: Scene([], GENERAL),
    "lone": plain.lone_notes, "held": plain.held_sounds, "swell": plain.swell, "slides": plain.slides, "drone": plain.over_a_drone,
}


def empty_room(rng: Rng, library: Library, studio: Studio) -> Array:
    if rng.random() < 0.25:
        audio = pick(rng, [studio.noise, hum])(rng) + studio.noise(rng) * gain(rng.uniform(-70, -5))
        return np.clip(audio * gain(rng.uniform(-65, -18)), -1, 1)
    part = Part(clatter(rng) if rng.random() < 0.6 else drumming(rng, library.choose(rng, {"drums"})), [Note(0, 1, 0)])
    return studio.finish(rng, studio.record(rng, [part], (-26, 0)), [])


def plugged_in(rng: Rng, part: Part) -> Array:
    factor = gain(rng.uniform(-35, 0)) / (abs(part.audio).max() + 1e-9)
    amplify([part], factor)
    return factor * part.audio + rng.standard_normal(len(part.audio)) * gain(rng.uniform(-95, -62)) * (rng.random() < 0.6)


def render(rng: Rng, library: Library, studio: Studio, scene: Scene) -> Array:
    if not any(part.notes for part in scene.parts):
        audio = empty_room(rng, library, studio)
    elif scene.route == Route.AS_IT_IS:
        audio = scene.parts[0].audio
    elif scene.route == Route.DIRECT:
        audio = plugged_in(rng, scene.parts[0])
    else:
        audio = studio.record(rng, scene.parts, scene.reverberation_db)
        if rng.random() < 0.09:
            intruder = clatter(rng) if rng.random() < 0.4 else drumming(rng, library.choose(rng, {"drums"}))
            audio = audio + intruder * gain(rng.uniform(-22, -4))
        audio = studio.finish(rng, audio, scene.parts)
    if scene.route != Route.AS_IT_IS and abs(audio).max() > 0.05 and rng.random() < 0.1:
        audio, scene.is_familiar = effects.in_steps(rng, audio, scene.parts), False
    if rng.random() < 0.04 and min((note.pitch for part in scene.parts for note in part.notes), default=0) > 35:
        audio, scene.is_familiar = effects.without_bass(rng, audio, rng.uniform(150, 330)), False
    if rng.random() < 0.04:
        audio, scene.is_familiar = effects.with_thump(rng, audio), False
    for part in scene.parts:
        part.notes = [note for note in part.notes if note.pitch > 0]
    return audio.astype(np.float32)
