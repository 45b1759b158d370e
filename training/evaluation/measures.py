"""One clip's measures, from its labels and the files that `rtpitch transcribe` wrote. docs/internals/accuracy.md defines them."""
import csv
from collections import defaultdict
from pathlib import Path
from typing import Any

import mido
import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

from ..material.audio import Array, hz
from . import frames
from .frames import Columns
from .port import of_port

KEY_SEMITONES = 0.7  # a key is right for a pitch that lies between two
ANSWER_SECONDS, PROMPT_SECONDS, ONSET_SECONDS, FOUND_SECONDS = (-0.1, 0.25), (-0.03, 0.05), (-0.05, 0.05), (-0.15, 0.15)
NUMBERS = {"onset", "offset", "on_sent", "time", "pitch", "hz", "key", "velocity", "part"}
Clip = dict[str, Any]  # a row of clips.json
Measures = dict[str, Any]


def read_columns(path: Path) -> Columns:
    names, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    return {name: np.array([row[i] for row in rows], float if name in NUMBERS else str) for i, name in enumerate(names)}


def written_notes(path: Path) -> tuple[Array, Array]:
    messages = list(mido.MidiFile(path))
    times = np.cumsum([message.time for message in messages])
    ons = [i for i, message in enumerate(messages) if message.type == "note_on" and message.velocity]
    return times[ons], np.array([messages[i].note for i in ons])


def pairs(truth: Columns, times: Array, pitches: Array, window: tuple[float, float], semitones: float,
          allowed: Array | bool = True) -> tuple[Array, Array]:
    """As many pairs of a true note and a guess as there can be."""
    late = (times - truth["onset"][:, None] - sum(window) / 2).round(4)
    cents = 1200 * (np.log2(hz(truth["pitch"]))[:, None] - np.log2(hz(pitches)))  # through hertz, to round as mir_eval does
    fits = (abs(late) <= (window[1] - window[0]) / 2) & (abs(cents) <= round(100 * semitones)) & allowed
    guesses = maximum_bipartite_matching(csr_matrix(fits), "column")
    return np.flatnonzero(guesses >= 0), guesses[guesses >= 0]


def of_notes(truth: Columns, notes: Columns, written: tuple[Array, Array], parts: list[str]) -> Measures:
    def f_measure(times: Array, *rule: Any) -> float:
        return 200 * len(pairs(truth, times, *rule)[0]) / (len(truth["onset"]) + len(times))

    answered, answers = pairs(truth, notes["on_sent"], notes["key"], ANSWER_SECONDS, KEY_SEMITONES)
    found, finds = pairs(truth, notes["onset"], notes["pitch"], FOUND_SECONDS, 0.5)
    is_named = np.array(parts)[truth["part"].astype(int) - 1, None] == notes["instrument"]
    measures = {
        "note_f": f_measure(notes["onset"], notes["pitch"], ONSET_SECONDS, 0.5),
        "file_f": f_measure(*written, ONSET_SECONDS, KEY_SEMITONES),
        "live_f50": f_measure(notes["on_sent"], notes["key"], PROMPT_SECONDS, 0.5),
        "instr_f": f_measure(notes["onset"], notes["pitch"], ONSET_SECONDS, 0.5, is_named),
        "lags": 1000 * (notes["on_sent"][finds] - truth["onset"][found]), "counts": (len(truth["onset"]), len(notes["key"]), len(answers))}
    if "velocity" in truth:
        measures["velocity_r"] = 100 * np.corrcoef(truth["velocity"][answered], notes["velocity"][answers])[0, 1]
    return measures


def of_chords(chords: Columns, notes: Columns) -> Measures:
    foreign, found = 0, []
    for onset, offset, names in zip(chords["onset"], chords["offset"], chords["classes"]):
        tones, sent = np.array(names.split(), int), notes["key"][(onset <= notes["on_sent"]) & (notes["on_sent"] < offset)] % 12
        foreign += int((~np.isin(sent, tones)).sum())
        found.append(np.isin(tones, sent).mean())
    return {"foreign": 100 * foreign / max(1, len(notes["key"])), "tones": 100 * np.mean(found)}


def of_clip(clip: Clip, labels: Path, outputs: Path) -> Measures:
    """Both paths lack their files' endings."""
    true_notes, true_curves, chords = (Path(f"{labels}.{kind}.csv") for kind in ("notes", "f0", "chords"))
    notes, seconds, semitones = read_columns(Path(f"{outputs}.notes.csv")), clip["seconds"], clip["cents"] / 100
    if not clip["parts"]:
        return {"per_minute": 60 * len(notes["key"]) / seconds}
    if chords.exists():
        return of_chords(read_columns(chords), notes)
    truth = (frames.of_curves(read_columns(true_curves), "part", seconds) if true_curves.exists()
             else frames.of_notes(read_columns(true_notes), "part", seconds))
    guess = (frames.of_notes(notes, "stream", seconds) if true_notes.exists()
             else frames.of_curves(read_columns(Path(f"{outputs}.pitches.csv")), "stream", seconds))
    measures: Measures = {"frame_f": frames.frame_f(truth, guess, semitones), **of_port(Path(f"{outputs}.sent.mid"), truth, seconds)}
    if true_notes.exists():
        measures |= of_notes(read_columns(true_notes), notes, written_notes(Path(f"{outputs}.mid")), clip["parts"])
    if "--voices" in clip["args"]:
        measures["stream"] = frames.stream_accuracy(truth, guess, semitones)
        measures["stream_sent"] = frames.stream_accuracy(truth, frames.of_notes(notes, "stream_sent", seconds), semitones)
    return measures


def of_set(clips: list[Measures]) -> dict[str, float]:
    """Strays, misses and lags pool the notes; the rest are means over the clips."""
    values = defaultdict(list)
    for name, value in (item for measures in clips for item in measures.items()):
        values[name].append(value)
    counts, lags = values.pop("counts", None), values.pop("lags", [])
    row = {name: np.mean(each) for name, each in values.items()}
    if counts:
        played, sent, answered = np.sum(counts, 0)
        row["stray"], row["missed"] = 100 * (sent - answered) / played, 100 * (played - answered) / played
        row["lag_p50"], row["lag_p90"] = np.percentile(np.concatenate(lags), [50, 90])
    return {name: round(float(value), 1) for name, value in row.items()}
