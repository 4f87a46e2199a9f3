"""What a user must know before taking the load for a capacity, and what is merely worth knowing."""

from collections.abc import Iterator, Mapping
from functools import partial

from crosscheck.cases.suspect_inputs import input_warnings, suspect_inputs
from crosscheck.comparison.cautions.imperfections import member_imperfections
from crosscheck.comparison.cautions.local_buckling import member_walls
from crosscheck.comparison.cautions.other_failures import other_failures
from crosscheck.comparison.cautions.solvers import close_calls, highest_loads, highest_of, missed_tolerance
from fibre import Collapse, Column, Loads, Stop

# Solvers of the same equations, whose paths should also meet beyond the first maximum.
_PAIRS = (("classic", "fem-second-order"), ("classic-finite-rotation", "fem"))


def cautions(column: Column, tolerance: float, solvers: Mapping[str, Collapse]) -> Iterator[str]:
    """The warnings: what the user should act on. An ordinary column has none."""
    yield from input_warnings(column)
    yield from _missing_loads(column, solvers)
    # A solver warns of the limits of its theory, which the other shares and would only word otherwise.
    if solvers["fem"].stop is not Stop.SECTION:  # A mechanism is of first order, whatever slope a path reaches it at.
        yield from next((result.warnings for result in solvers.values() if result.warnings), ())
    yield from missed_tolerance(solvers, tolerance)
    if not column.averaged_limit and any(result.stop is Stop.STRAIN_LIMIT for result in solvers.values()):
        yield f"The path still rises at the strain limit of {column.point_limit:g}, so this load is no maximum."
    yield from close_calls(solvers, partial(_level, column))
    for pair in _PAIRS:
        if solvers.keys() >= {*pair}:
            yield from highest_loads(*(solvers[name] for name in pair))
    yield from other_failures(column, solvers["fem"])
    yield from member_imperfections(column, solvers["fem"])
    yield from member_walls(column, solvers["fem"])


def notes(column: Column, solvers: Mapping[str, Collapse]) -> Iterator[str]:
    """What was assumed, or may surprise, and needs no action."""
    yield from _two_maxima(column, solvers["fem"])
    yield from column.remarks
    if loads := column.loads:
        yield from dict.fromkeys(note for each in loads.sets for note in _signs(each))
        if loads.held and loads.height != loads.held.height and all(s.uniform or s.points for s in loads.sets):
            yield f"The growing loads act {loads.height:g} mm high, and the held ones {loads.held.height:g} mm."
    if column.held_laterally:
        yield "The member is taken to be held out of its plane, as column.held_laterally states."


def _missing_loads(column: Column, solvers: Mapping[str, Collapse]) -> Iterator[str]:
    for stop in dict.fromkeys(result.stop for result in solvers.values() if result.capacity is None):
        stopped = {name: result for name, result in solvers.items() if result.stop is stop}
        shares = [result.carried for result in stopped.values() if result.carried is not None]
        cause = stop.meaning + (f", at {min(shares):.1%} of their value" if shares else "")
        if stop is not Stop.ELASTIC and (doubts := suspect_inputs(column)):
            blame = f"the likely cause is the value of {doubts[0].split()[0]}, in the warning above"
            cause = f"{cause}; {blame}" if shares else blame
        yield f"No load from {', '.join(stopped)}: {cause}."


def _level(column: Column, capacity: float) -> str:
    return f"a load factor of {capacity:.5g}" if column.loads else f"n_bar = {capacity / column.squash_load:.4f}"


def _two_maxima(column: Column, result: Collapse) -> Iterator[str]:
    first, highest = result.capacity, highest_of(result)
    if not first:
        return
    if highest and highest > first:
        yield (
            f"The path has two maxima. The first, at {_level(column, first)}, is the answer. "
            f"The load then falls, and rises again as the metal hardens, to {_level(column, highest)}."
        )
    elif not highest and column.fibre_section.has_plateau:
        yield "The answer is the first maximum. The path beyond it, where the metal may harden, was not followed."


def _signs(loads: Loads) -> Iterator[str]:
    if loads.axial < 0:
        yield "A negative axial load is tension: compression is positive."
    if loads.height and min([loads.uniform, *(force for _, force in loads.points)]) < 0:
        yield "A negative transverse load acts upwards, towards +y: at a positive height, it steadies the member."
    if loads.moments[0] * loads.moments[1] < 0:
        yield "End moments of opposite signs give double curvature. Equal ones give a uniform moment."
