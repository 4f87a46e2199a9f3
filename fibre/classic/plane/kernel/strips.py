"""The section, cut into strips, and the points in which each strip remembers its stress.

A law of straight lines keeps the stress linear between points that move with the yield fronts. A smooth law
is sampled at fixed points, which are fibres.
"""

from typing import NamedTuple

import numpy as np

from fibre.runtime.compiling import Floats, Integers, Records, inlined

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

ELASTIC, PERFECTLY_PLASTIC, HARDENING = range(3)  # The `response` of a section to a large strain.

# A kind of section. Its levels are in its own radii of gyration, and its areas in shares of its own.
PROFILE = np.dtype(
    [
        ("first_band", "i8"),
        ("stop_band", "i8"),
        ("bottom", "f8"),
        ("top", "f8"),
        ("area", "f8"),  # Its E·A and its radius of gyration, over those of the reference section.
        ("size", "f8"),
        ("stiffens_at", "f8"),  # The strain at which a plateau ends, which is infinite if there is none.
        ("response", "i8"),
        ("first_strip", "i8"),  # The rest depends on the mesh. Its strips whose laws are sampled come last.
        ("first_sampled", "i8"),
        ("stop_strip", "i8"),
        ("elastic", "f8", 5),  # Its `Sums` at rest.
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
    """The sections of all stations. `kinds` has each one's row of `profiles`, and `strips` are bands without spread.

    `points` is [station, KEPT or TRIAL, point]. `ends` is [station, KEPT or TRIAL, strip], and holds the index that
    follows a strip's last point. `places` is [profile, row, fibre], and `fibres` [station, KEPT or TRIAL, row, fibre].
    A profile's fibres of law n begin at `spans[profile, n]`.
    """

    profiles: Records
    kinds: Integers
    strips: Records
    slices: Records
    laws: Records
    table: Floats
    points: Records
    ends: Integers
    places: Floats
    fibres: Floats
    spans: Integers


@inlined
def exact_strips(section: Section, j: int) -> tuple[int, int]:
    """The first of station j's strips whose laws are not sampled, and their count."""
    profile = section.profiles[section.kinds[j]]
    return profile.first_strip, profile.first_sampled - profile.first_strip


@inlined
def fibre_count(section: Section, j: int) -> int:
    """How many fibres station j has."""
    return int(section.spans[section.kinds[j], len(section.laws)])
