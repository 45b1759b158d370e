"""Runs rtpitch on a corpus's labelled recordings, as they are or altered, and scores what it writes."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import soundfile

from ..places import CORPUS, ROOT
from .measures import Clip, Measures, of_clip, of_set, read_columns

BUILD = "artifacts/bin/Cli/release/rtpitch"
RTPITCH = Path(os.environ.get("RTPITCH", ROOT / BUILD)).resolve()
EVALUATION = CORPUS.parent / "eval"
CUT_NOTES = (2, 8, 14)  # of each set's first clip
Table = dict[str, dict[str, float]]  # set, column


def transcribe(command: Sequence[str | Path], audio: Path, outputs: Path) -> None:
    subprocess.run([*command, audio, "-o", f"{outputs}.mid", "--notes", f"{outputs}.notes.csv", "--pitches", f"{outputs}.pitches.csv",
                    "--sent", f"{outputs}.sent.mid"], check=True, capture_output=True)


def note_ons(outputs: Path) -> list[tuple[float, ...]]:
    notes = read_columns(Path(f"{outputs}.notes.csv"))
    return sorted(zip(notes["on_sent"], notes["key"], notes["stream_sent"]))


def is_causal(command: Sequence[str | Path], audio: Path, outputs: Path) -> bool:
    """Whether the note-ons up to some of them stay the same when silence follows."""
    (samples, rate), sent = soundfile.read(audio, dtype="float32"), note_ons(outputs)
    for seconds in (sent[number][0] for number in CUT_NOTES if number < len(sent) - 1):
        cut = outputs.with_name(f"{outputs.name}-{seconds}")
        soundfile.write(f"{cut}.wav", np.r_[samples[:int((seconds + 0.001) * rate) + 1], np.zeros(rate // 2)], rate, "FLOAT")
        transcribe(command, Path(f"{cut}.wav"), cut)
        if [on for on in note_ons(cut) if on[0] <= seconds] != [on for on in sent if on[0] <= seconds]:
            return False
    return True


def score_clip(program: Path, flags: Sequence[str], names_parts: bool, corpus: Path, scratch: Path, clip: Clip, is_cut: bool) -> Measures:
    labels, outputs = corpus / clip["set"] / clip["name"], scratch / clip["set"] / clip["name"]
    line_up = ["--instruments", ",".join(clip["parts"])] if names_parts else []
    command = [program, "transcribe", *clip["args"], *line_up, *flags]
    outputs.parent.mkdir(exist_ok=True)
    transcribe(command, Path(f"{labels}.flac"), outputs)
    if is_cut and not is_causal(command, Path(f"{labels}.flac"), outputs):
        sys.exit(f"In {labels}, a note-on depends on the audio after it.")
    return of_clip(clip, labels, outputs)


def score(*flags: str, sets: Collection[str] = (), names_parts: bool = False, checks_causality: bool = False, program: Path = RTPITCH,
          corpus: Path = EVALUATION) -> Table:
    if not (corpus / "clips.json").exists():
        sys.exit(f"There is no {corpus / 'clips.json'}. RTPITCH_CORPUS names the corpus; docs/internals/training.md gives its layout.")
    clips = [clip for clip in json.loads((corpus / "clips.json").read_text()) if not sets or clip["set"] in sets]
    firsts = {clip["set"]: clip for clip in reversed(clips)}
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        scores = list(pool.map(partial(score_clip, program, flags, names_parts, corpus, Path(scratch)), clips,
                               [checks_causality and clip is firsts[clip["set"]] for clip in clips]))
    return {name: of_set([each for clip, each in zip(clips, scores) if clip["set"] == name])
            for name in dict.fromkeys(clip["set"] for clip in clips)}


def score_altered(*effects: str, sets: Collection[str]) -> Table:
    """After these sox effects."""
    with tempfile.TemporaryDirectory() as scratch:
        for path in (path for path in EVALUATION.rglob("*") if path.is_file() and path.parent.name in (*sets, EVALUATION.name)):
            copy = Path(scratch) / path.relative_to(EVALUATION)
            copy.parent.mkdir(exist_ok=True)
            if path.suffix == ".flac":
                subprocess.run(["sox", "-R", "-V1", str(path), str(copy), *effects], check=True)
            else:
                shutil.copyfile(path, copy)
        return score(sets=sets, corpus=Path(scratch))
