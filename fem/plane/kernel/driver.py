"""Following the path of a structure on each of several meshes."""

import numpy as np

from fem.plane.kernel.assembly import assemble, load_rate
from fem.plane.kernel.blind_spots import hinge_between_stations
from fem.plane.kernel.control import EVENT, HELD_SHARE, Event
from fem.plane.kernel.follow import attempt, set_out
from fem.plane.kernel.head_start import spread
from fem.plane.kernel.measures import size
from fem.plane.kernel.meshing import Arrays, mesh
from fem.plane.kernel.records import BLOCK, COROTATIONAL, GROWING, HELD, Structure
from fem.plane.kernel.spacing import find_elastic_stretches, part_what_yielded
from fem.plane.kernel.step import Vectors, rescale
from fem.plane.kernel.summary import GUIDE_ROW, Summary, summarise
from fem.plane.kernel.tails import tabulate
from fibre.runtime.compiling import Floats, Records, allocating, copy_record, entry, inlined, kernel, long_entry

_FIRST_ROWS = 24  # Enough for most paths. A longer one is moved to a larger array.
_EARLY = 3.0  # In yield strains. The way to a maximum below this is smooth enough for two steps.


@kernel
def _swap_loads(s: Structure) -> bool:
    """Let the held loads grow in place of the others, or the other way round. Returns whether any now grows."""
    grows = False
    for place in range(s.freedoms.shape[1]):
        s.freedoms[GROWING, place], s.freedoms[HELD, place] = s.freedoms[HELD, place], s.freedoms[GROWING, place]
        grows |= s.freedoms[GROWING, place] != 0
    for element in s.elements:
        for axis in range(2):
            element.load[GROWING, axis], element.load[HELD, axis] = (
                element.load[HELD, axis],
                element.load[GROWING, axis],
            )
    return grows


@inlined
def _is_last_turn(s: Structure, v: Vectors, control: Records, level: bool) -> bool:
    """Count a limit point. Returns whether the path ends there."""
    if v.state[0] > control.highest:
        control.highest, control.reached = v.state[0], size(s.elements, v.state)
        control.unresolved = hinge_between_stations(s.elements, v.state, v.state[0], control.held)
    if control.limit_points == 1 and control.confirmation and not level:
        control.fall = 1 - control.confirmation
        return False
    control.limit_points -= 1
    return bool(control.limit_points == 0)


@allocating
def _resized(path: Floats, rows: int) -> Floats:
    """A copy with room for so many rows."""
    copy = np.empty((rows, path.shape[1]))
    for row in range(len(path)):
        rescale(copy[row], 1.0, path[row])
    return copy


@inlined
def _end_holding(v: Vectors, control: Records, path: Floats) -> None:
    """So far, the load factor has stood for the share of the held loads."""
    control.held_rows, control.held, v.state[0] = control.rows, v.state[0], 0.0
    for row in range(control.rows):
        path[row, HELD_SHARE], path[row, 0] = path[row, 0], 0.0


@allocating
def _follow_path(s: Structure, control: Records, coarser: Records, guide: Floats) -> tuple[Event, Floats]:
    """Apply the held loads, and then let the others grow. Returns the last event, and the path."""
    work = np.zeros((7, s.freedoms.shape[1] + BLOCK * len(s.elements)))
    v, path = (
        Vectors(work[0], work[1], work[2], work[3], work[4], work[5], work[6]),
        np.zeros((_FIRST_ROWS, work.shape[1] + 2)),
    )
    if len(guide):
        spread(s, coarser, guide, v.guess, control.kinematics == COROTATIONAL)
        control.leap = size(s.elements, v.guess)
    control.rows, displacement, event = 1, control.displacement, Event.GOAL
    for holding in (True, False):
        if not _swap_loads(s):
            continue
        control.goal = control.held_share if holding else control.load_factor
        control.displacement = np.inf if holding else displacement
        set_out(s, v, control)
        while control.rows <= control.steps:
            path = _resized(path, 4 * len(path)) if control.rows == len(path) else path
            event = attempt(s, v, control, path)
            if event in (Event.LIMIT_POINT, Event.LEVEL, Event.BIFURCATION):
                path[control.rows - 1, EVENT] = event.value
                if event != Event.BIFURCATION and _is_last_turn(s, v, control, event == Event.LEVEL):
                    break
            elif event != Event.NONE:
                break
        else:
            event = Event.STEP_LIMIT
        if holding:
            _end_holding(v, control, path)
            if event != Event.GOAL or control.held_share < 1:
                _swap_loads(s)
                break
    if v.state[0] >= control.highest:  # Otherwise the answer is a maximum, and it was read there.
        control.unresolved = hinge_between_stations(s.elements, v.state, v.state[0], control.held)
    return event, _resized(path[: control.rows], control.rows)


@long_entry
def follow_paths(
    arrays: Arrays, before: tuple[Records, Floats], controls: Records
) -> list[tuple[Records, Floats, Summary]]:
    """The elements, path and summary of each mesh, for which there is a row of `controls`.

    A mesh starts from the one before it, and aims at its first maximum. `before` has the elements of the one before the
    first, and the state to start from. Either may be empty. A mesh whose merged elements yield is solved again.
    """
    given_members, bows, joints, springs, given, bands, pieces, corners = arrays
    members, groups, found = given_members.copy(), given.copy(), []
    coarser, guide = before
    cubics, at_rest = tabulate(groups, controls[-1].precision), np.empty_like(controls)
    for row in range(len(controls)):
        control, seeks_first = controls[row], controls[row].limit_points == 1
        if control.expected <= _EARLY * control.yield_strain:
            control.strain = max(control.strain, control.expected)
        if control.merges:
            find_elastic_stretches(members, coarser)
        copy_record(at_rest[row], control)
        while True:
            s = mesh((members, bows, joints, springs, groups, bands, pieces, corners), cubics, control)
            event, path = _follow_path(s, control, coarser, guide)
            if not part_what_yielded(members, s.elements):
                break
            copy_record(control, at_rest[row])
        summary = summarise(s.elements, path, control, event)
        found.append((s.elements, path, summary))
        coarser, guide = s.elements, path[summary[GUIDE_ROW]][: path.shape[1] if summary[GUIDE_ROW] else 0]
        if row + 1 < len(controls):
            peaked = seeks_first and event in (Event.LIMIT_POINT, Event.FALLEN)
            controls[row + 1].expected = control.reached if peaked else 0.0
    return found


@entry
def examine(arrays: Arrays, controls: Records, factor: float, forces: Floats, seed: int) -> tuple[int, Records, Floats]:
    """Linearise a frame at rest at a load `factor`. Its elements have these axial forces.

    Returns the count of unstable modes, the elements, and the response to the growing loads or, given a `seed`,
    to a push on every freedom. The response is a row of a path.
    """
    s = mesh(arrays, np.zeros(0), controls[0])
    state, response = np.zeros((2, s.freedoms.shape[1] + BLOCK * len(s.elements) + 2))
    state[0] = factor
    for index, element in enumerate(s.elements):
        state[element.block] = forces[index]
    for place in range(s.freedoms.shape[1] if seed else 0):
        s.freedoms[GROWING, place] = np.sin(seed * place**2)
    unstable = assemble(s, controls[0], state, response).unstable
    load_rate(s, response)
    return unstable, s.elements, response
