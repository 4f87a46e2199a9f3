"""Slabs as plain polygons: arcs become chords that enclose the same area."""

import math
from collections.abc import Iterable

import numpy as np

from fibre.runtime.compiling import Floats
from fibre.sections.slabs import Side, Slab

Point = tuple[float, float]


def polygons_of(slabs: Iterable[Slab], segments: int, thinnest: float) -> list[Floats]:
    """Anticlockwise rings of (z, y) points, one for each stack of slabs, at `segments` chords a quarter circle."""
    rings = []
    for stack in _stacks(slabs, thinnest):
        right = [point for slab in stack for point in _points(slab.right, slab.low, slab.high, segments)]
        left = [point for slab in stack for point in _points(slab.left, slab.low, slab.high, segments)]
        rings.append(_corners(np.array(right + left[::-1]), thinnest))
    return [ring for ring in rings if len(ring) > 2 and _area(ring) > thinnest * np.ptp(ring, axis=0).max()]


def _area(ring: Floats) -> float:
    z, y = (ring - ring[0]).T
    return float(z[:-1] @ y[1:] - z[1:] @ y[:-1]) / 2


def _stacks(slabs: Iterable[Slab], thinnest: float) -> list[list[Slab]]:
    """Runs of slabs in which each stands on the whole top of the one before."""
    stacks: list[list[Slab]] = []
    ending_at: dict[float, list[list[Slab]]] = {}
    for slab in sorted(slabs):
        below = ending_at.get(slab.low, [])
        stack = next((stack for stack in below if _continues(stack[-1], slab, thinnest)), None)
        if stack is None:
            stacks.append(stack := [])
        stack.append(slab)
        ending_at.setdefault(slab.high, []).append(stack)
    return stacks


def _continues(lower: Slab, upper: Slab, thinnest: float) -> bool:
    left, right = upper.left.at(upper.low), upper.right.at(upper.low)
    step = max(abs(lower.left.at(lower.high) - left), abs(lower.right.at(lower.high) - right))
    return lower.high == upper.low and step <= thinnest < right - left


def _points(side: Side, low: float, high: float, segments: int) -> list[Point]:
    """A side from its lower end to its upper one. Between them, the points lie just outside its circle."""
    first, last = (side.at(low), low), (side.at(high), high)
    if not side.bulge:
        return [first, last]
    start, stop = (math.atan2(y - side.y, abs(z - side.z)) for z, y in (first, last))
    chords = max(2, math.ceil(segments * (stop - start) / (math.pi / 2) - 1e-6))
    angle = (stop - start) / chords
    # The fan of triangles has the sector's area if the inner points lie at k·radius: 2k + (chords - 2)·k² = sector.
    sector = chords * angle / math.sin(angle)
    radius = side.radius * sector / (1 + math.sqrt(1 + (chords - 2) * sector))
    turns = (start + step * angle for step in range(1, chords))
    inner = [(side.z + side.bulge * radius * math.cos(turn), side.y + radius * math.sin(turn)) for turn in turns]
    return [first, *inner, last]


def _corners(ring: Floats, thinnest: float) -> Floats:
    """A ring without its repeated points, nor those that lie on the straight line between their neighbours."""
    ring = ring[np.hypot(*(ring - np.roll(ring, 1, axis=0)).T) > thinnest]
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    turn = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    return np.asarray(ring[np.abs(turn) > 1e-10 * np.hypot(*before.T) * np.hypot(*after.T)])
