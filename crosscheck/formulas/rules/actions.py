"""The first-order force and moments of a member at any load factor, and its elastic critical forces."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from crosscheck.formulas.elastic import euler_load
from crosscheck.formulas.stability.constants import true_constants
from crosscheck.formulas.stability.critical_load import TWIST, V, W
from crosscheck.formulas.stability.moments import diagram_stations, lateral_end_moments, lateral_moments_at, moments_at
from crosscheck.formulas.stability.ritz import Buckling, coupled_movements, lowest_factor
from crosscheck.formulas.standards import bends_about_minor_axis
from fibre import Column, ISection, Loads
from fibre.runtime.compiling import Floats

_TERMS = 14  # Trial shapes a span: twice as many change no critical load of an I section by 1e-6.
_FEWEST_TERMS, _MOST_SHAPES = 6, 420  # Many braces share these out. Six still follow a full wave to 2e-4.


class Actions(NamedTuple):
    """The compression in N, and by the movement that each causes, "y" or "z", the moments along the member in N·mm."""

    axial: float
    moments: dict[str, Floats]

    def greatest(self, plane: str) -> float:
        """The size of the greatest moment that bends the member along y or z."""
        return float(np.abs(self.moments[plane]).max())


class DesignMember:
    """What a designer's elastic analysis tells of a column."""

    def __init__(self, column: Column) -> None:
        self.column, self.sets = column, column.growing_loads.sets
        self.planes = (V, W) if column.lateral else (V,)
        self._terms = min(_TERMS, max(_FEWEST_TERMS, _MOST_SHAPES // (len(column.braces) + 1)))

    def at(self, factor: float) -> Actions:
        """Under the held loads, and `factor` times the growing ones."""
        growing, *held = self._diagrams
        return Actions(self.axial(factor), dict(zip((V, W), factor * growing + sum(held), strict=True)))

    def axial(self, factor: float) -> float:
        """The compression alone, in N."""
        return factor * self.sets[0].axial + sum(held.axial for held in self.sets[1:])

    @cached_property
    def bent(self) -> tuple[str, ...]:
        """The planes in which the loads bend it."""
        if self.column.loads is None and self.column.lateral is None:
            return (V,) * any(self.column.eccentricity)
        return tuple(plane for row, plane in enumerate((V, W)) if any(each[row].any() for each in self._diagrams))

    @cached_property
    def stations(self) -> tuple[float, ...]:
        """The fractions of the length at which the moments are given."""
        return diagram_stations(self.column)

    @cached_property
    def major(self) -> str:
        """The plane in which the section is stiffer."""
        section = self.column.section
        square = math.isclose(section.inertia, section.lateral_moments()[0]) and not isinstance(section, ISection)
        return W if bends_about_minor_axis(section) and not square else V

    @cached_property
    def critical_forces(self) -> dict[tuple[str, ...], float]:
        """Ncr under a centred force, in N, by the movements of the mode. A member in the plane has only one.

        In space these are the lowest mode that twists, and flexure in each plane and about the minor principal axis.
        """
        column = self.column
        if column.lateral is None:
            return {(V,): euler_load(column)}
        centred = replace(
            column, loads=None, eccentricity=(0.0, 0.0), lateral=replace(column.lateral, eccentricity=0.0)
        )
        constants, unit = true_constants(column.section), Loads(axial=1.0)
        twisting, flexures = coupled_movements(centred, constants)[0], [(V,), (W,), *[(V, W)] * bool(constants.product)]
        forces = {moves: Buckling(centred, constants, moves, self._terms).load_factor(unit) for moves in flexures}
        return forces | {twisting: Buckling(centred, constants, twisting, self._terms).twisting_factor(unit)}

    def critical_moment(self, factor: float) -> float:
        """Mcr: the greatest moment about the major axis when that bending alone, as it is at `factor`, buckles it."""
        if len(self.sets) == 1:
            return self._proportional_critical_moment
        return self._critical_moment(factor)

    @cached_property
    def _proportional_critical_moment(self) -> float:
        return self._critical_moment(1.0)

    def _critical_moment(self, factor: float) -> float:
        stiffness, (growing, *held) = self._energies
        multiple = lowest_factor(stiffness, factor * growing + sum(held))
        return multiple * self.at(factor).greatest(self.major) if multiple < math.inf else math.inf

    @cached_property
    def _energies(self) -> tuple[Floats, list[Floats]]:
        column, constants = self.column, true_constants(self.column.section)
        moves = (V, W, TWIST) if constants.product else (W if self.major == V else V, TWIST)
        buckling = Buckling(column, constants, moves, self._terms)
        return buckling.stiffness(), [buckling.softening(self._major_bending(loads)) for loads in self.sets]

    def _major_bending(self, loads: Loads) -> Loads:
        """The loads that bend about the major axis, with the axial force's moments but not the force."""
        if self.major == V:
            moments = self.column.end_moments(loads)
            return replace(loads, axial=0.0, moments=moments, lateral_moments=(0.0, 0.0), held=None)
        return Loads(lateral_moments=lateral_end_moments(self.column, loads))

    @cached_property
    def _diagrams(self) -> list[Floats]:
        both = moments_at, lateral_moments_at
        return [np.array([diagram(self.column, loads, self.stations) for diagram in both]) for loads in self.sets]
