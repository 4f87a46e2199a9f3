"""The two figures with which the report opens."""

from typing import TYPE_CHECKING

import numpy as np

from crosscheck.display.style import COLOURS
from crosscheck.papers.findings import Figure, Status, Table
from crosscheck.papers.reproduction import ReproductionData
from crosscheck.papers.wording import STATUS_WORDS, author_and_year, tally

if TYPE_CHECKING:
    import matplotlib.figure

_SIZE = (3.9, 2.6)  # Inches: small enough for a phone.
_FILLS = dict(zip(Status, ("#1d7a46", "#a35f00", "#767676", COLOURS[0]), strict=True))


def opening_figures(reproduction: ReproductionData) -> list[Figure]:
    """What became of the claims; and, if any column was solved, how closely the solvers agree."""
    gaps = solver_gaps(reproduction)
    return [_claims(reproduction), *([_agreement(gaps)] if gaps else [])]


def solver_gaps(reproduction: ReproductionData) -> list[tuple[str, float, float]]:
    """Each column's name, the relative gap between the two solvers, and the sum of their bounds."""
    return [
        (each.column.name, abs(difference.value), difference.allowed)
        for each in reproduction.comparisons
        for difference in each.differences
        if (difference.method, difference.against) == ("classic-finite-rotation", "fem") and difference.allowed
    ]


def _claims(reproduction: ReproductionData) -> Figure:
    names = [author_and_year(found.paper) for found in reproduction.papers]
    counts = np.array([tally(found.claims) for found in reproduction.papers])

    def draw(figure: "matplotlib.figure.Figure") -> None:
        ax = figure.subplots()
        for status, own, ends in zip(Status, counts.T, counts.cumsum(axis=1).T, strict=True):
            if own.any():
                bars = ax.barh(names, own, 0.7, ends - own, color=_FILLS[status], ec="w", label=STATUS_WORDS[status])
                ax.bar_label(bars, [str(count or "") for count in own], label_type="center", color="w", fontsize=8)
        ax.set(xlabel="number of claims", ylim=(len(names) - 0.4, -0.6), xlim=(0, counts.sum(axis=1).max() + 1))
        ax.locator_params(axis="x", integer=True, nbins=5)
        ax.grid(False, axis="y")
        figure.legend(loc="outside upper center", ncols=2, fontsize=8)

    rows = [[name, *own] for name, own in zip(names, counts.tolist(), strict=True)]
    return Figure(
        Table("claims-by-paper", "What became of each paper's claims.", ["paper", *Status], rows), draw, _SIZE
    )


def _agreement(gaps: list[tuple[str, float, float]]) -> Figure:
    shares = [gap / allowed for _, gap, allowed in gaps]

    def draw(figure: "matplotlib.figure.Figure") -> None:
        ax = figure.subplots()
        ax.hist(shares, 46, range=(0, 1.15 * max(1.0, *shares)), color=COLOURS[0])
        ax.axvline(1, color=COLOURS[1], linestyle="--")
        ax.text(
            1, 0.95, "limit of agreement ", color=COLOURS[1], ha="right", va="top", transform=ax.get_xaxis_transform()
        )
        ax.set(xlabel="gap between the solvers / sum of their error bounds", ylabel="number of columns")
        ax.locator_params(axis="y", integer=True, nbins=5)

    caption = "Our two solvers, finite elements and finite differences, held against each other on every column."
    return Figure(Table("agreement", caption, ["column", "relative gap", "sum of the bounds"], gaps), draw, _SIZE)
