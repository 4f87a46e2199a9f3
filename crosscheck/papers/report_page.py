"""A run of the papers as it shows itself: in a notebook, and as the one page of the report."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from crosscheck.display.pages import page
from crosscheck.display.text import Grid, percent
from crosscheck.papers import wording as text
from crosscheck.papers.findings import Findings, Table
from crosscheck.papers.overview import opening_figures, solver_gaps
from crosscheck.papers.reproduction import ReproductionData

_MOST_ROWS = 45  # A longer table is left to its CSV file.


class Reproduction(ReproductionData):
    """The findings of each paper, the checks of our own methods, and the columns that each of them solved."""

    def __repr__(self) -> str:
        return text.as_text(self)

    def _repr_html_(self) -> str:
        return page("crosscheck.papers", "papers_summary.html", **_summary(self))


def file_stem(found: Findings, table: Table) -> str:
    """The name of a table's or a figure's files, which begins with that of its paper."""
    return f"{found.paper}-{table.name.removeprefix(found.paper + '-')}"


def report_page(reproduction: ReproductionData, images: Mapping[str, bytes]) -> str:
    """The whole report. `images` are the figures as SVG, by `file_stem`."""
    gaps = [gap for _, gap, _ in solver_gaps(reproduction)]
    return page(
        "crosscheck.papers",
        "papers.html",
        opening=opening_figures(reproduction),
        by_kind=text.by_kind(reproduction, spelt_out=True),
        images=images,
        file_stem=file_stem,
        grid=_grid,
        words=text.words,
        most_rows=_MOST_ROWS,
        overview=text.overview(reproduction),
        largest_gap=percent(max(gaps), sign="") if gaps else None,
        warned=Counter(part for part, solved in reproduction.columns.items() for each in solved if each.warnings),
        **_summary(reproduction),
    )


def _summary(reproduction: ReproductionData) -> dict[str, Any]:
    return {
        "run": reproduction,
        "cited": text.author_and_year,
        "status_words": text.STATUS_WORDS,
        "our_methods": text.our_methods(reproduction),
        "their_claims": text.their_claims(reproduction),
        "troubles": text.troubles(reproduction),
    }


def _grid(table: Table) -> Grid:
    numbers = [i for i in range(len(table.header)) if not any(isinstance(row[i], str) for row in table.rows)]
    digits = [table.digits.get(heading, 4) for heading in table.header]
    return Grid(table.header, [list(map(text.words, row, digits)) for row in table.rows], numbers)
