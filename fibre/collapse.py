"""What a solver answers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from fibre.errors import InputError, require_positive
from fibre.runtime.compiling import Floats
from fibre.thresholds import DEFINITE_FALL as DEFINITE_FALL

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Stop(StrEnum):
    """Why a solver stopped. Only the first three give a load."""

    PEAK = "peak"
    SECTION = "section"
    STRAIN_LIMIT = "strain-limit"
    ELASTIC = "elastic"
    NO_MAXIMUM = "no-maximum"
    NO_CONVERGENCE = "no-convergence"
    STEP_LIMIT = "step-limit"
    HELD_LOADS = "held-loads"

    @cached_property
    def gives_load(self) -> bool:
        """Whether a solver that stops here has a collapse load."""
        return self in (Stop.PEAK, Stop.SECTION, Stop.STRAIN_LIMIT)

    @property
    def meaning(self) -> str:
        """The reason, in a few words."""
        return {
            "peak": "the first maximum of the path",
            "section": "the plastic limit, at which hinges make a mechanism",
            "strain-limit": "the load at the strain limit, on a path that still rises: this is no maximum",
            "elastic": "the material never yields, so the column has no collapse load",
            "no-maximum": "the load was still rising when the column had bent through two radians",
            "no-convergence": "equilibrium could not be found, even with the smallest step",
            "step-limit": "the path took more steps than are allowed",
            "held-loads": "the held loads alone bring collapse",
        }[self]


@dataclass(frozen=True, eq=False)
class LoadPath:
    """The equilibrium states that a solver passed through: one row a state, one column a station at `x`.

    `offset` is the movement along y. The strain at a level y is `strain` - y·`curvature`, and
    leaves out the residual strain. `collapse` is the row at which the solver stopped. `load` is the
    axial force in N. A `moment` (N·mm) is positive if it compresses the +y side. A member with loads has
    a `load_factor`, which is 0 while the held ones are applied. In space, `lateral` is the movement
    along z, and `twist` is in radians. There `fem` also gives the rest of a fibre's strain, which is
    -z·`lateral_curvature` - ω·`twist_curvature` + r²·`wagner_strain`, and the `lateral_moment`.
    """

    load: Floats
    x: Floats
    offset: Floats
    strain: Floats
    curvature: Floats
    collapse: int
    load_factor: Floats | None = None
    moment: Floats | None = None
    lateral: Floats | None = None
    twist: Floats | None = None
    lateral_curvature: Floats | None = None
    twist_curvature: Floats | None = None
    wagner_strain: Floats | None = None
    lateral_moment: Floats | None = None

    @property
    def deflection(self) -> Floats:
        """The movement, in mm, of the station that has moved most at collapse. Its sign is that of a bow."""
        station = int(np.argmax(np.abs(self.offset[self.collapse])))
        return self.offset[:, station] * (1 if station == len(self.x) - 1 else -1)

    @property
    def rotation(self) -> float:
        """The largest slope that the load has added at collapse."""
        offset = self.offset[self.collapse]
        return float(np.abs((offset[1:] - offset[:-1]) / (self.x[1:] - self.x[:-1])).max())

    def plot(self, ax: "Axes | None" = None, label: str | None = None) -> "Axes":
        """Draw load against deflection."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots()[1]
        values, name = (
            (self.load / 1000, "load (kN)") if self.load_factor is None else (self.load_factor, "load factor")
        )
        ax.plot(self.deflection, values, marker="o", markevery=[self.collapse], label=label)
        ax.set(xlabel="deflection (mm)", ylabel=name)
        return ax


@dataclass(frozen=True)
class Collapse:
    """A collapse load in N, with `error`, a relative bound on its numerical error.

    A solver that fails gives None for all three numbers, and `stop` says why. `error` is also None
    on a fixed mesh, which has no refinements to take it from. `bow` is the one that was used. With a
    plateau, `highest_load` is the highest load up to the strain limit, and has its own bound.

    A member with loads has a `load_factor`, which `error` then bounds, and `load` is the axial force at
    collapse. If the held loads alone bring collapse, `carried` is the share of them that was carried, and
    `error` bounds that. Where the finest mesh leaves it in doubt whether a maximum counts, the lower load is the
    answer, and `close_call` is the higher. `warnings` are the solver's own.
    """

    load: float | None
    n_bar: float | None
    error: float | None
    stop: Stop
    bow: float
    path: LoadPath | None = field(default=None, repr=False, compare=False)
    highest_load: float | None = None
    highest_error: float | None = None
    load_factor: float | None = None
    highest_load_factor: float | None = None
    carried: float | None = None
    close_call: "Collapse | None" = field(default=None, repr=False, compare=False)
    warnings: tuple[str, ...] = ()

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"path": self.path}

    @property
    def capacity(self) -> float | None:
        """What `error` bounds: the load factor if there is one, and otherwise the load in N."""
        return self.load if self.load_factor is None else self.load_factor

    def with_highest(self, n_bar: float | None, error: float | None) -> "Collapse":
        """With the highest load of the whole path. Deprecated: the solvers set `highest_load` themselves."""
        if n_bar is None or self.n_bar is None or self.load is None:
            return self
        if n_bar * (1 - (error or 0)) <= self.n_bar:
            error = self.error and max(self.error, n_bar * (1 + (error or 0)) / self.n_bar - 1)
            n_bar = self.n_bar
        return amended(self, highest_load=self.load * (n_bar / self.n_bar), highest_error=error)

    def plot(self, ax: "Axes | None" = None, label: str | None = None) -> "Axes":
        """Draw load against deflection."""
        if self.path is None:
            raise ValueError(f"there is no path to draw: {self.stop.meaning}")
        return self.path.plot(ax, label)


class _OnDemand:
    """The `path` of a `Collapse`. A study reads few of them, so a solver leaves only the means to make one."""

    def __get__(self, result: Collapse | None, owner: type | None = None) -> LoadPath | None:
        if result is None:
            return None
        if isinstance(path := vars(result)["path"], partial):
            path = vars(result)["path"] = path()
        return cast(LoadPath | None, path)

    def __set__(self, result: Collapse, path: object) -> None:
        vars(result)["path"] = path


Collapse.path = _OnDemand()  # type: ignore[assignment]


def path_on_demand(make: Callable[..., LoadPath], *arguments: object) -> LoadPath:
    """For a `Collapse`: the path that this call gives, once it is asked for."""
    return cast(LoadPath, partial(make, *arguments))


def amended(result: Collapse, **changes: Any) -> Collapse:
    """As `dataclasses.replace`, without making the path."""
    return type(result)(**vars(result) | changes)


def weakest(results: Iterable[Collapse]) -> Collapse:
    """The lowest load of a column's sides. If one side failed, the lowest is not known."""
    results = list(results)
    if len(results) == 1:
        return results[0]
    first, *others = sorted(results, key=lambda result: (result.capacity or 0.0, result.carried or 0.0))
    if not first.capacity or first.error is None:
        return first
    # Within its bound, another side may be the weaker one.
    reach = [1 - o.capacity * (1 - o.error) / first.capacity for o in others if o.capacity and o.error]
    return amended(first, error=max([first.error, *reach]))


def require_tolerance(tolerance: float) -> None:
    """Refuse a tolerance that is not a relative error in the range that refinement can serve."""
    require_positive(tolerance=tolerance)
    if not 1e-9 <= tolerance <= 0.1:
        raise InputError("tolerance", f"{tolerance:g} is out of range", "give a relative error from 1e-9 to 0.1")
