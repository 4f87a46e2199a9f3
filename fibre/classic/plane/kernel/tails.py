"""The table of a smooth tail: the cubic through each four of its stresses, and a line for the slope."""

import numpy as np

from fibre.classic.plane.kernel.laws import TAIL_SCALE
from fibre.runtime.compiling import Floats, Records, allocating, inlined

_MOST_TRIES = 100  # Newton's method takes two or three.
_LAST_CHANGE = 1e-6  # Of the plastic strain, and so of the slope.


@inlined
def _strain_and_compliance(law: Records, excess: float) -> tuple[float, float]:
    """Those of `fibre.Curve`, at a stress above the last corner. Past its own range, a power goes on straight."""
    strain, compliance = excess / law.slope, 1 / law.slope
    for stage in range(2 if excess > law.second_stage else 1):
        stress = excess - law.second_stage if stage else excess
        within = stress if stage else min(stress, law.second_stage)
        coefficient, scale, exponent = law.powers[stage, 0], law.powers[stage, 1], law.powers[stage, 2]
        rate = coefficient * exponent / scale * (within / scale) ** (exponent - 1)
        strain, compliance = strain + rate * (stress - within + within / exponent), compliance + rate
    return strain, compliance


@inlined
def _tabulate(law: Records, rows: Floats) -> None:
    """Each stress is found from the one before it. The last two rows are level, for strains beyond the table."""
    count, excess, strain, compliance = len(rows), 0.0, 0.0, 1.0
    for row in range(count):
        square = (row / count) ** 2
        wanted = TAIL_SCALE * square / (1 - square)
        excess, strain = excess + (wanted - strain) / compliance, wanted
        for _ in range(_MOST_TRIES):
            found, compliance = _strain_and_compliance(law, excess)
            excess -= (found - wanted) / compliance
            if not law.powers[0, 2] * abs(found - wanted) > _LAST_CHANGE * excess * compliance:
                break
        rows[row, 0], rows[row, 4] = excess, 1 / compliance
    for row in range(count - 2):
        s1, s2, s3, s4 = rows[abs(row - 1), 0], rows[row, 0], rows[row + 1, 0], rows[row + 2, 0]
        bend, third = s1 - 2 * s2 + s3, (s4 - s1 + 3 * (s2 - s3)) / 6
        rows[row, 1], rows[row, 2], rows[row, 3] = s3 - s2 - bend / 2 - third, bend / 2, third
        rows[row, 5] = rows[row + 1, 4] - rows[row, 4]
    rows[-1, 0], rows[-1, 4] = rows[-2, 0], rows[-2, 4]


@allocating
def with_tails(laws: Records, given: Floats) -> Floats:
    """The `given` table, and after it the rows of each tail that has none yet."""
    size = len(given)
    for index in range(len(laws)):
        size += 0 if laws[index].spacing else laws[index].tail
    table = np.zeros((size, given.shape[1]))
    for row in range(len(given)):
        for column in range(given.shape[1]):
            table[row, column] = given[row, column]
    for index in range(len(laws)):
        law = laws[index]
        if law.tail and not law.spacing:
            _tabulate(law, table[law.first_tail : law.first_tail + law.tail])
    return table
