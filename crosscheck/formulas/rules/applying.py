"""Which rules apply to a member, and the load that each allows."""

from collections.abc import Iterator

from crosscheck.formulas.assumed import assumptions, fabrication_of, metal_of
from crosscheck.formulas.estimate import Estimate
from crosscheck.formulas.roots import first_true
from crosscheck.formulas.rules import compression
from crosscheck.formulas.rules.actions import DesignMember
from crosscheck.formulas.rules.beam_columns import BeamColumn, may_buckle_laterally
from crosscheck.formulas.rules.classes import (
    can_be_classified,
    is_slender_aluminium,
    is_slender_stainless,
    section_class,
)
from crosscheck.formulas.rules.lateral_torsional import has_rolled_case
from crosscheck.formulas.rules.resistance import is_doubly_symmetric
from fibre import Column

_CENTRED: dict[str, dict[str, compression.Rule]] = {
    "steel": {"en1993-1-1": compression.steel, "aisc-360": compression.american},
    "stainless": {"en1993-1-4": compression.stainless},
    "aluminium": {f"en1999-class-{name.lower()}": compression.aluminium(name) for name in "AB"},
}
RULES = (*(key for rules in _CENTRED.values() for key in rules), "en1993-1-1-rolled")
_NOT_PRINCIPAL = 1e-6  # A product of inertia below this share of the inertia is a drawing's rounding.
_HALVINGS = 34  # They find a load factor to 1e-10.


def design_rules(column: Column) -> dict[str, Estimate]:
    """The nominal resistance by each standard that applies to a member, with the governing clause in its `details`.

    The keys are "en1993-1-1" and "aisc-360" for steel, with "en1993-1-1-rolled" for §6.3.2.3; "en1993-1-4" for
    stainless steel; and "en1999-class-a" and "en1999-class-b" for aluminium. Where there is none, `design_notes`
    says why. The member's own imperfections, residual stresses and hardening play no part, and no wall buckles.
    """
    member = DesignMember(column)
    if _obstacle(member):
        return {}
    if member.bent:
        both = may_buckle_laterally(member) and has_rolled_case(column)
        cases = {"en1993-1-1": False, "en1993-1-1-rolled": True} if both else {"en1993-1-1": False}
        found = {key: _bent(BeamColumn(member, rolled=rolled)) for key, rolled in cases.items()}
    else:
        found = {key: _centred(member, key, rule) for key, rule in _CENTRED[metal_of(column)].items()}
    return {key: estimate for key, estimate in found.items() if estimate is not None}


def design_notes(column: Column) -> Iterator[str]:
    """What a reader of `design_rules` should know: what was assumed, and why a rule is missing or too high."""
    if not column.fibre_section.yields:
        return
    yield from assumptions(column)
    rules = design_rules(column)
    if not rules:
        obstacle = _obstacle(DesignMember(column)) or "the held loads alone are more than it allows"
        yield f"No design rule is given: {obstacle}."
    elif not can_be_classified(column.section):
        yield "A drawn section is not classified. The rules take it as class 3, and are too high for class 4."
    if slender := [key for key, estimate in rules.items() if estimate.details.get("class") == "4"]:
        standard = rules[slender[0]].details["clause"].partition(" §")[0]
        standard += " if the alloy is of buckling class B" * (slender == ["en1999-class-b"])
        yield f"The section is in class 4 of {standard}. The rules take it as fully effective, and so are too high."


def _obstacle(member: DesignMember) -> str | None:
    """Why none of the clauses that are covered applies."""
    column, metal = member.column, metal_of(member.column)
    section, forces = column.section, [loads.axial for loads in member.sets]
    if not column.fibre_section.yields:
        return "the material never yields"
    if column.end_section:
        return "the clauses that are covered are for a uniform member, and this one tapers"
    if any((own.E, own.fy) != (column.material.E, column.material.fy) for own in column.fibre_section.materials):
        return "zones of the section have another E or fy"
    if metal == "aluminium" and fabrication_of(column) == "welded":
        return "the reduction of EN 1999-1-1 for welds is not covered"
    if not member.bent:
        return None if forces[0] > 0 else "no compression grows, and nothing bends the member"
    if metal != "steel":
        return f"{'EN 1993-1-4' if metal == 'stainless' else 'EN 1999-1-1'} is covered only for a centred force"
    if not is_doubly_symmetric(section) and (any(forces) or len(member.bent) > 1):
        return "Annex B of EN 1993-1-1 is applied only to an I, a box, a tube or a rectangle"
    if column.lateral and abs(section.lateral_moments()[1]) > _NOT_PRINCIPAL * section.inertia:
        return "the member is not bent about a principal axis"
    return None


def _centred(member: DesignMember, key: str, rule: compression.Rule) -> Estimate | None:
    column = member.column
    chi, clause, curve = min(compression.reductions(member, rule).values())
    factor = (chi * column.squash_load - member.axial(0.0)) / member.sets[0].axial
    details = {"clause": clause} | ({"curve": curve} if curve else {})
    if can_be_classified(column.section) and (found := _class_in_compression(column, key)):
        details["class"] = str(found)
    return _estimate(member, factor, details) if factor > 0 else None


def _class_in_compression(column: Column, key: str) -> int | None:
    """By the standard that has this key. For stainless steel and aluminium, only class 4 is told from the others."""
    section, material = column.section, column.material
    if key == "en1993-1-1":
        return section_class(section, material.fy, column.squash_load, {})
    if key == "en1993-1-4":
        return 4 if is_slender_stainless(section, material) else None
    return 4 if key.startswith("en1999") and is_slender_aluminium(section, material, key[-1].upper()) else None


def _bent(checks: BeamColumn) -> Estimate | None:
    def fails(factor: float) -> bool:
        return checks.governing(factor).utilisation >= 1

    if fails(0.0):
        return None
    high = 1.0
    while not fails(high):
        high *= 2
    while fails(high / 2):
        high /= 2
    factor = first_true(fails, high / 2, high, halvings=_HALVINGS)
    _, clause, curve = checks.governing(factor)
    details = {"clause": f"EN 1993-1-1 {clause}"} | ({"curve": curve} if curve else {})
    if can_be_classified(checks.column.section):
        details["class"] = str(checks.section_class(factor))
    return _estimate(checks.member, factor, details)


def _estimate(member: DesignMember, factor: float, details: dict[str, str]) -> Estimate:
    load, column = member.axial(factor), member.column
    return Estimate(load, load / column.squash_load, details, factor if column.loads else None)
