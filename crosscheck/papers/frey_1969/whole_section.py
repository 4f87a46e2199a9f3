"""Straightening by finite elements, web and all, to measure what bending the flanges alone costs (§4.3.1 d)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

import fem
from crosscheck.papers.evidence import SMALL, SMALL_IN_WORDS, n_bar, solve_each
from crosscheck.papers.findings import Claim, Kind, Row, Solve, Table
from crosscheck.papers.frey_1969.bars import PROFILES, SLENDERNESSES, STEEL, STRAIGHTENED, Bar, Curves
from crosscheck.papers.frey_1969.flanges import Corners, along, stresses
from fibre import FibreSection, Linear, Straightened
from fibre.runtime.compiling import Floats

Patterns = Mapping[tuple[str, str], fem.Straightening]  # By section and curve.

_SHOWN = (40, 60, 100, 190)


def straighten_all() -> Patterns:
    curvature, patterns = Straightened(k=0, case=1).curvature, {}
    for name, (section, k, _) in PROFILES.items():
        for curve in STRAIGHTENED:
            before = FibreSection(section, STEEL, Linear(k) if curve.startswith("DR") else None)
            patterns[name, curve] = fem.straighten(before, curvature if curve.endswith("2") else -curvature)
    return patterns


def _flange(pattern: fem.Straightening, across: Floats) -> Floats:
    y, stress = pattern.profile("flanges")
    return np.interp(across, y / y[-1], stress / STEEL.fy)


def flange_points(patterns: Patterns) -> dict[str, Corners]:
    """The flange stresses of each section, straightened as cooled, in the sense of Frey's formulas."""
    across = np.linspace(-1, 1, 21)
    return {name: list(zip(across, _flange(patterns[name, "DR2"], across), strict=True)) for name in PROFILES}


def _stress_gap(patterns: Patterns, name: str, curve: str) -> float:
    across = np.linspace(-1, 1, 801)
    frey = along(stresses(name, annealed=not curve.startswith("DR")), across if curve.endswith("2") else -across)
    return round(float(np.abs(_flange(patterns[name, curve], across) - frey).max()), 4)


def cost_of_flanges_only(solve: Solve, curves: Curves, patterns: Patterns) -> tuple[Claim, Table]:
    bars = [Bar(name, curve, at) for name, curve in patterns for at in SLENDERNESSES]
    columns = {bar: replace(bar.column, residual=patterns[bar[:2]], name=f"{bar.name}-whole-section") for bar in bars}
    solved = solve_each(solve, columns)
    change = {bar: round(100 * (n_bar(curves[bar]) / n_bar(each) - 1), 2) + 0.0 for bar, each in solved.items()}
    gaps = {key: _stress_gap(patterns, *key) for key in patterns}
    rows: list[Row] = []
    for (name, curve), gap in gaps.items():
        shown = [Bar(name, curve, at) for at in _SHOWN]
        rows.append([name, curve, gap, *(x for bar in shown for x in (round(n_bar(solved[bar]), 4), change[bar]))])
    header = ["section", "curve", "largest gap in flange stress, over fy"]
    header += [label for at in _SHOWN for label in (f"N̄ at λ = {at}", f"Frey's at {at} (%)")]
    caption = (
        "Straightening the whole section by finite elements: how far its flange stresses lie from Frey's formulas, the "
        "collapse loads that follow at L/1000, and by how much the loads from Frey's pattern exceed them."
    )
    extremes = [float(end(list(change.values()))) for end in (np.min, np.max)]
    claim = Claim(
        "4.3.1-flanges-only",
        "The stresses that straightening leaves may be computed from the flanges alone, leaving out the web.",
        "assumed",
        {"largest gap in flange stress, over fy": max(gaps.values()), "least and greatest error in load (%)": extremes},
        f"Against the whole section, straightened by finite elements, no load is off by more than {SMALL_IN_WORDS}.",
        max(map(abs, extremes)) <= 100 * SMALL,
        kind=Kind.SOLVERS,
    )
    return claim, Table("whole-section", caption, header, rows)
