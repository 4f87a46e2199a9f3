"""The width of a part along y, in a form that can be integrated up to any level at once."""

import math

import numpy as np

from fibre.runtime.compiling import Floats, Records, entry, inlined, kernel

# A slice of a part, from its `level` up to that of the next row. Its width is a parabola in the height above
# that level, with the true area and its true first two moments. `below` is ∫dA, ∫y dA and ∫y² dA up to the level.
SLICE = np.dtype([("level", "f8"), ("width", "f8", 3), ("below", "f8", 3)])

_GAUSS = np.array(np.polynomial.legendre.leggauss(4)) / 2 + [[0.5], [0.0]]  # Points and weights from 0 to 1.


@inlined
def _moments_above(row: Records, height: float) -> tuple[float, float, float]:
    """∫dA, ∫y dA and ∫y² dA up to a `height` above a slice's level."""
    a, b, c, y = row.width[0], row.width[1] * height, row.width[2] * height * height, row.level
    area = height * (a + b / 2 + c / 3)
    first = height * height * (a / 2 + b / 3 + c / 4)
    second = height * height * height * (a / 3 + b / 4 + c / 5)
    return row.below[0] + area, row.below[1] + first + y * area, row.below[2] + second + y * (2 * first + y * area)


@inlined
def moments_below(slices: Records, first: int, last: int, y: float) -> tuple[float, float, float]:
    """∫dA, ∫y dA and ∫y² dA below the level y, of the part whose slices are the rows from `first` to `last`."""
    while last - first > 1:
        middle = (first + last) >> 1
        first, last = (middle, last) if slices[middle].level <= y else (first, middle)
    return _moments_above(slices[first], y - slices[first].level)


@kernel
def gauss_pair(slices: Records, first: int, last: int, low: float, high: float) -> tuple[float, float, float, float]:
    """Two levels and their areas, which have the area and first three moments of a part between two levels."""
    origin, area, m1, m2, m3 = (low + high) / 2, 0.0, 0.0, 0.0, 0.0
    for index in range(first, last):
        row = slices[index]
        start, stop = max(low, row.level), min(high, slices[index + 1].level)
        for point in range(_GAUSS.shape[1] if stop > start else 0):
            height = start + (stop - start) * _GAUSS[0, point] - row.level
            share = (stop - start) * _GAUSS[1, point] * (row.width[0] + height * (row.width[1] + height * row.width[2]))
            y = row.level + height - origin
            area, m1, m2, m3 = area + share, m1 + share * y, m2 + share * y * y, m3 + share * y * y * y
    mean = m1 / area
    variance = m2 / area - mean * mean
    if not (area > 0 and variance > 0):  # The levels lie in a gap of the part.
        return origin, 0.0, origin, 0.0
    skew = (m3 / area - mean * (3 * variance + mean * mean)) / (2 * variance)
    half = math.sqrt(skew * skew + variance)
    upper = area * (half - skew) / (2 * half)
    return origin + mean + skew - half, area - upper, origin + mean + skew + half, upper


@kernel
def _add_piece(row: Records, top: float, piece: Floats) -> None:
    """Add the parabola that has a piece's area and moments within a slice. An arc is integrated over its angle."""
    start, stop, depth = max(row.level, piece[0]), min(top, piece[1]), top - row.level
    arcs, centre, radius = piece[4], piece[5], piece[6]
    begin = math.asin(max(-1.0, min(1.0, (start - centre) / radius)))
    turn = math.asin(max(-1.0, min(1.0, (stop - centre) / radius))) - begin
    for index in range(_GAUSS.shape[1] * (2 if arcs else 1)):
        point = index % _GAUSS.shape[1]
        if index == point:
            y = start + (stop - start) * _GAUSS[0, point]
            area = (stop - start) * (piece[2] + (piece[3] - piece[2]) * (y - piece[0]) / (piece[1] - piece[0]))
        else:
            sine = math.sin(begin + turn * _GAUSS[0, point])
            y, area = centre + radius * sine, arcs * radius * radius * (1 - sine * sine) * turn
        t, mean = (y - row.level) / depth, area * _GAUSS[1, point] / depth
        # These are the rows of the inverse of Hilbert's matrix, which turns moments into coefficients.
        row.width[0] += mean * (9 - 36 * t + 30 * t * t)
        row.width[1] += mean * (-36 + 192 * t - 180 * t * t) / depth
        row.width[2] += mean * (30 - 180 * t + 180 * t * t) / (depth * depth)


@entry
def fill_slices(slices: Records, pieces: Floats) -> None:
    """Give the widths of a part's `pieces` to its slices, whose levels are set. The last row marks the top."""
    for index in range(len(slices) - 1):
        row, above = slices[index], slices[index + 1]
        for piece in range(len(pieces)):
            if min(above.level, pieces[piece, 1]) > max(row.level, pieces[piece, 0]):
                _add_piece(row, above.level, pieces[piece])
        above.below[0], above.below[1], above.below[2] = _moments_above(row, above.level - row.level)
