"""Model-labels real guitar and piano playing. The teacher is a release's engine with its hindsight, which hears each take at several
pitches. A note that nearly every hearing finds was played; one that only some find is doubtful, and nothing is learned from it."""
import csv
import subprocess
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import mido
import numpy as np
import soundfile

from ..places import ROOT, WORK
from .audio import RATE, Array, read
from .part import Label, Note

TEACHER = "474cd03"
HEARINGS = ((0, 0.5), (-2, 0.5), (2, 0.5), (-1, 0.5), (1, 0.9))  # semitones, and the sensitivity
SAME_SECONDS = 0.05
STRUMMED_CHORDS = ((0, 4, 7), (7, 11, 2), (5, 9, 0), (9, 0, 4))  # C, G, F and A minor
STRUMMED_KEYS = range(40, 70)


@dataclass
class Vote:
    onset: float
    offset: float
    key: int
    pitch: float | None  # None where it is only in the MIDI file
    level_db: float
    is_written: bool


@cache
def teacher() -> Path:
    folder = WORK / f"teacher-{TEACHER}"
    folder.mkdir(parents=True, exist_ok=True)
    source = subprocess.run(["git", "-C", str(ROOT), "archive", TEACHER], check=True, stdout=subprocess.PIPE).stdout
    subprocess.run(["tar", "-x", "-C", str(folder)], input=source, check=True)
    subprocess.run(["dotnet", "build", str(folder / "src/Cli"), "-c", "Release", "-p:RunAnalyzers=false"],
                   check=True, stdout=subprocess.DEVNULL)
    return folder / "artifacts/bin/Cli/release/rtpitch"


def level_of(velocity: int) -> float:
    """The inverse of TrackedNote.VelocityOf, as the RMS that a label carries."""
    return (velocity - 127) / 2.17 - 11


def hear(audio: Array, preset: str, semitones: int, sensitivity: float) -> list[Vote]:
    """The notes that were sent and those that hindsight wrote. Another sample rate is another pitch."""
    speed = 2 ** (semitones / 12)
    with tempfile.TemporaryDirectory() as scratch:
        soundfile.write(f"{scratch}/in.wav", audio, round(RATE * speed), "FLOAT")
        subprocess.run([teacher(), "transcribe", f"{scratch}/in.wav", "--preset", preset, "--sensitivity", str(sensitivity),
                        "-o", f"{scratch}/out.mid", "--notes", f"{scratch}/out.csv"], check=True, capture_output=True)
        votes = [Vote(float(row["onset"]) * speed, float(row["offset"]) * speed, int(row["key"]) - semitones,
                      float(row["pitch"]) - semitones, level_of(int(row["velocity"])), False)
                 for row in csv.DictReader(Path(f"{scratch}/out.csv").read_text().splitlines())]
        now, sounding = 0.0, dict[tuple[int, int], Vote]()
        for message in mido.MidiFile(f"{scratch}/out.mid"):
            now += message.time * speed
            if message.type == "note_on" and message.velocity:
                votes.append(Vote(now, now, message.note - semitones, None, level_of(message.velocity), True))
                sounding[message.channel, message.note] = votes[-1]
            elif message.type in ("note_on", "note_off") and (message.channel, message.note) in sounding:
                sounding.pop((message.channel, message.note)).offset = now
    return votes


def agreed(votes: list[Vote], hearings: int) -> list[Note]:
    """Past the end on which the hearings agree, a note may still be heard."""
    groups: list[list[Vote]] = []
    for vote in sorted(votes, key=lambda vote: (vote.key, vote.onset)):
        if groups and groups[-1][-1].key == vote.key and vote.onset - groups[-1][0].onset < 1.5 * SAME_SECONDS:
            groups[-1].append(vote)
        else:
            groups.append([vote])
    notes = []
    for group in groups:
        written, pitches = [vote for vote in group if vote.is_written], [vote.pitch for vote in group if vote.pitch is not None]
        onset, last = float(np.median([vote.onset for vote in written or group])), max(vote.offset for vote in group)
        note = Note(onset, last + 0.1, group[0].key, level_db=float(np.median([vote.level_db for vote in group])), label=Label.DOUBTFUL)
        if len(written) >= 0.8 * hearings and pitches and abs(np.median(pitches) - note.pitch) < 0.4:
            sure_until = float(np.percentile([vote.offset for vote in written], 25))
            notes += [replace(note, offset=sure_until, pitch=float(np.median(pitches)), label=Label.PLAYED),
                      replace(note, onset=sure_until, label=Label.FAINT)]
        elif written:
            notes.append(note)
    return notes


def label_take(paths: list[Path], preset: str) -> list[Note]:
    """From one or more microphones' recordings of it."""
    hearings = [hear(read(paths[i % len(paths)], RATE), preset, *hearing) for i, hearing in enumerate(HEARINGS)]
    return agreed([vote for votes in hearings for vote in votes], len(hearings))


def at_strums(notes: list[Note], times: Array) -> list[Note]:
    """Where the strums' times and the chords are known, any tone of the chord may begin at a strum, and no other note at any time."""
    kept = []
    for time, following in zip(times, [*times[1:], times[-1] + 2]):
        near = [note for note in notes if note.label == Label.PLAYED and note.onset < following - SAME_SECONDS and note.offset > time + 0.1]
        counts = [sum(round(note.pitch) % 12 in chord for note in near) for chord in STRUMMED_CHORDS]
        tones = {tone for chord, count in zip(STRUMMED_CHORDS, counts) if count >= max(counts) - (max(counts) < 3) for tone in chord}
        played = [note for note in near if -SAME_SECONDS < note.onset - time < 2 * SAME_SECONDS]
        kept += [note for note in played if note not in kept]
        for key in (key for key in STRUMMED_KEYS if key % 12 in tones):
            is_played = any(round(note.pitch) == key for note in played)
            label = Label.FAINT if is_played else Label.DOUBTFUL
            kept.append(Note(time + 0.05 * is_played, following + 0.15, key, level_db=-40, label=label))
    return kept
