"""What each member of a frame carries at collapse, and how far it has moved."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fem import Trace
from fibre import Column, FibreSection, Frame, Member, Node
from fibre.runtime.compiling import Floats

_HINGE = 20.0  # In yield strains. A rectangle then carries its plastic moment to within 0.1 %.
HINGE_SHARE = 0.95  # Of the plastic resistance. An I has yielded through its flanges by then.
_FIBRES = 48  # They give a plastic moment to 0.1 %.


class MemberForces(NamedTuple):
    """The forces in a member, in N and mm. They come from the finest mesh, and have no error bound of their own.

    `axial` is the greatest axial force, positive in compression. A moment is positive if it compresses the side
    that lies to the left on the way from start to end. `strain` is the outline's greatest, over fy/E.
    At a hinge without hardening it is infinite.
    """

    member: Member
    axial: float
    start_moment: float
    end_moment: float
    greatest_moment: float
    strain: float


class Reaction(NamedTuple):
    """What the ground puts on a node through its support and springs: x and y in N, and an anticlockwise moment."""

    node: Node
    x: float
    y: float
    moment: float


class Hinge(NamedTuple):
    """A place, `at` a fraction of a member's length, with its `moment` in N·mm.

    Its forces are the `share` of those that would yield the whole section.
    """

    member: Member
    at: float
    moment: float
    share: float

    @property
    def node(self) -> Node | None:
        """The node at which it lies, if any."""
        return {0.0: self.member.start, 1.0: self.member.end}.get(self.at)


def member_forces(frame: Frame, path: Trace, step: int) -> tuple[MemberForces, ...]:
    """The forces in each member at a step of the path."""
    found = []
    for member, places, forces, moments, strains in _fields(frame, path, step):
        strain = 0.0 if member.rigid else float(np.abs(_in_yield_strains(member, places, strains)).max())
        strain = math.inf if strain > _HINGE and not member.section.hardens else strain
        ends = float(moments[0]), float(moments[-1])
        found.append(MemberForces(member, -_extreme(forces), *ends, _extreme(moments), strain))
    return tuple(found)


def hinges(frame: Frame, path: Trace, step: int) -> Iterator[Hinge]:
    """One for each stretch of a member that is bent to nearly its plastic resistance, where it is nearest to that."""
    for member, places, forces, moments, strains in _fields(frame, path, step):
        if not member.section.yields:
            continue
        outline, shares = _in_yield_strains(member, places, strains), np.zeros(len(places))
        bent = np.flatnonzero((outline.prod(axis=0) < 0) & (np.abs(outline).max(axis=0) > 1))
        for section, own in sections_along(member, places[bent]) if len(bent) else ():
            shares[bent[own]] = _plastic_shares(section, forces[bent[own]], moments[bent[own]])
        signs = np.sign(moments) * (shares >= HINGE_SHARE)
        for stretch in np.split(np.arange(len(places)), np.flatnonzero(np.diff(signs)) + 1):
            if signs[at := stretch[shares[stretch].argmax()]]:
                yield Hinge(member, round(float(places[at]), 6), float(moments[at]), float(shares[at]))


def sections_along(member: Column | Member, places: Floats) -> list[tuple[FibreSection, slice]]:
    """The sections at some fractions of a member's length, each with those of the `places` that have it."""
    if member.end_section is None:
        return [(member.section_at(0.0), slice(None))]
    return [(member.section_at(at), slice(index, index + 1)) for index, at in enumerate(places.tolist())]


def outline_strains(section: FibreSection, strains: Floats) -> Floats:
    """The strains of the lowest and the highest fibre, from a row of axial strains and one of curvatures."""
    return np.asarray(strains[0] - np.outer([section.section.bottom, section.section.top], strains[1]))


def _fields(frame: Frame, path: Trace, step: int) -> Iterator[tuple[Member, Floats, Floats, Floats, Floats]]:
    fields = path.places(), path.axial_forces(step), path.moments(step), path.strains(step)
    return zip(frame.members, *fields, strict=True)


def _in_yield_strains(member: Member, places: Floats, strains: Floats) -> Floats:
    outline = np.hstack([outline_strains(section, strains[:, own]) for section, own in sections_along(member, places)])
    return outline * member.section.material.E / member.section.material.fy


def _plastic_shares(section: FibreSection, forces: Floats, moments: Floats) -> Floats:
    """The work of the forces over that of full yield, for the neutral axis that makes it greatest."""
    fibres = section.fibres(_FIBRES)
    strengths = fibres.area * np.array([material.fy for material in section.materials])[fibres.material]
    resisted = np.abs(fibres.y - fibres.y[:, None]) @ strengths
    return np.asarray((np.abs(moments[:, None] + forces[:, None] * fibres.y) / resisted).max(axis=1))


def movements(path: Trace, step: int) -> list[Floats]:
    """For each member, how far each of its stations has moved along x and y, in mm."""
    return [moved - rest for moved, rest in zip(path.shape(step), path.shape(0), strict=True)]


def _extreme(values: Floats) -> float:
    return float(values[np.abs(values).argmax()])
