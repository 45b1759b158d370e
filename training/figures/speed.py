"""The tables of cost and latency, from the benchmarks. They want an idle machine."""
import subprocess
import sys
import tempfile
from pathlib import Path

from ..evaluation.scorer import EVALUATION, RTPITCH
from ..places import CORPUS, ROOT
from .pages import rows_in


def printed(*command: str | Path) -> str:
    return rows_in(subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, cwd=ROOT).stdout)


def live(*arguments: str | Path) -> str:
    return printed("dotnet", "run", "-c", "Release", "-p:RunAnalyzers=false", "--project", "benchmarks/Live", "--", *arguments)


def raw(folder: Path, scratch: str) -> Path:
    path = Path(scratch) / "audio.f32"
    subprocess.run(["sox", "-V1", *sorted(folder.glob("*.flac")), "-r", "48000", "-c", "1", path], check=True)
    return path


def cost() -> str:
    return printed(ROOT / "benchmarks/cost.sh", RTPITCH, *sorted((EVALUATION / "quartet").glob("*.flac")))


def live_cost() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        return live("cost", raw(EVALUATION / "strums", scratch), RTPITCH)


def latency() -> str:
    return live("latency", RTPITCH)


def inputs() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        return live("inputs", RTPITCH, raw(EVALUATION / "quartet", scratch), "--preset", "ensemble", "--voices", "4")


def rehearsal() -> str:
    command = [sys.executable, "-m", "training.rehearsal", str(RTPITCH), str(CORPUS / "stems"), "artifacts/rehearsal"]
    return rows_in(subprocess.run(command, stdout=subprocess.PIPE, text=True, cwd=ROOT).stdout)  # a missed aim is a figure too
