"""The torsion constants of a section, from its warping function."""

import functools
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fibre.errors import require_positive
from fibre.runtime.compiling import Floats
from fibre.sections import Section
from fibre.torsion.boundary import free_surface
from fibre.torsion.elements import QUADRATIC, VALUES, geometry
from fibre.torsion.field import Field
from fibre.torsion.saint_venant import Solution, solve

_RESOLUTION = 1e-6  # No length is claimed to better than this share of the section's size.


@dataclass(frozen=True)
class TorsionErrors:
    """The absolute error of each constant of a `Torsion`, in its units. That of J is a bound, the rest estimates."""

    torsion_constant: float
    warping_constant: float
    shear_centre: float
    polar_radius: float
    monosymmetry: float
    warping_monosymmetry: float


@dataclass(frozen=True)
class Torsion:
    """How a section twists. A constant that is smaller than its error is given as 0.

    Below, y and z are measured from the centroid, and r from the shear centre.

    Attributes:
        torsion_constant: Saint-Venant's J, in mm⁴.
        warping_constant: Cw = ∫ω² dA, in mm⁶.
        shear_centre: (z, y), in mm: the pole about which ω does no work on bending stresses (Trefftz's definition).
        polar_radius: r0 = √(∫r² dA/A), in mm.
        monosymmetry: Wagner's (βz, βy) = (∫z·r² dA/∫z² dA, ∫y·r² dA/∫y² dA), in mm.
        warping_monosymmetry: ∫ω·r² dA/Cw, a pure number.
        pieces: how many pieces share no edge. They turn together, but each warps on its own, and their J add up.
        errors: the absolute error of each constant.
    """

    torsion_constant: float
    warping_constant: float
    shear_centre: tuple[float, float]
    polar_radius: float
    monosymmetry: tuple[float, float]
    warping_monosymmetry: float
    pieces: int
    errors: TorsionErrors
    _field: Field = field(repr=False, compare=False)

    def warping(self, z: ArrayLike, y: ArrayLike) -> Floats:
        """ω in mm², at points of the section that are given in mm from its centroid.

        It is minus Saint-Venant's function, about the shear centre, with zero mean on each piece: about +y·z in the
        flanges of an I whose web runs along y.
        """
        return self._field(z, y)


class _Constants(NamedTuple):
    warping: float
    centre_z: float
    centre_y: float
    radius: float
    beta_z: float
    beta_y: float
    beta_warping: float


def torsion_of(section: Section, tolerance: float = 1e-4) -> Torsion:
    """The torsion of a section's true outline, with J within a relative `tolerance`. The result is cached."""
    require_positive(tolerance=tolerance)
    return _torsion_of(section, tolerance)


@functools.lru_cache(maxsize=128)
def _torsion_of(section: Section, tolerance: float) -> Torsion:
    size = float(np.ptp(np.concatenate(section.outline(1)), axis=0).max())
    area = section.area / size**2
    solution = solve(free_surface(section, size), area, tolerance)
    warping, fine = _about_shear_centre(solution, solution.warping)
    _, rough = _about_shear_centre(solution, solution.rougher_warping)
    errors = _errors(solution, fine, rough, area)
    kept = _Constants(*(value if abs(value) > error else 0.0 for value, error in zip(fine, errors, strict=True)))
    return Torsion(
        solution.constant * size**4,
        kept.warping * size**6,
        (kept.centre_z * size, kept.centre_y * size),
        kept.radius * size,
        (kept.beta_z * size, kept.beta_y * size),
        kept.beta_warping if kept.warping else 0.0,
        int(solution.elements.piece.max()) + 1,
        TorsionErrors(
            solution.error * size**4,
            errors.warping * size**6,
            errors.centre_z * size,
            errors.radius * size,
            errors.beta_z * size,
            errors.beta_warping if kept.warping else 0.0,
        ),
        Field(solution.mesh, size, warping * size**2),
    )


def _about_shear_centre(solution: Solution, coefficients: Floats) -> tuple[Floats, _Constants]:
    """Moving the pole to (zs, ys) adds zs·y - ys·z to ω, so the shear centre is the pole of the least ∫ω² dA."""
    cells = solution.elements
    area, points = cells.area, cells.points

    def means(values: Floats) -> Floats:
        totals = np.bincount(cells.piece, np.sum(area * values, axis=1)) / np.bincount(cells.piece, area.sum(axis=1))
        return np.asarray(totals[cells.piece, None])

    z, y, omega = (values - means(values) for values in (points.real, points.imag, coefficients @ VALUES.T))
    products = np.array([[np.sum(area * a * b) for b in (y, -z, omega)] for a in (y, -z)])
    centre = complex(*np.linalg.solve(products[:, :2], -products[:, 2]))
    moved = coefficients.copy()
    moved[:, :QUADRATIC] += (centre.conjugate() * geometry(solution.mesh)).imag
    moved[:, :3] -= means(moved @ VALUES.T)
    omega, polar = moved @ VALUES.T, area * np.abs(points - centre) ** 2
    betas = [float(np.sum(polar * f) / (np.sum(area * f**2) or math.inf)) for f in (points.real, points.imag, omega)]
    radius = math.sqrt(polar.sum() / area.sum())
    return moved, _Constants(float(np.sum(area * omega**2)), centre.real, centre.imag, radius, *betas)


def _errors(solution: Solution, fine: _Constants, rough: _Constants, area: float) -> _Constants:
    """The change from cubic to quartic elements, and the share by which J or the area is in doubt."""
    change = _Constants(*(abs(a - b) for a, b in zip(fine, rough, strict=True)))
    misfit = abs(float(solution.elements.area.sum()) / area - 1)
    share = solution.error / solution.constant + 4 * misfit  # Cw grows as the cube of the area; 4 leaves a margin.
    centre = math.hypot(change.centre_z, change.centre_y) + share * fine.radius + _RESOLUTION
    beta = max(change.beta_z, change.beta_y) + share * math.hypot(fine.beta_z, fine.beta_y) + 2 * centre
    floor = area * (centre * fine.radius) ** 2  # What an error in the pole alone would give a tube.
    warping = change.warping + share * fine.warping + floor
    beta_warping = change.beta_warping + (share + _RESOLUTION) * (1 + abs(fine.beta_warping))
    return _Constants(warping, centre, centre, centre + misfit * fine.radius, beta, beta, beta_warping)
