"""A verification as a document for others to read: a summary, and then each case with its evidence."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from matplotlib.axes import Axes

from crosscheck.checking import figures
from crosscheck.checking.case_checks import CaseCheck, Status, VerificationData
from crosscheck.checking.suite import SUITES, grade_of, grades
from crosscheck.comparison.figures import frame_sketch, member_sketch
from crosscheck.comparison.report.inputs import frame_inputs, member_inputs
from crosscheck.comparison.wording import bound
from crosscheck.display.pages import page
from crosscheck.display.style import render
from crosscheck.display.summary import Summary
from crosscheck.display.text import Grid, percent, printable
from crosscheck.display.units import Units
from fibre import Collapse, Column, Frame

_OWN = "other cases"
_SKETCH_WIDTH, _PLOT = 4.8, (4.0, 2.0)  # Inches.


def manual_page(
    verification: VerificationData, summary: Summary, program: str, progress: Callable[[int, int], None]
) -> str:
    """One HTML page, which needs no other file."""
    program, cases = printable(program.strip()), []
    for done, check in enumerate(verification.cases):
        progress(done, len(verification.cases))
        cases.append(_case(check, program or "the program", verification.tolerance))
    (table,) = summary.tables  # Its notes are too long for a page, and stand with their cases.
    results = Grid(table.header[:-1], [row[:-1] for row in table.rows], table.numbers)
    values = {"verification": verification, "summary": summary, "program": program, "date": datetime.date.today()}
    return page("crosscheck.checking", "manual.html", cases=cases, results=results, sets=_sets(verification), **values)


def _set_of(check: CaseCheck) -> str:
    grade = check.case and grade_of(check.case)
    return next((suite for suite in SUITES if any(grade is each for each in grades(suite))), _OWN)


def _sets(verification: VerificationData) -> Grid:
    members: dict[str, list[CaseCheck]] = {}
    for check in verification.cases:
        members.setdefault(_set_of(check), []).append(check)
    rows = []
    for name, own in members.items():
        counts, gaps = Counter(case.status for case in own), [c.difference for c in own if c.difference is not None]
        size = f"{len(own)} of {len(grades(name))}" if name in SUITES else str(len(own))
        largest = percent(max(gaps, key=abs)) if gaps else ""
        rows.append([name, size, *(str(counts[s]) for s in Status), str(sum(bool(c.path) for c in own)), largest])
    return Grid(["set", "cases", *map(str, Status), "paths", "largest difference"], rows, range(1, len(Status) + 4))


def _case(check: CaseCheck, program: str, tolerance: float) -> dict[str, Any]:
    case = check.case
    assert case is not None
    grade = grade_of(case)
    if isinstance(case, Column) and case.bow is None and isinstance(check.reference, Collapse):
        tables = member_inputs(case, check.reference.bow, Units.SI)[:1]
    elif isinstance(case, Column):
        tables = member_inputs(case, case.open_bows[0] if case.bow is None else case.bow, Units.SI)[:1]
    else:
        tables = frame_inputs(case, Units.SI)
    stated = [(title, grid) for title, grid in tables if grid.header[0] == "key"]
    return {
        "name": printable(check.name),
        "status": check.status,
        "purpose": grade and (f"{grade.builds_on}, but with " * bool(grade.builds_on) + f"{grade.feature}."),
        "sketches": list(_sketches(case)),
        "keys": [(title, [row[:2] for row in grid.rows if _is_stated(*row[:2])]) for title, grid in stated],
        "tables": [(title, grid) for title, grid in tables if grid.header[0] != "key"],
        "loads": _loads(check, program),
        "plots": list(_plots(check, program, tolerance)),
        "findings": list(_findings(check)),
    }


def _is_stated(key: str, value: str) -> bool:
    return not value.endswith("(default)") or key in (
        "column.supports",
        "column.bow",
        "lateral.supports",
        "lateral.bow",
    )


def _drawn(draw: Callable[[Axes], object], size: tuple[float, float]) -> bytes:
    return render(lambda figure: draw(figure.subplots()), size, "svg")[0]


def _sketches(case: Column | Frame) -> Iterator[bytes]:
    if isinstance(case, Frame):
        yield _drawn(lambda ax: frame_sketch.draw_frame(ax, case), (_SKETCH_WIDTH, frame_sketch.frame_size(case)[1]))
        return
    size = _SKETCH_WIDTH, member_sketch.sketch_size(case)[1]
    yield _drawn(lambda ax: member_sketch.draw_member(ax, case), size)
    if case.lateral:
        yield _drawn(lambda ax: member_sketch.draw_plan(ax, case), size)


def _loads(check: CaseCheck, program: str) -> Grid:
    def row(name: str, load: float | None, remark: str = "") -> list[str]:
        gap = percent(load / check.expected - 1) if load is not None and check.expected else ""
        return [name, "none" if load is None else f"{load:.6g}" if check.is_factor else f"{load:.0f}", remark or gap]

    solvers = check.comparison.solvers.items() if check.comparison else ()
    rows = [
        row(f"column-crosscheck, {name}", r.capacity, bound(r.error)) for name, r in solvers if r is check.reference
    ]
    rows = rows or [row("column-crosscheck", check.expected, bound(check.reference.error if check.reference else None))]
    meshes = sorted(check.loads.items(), key=lambda mesh: mesh[0] or 0)
    rows += [row(program + f", {count} elements" * bool(count), load) for count, load in meshes]
    if fit := check.convergence:
        rows.append(
            row(f"extrapolated, at order {f'{fit.order:.2f}' if fit.order else '2 (assumed)'}", fit.extrapolated)
        )
    return Grid(["", "load factor" if check.is_factor else "load (N)", "bound or difference"], rows, (1, 2))


def _plots(check: CaseCheck, program: str, tolerance: float) -> Iterator[tuple[bytes, str]]:
    if check.convergence and check.expected:
        yield _drawn(lambda ax: figures.draw_convergence(ax, check, tolerance), _PLOT), "Convergence of the load."
    if path := check.path:
        caption = f"The displacement is {path.ours.meaning}. The gap is {percent(path.gap, '')}, "
        caption += f"and {percent(path.allowed, '')} is allowed."
        yield _drawn(lambda ax: figures.draw_paths(ax, path, check.is_factor, program[:30]), _PLOT), caption


def _findings(check: CaseCheck) -> Iterator[str]:
    if check.reference and check.expected:
        yield f"The expected answer is {check.reference.stop.meaning}."
    if check.note:
        yield f"{check.note[0].upper()}{check.note[1:]}."
    yield from (f"This load would follow if {mistake.description}." for mistake in check.mistakes[:3])
    if check.input:
        yield (
            f"Check how the program reads {check.input}"
            + f": {check.base} passes, and differs only in that" * bool(check.base and not check.mistakes)
            + "."
        )
