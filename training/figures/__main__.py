"""Measures the manual's figures and rewrites their tables. RTPITCH names the program, which should be a download's."""
import argparse
from collections.abc import Callable

from . import accuracy, speed
from .pages import rewrite

QUICK = (accuracy.headline, accuracy.scores, accuracy.other_scores, accuracy.port, accuracy.detectors, accuracy.modes, accuracy.streams,
         accuracy.playing, speed.cost)
SLOW = (speed.live_cost, speed.latency, speed.inputs, speed.rehearsal, accuracy.evidence)


def main() -> None:
    tables: dict[str, Callable[[], str]] = {measure.__name__.replace("_", "-"): measure for measure in QUICK + SLOW}
    parser = argparse.ArgumentParser(prog="python3 -m training.figures", description=__doc__)
    parser.add_argument("table", nargs="*", help=f"of {', '.join(tables)}; the quick ones unless given")
    parser.add_argument("--slow", action="store_true", help="those that play in real time, or build the program again")
    options = parser.parse_args()
    if unknown := set(options.table) - set(tables):
        parser.error(f"there is no table {', '.join(sorted(unknown))}")
    for name, measure in tables.items():
        if name in options.table or (measure in SLOW if options.slow else measure in QUICK and not options.table):
            text = measure()
            if not text:
                raise SystemExit(f"The table '{name}' could not be measured.")
            rewrite(name, text)
            print(text, flush=True)


main()
