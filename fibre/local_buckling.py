"""The continuous strength method: local buckling as a limit on the mean strain over one buckle.

The base curves are those of EN 1993-1-4:2025, Annex B, quoted second-hand. Their caps, and the strain that is added
for a rounded law, are recalled.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibre.errors import InputError, require_positive, require_strain_limit
from fibre.fibre_section import FibreSection
from fibre.materials import Material, QuadLinear, TwoStage
from fibre.runtime.compiling import Floats
from fibre.sections import Angle, Box, Channel, ISection, Section, TSection, Tube

CSM = "csm"
USUAL_LIMIT, WIDEST_LIMIT = 0.05, 0.5  # On the strain at a point: by default, and where only a mean strain is limited.
_MOST_YIELD_STRAINS = 15.0  # Ω.
_STAINLESS_SHARE = 0.1  # C1 of an austenitic or duplex steel. A ferritic one has more.
_PLACES = 3  # Decimals of the stresses over their greatest. Rows of a study that are so alike share their strips.


class BaseCurve(NamedTuple):
    """ε/εy is `stocky`/λ^`power` up to λ = `knee`, and then (1 - `loss`/λ^`exponent`)/λ^`exponent`, up to `end`."""

    stocky: float
    power: float
    knee: float
    loss: float
    exponent: float
    end: float


FLAT_WALLS = BaseCurve(0.25, 3.6, 0.68, 0.222, 1.05, 1.0)  # With beam elements. The curve itself goes on to 1.6.
ROUND_TUBES = BaseCurve(4.44e-3, 4.5, 0.30, 0.224, 0.342, 0.6)


class AveragedLimit(NamedTuple):
    """The most that the outline's strain may be, as a mean over a `length` in mm. `tension` tells if that counts."""

    strain: float
    length: float
    tension: bool


@dataclass(frozen=True)
class LocalBuckling:
    """A section's elastic `critical_stress` (MPa) and `half_wavelength` (mm), and what the base curve makes of them.

    `slenderness` is √(fy/σcr), and `in_range` tells whether the method is meant for it.
    """

    critical_stress: float
    half_wavelength: float
    slenderness: float
    strain_limit: float
    in_range: bool

    @property
    def limit(self) -> AveragedLimit:
        """As the solvers watch it."""
        return AveragedLimit(self.strain_limit, self.half_wavelength, False)


def checked_limit(strain_limit: float | str, strain_length: float | None) -> float | str:
    """A strain, or "csm"."""
    if strain_length is not None:
        require_positive(strain_length=strain_length)
    if not isinstance(strain_limit, str):
        require_strain_limit(strain_limit)
        return strain_limit
    if strain_limit.strip().lower() != CSM:
        raise InputError("strain_limit", f'"{strain_limit}" is not known', 'write "csm", or a strain such as 0.05')
    if strain_length is not None:
        raise InputError("strain_length", '"csm" averages over the half-wavelength of its own buckle', "leave it out")
    return CSM


def point_limit(strain_limit: float | str, strain_length: float | None) -> float:
    """The limit on the strain at a point, which only a law that hardens has."""
    return USUAL_LIMIT if isinstance(strain_limit, str) else WIDEST_LIMIT if strain_length else strain_limit


def has_walls(section: Section) -> bool:
    """Whether its local buckling can be found."""
    is_hollow = isinstance(section, Tube) and 2 * section.t < section.d
    return is_hollow or isinstance(section, ISection | TSection | Channel | Angle | Box)


def require_walls(section: Section) -> None:
    """Refuse a section that "csm" cannot take."""
    if not has_walls(section):
        problem = f'"csm" needs an I, T, channel, angle, box or tube, and this is a {section.description}'
        raise InputError("strain_limit", problem, "give a number, with strain_length for the length of a buckle")


