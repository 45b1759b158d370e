"""docs/internals/latency.png: accuracy against latency."""
import matplotlib.pyplot as plt

from ..places import ROOT
from .scorer import Table

COLOURS = {"solo": "#0072b2", "quartet": "#d55e00", "guitar": "#009e73", "piano": "#cc79a7", "singing": "#e69f00"}


def plot_latency(runs: dict[str, Table]) -> None:
    figure, axes = plt.subplots(figsize=(8, 4.4), dpi=110)
    for name, colour in COLOURS.items():
        points = {run: (table[name]["lag_p50"], table[name]["note_f"]) for run, table in runs.items()}
        axes.plot(*zip(points["fast"], points["balanced"], points["accurate"]), "o-", color=colour, label=name)
        axes.plot(*points["plca"], "s", *points["partials"], "^", color=colour, markerfacecolor="none")
    for style, label in (("ko-", "fused: fast, balanced, accurate"), ("ks", "plca"), ("k^", "partials")):
        axes.plot([], [], style, label=label, markerfacecolor="k" if "-" in style else "none")
    axes.set(xlabel="median lag (ms)", ylabel="note F (%)", xlim=(0, None), ylim=(0, 100))
    axes.grid(alpha=0.3)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncol=4, frameon=False)
    figure.tight_layout()
    figure.savefig(ROOT / "docs/internals/latency.png")
