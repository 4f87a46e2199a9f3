"""What is watched while the bar is loaded."""

from fibre.classic.kernel.differences import CURVATURE, DEFLECTION, Bar
from fibre.classic.kernel.equilibrium import Control, fastest_edge, read
from fibre.compiling import Floats, kernel

_HINGE = 1e-7  # The share of its bending stiffness below which a station is a hinge.


@kernel
def peak_strain(bar: Bar, state: Floats) -> float:
    """The largest outline strain, read off a parabola through the three stations round it."""
    edge, s = fastest_edge(bar, state), bar.stations
    j = min(max(edge.station, 1), len(s) - 2)
    left, middle, right = (
        read(Control(j - 1, edge.strain, edge.curvature, 0.0), state),
        read(Control(j, edge.strain, edge.curvature, 0.0), state),
        read(Control(j + 1, edge.strain, edge.curvature, 0.0), state),
    )
    before, after = s[j].x - s[j - 1].x, s[j + 1].x - s[j].x
    up, down = (middle - left) / before, (right - middle) / after
    slope, second = (up * after + down * before) / (before + after), 2 * (down - up) / (before + after)
    if second < 0 and -before < -slope / second < after:
        return float(middle - slope**2 / (2 * second))
    return read(edge, state)


@kernel
def steepest(bar: Bar, state: Floats) -> float:
    slope = 0.0
    for j in range(1, len(bar.stations)):
        rise = state[DEFLECTION, j] - state[DEFLECTION, j - 1]
        slope = max(slope, abs(rise) / (bar.stations[j].x - bar.stations[j - 1].x))
    return slope


@kernel
def most_bent(state: Floats) -> int:
    best = 0
    for j in range(state.shape[1]):
        if abs(state[CURVATURE, j]) > abs(state[CURVATURE, best]):
            best = j
    return best


@kernel
def softest(bar: Bar, but: int) -> int:
    """The station with the least bending stiffness, leaving one out."""
    best = 1 if but == 0 else 0
    for j in range(len(bar.stations)):
        if j != but and bar.stations[j].bending < bar.stations[best].bending:
            best = j
    return best


@kernel
def hinges(bar: Bar) -> tuple[bool, bool]:
    """Whether a loaded end has yielded through, and whether any station has."""
    s, anywhere = bar.stations, False
    for j in range(len(s)):
        anywhere |= s[j].bending < _HINGE
    first = bar.eccentricity[0] != 0 and s[0].bending < _HINGE
    return first or (bar.eccentricity[1] != 0 and s[len(s) - 1].bending < _HINGE), anywhere
