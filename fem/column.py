"""The model of a column: one member along x, parted wherever it has a brace or a point load."""

import functools
import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fem.kernel.control import HELD_SHARE
from fem.kernel.records import FIRST_FREEDOM, GROWING, HELD, MEMBER
from fem.kernel.stations import CURVATURES, MOMENTS, MOVE_Y, REST_X, STRAINS
from fem.model import BOW_PLACES, SUPPORTED, Arrays, Model, Spacing, section_tables
from fem.runs import Run
from fibre import Column, LoadPath, Loads
from fibre.compiling import Floats
from fibre.restraints import SupportPair

_PLACES = 9  # Decimals of a fraction of the length. Places that differ by less are one place.
_X, _Y, _TURN = range(3)
_BANDWIDTH = 6  # The freedoms of two joints.


def load_sets(column: Column) -> dict[int, Loads]:
    """The GROWING loads, and any HELD ones. Without loads of its own, a column carries A·fy."""
    growing = column.growing_loads
    return {GROWING: growing, HELD: growing.held} if growing.held else {GROWING: growing}


def joints_of(column: Column) -> list[float]:
    """The ends, the braces and the point loads, as fractions of the length."""
    if not (column.loads or column.braces):
        return [0.0, 1.0]
    places = [at for loads in load_sets(column).values() for at, _ in loads.points]
    places += [brace.at for brace in column.braces if "y" in brace.holds]
    return sorted({0.0, 1.0, *[round(at, _PLACES) for at in places]})


def column_model(column: Column, joints: Sequence[float], spacings: Sequence[Spacing]) -> Model:
    """The column along x, from end 1 at the origin, with a member between each two of its `joints`."""
    statement, length, sets = column.fibre_section, column.length, load_sets(column)
    places = {at: FIRST_FREEDOM + 3 * number for number, at in enumerate(joints)}
    freedoms = _loads(column, sets, places)
    supported, springs = _restraints(column, places)
    for place in supported:
        freedoms[place] = SUPPORTED
    own = 0, len(statement.materials), column.section.bottom, column.section.top
    uniform = 0.0, -sets[GROWING].uniform, 0.0, -sets[HELD].uniform if HELD in sets else 0.0
    rows = []
    for (start, end), spacing in zip(pairwise(joints), spacings, strict=True):
        axis = start * length, 0.0, (end - start) * length, 0.0
        rows.append((tuple(range(places[start], places[end] + 3)), *own, *axis, 0.0, 0.0, *spacing, uniform))
    frame = np.array(rows, MEMBER), _bows(column, joints), freedoms, np.array(springs, float).reshape(-1, 3)
    arrays = Arrays(*frame, *section_tables([statement])[0])
    return Model(arrays, [statement], _BANDWIDTH, {(at * length, 0.0): place for at, place in places.items()})


def _bows(column: Column, joints: Sequence[float]) -> Floats:
    if column.bow is not None and column.is_plain:
        return column.bow * _unit_bow(column.supports)
    return np.array([column.offsets(start + (end - start) * BOW_PLACES) for start, end in pairwise(joints)])


@functools.cache
def _unit_bow(supports: SupportPair) -> Floats:
    return supports.bow_shape(BOW_PLACES)[None]


def _loads(column: Column, sets: dict[int, Loads], places: dict[float, int]) -> Floats:
    first, last = places[0.0], places[1.0]
    freedoms = np.zeros((last + 3, 3))
    for kind, loads in sets.items():
        one, other = column.end_moments(loads)
        freedoms[first + _TURN, kind], freedoms[last + _TURN, kind] = -one, other
        freedoms[last + _X, kind] = -loads.axial
        for at, force in loads.points:
            freedoms[places[round(at, _PLACES)] + _Y, kind] -= force
    return freedoms


def _restraints(column: Column, places: dict[float, int]) -> tuple[list[int], list[tuple[int, int, float]]]:
    """The places that are held, and the springs."""
    first, last, springs = places[0.0], places[1.0], []
    supported = [first + _X, first + _Y] if column.supports.sways else [first + _X, first + _Y, last + _Y]
    for end, fixed, spring in zip((first, last), column.supports.fixed, column.springs, strict=True):
        supported += [end + _TURN] if fixed else []
        springs += [(end + _TURN, 0, spring)] if spring else []
    for brace in column.braces:
        if "y" in brace.holds and brace.stiffness == math.inf:
            supported.append(places[round(brace.at, _PLACES)] + _Y)
        elif "y" in brace.holds and brace.stiffness:
            springs.append((places[round(brace.at, _PLACES)] + _Y, 0, brace.stiffness))
    return supported, springs


def axial_force(column: Column, factor: float) -> float:
    """The compression at a load factor, in N."""
    loads = column.growing_loads
    return factor * loads.axial + (loads.held.axial if loads.held else 0.0)


def column_path(column: Column, run: Run, row: int) -> LoadPath:
    """The states of a run at the column's stations. Of the two at a joint, the first is kept."""
    values, factor, loads = run.stations(), run.path[:, 0], column.growing_loads
    if len(run.model.arrays.members) > 1:
        values = np.concatenate([span[:, :, bool(n) :] for n, span in enumerate(run.by_member(values))], axis=2)
    load = factor * loads.axial + run.path[:, HELD_SHARE] * loads.held.axial if loads.held else factor * loads.axial
    fields = values[REST_X, 0], values[MOVE_Y], values[STRAINS], values[CURVATURES]
    return LoadPath(load, *fields, row, factor.copy() if column.loads else None, values[MOMENTS])
