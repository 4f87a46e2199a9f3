"""The folder that `crosscheck papers` writes."""

import json
import math
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from crosscheck.display.style import render
from crosscheck.papers.findings import Row, Table, Value
from crosscheck.papers.overview import opening_figures
from crosscheck.papers.report_page import file_stem, report_page
from crosscheck.papers.reproduction import ReproductionData
from crosscheck.papers.wording import words
from crosscheck.reading.files import cannot_write, csv_text, write_file
from fibre import InputError

_SOLVERS = ("fem", "fem-second-order", "classic")
_LONGEST_CELL = 500


def prepare_folder(folder: Path) -> None:
    """Make the folder, and find out before the long work whether it can be written."""
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError("--out", "this is a file", "name a folder", str(folder))
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise cannot_write(folder, error) from None


def write_report(
    reproduction: ReproductionData, folder: str | Path, progress: Callable[[int, int], None] | None = None
) -> Path:
    """Write report.html, results.json, the tables, and each figure as PDF, SVG and CSV. Return the report's path."""
    files: dict[str, str | bytes] = {f"{stem}.csv": _csv(table) for stem, table in _tables(reproduction)}
    figures = {file_stem(found, figure.data): figure for found in reproduction.papers for figure in found.figures}
    figures |= {figure.data.name: figure for figure in opening_figures(reproduction)}
    images: dict[str, bytes] = {}
    for stem, figure in figures.items():
        if progress:
            progress(len(images), len(figures))
        images[stem], pdf = render(figure.draw, figure.size, "svg", "pdf")
        files |= {f"figures/{stem}.svg": images[stem], f"figures/{stem}.pdf": pdf}
        files[f"figures/{stem}.csv"] = _csv(figure.data)
    files["results.json"] = json.dumps(reproduction.to_dict(), allow_nan=False, indent=1) + "\n"
    files["report.html"] = report_page(reproduction, images)
    for name, content in files.items():
        write_file(Path(folder, name), content)
    return Path(folder, "report.html")


def _tables(reproduction: ReproductionData) -> Iterator[tuple[str, Table]]:
    for found in reproduction.papers:
        yield from ((file_stem(found, table), table) for table in found.tables)
    for table in [*(check.table for check in reproduction.checks), _claims(reproduction), _columns(reproduction)]:
        yield table.name, table


def _claims(reproduction: ReproductionData) -> Table:
    header = ["paper", "id", "status", "statement", "printed", "computed", "criterion", "note", "kind", "hindsight"]
    rows = [
        [
            paper,
            c.id,
            c.status,
            c.statement,
            *map(_cell, (c.printed, c.computed)),
            c.criterion,
            c.note,
            c.kind,
            c.hindsight,
        ]
        for paper, c in reproduction.claims
    ]
    return Table("claims", "Every claim.", header, rows)


def _cell(value: Value) -> float | str:
    return value if isinstance(value, float | int) else words(value)


def _columns(reproduction: ReproductionData) -> Table:
    header = ["paper", "name", "section", "material", "residual", "zones", "supports", "length_mm", "bow_mm"]
    header += ["e1_mm", "e2_mm", "lambda_bar", "tolerance"]
    header += [f"{solver.replace('-', '_')}_{what}" for solver in _SOLVERS for what in ("n_bar", "error")]
    rows: list[Row] = []
    for part, comparisons in reproduction.columns.items():
        for each in comparisons:
            column, results = each.column, [each.solvers[solver] for solver in _SOLVERS]
            laws = [_described(thing) for thing in (column.material, column.residual, column.zones)]
            member = [column.length, results[0].bow, *column.eccentricity, column.lambda_bar, each.tolerance]
            loads = [number for result in results for number in (result.n_bar, result.error)]
            names = [part, column.name, column.section.description]
            differenced = each.solvers["classic-finite-rotation"]
            rows.append(
                [*names, *laws, column.supports, *member, *loads, each.verdict, differenced.n_bar, differenced.error]
            )
    header += ["verdict", "classic_finite_rotation_n_bar", "classic_finite_rotation_error"]
    return Table("columns", "Every column.", header, rows)


def _described(thing: object) -> str | None:
    """A law or a pattern with its constants, or only its kind if it is a long table."""
    if not thing:
        return None
    return text if len(text := repr(thing)) <= _LONGEST_CELL else type(thing).__name__


def _csv(table: Table) -> str:
    rows = [[None if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in table.rows]
    return csv_text([table.header, *rows])
