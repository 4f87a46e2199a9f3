"""First loading, as the kernel reads it."""

import math

import numpy as np

from fibre.runtime.compiling import Floats, Records, inlined, kernel

TAIL_SCALE = 8.0  # A smooth tail is tabulated at even steps of √(x/(x + TAIL_SCALE)), with x its strain.

LAW = np.dtype(
    [
        ("first", "i8"),  # The law's corners are the table's rows from `first` to `last`: strain, stress, next slope.
        ("last", "i8"),
        ("first_tail", "i8"),  # The rows of its tail are each a cubic for the stress and a line for the slope.
        ("tail", "i8"),  # Their count.
        ("spacing", "f8"),  # If not 0, the tail is tabulated as in 1973, at even steps of strain.
        ("elastic_limit", "f8"),
        ("hardening", "f8"),  # The steepest slope after yield.
        ("sampled", "i8"),  # 1 if the stress is sampled at fibres, and 0 if it is integrated exactly.
        ("slope", "f8"),  # The tail, as in `fibre.Curve`.
        ("second_stage", "f8"),  # The stress at which the second power begins.
        ("powers", "f8", (2, 3)),  # Coefficient, scale and exponent.
    ]
)
STRAIN, STRESS, SLOPE = range(3)

_HALVINGS = 50  # These narrow a bracket to rounding error.


@inlined
def corner_before(table: Floats, law: Records, strain: float) -> int:
    """The row of the last corner that first loading has passed at a strain."""
    low, high = law.first, law.last + 1
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if table[middle, STRAIN] <= strain else (low, middle)
    return int(low)


@inlined
def tail_place(strain: float, rows: int) -> float:
    """Where a strain lies among the rows of a smooth tail."""
    return rows * math.sqrt(strain / (strain + TAIL_SCALE))


@inlined
def read_tail(table: Floats, law: Records, place: float) -> tuple[float, float]:
    """The stress that a tail adds at a place among its rows, and its slope there."""
    step = int(place) if place < law.tail - 1 else law.tail - 1
    row, m = np.uint64(law.first_tail + step), place - step
    stress = table[row, 0] + m * (table[row, 1] + m * (table[row, 2] + m * table[row, 3]))
    return stress, table[row, 4] + m * table[row, 5]


@inlined
def first_loading(table: Floats, law: Records, strain: float) -> tuple[float, float]:
    """The stress and the slope at a positive strain."""
    row = corner_before(table, law, strain)
    beyond, stress = strain - table[row, STRAIN], table[row, STRESS]
    if row < law.last or law.tail == 0:
        return stress + table[row, SLOPE] * beyond, table[row, SLOPE]
    added, slope = read_tail(table, law, beyond / law.spacing if law.spacing else tail_place(beyond, law.tail))
    return stress + added, slope


@inlined
def tilt_plateaus(table: Floats, law: Records, tilt: float) -> None:
    """Give each level plateau the slope `tilt`, up to where it then meets the line that follows it.

    On a level plateau, equilibrium leaves the strains open.
    """
    for row in range(law.first + 1, law.last if law.tail == 0 else 0):
        lift = (tilt - table[row, SLOPE]) * (table[row + 1, STRAIN] - table[row, STRAIN])
        room = table[row + 2, STRAIN] - table[row + 1, STRAIN] if row + 1 < law.last else table[row + 1, STRAIN]
        if 0 < lift < (table[row + 1, SLOPE] - tilt) * room:
            shift = lift / (table[row + 1, SLOPE] - tilt)
            table[row, SLOPE] = tilt
            table[row + 1, STRAIN] += shift
            table[row + 1, STRESS] += shift * table[row + 1, SLOPE]


@kernel
def strain_at(table: Floats, law: Records, stress: float) -> float:
    """The least strain at which first loading reaches a stress that lies above the elastic limit."""
    low, high = stress, 2 * stress
    for _ in range(_HALVINGS):
        if first_loading(table, law, high)[0] >= stress:
            break
        low, high = high, 2 * high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if first_loading(table, law, middle)[0] < stress else (low, middle)
    return high
