"""A member with a definite bow, in the kernel's units."""

import math
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from fibre.classic.cutting import Cut, cut
from fibre.classic.grid import Layout, lay_out
from fibre.classic.kernel.chain import FIXED, GROWING, HELD, MEMBER
from fibre.classic.kernel.mechanism import mechanism_factor
from fibre.classic.law_tables import Laws, law_tables
from fibre.column import Column
from fibre.compiling import Floats, Records
from fibre.errors import InputError, suggest
from fibre.loads import Loads

_NO_LOADS = Loads()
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
    wants_path: bool = True

    @property
    def compressed(self) -> bool:
        """Whether any of its loads compress it."""
        loads = self.column.loads
        return loads is None or loads.axial > 0 or (loads.held or _NO_LOADS).axial > 0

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
        member = self.member.copy()
        member["finite"] = 1.0
        return self._replace(member=member)

    def axial_force(self, factor: float) -> float:
        """The axial force in N, at one of the kernel's factors on the growing loads."""
        loads = self.column.loads
        if loads is None:
            return factor * self.column.squash_load
        return factor * self.factor * loads.axial + (loads.held or _NO_LOADS).axial


def state(column: Column, kinematics: Kinematics, law_error: float) -> Problem:
    """The problem of a column whose bow is definite. For `law_error`, see `law_tables`."""
    statement, growing = column.fibre_section, column.growing_loads
    held, factor = growing.held or _NO_LOADS, 1 / _size(column, growing)
    member, supports = _member(column, kinematics, held, growing, factor), _supports(column)
    forces = [(at, force / column.squash_load, 0.0) for at, force in held.points]
    forces += [(at, 0.0, factor * force / column.squash_load) for at, force in growing.points]
    points, places = np.array(forces).reshape(-1, 3), tuple(at for at, _, _ in forces)
    restrained = column.supports.fixed[0] or column.springs[0] > 0, column.supports.fixed[1] or column.springs[1] > 0
    loaded = _loaded_ends(column, held, growing)
    waves = 1.0 if isinstance(column.bow_shape, str) else len(column.bow_shape) / _POINTS_PER_WAVE
    layout = lay_out(
        tuple(supports), places, (restrained[0] or loaded[0], restrained[1] or loaded[1]), restrained, waves
    )
    laws = law_tables(statement.materials, column.material.fy / column.material.E, column.strain_limit, law_error)
    rows, section = np.array(sorted(supports.items())).reshape(-1, 2), cut(statement)
    targets = [float(held.acts), math.inf]
    for stage in () if statement.hardens else (HELD, GROWING) if held.acts else (GROWING,):
        everywhere = np.array(sorted({0.0, 1.0, *supports, *places}))
        limit = mechanism_factor(member, points, rows, everywhere, *section, laws.laws, stage)
        if stage == HELD and limit <= 1:
            targets = [limit, 0.0]
            break
        targets[GROWING] = limit
    return Problem(column, member, points, rows, layout, section, laws, factor, (targets[HELD], targets[GROWING]))


def _size(column: Column, loads: Loads) -> float:
    """Roughly the share of the section's strength that some loads take."""
    moment = max(map(abs, loads.moments)) + abs(loads.uniform) * column.length**2 / 8
    moment += sum(abs(force) for _, force in loads.points) * column.length / 4
    return (abs(loads.axial) + moment / column.section.gyration) / column.squash_load


def _loaded_ends(column: Column, held: Loads, growing: Loads) -> tuple[bool, bool]:
    one, other = column.end_moments(held), column.end_moments(growing)
    return bool(one[0] or other[0]), bool(one[1] or other[1])


def _member(column: Column, kinematics: Kinematics, held: Loads, growing: Loads, factor: float) -> Records:
    section, force, fixed = column.section, column.squash_load, column.supports.fixed
    i, moment = section.gyration, force * section.gyration
    springs = FIXED if fixed[0] else column.springs[0] / moment, FIXED if fixed[1] else column.springs[1] / moment
    (h1, h2), (g1, g2), loaded = (
        column.end_moments(held),
        column.end_moments(growing),
        _loaded_ends(column, held, growing),
    )
    row = (
        column.length / i,
        column.material.fy / column.material.E,
        kinematics is Kinematics.FINITE_ROTATION,
        section.bottom / i,
        section.top / i,
        springs,
        (loaded[0] and not springs[0], loaded[1] and not springs[1]),
        (held.axial / force, factor * growing.axial / force),
        (held.uniform * i / force, factor * growing.uniform * i / force),
        ((h1 / moment, h2 / moment), (factor * g1 / moment, factor * g2 / moment)),
        min(each.stiffens_at for each in column.fibre_section.materials) * column.material.E / column.material.fy,
        0.0,
    )
    return np.array([row], MEMBER)


def _supports(column: Column) -> dict[float, float]:
    """The flexibility of what holds the member along y, by its place. End 1 is always held, and is left out."""
    stiffness = {} if column.supports.sways else {1.0: math.inf}
    for brace in column.braces:
        if brace.at and "y" in brace.holds:
            stiffness[float(brace.at)] = stiffness.get(brace.at, 0.0) + brace.stiffness
    return {at: column.squash_load / (column.section.gyration * each) for at, each in stiffness.items()}
