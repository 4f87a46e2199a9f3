"""The bar's equations, as finite differences that are marched from end 1 to end 2.

With u the deflection towards -y, equilibrium is m = n·(u + bow) + a + b·x, and compatibility is
u'' = -k, in a scale of curvature that the weights of `STATION` carry. The march starts from four
parameters: the load n, the moment a and shear b of the supports, and the first station's deflection.
Three end conditions leave one of them free, which is the path.
"""

from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.strips import Strips, integrate
from fibre.compiling import Floats, Records, inlined, kernel

STATION = np.dtype(
    [
        ("x", "f8"),
        ("bow", "f8"),
        ("mode", "f8"),
        ("weights", "f8", 3),  # The slope falls here by these times the curvatures before, here and after.
        # The section, linearised.
        ("axial", "f8"),
        ("centre", "f8"),  # The centroid of what is still stiff.
        ("bending", "f8"),
        ("lack_force", "f8"),
        ("lack_moment", "f8"),
        # Changes in u and k for a unit change in each parameter, and for the unbalance.
        ("u", "f8", 5),
        ("k", "f8", 5),
    ]
)

# The rows of a state. The first entries of the last are the parameters.
STRAIN, CURVATURE, DEFLECTION, PARAMETERS = range(4)
LOAD, MOMENT, SHEAR, START, UNBALANCE = range(5)

SOFTEST = 1e-10  # What a section that has yielded through keeps in the tangent.


class Bar(NamedTuple):
    stations: Records
    strips: Strips
    fixed: tuple[bool, bool]
    free: bool
    eccentricity: tuple[float, float]
    edges: tuple[float, float]


@kernel
def deflect(bar: Bar, state: Floats) -> None:
    """Integrate the curvatures, so that rounding never parts the deflections from them."""
    s, u, k = bar.stations, state[DEFLECTION], state[CURVATURE]
    u[0], u[1] = 0.0, state[PARAMETERS, START]
    slope = u[1] / s[1].x
    for j in range(1, len(s) - 1):
        slope -= s[j].weights[0] * k[j - 1] + s[j].weights[1] * k[j] + s[j].weights[2] * k[j + 1]
        u[j + 1] = u[j] + slope * (s[j + 1].x - s[j].x)


@inlined
def _moment(station: Records, parameters: Floats, deflection: float) -> float:
    return float(parameters[LOAD] * (deflection + station.bow) + parameters[MOMENT] + parameters[SHEAR] * station.x)


@kernel
def linearise(bar: Bar, old: Floats, state: Floats) -> float:
    """Integrate every section at a trial state. Returns the largest unbalance."""
    worst = 0.0
    for j in range(len(bar.stations)):
        station = bar.stations[j]
        stretch, bend = state[STRAIN, j] - old[STRAIN, j], state[CURVATURE, j] - old[CURVATURE, j]
        force, moment, s0, s1, s2 = integrate(bar.strips, j, stretch, bend)
        station.axial = max(s0, SOFTEST)
        station.centre = s1 / station.axial
        station.bending = max(s2 - s1 * station.centre, SOFTEST)
        station.lack_force = -state[PARAMETERS, LOAD] - force
        station.lack_moment = _moment(station, state[PARAMETERS], state[DEFLECTION, j]) + moment
        worst = max(worst, abs(station.lack_force) + abs(station.lack_moment))
    return worst


@inlined
def _sources(station: Records, deflection: float) -> tuple[float, float, float, float, float]:
    """The moment about the stiff centre that each parameter adds, and the one that is lacking."""
    lever = deflection + station.bow - station.centre
    return lever, 1.0, station.x, 0.0, station.lack_moment + station.centre * station.lack_force


