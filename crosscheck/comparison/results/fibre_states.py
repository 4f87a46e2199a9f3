"""The stress and the plastic strain throughout a member, found again from the strains of its path."""

import numpy as np

import fem
from crosscheck.comparison.results.frame_state import sections_along
from crosscheck.display.cells import Cells
from fibre import Column, FibreSection, LoadPath, Member
from fibre.runtime.compiling import Floats
from fibre.torsion import torsion_of


def cell_strains(
    column: Column, path: LoadPath, section: Cells, rows: slice = slice(None), stations: slice = slice(None)
) -> Floats:
    """The strain of a member as [step, station, cell]. In space, warping and Wagner's term are part of it."""
    z, y = section.corners.mean(axis=1).T
    terms = [(path.strain, np.ones_like(y)), (path.curvature, -y)]
    if path.lateral_curvature is not None and path.twist_curvature is not None and path.wagner_strain is not None:
        torsion = torsion_of(column.section)
        radius = np.hypot(z - torsion.shear_centre[0], y - torsion.shear_centre[1])
        terms += [(path.lateral_curvature, -z), (path.wagner_strain, radius**2)]
        terms += [(path.twist_curvature, -torsion.warping(z, y))] if torsion.warping_constant else []
    return np.asarray(np.stack([field[rows, stations] for field, _ in terms], axis=-1) @ [arm for _, arm in terms])


def frame_strains(path: fem.Trace, steps: int) -> list[Floats]:
    """For each member, the axial strain and the curvature as [step, station, 2], for so many steps from rest."""
    rows = [path.strains(step) for step in range(steps)]
    return [np.array(own).transpose(0, 2, 1) for own in zip(*rows, strict=True)]


def cell_history(fibre_section: FibreSection, section: Cells, strains: Floats) -> fem.FibreHistory:
    """Take the cells through `strains`, whose first axis counts the steps and whose last the cells."""
    stress, plastic = np.empty_like(strains), np.empty_like(strains)
    for index, material in enumerate(fibre_section.materials):
        own = section.material == index
        stress[..., own], plastic[..., own] = fem.fibre_history(material, strains[..., own], section.residual[own])
    return fem.FibreHistory(stress, plastic)


def plastic_layers(member: Column | Member, strains: Floats, count: int) -> tuple[Floats, Floats]:
    """The levels y that part `count` layers, and the mean plastic strain of each layer, both as [layer, station].

    `strains` are the axial strain and the curvature as [step, station, 2], at equal distances. The last step counts.
    """
    sections = sections_along(member, np.linspace(0, 1, strains.shape[1]))
    levels, means = zip(*(_layers(section, strains[:, own], count) for section, own in sections), strict=True)
    return np.broadcast_to(np.transpose(levels), (count + 1, strains.shape[1])), np.hstack(means)


def _layers(fibre_section: FibreSection, strains: Floats, count: int) -> tuple[Floats, Floats]:
    fibres, section = fibre_section.fibres(3 * count), fibre_section.section
    levels = np.linspace(section.bottom, section.top, count + 1)
    weights = fibres.area * (np.digitize(fibres.y, levels) - 1 == np.arange(count)[:, None])
    plastic = np.zeros((strains.shape[1], len(fibres.y)))
    for index, material in enumerate(fibre_section.materials):
        own = fibres.material == index
        history = strains[..., :1] - strains[..., 1:] * fibres.y[own]
        plastic[:, own] = fem.fibre_history(material, history, fibres.residual[own]).plastic_strain[-1]
    return levels, weights @ plastic.T / np.maximum(weights.sum(axis=1), 1e-300)[:, None]


def resampled(x: Floats, field: Floats, places: Floats) -> Floats:
    """A field whose second axis runs along the stations `x`, at other places."""
    return np.apply_along_axis(lambda row: np.interp(places, x, row), 1, field)
