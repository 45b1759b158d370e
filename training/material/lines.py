"""Winds, bows and sampled voices: one note at a time, with a player's timing, slurs, vibrato and scoops."""
from dataclasses import dataclass

import numpy as np

from .audio import BANK_RATE, CLIP_SAMPLES, CLIP_SECONDS, HOP, HOP_SECONDS, RATE, Array, Rng, band_noise, gain, log_uniform, pick, wander
from .bank import Instrument
from .part import CURVE_LEAD_SECONDS, Note, Part, mix, play
from .scores import one_at_a_time
from .stems import Stem
from .touch import Touch


@dataclass
class Manner:
    """How one player bends notes; sizes are in semitones."""
    vibrato: float
    scoop: float
    drift: float
    intonation: float
    glide_seconds: float
    lean: float = -0.6  # most players come up to a note; a hard-blown reed or a pressed bow comes down
    creep: float = 0  # an untrained singer takes much of a note to come up to it

    @staticmethod
    def of(rng: Rng, name: str) -> "Manner":
        if name == "voice":
            vibrato = log_uniform(rng, 0.04, 0.5) if rng.random() < 0.75 else rng.uniform(0.6, 1.3)
            return Manner(vibrato, rng.uniform(0.2, 1.8), rng.uniform(0.04, 0.2), rng.uniform(0.05, 0.25), rng.uniform(0.05, 0.14),
                          creep=rng.uniform(0.2, 0.8) * (rng.random() < 0.5))
        bowed = name in ("violin", "viola", "cello", "double-bass")
        return Manner(log_uniform(rng, 0.03, 0.6 if bowed else 0.3) * (rng.random() < 0.7), log_uniform(rng, 0.05, 1.1), 0.03, 0.07,
                      rng.uniform(0.005, 0.04), -0.6 if rng.random() < 0.6 else 0.5)

    def bend(self, rng: Rng, note: Note, before: Note | None, after: Note | None) -> Array:
        """`before` and `after` are the notes slurred to this one."""
        time = note.curve_times()
        grown = np.clip((time - rng.uniform(0, 0.25)) / 0.25, 0, 1)
        bend = self.vibrato * rng.uniform(0.4, 1.2) * grown * np.sin(2 * np.pi * rng.uniform(4.5, 7) * time + rng.uniform(0, 6.3))
        bend += self.drift * (wander(rng, len(time), 25) + 0.35 * wander(rng, len(time), 4))
        seconds = note.offset - note.onset
        settling_seconds = rng.uniform(0.01, 0.03 + 0.5 * self.glide_seconds)
        if before is None or abs(before.pitch - note.pitch) < 0.6:
            bend += self.scoop * rng.normal(self.lean, 0.6) * np.exp(-np.maximum(time, 0) / min(settling_seconds, seconds / 5))
        if self.glide_seconds > 0.045 and rng.random() < 0.35:  # a singer dips under the note on the way to it
            lowest_seconds = min(rng.uniform(0.02, 0.08), seconds / 5)
            bend -= self.scoop * rng.uniform(0.2, 1.1) * np.exp(-((time - lowest_seconds) / (1.2 * lowest_seconds)) ** 2)
        if self.creep:
            bend -= self.creep * rng.uniform(-0.2, 1.4) * np.exp(-np.maximum(time, 0) / min(0.25, 0.4 * seconds))
        if after is None:
            bend += self.scoop * rng.normal(-0.4, 0.4) * np.exp(np.minimum(time - seconds, 0) / min(0.05, seconds / 6))
        for other, distance in ((before, time), (after, seconds - time)):
            if other is not None and (self.glide_seconds > 0.045 or abs(other.pitch - note.pitch) < 2.5):
                bend += (other.pitch - note.pitch) * (0.5 - 0.5 * np.tanh(distance / (0.35 * self.glide_seconds)))
        return bend


def phrase(rng: Rng, score: list[Note], manner: Manner, repeats: float) -> tuple[list[Note], list[bool]]:
    """The notes as timed and tuned by a player, and whether each is slurred from the one before."""
    notes: list[Note] = []
    late, looseness = rng.normal(0, 0.012), rng.uniform(0.005, 0.035)
    looseness = min([looseness, *(0.12 * (note.offset - note.onset) for note in score)])
    for note in score:
        middle = (note.onset + note.offset) / 2
        edges = [note.onset, middle, note.offset] if middle - note.onset > 0.3 and rng.random() < repeats else [note.onset, note.offset]
        for onset, offset in zip(edges[:-1], edges[1:]):
            notes.append(Note(max(0.0, onset + late + rng.normal(0, looseness)), offset + late,
                              note.pitch + rng.normal(0, manner.intonation), rng.uniform(0.3, 0.9)))
    notes = [note for note in one_at_a_time(notes) if note.onset < CLIP_SECONDS]
    legato, detachment = rng.uniform(0, 0.9), log_uniform(rng, 0.015, 0.09)
    slurred = [False]
    for note, following in zip(notes[:-1], notes[1:]):
        adjacent = following.onset - note.offset < 0.1
        slurred.append(adjacent and abs(following.pitch - note.pitch) > 0.7 and rng.random() < legato)
        if adjacent:
            gap = 0 if slurred[-1] else min(detachment * rng.uniform(0.3, 1.7), 0.3 * (following.onset - note.onset))
            note.offset = following.onset - gap
    slurred.append(False)
    for i, note in enumerate(notes):
        note.bend = manner.bend(rng, note, notes[i - 1] if slurred[i] else None, notes[i + 1] if slurred[i + 1] else None)
    return notes, slurred


