"""The page that `crosscheck run --report` writes: what was asked, the verdict, and the evidence."""

from collections.abc import Sequence
from typing import Any

from crosscheck.comparison.report import glossary
from crosscheck.comparison.report import report_figures as report_figures
from crosscheck.comparison.report.inputs import frame_inputs, member_inputs
from crosscheck.comparison.results.verdict import Verdict
from crosscheck.comparison.views import frame as frame_view
from crosscheck.comparison.views import member as view
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.comparison.views.member import Comparison
from crosscheck.display.pages import page
from crosscheck.display.units import Units

_PAIRS = "Differences. Solvers of the same equations may differ only by what is allowed: the sum of their bounds."


def run_page(results: Sequence[Comparison | FrameResult], units: Units | str = Units.SI) -> str:
    """One HTML page for these results, which needs no other file."""
    units = Units(units)
    cases = [_frame(each, units) if isinstance(each, FrameResult) else _member(each, units) for each in results]
    verdicts = [result.verdict for result in results]
    overall = {"verdict": Verdict.worst(verdicts), "confirmed": sum(verdict.confirms for verdict in verdicts)}
    return page("crosscheck.comparison.report", "run.html", cases=cases, tolerance=results[0].tolerance, **overall)


def _member(comparison: Comparison, units: Units) -> dict[str, Any]:
    column = comparison.column
    known = glossary.METHODS | (glossary.METHODS_IN_SPACE if column.lateral else {})
    tables = [
        ("Each method's answer", view.method_table(comparison, units)),
        (_PAIRS, view.difference_table(comparison)),
        ("Elastic buckling of the perfect member", view.critical_table(comparison, units)),
    ]
    scope = (
        "Lateral and torsional buckling are part of it." if column.lateral else "It holds in the plane of bending only."
    )
    return {
        "summary": comparison.summary(units),
        "drawings": list(report_figures.member_as_stated(comparison, units)),
        "inputs": member_inputs(column, comparison.solvers["fem"].bow, units),
        "basis": scope if comparison.verdict.confirms else "",
        "tables": [(title, grid) for title, grid in tables if grid.rows],
        "methods": [(name, known.get(name, glossary.DESIGN_RULE)) for name in comparison.methods],
        "figures": list(report_figures.member_evidence(comparison, units)),
    }


def _frame(result: FrameResult, units: Units) -> dict[str, Any]:
    methods = frame_view.method_table(result)
    tables = [("The load factor", methods), (_PAIRS, view.difference_table(result))]
    if result.members:
        title = "The forces at collapse. N is positive in compression, and M if it compresses a member's left side."
        tables.append((title, frame_view.member_table(result.members, units)))
        title = "The reactions at collapse, along the frame's x and y. A moment is positive anticlockwise."
        tables.append((title, frame_view.reaction_table(result, units)))
        title = "The hinges: where a member is bent to at least 95 % of its plastic resistance, with its axial force."
        tables.append((title, frame_view.hinge_table(result, units)))
    return {
        "summary": result.summary(units),
        "drawings": list(report_figures.frame_as_stated(result.frame, units)),
        "inputs": frame_inputs(result.frame, units),
        "basis": "It holds in the frame's plane only." if result.verdict.confirms else "",
        "tables": [(title, grid) for title, grid in tables if grid.rows],
        "methods": [(name, glossary.METHODS[name]) for name, *_ in methods.rows],
        "figures": list(report_figures.frame_evidence(result, units)),
    }
