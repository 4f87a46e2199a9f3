"""The rows of a study's CSV that a buckling curve can be held against."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crosscheck.cases.validating import inside
from crosscheck.reading.tables import Row, Table, read_table
from crosscheck.studies.results.series import titled
from fibre import InputError
from fibre.runtime.compiling import Floats

_SLENDERNESS = "lambda_bar", "column.lambda_bar"  # Earlier releases wrote only the second, where it was varied.


class Points(NamedTuple):
    """For each row: λ̄, the reduction factor χ, the load in N at χ = 1 (or else 1), its line, and its group."""

    lambda_bar: Floats
    chi: Floats
    scale: Floats
    lines: Floats
    groups: np.ndarray

    def of(self, group: str) -> "Points":
        """Those of one group."""
        return Points(*(values[self.groups == group] for values in self))


class Rows(NamedTuple):
    """The points, the title by which they are grouped, whether all are beams, and the warnings on reading them."""

    points: Points
    group: str | None
    are_beams: bool
    warnings: Sequence[str]


def read_rows(path: Path, group: str | None) -> Rows:
    """Only rows on which the solvers agree are taken."""
    table = read_table(path)
    header, *rows = table.rows[next((n for n, row in enumerate(table.rows) if "fem_n_bar" in row.cells), 0) :]
    titles = list(header.cells)
    with inside(file=str(path)):
        slenderness = next((title for title in _SLENDERNESS if title in titles), None)
        if slenderness is None or "fem_n_bar" not in titles:
            fix = "give the CSV of crosscheck study; if an earlier release wrote it, run the study into a new file"
            raise InputError("", "the titles lambda_bar and fem_n_bar are not both there", fix)
        group = None if group is None else titled(group, titles)
        found, counts = [], Counter[str]()
        for row in rows:
            cells = dict(zip(titles, row.cells, strict=False))
            x, n, m, load = (_number(table, row, cells, t) for t in (slenderness, "fem_n_bar", "fem_m_bar", "fem_load"))
            if cells.get("verdict", "agree") != "agree" or not (x > 0 and (n > 0 or m > 0)):
                counts["left out"] += 1
                continue
            found.append((x, m or n, 0.0 if m else load / n, row.number, cells.get(group or "", "").removeprefix("'")))
            counts.update({"beam": m > 0, "member": cells.get("kind") == "member"})
            counts.update({"class 4": cells.get("section_class") == "4", "warned": bool(cells.get("warnings"))})
        if not found:
            raise InputError("", "no row is a column or a beam in space with a confirmed load", "see the column reason")
    *numbers, groups = zip(*found, strict=True)
    x, chi, scale, lines = np.array(numbers, float)
    points = Points(x, chi, scale if scale.all() else np.ones(len(x)), lines, np.array(groups, object))
    return Rows(points, group, counts["beam"] == len(found), (*table.warnings, *_warnings(counts, len(rows))))


def _number(table: Table, row: Row, cells: dict[str, str], title: str) -> float:
    """An empty cell is 0."""
    number = table.number(cell) if (cell := cells.get(title)) else 0.0
    if number is None:
        raise InputError(f"row {row.number}", f'{title} is "{str(cell)[:40]}", which is no number', "mend or delete it")
    return number


def _warnings(counts: Counter[str], total: int) -> list[str]:
    counts["beam"] *= counts["beam"] + counts["left out"] < total
    meanings = {
        "left out": "have no confirmed reduction factor, and are left out. If those are the weak ones, α is too low",
        "member": "are eccentric or bent by their loads, so α stands for that bending too",
        "beam": "are beams, and the others columns. Group them by kind",
        "class 4": "have a section in class 4. The curve is applied to its gross area",
        "warned": "have warnings. Read them in the CSV",
    }
    return [f"{counts[key]:,} of {total:,} rows {meaning}." for key, meaning in meanings.items() if counts[key]]
