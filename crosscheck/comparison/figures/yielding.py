"""Where a member or a frame has yielded."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import SymLogNorm

from crosscheck.comparison.figures.diagrams import DIAGRAM_MARGIN
from crosscheck.comparison.figures.frame_sketch import frame_sheet, place, usual_length
from crosscheck.comparison.results.fibre_states import frame_strains, plastic_layers, resampled
from crosscheck.display.cells import Cells
from crosscheck.display.units import Units
from fem import Trace
from fibre import Column, Frame, LoadPath, Material
from fibre.runtime.compiling import Floats

_DEPTH = 15.0  # Points, at which the deepest member of a frame is drawn.
_WIDEST_RANGE = 3  # Yield strains. A hinge has far more, beside which a yielded zone would not show.
_LEAST_RANGE = 1e-4  # Per cent. Less plastic strain than this is rounding, and shows as none.


def plastic_colours(ax: Axes, strains: Floats, material: Material, **bar: Any) -> ScalarMappable:
    """The colours for plastic strains in per cent, with their bar. Its scale is logarithmic, so that fronts show."""
    reached, widest = float(np.abs(strains).max()), 100 * _WIDEST_RANGE * material.fy / material.E
    largest, bar["extend"] = max(min(reached, widest), _LEAST_RANGE), "both" if reached > widest else "neither"
    colours = ScalarMappable(SymLogNorm(largest / 10, vmin=-largest, vmax=largest), "RdBu")
    ticks = largest * np.array([-1, -0.1, 0, 0.1, 1])
    ax.figure.colorbar(colours, ax=ax, label="plastic strain (%)", ticks=ticks, format="%.2g", **bar).minorticks_off()
    return colours


def draw_yielding(ax: Axes, column: Column, path: LoadPath, units: Units = Units.SI) -> Axes:
    """The member from the side, with its plastic strain at collapse: the mean across its width."""
    x, strains = np.linspace(0, column.length, 161), np.stack([path.strain, path.curvature], axis=-1)
    levels, mean = plastic_layers(column, resampled(path.x, strains[: path.collapse + 1], x), 48)
    colours, length = plastic_colours(ax, 100 * mean, column.material, aspect=10), units.length
    edges = length.of(_at_edges(levels))
    along = np.broadcast_to(length.of(np.linspace(0, column.length, len(x) + 1)), edges.shape)
    ax.pcolormesh(along, edges, colours.to_rgba(100 * mean), rasterized=True)
    if column.end_section:
        ax.plot(along[0], edges[[0, -1]].T, color="black", linewidth=0.8)
    ax.set(xlabel=length.label("distance from end 1"), ylabel=length.label("y"), xlim=(0, length.of(column.length)))
    ax.spines[:].set_visible(True)
    ax.grid(False)
    return ax


def _at_edges(levels: Floats) -> Floats:
    """Levels for each cell along a member, at the cells' edges."""
    return resampled(np.linspace(0, 1, levels.shape[1]), levels, np.linspace(0, 1, levels.shape[1] + 1))


def draw_yielded_section(ax: Axes, column: Column, section: Cells, plastic: Floats, units: Units) -> Axes:
    """A section whose cells have these plastic strains."""
    colours, length = plastic_colours(ax, 100 * plastic, column.material, shrink=0.85), units.length
    faces = colours.to_rgba(100 * plastic)
    ax.add_collection(PolyCollection(list(length.of(section.corners)), fc=faces, antialiased=False, rasterized=True))
    for ring in column.section.outline():
        ax.fill(*length.of(ring.T), facecolor="none", edgecolor="black", linewidth=0.7)
    ax.set(aspect="equal", adjustable="datalim", xlabel=length.label("z"), ylabel=length.label("y"))
    ax.grid(False)
    return ax


def draw_frame_yielding(ax: Axes, frame: Frame, path: Trace, step: int) -> Axes:
    """Each member with its depth magnified, and its plastic strain at a step: the mean across its width."""
    sheet = frame_sheet(ax, frame, DIAGRAM_MARGIN, "none")
    usual = usual_length(sheet, frame)
    gain = min(_DEPTH, usual / 5) / max(
        member.section_at(at).section.depth for member in frame.deformable for at in (0.0, 1.0)
    )
    count, layers = int(np.clip(usual / 2, 12, 80)), 16 if usual > 4 * _DEPTH else 6
    quads, values = [], []
    for member, rest, strains in zip(frame.members, path.shape(0), frame_strains(path, step + 1), strict=True):
        if member.rigid:
            continue
        along, edges = np.abs((rest - rest[0]) @ (1, 1j)), np.linspace(0, 1, count + 1)
        # The cells at the ends take the strain of the very end, where a hinge is.
        strains = resampled(along / along[-1], strains, np.linspace(0, 1, count))
        levels, mean = plastic_layers(member, strains, layers)
        axis = sheet.at(place(member.start) + member.direction * member.length * edges)
        grid = axis + 1j * member.direction * gain * _at_edges(levels)
        quads.append(np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=-1).reshape(-1, 4))
        values.append(100 * mean.ravel())
        sheet.line(grid[[0, 0, -1, -1, 0], [0, -1, -1, 0, 0]], "#555555", 0.5)
    plastic, corners = np.concatenate(values), np.concatenate(quads)
    material = min((member.section.material for member in frame.deformable), key=lambda each: each.fy / each.E)
    colours = plastic_colours(ax, plastic, material, location="bottom", shrink=0.7, aspect=30, pad=0)
    order = np.argsort(np.abs(plastic))  # Where members overlap at a joint, the more yielded one shows.
    polygons = np.stack([corners.real, corners.imag], axis=-1)[order]
    faces = colours.to_rgba(plastic[order])
    ax.add_collection(PolyCollection(list(polygons), fc=faces, antialiased=False, rasterized=True, zorder=1))
    sheet.write_labels()
    return ax
