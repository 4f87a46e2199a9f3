"""The section: fibres summed into forces and stiffnesses. A fibre's strain is strain - y·curvature."""

from typing import Any

import numpy as np

from fem.kernel.law import bilinear, first_loading, return_map
from fem.kernel.layout import History, Sections
from fibre.compiling import Records, inlined, kernel

Deformation = tuple[float, float]  # Axial strain and curvature.
Span = tuple[Any, Any, Any]
Response = tuple[float, float, float, float, float]  # N, M, and ∂N/∂ε, ∂N/∂κ, ∂M/∂κ.


@inlined
def _add(total: Response, y: float, rigidity: float, stress: float, tangent: float) -> Response:
    force, stiffness = rigidity * stress, rigidity * tangent
    lever = stiffness * y
    return total[0] + force, total[1] - force * y, total[2] + stiffness, total[3] - lever, total[4] + lever * y


@inlined
def _span(group: Records, element: Records, station: int) -> Span:
    """The group's first fibre, its first history, and its count: unsigned, so that the loops vectorise."""
    history = element.history + station * element.fibres + group.first - element.first
    return np.uint64(group.first), np.uint64(history), np.uint64(group.last - group.first)


@inlined
def _is_bilinear(group: Records) -> bool:
    return bool(group.ramps[0] == group.ramps[1])


@inlined
def _read_curve(sections: Sections, history: History, group: Records, span: Span, at: Deformation) -> None:
    first, past, count = span
    for i in range(count):
        trial = at[0] - sections.y[first + i] * at[1] - history.offset[past + i]
        sections.room.strains[i] = history.hardened[past + i] + abs(trial)
    first_loading(sections.laws, group, sections.room, count)


@inlined
def _update(
    sections: Sections, history: History, group: Records, span: Span, at: Deformation, i: int
) -> tuple[float, float, float]:
    """A fibre's trial stress, stress and tangent. The compiler lifts the test of the law out of the loops."""
    trial = at[0] - sections.y[span[0] + i] * at[1] - history.offset[span[1] + i]
    if _is_bilinear(group):
        limit, slope = bilinear(group, history.hardened[span[1] + i] + abs(trial))
    else:
        limit, slope = sections.room.limits[i], sections.room.slopes[i]
    stress, tangent = return_map(trial, limit, slope)
    return trial, stress, tangent


@inlined
def respond(sections: Sections, history: History, element: Records, station: int, at: Deformation) -> Response:
    """The forces and the consistent tangent at a trial deformation. History is only read."""
    total = (0.0, 0.0, 0.0, 0.0, 0.0)
    for index in range(element.groups[0], element.groups[1]):
        group = sections.groups[index]
        span = _span(group, element, station)
        if not _is_bilinear(group):
            _read_curve(sections, history, group, span, at)
        for i in range(span[2]):
            _, stress, tangent = _update(sections, history, group, span, at, i)
            total = _add(total, sections.y[span[0] + i], sections.rigidity[span[0] + i], stress, tangent)
    return total


@inlined
def commit(sections: Sections, history: History, element: Records, station: int, at: Deformation) -> None:
    """Make a deformation part of the fibres' history."""
    for index in range(element.groups[0], element.groups[1]):
        group = sections.groups[index]
        span, plastic = _span(group, element, station), sections.room.strains
        if not _is_bilinear(group):
            _read_curve(sections, history, group, span, at)
        for i in range(span[2]):
            trial, stress, _ = _update(sections, history, group, span, at, i)
            plastic[i] = trial - stress
        for i in range(span[2]):
            history.offset[span[1] + i] += plastic[i]
            history.hardened[span[1] + i] += abs(plastic[i])


@inlined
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
        first, past, count = _span(group, element, station)
        for i in range(count):
            y = sections.y[first + i]
            out, back = early[0] - y * early[1], late[0] - y * late[1]
            if out * back < 0:
                net = end[0] - start[0] - y * (end[1] - start[1])
                # A parabola through the increment and the nearer tangent gives the turning point.
                beyond = back**2 / (4 * (net - back)) if net * out > 0 else out**2 / (4 * (out - net))
                seen = start[0] - y * start[1] - history.offset[past + i] + (net if net * out > 0 else 0.0)
                if seen * beyond > 0:
                    lost = _extra_flow(sections, group, history.hardened[past + i] + abs(seen), abs(seen), abs(beyond))
                    error += sections.rigidity[first + i] * lost
    return error


@kernel
def _extra_flow(sections: Sections, group: Records, strain: float, trial: float, more: float) -> float:
    """The plastic strain that a little `more` adds to a trial stress, which first loading reaches at `strain`."""
    if _is_bilinear(group):
        limit, slope = bilinear(group, strain + more)
    else:
        sections.room.strains[0] = strain + more
        first_loading(sections.laws, group, sections.room, 1)
        limit, slope = sections.room.limits[0], sections.room.slopes[0]
    return max(0.0, min(trial + more - limit, (1 - slope) * more))


@inlined
def _same_sign(one: Deformation, other: Deformation, bottom: float, top: float) -> bool:
    """Whether both strain the whole depth in one and the same direction."""
    a, b = one[0] - bottom * one[1], one[0] - top * one[1]
    return a * b > 0 and a * (other[0] - bottom * other[1]) > 0 and a * (other[0] - top * other[1]) > 0
