"""A member with a definite bow, in the kernel's units."""

import functools
import math
from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.cutting import Cut, cut
from fibre.classic.plane.grid import Layout, lay_out
from fibre.classic.plane.kernel.chain import FIXED, GROWING, HELD, MEMBER
from fibre.classic.plane.kernel.mechanism import mechanism_factor
from fibre.classic.plane.law_tables import Laws, law_tables
from fibre.column import Column
from fibre.errors import InputError, suggest
from fibre.loads import Loads, require_known
from fibre.runtime.compiling import Floats, Records
from fibre.runtime.packing import Packer

Ends = tuple[float, float]

_MEMBERS = Packer(MEMBER, up_to="finite")
_NO_LOADS, _NO_POINTS = Loads(), np.empty((0, 3))
_POINTS_PER_WAVE = 4  # A measured bow with more points than this needs more intervals than a sine wave does.
_SQUASHED = 1e-9  # A mechanism that comes this close to the squash load has no moment in it.


class Kinematics(StrEnum):
    """Whether the slopes are taken to be small, or the extensible elastica is solved."""

    SMALL_ROTATION = "small-rotation"
    FINITE_ROTATION = "finite-rotation"


def kinematics_named(name: Kinematics | str) -> Kinematics:
    """The kinematics of this name."""
    try:
        return Kinematics(name)
    except ValueError:
        raise InputError("kinematics", f'"{name}" is not known', suggest(str(name), map(str, Kinematics))) from None


class Problem(NamedTuple):
    """What every mesh of one member shares.

    `points` are (x, held force, growing force), and `supports` are (x, flexibility). A factor of 1 in the kernel
    is the load factor `factor`. `targets` are the factors at which the held and the growing loads stop: at
    the plastic mechanism, if the section does not harden.
    """

    column: Column
    member: Records
    points: Floats
    supports: Floats
    layout: Layout
    section: Cut
    laws: Laws
    factor: float
    targets: tuple[float, float]
    compressed: bool  # Whether any of its loads compress it.
    scale: float  # A strain that is typical of collapse.
    strain_limit: float
    finite: bool  # Whether its rotations are.

    @property
    def mechanisms(self) -> tuple[float, float]:
        """The `targets` that are mechanisms. Held loads that stand have none."""
        return math.inf if self.targets[GROWING] else self.targets[HELD], self.targets[GROWING]

    @property
    def squashes(self) -> bool:
        """Whether its mechanism is that of a stub under compression alone."""
        stub = np.zeros(1, MEMBER)
        stub["bottom"], stub["top"], stub["springs"] = self.member["bottom"], self.member["top"], FIXED
        stub["axial"] = 0.0, 1.0
        unloaded = np.empty((0, 3)), np.empty((0, 2)), np.zeros(1)
        squash = mechanism_factor(stub, *unloaded, *self.section, self.laws.laws, GROWING) * self.column.squash_load
        return self.axial_force(self.targets[GROWING]) > (1 - _SQUASHED) * squash

    def with_finite_rotations(self) -> "Problem":
        """The same problem under the other kinematics."""
        return self._replace(finite=True)

    def axial_force(self, factor: float) -> float:
        """The axial force in N, at one of the kernel's factors on the growing loads."""
        loads = self.column.loads
        if loads is None:
            return factor * self.column.squash_load
        return factor * self.factor * loads.axial + (loads.held or _NO_LOADS).axial


def state(column: Column, kinematics: Kinematics, law_error: float) -> Problem:
    """The problem of a column whose bow is definite. For `law_error`, see `law_tables`."""
    fibre_section, growing, material = column.fibre_section, column.growing_loads, column.material
    require_known(growing, "classic", "axial", "moments", "uniform", "points")
    held, factor = growing.held or _NO_LOADS, 1 / _size(column, growing) if column.loads else 1.0
    moments = column.end_moments(held), column.end_moments(growing)
    loaded = bool(moments[HELD][0] or moments[GROWING][0]), bool(moments[HELD][1] or moments[GROWING][1])
    member, points = _member(column, held, growing, factor, moments, loaded), _points(column, held, growing, factor)
    layout, supports, joints = _arranged(column, points, loaded)
    section, unit = cut(fibre_section), material.fy / material.E
    laws = law_tables(fibre_section.materials, unit, column.strain_limit, law_error)
    targets, limit = (float(held is not _NO_LOADS), math.inf), column.strain_limit * material.E / material.fy
    if not fibre_section.hardens:
        mechanism = functools.partial(mechanism_factor, member, points, supports, joints, *section, laws.laws)
        targets, limit = _mechanisms(mechanism, targets[HELD]), math.inf
    compressed = growing.axial > 0 or held.axial > 0
    scale = min(1.0, column.lambda_bar**-2) if compressed else 1.0
    given = column, member, points, supports, layout, section, laws, factor, targets
    return Problem(*given, compressed, scale, limit, kinematics is Kinematics.FINITE_ROTATION)


