"""The load factor at which a frame first yields, from the path of the same frame kept elastic."""

from dataclasses import replace

import numpy as np

import fem
from crosscheck.comparison.results.frame_state import sections_along
from fibre import Elastic, FibreSection, Frame, Material, Member
from fibre.runtime.compiling import Floats

_ELEMENTS = 12  # The greatest moment in a span then lies within 1e-3 of that at a station.
_STRIDE = 0.2
_BEYOND = 1.002  # A straight bar yields at its collapse load, which the two analyses give a little apart.
_REFINEMENTS = 2  # Of the secant. Each gains over a digit.


def first_yield_factor(frame: Frame, collapse: float) -> float | None:
    """The factor at which the second-order elastic stress and the residual stress together first reach fy.

    It is 0 if the held loads do that, and None if it is not reached by the factor of `collapse`.
    """
    elastic = frame.with_members(_kept_elastic)

    def followed(goal: float) -> fem.Trace:
        return fem.trace(elastic, load_factor=goal, limit_points=1, strips=1, stride=_STRIDE)

    path = followed(_BEYOND * collapse)
    checks = [_checks(member, places) for member, places in zip(frame.members, path.places(), strict=True)]

    def stresses(path: fem.Trace, step: int) -> Floats:
        """In yield stresses, at every corner of the residual stresses at every station."""
        rows = zip(checks, path.strains(step), strict=True)
        return np.concatenate(
            [(own[:, 1:3] * strains.T[own[:, 0].astype(int)]).sum(1) + own[:, 3] for own, strains in rows]
        )

    low = 0.0, stresses(path, 0)
    for step, factor in enumerate(path.load_factor):
        if (high := (factor, stresses(path, step)))[1].max(initial=0.0) > 1 + 1e-9:
            break
        low = high
    else:
        return None
    for _ in range(_REFINEMENTS):
        if (factor := _crossing(low, high)) > 0 and (path := followed(factor)).stop is fem.Ending.GOAL:
            middle = factor, stresses(path, -1)
            low, high = (low, middle) if middle[1].max() > 1 + 1e-9 else (middle, high)
    return min(_crossing(low, high), collapse)


def _crossing(low: tuple[float, Floats], high: tuple[float, Floats]) -> float:
    """Where the first of the stresses reaches 1, if each is straight between two load factors."""
    over = high[1] > 1 + 1e-9
    share = ((1 - low[1][over]) / (high[1] - low[1])[over]).min()
    return float(low[0] + max(share, 0.0) * (high[0] - low[0]))


def _kept_elastic(member: Member) -> Member:
    def elastic(material: Material) -> Material:
        return Elastic(material.E, material.fy)

    if member.rigid:
        return member
    own = member.section
    zones = [replace(zone, material=elastic(zone.material)) for zone in own.zones if zone.material]
    section = FibreSection(own.section, elastic(own.material), None, tuple(zones))
    return replace(member, section=section, elements=_ELEMENTS, grading=0.0)


def _checks(member: Member, places: Floats) -> Floats:
    """Rows of a station, and of the factors on its strain, its curvature and 1 whose sum must not exceed 1."""
    rows = [np.empty((0, 4))]
    for section, own in sections_along(member, places) if member.section.yields else ():
        corners = [
            np.array([band.material.E * sign, -band.material.E * sign * y, sign * stress + band.layer.spread])
            / band.material.fy
            for band in section.bands
            for y, stress in zip(band.layer[:2], band.layer[2:4], strict=True)
            for sign in (1, -1)
        ]
        stations = np.arange(len(places))[own]
        rows.append(np.column_stack([stations.repeat(len(corners)), np.tile(corners, (len(stations), 1))]))
    return np.concatenate(rows)
