"""How a member is loaded at each point of its curve: a force is held, and then what bends it grows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crosscheck.formulas import plastic_modulus
from crosscheck.formulas.stability.moments import diagram_stations, lateral_moments_at, moments_at
from fibre import Column, InputError, Loads
from fibre.loads import components
from fibre.runtime.compiling import Floats

_NO_MOMENT = 1e-9  # Of a unit load's moments. Loads that bend by less go straight into supports.


class Loading(NamedTuple):
    """A `member`, the `bending` loads that grow on it, and those that are `held` beside the force.

    `lateral` is true if the moment of the curve is that across the plane. `words` say where the loads came from.
    """

    member: Column
    bending: Loads
    held: Loads
    lateral: bool
    words: str

    def beside(self, axial: float) -> Column:
        """The member with this force held, in N."""
        return replace(self.member, loads=replace(self.bending, held=replace(self.held, axial=axial)))

    def compressed(self) -> Column:
        """The member under a growing force, and no growing bending load."""
        return replace(self.member, loads=Loads(axial=self.member.squash_load / 2, held=self.held))

    def moment(self, column: Column, load_factor: float) -> float:
        """The greatest first-order moment in N·mm, with its sign, in one of these members at a load factor."""
        growing, *held = (_diagram(column, loads, self.lateral) for loads in column.growing_loads.sets)
        moments = load_factor * growing + sum(held)
        return float(moments[np.abs(moments).argmax()])


def loading_of(column: Column) -> Loading:
    """The case's own bending loads if it has any, or else moments on its ends. Its axial force plays no part."""
    own = column.growing_loads
    growing, held = (replace(loads, axial=0.0, held=None) for loads in (own, own.held or Loads()))
    if _bends(column, growing):
        bending, words = growing, "the case's bending loads grow in proportion"
        words += ", and its held ones stay" * held.acts
    elif _bends(column, held):
        bending, held, words = held, Loads(), "the case's held bending loads are made to grow instead"
    else:
        arms = column.lateral.eccentricities if column.lateral else (0.0, 0.0)
        bending, held = Loads(moments=column.eccentricity, lateral_moments=arms), Loads()
        words = "end moments grow in the ratio of the eccentricities, which they replace"
        if not bending.acts:
            bending, words = _usual_bending(column)
        lateral = column.lateral and replace(column.lateral, eccentricity=0.0)
        column = replace(column, eccentricity=(0.0, 0.0), lateral=lateral)
    across = not _diagram(column, bending, lateral=False).any()
    return Loading(column, _as_large_as_plastic(column, bending, across), held, across, words)


def _usual_bending(column: Column) -> tuple[Loads, str]:
    """Loads that add to the initial shape. A spring would take an end moment, with no end to it."""
    fixed, reason = column.supports.fixed, "since the case has no bending load"
    sign = -1.0 if column.offsets(np.linspace(0, 1, 41)).sum() > _NO_MOMENT * column.length else 1.0
    if any(column.springs) or all(fixed) or (column.supports.sways and column.supports != "fixed-free"):
        return Loads(uniform=sign), f"a uniform load grows, {reason}"
    if column.supports.sways:
        return Loads(moments=(0.0, -sign)), f"a moment on end 2 grows, {reason}"
    what = f"a moment on end {2 if fixed[0] else 1} grows" if any(fixed) else "equal end moments grow"
    return Loads(moments=[0.0 if held else sign for held in fixed]), f"{what}, {reason}"


def _bends(column: Column, loads: Loads) -> bool:
    arms = {"moment": 1.0, "force": column.length, "line_load": column.length**2}
    size = max((abs(each.value) * arms[each.kind.quantity] for each in components(loads)), default=0.0)
    return any(loads.lateral_moments) or bool(np.abs(_diagram(column, loads, lateral=False)).max() > _NO_MOMENT * size)


def _diagram(column: Column, loads: Loads, lateral: bool) -> Floats:
    return (lateral_moments_at if lateral else moments_at)(column, loads, diagram_stations(column))


def _as_large_as_plastic(column: Column, loads: Loads, lateral: bool) -> Loads:
    """Only the loads' proportions matter. At this size the load factors are near 1, whatever the case gave."""
    if not column.fibre_section.yields:
        raise InputError("material.law", "the material never yields, so nothing collapses", "give a law that yields")
    scale = column.material.fy * plastic_modulus(column.section) / float(np.abs(_diagram(column, loads, lateral)).max())
    return loads.scaled(scale)
