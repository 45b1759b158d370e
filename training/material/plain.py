"""Plain sounds that any musician would name, and that music seldom holds: lone notes, long ones, swells, slides and drones."""
from dataclasses import replace

import numpy as np

from . import effects, guitar
from .audio import CLIP_SAMPLES, CLIP_SECONDS, HOP, RATE, Array, Rng, gain, hz, log_uniform, pick, wander
from .bank import WINDS, Instrument
from .library import Library
from .lines import play_line
from .part import Label, Note, Part, play
from .scene import BASS, BOWED, GENERAL, PIANO, PLUCKED, SUSTAINED, VOICE, Route, Scene, tuning
from .scores import melody
from .synthesiser import Patch
from .voices import HARMONICS, TIME, additive, sing, vocalise

GUITARS = {"acoustic-guitar", "electric-guitar"}
FAMILIES = [  # the instruments, and the kind of sound and the voices of the presets that they are played under
    ({"piano"}, [(PIANO, 0)]), ({"keys", "harpsichord"}, [(GENERAL, 0), (GENERAL, 0), (PIANO, 0)]), (GUITARS, [(PLUCKED, 0)]),
    ({"electric-bass"}, [(BASS, 0)]), (WINDS, [(SUSTAINED, 1), (SUSTAINED, 1), (SUSTAINED, 0)]), (BOWED, [(SUSTAINED, 1)]),
    ({"other"}, [(SUSTAINED, 1), (GENERAL, 0)]), ({"voice"}, [(VOICE, 1)]),
]
FAMILY_SHARES = np.array([3, 4, 4, 4, 3, 1.5, 1.5, 0.6])


def any_of(rng: Rng, library: Library, names: set[str]) -> Instrument:
    return pick(rng, [instrument for instrument in library.instruments if instrument.name in names])


def sound_alone(rng: Rng, part: Part, instrument: Instrument, note: Note, level_db: float) -> None:
    """The sample as it is, with nothing of a player's."""
    sample = instrument.choose(rng, note.pitch, note.offset - note.onset, note.force)
    play(part, sample, note, gain(level_db), log_uniform(rng, 0.008, 0.07))


def over_noise(rng: Rng, part: Part, noise_db: float) -> list[Part]:
    hiss = rng.standard_normal(CLIP_SAMPLES, np.float32) * np.float32(gain(noise_db))
    return [Part(np.clip(part.audio + hiss, -1, 1), part.notes)]


def lone_notes(rng: Rng, library: Library) -> Scene:
    """Between rests, each at its own level and tuning, at times with its fundamental cut away or after a thump."""
    names, presets = FAMILIES[rng.choice(len(FAMILIES), p=FAMILY_SHARES / FAMILY_SHARES.sum())]
    part, now, instrument = Part(), pick(rng, [0.003, 0.1, 0.3, 0.5]), any_of(rng, library, names)
    spread, range_db, changing = pick(rng, [0, 0.2, 0.5, 0.5]), pick(rng, [10, 38, 38]), pick(rng, [0, 1, 1])
    thin_share, thump_share = pick(rng, [0, 0.5, 0.9]), pick(rng, [0, 0, 0.4])
    top_db = rng.uniform(-16, -9) - rng.uniform(0, 38 - range_db)
    while now < CLIP_SECONDS - 0.3:
        instrument = any_of(rng, library, names) if changing else instrument
        (low, high), one, is_thin = instrument.span(), Part(), rng.random() < thin_share
        key = round(rng.uniform(max(22, low + 1), min(107, high - 1, max(low + 8, 56) if is_thin else 127)))
        note = Note(now, now + log_uniform(rng, 0.25, 1.3), key + rng.uniform(-spread, spread), rng.uniform(0.4, 1))
        sound_alone(rng, one, instrument, note, top_db - pick(rng, [0, rng.uniform(0, range_db), rng.uniform(0.4, 1) * range_db]))
        part.audio += effects.without_bass(rng, one.audio, rng.uniform(1.2, 3.8) * hz(key)) if is_thin and key < 62 else one.audio
        part.notes += one.notes
        now = note.offset + 0.15 + log_uniform(rng, 0.04, 0.9)
        if rng.random() < thump_share:
            part.add(effects.thump(rng) * gain(rng.uniform(-12, 0)), now)
            now += rng.uniform(0.25, 0.9)
    parts, (sound, voices) = over_noise(rng, part, rng.uniform(-100, min(-62, top_db - range_db - 18))), pick(rng, presets)
    return Scene(parts, sound, voices, route=Route.AS_IT_IS)


