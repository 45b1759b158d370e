"""Runs the program on a part of a recording."""
import subprocess
from pathlib import Path

import mido

from ..evaluation.scorer import RTPITCH
from ..places import CORPUS


def excerpt(name: str, start_seconds: float, seconds: float, folder: Path) -> Path:
    path = folder / "input.wav"
    subprocess.run(["sox", "-R", "-V1", str(CORPUS / name), "-r", "16000", str(path), "trim", str(start_seconds), str(seconds)], check=True)
    return path


def send(audio: Path, *flags: str) -> mido.MidiFile:
    sent = audio.with_suffix(".mid")
    subprocess.run([str(RTPITCH), "transcribe", str(audio), "--sent", str(sent), *flags], check=True, capture_output=True)
    return mido.MidiFile(sent)


def note_ons(sent: mido.MidiFile) -> list[tuple[float, int, bool]]:
    """Each one's time and key, and whether another key was down."""
    seconds, down, ons = 0.0, set[int](), []
    for message in sent:
        seconds += message.time
        if message.type == "note_on":
            ons.append((seconds, message.note, bool(down)))
            down.add(message.note)
        elif message.type == "note_off":
            down.discard(message.note)
    return ons