def _mechanisms(factor: Callable[[int], float], held: float) -> tuple[float, float]:
    """The targets of a member that does not harden. If its `held` loads alone make a mechanism, no others grow."""
    if held and (limit := factor(HELD)) <= 1:
        return limit, 0.0
    return held, factor(GROWING)


def _arranged(column: Column, points: Floats, loaded: tuple[bool, bool]) -> tuple[Layout, Floats, Floats]:
    """See `_arrangement`. Stations crowd towards an end that is restrained, or `loaded` by a moment."""
    fixed, springs = column.supports.fixed, column.springs
    restrained = fixed[0] or springs[0] > 0, fixed[1] or springs[1] > 0
    crowded = restrained[0] or loaded[0], restrained[1] or loaded[1]
    waves = 1.0 if isinstance(column.bow_shape, str) else len(column.bow_shape) / _POINTS_PER_WAVE
    places = tuple(points[:, 0].tolist()) if len(points) else ()
    return _arrangement(_supports(column), places, crowded, restrained, waves)


def _size(column: Column, loads: Loads) -> float:
    """Roughly the share of the section's strength that some loads take."""
    moment = max(map(abs, loads.moments)) + abs(loads.uniform) * column.length**2 / 8
    moment += sum(abs(force) for _, force in loads.points) * column.length / 4
    return (abs(loads.axial) + moment / column.section.gyration) / column.squash_load


def _member(
    column: Column, held: Loads, growing: Loads, factor: float, moments: tuple[Ends, Ends], loaded: tuple[bool, bool]
) -> Records:
    section, force, fixed = column.section, column.squash_load, column.supports.fixed
    i, moment, unit = section.gyration, force * section.gyration, column.material.fy / column.material.E
    springs = FIXED if fixed[0] else column.springs[0] / moment, FIXED if fixed[1] else column.springs[1] / moment
    (h1, h2), (g1, g2) = moments
    row = _MEMBERS.row(
        length=column.length / i,
        yield_strain=unit,
        bottom=section.bottom / i,
        top=section.top / i,
        springs=springs,
        loaded=(loaded[0] and not springs[0], loaded[1] and not springs[1]),
        axial=(held.axial / force, factor * growing.axial / force),
        uniform=(held.uniform * i / force, factor * growing.uniform * i / force),
        moments=(h1 / moment, h2 / moment, factor * g1 / moment, factor * g2 / moment),
        stiffens_at=column.fibre_section.stiffens_at / unit,
    )
    return _MEMBERS.table([row])


def _points(column: Column, held: Loads, growing: Loads, factor: float) -> Floats:
    if not (held.points or growing.points):
        return _NO_POINTS
    forces = [(at, force / column.squash_load, 0.0) for at, force in held.points]
    return np.array(forces + [(at, 0.0, factor * force / column.squash_load) for at, force in growing.points])


def _supports(column: Column) -> tuple[tuple[float, float], ...]:
    """The place and flexibility of what holds the member along y. End 1 is always held, and is left out."""
    if not column.braces:
        return () if column.supports.sways else ((1.0, 0.0),)
    stiffness = {} if column.supports.sways else {1.0: math.inf}
    for brace in column.braces:
        if brace.at and "y" in brace.holds:
            stiffness[float(brace.at)] = stiffness.get(brace.at, 0.0) + brace.stiffness
    return tuple((at, column.squash_load / (column.section.gyration * k)) for at, k in sorted(stiffness.items()))


@functools.lru_cache(maxsize=256)
def _arrangement(
    supports: tuple[tuple[float, float], ...],
    loads: tuple[float, ...],
    crowded: tuple[bool, bool],
    restrained: tuple[bool, bool],
    waves: float,
) -> tuple[Layout, Floats, Floats]:
    """The layout, the table of the supports, and the places of the ends, the supports and the loads, in order."""
    braces = tuple(at for at, _ in supports)
    tables = np.array(supports).reshape(-1, 2), np.array(sorted({0.0, 1.0, *braces, *loads}))
    return lay_out(braces, loads, crowded, restrained, waves), *tables