def held_keys(rng: Rng, instrument: Instrument, is_alone: bool) -> list[int]:
    if instrument.name in GUITARS and rng.random() < 0.65:
        capo = pick(rng, [0, 0, 1, 2, 3, 4, 5, 6])
        return sorted(guitar.voicing(rng).values()) if rng.random() < 0.4 else [key + capo for key in guitar.open_chord(rng)]
    low, high = instrument.span()
    root = round(rng.uniform(max(28, low + 1), max(29, low + 2, min(high, 96) - (3 if is_alone else 17))))
    steps = (0,) if is_alone else pick(rng, [(0,), (0, 7), (0, 12), (0, 7, 15), (0, 7, 16), (0, 4, 7, 12), *guitar.CHORDS[:7]])
    return [root + step for step in steps]


def held_sounds(rng: Rng, library: Library) -> Scene:
    """Notes and chords that are left to ring: as they are, under a tremolo or a chorus, or on two reeds that beat."""
    names, presets = FAMILIES[pick(rng, [0, 1, 1, 2, 2, 2, 2, 2, 4, 5, 6, 6])]
    (sound, voices), part, now = pick(rng, presets), Part(), rng.uniform(0.05, 0.5)
    effect = pick(rng, ["tremolo", "tremolo", "tremolo", "chorus", "none", "none"] + ["reeds"] * 4 * ("other" in names))
    detuning, looseness = pick(rng, [0, tuning(rng)]), pick(rng, [0, 0.02, 0.06])
    while now < CLIP_SECONDS - 0.5:
        instrument, seconds, gap = any_of(rng, library, names), rng.uniform(1.5, 2.9), rng.uniform(0.002, 0.028) * (names == GUITARS)
        for i, key in enumerate(held_keys(rng, instrument, voices == 1)):
            note = Note(now + i * gap, now + seconds, key + detuning + rng.normal(0, looseness), rng.uniform(0.5, 0.9))
            level_db = rng.normal(-20, 2)
            if effect == "reeds":
                sound_alone(rng, part, instrument, replace(note, pitch=note.pitch + rng.uniform(0.03, 0.24)), level_db - rng.uniform(1, 9))
                part.notes.pop()
            sound_alone(rng, part, instrument, note, level_db)
        now += seconds + pick(rng, [0.02, 0.3, 0.6])
    if effect in ("tremolo", "chorus"):
        (effects.tremolo if effect == "tremolo" else effects.chorus)(rng, part)
    return Scene([part], sound, voices, route=pick(rng, [Route.DIRECT, Route.DIRECT, Route.STUDIO]))


def steady_tone(rng: Rng, pitch: float) -> Array:
    """A clip's length of a reed or a pipe, at unit RMS."""
    amplitudes = HARMONICS ** -rng.uniform(0.7, 2.2) * gain(rng.normal(0, pick(rng, [0, 4]), len(HARMONICS)))
    pitches = pitch + rng.uniform(0.003, 0.04) * wander(rng, len(TIME), 15)
    tone = additive(hz(pitches), np.tile(amplitudes, (len(TIME), 1)).astype(np.float32))
    return tone / tone.std()


def swell(rng: Rng, _: Library) -> Scene:
    """A note that grows out of the noise, and so never begins."""
    pitch, noise_db = rng.integers(40, 88) + tuning(rng), rng.uniform(-85, -58)
    start_db, db_per_second = noise_db + rng.uniform(-18, 4), log_uniform(rng, 2, 18)
    level_db = np.minimum(start_db + db_per_second * TIME, rng.uniform(-32, -14))
    faint, sure = np.interp([-75, max(-56, noise_db + 6)], start_db + db_per_second * TIME, TIME)
    notes = [Note(faint, sure, pitch, level_db=-60, label=Label.FAINT), Note(sure, CLIP_SECONDS, pitch, level_db=-50, label=Label.HELD)]
    part = Part(steady_tone(rng, pitch) * np.repeat(gain(level_db[:-1]), HOP).astype(np.float32), notes)
    parts, (sound, voices) = over_noise(rng, part, noise_db), pick(rng, [(SUSTAINED, 1), (SUSTAINED, 0), (GENERAL, 0), (VOICE, 1)])
    return Scene(parts, sound, voices, route=Route.AS_IT_IS)


