"""The resistance of a steel cross-section to force and moments: EN 1993-1-1:2005, §6.2.5 and §6.2.9."""

import functools
from dataclasses import replace

import numpy as np

from crosscheck.formulas.plastic import plastic_modulus
from crosscheck.formulas.rules.actions import Actions
from crosscheck.formulas.stability.critical_load import V, W
from fibre import Box, ISection, Rectangle, Regions, Section, Tube

DoublySymmetric = ISection | Box | Rectangle | Tube


def is_doubly_symmetric(section: Section) -> bool:
    """Whether it is an I, a box, a rectangle or an even tube: the shapes for which force and moments interact here."""
    return isinstance(section, DoublySymmetric) and not (isinstance(section, Tube) and section.bore_offset)


def modulus(section: Section, plane: str, *, plastic: bool) -> float:
    """Wpl, or the smaller Wel, for bending along y or z, in mm³."""
    bent = section if plane == V else _turned(section)
    return plastic_modulus(bent) if plastic else bent.elastic_modulus


def section_utilisation(section: Section, fy: float, actions: Actions, *, plastic: bool) -> float:
    """A number that passes 1 where some section fails: (6.41) if it is `plastic`, and else (6.42)."""
    n = abs(actions.axial) / (section.area * fy)
    if n >= 1:
        return n
    shares = {
        plane: np.abs(moments) / (modulus(section, plane, plastic=plastic) * fy)
        for plane, moments in actions.moments.items()
        if moments.any()
    }
    if not plastic or not is_doubly_symmetric(section):
        return float(np.max(n + sum(shares.values())))
    terms = [
        (share / reduced_moment(section, plane, n)) ** _exponent(section, plane, n) for plane, share in shares.items()
    ]
    return float(np.max(sum(terms)))


def reduced_moment(section: Section, plane: str, n: float) -> float:
    """MN/Mpl under the force n·A·fy: (6.32) for a rectangle, (6.36) to (6.38) for an I, (6.39) for a box."""
    if isinstance(section, ISection):
        web = min(1 - 2 * section.b * section.tf / section.area, 0.5)
        if _is_major(section, plane):
            return min((1 - n) / (1 - web / 2), 1.0)
        return 1 - (max(n - web, 0.0) / (1 - web)) ** 2
    if isinstance(section, Box):
        plates = section.plates if plane == V else section.plates.turned()
        webs = min(1 - 2 * plates.width * plates.ends / section.area, 0.5)
        return min((1 - n) / (1 - max(webs, 0.0) / 2), 1.0)
    return float(1 - n ** (1.7 if isinstance(section, Tube) else 2))


def _exponent(section: Section, plane: str, n: float) -> float:
    """α or β of (6.41). The standard allows 1 for any shape, and gives nothing better for a rectangle."""
    if isinstance(section, ISection):
        return 2.0 if _is_major(section, plane) else max(5 * n, 1.0)
    if isinstance(section, Box):
        return 1.66 / max(1 - 1.13 * n**2, 1.66 / 6)
    return 2.0 if isinstance(section, Tube) else 1.0


def _is_major(section: ISection, plane: str) -> bool:
    return (plane == W) == (section.axis == "weak")


@functools.lru_cache(maxsize=64)
def _turned(section: Section) -> Section:
    """The same section with z in the plane of bending."""
    if isinstance(section, ISection | Box):
        return replace(section, axis="weak" if section.axis == "strong" else "strong")
    if isinstance(section, Rectangle):
        return replace(section, h=section.b, b=section.h)
    return Regions((("all", tuple(ring[::-1, ::-1] for ring in section.outline(256))),))
