"""The section: fibres summed into forces and stiffnesses. A fibre's strain is strain - y·curvature."""

import numpy as np

from fem.kernel.law import bilinear, flow, return_map, tabulated
from fem.kernel.layout import History, Sections
from fibre.compiling import Records, kernel

Deformation = tuple[float, float]  # Axial strain and curvature.
Response = tuple[float, float, float, float, float]  # N, M, and ∂N/∂ε, ∂N/∂κ, ∂M/∂κ.


@kernel
def _add(total: Response, y: float, rigidity: float, stress: float, tangent: float) -> Response:
    force, stiffness = rigidity * stress, rigidity * tangent
    lever = stiffness * y
    return total[0] + force, total[1] - force * y, total[2] + stiffness, total[3] - lever, total[4] + lever * y


@kernel
def _fibres(group: Records, element: Records, station: int) -> tuple[np.uint64, np.uint64, np.uint64]:
    """The group's first fibre, its first history, and its count: unsigned, so that the loops vectorise."""
    history = element.history + station * element.fibres + group.first - element.first
    return np.uint64(group.first), np.uint64(history), np.uint64(group.last - group.first)


@kernel
def respond(sections: Sections, history: History, element: Records, station: int, at: Deformation) -> Response:
    """The forces and the consistent tangent at a trial deformation. History is only read."""
    total = (0.0, 0.0, 0.0, 0.0, 0.0)
    for index in range(element.groups[0], element.groups[1]):
        group = sections.groups[index]
        first, past, count = _fibres(group, element, station)
        if group.table < 0:
            for i in range(count):
                y = sections.y[first + i]
                trial = at[0] - y * at[1] - history.offset[past + i]
                limit, slope = bilinear(group, history.hardened[past + i] + abs(trial))
                stress, tangent = return_map(trial, limit, slope)
                total = _add(total, y, sections.rigidity[first + i], stress, tangent)
        else:
            for i in range(count):
                y = sections.y[first + i]
                trial = at[0] - y * at[1] - history.offset[past + i]
                limit, slope = tabulated(sections.laws, group, history.hardened[past + i] + abs(trial))
                stress, tangent = return_map(trial, limit, slope)
                total = _add(total, y, sections.rigidity[first + i], stress, tangent)
    return total


@kernel
def commit(sections: Sections, history: History, element: Records, station: int, at: Deformation) -> None:
    """Make a deformation part of the fibres' history."""
    for index in range(element.groups[0], element.groups[1]):
        group = sections.groups[index]
        first, past, count = _fibres(group, element, station)
        for i in range(count):
            trial = at[0] - sections.y[first + i] * at[1] - history.offset[past + i]
            plastic = flow(sections.laws, group, trial, history.hardened[past + i])
            history.offset[past + i] += plastic
            history.hardened[past + i] += abs(plastic)


@kernel
def missed_flow(
    sections: Sections,
    history: History,
    element: Records,
    station: int,
    step: tuple[Deformation, Deformation, Deformation, Deformation],
) -> float:
    """The force that a step gets wrong because fibres turned back within it: its only error.

    `step` is the deformation at its start and its end, and the increments that the tangents there predict.
    """
    start, end, early, late = step
    if _same_sign(early, late, element.bottom, element.top):
        return 0.0
    error = 0.0
    for index in range(element.groups[0], element.groups[1]):
        group = sections.groups[index]
        first, past, count = _fibres(group, element, station)
        for i in range(count):
            y = sections.y[first + i]
            out, back = early[0] - y * early[1], late[0] - y * late[1]
            if out * back < 0:
                before = start[0] - y * start[1] - history.offset[past + i]
                net = end[0] - start[0] - y * (end[1] - start[1])
                # A parabola through the increment and the nearer tangent gives the turning point.
                seen = before + net if net * out > 0 else before
                beyond = back**2 / (4 * (net - back)) if net * out > 0 else out**2 / (4 * (out - net))
                if seen * beyond > 0:
                    hardened = history.hardened[past + i]
                    lost = flow(sections.laws, group, seen + beyond, hardened)
                    error += sections.rigidity[first + i] * abs(lost - flow(sections.laws, group, seen, hardened))
    return error


@kernel
def _same_sign(one: Deformation, other: Deformation, bottom: float, top: float) -> bool:
    """Whether both strain the whole depth in one and the same direction."""
    a, b = one[0] - bottom * one[1], one[0] - top * one[1]
    return a * b > 0 and a * (other[0] - bottom * other[1]) > 0 and a * (other[0] - top * other[1]) > 0
