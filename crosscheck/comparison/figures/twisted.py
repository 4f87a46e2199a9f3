"""A member in space as a solid, bent and twisted."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from crosscheck.comparison.figures.yielding import plastic_colours
from crosscheck.comparison.results.fibre_states import resampled
from crosscheck.display.cells import Cells
from fibre import Column, LoadPath
from fibre.runtime.compiling import Floats, Integers
from fibre.torsion import torsion_of

_SLICES, _STRIPS = 72, 110  # Facets along the member, and about as many round its outline.
_LENGTH, _LARGEST_MOVE, _LARGEST_TWIST = 5.5, 0.6, 0.5  # As drawn: two in sizes of the section, and one in radians.
_TURN, _TILT = 0.75, 0.36  # Radians. The eye is off end 1, on the +z side, and above.
_LIGHT = np.array([-0.25, 0.85, 0.46])
_RIGHT = np.array([np.cos(_TURN), 0, np.sin(_TURN)])
_EYE = np.array([-np.sin(_TURN) * np.cos(_TILT), np.sin(_TILT), np.cos(_TURN) * np.cos(_TILT)])
_SCREEN = np.array([_RIGHT, np.cross(_EYE, _RIGHT)]).T


def draw_twisted(ax: Axes, column: Column, path: LoadPath, section: Cells, plastic: Floats) -> float:
    """Draw the member at collapse, shortened, with its `plastic` strain as [station, cell]. Return the gain."""
    if path.lateral is None or path.twist is None:
        raise ValueError("the path is that of a member in the plane")
    size, x = float(np.ptp(section.corners, axis=(0, 1)).max()), np.linspace(0, column.length, _SLICES + 1)
    v, w, twist = resampled(path.x, np.array([f[path.collapse] for f in (path.offset, path.lateral, path.twist)]), x)
    demand = max(np.hypot(v, w).max() / size / _LARGEST_MOVE, np.abs(twist).max() / _LARGEST_TWIST, 1e-6)
    gain, centre = float(f"{1 / demand:.2g}"), complex(*torsion_of(column.section).shear_centre[::-1])

    def solid(ring: Floats, gain: float = gain) -> Floats:
        """Points (z, y) of the section, as [station, point, xyz]."""
        moved = (ring @ (1j, 1) - centre) * np.exp(1j * gain * twist)[:, None] + (centre + gain * (v + 1j * w))[:, None]
        return np.stack(np.broadcast_arrays(x[:, None] / x[-1] * _LENGTH * size, moved.real, moved.imag), axis=-1)

    colours = plastic_colours(ax, 100 * plastic, column.material, location="bottom", shrink=0.7, aspect=30, pad=0)
    along = 100 * resampled(path.x, plastic.T, (x[1:] + x[:-1]) / 2).T
    rings = _in_strips(column.section.outline(4))
    skins = [(solid(ring), along[:, _nearest(section, (ring[1:] + ring[:-1]) / 2)]) for ring in rings]
    quads = [np.stack([p[:-1, :-1], p[1:, :-1], p[1:, 1:], p[:-1, 1:]], axis=2).reshape(-1, 4, 3) for p, _ in skins]
    faces = colours.to_rgba(np.concatenate([values.ravel() for _, values in skins]))
    _paint(ax, np.concatenate(quads), faces[:, :3])
    ends = solid(section.corners.reshape(-1, 2))[0].reshape(-1, 4, 3) @ _SCREEN
    ax.add_collection(PolyCollection(list(ends), fc="#4a5563", ec="#4a5563", lw=0.2, rasterized=True))
    ax.plot(*(solid(np.array([[centre.imag, centre.real]]), 0.0)[[0, -1], 0] @ _SCREEN).T, "k--", lw=0.5, zorder=0)
    _compass(ax, size)
    ax.set(aspect="equal")
    ax.set_axis_off()
    return gain


def _in_strips(rings: list[Floats]) -> list[Floats]:
    """The rings closed, and with their long sides parted."""
    closed = [np.vstack([ring, ring[:1]]) for ring in rings]
    sides = [np.linalg.norm(np.diff(ring, axis=0), axis=1) for ring in closed]
    width = sum(each.sum() for each in sides) / _STRIPS
    return [
        np.vstack(
            [
                *(
                    np.linspace(a, b, int(n), endpoint=False)
                    for a, b, n in zip(r, r[1:], np.ceil(s / width), strict=False)
                ),
                r[-1:],
            ]
        )
        for r, s in zip(closed, sides, strict=True)
    ]


def _nearest(section: Cells, points: Floats) -> Integers:
    return np.asarray(np.linalg.norm(points[:, None] - section.corners.mean(axis=1), axis=2).argmin(axis=1))


def _paint(ax: Axes, quads: Floats, colours: Floats) -> None:
    """Shade the facets that face the eye, and paint them from the back to the front."""
    normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1), 1e-300)[:, None]
    order = np.argsort(quads.mean(axis=1) @ _EYE)
    order = order[normals[order] @ _EYE > 0]
    shaded = colours[order] * (0.62 + 0.33 * np.clip(normals[order] @ _LIGHT, -0.3, 1))[:, None]
    ax.add_collection(PolyCollection(list(quads[order] @ _SCREEN), fc=shaded, ec=shaded, lw=0.25, rasterized=True))
    ax.autoscale_view()


def _compass(ax: Axes, size: float) -> None:
    origin = np.array([ax.dataLim.x1 - 0.6 * size, ax.dataLim.y0 + 0.15 * size])
    for name, step in zip("xyz", 0.4 * size * _SCREEN, strict=True):
        ax.annotate(
            "", tuple(origin + step), tuple(origin), arrowprops={"arrowstyle": "->", "color": "#8a8a8a", "shrinkA": 0}
        )
        x, y = origin + 1.25 * step
        ax.text(x, y, name, ha="center", va="center", color="#555555")
