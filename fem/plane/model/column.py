"""The model of a column: one member along x, parted wherever it has a brace or a point load."""

import functools
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fem.plane.kernel.records import FIRST_FREEDOM, GROWING, HELD
from fem.plane.model.arrays import (
    BOW_PLACES,
    MEMBERS,
    SUPPORTED,
    Arrays,
    Model,
    Spacing,
    member_row,
    part_of,
    section_tables,
)
from fibre import Brace, Column, Loads
from fibre.loads import require_known
from fibre.restraints import SupportPair
from fibre.runtime.compiling import Floats

_PLACES = 9  # Decimals of a fraction of the length. Places that differ by less are one place.
_X, _Y, _TURN = range(3)
_BANDWIDTH = 6  # The freedoms of two joints.


class Skeleton(NamedTuple):
    """What columns with the same restraints, and the same places of loads, share.

    `joints` are the ends, the braces and the point loads, as fractions of the length. `places` has where a state
    keeps the freedoms of each. For `freedoms` and `springs`, see `Arrays`.
    """

    joints: tuple[float, ...]
    places: dict[float, int]
    supported: frozenset[int]
    freedoms: Floats
    springs: Floats


def skeleton_of(column: Column) -> Skeleton:
    points = tuple(at for loads in column.growing_loads.sets for at, _ in loads.points) if column.loads else ()
    return _skeleton(column.supports, column.springs, column.braces, points)


@functools.lru_cache(maxsize=64)
def _skeleton(
    supports: SupportPair, end_springs: tuple[float, float], braces: tuple[Brace, ...], points: tuple[float, ...]
) -> Skeleton:
    stiffnesses = [(round(brace.at, _PLACES), brace.stiffness) for brace in braces if "y" in brace.holds]
    joints = sorted({0.0, 1.0, *(round(at, _PLACES) for at in points), *(at for at, _ in stiffnesses)})
    places = {at: FIRST_FREEDOM + 3 * number for number, at in enumerate(joints)}
    first, last, springs = places[0.0], places[1.0], []
    supported = [first + _X, first + _Y] if supports.sways else [first + _X, first + _Y, last + _Y]
    for end, fixed, spring in zip((first, last), supports.fixed, end_springs, strict=True):
        supported += [end + _TURN] if fixed else []
        springs += [(end + _TURN, 0, spring)] if spring else []
    supported += [places[at] + _Y for at, stiffness in stiffnesses if stiffness == math.inf]
    springs += [(places[at] + _Y, 0, stiffness) for at, stiffness in stiffnesses if 0 < stiffness < math.inf]
    freedoms = np.zeros((last + 3, 3))
    freedoms[supported] = SUPPORTED
    return Skeleton(tuple(joints), places, frozenset(supported), freedoms, np.array(springs, float).reshape(-1, 3))


def column_model(column: Column, skeleton: Skeleton, spacings: Sequence[Spacing]) -> Model:
    """The column along x, from end 1 at the origin, with a member between each two of its joints."""
    fibre_section, length, sets = column.fibre_section, column.length, column.growing_loads.sets
    require_known(sets[0], "fem", "axial", "moments", "uniform", "points")
    uniform = 0.0, -sets[1].uniform if sets[1:] else 0.0, 0.0, -sets[0].uniform
    rows, place, limit = [], FIRST_FREEDOM, column.averaged_limit
    for (start, end), spacing in zip(pairwise(skeleton.joints), spacings, strict=True):
        axis = start * length, 0.0, (end - start) * length, 0.0
        rows.append(member_row(range(place, place + 6), fibre_section, 0, axis, spacing, uniform, limit, start > 0))
        place += 3
    frame = MEMBERS.table(rows), _bows(column, skeleton.joints), _loads(column, sets, skeleton), skeleton.springs
    spans = enumerate(pairwise(skeleton.joints)) if column.end_section else ()
    tapers = {number: part_of(column.section_at, *span) for number, span in spans}
    arrays = Arrays._make(frame + section_tables([fibre_section])[0])
    return Model(arrays, [fibre_section], _BANDWIDTH, {}, tapers=tapers)


def _bows(column: Column, joints: Sequence[float]) -> Floats:
    if column.bow is not None and column.is_plain:
        return column.bow * _unit_bow(column.supports)
    return np.array([column.offsets(start + (end - start) * BOW_PLACES) for start, end in pairwise(joints)])


@functools.cache
def _unit_bow(supports: SupportPair) -> Floats:
    return supports.bow_shape(BOW_PLACES)[None]


def _loads(column: Column, sets: Sequence[Loads], skeleton: Skeleton) -> Floats:
    freedoms, first, last = skeleton.freedoms.copy(), skeleton.places[0.0], skeleton.places[1.0]
    for kind, loads in zip((GROWING, HELD), sets, strict=False):
        one, other = column.end_moments(loads)
        forces = [(first + _TURN, -one), (last + _TURN, other), (last + _X, -loads.axial)]
        for at, force in loads.points:
            forces.append((skeleton.places[round(at, _PLACES)] + _Y, -force))
        for place, force in forces:
            if force and place not in skeleton.supported:
                freedoms[place, kind] += force
    return freedoms
