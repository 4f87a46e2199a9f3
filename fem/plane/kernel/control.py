"""What the path follower is told, and what it keeps track of."""

import math
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from fem.plane.kernel.records import COROTATIONAL
from fibre.runtime.compiling import Records
from fibre.runtime.packing import Packer


class Event(IntEnum):
    """What a path came to."""

    NONE = 0
    GOAL = 1
    LIMIT_POINT = 2
    LEVEL = 3  # A mechanism, whose load neither rises nor falls.
    BIFURCATION = 4
    STRAIN_LIMIT = 5
    FALLEN = 6
    ROTATION = 7
    STEP_LIMIT = 8
    STUCK = 9
    CELLS_FULL = 10


class Settings(NamedTuple):
    """How a path is stepped, and where it ends. A goal that is infinite is not sought."""

    strain: float  # Below this strain, nothing yields or buckles.
    strips: int
    level: float = 1.0  # Each member has this times its share of elements.
    kinematics: int = COROTATIONAL
    stride: float = 0.25  # The largest strain increment, over the present strain or over `strain`.
    reversal: float = 1e-5  # The share of a section's force that a step may get wrong, as points turn back within it.
    precision: float = 1e-8  # How closely the load at a limit point or a bifurcation is located.
    residual: float = 1e-10  # Newton's relative tolerance.
    iterations: int = 20
    steps: int = 20_000
    side: float = 0.0  # Which way to leave a bifurcation: +1, -1, or 0 for the way that the path leans.
    onward: int = 0  # 1 if the path never merely unloads.
    held_share: float = 1.0  # How much of the held loads to apply. Unless it is all, the others never grow.
    load_factor: float = math.inf
    freedom: int = 0  # The place in the state of the `displacement` that is sought.
    displacement: float = math.inf
    strain_limit: float = math.inf
    averaged: int = 0  # Which strains the members' limits on a mean watch: 0 none, 1 compression, 2 tension too.
    rotation: float = math.inf
    limit_points: int = 1
    fall: float = -math.inf  # The path ends once the load is this fraction of its highest maximum.
    confirmation: float = 0.0  # The last of the `limit_points` counts only once the load has fallen by this share.
    expected: float = 0.0  # The largest strain at the maximum of a coarser mesh, if there was one.
    merges: int = 0  # 1 if elements are merged where that mesh stayed elastic.
    yield_strain: float = 0.0  # The least of its metals.
    roominess: float = 1.0  # Scales the room for a station's cells.


_PROGRESS = [
    ("rows", "i8"),
    ("held_rows", "i8"),  # Those in which the held loads are applied, rest included.
    ("held", "f8"),  # The share of the held loads that stands.
    ("goal", "f8"),  # The load factor that this stage seeks.
    ("highest", "f8"),  # The highest maximum so far.
    ("sense", "f8"),  # +1 while the load rises, -1 while it falls, 0 just before a limit point.
    ("turning", "f8"),  # The sense that follows a 0.
    ("length", "f8"),  # Of the next step.
    ("target", "f8"),  # The largest strain at which it is to end, or 0 for a step of arc length.
    ("leap", "f8"),  # The length of a first step that is yet to be tried: see `head_start`.
    ("calm_rows", "i8"),  # Up to this row, next to nothing has turned back.
    ("tried", "f8"),  # The length of a step from the same state that found equilibrium and was not kept, or 0.
    ("attempts", "i8"),  # Since the last row.
    ("unstable", "i8"),  # The count of unstable modes.
    ("branching", "i8"),  # 1 during the first step from a bifurcation.
    ("controlled", "i8"),  # The place in the state of the strain that was last under local control.
    ("local_steps", "i8"),  # Since the path last moved on.
    ("overshot_length", "f8"),  # Of a step that was cut for passing a limit point.
    ("overshot_slope", "f8"),
    ("slope", "f8"),
    ("force", "f8"),
    ("assemblies", "i8"),
    ("forked", "i8"),  # 1 once the path has left a bifurcation.
    ("reached", "f8"),  # The largest strain at the highest maximum.
    ("unresolved", "f8"),  # The relative error there from a hinge that belongs between two stations.
]

_GIVEN = {**Settings.__annotations__, "bandwidth": int}
_CONTROL = np.dtype([*((name, "i8" if kind is int else "f8") for name, kind in _GIVEN.items()), *_PROGRESS])
_AT_REST = Packer(_CONTROL, up_to="rows")

HELD_SHARE, EVENT = -2, -1  # A row of a path is a state, the share of the held loads on it, and the event there.


def controls(meshes: Iterable[Settings], bandwidth: int) -> Records:
    """A record for each path, at rest."""
    return _AT_REST.table([_AT_REST.in_order(*settings, bandwidth) for settings in meshes])
