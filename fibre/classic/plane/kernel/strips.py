"""The section, cut into strips, and the points in which each strip remembers its stress.

A law of straight lines keeps the stress linear between points that move with the yield fronts. A smooth law
is sampled at fixed points, which are fibres.
"""

from typing import NamedTuple

import numpy as np

from fibre.runtime.compiling import Floats, Integers, Records

# A layer of one part and one law. `weight` is its share of the part's width, times its share of E.
# If `low` is `high`, it is a single fibre, and `weight` includes its area.
BAND = np.dtype(
    [
        ("first", "i8"),  # The part's slices.
        ("last", "i8"),
        ("low", "f8"),
        ("high", "f8"),
        ("stress_low", "f8"),
        ("stress_high", "f8"),
        ("spread", "f8"),
        ("weight", "f8"),
        ("law", "i8"),
    ]
)

POINT = np.dtype(
    [
        ("y", "f8"),
        ("area", "f8"),  # ∫dA, ∫y dA and ∫y² dA below it.
        ("first", "f8"),
        ("second", "f8"),
        ("stress", "f8"),
        ("strength", "f8"),  # The stress at which it yields next.
        ("reach", "f8"),  # The strain at which first loading gives that strength.
        ("slope", "f8"),  # The tangent modulus over E just below it, in the last step.
    ]
)

KEPT, TRIAL = range(2)  # A station's memory at the last equilibrium, and at the present iteration.
LEVEL, AREA = range(2)  # The rows of the fibres' places. An area is weighted as its strip is.
STRESS, STRENGTH, REACH, SLOPE = range(4)  # The rows of their memory: see `POINT`.

Sums = tuple[float, float, float, float, float]  # ∫σ dA and ∫σ·y dA, and the tangent's ∫dA, ∫y dA and ∫y² dA.


class Section(NamedTuple):
    """`strips` are bands without spread, whose laws are not sampled. `points` is [station, KEPT or TRIAL, point].

    `ends` is [station, KEPT or TRIAL, strip], and holds the index that follows a strip's last point.
    `fibres` is [station, KEPT or TRIAL, row, fibre]. Those of law n begin at `spans[n]`.
    """

    strips: Records
    slices: Records
    laws: Records
    table: Floats
    points: Records
    ends: Integers
    places: Floats
    fibres: Floats
    spans: Integers
