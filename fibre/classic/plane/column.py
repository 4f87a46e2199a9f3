"""A column or a member as segments, one between each two of its braces and point loads.

Statics runs from end 2, and the redundant forces are those of the braces and of that end's support.
"""

import functools
import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre import taper
from fibre.classic.plane.cutting import Units, cut, limit_in
from fibre.classic.plane.grid import Layout, lay_out
from fibre.classic.plane.kernel.records import ACROSS, ALONG, BORDER, END, FIXED, START, TERM, WIDTH
from fibre.classic.plane.law_tables import law_tables
from fibre.classic.plane.problem import SEGMENTS, STRUCTURES, Kinematics, Problem, Sections
from fibre.column import Column
from fibre.loads import Loads, require_known
from fibre.runtime.compiling import Floats, Integers, Records

_NO_LOADS = Loads()
_POINTS_PER_WAVE = 4  # A measured bow with more points than this needs more intervals than a sine wave does.
_STRAIGHT = 1 / 2500  # A column with less imperfection turns so sharply that a little shed force moves its maximum far.


class _Arrangement(NamedTuple):
    """What members with the same supports, and the same places of loads, share. `spans` are each segment's terms."""

    layout: Layout
    joints: tuple[float, ...]
    terms: Records
    spans: list[tuple[int, int]]
    springs: Floats
    kinds: Integers


def column_problem(column: Column, kinematics: Kinematics, law_error: float) -> Problem:
    """The problem of a column whose bow is definite. For `law_error`, see `law_tables`."""
    section, growing, material = column.fibre_section, column.growing_loads, column.material
    require_known(growing, "classic", "axial", "moments", "uniform", "points")
    reference, strain = taper.smaller(column.section, column.end_section), material.fy / material.E
    units = Units(material.E * reference.area, reference.gyration, strain, section.materials)
    sets, factor = (growing.held or _NO_LOADS, growing), 1 / _size(column, growing, units) if column.loads else 1.0
    arranged = _arranged(column, sets, units)
    forces, couples = _on_joints(column, sets, factor, arranged.joints, units)
    springs, count, compressed = arranged.springs, len(arranged.layout), sets[0].axial > 0 or growing.axial > 0
    if count > 1:
        (springs := springs.copy())[1 - count :, :BORDER] = couples[1:-1]
    structure = STRUCTURES.row(
        length=column.length / units.length,
        yield_strain=strain,
        stiffens_at=section.stiffens_at / strain,
        compressed=compressed,
        forces=len(springs) + 1 - count,
        width=WIDTH if count > 1 else ALONG,
        mixed=False,
        tension=bool(column.strain_length),
    )
    segments = _segments(column, sets, factor, arranged, forces, couples, units)
    tapers = dict.fromkeys(range(count), column.section_at) if column.end_section else {}
    problem = Problem(
        column,
        (STRUCTURES.table([structure]), segments, arranged.terms, springs),
        arranged.layout,
        Sections(units, [section], cut([section], units), arranged.kinds, tapers),
        law_tables(section.materials, strain, column.point_limit, law_error),
        factor,
        targets=(float(growing.held is not None), math.inf),
        scale=min(1.0, column.lambda_bar**-2) if compressed else 1.0,
        strain_limit=column.point_limit / strain,
        straight=column.imperfection < _STRAIGHT,
        finite=kinematics is Kinematics.FINITE_ROTATION,
    )
    return problem if section.hardens else problem.with_mechanism(_on_bodies(column, couples))


def _size(column: Column, loads: Loads, units: Units) -> float:
    """Roughly the share of the section's strength that some loads take."""
    moment = max(map(abs, loads.moments)) + abs(loads.uniform) * column.length**2 / 8
    moment += sum(abs(force) for _, force in loads.points) * column.length / 4
    return (abs(loads.axial) + moment / units.length) / units.force


def _on_joints(
    column: Column, sets: tuple[Loads, Loads], factor: float, joints: tuple[float, ...], units: Units
) -> tuple[list[list[float]], list[list[float]]]:
    """The held and the growing forces towards -y on each joint, and the anticlockwise moments."""
    forces, couples = [[0.0, 0.0] for _ in joints], [[0.0, 0.0] for _ in joints]
    for stage, (loads, scale) in enumerate(zip(sets, (1 / units.force, factor / units.force), strict=True)):
        first, second = column.end_moments(loads)
        couples[0][stage], couples[-1][stage] = -scale * first / units.length, scale * second / units.length
        for at, force in loads.points:  # One that is very near a joint has none of its own.
            nearest = min(range(len(joints)), key=lambda index: abs(joints[index] - at))
            forces[nearest][stage] += scale * force
            couples[nearest][stage] -= scale * force * (at - joints[nearest]) * column.length / units.length
    return forces, couples


