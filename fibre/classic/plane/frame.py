"""A frame as segments, one for each span between its joints and point loads."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.cutting import Units, cut, limit_in
from fibre.classic.plane.grid import Stretch, share_of
from fibre.classic.plane.kernel.records import ACROSS, ALONG, BORDER, END, START, TERM, WIDTH
from fibre.classic.plane.law_tables import law_tables
from fibre.classic.plane.problem import SEGMENTS, STRUCTURES, Problem, Sections
from fibre.classic.plane.statics import GROUND, Angles, flows
from fibre.frame import Frame
from fibre.frame.spans import Joint, Span, divide
from fibre.runtime.compiling import Floats, Records

_ELASTIC_STRAIN = 1e-3  # The unit of strain, where no member has a yield strain.
_AS_RIGID = 1e8  # Over the largest E·I/L. A stiffer spring changes less than the rounding that it would bring.


class _Joints(NamedTuple):
    """For each span, the angles of its two ends: a border angle, -1 for the ground, or None for a pin of its own.

    `springs` has a row for each border angle, as in a `Chain`.
    """

    ends: list[tuple[int | None, int | None]]
    springs: Floats


def frame_problem(frame: Frame, law_error: float) -> Problem:
    """A frame always has finite rotations. For `law_error`, see `law_tables`."""
    spans, loads = divide(frame.members, frame.loads)
    sections = _sections(frame, spans)
    units = sections.units
    factor = 1 / _size(spans, loads, units)
    scales = np.array([1.0, factor]) / units.force
    couples = {joint: own[:, 2] * scales / units.length for joint, own in loads.items()}
    (forces, flexibility), joints = _forces(frame, spans, loads, scales, units), _joints(frame, spans, couples, units)
    bodies, on_bodies = _bodies(frame, spans, couples)
    springs = np.zeros((count := len(flexibility) + len(joints.springs), BORDER + count))
    springs[: len(flexibility), : flexibility.shape[1]] = flexibility
    springs[len(flexibility) :, np.r_[:BORDER, flexibility.shape[1] : BORDER + count]] = joints.springs
    structure = STRUCTURES.row(
        length=max(member.length for member in frame.deformable) / units.length,
        yield_strain=units.strain,
        stiffens_at=min(section.stiffens_at for section in sections.sections) / units.strain,
        compressed=True,
        forces=len(flexibility),
        width=WIDTH,
        mixed=not all(section.hardens and section.yields for section in sections.sections),
        tension=bool(frame.strain_length),
    )
    slenderest = max(member.length / member.section.section.gyration for member in frame.deformable)
    problem = Problem(
        frame,
        (STRUCTURES.table([structure]), *_segments(frame, spans, forces, joints, bodies, scales, units), springs),
        tuple(map(_stretch, spans)),
        sections,
        law_tables(units.materials, units.strain, frame.point_limit, law_error),
        factor,
        targets=(float(any(own[0].any() for own in (*loads.values(), *(span.loads for span in spans)))), math.inf),
        scale=min(1.0, (math.pi / slenderest) ** 2 / units.strain),
        strain_limit=frame.point_limit / units.strain if frame.hardens else math.inf,
        straight=frame.is_perfect,
        finite=True,
    )
    return problem.with_mechanism(on_bodies) if frame.yields and not frame.hardens else problem


def _sections(frame: Frame, spans: Sequence[Span]) -> Sections:
    """The stiffest section is the reference."""
    sections = list(dict.fromkeys(member.section for member in frame.deformable))
    stiffest = max(sections, key=lambda each: each.material.E * each.section.area)
    strain = min((each.material.fy / each.material.E for each in sections if each.yields), default=_ELASTIC_STRAIN)
    materials = tuple(dict.fromkeys(material for each in sections for material in each.materials))
    units = Units(stiffest.material.E * stiffest.section.area, stiffest.section.gyration, strain, materials)
    kinds = np.array([-1 if span.member.rigid else sections.index(span.member.section) for span in spans])
    tapers = {index: span.member.section_at for index, span in enumerate(spans) if span.member.end_section}
    return Sections(units, sections, cut(sections, units), kinds, tapers)


def _size(spans: Sequence[Span], loads: Mapping[Joint, Floats], units: Units) -> float:
    """Roughly the share of the reference section's strength that the growing loads take."""
    forces = [abs(own[1, :2]).sum() + abs(own[1, 2]) / units.length for own in loads.values()]
    return float(max(forces) + max(abs(span.loads[1]).sum() * span.length for span in spans)) / units.force


def _stretch(span: Span) -> Stretch:
    """A hinge can form at every end that is not pinned."""
    member, held = span.member, (span.springs[0] > 0, span.springs[1] > 0)
    restraints = sum(spring > 0 for spring in member.springs)
    return Stretch(span.first, span.last, 0.0 if member.rigid else share_of(restraints, span.last - span.first), *held)


def _forces(
    frame: Frame, spans: Sequence[Span], loads: Mapping[Joint, Floats], scales: Floats, units: Units
) -> tuple[Floats, Floats]:
    """The rows of `Flows` along x and y for each span, with one list of redundants; and those redundants' springs."""
    both = [flows(frame, spans, loads, axis) for axis in range(2)]
    counts = [each.spans.shape[1] - 2 for each in both]
    forces, springs = np.zeros((len(spans), 2, 2 + sum(counts))), np.zeros((sum(counts), 2 + sum(counts)))
    for axis, own in enumerate(both):
        columns = np.r_[:2, 2 + axis * counts[0] : 2 + axis * counts[0] + counts[axis]]
        scale = np.append(scales, np.ones(counts[axis]))
        forces[:, axis, columns] = own.spans * scale
        for row, stiffness in own.springs:
            flexibility = units.force / (units.length * stiffness)
            springs[np.ix_(columns[2:] - 2, columns)] -= flexibility * np.outer(row[2:], row * scale)
    return forces, springs


