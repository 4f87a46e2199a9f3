"""What each member of a frame carries at collapse, and how far it has moved."""

import math
from typing import NamedTuple

import numpy as np

from fem import Trace
from fibre import Frame, Member
from fibre.runtime.compiling import Floats

_HINGE = 20.0  # In yield strains. A rectangle then carries its plastic moment to within 0.1 %.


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


def member_forces(frame: Frame, path: Trace, step: int) -> tuple[MemberForces, ...]:
    """The forces in each member at a step of the path."""
    found = []
    fields = path.axial_forces(step), path.moments(step), path.strains(step)
    for member, forces, moments, strains in zip(frame.members, *fields, strict=True):
        section, greatest = member.section, float(np.abs(outline_strains(member, strains)).max())
        strain = greatest * section.material.E / section.material.fy
        strain = math.inf if strain > _HINGE and not section.hardens else strain
        ends = float(moments[0]), float(moments[-1])
        found.append(MemberForces(member, -_extreme(forces), *ends, _extreme(moments), strain))
    return tuple(found)


def outline_strains(member: Member, strains: Floats) -> Floats:
    """The strains of the lowest and the highest fibre, from a row of axial strains and one of curvatures."""
    section = member.section.section
    return np.asarray(strains[0] - np.outer([section.bottom, section.top], strains[1]))


def movements(path: Trace, step: int) -> list[Floats]:
    """For each member, how far each of its stations has moved along x and y, in mm."""
    return [moved - rest for moved, rest in zip(path.shape(step), path.shape(0), strict=True)]


def _extreme(values: Floats) -> float:
    return float(values[np.abs(values).argmax()])
