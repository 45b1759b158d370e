"""Measures the report against its bars, and plots the errors. Arguments: rtpitch, the stems, a folder, and the measures (or all)."""
import random
import sys
from pathlib import Path
from typing import Any, Callable

import numpy as np
from matplotlib.figure import Figure

from .mixtures import Note, Work, delayed, retuned, with_note_retuned

# Each mixture has this many notes put off, drawn from all that last this long and lie this far apart.
NOTES_A_MIXTURE, LEAST_NOTE_SECONDS, LEAST_GAP_SECONDS = 3, 0.3, 3
SEEDS = range(6)
Report = dict[str, Any]


def apart(report: Report, player: int, field: str) -> float:
    """From the others' mean, since the group's own mean moves with each of its players."""
    values = {each["stream"] - 1: each[field] for each in report["players"] if each[field] is not None}
    return values.pop(player, np.nan) - float(np.mean(list(values.values())))


def moved_players(works: list[Work], field: str, amount: float, bar: float, move: Callable[[np.ndarray, float], np.ndarray]) -> bool:
    errors = {}
    for number, work in enumerate(works):
        plain = work.report("plain", lambda: work.stems)
        for player, instrument in enumerate(work.instruments):
            signed = amount * (-1) ** (number + player)
            moved = work.report(f"{field}{player + 1}", lambda: work.with_stem(player, move(work.stems[player], signed)))
            found = apart(moved, player, field) - apart(plain, player, field)
            errors[f"{work.name} {player + 1} {instrument}"] = (found - signed) * np.sign(signed)
    plot(errors, bar, works[0].out / f"{field}.png")
    sizes = np.abs(list(errors.values()))
    print(f"| One player moved by {amount} {field.split('_')[-1]} | within {bar} | {np.sum(sizes <= bar)} of {len(sizes)};",
          f"median error {np.nanmedian(sizes):.0f}, worst {np.nanmax(sizes):.0f} |")
    print(*(f"  {name}: {error:+.1f}\n" for name, error in errors.items() if not abs(error) <= bar), sep="", end="", file=sys.stderr)
    return bool(np.all(sizes <= bar))


def plot(errors: dict[str, float], bar: float, path: Path) -> None:
    figure = Figure((7, 7), layout="tight")
    axes = figure.subplots(subplot_kw={"xlabel": "found, less the true amount"})
    axes.axvspan(-bar, bar, color="0.9")
    axes.barh(list(errors), list(errors.values()))
    figure.savefig(path)


def draw_notes(work: Work, seed: int) -> list[tuple[int, Note, int]]:
    draw = random.Random(f"{work.name} {seed}")
    chosen: list[tuple[int, Note, int]] = []
    while len(chosen) < NOTES_A_MIXTURE:
        player = draw.randrange(len(work.stems))
        note = draw.choice([note for note in work.notes(player) if note.offset - note.onset >= LEAST_NOTE_SECONDS])
        if all(abs(note.onset - other.onset) >= LEAST_GAP_SECONDS for _, other, _ in chosen):
            chosen.append((player, note, draw.choice([-35, 35])))
    return chosen


def spoiled(work: Work, chosen: list[tuple[int, Note, int]]) -> list[np.ndarray]:
    stems = list(work.stems)
    for player, note, cents in chosen:
        stems[player] = with_note_retuned(stems[player], note, cents)
    return stems


def single_notes(works: list[Work], seeds: range = SEEDS) -> bool:
    found, blamed_on_another, total = 0, 0, 0
    for work in works:
        for seed in seeds:
            chosen = draw_notes(work, seed)
            moments = work.report(f"notes{seed}", lambda: spoiled(work, chosen))["moments"]
            for player, note, cents in chosen:
                streams = [moment["stream"] for moment in moments if moment["kind"] == ("sharp" if cents > 0 else "flat")
                           and note.onset - 0.2 < moment["time"] < note.offset and abs(moment["key"] - note.pitch) < 1]
                found += player + 1 in streams
                blamed_on_another += bool(streams) and player + 1 not in streams
                total += 1
    print(f"| Single notes put 35 cents off | 80 % among the moments | {100 * found / total:.0f} % of {total},",
          f"and {blamed_on_another} under a wrong name |")
    return found >= 0.8 * total


def true_moments(works: list[Work]) -> bool:
    """Has no bar: whether the named player's own microphone has that note, and out of tune in that direction."""
    theirs, out_of_tune = [], []
    for work in works:
        report = work.report("plain", lambda: work.stems)
        for moment in report["moments"]:
            aim = moment["key"] + 12 * np.log2(report["tuning_hz"] / 440)
            cents = [100 * (note.pitch - aim) for note in work.notes(moment["stream"] - 1)
                     if note.onset < (moment["time"] + moment["end"]) / 2 < note.offset and abs(note.pitch - aim) < 1]
            theirs.append(bool(cents))
            if cents and moment["kind"] in ("sharp", "flat"):
                out_of_tune.append(cents[0] * (1 if moment["kind"] == "sharp" else -1) >= 10)
    print(f"| Nothing | | {sum(theirs)} of {len(theirs)} moments are the named player's notes;",
          f"{sum(out_of_tune)} of {len(out_of_tune)} about pitch are 10 cents out or more |")
    return True


def whole_group(works: list[Work]) -> bool:
    tuning, cents, timing, kept = [], [], [], []
    for number, work in enumerate(works):
        shift = 30 * (-1) ** number
        plain = work.report("plain", lambda: work.stems)
        moved = work.report("group", lambda: [retuned(np.sum(work.stems, axis=0), shift)])
        tuning.append(abs(1200 * np.log2(moved["tuning_hz"] / plain["tuning_hz"]) - shift))
        cents += [abs(a["cents"] - b["cents"]) for a, b in zip(plain["players"], moved["players"])]
        timing += [abs(a["timing_ms"] - b["timing_ms"]) for a, b in zip(plain["players"], moved["players"])]
        kept += [any((a["stream"], a["kind"]) == (b["stream"], b["kind"]) and abs(a["time"] - b["time"]) < 0.2 for b in moved["moments"])
                 for a in plain["moments"]]
    print(f"| The group moved by 30 cents | only the tuning changes | tuning within {max(tuning):.1f} cents; players change by up to",
          f"{max(cents):.1f} cents and {max(timing):.0f} ms; {sum(kept)} of {len(kept)} moments stay |")
    return bool(max(tuning) <= 5 and max(cents) <= 5 and max(timing) <= 15)


def main() -> None:
    rtpitch, stems, out = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    out.mkdir(parents=True, exist_ok=True)
    works = [Work(folder, rtpitch, out) for folder in sorted(stems.iterdir())]
    measures = {
        "cents": lambda: moved_players(works, "cents", 20, 5, retuned),
        "timing": lambda: moved_players(works, "timing_ms", 60, 15, delayed),
        "group": lambda: whole_group(works),
        "notes": lambda: single_notes(works),
        "moments": lambda: true_moments(works),
    }
    print("| what was done | aim | found |\n|---|---|---|")
    sys.exit(not all([measures[name]() for name in sys.argv[4:] or measures]))


if __name__ == "__main__":
    main()
