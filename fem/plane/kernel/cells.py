"""Laws with corners, integrated exactly across their yield fronts.

A station's section is a list of cells, over each of which the level, the history and the strain are linear.
The plastic strain of a step is then a sum of ramps, one for each corner that is passed, and a ramp has an
exact integral. When a step is accepted, each cell is split at its fronts, and cells that line up are merged.
"""

import math

import numpy as np

from fibre.runtime.compiling import Floats, Records, copy_record, inlined, kernel

Deformation = tuple[float, float]  # Axial strain and curvature. The strain at y is strain - y·curvature.
Response = tuple[float, float, float, float, float]  # N, M, and ∂N/∂ε, ∂N/∂κ, ∂M/∂κ.

CORNER_STRAIN, CORNER_STRESS, CORNER_SLOPE, CORNER_END = range(4)
_ONE = np.uint64(1)  # An unsigned index spares each access a test for a negative one.
_HARDENING = 0.1  # Few laws harden more steeply, so this turns an error in the reach into one in the stress.


@inlined
def between(first: float, second: float, share: float) -> float:
    return first + (second - first) * share


@inlined
def trial_stress(cell: Records, at: Deformation) -> tuple[float, float]:
    """The stress at both ends of a cell, if the step were elastic."""
    return at[0] - cell.y0 * at[1] - cell.offset0, at[0] - cell.y1 * at[1] - cell.offset1


@inlined
def _last_passed(corners: Floats, corner: int, strain: float) -> int:
    """The last corner below a strain, from `corner` on. A measured law has thousands, so it is found by bisection."""
    beyond = int(corners[corner, CORNER_END]) if strain > corners[corner + 1, CORNER_STRAIN] else corner + 1
    while beyond - corner > 1:
        middle = (corner + beyond) // 2
        corner, beyond = (middle, beyond) if strain > corners[middle, CORNER_STRAIN] else (corner, middle)
    return corner


@inlined
def _less_ramp(total: Response, cell: Records, sign: float, weight: float, u0: float, u1: float) -> Response:
    """Take off the plastic strain sign·weight·max(u, 0), where u runs from u0 to u1 and is positive somewhere."""
    y0, y1, size = cell.y0, cell.y1, weight * cell.rigidity
    if u0 < 0:
        share = u1 / (u1 - u0)
        y0, u0, size = between(y1, y0, share), 0.0, size * share
    elif u1 < 0:
        share = u0 / (u0 - u1)
        y1, u1, size = between(y0, y1, share), 0.0, size * share
    return (
        total[0] - sign * size * (u0 + u1) / 2,
        total[1] + sign * size * (u0 * (2 * y0 + y1) + u1 * (y0 + 2 * y1)) / 6,
        total[2] - size,
        total[3] + size * (y0 + y1) / 2,
        total[4] - size * (y0 * y0 + y0 * y1 + y1 * y1) / 3,
    )


@inlined
def _less_ramps(
    total: Response, cell: Records, corners: Floats, sign: float, excess0: float, excess1: float
) -> Response:
    """Take off a ramp for each corner that a cell passes, whose trial stress has this excess over its strength.

    The ramps of the corners that all of the cell passes add up to the last one's, and a constant.
    """
    corner, slope, u0, u1 = np.uint64(cell.corner), 1.0, excess0, excess1
    while max(u0, u1) > 0:
        total = _less_ramp(total, cell, sign, slope - corners[corner, CORNER_SLOPE], u0, u1)
        slope, corner = corners[corner, CORNER_SLOPE], corner + _ONE
        u0 = min(cell.reach0 - corners[corner, CORNER_STRAIN], 0.0) + excess0
        u1 = min(cell.reach1 - corners[corner, CORNER_STRAIN], 0.0) + excess1
        if min(u0, u1) > 0:
            last = _last_passed(corners, int(np.int64(corner)), corners[corner, CORNER_STRAIN] + min(u0, u1))
            run = corners[last, CORNER_STRAIN] - corners[corner, CORNER_STRAIN]
            force = sign * cell.rigidity * (corners[corner, CORNER_STRESS] + slope * run - corners[last, CORNER_STRESS])
            total = total[0] - force, total[1] + force * (cell.y0 + cell.y1) / 2, total[2], total[3], total[4]
            corner, u0, u1 = np.uint64(last), u0 - run, u1 - run
    return total


@inlined
def plastic_response(store: Records, corners: Floats, slot: int, count: int, at: Deformation) -> Response:
    """What the plastic strain of this step adds to a station's elastic response."""
    total = (0.0, 0.0, 0.0, 0.0, 0.0)
    for index in range(count):
        cell = store[slot, index]
        t0, t1 = trial_stress(cell, at)
        if max(t0 - cell.strength0, t1 - cell.strength1) > 0:
            total = _less_ramps(total, cell, corners, 1.0, t0 - cell.strength0, t1 - cell.strength1)
        if min(t0 + cell.strength0, t1 + cell.strength1) < 0:
            total = _less_ramps(total, cell, corners, -1.0, -t0 - cell.strength0, -t1 - cell.strength1)
    return total


