"""The picture of a section."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import CenteredNorm

from crosscheck.display.cells import cells
from crosscheck.display.units import Units
from fibre import FibreSection


def draw_section(ax: Axes, fibre_section: FibreSection, units: Units = Units.SI) -> Axes:
    """The section, coloured by its residual stress if it has any."""
    patches, length = cells(fibre_section, 60), units.length
    stressed = bool(np.abs(patches.residual).max() > 1e-6 * fibre_section.material.fy)
    corners = list(length.of(patches.corners))
    mesh = PolyCollection(corners, antialiased=False, rasterized=True, cmap="RdBu", norm=CenteredNorm())
    ax.add_collection(mesh)
    if stressed:
        mesh.set_array(units.stress.of(patches.residual))
        ax.figure.colorbar(mesh, ax=ax, label=f"residual stress ({units.stress.symbol}, tension +)", shrink=0.85)
    else:
        mesh.set_facecolor("#c9d3df")
    for ring in fibre_section.section.outline():
        ax.fill(*length.of(ring.T), facecolor="none", edgecolor="black", linewidth=0.7)
    ax.plot(0, 0, "+", color="black", markersize=8)
    ax.set(aspect="equal", adjustable="datalim")
    ax.set(xlabel=length.label("z"), ylabel=length.label("y, in the plane of bending"))
    ax.grid(False)
    return ax