def sliding_note(rng: Rng, onset: float, pitch: float) -> tuple[Note, float, int]:
    """The note, how long after its onset it nears its goal, and how far that is."""
    step = int(pick(rng, [-1, 1]) * pick(rng, [2, 3, 3, 4, 5, 5, 6, 7, 7, 9, 12]))
    start, seconds = rng.uniform(0.15, 0.6), log_uniform(rng, 0.1, 0.8)
    note = Note(onset, onset + start + seconds + rng.uniform(0.25, 0.7), pitch, rng.uniform(0.5, 1), moves=True)
    time = note.curve_times()
    reach = np.clip((time - start) / seconds, 0, 1)
    reach = pick(rng, [reach, 0.5 - 0.5 * np.cos(np.pi * reach), reach - np.sin(2 * np.pi * reach) / (2 * np.pi)])
    note.bend = step * reach + pick(rng, [0, 0, 0.25]) * np.sin(2 * np.pi * rng.uniform(4.5, 6.5) * time)
    return note, float(time[np.argmax(abs(step) * (1 - reach) < 0.4)]), step


def slides(rng: Rng, library: Library) -> Scene:
    """A note follows its slide through the keys, and its goal is a new one. A string that is bent by a tone stays one note."""
    sound, low, detuning = pick(rng, [PLUCKED, PLUCKED, SUSTAINED, SUSTAINED, VOICE]), rng.integers(48, 66), tuning(rng)
    part, moves = Part(), [sliding_note(rng, rng.uniform(0.05, 0.5), low + detuning)]
    while moves[-1][0].offset < CLIP_SECONDS - 1:
        moves.append(sliding_note(rng, moves[-1][0].offset + rng.uniform(0.05, 0.5), low + rng.integers(8) + detuning))
    notes = [note for note, _, _ in moves]
    if sound == VOICE:
        part = vocalise(rng, notes, [True] * len(notes))
    elif rng.random() < 0.45:
        patch = Patch.invent(rng)
        patch.decays_per_second = np.minimum(patch.decays_per_second, 1.5)
        for note in notes:
            part.add(patch.sound(note), note.onset)
            part.notes.append(note)
    else:
        instrument = library.choose(rng, GUITARS if sound == PLUCKED else BOWED | {"trombone", "other"}, low - 5, low + 12)
        for note in notes:
            sound_alone(rng, part, instrument, note, rng.normal(0, 2))
    for heard, (_, arrival, step) in zip(part.notes[:], moves):
        if heard.onset + arrival < heard.offset - 0.05 and (sound != PLUCKED or abs(step) > 2):
            assert heard.bend is not None
            rest = heard.bend[round(arrival * RATE / HOP):] - step
            goal = replace(heard, onset=heard.onset + arrival, pitch=heard.pitch + step, moves=False)
            goal.bend, heard.offset = rest, goal.onset
            part.notes.append(goal)
    return Scene([part], sound, int(sound != PLUCKED), route=pick(rng, [Route.DIRECT, Route.STUDIO]))


def over_a_drone(rng: Rng, library: Library) -> Scene:
    """Where one note at a time is asked for, a far softer drone is a note only until the tune begins."""
    low, detuning, is_sung = rng.integers(55, 74), tuning(rng) / 2, rng.random() < 0.15
    wait = pick(rng, [0, 0, rng.uniform(0.3, 1.5)])
    score = [Note(note.onset + wait, note.offset + wait, note.pitch + detuning)
             for note in melody(rng, low, low + 14, rng.uniform(0.25, 0.6))]
    instrument = library.choose(rng, WINDS | BOWED, low, low + 14)
    if is_sung or rng.random() < 0.5:
        part = sing(rng, score) if is_sung else play_line(rng, instrument, score)
    else:
        part = Part()
        for note, following in zip(score, score[1:]):
            sound_alone(rng, part, instrument, replace(note, offset=note.offset - 0.06 * (note.pitch == following.pitch)), rng.normal(0, 2))
    if not part.notes:
        return Scene([], SUSTAINED)
    first, pitch = min(note.onset for note in part.notes), low + detuning - rng.integers(0, 22)
    start, level = max(0.0, first - wait - pick(rng, [0, 0, 0.03])), part.audio.std() * gain(-rng.uniform(12, 32))
    part.audio += level * steady_tone(rng, pitch) * np.clip((effects.SECONDS - start) / 0.04, 0, 1)
    part.notes.append(Note(start, first + 0.03, pitch, level_db=20 * np.log10(level), label=Label.PLAYED if wait else Label.DOUBTFUL))
    return Scene([part], VOICE if is_sung else SUSTAINED, 1, route=pick(rng, [Route.DIRECT, Route.STUDIO]), needs_preset=True)
