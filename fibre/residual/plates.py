"""Patterns that give the stress along each flat plate of a section."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fibre.errors import InputError, require_not_negative, require_positive
from fibre.materials import Material
from fibre.residual.base import Block, Layer, Residual
from fibre.sections import ISection, Section
from fibre.sections.slabs import Window
from fibre.sections.widths import Part

Polyline = Sequence[tuple[float, float]]


class Plate(NamedTuple):
    """A plate between two levels, centred on the centroid, whose stress over `fy` follows `line` from -1 to +1.

    The line runs along y, or, if the plate has a `half_width`, across it along z.
    """

    low: float
    high: float
    line: Polyline
    fy: float
    half_width: float | None = None

    def layers(self) -> list[Layer]:
        if self.half_width is None:
            return [Layer(u0 * self.high, u1 * self.high, s0, s1) for u0, u1, s0, s1 in self._spans()]
        shares: dict[tuple[float, float], float] = {}
        for u0, u1, s0, s1 in self._spans():
            key = (s0 + s1) / 2, abs(s1 - s0) / 2
            shares[key] = shares.get(key, 0.0) + (u1 - u0) / 2
        return [Layer(self.low, self.high, s, s, spread, share) for (s, spread), share in shares.items()]

    def blocks(self) -> Iterator[Block]:
        reach = self.high if self.half_width is None else self.half_width
        for u0, u1, s0, s1 in self._spans():
            start, stop = u0 * reach, u1 * reach
            rate = (s1 - s0) / (stop - start)
            if self.half_width is None:
                yield Block(Window(low=start, high=stop), s0 - rate * start, per_y=rate)
            else:
                yield Block(Window(start, stop, self.low, self.high), s0 - rate * start, per_z=rate)

    def _spans(self) -> list[tuple[float, float, float, float]]:
        return [(u0, u1, s0 * self.fy, s1 * self.fy) for (u0, s0), (u1, s1) in pairwise(self.line) if u1 > u0]


class RolledPattern(Residual):
    """A balanced pattern in the flanges and web of an I section. Fillets carry none."""

    @abstractmethod
    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        """Stress over fy along a flange and along the web, each from -1 at one edge to +1 at the other."""

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        """The stress in one part of a section, in MPa."""
        return [layer for plate in self._plates_in(section, material, part) for layer in plate.layers()]

    def blocks(self, section: Section, material: Material, part: Part) -> list[Block]:
        """The same in two dimensions: each line runs along its own plate, whichever the axis."""
        return [block for plate in self._plates_in(section, material, part) for block in plate.blocks()]

    def _plates_in(self, section: Section, material: Material, part: Part) -> list[Plate]:
        if not isinstance(section, ISection):
            problem = f"this pattern is for I sections, not for a {section.description}"
            raise InputError("residual.pattern", problem, 'use pattern = "table" or "none"')
        if part.name == "fillets":
            return [Plate(part.low, part.high, ((-1.0, 0.0), (1.0, 0.0)), 0.0, section.h + section.b)]
        web = part.name == "web"
        across = None if web == (section.axis == "strong") else (section.web_depth if web else section.b) / 2
        return [Plate(part.low, part.high, self.plates(section, material)[web], material.fy, across)]


def require_pattern(k: float, reference: float | None) -> None:
    """Refuse a pattern's size, or the stress that it multiplies."""
    require_ratio(k)
    if reference is not None:
        require_positive(reference=reference)


def over_fy(k: float, reference: float | None, material: Material) -> float:
    """k times the `reference` stress, as a share of fy."""
    if reference is None:
        return k
    if k * reference > material.fy:
        problem = f"{k:g} times {reference:g} MPa is beyond fy = {material.fy:g} MPa"
        raise InputError("residual.reference", problem, "give a lower stress, or leave it out to use fy")
    return k * reference / material.fy


def require_ratio(k: float) -> None:
    """Refuse anything but a fraction of fy."""
    require_not_negative(k=k)
    if k > 1:
        raise InputError("k", f"{k:g} puts the residual stress beyond yield", "give a fraction of fy, from 0 to 1")
