"""Drawings of a mode and of a signature curve."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from fibre.runtime.compiling import Floats


def draw_mode(ax: Axes | None, rest: Floats, moved: Floats, title: str) -> Axes:
    """The walls as they buckle, over the walls at rest. Both are points (z, y) by wall, in mm."""
    ax = ax or _new_axes()
    ax.plot(*rest.T, color="0.65", linewidth=1)
    ax.plot(*moved.T, color="#0b3c6f", linewidth=1.8)
    ax.set(xlabel="z (mm)", ylabel="y (mm)", title=title)
    ax.set_aspect("equal", adjustable="datalim")
    return ax


def draw_signature(
    ax: Axes | None, curve: Sequence[tuple[float, float]], minima: Sequence[tuple[float, float]], label: str | None
) -> Axes:
    """A curve and its minima, as pairs of a half-wavelength in mm and a stress in MPa."""
    ax = ax or _new_axes()
    (line,) = ax.loglog(*zip(*curve, strict=True), label=label)
    for place in minima:
        ax.plot(*place, "o", color=line.get_color())
        ax.annotate(f"{place[1]:.4g}", place, xytext=(0, 8), textcoords="offset points", ha="center")
    ax.set(xlabel="half-wavelength (mm)", ylabel="largest compression at buckling (MPa)")
    return ax


def _new_axes() -> Axes:
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]
