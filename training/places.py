"""Where the inputs, the intermediate files and the shipped models are."""
import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CORPUS = Path(os.environ.get("RTPITCH_CORPUS", ROOT.parent / "shared/corpus")) / "train"
WORK = Path(os.environ.get("RTPITCH_WORK", ROOT / "artifacts/training"))
MODELS = ROOT / "src/Dsp/Models"
