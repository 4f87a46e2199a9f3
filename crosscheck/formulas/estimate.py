"""Maquoi and Rondal's (1983) method, applied to a whole column."""

from collections.abc import Iterator
from dataclasses import dataclass

from crosscheck.formulas.european import Modulus, end_section_yield, equivalent_eccentricity, failure_criteria
from crosscheck.formulas.plastic import plastic_limit
from crosscheck.formulas.standards import choose_curve
from fibre import Column, InputError, SupportPair, Supports

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Estimate:
    """A load in N from a formula. `details` say which form of it was used, and go into the JSON.

    For a member with [loads], `load_factor` is the formula's answer, and `load` the axial force there.
    """

    load: float
    n_bar: float
    details: dict[str, str]
    load_factor: float | None = None


def estimate_applies(column: Column) -> bool:
    """Whether `design_estimate` does: to an end load in the plane, which is centred or on one of Euler's columns."""
    if column.loads or column.lateral or column.end_section:
        return False
    restrained = any(column.springs) or any("y" in brace.holds for brace in column.braces)
    return not any(column.eccentricity) or (isinstance(column.supports, Supports) and not restrained)


def design_estimate(
    column: Column, curve: str | None = None, modulus: Modulus = "elastic", *, capped: bool = True
) -> Estimate:
    """The calibrated closed form: the lowest load of equations (1) to (26), with the criterion that gives it.

    The curve, by default that of `choose_curve`, stands for the column's own bow and residual stress. The paper
    checks the end sections only under moments of opposite signs, so it can exceed what an end can carry at all.
    If `capped`, the load is kept to that plastic limit.
    """
    if not estimate_applies(column):
        problem = "Maquoi and Rondal's method is for an end load in the plane, eccentric only on Euler's four columns"
        raise InputError("column", problem, "use design_rules for other members")
    curve = choose_curve(column) if curve is None else curve
    section, lambda_bar = column.section, column.lambda_bar
    symmetric = abs(section.top + section.bottom) <= _ROUNDING * section.depth
    # The paper's eccentricity is positive towards the far fibre, and a column's towards +y.
    e1, e2 = (e if section.top >= -section.bottom else -e for e in column.eccentricity)
    loads = []
    for place, e in _equivalents(column.supports, e1, e2):
        criteria = failure_criteria(section, lambda_bar, e, curve, modulus)
        if symmetric:
            loads.append((criteria[0].n_bar(lambda_bar), f"({5 if e else 1}) compression{place}"))
        else:
            loads += [(criterion.n_bar(lambda_bar), f"{criterion}{place}") for criterion in criteria]
    for end, e in (1, e1), (2, e2):
        if e1 * e2 < 0 or column.supports is Supports.FIXED_PINNED:
            loads.append((end_section_yield(section, e, modulus), f"§3.4 yield of end section {end}"))
        if capped and e and end_section_yield(section, e) < min(loads)[0] * (1 - _ROUNDING):
            loads.append((plastic_limit(section, column.eccentricity[end - 1]), f"plastic limit of end section {end}"))
    n_bar = min(load for load, _ in loads)
    governing = next(name for load, name in loads if load <= n_bar * (1 + _ROUNDING))
    return Estimate(n_bar * column.squash_load, n_bar, {"curve": curve.lower(), "criterion": governing})


def _equivalents(supports: SupportPair, e1: float, e2: float) -> Iterator[tuple[str, float]]:
    """The constant eccentricities of the pinned bars, each one buckling length long, that stand for the column."""
    if supports is Supports.FIXED_FREE:
        yield "", e2
    elif supports is Supports.FIXED_PINNED:
        # The first-order moment falls from e2 to -e2/2. The mode bends the span one way, and the fixed end the other.
        yield "", equivalent_eccentricity(e2 * (1 - 1.5 * supports.length_factor), e2)
        yield " at the fixed end", -e2 / 2
    else:
        # With e1 = -e2 either end is the larger, and a monosymmetric section is weaker one way.
        yield "", equivalent_eccentricity(e1, e2)
        yield "", equivalent_eccentricity(e2, e1)