def pulsing_db(rng: Rng, note: Note, depth_db: float) -> Array:
    """A vibrato of the breath or the bow, which is more one of level than of pitch."""
    time = note.curve_times()
    turns = rng.uniform(4, 6.5) * time + 0.15 * wander(rng, len(time), 40) + rng.random()
    return depth_db * rng.uniform(0.5, 1) * np.clip((time - rng.uniform(0, 0.2)) / 0.2, 0, 1) * (np.sin(2 * np.pi * turns) - 0.5)


def underblow(rng: Rng, part: Part, instrument: Instrument, note: Note, level: float) -> None:
    """A flute's upper notes speak through a lower mode of the tube first."""
    pitch, ghost = note.pitch - (12 if note.pitch < 86 else pick(rng, [5, 7, 12, 19])) + rng.normal(0, 0.15), Part()
    play(ghost, instrument.choose(rng, pitch, 0.3, 0.5), Note(note.onset, note.onset + log_uniform(rng, 0.02, 0.1), pitch),
         level * gain(rng.uniform(-24, -6)), 0.02, skip_seconds=0.1, fade_in_seconds=0.015)
    part.audio += ghost.audio


def play_line(rng: Rng, instrument: Instrument, score: list[Note], contrast_db: float = 2) -> Part:
    part = Part()
    notes, slurred = phrase(rng, score, Manner.of(rng, instrument.name), 0.25)
    low, high = instrument.span()
    dynamics_db, breath = 3 * wander(rng, len(notes) + 1, 5), log_uniform(rng, 0.002, 0.06)
    release_seconds, is_flute = log_uniform(rng, 0.008, 0.04), instrument.name == "flute"
    pulse_db = rng.uniform(1, 6) * (rng.random() < (0.6 if is_flute else 0.12))
    for note, slur, level_db in zip(notes, slurred, dynamics_db):
        if low - 4 <= note.pitch <= high + 4:
            sample = instrument.choose(rng, note.pitch, note.offset - note.onset + 0.2, note.force)
            seconds = note.offset - note.onset
            quick = slur or rng.random() < (0.25 if seconds > 0.12 else 0.8)
            level = gain(level_db + rng.normal(0, contrast_db))
            if is_flute and note.pitch > 73.5 and rng.random() < 0.3:
                underblow(rng, part, instrument, note, level)
            play(part, sample, note, level, release_seconds * rng.uniform(0.6, 1.5),
                 skip_seconds=min(rng.uniform(0.08, 0.3), 0.3 * sample.seconds) if quick else 0,
                 fade_in_seconds=min(rng.uniform(0.012, 0.06), 0.4 * seconds) if quick else 0,
                 swell_db=1.5 * wander(rng, len(note.curve_times()), 40) + pulsing_db(rng, note, pulse_db),
                 touch=Touch.held(rng))
            part.add(level * breath * band_noise(rng, 1024, 500, 5000) * np.hanning(1024), note.onset - 0.03)
    return part


def play_stem(stem: Stem, start_seconds: float, semitones: float, lead_seconds: float) -> Part:
    """Real playing, repitched by resampling, from the first note that begins after `start_seconds`."""
    part, speed = Part(), 2 ** (semitones / 12)
    for onset, offset, pitch in stem.notes:
        note = Note(lead_seconds + (onset - start_seconds) / speed, lead_seconds + (offset - start_seconds) / speed, pitch + semitones)
        if onset >= start_seconds and note.onset < CLIP_SECONDS:
            hops = np.clip(onset + note.curve_times() * speed, onset + 0.02, offset - 0.02) / HOP_SECONDS
            note.bend = np.clip(stem.pitch.take(hops.astype(int), mode="clip") - pitch, -stem.reach_semitones, stem.reach_semitones)
            note.moves = stem.reach_semitones == np.inf
            part.notes.append(note)
    if part.notes:
        time = np.arange(CLIP_SAMPLES // HOP + 1) * HOP_SECONDS
        # The breath or the consonant before the first note stays, unless an earlier note would be heard with it.
        silent_until = max([-1, *(offset for onset, offset, _ in stem.notes if onset < start_seconds)]) + 0.25
        begins = min(part.notes[0].onset - CURVE_LEAD_SECONDS / 4, lead_seconds + (silent_until - start_seconds) / speed)
        fade = np.clip((time - begins) / 0.02, 0, 1)
        mix(part.audio, 0, stem.audio, (start_seconds - lead_seconds * speed) * BANK_RATE,
            np.full(len(time), speed * BANK_RATE / RATE), fade, HOP)
    return part
