"""Runs the corpus's scorer, on the recordings as they are or on altered copies."""
import json
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from ..places import CORPUS, ROOT

RTPITCH = ROOT / "artifacts/bin/Cli/release/rtpitch"
EVALUATION = CORPUS.parent / "eval"
Table = dict[str, dict[str, float]]  # set, column


def score(*arguments: str, program: Path = RTPITCH, corpus: Path = EVALUATION) -> Table:
    """Fails if the engine is not causal."""
    command = [str(CORPUS.parents[1] / "tools/score"), "--json", "--corpus", str(corpus), "--run", shlex.quote(str(program)), *arguments]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def score_altered(*effects: str) -> Table:
    """After these sox effects."""
    with tempfile.TemporaryDirectory() as scratch:
        for path in (path for path in EVALUATION.rglob("*") if path.is_file()):
            copy = Path(scratch) / path.relative_to(EVALUATION)
            copy.parent.mkdir(exist_ok=True)
            if path.suffix == ".flac":
                subprocess.run(["sox", "-R", "-V1", str(path), str(copy), *effects], check=True)
            else:
                shutil.copyfile(path, copy)
        return score(corpus=Path(scratch))
