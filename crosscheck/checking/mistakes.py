"""Mistakes that programs and their users make. Each is recognised by solving the mistaken problem."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import fibre
from crosscheck import formulas
from crosscheck.checking.inputs import USUAL, changed, spelt, value_of, with_value
from crosscheck.checking.references import Case, has_load_factor, solved
from fibre import Column, Material, Section, classic
from fibre.residual import Block, Layer
from fibre.sections.base import Part

Solve = Callable[[Case], float | None]

_BOW, _ARMS = "column.bow", "column.eccentricity"
_FINEST_JUDGED = 1e-3  # Finite rotations change a load by about this much, and a coarser look would miss it.
_MILD = 235  # The yield stress in MPa for which the European residual stresses were first drawn.


@dataclass(frozen=True)
class Mistake:
    """`load` gives what the mistake leads to, from a case and a solver: None where it cannot be made.

    `input` is the key of a case file that is misread, if there is one.
    """

    name: str
    description: str
    load: Callable[[Any, Solve], float | None] = field(compare=False, repr=False)
    input: str = ""


@dataclass(frozen=True)
class _Reversed(fibre.Residual):
    pattern: fibre.Residual

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        layers = self.pattern.layers(section, material, part)
        return [layer._replace(stress_low=-layer.stress_low, stress_high=-layer.stress_high) for layer in layers]

    def blocks(self, section: Section, material: Material, part: Part) -> list[Block]:
        return [Block(b.window, -b.stress, -b.per_z, -b.per_y) for b in self.pattern.blocks(section, material, part)]


def misreading(name: str, description: str, key: str, changes: Callable[[Any], dict[str, Any]]) -> Mistake:
    """The mistake of solving a case with these changes."""

    def load(case: Case, solve: Solve) -> float | None:
        other = changed(case, changes)
        return None if other is None else solve(other)

    return Mistake(name, description, load, key)


def held_at(key: str, value: float) -> Mistake:
    """The mistake of taking one value for an input, whatever the case says."""
    name, description = f"{key.partition('.')[2]}-fixed", f"{key} is always {spelt(key, value)}"
    return misreading(name, description, key, lambda column: with_value(column, key, value))


def _of_force(factor: Callable[[Column], float]) -> Callable[[Any, Solve], float | None]:
    """A mistake of scale that only a load in N can have."""
    return lambda case, solve: None if has_load_factor(case) else (load := solve(case)) and load * factor(case)


def _other_side(column: Column, solve: Solve) -> float | None:
    if column.bow is None:
        return max(solve(side) or 0.0 for side in column.sides()) or None
    return solve(replace(column, bow=-column.bow)) if column.bow and isinstance(column.bow_shape, str) else None


def _no_residual(column: Column) -> dict[str, Any]:
    return {"residual": None, "zones": [replace(zone, residual=0.0) for zone in column.zones]}


def _reversed_residual(column: Column) -> dict[str, Any]:
    zones = [replace(zone, residual=-zone.residual) for zone in column.zones]
    return {"residual": column.residual and _Reversed(column.residual), "zones": zones}


def _other_axis(column: Column) -> dict[str, Any]:
    section = column.section
    if isinstance(section, fibre.ISection | fibre.Channel):
        return {"section": replace(section, axis="weak" if section.axis == "strong" else "strong")}
    if isinstance(section, fibre.Tube):
        return {"section": replace(section, bore_offset=0.0)}
    rings = tuple(ring[:, ::-1] * (-1, 1) for ring in section.outline(64))
    return {"section": fibre.Regions((("all", rings),))}


def _no_fillets(column: Column) -> dict[str, Any]:
    return with_value(column, "section.r", 0.0)


def _no_hardening(column: Column) -> dict[str, Any]:
    return {"material": fibre.ElasticPlastic(column.material.E, column.material.fy)}


def _no_holes(column: Column) -> dict[str, Any]:
    section = column.section
    return {"section": fibre.Polygon(section.rings[0][1][0].tolist())} if isinstance(section, fibre.Polygon) else {}


def _mild_residual(column: Column) -> dict[str, Any]:
    k = value_of(column, "residual.k")
    return with_value(column, "residual.k", k * _MILD / column.material.fy) if k else {}


def _linear_pattern(column: Column) -> dict[str, Any]:
    return {"residual": fibre.Linear(k)} if (k := value_of(column, "residual.k")) else {}


def _usual_sag(column: Column) -> dict[str, Any]:
    pattern = column.residual
    return {"residual": fibre.Straightened(pattern.k, pattern.case)} if isinstance(pattern, fibre.Straightened) else {}


def _arms(name: str, description: str, arms: Callable[[float, float], tuple[float, float]]) -> Mistake:
    """A mistake in the eccentricities. A fixed end keeps none."""

    def changes(column: Column) -> dict[str, Any]:
        ends = zip(arms(*column.eccentricity), column.supports.fixed, strict=True)
        return {"eccentricity": [0.0 if fixed else arm for arm, fixed in ends]}

    return misreading(f"eccentricity-{name}", description, _ARMS, changes)


def _centred_if_free(column: Column) -> dict[str, Any]:
    return {"eccentricity": 0} if column.supports.ends[1] == "free" else {}


def _of_plain(load: Callable[[Column], float | None]) -> Callable[[Column, Solve], float | None]:
    return lambda column, _: load(column) if column.is_plain else None


def _first_order(column: Column) -> float | None:
    """In small-rotation theory, a hundredth of the length with the same bow leaves 1e-4 of the second-order effect."""
    stubs = (
        replace(side, length=max(side.length / 100, 11 * abs(side.bow or 0)), _fractions={}) for side in column.sides()
    )
    return min(classic.collapse(stub).load or 0.0 for stub in stubs) or None


def _small_rotations(case: Case, _: Solve) -> float | None:
    return solved(case, _FINEST_JUDGED, small_rotations=True).capacity


MISTAKES_OF_SCALE = (
    Mistake("kilonewtons", "the load is in kN, not N", _of_force(lambda column: 1e-3)),
    Mistake("n-bar", "the load is divided by A·fy", _of_force(lambda column: 1 / column.squash_load)),
    Mistake("negative", "compression is given as negative", lambda case, solve: (load := solve(case)) and -load),
)
SMALL_ROTATIONS = Mistake(
    "small-rotations", "small rotations are assumed (--small-rotations allows that)", _small_rotations
)
MISTAKES = (
    Mistake("bow-side", "the bow is on the wrong side", _other_side, _BOW),
    misreading("residual-dropped", "the residual stresses are dropped", "residual", _no_residual),
    misreading("residual-reversed", "the residual stresses are reversed", "residual", _reversed_residual),
    misreading("wrong-axis", "the section bends about the wrong axis", "section.axis", _other_axis),
    Mistake("first-order", "there is no second-order effect", _of_plain(_first_order)),
    misreading("bow-dropped", "the bow is dropped", _BOW, lambda _: {"bow": 0, "bow_shape": "mode"}),
    _arms("dropped", "the eccentricity is dropped", lambda first, second: (0, 0)),
    _arms("side", "the eccentricity is on the wrong side", lambda first, second: (-first, -second)),
    misreading("pinned", "both ends are taken as pinned", "column.supports", lambda _: {"supports": "pinned-pinned"}),
    misreading("fillets-dropped", "the fillets are dropped", "section.r", _no_fillets),
    misreading("hardening-dropped", "the material is taken as perfectly plastic", "material", _no_hardening),
    *(held_at(key, value) for key, values in USUAL.items() for value in values),
    misreading("bow-unsigned", "the bow is always positive", _BOW, lambda c: {"bow": c.bow and abs(c.bow)}),
    misreading("bow-standard", "column.bow is always +L/1000", _BOW, lambda _: {"bow": "L/1000"}),
    misreading("bow-sine", "the bow is always half a sine wave", "column.bow_shape", lambda _: {"bow_shape": "sine"}),
    misreading("eccentricity-free-end", "the eccentricity at a free end is dropped", _ARMS, _centred_if_free),
    _arms("first", "the eccentricity of end 1 serves both ends", lambda first, second: (first, first)),
    _arms("second", "the eccentricity of end 2 serves both ends", lambda first, second: (second, second)),
    _arms("swapped", "the two ends' eccentricities are swapped", lambda first, second: (second, first)),
    _arms("unsigned", "the eccentricity is always positive", lambda first, second: (abs(first), abs(second))),
    _arms("end-2-side", "the eccentricity of end 2 is on the wrong side", lambda first, second: (first, -second)),
    misreading(
        "residual-scale", f"the residual stresses are k times {_MILD}, not material.fy", "residual.k", _mild_residual
    ),
    misreading("residual-linear", 'residual.pattern is always "linear"', "residual.pattern", _linear_pattern),
    misreading("sag-dropped", "residual.sag and bar_length are left at their defaults", "residual.sag", _usual_sag),
    misreading("zones-dropped", "the zones are dropped", "zone", lambda _: {"zones": ()}),
    misreading("holes-dropped", "the holes are filled", "section.holes", _no_holes),
    Mistake("first-yield", "the load is that of first yield", _of_plain(formulas.first_yield_load)),
    Mistake("euler", "the load is Euler's", _of_plain(formulas.euler_load)),
    Mistake("squash", "the load is A·fy, with no bow or second-order effect", _of_plain(lambda c: c.squash_load)),
    SMALL_ROTATIONS,
)
