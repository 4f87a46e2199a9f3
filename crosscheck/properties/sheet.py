"""The picture of `crosscheck section`."""

import numpy as np
from matplotlib.figure import Figure

from crosscheck.display.section_figure import draw_section
from crosscheck.display.style import line
from crosscheck.display.text import printable
from crosscheck.display.units import Units
from crosscheck.properties.measures import Properties, interaction, moment_curvature
from fibre import FibreSection


def draw_section_sheet(figure: Figure, fibre_section: FibreSection, properties: Properties, units: Units) -> None:
    """The section with its principal axes and shear centre, its moment-curvature curves and its interaction."""
    shape, bending, limit = figure.subplots(1, 3, width_ratios=(1.25, 1, 1))
    draw_section(shape, fibre_section, units).set_title(printable(fibre_section.section.description))
    if properties.shear_centre and any(properties.shear_centre):
        centre = units.length.of(np.array(properties.shear_centre))
        shape.plot(*centre, "o", color="black", markerfacecolor="white", label="shear centre")
        shape.legend(fontsize="small")
    for turn in np.radians(properties.principal_angle + np.array([0, 90])):
        shape.axline((0, 0), (np.cos(turn), np.sin(turn)), color="0.4", linewidth=0.6, linestyle="-.")
    section, material = fibre_section.section, fibre_section.material
    squash, first_yield = section.area * material.fy, section.elastic_modulus * material.fy
    loads, moments = interaction(fibre_section)
    for index, share in enumerate(share for share in (0.0, 0.25, 0.5, 0.75) if share * squash < 0.95 * loads.max()):
        curvature, moment = moment_curvature(fibre_section, share * squash)
        reduced = curvature * material.E * section.inertia / first_yield
        bending.plot(reduced, moment / first_yield, label=f"N = {share:g} A·fy", **line(index))
    bending.set(
        title="Moment and curvature", xlabel="κ·E·I / (W·fy)", ylabel="M / (W·fy)", xlim=(0, None), ylim=(0, None)
    )
    bending.legend(loc="lower right", fontsize="small")
    limit.plot(moments / first_yield, loads / squash, **line(0))
    limit.set(title="Plastic interaction", xlabel="M / (W·fy)", ylabel="N / (A·fy), compression +")
