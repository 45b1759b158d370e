"""Scores the engine, and prints JSON. Build first: dotnet build src/Cli -c Release."""
import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path

from .scorer import Table, score

BASELINE = Path(__file__).with_name("baseline.json")
HIGHER_IS_BETTER = ("frame_f", "note_f", "file_f", "live_f50", "velocity_r", "stream", "stream_sent", "instr_f", "tones")
LOWER_IS_BETTER = ("stray", "missed", "lag_p50", "per_minute", "foreign", "off_pitch", "flicks")
GUARDED = HIGHER_IS_BETTER + LOWER_IS_BETTER
ALLOWED_LOSS = 1.0  # points, milliseconds or notes a minute


def is_worse(column: str, now: float | None, was: float) -> bool:
    return now is None or (now - was if column in LOWER_IS_BETTER else was - now) > ALLOWED_LOSS + 1e-9


def check() -> Table:
    """Fails when a set's figure is more than a point worse than the baseline."""
    table = score(checks_causality=True)
    losses = [f"{name} {column}: {table[name].get(column)}, was {was}" for name, row in json.loads(BASELINE.read_text()).items()
              for column, was in row.items() if is_worse(column, table[name].get(column), was)]
    if losses:
        sys.exit("Scores have worsened:\n" + "\n".join(losses))
    return table


def baseline() -> Table:
    table = score()
    rows = [f'  "{name}": {json.dumps({column: row[column] for column in GUARDED if column in row})}' for name, row in table.items()]
    BASELINE.write_text("{\n" + ",\n".join(rows) + "\n}\n")
    return table


# These import late, so that the check needs no PyTorch.
def chords() -> Table:
    from .chords import score_chords
    return score_chords()


def instruments() -> Table:
    from .instruments import score_instruments
    return score_instruments()


def profiles() -> Table:
    from .profiles import score_profiles
    return score_profiles()


def main() -> None:
    jobs: dict[str, Callable[[], Table]] = {job.__name__: job for job in (check, baseline, chords, instruments, profiles)}
    parser = argparse.ArgumentParser(prog="python3 -m training.evaluation", description=__doc__)
    parser.add_argument("job", choices=jobs)
    for name, row in jobs[parser.parse_args().job]().items():
        print(json.dumps({name: row}))


main()
