"""Draws the README's chart from the table of real matrices in the benchmark page: chart.py PAGE.md OUT.svg"""

import sys
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

UNITS = {"ms": 1e-3, "s": 1.0}
CONTENDERS = ["Sublinear", "PROPACK", "Spectra", "SciPy svds, defaults"]


def races(page: str) -> list[list[str]]:
    """The cells of each line of the table: matrix, rank, and a time for each contender."""
    table = page.split("## Truncated SVD of real matrices")[1].split("**Times**\n\n")[1].split("\n\n")[0]
    return [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]


def seconds(time: str) -> float:
    number, unit = time.split()
    return float(number.replace(",", "")) * UNITS[unit]


def draw(page: str, path: str) -> None:
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sublinear", "font.size": 9})
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    figure.suptitle("Truncated SVD of real matrices on two cores (shorter is better)")
    for axes, (matrix, rank, *cells) in zip(figure.subplots(2, 3, sharey=True).flat, races(page)):
        times = cells[: len(CONTENDERS)]
        bars = axes.barh(CONTENDERS, [seconds(time) for time in times], color=["#0b6bcb"] + ["#a9b1bb"] * 3)
        axes.bar_label(bars, times, padding=3)
        axes.set_title(f"{matrix}, rank {rank}", loc="left", fontsize=9, fontweight="bold")
        axes.set_ylim(len(CONTENDERS) - 0.5, -0.5)
        axes.margins(x=0.3)
        axes.set_xticks([])
        axes.spines[["top", "right", "bottom"]].set_visible(False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


draw(Path(sys.argv[1]).read_text(encoding="utf-8"), sys.argv[2])
