"""Collapse of trapezoidal sheeting in bending: Bergfelt (1973). Moments are in N·mm for each mm of width."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from crosscheck.formulas.plates import buckling_coefficient, buckling_stress, von_karman_width, web_widths, winter_width
from crosscheck.formulas.roots import first_true
from fibre.errors import InputError, require_positive

WidthRule = Callable[[float, float, float, float], float]

AISI_ON_YIELD, AISI_ON_WEB = 1.66, 1.23  # Safety factors.


class Bending(NamedTuple):
    """For each mm of width: the second moment, and the section moduli at the compressed and the stretched flange."""

    inertia: float
    compressed: float
    stretched: float

    @property
    def psi(self) -> float:
        """The stress in the stretched flange over that in the compressed one."""
        return -self.compressed / self.stretched


@dataclass(frozen=True)
class Sheeting:
    """The compressed flange a, the web b along its slope, the stretched flange c and the thickness t, in mm.

    `angle` is the web's slope in degrees, 90 if upright. E and fy are in MPa. Widths are on the centre line.
    """

    a: float
    b: float
    c: float
    t: float
    angle: float
    E: float
    fy: float

    def __post_init__(self) -> None:
        require_positive(**vars(self))
        if not 5 <= self.angle <= 175:
            raise InputError("angle", f"webs at {self.angle:g}° leave a flat sheet", "give degrees, from 5 to 175")
        if min(self.a, self.c) + 2 * self.run <= 0:
            raise InputError("angle", "the webs cross", "give a smaller angle, or wider flanges")

    @property
    def depth(self) -> float:
        return self.b * math.sin(math.radians(self.angle))

    @property
    def run(self) -> float:
        """The width that one web covers."""
        return self.b * math.cos(math.radians(self.angle))

    @property
    def pitch(self) -> float:
        return self.a + self.c + 2 * self.run

    def bending(self, flange: float | None = None, gap: tuple[float, float] = (0.0, 0.0)) -> Bending:
        """The whole section; or with only the width `flange` of a, and without a `gap` in each web.

        The gap lies between two distances along the web from the compressed flange.
        """
        start, stop = (distance / self.b for distance in gap)

        def moment(power: int) -> float:
            """∫uᵏ ds over a wave, with u the distance from the compressed flange over the depth."""
            return self.c + 2 * self.b * (1 - stop ** (power + 1) + start ** (power + 1)) / (power + 1)

        axis = moment(1) / (moment(0) + (self.a if flange is None else flange))
        inertia = self.t * self.depth**2 * (moment(2) - axis * moment(1)) / self.pitch
        return Bending(inertia, inertia / (axis * self.depth), inertia / ((1 - axis) * self.depth))


def flange_buckling_moment(sheet: Sheeting) -> float:
    """Equation (1) on the whole section: the compressed flange buckles, as if hinged to the webs."""
    return buckling_stress(sheet.a, sheet.t, sheet.E) * sheet.bending().compressed


def web_buckling_moment(sheet: Sheeting, k: float | None = None) -> float:
    """Equation (2) on the whole section: the web buckles, as if hinged. By default k follows from that section's ψ."""
    whole = sheet.bending()
    coefficient = buckling_coefficient(whole.psi) if k is None else k
    return buckling_stress(sheet.b, sheet.t, sheet.E, coefficient) * whole.compressed


def yield_moment(sheet: Sheeting, width: WidthRule = von_karman_width) -> float:
    """Either flange reaches fy, with the compressed one cut to its effective `width`, and whole webs."""
    return _first_yield(sheet, lambda stress: sheet.bending(width(sheet.a, sheet.t, sheet.E, stress)))


def aisi_allowable_moment(sheet: Sheeting) -> float:
    """The AISI rules of 1973: the lower of yield with Winter's width over 1.66, and (2) with k = 23.9 over 1.23."""
    return min(yield_moment(sheet, winter_width) / AISI_ON_YIELD, web_buckling_moment(sheet, 23.9) / AISI_ON_WEB)


def separate_moment(sheet: Sheeting) -> float:
    """Method (a): the lower of the yield moment MY, with von Kármán's width, and the web's buckling moment Mb."""
    return min(yield_moment(sheet), web_buckling_moment(sheet))


def interaction_moment(sheet: Sheeting, factor: float = 1.5) -> float:
    """Method (b), equation (6): 1/M² = 1/MY² + 1/(1.5·Mb)². Bergfelt fitted the `factor` to his own tests."""
    require_positive(factor=factor)
    return 1 / math.hypot(1 / yield_moment(sheet), 1 / (factor * web_buckling_moment(sheet)))


def effective_section_moment(sheet: Sheeting) -> float:
    """Method (c): first yield, with Winter's width for the flange and effective widths for the webs too.

    Equations (7) and (8) are not legible in the scan. The webs follow EN 1993-1-5, §4.4, instead, which takes ψ
    from the effective flange and the whole webs.
    """

    def effective(stress: float) -> Bending:
        flange = winter_width(sheet.a, sheet.t, sheet.E, stress)
        psi = sheet.bending(flange).psi
        first, second = web_widths(sheet.b, sheet.t, sheet.E, stress, psi)
        return sheet.bending(flange, (first, sheet.b / (1 - psi) - second))

    return _first_yield(sheet, effective)


def _first_yield(sheet: Sheeting, effective: Callable[[float], Bending]) -> float:
    """The effective section depends on the compression, which stays below fy if the stretched flange yields first."""
    stress = first_true(lambda stress: -effective(stress).psi * stress >= sheet.fy, 0.0, sheet.fy)
    return stress * effective(stress).compressed
