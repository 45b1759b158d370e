"""Renders what was sent with FluidSynth, and compares pitch and loudness with the input's. aubio reads both pitches."""
import subprocess
import tempfile
from pathlib import Path

import mido
import numpy as np
import soundfile

from ..evaluation.scorer import Table
from ..material.audio import Array
from .playing import excerpt, send

SOUNDFONT = "/usr/share/sounds/sf2/FluidR3_GM.sf2"
SAWTOOTH_LEAD, FRAME_SAMPLES, SECONDS = "82", 160, 20
LAG_FRAMES = 3  # the engine's usual lag, which is measured elsewhere
LOUD_DB = 25  # frames within this of the loudest are playing
PLAYERS = {"oboe": ("stems/Maria/AuSep_1_ob_11_Maria.flac", "solo"), "violin": ("stems/Rondeau/AuSep_1_vn_35_Rondeau.flac", "solo"),
           "trumpet": ("stems/Slavonic/AuSep_1_tpt_31_Slavonic.flac", "solo"), "singer": ("singing/song02.flac", "voice")}

# The legato and portamento switches make a channel of FluidSynth monophonic and gliding; the last two give a glide of 20 ms.
MONO_GLIDE = ((68, 127), (65, 127), (5, 0), (37, 20))


def render(sent: mido.MidiFile, controls: tuple[tuple[int, int], ...], folder: Path) -> Path:
    sent.tracks[-1][:0] = [mido.Message("control_change", control=number, value=value) for number, value in controls]
    sent.save(folder / "played.mid")
    subprocess.run(["fluidsynth", "-niq", "-R0", "-C0", "-r16000", "-Ofloat", "-o", "synth.dynamic-sample-loading=1",
                    "-F", str(folder / "synth.wav"), SOUNDFONT, str(folder / "played.mid")], check=True, capture_output=True)
    return folder / "synth.wav"


def curves(audio: Path, first_frame: int) -> tuple[Array, Array]:
    """Pitch in semitones and level in decibels, every 10 ms."""
    samples, rate = soundfile.read(audio, always_2d=True)
    samples = samples.mean(1) / abs(samples).max()
    soundfile.write(loud := audio.with_name("loud.wav"), samples, rate)  # aubio takes a quiet sound for silence
    command = ["aubiopitch", "-i", str(loud), "-p", "yinfast", "-u", "midi", "-B", "512", "-H", str(FRAME_SAMPLES), "-s", "-90"]
    pitches = np.loadtxt(subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines())[:, 1]
    powers = np.convolve(samples ** 2, np.ones(3 * FRAME_SAMPLES))[FRAME_SAMPLES::FRAME_SAMPLES]
    return pitches[first_frame:], 10 * np.log10(powers[first_frame:] + 1e-12)


def compare(played: tuple[Array, Array], sounded: tuple[Array, Array]) -> dict[str, float]:
    count = min(map(len, played + sounded))
    pitch, level, synth_pitch, synth_level = (curve[:count] for curve in played + sounded)
    both = (level > level.max() - LOUD_DB) & (synth_level > synth_level.max() - 2 * LOUD_DB)
    cents = 100 * abs(pitch - synth_pitch)[both]
    return {"median_cents": round(float(np.median(cents)), 1), "within_50_cents": round(100 * float(np.mean(cents < 50)), 1),
            "loudness_r": round(float(np.corrcoef(level[both], synth_level[both])[0, 1]), 2)}


def measure() -> Table:
    table: Table = {}
    with tempfile.TemporaryDirectory() as scratch:
        for player, (name, preset) in PLAYERS.items():
            audio = excerpt(name, 2, SECONDS, Path(scratch))
            played = curves(audio, 0)
            for synth, expression, controls in (("plain", "off", ()), ("expression", "expression", ()), ("mono", "expression", MONO_GLIDE)):
                flags = ["--preset", preset, "--program", SAWTOOTH_LEAD, "--expression", expression]
                sent = send(audio, *flags, "--dynamics", "1" if expression == "off" else "0")
                table[f"{player}, {synth}"] = compare(played, curves(render(sent, controls, Path(scratch)), LAG_FRAMES))
    return table
