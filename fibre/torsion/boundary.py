"""The free surface of a section, as straight and circular sides. A point is the complex number z + i·y."""

from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from fibre.runtime.compiling import Floats, Integers
from fibre.sections import Section

Points = NDArray[np.complex128]
Flags = NDArray[np.bool_]

_ARCS = 4  # Sides to a quarter circle. A parabola through each misses 0.2 % of the area behind its chord.
_TOUCHING = 1e-6  # Points this close, as a share of the section's size, are one: drawings are rounded.
_STRAIGHT = 1e-9  # A smaller kink, in radians, is rounding.


class Sides(NamedTuple):
    """Sides with the material on their left. `turn` is the angle of an arc, positive anticlockwise, or 0."""

    start: Points
    end: Points
    turn: Floats

    def at(self, share: Floats | float) -> Points:
        """The point at a share of each side's length."""
        arc = share * np.sinc(self.turn * share / (2 * np.pi)) / np.sinc(self.turn / (2 * np.pi))
        return np.asarray(self.start + (self.end - self.start) * arc * np.exp(0.5j * self.turn * (share - 1)))

    def only(self, chosen: Flags | Integers) -> "Sides":
        """Some of the sides."""
        return Sides(self.start[chosen], self.end[chosen], self.turn[chosen])

    def cut(self, side: Integers, share: Floats, points: Points | None = None) -> "Sides":
        """The same boundary, with each `side` cut at a `share` of its length: at `points`, if they are given."""
        count = len(self.turn)
        points = np.concatenate([self.start, self.only(side).at(share) if points is None else points])
        side, share = np.concatenate([np.arange(count), side]), np.concatenate([np.zeros(count), share])
        order = np.lexsort((share, side))
        side, share, points = side[order], share[order], points[order]
        last = np.diff(side, append=count) > 0
        end = np.where(last, self.end[side], np.roll(points, -1))
        return Sides(points, end, self.turn[side] * (np.where(last, 1.0, np.roll(share, -1)) - share))

    def halved(self, side: Integers) -> "Sides":
        """The same boundary, with some sides cut in two."""
        side = np.unique(side)
        return self.cut(side, np.full(len(side), 0.5))

    def following(self) -> Integers:
        """The side that begins where each one ends. Where several do, it is the one that turns furthest left."""
        order, chord = np.argsort(self.start), self.end - self.start
        first, stop = (np.searchsorted(self.start[order], self.end, side) for side in ("left", "right"))
        choices = order[np.minimum(first + np.arange((stop - first).max())[:, None], stop - 1)]
        return np.asarray(choices[np.angle(chord[choices] / chord).argmax(axis=0), np.arange(len(chord))])

    def kinks(self) -> Floats:
        """The angle by which the boundary turns at the end of each side: negative at a re-entrant corner."""
        chord, following = self.end - self.start, self.following()
        return np.asarray(np.angle(chord[following] / chord) - (self.turn + self.turn[following]) / 2)


def pairs(points: Points) -> Floats:
    """The points as rows of (z, y)."""
    return np.column_stack([points.real, points.imag])


def free_surface(section: Section, size: float) -> Sides:
    """The boundary of a section in units of `size`, without the sides along which its parts touch."""
    rings = zip(section.outline(_ARCS), section.outline(2 * _ARCS), strict=True)
    parts = [_ring_sides(_corners(coarse / size), _corners(fine / size)) for coarse, fine in rings]
    sides = _welded(Sides(*(np.concatenate(field) for field in zip(*parts, strict=True))))
    return _without_straight_corners(_without_seams(_cut_at_junctions(sides)))


def _corners(ring: Floats) -> Points:
    points = ring[:, 0] + 1j * ring[:, 1]
    return np.asarray(points[np.abs(points - np.roll(points, 1)) > _STRAIGHT])


def _ring_sides(coarse: Points, fine: Points) -> Sides:
    """A side is an arc if a finer outline has a point of its own between the side's ends."""
    end = np.roll(coarse, -1)
    if len(fine) == len(coarse):
        return Sides(coarse, end, np.zeros(len(coarse)))
    first = scipy.spatial.KDTree(pairs(fine)).query(pairs(coarse))[1]
    steps = (np.roll(first, -1) - first) % len(fine)
    middle = np.where(steps > 1, fine[(first + steps // 2) % len(fine)], (coarse + end) / 2)
    return Sides(coarse, end, np.where(steps > 1, 2 * np.angle((end - middle) / (middle - coarse)), 0.0))


def _welded(sides: Sides) -> Sides:
    """Corners that all but coincide become one."""
    points, index = np.unique(np.concatenate([sides.start, sides.end]), return_inverse=True)
    for first, second in sorted(scipy.spatial.KDTree(pairs(points)).query_pairs(_TOUCHING)):
        points[second] = points[first]
    start, end = points[index].reshape(2, -1)
    return Sides(start, end, sides.turn).only(start != end)


def _cut_at_junctions(sides: Sides) -> Sides:
    """Cut each straight side where a corner of another part lies on it."""
    corners, chord = np.unique(sides.start), sides.end - sides.start
    near = scipy.spatial.KDTree(pairs(corners)).query_ball_point(pairs(sides.start + chord / 2), np.abs(chord) / 2)
    side = np.repeat(np.arange(len(chord)), [len(found) for found in near])
    corner = corners[np.concatenate(near).astype(np.int64)]
    local = (corner - sides.start[side]) / chord[side]
    between = (corner != sides.start[side]) & (corner != sides.end[side]) & (sides.turn[side] == 0)
    on = between & (np.abs(local.imag * chord[side]) < _TOUCHING)
    return sides.cut(side[on], local.real[on], corner[on])


def _without_seams(sides: Sides) -> Sides:
    """Two parts that touch run along their seam in opposite directions."""
    ends = list(zip(sides.start.tolist(), sides.end.tolist(), strict=True))
    present = set(ends)
    return sides.only(np.array([(end, start) not in present for start, end in ends]))


def _without_straight_corners(sides: Sides) -> Sides:
    """Join sides that lie in line, as those from a mesh do."""
    following = sides.following()
    _, corner, meeting = np.unique(sides.end, return_inverse=True, return_counts=True)
    straight = (sides.turn == 0) & (sides.turn[following] == 0) & (np.abs(sides.kinks()) < _STRAIGHT)
    joined = straight & (meeting[corner] == 1)
    last = np.where(joined, following, np.arange(len(joined)))
    for _ in range(len(last).bit_length()):
        last = last[last]
    first = np.ones(len(last), dtype=bool)
    first[following[joined]] = False
    return Sides(sides.start, sides.end[last], sides.turn).only(first)
