"""The buckling resistance of a member under a centred force, by each metal's standard."""

import math
from collections.abc import Callable
from typing import NamedTuple

from crosscheck.formulas import standards
from crosscheck.formulas.assumed import fabrication_of
from crosscheck.formulas.elastic import ayrton_perry
from crosscheck.formulas.rules.actions import DesignMember
from crosscheck.formulas.stability.critical_load import TWIST, V
from fibre import Angle, TSection

Moves = tuple[str, ...]
# α and λ̄₀ of EN 1999-1-1, Table 6.7, for a general section and for one of radiating outstands. They are recalled.
_ALUMINIUM_TWISTING = {"general section": (0.35, 0.4), "radiating outstands": (0.20, 0.6)}


class Reduction(NamedTuple):
    """χ, and where it comes from."""

    chi: float
    clause: str
    curve: str


Rule = Callable[[DesignMember, Moves, float], Reduction]


def reductions(member: DesignMember, rule: Rule) -> dict[Moves, Reduction]:
    """A rule's χ in each of the member's modes, by the movements of the mode."""
    squash = member.column.squash_load
    return {moves: rule(member, moves, math.sqrt(squash / force)) for moves, force in member.critical_forces.items()}


def steel(member: DesignMember, moves: Moves, lambda_bar: float) -> Reduction:
    """EN 1993-1-1:2005, §6.3.1.2. By §6.3.1.4, a mode that twists takes the curve of the minor axis."""
    curve = standards.steel_curve(member.column, fabrication_of(member.column), minor=moves != (member.major,))
    clause = "EN 1993-1-1 §6.3.1.4" if TWIST in moves else "EN 1993-1-1 §6.3.1.2"
    return Reduction(standards.en1993_curve(lambda_bar, curve), clause, curve)


def american(member: DesignMember, moves: Moves, lambda_bar: float) -> Reduction:
    """ANSI/AISC 360, §E3, whose one curve §E4 also applies to modes that twist."""
    return Reduction(standards.aisc_curve(lambda_bar), "AISC 360 §E4" if TWIST in moves else "AISC 360 §E3", "")


def stainless(member: DesignMember, moves: Moves, lambda_bar: float) -> Reduction:
    """EN 1993-1-4:2006, §5.4.2."""
    minor = standards.bends_about_minor_axis(member.column.section) if moves == (V,) else moves != (member.major,)
    row = "torsional" if TWIST in moves else standards.stainless_member(member.column, minor=minor)
    return Reduction(standards.en1993_1_4_curve(lambda_bar, row), "EN 1993-1-4 §5.4.2", row)


def aluminium(buckling_class: str) -> Rule:
    """EN 1999-1-1:2007, §6.3.1.2 for an alloy of class A or B without welds, and §6.3.1.4 for modes that twist."""

    def rule(member: DesignMember, moves: Moves, lambda_bar: float) -> Reduction:
        if TWIST not in moves:
            return Reduction(
                standards.en1999_curve(lambda_bar, buckling_class), "EN 1999-1-1 §6.3.1.2", f"class {buckling_class}"
            )
        kind = "radiating outstands" if isinstance(member.column.section, Angle | TSection) else "general section"
        alpha, plateau = _ALUMINIUM_TWISTING[kind]
        return Reduction(ayrton_perry(lambda_bar, alpha * max(lambda_bar - plateau, 0.0)), "EN 1999-1-1 §6.3.1.4", kind)

    return rule
