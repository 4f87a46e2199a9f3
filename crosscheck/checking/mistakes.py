"""Mistakes that programs and their users make. Each is recognised by solving the mistaken problem."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import fem
import fibre
from crosscheck import formulas
from fibre import Column, InputError, Material, Section, Supports, classic
from fibre.residual import Layer
from fibre.sections.base import Part

Solve = Callable[[Column], float | None]


@dataclass(frozen=True)
class Mistake:
    """`load` gives what the mistake leads to, from a column and a solver: None where it cannot be made."""

    name: str
    description: str
    load: Callable[[Column, Solve], float | None]


@dataclass(frozen=True)
class _Reversed(fibre.Residual):
    pattern: fibre.Residual

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        layers = self.pattern.layers(section, material, part)
        return [layer._replace(stress_low=-layer.stress_low, stress_high=-layer.stress_high) for layer in layers]


def _solving(changes: Callable[[Column], dict[str, Any]]) -> Callable[[Column, Solve], float | None]:
    """The mistake of solving a column with these changes."""

    def load(column: Column, solve: Solve) -> float | None:
        try:
            mistaken = replace(column, **changes(column))
        except InputError:  # Such as straightening about the strong axis.
            return None
        return None if mistaken == column else solve(mistaken)

    return load


def _scaling(factor: Callable[[Column], float]) -> Callable[[Column, Solve], float | None]:
    return lambda column, solve: (load := solve(column)) and load * factor(column)


def _other_side(column: Column, solve: Solve) -> float | None:
    if column.bow is None:
        return max(solve(side) or 0.0 for side in column.sides()) or None
    return solve(replace(column, bow=-column.bow))


def _no_residual(column: Column) -> dict[str, Any]:
    return {"residual": None, "zones": [replace(zone, residual=0.0) for zone in column.zones]}


def _reversed_residual(column: Column) -> dict[str, Any]:
    zones = [replace(zone, residual=-zone.residual) for zone in column.zones]
    return {"residual": column.residual and _Reversed(column.residual), "zones": zones}


def _other_axis(column: Column) -> dict[str, Any]:
    section = column.section
    if isinstance(section, fibre.ISection):
        return {"section": replace(section, axis="weak" if section.axis == "strong" else "strong")}
    if isinstance(section, fibre.Tube):
        return {"section": replace(section, bore_offset=0.0)}
    rings = tuple(ring[:, ::-1] * (-1, 1) for ring in section.outline(64))
    return {"section": fibre.Regions((("all", rings),))}


def _no_fillets(column: Column) -> dict[str, Any]:
    section = column.section
    return {"section": replace(section, r=0.0)} if isinstance(section, fibre.ISection | fibre.Box) else {}


def _no_hardening(column: Column) -> dict[str, Any]:
    return {"material": fibre.ElasticPlastic(column.material.E, column.material.fy)}


def _first_order(column: Column, _: Solve) -> float | None:
    """In small-rotation theory, a hundredth of the length with the same bow leaves 1e-4 of the second-order effect."""
    stubs = (replace(side, length=max(side.length / 100, 11 * abs(side.bow or 0))) for side in column.sides())
    return min(classic.collapse(stub).load or 0.0 for stub in stubs) or None


def _small_rotations(column: Column, _: Solve) -> float | None:
    return fem.collapse(column, 1e-5, kinematics=fem.Kinematics.SECOND_ORDER).load


SLIPS_OF_SCALE = (
    Mistake("kilonewtons", "the load is in kN, not N", _scaling(lambda column: 1e-3)),
    Mistake("n-bar", "the load is divided by A·fy", _scaling(lambda column: 1 / column.squash_load)),
    Mistake("negative", "compression is given as negative", _scaling(lambda column: -1.0)),
)
MISTAKES = (
    Mistake("bow-side", "the bow is on the wrong side", _other_side),
    Mistake("residual-dropped", "the residual stresses are dropped", _solving(_no_residual)),
    Mistake("residual-reversed", "the residual stresses are reversed", _solving(_reversed_residual)),
    Mistake("wrong-axis", "the section bends about the wrong axis", _solving(_other_axis)),
    Mistake("first-order", "there is no second-order effect", _first_order),
    Mistake("bow-dropped", "the bow is dropped", _solving(lambda column: {"bow": 0})),
    Mistake("eccentricity-dropped", "the eccentricity is dropped", _solving(lambda column: {"eccentricity": 0})),
    Mistake(
        "eccentricity-side",
        "the eccentricity is on the wrong side",
        _solving(lambda column: {"eccentricity": [-arm for arm in column.eccentricity]}),
    ),
    Mistake("pinned", "both ends are taken as pinned", _solving(lambda column: {"supports": Supports.PINNED_PINNED})),
    Mistake("fillets-dropped", "the fillets are dropped", _solving(_no_fillets)),
    Mistake("hardening-dropped", "the material is taken as perfectly plastic", _solving(_no_hardening)),
    Mistake("first-yield", "the load is that of first yield", lambda column, _: formulas.first_yield_load(column)),
    Mistake("euler", "the load is Euler's", lambda column, _: formulas.euler_load(column)),
    Mistake("squash", "the load is A·fy, with no bow or second-order effect", lambda column, _: column.squash_load),
    Mistake("small-rotations", "small rotations are assumed (--small-rotations allows that)", _small_rotations),
)
