"""What finite strips answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from fibre.runtime.compiling import Floats
from fibre.strips.profile import Profile

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DRAWN_MOVEMENT = 0.08  # The largest movement in a drawing, over the extent: plain to see, yet no wall crosses another.


@dataclass(frozen=True)
class Mode:
    """The member buckles at `factor` times the given stresses, when its largest compression is `stress` MPa.

    `error` is the relative change that the last refinement made. The factor converges from above, and much faster.
    """

    profile: Profile = field(repr=False)
    half_wavelength: float
    factor: float
    stress: float
    error: float
    _movements: Callable[[], Floats] = field(repr=False, compare=False)

    @property
    def movements(self) -> Floats:
        """The movement at a crest, by wall, even point across it, and axis (z, y). The largest is 1."""
        return self._movements()

    @property
    def points(self) -> Floats:
        """Where those points lie at rest."""
        nodes, count = self.profile.nodes, self.movements.shape[1]
        return np.array([np.linspace(nodes[first], nodes[second], count) for first, second, _ in self.profile.walls])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the section at a crest of the wave, over the section at rest."""
        from fibre.strips.plots import draw_mode

        moved = self.points + _DRAWN_MOVEMENT * self.profile.extent * self.movements
        title = f"{self.stress:.4g} MPa\nhalf-wavelength {self.half_wavelength:.5g} mm"
        return draw_mode(ax, self.points, moved, title)

    def _repr_html_(self) -> str:
        return _table([("mode", self)])


@dataclass(frozen=True)
class Signature:
    """`modes` in order of half-wavelength, and the `minima` between them. The first is usually local buckling."""

    modes: tuple[Mode, ...] = field(repr=False)
    minima: tuple[Mode, ...]

    @property
    def half_wavelengths(self) -> Floats:
        """The half-wavelength at each point of the curve, in mm."""
        return np.array([mode.half_wavelength for mode in self.modes])

    @property
    def factors(self) -> Floats:
        """The lowest factor on the stresses at each point of the curve."""
        return np.array([mode.factor for mode in self.modes])

    @property
    def lowest(self) -> Mode:
        """The lowest mode of all, which may lie at an end of the range."""
        return min((*self.minima, *self.modes), key=lambda mode: mode.factor)

    def plot(self, ax: "Axes | None" = None, label: str | None = None) -> "Axes":
        """Draw the buckling stress against the half-wavelength, and mark the minima."""
        from fibre.strips.plots import draw_signature

        curve, minima = ([(mode.half_wavelength, mode.stress) for mode in own] for own in (self.modes, self.minima))
        return draw_signature(ax, curve, minima, label)

    def _repr_html_(self) -> str:
        minima = [(f"minimum {number}", mode) for number, mode in enumerate(self.minima, start=1)]
        return _table([*minima, ("longest wave", self.modes[-1])])


def _table(modes: Iterable[tuple[str, Mode]]) -> str:
    header = "".join(f"<th>{name}</th>" for name in ("", "half-wavelength (mm)", "factor", "stress (MPa)", "error"))
    rows = "".join(
        f"<tr><th>{name}</th><td>{mode.half_wavelength:.5g}</td><td>{mode.factor:.5g}</td>"
        f"<td>{mode.stress:.5g}</td><td>{mode.error:.0e}</td></tr>"
        for name, mode in modes
    )
    return f"<table><tr>{header}</tr>{rows}</table>"
