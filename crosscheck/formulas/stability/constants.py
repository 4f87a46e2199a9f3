"""What buckling needs to know of a section: from its true outline, or quickly from thin-walled formulas."""

import functools
import math
from typing import NamedTuple

import numpy as np

from fibre import Angle, Box, Channel, ISection, Rectangle, Section, TSection, Tube
from fibre.torsion import torsion_of

_ROUGH = 1e-2  # The tolerance on J of a drawn section, for an estimate.
_OFF_AXIS = 1e-6  # A shear centre nearer an axis than this share of i, as a drawing's rounding leaves it, lies on it.

Walls = tuple[float, float, tuple[float, float] | None]


class Constants(NamedTuple):
    """In mm. y and z are measured from the centroid, and r from the shear centre."""

    inertia: float  # ∫y² dA
    lateral_inertia: float  # ∫z² dA
    product: float  # ∫y·z dA
    torsion: float  # J
    warping: float  # Cw
    centre_z: float  # The shear centre.
    centre_y: float
    polar_squared: float  # r0² = ∫r² dA/A
    wagner_z: float  # The Wagner term's share of a unit moment that compresses the +z side: βz, on principal axes.
    wagner_y: float


@functools.lru_cache(maxsize=64)
def true_constants(section: Section, tolerance: float = 1e-4) -> Constants:
    """From Saint-Venant's warping function of the true outline."""
    torsion = torsion_of(section, tolerance)
    lateral, beta = section.lateral_moments()[0], torsion.monosymmetry
    third_moments = beta[0] * lateral, beta[1] * section.inertia
    return _constants(section, torsion.torsion_constant, torsion.warping_constant, torsion.shear_centre, third_moments)


@functools.lru_cache(maxsize=64)
def thin_walled_constants(section: Section) -> Constants:
    """From the walls' centre lines, with an allowance for junctions. A drawn section gets a rough solution."""
    match section:
        case ISection():
            torsion, warping, centre = _i_section(section)
        case TSection():
            torsion, warping, centre = _tee(section)
        case Channel():
            torsion, warping, centre = _channel(section)
        case Angle():
            torsion, warping, centre = _angle(section)
        case Box():
            torsion, warping, centre = _box(section)
        case Rectangle():
            torsion, warping, centre = _plate(section.h, section.b), 0.0, None
        case Tube(bore_offset=0):
            torsion, warping, centre = 2 * section.inertia, 0.0, None
        case _:
            return true_constants(section, _ROUGH)
    if centre is None:
        return _constants(section, torsion, warping, (0.0, 0.0), (0.0, 0.0))
    z, y = centre[0] - section.centroid[0], centre[1] - section.centroid[1]
    return _constants(section, torsion, warping, (z, y), _third_moments(section, z, y))


def _constants(
    section: Section, torsion: float, warping: float, centre: tuple[float, float], third: tuple[float, float]
) -> Constants:
    """`third` is ∫z·r² dA and ∫y·r² dA."""
    inertia, (lateral, product) = section.inertia, section.lateral_moments()
    product = product if product**2 > _OFF_AXIS**2 * inertia * lateral else 0.0
    z, y = (offset if abs(offset) > _OFF_AXIS * section.gyration else 0.0 for offset in centre)
    determinant = inertia * lateral - product**2
    wagner_z = (third[0] * inertia - third[1] * product) / determinant
    wagner_y = (third[1] * lateral - third[0] * product) / determinant
    polar = (inertia + lateral) / section.area + z**2 + y**2
    return Constants(inertia, lateral, product, torsion, warping, z, y, polar, wagner_z, wagner_y)


def _third_moments(section: Section, centre_z: float, centre_y: float) -> tuple[float, float]:
    """∫z·r² dA and ∫y·r² dA, by Green's theorem, with three Gauss points on each edge of the outline."""
    (ring,) = section.outline(segments=4)
    nodes, weights = np.polynomial.legendre.leggauss(3)
    edges = np.roll(ring, -1, axis=0) - ring
    z, y = ring.T[:, :, None] + edges.T[:, :, None] * (1 + nodes) / 2
    along_z = edges[:, 1] @ (z**4 / 4 + z**2 * y**2 / 2) @ weights / 2
    along_y = edges[:, 1] @ (y**3 * z + y * z**3 / 3) @ weights / 2
    lateral, product = section.lateral_moments()
    return (
        float(along_z) - 2 * (centre_z * lateral + centre_y * product),
        float(along_y) - 2 * (centre_y * section.inertia + centre_z * product),
    )


