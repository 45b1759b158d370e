"""The tables of accuracy, from the corpus."""
from functools import cache

from ..evaluation.scorer import Table, score, score_altered
from ..performance import slurs, synths
from .pages import table

TITLES = {
    "solo": "solo wind or violin", "duet": "duet of those", "trio": "trio", "quartet": "quartet", "chamber": "two players and a piano",
    "guitar": "acoustic guitar", "electric": "electric guitar*", "amped": "overdriven guitar*", "bass": "electric* and double bass",
    "bass-lines": "electric bass lines", "piano": "piano", "piano-room": "piano across a room", "singing": "amateur singing",
    "flute": "concert flute", "sax": "one very fast sax line", "violin": "violin in a hall", "humming": "humming", "choir": "four singers*",
    "speech": "two talkers, within 10 %",
}
FEW = ("solo", "quartet", "guitar", "electric", "piano", "singing")
# Frame F / note F, as they come with the corpus: Basic Pitch, Silvet's live mode, and aubio 0.4.9.
PEERS = {
    "solo": ("88.1/79.3", "70.0/56.9", "81.0/70.1"), "quartet": ("86.3/68.3", "53.0/33.1", "14.8/14.3"),
    "guitar": ("83.7/82.3", "64.0/55.5", "41.1/35.8"), "electric": ("76.3/69.6", "", ""), "piano": ("70.4/69.2", "43.9/44.4", "17.0/25.6"),
    "singing": ("68.5/46.6", "52.9/30.9", "43.7/29.9"),
}


@cache
def usual() -> Table:
    return score()


@cache
def under(*flags: str) -> Table:
    return score(*flags, sets=FEW)


def cell(row: dict[str, float], *columns: str) -> str:
    return "/".join(f"{row[column]:.{0 if column.startswith('lag') else 1}f}" for column in columns if column in row)


def across(scores: Table, names: tuple[str, ...], rows: dict[str, str]) -> list[list[str]]:
    return [[title, *(cell(scores[name], column) for name in names)] for title, column in rows.items()]


def headline() -> str:
    rows = {"stray notes for every 100 played": "stray", "missed notes": "missed", "median lag, ms": "lag_p50", "note F-measure": "note_f"}
    peer = ["the same for Basic Pitch, offline", *(PEERS[name][0].split("/")[1] for name in FEW)]
    return table(["", *(TITLES[name].rstrip("*") for name in FEW)], [*across(usual(), FEW, rows), peer])


def scores() -> str:
    columns = [("stray", "missed"), ("lag_p50", "lag_p90"), ("live_f50",), ("frame_f", "note_f", "file_f")]
    return table(["set", "stray/missed", "lag", "live F50", "frame/note/file F"],
                 ([title, *(cell(usual()[name], *column) for column in columns)] for name, title in TITLES.items()))


def other_scores() -> str:
    quiet = score_altered("gain", "-20", sets=FEW)
    moved = max(abs(quiet[name][column] - usual()[name][column]) for name in FEW for column in ("stray", "missed", "frame_f", "note_f"))
    rows = {"note-ons a minute in clocks, sneezes and drums; in talk under `guitar` or `piano`": ("per_minute", "noise", "talk"),
            "% of note-ons outside the chord, in strums; in held chords": ("foreign", "strums", "held-chords"),
            "velocity's correlation with a piano's own, in %; across a room": ("velocity_r", "piano", "piano-room")}
    return table(["measure", "found"], [
        *([title, "; ".join(cell(usual()[name], column) for name in names)] for title, (column, *names) in rows.items()),
        ["the most that a score moves with the input 20 dB quieter", f"{moved:.1f}"]])


def port() -> str:
    names = ("solo", "flute", "sax", "singing", "humming", "electric", "guitar")
    return table(["", *names], across(usual(), names, {"off pitch": "off_pitch", "flicks": "flicks"}))


def detectors() -> str:
    runs = [usual(), under("--detector", "plca"), under("--detector", "partials")]
    return table(["set", "`fused`", "`plca`", "`partials`", "Basic Pitch", "Silvet live", "aubio"],
                 ([name, *(cell(run[name], "frame_f", "note_f") for run in runs), *PEERS[name]] for name in FEW))


def modes() -> str:
    from ..evaluation.plot import plot_latency
    fast, accurate = under("--latency", "fast"), under("--latency", "accurate")
    others = {name: under("--detector", name) for name in ("plca", "partials")}
    plot_latency({"fast": fast, "balanced": usual(), "accurate": accurate} | others)
    return table(["stray/missed/lag", *FEW], ([title, *(cell(run[name], "stray", "missed", "lag_p50") for name in FEW)]
                                              for title, run in (("`fast`", fast), ("`accurate`", accurate))))


def streams() -> str:
    names = ("duet", "trio", "quartet", "choir", "speech", "chamber")
    told: Table = score(sets=names[:3], names_parts=True) | {name: {} for name in names[3:]}
    return table(["", *names], [
        *across(usual(), names, {"stream, settled": "stream", "stream, as sent": "stream_sent", "instrument F": "instr_f"}),
        *across(told, names, {"instrument F with `--instruments`": "instr_f"})])


def playing() -> str:
    joins, sounded = slurs.measure(), synths.measure()

    def of_players(synth: str, column: str) -> str:
        return ", ".join(f"{sounded[f'{player}, {synth}'][column]:g}" for player in synths.PLAYERS)

    overlapped = "; ".join(f"{joins[kind].get('overlaps', 0)} of {sum(joins[kind].values())}" for kind in ("slurred", "tongued"))
    return table(["measure", "found"], [
        ["slurs that overlap; tongued notes that do", overlapped], ["median distance in pitch, cents", of_players("mono", "median_cents")],
        ["correlation of loudness, by velocity", of_players("plain", "loudness_r")],
        ["by `--expression`", of_players("expression", "loudness_r")]])


def evidence() -> str:
    from ..evaluation.ablation import SETS, scores_without_each_part
    return table(["stray/missed", *SETS], ([title, *(cell(run[name], "stray", "missed") for name in SETS)]
                                           for title, run in scores_without_each_part().items()))
