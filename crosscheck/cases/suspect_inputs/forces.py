"""Loads and stiffnesses in kN and m, and keys that do nothing where they stand."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from crosscheck.cases.hints import offer
from crosscheck.cases.suspect_inputs.stated import has_unit
from fibre import Brace, Column, Loads
from fibre.loads import components

# Each load is judged by its share of what the member could carry of that load alone.
LEAST_SHARE = 1 / 300  # Up to three times the capacity, written in kN, lies below this.
LEAST_SHARE_BESIDE_OTHERS = 1 / 600  # A small load beside a real one may well be meant.
_LEAST_SHARE_OF_LINE_LOADS = 1 / 10_000  # A member's own weight is a real load, and hardly anyone writes kN/mm.
GREATEST_SHARE = 50
_GREATEST_SHARE_IN_KN_M = 10  # A moment that would be more than this in kN·m was meant in a smaller unit.
_UNITS = {"force": "N", "moment": "N·mm", "line_load": "N/mm"}
_WEAK_OVER_STRONG = 1 / 3  # About an I section's elastic moduli, which spares measuring the section across.
# Over E·I/L for a moment per radian, and E·I/ℓ³ for a force per mm. These add a per cent to Euler's load, or less.
SOFTEST_SPRING, SOFTEST_BRACE, _SOFTEST_AGAINST_TWIST = 1e-3, 0.5, 1e-5


class _Load(NamedTuple):
    key: str
    value: float
    unit: str
    share: float


def force_warnings(column: Column) -> Iterator[str]:
    """Warnings on a member's loads, springs and braces."""
    if growing := column.loads:
        for table, loads in ("loads", growing), ("loads.held", growing.held):
            if loads:
                yield from _sizes(column, table, loads) if column.fibre_section.yields else ()
                yield from _idle(column, table, loads)
        yield from _axial_force(column, [growing, growing.held] if growing.held else [growing])
    for spring in column.springs:
        is_soft = 0 < spring < SOFTEST_SPRING * column.material.E * column.section.inertia / column.length
        if is_soft and not has_unit(column, "springs"):
            yield too_soft("column.springs", spring, "N·mm per radian", "kN*m/rad")
    for number, brace in enumerate(column.braces, start=1):
        yield from _idle_brace(column, brace)
        if math.isfinite(brace.stiffness) and not has_unit(column, f"brace.{number}.stiffness"):
            yield from _soft_brace(column, brace)


def _sizes(column: Column, table: str, loads: Loads) -> Iterator[str]:
    """At most one warning for each key."""
    found, warnings = list(_shares(column, loads)), dict[str, str]()
    alone = all(load.share < LEAST_SHARE for load in found)
    # Scaling the growing loads so that one of them is 1 is a common way to get the collapse load as the factor.
    is_scaled = alone and table == "loads" and 1 in (abs(loads.axial), max(abs(load.value) for load in found))
    greatest = GREATEST_SHARE * (1 + len(column.braces)) ** 2  # Braces are supports, and shorten the spans.
    for key, value, unit, share in found:
        read = f"{table}.{key} is read as {value:g} {unit}"
        if share > greatest:
            warnings[key] = f"{read}, which is about {share:.3g} times what the member can carry. Check its unit."
        elif share < (LEAST_SHARE if alone else LEAST_SHARE_BESIDE_OTHERS) and not is_scaled:
            meant = meant_unit(value, unit, share, alone)
            if meant and not has_unit(column, f"{table}.{key}"):
                warnings[key] = f"{read}, about 1/{1 / share:,.0f} of what the member can carry. {offer(value, meant)}"
    yield from warnings.values()


def meant_unit(value: float, unit: str, share: float, alone: bool) -> str:
    """The unit in which a small load was meant, or "". kN/m is N/mm, and a round million N·mm is a kN·m already."""
    if unit == "N·mm":
        return "kN*m" if share * 1e6 < _GREATEST_SHARE_IN_KN_M else "N*m" if alone and value % 1e6 else ""
    return "kN" if unit == "N" else "kN/mm" if share < _LEAST_SHARE_OF_LINE_LOADS else ""


def _shares(column: Column, loads: Loads) -> Iterator[_Load]:
    """Each value other than 0, with its rough share of the capacity."""
    moment = column.material.fy * column.section.elastic_modulus
    lever = column.length * (1 if column.supports.sways else 1 / 4)
    squash = column.squash_load / (1 + column.lambda_bar**2 * (loads.axial > 0))
    bending = {"moment": moment, "force": moment / lever, "line_load": 2 * moment / (lever * column.length)}
    for key, kind, _, value in components(loads):
        capacity = squash if kind.effect == "axial" else bending[kind.quantity]
        capacity *= _WEAK_OVER_STRONG if kind.effect == "lateral" else 1.0
        yield _Load(key, value, _UNITS[kind.quantity], abs(value) / capacity)


def _idle(column: Column, table: str, loads: Loads) -> Iterator[str]:
    if loads.height and not column.lateral:
        yield f"{table}.height does nothing in the plane. Add a [lateral] table to let the member twist."
    elif loads.height and not (loads.uniform or loads.points):
        yield f"{table}.height does nothing, since [{table}] has no transverse load. Give it beside those loads."
    if not column.supports.sways and any(at == 1 and force for at, force in loads.points):
        yield f"{table}.points has a force at 1, which goes straight into end 2. A place is a fraction of the length."


def _axial_force(column: Column, sets: list[Loads]) -> Iterator[str]:
    arms = {"column": column.eccentricity, "lateral": column.lateral.eccentricities if column.lateral else ()}
    if not any(loads.axial for loads in sets):
        for table in (table for table, arm in arms.items() if any(arm)):
            yield f"{table}.eccentricity does nothing, since there is no axial force. Give loads.axial, or moments."
    elif sets[0].axial < 0 and not any(loads.bends or any(loads.lateral_moments) for loads in sets):
        force = sets[0].axial
        yield f"loads.axial is read as {force:g} N, which is tension. If compression was meant, write {-force:g}."


def _idle_brace(column: Column, brace: Brace) -> Iterator[str]:
    if set(brace.holds) != {"y"}:
        if not column.lateral:
            held = " and ".join(word for word in brace.holds if word != "y")
            yield f"brace.holds names {held}, which cannot move in the plane. Add a [lateral] table to free the member."
    elif brace.at == 0 or (brace.at == 1 and not column.supports.sways):
        yield f"brace.at is read as {brace.at:g}, an end that is held already. A place is a fraction of the length."


def _soft_brace(column: Column, brace: Brace) -> Iterator[str]:
    span = column.length * (2 if column.supports.sways else 1)
    inertia = column.section.inertia if "y" in brace.holds else column.section.lateral_moments(segments=8)[0]
    relative = brace.stiffness * span / (column.material.E * inertia)
    if "twist" in brace.holds and relative < _SOFTEST_AGAINST_TWIST:
        yield too_soft("brace.stiffness", brace.stiffness, "N·mm per radian", "kN*m/rad")
    elif "twist" not in brace.holds and relative * span**2 < SOFTEST_BRACE:
        yield too_soft("brace.stiffness", brace.stiffness, "N/mm", "kN/mm")


def too_soft(key: str, value: float, unit: str, meant: str) -> str:
    """The warning on a stiffness that was probably `meant` in a larger unit."""
    return f"{key} is read as {value:g} {unit}, which holds next to nothing. {offer(value, meant)}"
