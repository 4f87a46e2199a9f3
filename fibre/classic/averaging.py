"""The greatest mean of a strain over a given length of a member, from its values at the stations.

Between two stations the strain is a straight line, so that a hinge counts for the length that its station stands for.
Where it is curved the same way at both, it is the flatter of their two parabolas, which finds a smooth top.
"""

from fibre.runtime.compiling import Floats, kernel

_THIRDS = 24  # Each takes a third off the stretch in which the greatest mean lies.


@kernel
def _curvature(x: Floats, strains: Floats, j: int) -> float:
    """0 at an end, and at a joint, where two stations share a place."""
    if j == 0 or j == len(x) - 1 or x[j] == x[j - 1] or x[j] == x[j + 1]:
        return 0.0
    before, after = (strains[j] - strains[j - 1]) / (x[j] - x[j - 1]), (strains[j + 1] - strains[j]) / (x[j + 1] - x[j])
    return float(2 * (after - before) / (x[j + 1] - x[j - 1]))


@kernel
def _sum_over(x: Floats, strains: Floats, middle: float, half: float) -> float:
    middle, total = min(max(middle, x[0] + half), x[-1] - half), 0.0
    for j in range(len(x) - 1):
        gap, low, high = x[j + 1] - x[j], max(middle - half, x[j]) - x[j], min(middle + half, x[j + 1]) - x[j]
        if high > low:
            one, other = _curvature(x, strains, j), _curvature(x, strains, j + 1)
            bend = 0.0 if one * other <= 0 else one if abs(one) < abs(other) else other
            slope = (strains[j + 1] - strains[j]) / gap - bend * gap / 2
            total += strains[j] * (high - low) + slope * (high**2 - low**2) / 2 + bend * (high**3 - low**3) / 6
    return total


@kernel
def greatest_mean(x: Floats, strains: Floats, length: float) -> float:
    """Over any `length` between the first station and the last, or over them all if they are closer."""
    half, top, most = min(length, x[-1] - x[0]) / 2, 0, 0.0
    for j in range(len(x)):
        total = _sum_over(x, strains, x[j], half)
        if total > most:
            top, most = j, total
    first, last = x[0] + half, x[-1] - half
    low = high = middle = min(max(x[top], first), last)
    for j in range(len(x)):  # The stations on either side of the best middle so far.
        if x[j] < middle:
            low = max(x[j], first)
        if x[len(x) - 1 - j] > middle:
            high = min(x[len(x) - 1 - j], last)
    for _ in range(_THIRDS):
        third = (high - low) / 3
        one, other = _sum_over(x, strains, low + third, half), _sum_over(x, strains, high - third, half)
        low, high, most = (low + third, high, max(most, other)) if one < other else (low, high - third, max(most, one))
    return float(most / (2 * half))