@kernel
def add_cut(cuts: Floats, count: int, u0: float, u1: float) -> int:
    """Put the place where a line from u0 to u1 crosses 0 among the sorted `cuts`. Returns their new count."""
    if not u0 * u1 < 0:
        return count
    place, index = u0 / (u0 - u1), count
    while index and cuts[index - 1] > place:
        cuts[index] = cuts[index - 1]
        index -= 1
    cuts[index] = place
    return count + 1


@inlined
def _fronts(cell: Records, corners: Floats, cuts: Floats, t0: float, t1: float) -> int:
    """The places where a cell begins to yield, or passes a corner."""
    count = 0
    for sign in (-1.0, 1.0):
        excess0, excess1 = sign * t0 - cell.strength0, sign * t1 - cell.strength1
        corner, u0, u1 = cell.corner, excess0, excess1
        while u0 > 0 or u1 > 0:
            passed = _last_passed(corners, corner, min(cell.reach0 + excess0, cell.reach1 + excess1))
            count, corner = add_cut(cuts, count, u0, u1), max(passed, corner + 1)
            u0 = min(cell.reach0 - corners[corner, CORNER_STRAIN], 0.0) + excess0
            u1 = min(cell.reach1 - corners[corner, CORNER_STRAIN], 0.0) + excess1
    return count


@inlined
def _point(
    cell: Records, corners: Floats, corner: int, flow: float, trial: float, at: float
) -> tuple[float, float, float]:
    """Offset, strength and reach after the step, at a place in a cell."""
    offset, strength = between(cell.offset0, cell.offset1, at), between(cell.strength0, cell.strength1, at)
    reach = between(cell.reach0, cell.reach1, at)
    if flow == 0:
        return offset, strength, reach
    reach += flow * trial - strength
    strength = corners[corner, CORNER_STRESS] + corners[corner, CORNER_SLOPE] * (reach - corners[corner, CORNER_STRAIN])
    return offset + trial - flow * strength, strength, reach


@inlined
def _split_off(cell: Records, corners: Floats, t0: float, t1: float, a: float, b: float, piece: Records) -> None:
    """Write into `piece` the part of a cell from a to b, which holds no front, as the step leaves it."""
    middle = (a + b) / 2
    trial = between(t0, t1, middle)
    excess = abs(trial) - between(cell.strength0, cell.strength1, middle)
    corner, flow = cell.corner, math.copysign(1.0, trial) if excess > 0 else 0.0
    if flow:
        corner = _last_passed(corners, corner, between(cell.reach0, cell.reach1, middle) + excess)
    piece.y0, piece.y1 = between(cell.y0, cell.y1, a), between(cell.y0, cell.y1, b)
    piece.offset0, piece.strength0, piece.reach0 = _point(cell, corners, corner, flow, between(t0, t1, a), a)
    piece.offset1, piece.strength1, piece.reach1 = _point(cell, corners, corner, flow, between(t0, t1, b), b)
    piece.rigidity, piece.blur = cell.rigidity * (b - a), cell.blur * (b - a)
    piece.corner, piece.flow, piece.joined = corner, int(flow), cell.joined or a > 0


@inlined
def _merge(left: Records, right: Records, hardens: bool, allowed: float) -> bool:
    """Let `left` take in `right`, if both are in the same state and one straight line nearly serves for both."""
    if not right.joined or left.corner != right.corner or left.flow != right.flow:
        return False
    rigidity = left.rigidity + right.rigidity
    joint = left.rigidity / rigidity
    kink = abs(between(left.offset0, right.offset1, joint) - left.offset1)
    if hardens:
        kink += _HARDENING * abs(between(left.reach0, right.reach1, joint) - left.reach1)
    blur = left.blur + right.blur + kink * rigidity / 2
    if blur > allowed:
        return False
    left.y1, left.offset1, left.strength1, left.reach1 = right.y1, right.offset1, right.strength1, right.reach1
    left.rigidity, left.blur = rigidity, blur
    return True


@kernel
def renew(store: Records, corners: Floats, cuts: Floats, slot: int, count: int, at: Deformation, blur: float) -> int:
    """Make a deformation part of a station's history. Returns its new count of cells, or -1 if they do not fit.

    Merging may smear a force of `blur` in each cell.
    """
    spare, kept = len(store) - 1, 0
    for index in range(count):
        cell = store[slot, index]
        t0, t1 = trial_stress(cell, at)
        fronts, start = _fronts(cell, corners, cuts, t0, t1), 0.0
        for front in range(fronts + 1):
            end = cuts[front] if front < fronts else 1.0
            if kept == store.shape[1]:
                return -1
            if end > start:
                piece = store[spare, kept]
                _split_off(cell, corners, t0, t1, start, end, piece)
                hardens = corners[piece.corner, CORNER_SLOPE] > 0 or corners[piece.corner + 1, CORNER_STRAIN] < math.inf
                kept += 0 if kept and _merge(store[spare, kept - 1], piece, hardens, blur) else 1
            start = end
    for index in range(kept):
        copy_record(store[slot, index], store[spare, index])
    return kept
