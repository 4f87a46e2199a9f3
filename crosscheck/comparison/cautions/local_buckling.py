"""Whether a wall buckles before the load is reached, by the continuous strength method.

A member is solved again only if its walls, taken one by one in uniform compression, leave that in doubt.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

import fem
from crosscheck.comparison.cautions.solvers import NOTABLE, SECOND_TOLERANCE, is_lower
from crosscheck.comparison.results.frame_state import outline_strains, sections_along
from crosscheck.comparison.wording import capacity_in_words
from crosscheck.display.text import some_of
from fibre import Collapse, Column, FibreSection, Frame, LocalBuckling, Member, Stop, Tube
from fibre.frame import FrameCollapse
from fibre.local_buckling import CSM, FLAT_WALLS, ROUND_TUBES, has_walls, strain_limit_of
from fibre.runtime.compiling import Floats

_TUBE_KNOCK_DOWN = 3  # A `Wall` has a third of a cylinder's classical stress, which the base curve takes whole.
_FIBRES = 48


def member_walls(column: Column, result: Collapse) -> Iterator[str]:
    """The warning on a column or a member."""
    if column.strain_limit == CSM:
        yield from _beyond_range([("the section", column.local_buckling)])
    if column.strain_limit == CSM or not result.capacity or not has_walls(column.section) or not (path := result.path):
        return
    load = path.load if path.load_factor is None else path.load_factor
    row = int(np.argmax(load >= min((1 - NOTABLE) * result.capacity, load.max())))
    strains = np.array([path.strain[row], path.curvature[row]])
    sideways = 0.0
    if path.lateral_curvature is not None:  # Twice that of bending, which covers the warping of a flange.
        sideways = (
            2
            * np.abs(path.lateral_curvature[row]).max()
            * np.abs(np.concatenate(column.section.outline(2))[:, 0]).max()
        )
    shortening = _shortening(column, path.x / column.length, strains) + sideways
    if shortening < _least_limit(column) or not (found := column.local_buckling) or shortening < found.strain_limit:
        return
    is_hinge = result.stop is Stop.SECTION and bool(path.curvature[path.collapse].any())
    if not (is_hinge and _reaches_hinge(column.fibre_section, found.strain_limit)):
        yield from _lowered(column, result, "The section", found)


def frame_walls(frame: Frame, result: FrameCollapse) -> Iterator[str]:
    """The warning on a frame. A member that can reach a hinge is taken to turn as far as it must."""
    if frame.strain_limit == CSM:
        yield from _beyond_range(
            [(m.label, found) for m, found in zip(frame.members, frame.local_buckling, strict=True)]
        )
    if frame.strain_limit == CSM or not result.load_factor or not (path := result.path):
        return
    factors, doubted = path.load_factor, []
    row = int(np.argmax(factors >= min((1 - NOTABLE) * result.load_factor, factors.max())))
    for number, (member, places, strains) in enumerate(
        zip(frame.members, path.places(), path.strains(row), strict=True)
    ):
        section = member.section
        if not (section.yields and has_walls(section.section)):
            continue
        shortening, least = _shortening(member, places, strains), _least_limit(member)
        if shortening < least or (not section.hardens and _reaches_hinge(section, least)):
            continue
        found = frame.local_buckling[number]
        if (
            found
            and shortening >= found.strain_limit
            and (section.hardens or not _reaches_hinge(section, found.strain_limit))
        ):
            doubted.append((member.label, found))
    if doubted:
        labels, (_, weakest) = [label for label, _ in doubted], max(doubted, key=lambda each: each[1].slenderness)
        yield from _lowered(frame, result, f"The section of {some_of(labels)}", weakest)


def _beyond_range(members: Sequence[tuple[str, LocalBuckling | None]]) -> Iterator[str]:
    if beyond := {label: found.slenderness for label, found in members if found and not found.in_range}:
        yield (
            f"The local slenderness of {some_of(list(beyond))} is up to {max(beyond.values()):.2f}, which is beyond "
            "the range of the continuous strength method with beam elements. Check this load by another method."
        )


def _lowered(
    structure: Column | Frame, result: Collapse | FrameCollapse, whose: str, found: LocalBuckling
) -> Iterator[str]:
    table = "frame" if isinstance(structure, Frame) else "column"
    first = f"{whose} would buckle locally first, so this load is no capacity."
    first += f" Its critical stress is {found.critical_stress:.3g} MPa."
    if isinstance(structure, Frame) and not all(
        has_walls(m.section.section) or not m.section.yields for m in structure.members
    ):
        keys = f"frame.strain_limit = {found.strain_limit:.3g} and strain_length = {found.half_wavelength:.3g}"
        yield f"{first} To allow for it, set {keys}."
        return
    lower = fem.collapse(replace(structure, strain_limit=CSM, strain_length=None), SECOND_TOLERANCE)
    if is_lower(lower, result):
        advice = f'Set {table}.strain_limit = "csm"' + ", without strain_length" * bool(structure.strain_length)
        yield f"{first} The continuous strength method gives {capacity_in_words(lower)}. {advice}."


def _least_limit(member: Column | Member) -> float:
    """No section is weaker than its weakest wall between hinges, in uniform compression."""
    material, shape = member.section_at(0.0).material, member.section_at(0.0).section
    walls, is_tube = (*shape.walls, *(member.end_section.walls if member.end_section else ())), isinstance(shape, Tube)
    critical = min((wall.critical_stress(material.E) for wall in walls), default=math.inf)
    slenderness = math.sqrt(material.fy / (critical * (_TUBE_KNOCK_DOWN if is_tube else 1)))
    return strain_limit_of(material, slenderness, ROUND_TUBES if is_tube else FLAT_WALLS)


def _shortening(member: Column | Member, places: Floats, strains: Floats) -> float:
    """The outline's greatest compressive strain."""
    return float(max(-outline_strains(each, strains[:, own]).min() for each, own in sections_along(member, places)))


def _reaches_hinge(section: FibreSection, strain: float) -> bool:
    """Whether it carries all but a little of its plastic moment once its compressed face has this strain."""
    fibres, shape = section.fibres(_FIBRES), section.section
    levels = np.linspace(shape.bottom, shape.top, 2 * _FIBRES + 1)[1:-1, None]  # Of the neutral axis.
    shares = []
    for face in shape.bottom, shape.top:
        stresses = np.clip(
            strain * section.material.E / section.material.fy * (fibres.y - levels) / (face - levels), -1, 1
        )
        shares.append(abs(stresses[np.abs(stresses @ fibres.area).argmin()] @ (fibres.area * fibres.y)))
    return bool(max(shares) >= (1 - NOTABLE) * (np.abs(fibres.y - levels) @ fibres.area).min())