def _joints(frame: Frame, spans: Sequence[Span], couples: Mapping[Joint, Floats], units: Units) -> _Joints:
    """A span that is pinned at both ends leaves one of them to the border, since it could turn freely."""
    angles, springs = Angles(), list[tuple[Hashable, Hashable, float]]()
    stiffest = max(m.section.material.E * m.section.section.inertia / m.length for m in frame.deformable)
    springs += [(spring.node, GROUND, spring.rotation) for spring in frame.springs]
    springs += [(node, GROUND, math.inf) for node, freedom in frame.held if freedom == 2]
    for index, span in enumerate(spans):
        springs += [((index, "start"), span.start, span.springs[0]), ((index, "end"), span.end, span.springs[1])]
        springs += [((index, "start"), (index, "end"), math.inf)] * span.member.rigid
    for one, other, stiffness in springs:
        if stiffness > _AS_RIGID * stiffest:
            angles.join(one, other)
    ends: list[tuple[int | None, int | None]] = []
    for index, span in enumerate(spans):
        start = angles.number((index, "start")) if span.springs[0] or span.member.rigid else None
        is_shared = span.springs[1] or span.member.rigid or start is None
        ends.append((start, angles.number((index, "end")) if is_shared else None))
    soft = [(*map(angles.number, pair), k) for *pair, k in springs if 0 < k <= _AS_RIGID * stiffest]
    turned = [(angles.number(joint), couple) for joint, couple in couples.items() if couple.any()]
    rows = np.zeros((len(angles) + 1, BORDER + len(angles) + 1))  # The last row and column are the ground's.
    for one, other, stiffness in soft:
        for row, column, sign in (one, one, 1), (other, other, 1), (one, other, -1), (other, one, -1):
            rows[:, BORDER:][int(row), int(column)] += sign * stiffness / (units.force * units.length)
    for number, couple in turned:
        rows[number, :BORDER] += couple
    return _Joints(ends, rows[:-1, :-1])


def _bodies(
    frame: Frame, spans: Sequence[Span], couples: Mapping[Joint, Floats]
) -> tuple[list[tuple[int, int]], Floats]:
    """In a mechanism, every spring is rigid. Returns the body of each end of a span, and the moments on each body."""
    angles = Angles()
    for node in (*(s.node for s in frame.springs if s.rotation), *(node for node, i in frame.held if i == 2)):
        angles.join(node, GROUND)
    ends = [
        (span.start if span.springs[0] else (index, "start"), span.end if span.springs[1] else (index, "end"))
        for index, span in enumerate(spans)
    ]
    bodies = [(angles.number(start), angles.number(end)) for start, end in ends]
    on_bodies = np.zeros((len(angles) + 1, 2))
    for joint, couple in couples.items():
        if couple.any():
            on_bodies[angles.number(joint)] += couple
    return bodies, on_bodies[:-1]


def _segments(
    frame: Frame,
    spans: Sequence[Span],
    forces: Floats,
    joints: _Joints,
    bodies: Sequence[tuple[int, int]],
    scales: Floats,
    units: Units,
) -> tuple[Records, Records]:
    """The segments and their terms."""
    rows, terms, count = [], list[tuple[int, int, float]](), forces.shape[2] - 2
    met = [angle for pair in joints.ends for angle in pair]
    for span, force, ends, own_bodies in zip(spans, forces, joints.ends, bodies, strict=True):
        member, first = span.member, len(terms)
        cos, sin = (member.end.x - member.start.x) / member.length, (member.end.y - member.start.y) / member.length
        turn = np.array([[-cos, -sin], [sin, -cos]])  # From x and y to compression, and to towards -y.
        (axial, across), (along, uniform) = turn @ force, turn @ span.loads.T * scales * units.length
        for column, shares in (ACROSS, across[2:]), (ALONG, axial[2:]):
            terms += [(k, column, shares[k]) for k in np.flatnonzero(shares).tolist()]
        terms += [
            (count + k, column, 1.0) for k, column in zip(ends, (START, END), strict=True) if k is not None and k >= 0
        ]
        lean = (frame.shift(member.end) - frame.shift(member.start)) / (member.direction * member.length)
        row = SEGMENTS.row(
            length=span.length / units.length,
            lean=(lean.real, -lean.imag),
            shared=[end is not None for end in ends],
            springs=(0.0, 0.0),
            couples=(0.0,) * 4,
            loaded=[not member.rigid and _has_a_moment_alone(joints, end, met) for end in ends],
            axial=axial[:2].tolist(),
            across=across[:2].tolist(),
            along=along.tolist(),
            uniform=uniform.tolist(),
            terms=(first, len(terms)),
            bodies=own_bodies,
            limit=limit_in(units, frame.averaged_limits[span.number]),
            joined=span.first > 0,
        )
        rows.append(row)
    return SEGMENTS.table(rows), np.array(terms, TERM)


def _has_a_moment_alone(joints: _Joints, angle: int | None, met: Sequence[int | None]) -> bool:
    """Whether an end is all that resists a moment on its joint."""
    if angle is None or angle < 0 or not joints.springs[angle, :BORDER].any():
        return False
    return met.count(angle) == 1 and not joints.springs[angle, BORDER:].any()
