"""Lateral-torsional buckling of steel beams: EN 1993-1-1:2005, §6.3.2."""

import math
from collections.abc import Callable
from functools import partial

from crosscheck.formulas.assumed import fabrication_of, metal_of
from crosscheck.formulas.elastic import ayrton_perry
from crosscheck.formulas.rules.actions import DesignMember
from crosscheck.formulas.rules.resistance import modulus
from crosscheck.formulas.stability.critical_load import W
from crosscheck.formulas.stability.restraints import restraints_of
from crosscheck.formulas.standards import STEEL_ALPHA, look_up
from fibre import Column, InputError, ISection
from fibre.errors import require_not_negative

_PLATEAU, _BETA = 0.4, 0.75  # λ̄LT,0 and β of §6.3.2.3, at their recommended values.


def lateral_torsional_curve(lambda_bar: float, curve: str, *, rolled: bool = False) -> float:
    """χLT on curve a, b, c or d: equation (6.56) of the general case, or (6.57) for `rolled` or like welded sections.

    The factor f of (6.58), which a National Annex may allow, is left out.
    """
    require_not_negative(lambda_bar=lambda_bar)
    alpha = look_up("curve", curve, {name: STEEL_ALPHA[name] for name in "abcd"})
    if not rolled:
        return ayrton_perry(lambda_bar, alpha * max(lambda_bar - 0.2, 0.0))
    if lambda_bar <= _PLATEAU:
        return 1.0
    return min(ayrton_perry(math.sqrt(_BETA) * lambda_bar, alpha * (lambda_bar - _PLATEAU)), lambda_bar**-2)


def beam_curve(column: Column, *, rolled: bool = False) -> str:
    """The curve by Table 6.4, or by Table 6.5 for an I in the `rolled` case."""
    section, made = column.section, fabrication_of(column)
    if not has_rolled_case(column) or not isinstance(section, ISection):
        return "d"
    curves = "cd" if made == "welded" else "bc" if rolled else "ab"
    return curves[section.h / section.b > 2]


def has_rolled_case(column: Column) -> bool:
    """Whether §6.3.2.3 applies: to a rolled I, or a welded one."""
    return isinstance(column.section, ISection) and fabrication_of(column) != "cold-formed"


def beam_curves(column: Column) -> dict[str, Callable[[float], float]]:
    """The standard's curves χLT(λ̄LT) for a beam, by a label with the clause. Only steel has any."""
    if metal_of(column) != "steel":
        return {}
    curves: dict[str, Callable[[float], float]] = {}
    for rolled in (False, True) if has_rolled_case(column) else (False,):
        curve = beam_curve(column, rolled=rolled)
        label = f"EN 1993-1-1 §6.3.2.{3 if rolled else 2}, curve {curve}"
        curves[label] = partial(lateral_torsional_curve, curve=curve, rolled=rolled)
    return curves


def lateral_slenderness(column: Column) -> float:
    """λ̄LT = √(Wpl·fy/Mcr), for the member's bending about its major axis at a load factor of 1.

    Mcr is the greatest moment at elastic buckling without the axial force, for its own supports, braces and loads.
    """
    member = DesignMember(column)
    if not member.at(1.0).greatest(member.major):
        problem = "nothing bends the member about its major axis, so it has no lateral-torsional slenderness"
        raise InputError("loads", problem, 'give it moments or transverse loads, with section.axis = "strong"')
    if restraints_of(column, W).swings:
        raise InputError("supports", "the member is a mechanism out of its plane", "give it lateral.supports")
    plastic = modulus(column.section, member.major, plastic=True) * column.material.fy
    return math.sqrt(plastic / member.critical_moment(1.0))
