"""One simulation, on one grid: the held loads, the path to collapse, and the plastic mechanism."""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.space.bar import Bar
from fibre.classic.space.cross_section import CrossSection, cross_section, outline_levers
from fibre.classic.space.following import Ending, Rules, follow
from fibre.classic.space.grid import first_order, loading_on, member_on, stations
from fibre.classic.space.kernel.arrays import PER_NODE, TWIST, Loading, MemberTables, V, W
from fibre.classic.space.stepping import Accuracy, Stepper
from fibre.collapse import LoadPath, Stop
from fibre.column import Column
from fibre.runtime.compiling import Floats
from fibre.thresholds import DEFINITE_FALL
from fibre.torsion import Torsion

_CELLS = 2  # Across the section, for a fineness of 1.
_MISS = 0.2  # Over the square of the fineness, as is the next.
_PRECISION = 1e-4
_MECHANISM_MISS = 0.05  # A plastic limit does not depend on the path to it, so its steps can be long.
_LEAST_FALL = 5e-5  # Dips that are shallower than this come from single fibres.
_SAME_LIMIT = 10  # A path that ends within so many precisions of the mechanism has reached it. No bound is so small.


class Simulation(NamedTuple):
    """How a path ended. `progress` is the load factor, or the share of the held loads if it `ended_held`."""

    stop: Stop
    progress: float
    ended_held: bool
    bar: Bar
    xi: Floats
    row: int
    held_rows: int
    forked: bool

    @property
    def rank(self) -> tuple[bool, float]:
        """Orders simulations by how far they came."""
        return not self.ended_held, self.progress

    @property
    def ceiling(self) -> float:
        """The load factor that it came to."""
        return 0.0 if self.ended_held else self.progress


def simulate(
    column: Column, torsion: Torsion, fineness: int, iterations: int, expected: Stop | None = None
) -> Simulation:
    """The collapse of a column with definite bows. Gaps, cells and steps all shrink in proportion to `fineness`.

    Knowing the `expected` stop saves time, and changes no answer.
    """
    run = _run_for(column, torsion, fineness, iterations)
    if column.fibre_section.hardens:
        return run.weaker_branch()
    # Neither is followed beyond the other, so the one that is likely to be the lower goes first.
    perfect, reach = run.first_order(), 1 + _SAME_LIMIT * run.accuracy.precision
    if expected is Stop.SECTION:
        limit = perfect.simulate()
        return _lesser(run.weaker_branch(limit.ceiling), limit, reach)
    path = run.weaker_branch()
    return _lesser(path, perfect.simulate(ceiling=path.ceiling * reach), reach)


def simulate_beyond(column: Column, torsion: Torsion, fineness: int, iterations: int, fall: float) -> Simulation:
    """A path for drawing, which goes on until the load has lost the share `fall` of its maximum."""
    run = _run_for(column, torsion, fineness, iterations)
    ceiling = math.inf if column.fibre_section.hardens else run.first_order().simulate().ceiling
    return run._replace(rules=run.rules._replace(fall=fall)).weaker_branch(ceiling)


class _Run(NamedTuple):
    member: MemberTables
    section: CrossSection
    xi: Floats
    held: Loading | None
    growing: Loading
    rules: Rules
    accuracy: Accuracy
    iterations: int

    def simulate(self, side: float = 1.0, ceiling: float = math.inf) -> Simulation:
        """Apply the held loads, then raise the others, at most to the factor `ceiling`."""
        bar = Bar(self.member, self.section, self.iterations)
        stepper, ending = Stepper(bar, self.accuracy, side), Ending(None, 0.0, 0)
        if self.held:
            ending = follow(stepper, (bar.unloaded, self.held), self.rules, 1.0, land=True)
        ended_held, held_rows = ending.stop is not None, len(bar.records)
        if not ended_held:
            ending = follow(stepper, (self.held or bar.unloaded, self.growing), self.rules, ceiling, land=False)
        stop = ending.stop or Stop.NO_MAXIMUM
        return Simulation(stop, ending.factor, ended_held, bar, self.xi, ending.row, held_rows, stepper.forked)

    def weaker_branch(self, ceiling: float = math.inf) -> Simulation:
        """The simulation, or where its path forks, the weaker of the two."""
        path = self.simulate(1.0, ceiling)
        return min(path, self.simulate(-1.0, ceiling), key=lambda each: each.rank) if path.forked else path

    def first_order(self) -> "_Run":
        """The run whose path levels off at the first-order plastic mechanism."""
        accuracy = self.accuracy._replace(miss=_MECHANISM_MISS)
        member, rules = first_order(self.member), self.rules._replace(averaged=None)
        return self._replace(member=member, section=self.section.relieved(), accuracy=accuracy, rules=rules)


def _run_for(column: Column, torsion: Torsion, fineness: int, iterations: int) -> _Run:
    fibre_section, xi = column.fibre_section, stations(column, fineness)
    member, section = member_on(column, torsion, xi), cross_section(fibre_section, torsion, _CELLS * fineness)
    rules = Rules(
        DEFINITE_FALL if fibre_section.has_plateau else _LEAST_FALL,
        column.point_limit if fibre_section.hardens else None,
        outline_levers(column.section, torsion),
        column.averaged_limit,
    )
    loads = column.growing_loads
    held, growing = loading_on(column, loads.held, xi) if loads.held else None, loading_on(column, loads, xi)
    accuracy = Accuracy(_MISS / fineness**2, _PRECISION / fineness**2)
    return _Run(member, section, xi, held, growing, rules, accuracy, iterations)


def _lesser(path: Simulation, limit: Simulation, reach: float) -> Simulation:
    """A path's end, or the mechanism's `limit` if that is at most `reach` times as high."""
    if limit.stop is Stop.NO_MAXIMUM or limit.rank > (not path.ended_held, reach * path.progress):
        return path._replace(stop=Stop.PEAK) if path.stop is Stop.SECTION else path
    if not limit.stop.gives_load:
        return path._replace(stop=limit.stop)
    first, last = (0, min(path.held_rows - 1, path.row)) if limit.ended_held else (path.held_rows, path.row)
    row = next((row for row in range(first, last) if path.bar.records[row].factor >= limit.progress), last)
    return path._replace(stop=Stop.SECTION, progress=limit.progress, ended_held=limit.ended_held, row=row)


def path_of(column: Column, torsion: Torsion, simulation: Simulation) -> LoadPath:
    """The states of a simulation. Strain and moment are taken at the centroid; curvature turns with the twist."""
    bar = simulation.bar
    states, factors, axial, resultants = (np.array(values) for values in zip(*bar.records, strict=True))
    strains = np.array([bar.strains(state) for state in states])
    moved = (states - bar.member.initial).reshape(len(states), -1, PER_NODE)[:, 1:-1]
    twist = states.reshape(len(states), -1, PER_NODE)[:, 1:-1, TWIST]
    centre_z, centre_y = torsion.shear_centre
    about_z = resultants[..., 1] - centre_y * resultants[..., 0]
    about_y = resultants[..., 2] - centre_z * resultants[..., 0]
    factors[: simulation.held_rows] = 0
    return LoadPath(
        load=axial,
        x=simulation.xi * column.length,
        offset=moved[..., V],
        strain=strains[..., 0] + centre_y * strains[..., 1] + centre_z * strains[..., 2],
        curvature=strains[..., 1],
        collapse=simulation.row,
        load_factor=factors if column.loads else None,
        moment=about_z * np.cos(twist) - about_y * np.sin(twist),
        lateral=moved[..., W],
        twist=moved[..., TWIST],
    )
