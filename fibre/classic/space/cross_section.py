"""A section as the kernel reads it: fibres about the shear centre, and their state at rest."""

import functools
from typing import NamedTuple

import numpy as np

from fibre.classic.space.cells import cut
from fibre.classic.space.kernel.arrays import Fibres, History
from fibre.classic.space.laws import pieces_of
from fibre.fibre_section import FibreSection
from fibre.runtime.compiling import Floats
from fibre.sections import Section
from fibre.torsion import Torsion

_OUTLINE_CHORDS = 128  # To a quarter circle. The largest strain on an arc is then missed by 2e-5 at most.


class CrossSection(NamedTuple):
    """The fibres, and the history of one station at rest."""

    fibres: Fibres
    rest: History

    def history(self, stations: int) -> History:
        """A history of their own for so many stations."""
        unstrained, strength, plastic = (np.tile(values, (stations, 1)) for values in self.rest[:3])
        return History(unstrained, strength, plastic, np.tile(self.rest.piece, (stations, 1)))

    def relieved(self) -> "CrossSection":
        """The same without residual stresses."""
        return self._replace(rest=self.rest._replace(unstrained=np.zeros_like(self.rest.unstrained)))


@functools.lru_cache(maxsize=16)
def cross_section(fibre_section: FibreSection, torsion: Torsion, cells: int) -> CrossSection:
    """The section with `cells` cells across it, each way."""
    groups = list(cut(fibre_section.patches(max(16, 2 * cells)), cells))
    z, y, area = (np.concatenate(values) for values in zip(*(group[:3] for group in groups), strict=True))
    residual = np.concatenate([group.patch.residual(group.z, group.y) for group in groups])
    owner = np.concatenate([np.full(len(g.area), fibre_section.materials.index(g.patch.material)) for g in groups])
    modulus, strength, plastic, piece = (np.zeros(len(area)) for _ in range(4))
    laws = np.empty((0, 6))
    for index, material in enumerate(fibre_section.materials):
        own = owner == index
        modulus[own], piece[own] = material.E, len(laws)
        # A residual stress counts among the stresses that a fibre has carried.
        strength[own] = np.maximum(material.elastic_limit, np.abs(residual[own]))
        if material.hardens:
            carried = np.abs(residual[own])
            plastic[own] = np.maximum(material.strain(carried) - carried / material.E, 0)
        laws = np.vstack([laws, pieces_of(material.curve)])
    levers = _levers(torsion, z, y)
    levers[2] = _pure_warping(levers, area, torsion.warping_constant)
    fibres = Fibres(levers, area, modulus, laws, fibre_section.material.fy / fibre_section.material.E)
    return CrossSection(fibres, History(residual, strength, plastic, piece.astype(np.int64)))


@functools.lru_cache(maxsize=16)
def outline_levers(section: Section, torsion: Torsion) -> Floats:
    """The strain at each corner of the outline, for a unit of each of the five generalised strains."""
    z, y = np.concatenate(section.outline(_OUTLINE_CHORDS)).T
    return np.vstack([np.ones(len(z)), _levers(torsion, z, y)])


def _levers(torsion: Torsion, z: Floats, y: Floats) -> Floats:
    warping = torsion.warping(z, y) if torsion.warping_constant else np.zeros(len(z))
    z, y = z - torsion.shear_centre[0], y - torsion.shear_centre[1]
    return np.array([-y, -z, -warping, y**2 + z**2])


def _pure_warping(levers: Floats, area: Floats, constant: float) -> Floats:
    """ω, freed of the force and the moments that sampling it at points gives it, and with the true Cw."""
    if not constant:
        return np.zeros(len(area))
    plane, weight = np.column_stack([np.ones(len(area)), levers[0], levers[1]]), np.sqrt(area)
    warping = levers[2] - plane @ np.linalg.lstsq(plane * weight[:, None], levers[2] * weight)[0]
    return np.asarray(warping * np.sqrt(constant / (area @ warping**2)))
