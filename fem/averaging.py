"""The greatest mean of a strain over a given length of a member, in the plane and in space.

A member is a row of elements in one flat table. Each has its length, and the strain at its five Lobatto stations.
The quartic through those has the integral that the element itself uses, so a hinge in one station counts in full.
"""

import math

import numpy as np

from fibre.runtime.compiling import Floats, kernel

ROW = 6
_XI = (1 + np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1])) / 2
_INTEGRALS = np.linalg.inv(np.vander(_XI, increasing=True)) / np.arange(1, 6)[:, None]  # By power, and by station.
_HALVINGS = 18  # The mean is level at its top, so they find it to 1e-10.


@kernel
def _integral(table: Floats, row: int, xi: float) -> float:
    """From an element's start to a fraction of its length."""
    total = 0.0
    for power in range(4, -1, -1):
        for station in range(5):
            total += _INTEGRALS[power, station] * table[row + 1 + station]
        total *= xi
    return float(total * table[row])


@kernel
def _mean(table: Floats, count: int, start: float, length: float) -> float:
    total = 0.0
    for row in range(0, ROW * count, ROW):
        if start < table[row] and start + length > 0:
            total += _integral(table, row, min((start + length) / table[row], 1.0))
            total -= _integral(table, row, start / table[row]) if start > 0 else 0.0
        start -= table[row]
    return total / length


@kernel
def greatest_mean(table: Floats, count: int, length: float) -> float:
    """Over any `length` within the first `count` elements, or over them all if they are shorter."""
    whole = 0.0
    for row in range(0, ROW * count, ROW):
        whole += table[row]
    length, x = min(length, whole), 0.0
    best = at = step = 0.0
    for row in range(0, ROW * count, ROW):
        for xi in _XI:
            start = min(max(x + xi * table[row] - length / 2, 0.0), whole - length)
            mean = _mean(table, count, start, length)
            if mean > best:
                best, at, step = mean, start, table[row] / 4
        x += table[row]
    for _ in range(_HALVINGS):
        for start in max(at - step, 0.0), min(at + step, whole - length):
            mean = _mean(table, count, start, length)
            if mean > best:
                best, at = mean, start
        step /= 2
    return best