@kernel
def march(bar: Bar, state: Floats) -> int:
    """Carry five solutions of the linearised equations along the bar. Returns the nodes of the free one."""
    s, load, nodes = bar.stations, state[PARAMETERS, LOAD], 0
    for j in range(2):
        sources = _sources(s[j], state[DEFLECTION, j])
        for c in range(5):
            s[j].u[c] = 1.0 * (j == 1 and c == START)
            s[j].k[c] = (load * s[j].u[c] + sources[c]) / s[j].bending
    for j in range(1, len(s) - 1):
        before, here, after = s[j - 1], s[j], s[j + 1]
        step, sources = after.x - here.x, _sources(after, state[DEFLECTION, j + 1])
        ratio, own = step / (here.x - before.x), step * here.weights[2]
        flexibility = 1 / (after.bending + load * own)
        for c in range(5):
            known = here.u[c] + ratio * (here.u[c] - before.u[c])
            known -= step * (here.weights[0] * before.k[c] + here.weights[1] * here.k[c])
            after.k[c] = (load * known + sources[c]) * flexibility
            after.u[c] = known - own * after.k[c]
        nodes += after.u[START] * here.u[START] < 0
    return nodes


@inlined
def _end_slope(end: Records, beside: Records, u: tuple[float, float], k: tuple[float, float]) -> float:
    return float((u[1] - u[0]) / abs(beside.x - end.x) + end.weights[1] * k[0] + end.weights[2] * k[1])


@kernel
def end_conditions(bar: Bar, state: Floats, rows: Floats) -> None:
    """Three rows: each condition's change with the four parameters, and what it now lacks."""
    s, last = bar.stations, len(bar.stations) - 1
    u, k, parameters = state[DEFLECTION], state[CURVATURE], state[PARAMETERS]
    for side in range(2):
        j, beside = (last, last - 1) if side else (0, 1)
        end = s[j]
        if bar.fixed[side]:
            for c in range(5):
                rows[side, c] = _end_slope(end, s[beside], (end.u[c], s[beside].u[c]), (end.k[c], s[beside].k[c]))
            rows[side, UNBALANCE] += _end_slope(end, s[beside], (u[j], u[beside]), (k[j], k[beside]))
        else:
            for c in range(5):
                rows[side, c] = parameters[LOAD] * end.u[c]
            rows[side, LOAD] += u[j] + end.bow - bar.eccentricity[side]
            rows[side, MOMENT] += 1.0
            rows[side, SHEAR] += end.x
            rows[side, UNBALANCE] += _moment(end, parameters, u[j]) - parameters[LOAD] * bar.eccentricity[side]
    for c in range(5):
        rows[2, c] = 1.0 * (c == SHEAR) if bar.free else s[last].u[c]
    rows[2, UNBALANCE] += parameters[SHEAR] if bar.free else u[last]


@inlined
def minor(rows: Floats, a: int, b: int, c: int) -> float:
    """The determinant of three columns."""
    return float(
        rows[0, a] * (rows[1, b] * rows[2, c] - rows[1, c] * rows[2, b])
        - rows[0, b] * (rows[1, a] * rows[2, c] - rows[1, c] * rows[2, a])
        + rows[0, c] * (rows[1, a] * rows[2, b] - rows[1, b] * rows[2, a])
    )


@kernel
def solution(bar: Bar, rows: Floats, held: int, driver: int, out: Floats) -> None:
    """The change of state that meets the end conditions, for a unit of `driver`, with `held` left out.

    With `driver` equal to `held` this is the tangent, and with UNBALANCE it is Newton's correction.
    """
    a, b, c = (held + 1) % 4, (held + 2) % 4, (held + 3) % 4
    p, scale = out[PARAMETERS], -1 / minor(rows, a, b, c)
    p[held], p[UNBALANCE] = 0.0, 0.0
    p[driver] = 1.0
    p[a], p[b], p[c] = (
        scale * minor(rows, driver, b, c),
        scale * minor(rows, a, driver, c),
        scale * minor(rows, a, b, driver),
    )
    for j in range(len(bar.stations)):
        station, u, k = bar.stations[j], 0.0, 0.0
        for column in range(5):
            u, k = u + p[column] * station.u[column], k + p[column] * station.k[column]
        stretch = (p[UNBALANCE] * station.lack_force - p[LOAD]) / station.axial
        out[STRAIN, j], out[CURVATURE, j], out[DEFLECTION, j] = stretch + station.centre * k, k, u
