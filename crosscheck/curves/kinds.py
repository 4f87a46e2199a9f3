"""What a curve shows, which depends on how the member is loaded, and the member at each of its points."""

import functools
import math
from collections.abc import Mapping
from contextlib import suppress
from enum import StrEnum

from crosscheck.formulas import Estimate, lateral_slenderness, out_of_plane
from crosscheck.formulas.rules.actions import DesignMember
from crosscheck.formulas.rules.resistance import modulus
from crosscheck.formulas.stability.critical_load import has_bending_loads
from fibre import Column, InputError

_DOUBLINGS = 12  # A beam that is 4,000 times as long, or as short, is no longer the user's.
_CLOSELY = 1e-7  # The share of its length to which a beam of a given λ̄LT is found.


class Kind(StrEnum):
    """A `column` has n_bar against λ̄. A `beam` in space has its moment over the plastic one, against λ̄LT.

    Any other `member` with loads has its load factor against λ̄.
    """

    COLUMN = "column"
    BEAM = "beam"
    MEMBER = "member"


def kind_of(column: Column) -> Kind:
    """A beam has no axial force, and is bent about its major axis. A column has nothing but its compression."""
    loads = column.growing_loads
    if not has_bending_loads(column):
        return Kind.COLUMN if loads.axial > 0 else Kind.MEMBER
    if column.lateral is None or loads.axial or (loads.held and loads.held.axial):
        return Kind.MEMBER
    beam = DesignMember(column)
    return Kind.BEAM if beam.at(1.0).greatest(beam.major) else Kind.MEMBER


def member_at(column: Column, kind: Kind, slenderness: float) -> Column:
    """The same member, made so long that it has this λ̄, or as a beam this λ̄LT."""
    return _beam_at(column, slenderness) if kind is Kind.BEAM else column.at(lambda_bar=slenderness)


def governing_slenderness(column: Column) -> float:
    """λ̄ in the plane. In space, that of the lowest buckling mode, or λ̄LT for a beam."""
    if column.lateral is None:
        return column.lambda_bar
    if column.loads and not column.loads.axial:
        with suppress(InputError):  # A beam that is bent about its minor axis has none.
            return lateral_slenderness(column)
    critical = out_of_plane(column)
    sideways = math.sqrt(column.squash_load / critical.load) if critical and critical.load > 0 else 0.0
    return max(column.lambda_bar, sideways)


def resistances(rules: Mapping[str, Estimate]) -> dict[str, float]:
    """Each rule's load in N, or its load factor if the member has loads."""
    return {name: capacity for name, rule in rules.items() if (capacity := rule.load_factor or rule.load)}


def relative_moment(beam: Column, load_factor: float | None) -> float | None:
    """The greatest first-order moment about the major axis at a load factor, over Wpl·fy."""
    if load_factor is None:
        return None
    member = DesignMember(beam)
    plastic = modulus(beam.section, member.major, plastic=True) * beam.material.fy
    return member.at(load_factor).greatest(member.major) / plastic


def _beam_at(beam: Column, slenderness: float) -> Column:
    from scipy.optimize import brentq

    @functools.cache
    def excess(doublings: float) -> float:
        return math.log(max(lateral_slenderness(beam.at(length=beam.length * 2**doublings)), _CLOSELY) / slenderness)

    way = -1 if excess(0.0) > 0 else 1
    beyond = next((way * n for n in range(1, _DOUBLINGS + 1) if way * excess(way * n) >= 0), None)
    if beyond is None:
        problem = f"no length gives this beam a λ̄LT of {slenderness:g}"
        raise InputError("--to" if way > 0 else "--from", problem, "choose a range that it can reach")
    return beam.at(length=beam.length * 2 ** float(brentq(excess, beyond - way, beyond, xtol=_CLOSELY)))
