"""Reading a path at the stations."""

import math

import numpy as np

from fem.plane.kernel.control import HELD_SHARE
from fem.plane.kernel.element import XI, deflection, station_forces
from fem.plane.kernel.measures import deformation
from fem.plane.kernel.records import GROWING, HELD, STATIONS
from fibre.runtime.compiling import Floats, Records, entry

REST_X, REST_Y, MOVE_X, MOVE_Y, STRAINS, CURVATURES, FORCES, MOMENTS, SOFTNESS = range(9)


@entry
def read_stations(elements: Records, path: Floats, exact: bool) -> Floats:
    """Each of the quantities above, for each state and station. `SOFTNESS` is that of the path's last step.

    Of the two stations at a node inside a member, the first is kept. Unless the kinematics are `exact`, a chord
    keeps its direction.
    """
    out = np.empty((9, len(path), (STATIONS - 1) * len(elements) + elements[-1].member + 1))
    for row in range(len(path)):
        state, j = path[row], -1
        for element in elements:
            at, held = element.freedoms, state[HELD_SHARE]
            du, dv = state[at[3]] - state[at[0]], state[at[4]] - state[at[1]]
            chord = math.hypot(element.dx + exact * du, element.dy + exact * dv)
            cos, sin = (element.dx + exact * du) / chord, (element.dy + exact * dv) / chord
            x = state[0] * element.load[GROWING, 0] + held * element.load[HELD, 0]
            y = state[0] * element.load[GROWING, 1] + held * element.load[HELD, 1]
            turned = (element.length * cos - element.dx) * y - (element.length * sin - element.dy) * x
            for i in range(element.continues, STATIONS):
                j, xi, offset = j + 1, XI[i], deflection(element, state, i)
                bow = element.bow[i] / element.length
                out[REST_X, row, j], out[REST_Y, row, j] = element.x[i], element.y[i]
                out[MOVE_X, row, j] = state[at[0]] + xi * du - offset * sin + bow * element.dy
                out[MOVE_Y, row, j] = state[at[1]] + xi * dv + offset * cos - bow * element.dx
                out[STRAINS, row, j], out[CURVATURES, row, j] = deformation(element, state, i, 1.0)
                out[FORCES, row, j], out[MOMENTS, row, j] = station_forces(element, state, i, state[0], held)
                out[MOMENTS, row, j] += turned * (1 / 12 - xi * (1 - xi) / 2)  # See `turned_load`.
                out[SOFTNESS, row, j] = element.softness[i]
    return out
