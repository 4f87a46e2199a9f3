"""The third method: formulas that are exact for a simpler bar, and design rules, beside the solvers."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from crosscheck import formulas
from crosscheck.comparison.pairs import second_look, within
from crosscheck.comparison.results.verdict import Difference, Verdict
from crosscheck.formulas import Estimate
from fibre import Collapse, Column, ElasticPlastic, Stop, classic
from fibre.collapse import weakest

_FORMULA_ERROR = 1e-7  # The formulas' own roots and maxima are found to better than this.
_LARGEST_YIELD_STRAIN = 0.1  # Beyond it a bar stands for an elastic one, and first yield means nothing.
_EXACT = ("first-yield", "euler", "tangent-modulus")  # The others are calibrated, and differ by their model.


def estimates_of(column: Column) -> dict[str, Estimate]:
    """Every formula and design rule that applies to a member, by name."""

    def estimate(load: float, **details: str) -> Estimate:
        return Estimate(load, load / column.squash_load, details)

    found = {"ayrton-perry": formulas.design_estimate(column)} if formulas.estimate_applies(column) else {}
    if column.is_plain:
        formula = "secant" if any(column.eccentricity) else "Euler" if column.bow == 0 else "Ayrton-Perry"
        found["first-yield"] = estimate(formulas.first_yield_load(column), formula=formula)
    loads = column.growing_loads
    if not (column.lateral or column.end_section) and (loads.axial > 0 or (loads.held and loads.held.axial > 0)):
        found["euler"] = estimate(formulas.euler_load(column))
    perfect = column.bow == 0 and not any(column.eccentricity) and column.residual is None and not column.zones
    if column.is_plain and perfect:
        found["tangent-modulus"] = estimate(formulas.tangent_modulus_load(column))
    return found | formulas.design_rules(column)


def against_formulas(
    column: Column, tolerance: float, solvers: Mapping[str, Collapse], estimates: Mapping[str, Estimate]
) -> Iterator[Difference]:
    """An exact formula can fail a solver. A design rule is only shown beside it."""
    small, capacity = solvers["classic"], solvers["fem"].capacity
    if small.load is None or small.error is None or not capacity:
        return
    if "first-yield" in estimates:
        yield from _first_yield(column, tolerance, estimates["first-yield"].load)
    if "tangent-modulus" in estimates and small.stop is Stop.PEAK:
        yield _tangent_modulus(small.load / estimates["tangent-modulus"].load - 1, small.error)
    for name, estimate in estimates.items():
        if name not in _EXACT:
            value = (estimate.load if estimate.load_factor is None else estimate.load_factor) / capacity - 1
            cause = f"model difference, on the {'safe' if value <= 0 else 'unsafe'} side"
            yield Difference(name, "fem", value, None, cause, Verdict.AGREE)


def _tangent_modulus(excess: float, error: float) -> Difference:
    if excess < -error - _FORMULA_ERROR:
        cause = "unexplained: a straight column cannot fail below this load"
        return Difference("classic", "tangent-modulus", excess, error, cause, Verdict.DISAGREE)
    return Difference("classic", "tangent-modulus", excess, None, "Shanley's reserve", Verdict.AGREE)


def _first_yield(column: Column, tolerance: float, exact: float) -> Iterator[Difference]:
    """The simulator, on the same bar kept elastic and free of residual stress, must reach fy where the formula does.

    Like a pair of solvers, it gets a second look before it disagrees, which counts only if the bound is no wider.
    """
    modulus, fy = column.material.E, column.material.fy
    if fy / modulus > _LARGEST_YIELD_STRAIN:
        return
    stronger = ElasticPlastic(modulus, 2 * fy, hardening=modulus / 2)
    kept_elastic: dict[str, Any] = {"material": stronger, "residual": None, "zones": (), "strain_length": None}
    bars = [replace(side, strain_limit=fy / modulus, **kept_elastic) for side in column.sides()]

    def solved(tolerance: float) -> Collapse:
        return weakest(classic.collapse(bar, tolerance) for bar in bars)

    difference = _against_first_yield(solved(tolerance), exact)
    if difference.verdict is Verdict.DISAGREE and (closer := second_look(tolerance)):
        finer = _against_first_yield(solved(closer), exact)
        difference = finer if (finer.allowed or math.inf) <= (difference.allowed or 0.0) else difference
    yield difference


def _against_first_yield(result: Collapse, exact: float) -> Difference:
    if result.load is None or result.error is None:
        return Difference("classic, elastic", "first-yield", -1.0, None, result.stop.meaning, Verdict.INCONCLUSIVE)
    return within("classic, elastic", "first-yield", result.load / exact, result.error + _FORMULA_ERROR)
