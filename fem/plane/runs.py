"""One path on one mesh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem.plane.kernel.control import EVENT, Event, Settings, controls
from fem.plane.kernel.driver import follow_paths
from fem.plane.kernel.records import COROTATIONAL, ELEMENT, STATIONS
from fem.plane.kernel.stations import MOVE_X, MOVE_Y, REST_X, REST_Y, read_stations
from fem.plane.model.arrays import Model
from fibre.frame import Frame
from fibre.runtime.compiling import Floats, Records

_NO_MESH, _NO_GUIDE = np.zeros(0, ELEMENT), np.zeros(0)


@dataclass(eq=False)
class Run:
    """`path` has a row for each state, beginning at rest, and its first column is the load factor."""

    model: Model
    settings: Settings
    elements: Records
    path: Floats
    event: int = Event.NONE  # The last.
    held_rows: int = 0  # The rows in which the held loads are applied.
    top: int = 0  # The row with the highest load.
    held: bool = False  # True if the path ended under the held loads alone.
    factor: float = 0.0  # The highest load factor, or else the highest share of the held loads.
    fall: float = 0.0  # The share by which the load fell after that.
    reached: float = 0.0  # The largest strain at its highest maximum.
    unresolved: float = 0.0  # The relative error there, if the largest moment lies between two stations.
    guide_row: int = 0  # The row from which a finer mesh can start, if there is one.
    forked: bool = False
    assemblies: int = 0
    size: float = 0.0  # What one of them costs, counted in elastic elements.

    @property
    def work(self) -> float:
        """What it cost, counted in evaluations of an elastic element."""
        return self.assemblies * self.size

    @property
    def events(self) -> Floats:
        """The `Event` at each row."""
        return self.path[:, EVENT]

    @property
    def passes_maxima(self) -> bool:
        """Whether it was told to go on beyond its first maximum."""
        return self.settings.limit_points < 0

    @property
    def turns(self) -> int:
        """How many maxima and minima the load has passed."""
        return int(self.events.tolist().count(Event.LIMIT_POINT))

    def stations(self, rows: slice = slice(None)) -> Floats:
        """For each quantity of `read_stations`, its values at these rows and at every station."""
        return read_stations(self.elements, self.path[rows], self.settings.kinematics == COROTATIONAL)

    def at(self, row: int) -> Floats:
        """The same at one row."""
        return self.stations(slice(row, row + 1 or None))[:, 0]

    def axes(self, row: int) -> list[Floats]:
        """For each member, the (x, y) points of its stations at a row."""
        values = self.at(row)
        return [points.T for points in self.by_member(values[[REST_X, REST_Y]] + values[[MOVE_X, MOVE_Y]])]

    def by_member(self, values: Floats) -> list[Floats]:
        """Part values at the stations, along their last axis, by member. A frame has two at each point load."""
        counts = (STATIONS - 1) * np.bincount(self.elements["member"]) + 1
        counts = np.bincount(self.model.owners, counts).astype(int) if self.model.owners else counts
        return np.split(values, np.cumsum(counts)[:-1], axis=-1)


def runs(model: Model, meshes: Sequence[Settings], after: Run | None = None) -> list[Run]:
    """Follow the path on each of these meshes, from the coarsest on. That one starts from the run it comes `after`."""
    if model.tapers and meshes[1:]:  # Each mesh has sections of its own.
        first = runs(model, meshes[:1], after)
        return first + runs(model, meshes[1:], first[0])
    guide = after.path[after.guide_row] if after and after.guide_row else _NO_GUIDE
    before = after.elements if after else _NO_MESH, guide
    paths = follow_paths((*model.arrays_at(meshes[0].level),), before, controls(meshes, model.bandwidth))
    found, full = [], Event.CELLS_FULL.value
    for settings, (elements, path, summary) in zip(meshes, paths, strict=True):
        if summary[0] == full:
            found += runs(model, [settings._replace(roominess=4 * settings.roominess)])
        else:
            found.append(Run(model, settings, elements, path, *summary))
    return found


def run(model: Model, settings: Settings) -> Run:
    """Follow one path."""
    return runs(model, [settings])[0]


def strain_scale(frame: Frame) -> float:
    """A strain below which nothing happens yet: no member yields, or buckles even as a cantilever."""
    sections = [(member.section, member.length) for member in frame.deformable]
    buckling = min(2 * (section.section.gyration / length) ** 2 for section, length in sections)
    return min([buckling, *(section.material.fy / section.material.E for section, _ in sections if section.yields)])
