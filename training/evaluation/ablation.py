"""Builds the engine without one use of the papers' evidence, and scores it. Nothing is trained again."""
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import soundfile

from ..clips import SEED, Renderer
from ..ears import EARS
from ..export import arrays_of
from ..material.audio import CLIP_SECONDS, RATE
from ..model_file import HEAD
from ..places import MODELS, ROOT
from ..taps import EVIDENCE_PLANES, GATE_TAPS, NETWORK_TAPS, places_of
from .scorer import BUILD, Table, score

SETS = ("lone notes", "quartet", "guitar", "piano")
LONE_CLIPS = 40
CATCH = "net.Catch(evidence, beliefs, mostSounding);"


def deaf_to(part: str, model: bytes) -> bytes:
    """The gate and the network read zeros in place of that evidence."""
    tables = bytearray(model[HEAD.size:])
    arrays = arrays_of(tables)
    for weights, taps in ((arrays[1], GATE_TAPS), (arrays[7], NETWORK_TAPS)):
        weights.reshape(-1, len(taps))[:, places_of(EVIDENCE_PLANES[part], taps)] = 0
    return model[:HEAD.size] + tables


def write_lone_notes(folder: Path) -> None:
    """A corpus of one set, from the held-out instruments."""
    (folder / SETS[0]).mkdir(parents=True)
    for number, clip in enumerate(Renderer(SEED, EARS["general"]).validation("lone", LONE_CLIPS)):
        soundfile.write(folder / SETS[0] / f"{number}.flac", clip.audio.astype(float), RATE, "PCM_24")
        rows = [f"{note.onset},{min(note.offset, CLIP_SECONDS)},{note.pitch},1\n" for note in clip.notes]
        (folder / SETS[0] / f"{number}.notes.csv").write_text("onset,offset,pitch,part\n" + "".join(rows))
    (folder / "clips.json").write_text(json.dumps([
        {"set": SETS[0], "name": str(number), "seconds": CLIP_SECONDS, "args": [], "parts": ["any"], "cents": 50}
        for number in range(LONE_CLIPS)]))


def score_without(part: str, copy: Path, lone_notes: Path) -> Table:
    shutil.copytree(ROOT / "src/Dsp", copy / "src/Dsp", dirs_exist_ok=True, copy_function=shutil.copy)
    detector = copy / "src/Dsp/Fused/FusedDetector.cs"
    if part in EVIDENCE_PLANES:
        for model in (copy / MODELS.relative_to(ROOT) / ear.file() for ear in EARS.values()):
            model.write_bytes(deaf_to(part, model.read_bytes()))
    else:
        assert CATCH in detector.read_text()
        detector.write_text(detector.read_text().replace(CATCH, ""))
    subprocess.run(["dotnet", "build", str(copy / "src/Cli"), "-c", "Release", "-p:RunAnalyzers=false"],
                   check=True, stdout=subprocess.DEVNULL)
    return score(sets=SETS, program=copy / BUILD) | score(program=copy / BUILD, corpus=lone_notes)


def scores_without_each_part() -> dict[str, Table]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(ROOT, Path(scratch) / "copy", ignore=shutil.ignore_patterns(".git", "artifacts", "node_modules"))
        write_lone_notes(lone_notes := Path(scratch) / "lone")
        runs = {"as it ships": score(sets=SETS) | score(corpus=lone_notes)}
        titles = {"safety net": "no safety net", "plca": "network deaf to PLCA", "partials": "deaf to the partials"}
        return runs | {title: score_without(part, copy, lone_notes) for part, title in titles.items()}