def strain_limit_of(material: Material, slenderness: float, curve: BaseCurve) -> float:
    """A rounded law reaches a stress later than its elastic line does, and that strain is added."""
    if slenderness > curve.knee:
        ratio = (1 - curve.loss / slenderness**curve.exponent) / slenderness**curve.exponent
    else:
        ratio = min(curve.stocky / max(slenderness, 1e-3) ** curve.power, _MOST_YIELD_STRAINS, _ductility(material))
    stress = min(ratio, 1.0) * material.fy
    if stress <= material.elastic_limit:
        return float(ratio * material.fy / material.E)
    return float(ratio * material.fy - stress) / material.E + min(
        float(material.strain(stress)), stress / material.E + 0.002
    )


def _ductility(material: Material) -> float:
    """C1·εu/εy."""
    if isinstance(material, QuadLinear):
        return material.curve.corners[-2][0] * material.E / material.fy
    return (
        _STAINLESS_SHARE * material.ultimate_strain * material.E / material.fy
        if isinstance(material, TwoStage)
        else math.inf
    )


def local_buckling(
    section_at: Callable[[float], FibreSection], places: Floats, forces: Floats, free: bool
) -> LocalBuckling | None:
    """That of a member where it is most compressed. If it tapers, an end that comes nearer to its limit counts instead.

    `forces` has the first-order compression, moment and lateral moment at each of the `places`. Unless the member is
    `free`, it bends in its plane alone. One without any compressive stress is taken as uniformly compressed.
    """
    start = section_at(0.0)
    if not has_walls(start.section) or not start.yields:
        return None
    if start.section == section_at(1.0).section:
        stresses = _stresses(start.section, forces, np.concatenate(start.section.outline(2)), free).max(axis=1)
        return _of_section(start, forces[stresses.argmax()], free)
    sections = [section_at(at) for at in places.tolist()]
    rows = zip(sections, forces, strict=True)
    stresses = np.array(
        [_stresses(s.section, own[None], np.concatenate(s.section.outline(2)), free).max() for s, own in rows]
    )
    found = {row: _of_section(sections[row], forces[row], free) for row in (int(stresses.argmax()), 0, len(places) - 1)}
    return found[max(found, key=lambda row: stresses[row] / found[row].strain_limit)]


def _stresses(section: Section, forces: Floats, points: Floats, free: bool) -> Floats:
    """The compression at some (z, y), with a row for each set of forces."""
    lateral, product = section.lateral_moments()
    inertias = np.array([[lateral, product * free], [product * free, section.inertia]])
    return np.asarray(forces[:, :1] / section.area + (points @ np.linalg.solve(inertias, forces[:, :0:-1].T)).T)


def _of_section(fibre_section: FibreSection, forces: Floats, free: bool) -> LocalBuckling:
    section, material = fibre_section.section, fibre_section.material
    if isinstance(section, Tube):  # Timoshenko and Gere (1961), §11.1, at the thinnest place of the wall.
        wall, root, curve = section.t - abs(section.bore_offset), math.sqrt(3 * (1 - material.poisson**2)), ROUND_TUBES
        strain, length = 2 * wall / (section.d * root), math.pi * math.sqrt((section.d - wall) * wall / (4 * root))
    else:
        from fibre.strips import Moduli, centre_line
        from fibre.strips.local import local_mode

        stresses = _stresses(section, forces[None], centre_line(section, Moduli.isotropic(1.0)).nodes, free)[0]
        is_compressed = stresses.max() > 10**-_PLACES * np.abs(stresses).max()
        stresses = np.round(stresses / stresses.max(), _PLACES) if is_compressed else np.ones(len(stresses))
        (strain, length), curve = local_mode(section, material.poisson, tuple(stresses.tolist())), FLAT_WALLS
    slenderness = math.sqrt(material.fy / (critical := min(strain, 1.0) * material.E))
    return LocalBuckling(
        critical, length, slenderness, strain_limit_of(material, slenderness, curve), slenderness <= curve.end
    )