def _on_bodies(column: Column, couples: list[list[float]]) -> Floats:
    """The moments on the joints whose turning nothing resists."""
    first, last = _restrained(column)
    return np.array(couples[first : len(couples) - last], float).reshape(-1, 2)


def _restrained(column: Column) -> tuple[bool, bool]:
    fixed, springs = column.supports.fixed, column.springs
    return fixed[0] or springs[0] > 0, fixed[1] or springs[1] > 0


def _segments(
    column: Column,
    sets: tuple[Loads, Loads],
    factor: float,
    arranged: _Arrangement,
    forces: list[list[float]],
    couples: list[list[float]],
    units: Units,
) -> Records:
    (held, growing), fixed, restrained = sets, column.supports.fixed, _restrained(column)
    length, last, moment = column.length / units.length, len(arranged.layout) - 1, units.force * units.length
    springs = FIXED if fixed[0] else column.springs[0] / moment, FIXED if fixed[1] else column.springs[1] / moment
    axial = held.axial / units.force, factor * growing.axial / units.force
    uniform = held.uniform * units.length / units.force, factor * growing.uniform * units.length / units.force
    rows, beyond, limit = [], (0.0, 0.0), limit_in(units, column.averaged_limit)
    for number in range(last, -1, -1):
        own = (arranged.joints[number + 1] - arranged.joints[number]) * length
        (start, end), (force_held, force_growing) = couples[number : number + 2], forces[number + 1]
        beyond, ends = (beyond[0] + force_held, beyond[1] + force_growing), (number == 0, number == last)
        row = SEGMENTS.row(
            length=own,
            lean=(0.0, 0.0),
            shared=(not ends[0], not ends[1]),
            springs=springs,
            couples=(start[0], end[0], start[1], end[1]),
            loaded=(ends[0] and any(start) and not springs[0], ends[1] and any(end) and not springs[1]),
            axial=axial,
            across=beyond,
            along=(0.0, 0.0),
            uniform=uniform,
            terms=arranged.spans[number],
            limit=limit,
            joined=number > 0,
            bodies=(number - restrained[0], -1 if ends[1] and restrained[1] else number + 1 - restrained[0]),
        )
        rows.append(row)
        beyond = beyond[0] + uniform[0] * own, beyond[1] + uniform[1] * own
    return SEGMENTS.table(reversed(rows))


def _arranged(column: Column, sets: tuple[Loads, Loads], units: Units) -> _Arrangement:
    """Stations crowd towards an end that is restrained or has a moment, and towards both ends of a taper."""
    restrained, (held, growing), tapers = _restrained(column), map(column.end_moments, sets), bool(column.end_section)
    first, second = (restrained[end] or tapers or bool(held[end] or growing[end]) for end in range(2))
    waves = 1.0 if isinstance(column.bow_shape, str) else len(column.bow_shape) / _POINTS_PER_WAVE
    places = tuple(at for loads in sets for at, _ in loads.points)
    return _arrangement(_supports(column, units), places, (first, second), restrained, waves)


def _supports(column: Column, units: Units) -> tuple[tuple[float, float], ...]:
    """The place and flexibility of what holds the member along y. End 1 is always held, and is left out."""
    if not column.braces:
        return () if column.supports.sways else ((1.0, 0.0),)
    stiffness = {} if column.supports.sways else {1.0: math.inf}
    for brace in column.braces:
        if brace.at and "y" in brace.holds:
            stiffness[float(brace.at)] = stiffness.get(brace.at, 0.0) + brace.stiffness
    return tuple((at, units.force / (units.length * k)) for at, k in sorted(stiffness.items()))


@functools.lru_cache(maxsize=256)
def _arrangement(
    supports: tuple[tuple[float, float], ...],
    loads: tuple[float, ...],
    crowded: tuple[bool, bool],
    restrained: tuple[bool, bool],
    waves: float,
) -> _Arrangement:
    """The border unknowns are the forces of the supports, and then the angles of the inner joints."""
    layout = lay_out(tuple(at for at, _ in supports), loads, crowded, restrained, waves)
    terms: list[tuple[int, int, float]] = []
    marks, size = [0], len(supports) + len(layout) - 1
    for number, stretch in enumerate(layout):
        terms += [(k, ACROSS, 1.0) for k, (at, _) in enumerate(supports) if at >= stretch.stop]
        terms += [(len(supports) + number - 1, START, 1.0)] * (number > 0)
        terms += [(len(supports) + number, END, 1.0)] * (number < len(layout) - 1)
        marks.append(len(terms))
    springs = np.zeros((size, BORDER + size))
    for k, (_, flexibility) in enumerate(supports):
        springs[k, BORDER + k] = -flexibility
    joints, kinds = (0.0, *(stretch.stop for stretch in layout)), np.zeros(len(layout), np.int64)
    return _Arrangement(layout, joints, np.array(terms, TERM), [*pairwise(marks)], springs, kinds)
