"""The picture that a section, a law, a member or a frame draws of itself."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from crosscheck.comparison.figures.frame_sketch import draw_frame
from crosscheck.comparison.figures.member_sketch import draw_member
from crosscheck.display.section_figure import draw_section
from crosscheck.display.style import axes, line
from crosscheck.display.units import Units
from fem import fibre_history
from fibre import Column, Elastic, FibreSection, Frame, Material, Section
from fibre.local_buckling import USUAL_LIMIT

_YIELD_STRAINS = 8  # How far a law that does not harden is drawn.


def draw(thing: Section | FibreSection | Material | Column | Frame, ax: Axes | None, units: str) -> Axes:
    """See `fibre.plotting`."""
    shown, ax = Units(units), axes(ax)
    if isinstance(thing, Material):
        limit = USUAL_LIMIT if thing.hardens else _YIELD_STRAINS * thing.fy / thing.E
        return draw_laws(ax, [thing], limit, shown)
    if isinstance(thing, Column):
        return draw_member(ax, thing, shown)
    if isinstance(thing, Frame):
        return draw_frame(ax, thing, shown)
    return draw_section(ax, thing if isinstance(thing, FibreSection) else FibreSection(thing, Elastic(1.0)), shown)


def draw_laws(ax: Axes, materials: Sequence[Material], limit: float, units: Units) -> Axes:
    """Stress against strain on first loading, up to the strain `limit`."""
    strains, first = limit * np.linspace(0, 1, 300) ** 2, len(ax.lines)
    for index, material in enumerate(materials, start=first):
        stresses, label = fibre_history(material, strains[None]).stress[0], f"fy = {units.stress.text(material.fy, 4)}"
        ax.plot(100 * strains, units.stress.of(stresses), **line(index), label=label)
    ax.set(xlabel="strain (%)", ylabel=units.stress.label("stress"))
    ax.margins(x=0)
    ax.lines[-1].sticky_edges.y.append(0)
    ax.legend(loc="lower right")
    return ax