def _i_section(s: ISection) -> Walls:
    torsion = 2 * _plate(s.b, s.tf) + s.web_depth * s.tw**3 / 3 + 2 * _tee_junction(s.tw, s.tf, s.r)
    return torsion, s.tf * s.b**3 * (s.h - s.tf) ** 2 / 24, None


def _tee(s: TSection) -> Walls:
    torsion = _plate(s.b, s.tf) + _plate(2 * (s.h - s.tf), s.tw) / 2 + _tee_junction(s.tw, s.tf, s.r)
    warping = (s.b * s.tf) ** 3 / 144 + ((s.h - s.tf / 2) * s.tw) ** 3 / 36
    return torsion, warping, (0.0, s.tf / 2) if s.stem == "y" else (s.tf / 2, 0.0)


def _channel(s: Channel) -> Walls:
    torsion = 2 * _plate(s.b, s.tf) + (s.h - 2 * s.tf) * s.tw**3 / 3 + 2 * _corner_junction(s.tw, s.tf, s.r)
    b, h = s.b - s.tw / 2, s.h - s.tf
    flange, web = b * s.tf, h * s.tw
    warping = flange * (b * h) ** 2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)
    behind = s.tw / 2 - 3 * b * flange / (6 * flange + web)
    return torsion, warping, (behind, 0.0) if s.axis == "strong" else (0.0, behind)


def _angle(s: Angle) -> Walls:
    torsion = _plate(s.b, s.t) + _plate(2 * (s.h - s.t), s.t) / 2 + _corner_junction(s.t, s.t, s.r)
    return torsion, s.t**3 * ((s.h - s.t / 2) ** 3 + (s.b - s.t / 2) ** 3) / 36, (s.t / 2, s.t / 2)


def _box(s: Box) -> Walls:
    """Bredt's formula, with the walls' own stiffness."""
    depth, width, sides, ends = s.plates
    radius = max(s.r - (sides + ends) / 4, 0.0)
    enclosed = (depth - ends) * (width - sides) - (4 - math.pi) * radius**2
    walls = [(2 * length - (4 - math.pi) * radius, t) for length, t in ((depth - ends, sides), (width - sides, ends))]
    return 4 * enclosed**2 / sum(c / t for c, t in walls) + sum(c * t**3 for c, t in walls) / 3, 0.0, None


def _plate(width: float, thickness: float) -> float:
    """J of a solid rectangle, by the usual fit to Saint-Venant's series."""
    short, long = sorted((width, thickness))
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


def _tee_junction(tw: float, tf: float, r: float) -> float:
    """What the junction of a web and a flange adds to J: El Darwish and Johnston's (1965) α·D⁴, as recalled."""
    web, fillet = _within_fit(tw, tf, r)
    alpha = -0.042 + 0.2204 * web + 0.1355 * fillet - 0.0865 * web * fillet - 0.0725 * web**2
    return max(alpha, 0.0) * (((tf + r) ** 2 + tw * (r + tw / 4)) / (2 * r + tf) if tw < 2 * tf else 0.0) ** 4


def _corner_junction(tw: float, tf: float, r: float) -> float:
    """The same for a corner."""
    web, fillet = _within_fit(tw, tf, r)
    alpha = -0.0908 + 0.2621 * web + 0.1231 * fillet - 0.0752 * web * fillet - 0.0945 * web**2
    return max(alpha, 0.0) * (2 * (3 * r + tw + tf - math.sqrt(2 * (2 * r + tw) * (2 * r + tf)))) ** 4


def _within_fit(tw: float, tf: float, r: float) -> tuple[float, float]:
    """tw/tf and r/tf, kept to the range of rolled shapes, beyond which the fits run wild."""
    return min(tw / tf, 1.0), min(r / tf, 2.0)
