"""What welding leaves in an I or a box that is made of plates.

The widths are those of ECCS Publication 33 (1984). They are recalled, and were not checked against it.
"""

from dataclasses import dataclass, field

from fibre.arguments import takes
from fibre.errors import InputError
from fibre.materials import Material
from fibre.residual.plates import Plate, Polyline, RolledPattern, over_fy, require_pattern
from fibre.sections import Box, ISection, Section
from fibre.sections.widths import Part

# In an I, over a plate's width: how far the full tension reaches from a weld, and where the compression begins.
_TENSION_ENDS, _COMPRESSION_BEGINS = 0.075, 0.125
_COMPRESSION = 0.25  # Over the tension. With those widths, it balances each plate.
_LIGHT_WELD = 1.5  # In a box, over the thickness: the width of the full tension, and that of its fall.
_WIDEST = 1 / 8  # The same over a stocky wall's width, which keeps its compression within 0.6 of the tension.


@takes(reference="stress")
@dataclass(frozen=True)
class Welded(RolledPattern):
    """The tension k·fy along the welds of an I or a box, and a level compression between them.

    In an I, the tension reaches 0.075·b from the middle of a flange, and falls to -0.25·k·fy at 0.125·b. The web
    is the same from each end. In a box, it reaches 1.5·t from each corner of the walls' centre lines, and falls
    over another 1.5·t to the compression that balances that wall.
    """

    k: float = 1.0
    reference: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        require_pattern(self.k, self.reference)

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        """Stress over fy along a flange and along the web, each from -1 at one edge to +1 at the other."""
        k = over_fy(self.k, self.reference, material)
        near, far, compression = 2 * _TENSION_ENDS, 2 * _COMPRESSION_BEGINS, -_COMPRESSION * k
        flange = _mirrored([(near, k), (far, compression), (1.0, compression)])
        return flange, _mirrored([(1 - far, compression), (1 - near, k), (1.0, k)])

    def _plates_in(self, section: Section, material: Material, part: Part) -> list[Plate]:
        if isinstance(section, ISection):
            return super()._plates_in(section, material, part)
        if not isinstance(section, Box):
            problem = f"this pattern is for I and box sections, not for a {section.description}"
            raise InputError("residual.pattern", problem, 'use pattern = "table" or "none"')
        if section.r or section.inner_radius:
            problem = "this pattern is for a box of four plates, and this one has rounded corners"
            raise InputError(
                "residual.pattern",
                problem,
                'leave out r if the box is welded from plates; for a hollow section, use pattern = "table" or "none"',
            )
        depth, width, sides, ends = section.plates
        top, face, side = depth / 2, depth / 2 - ends, width / 2
        k = over_fy(self.k, self.reference, material)
        flange, web = self._wall(k, width, ends, sides, side), self._wall(k, depth, sides, ends, face)
        flanges = [Plate(low, high, flange, material.fy, side) for low, high in ((-top, -face), (face, top))]
        return [*flanges, Plate(-face, face, web, material.fy)]

    @staticmethod
    def _wall(k: float, outside: float, t: float, across: float, reach: float) -> Polyline:
        """The stress along a wall t thick, between walls that are `across` thick, as far as `reach` from its middle."""
        half = (outside - across) / 2
        weld = min(_LIGHT_WELD * t, _WIDEST * 2 * half)
        if weld < across / 2:
            problem = f"walls {t:g} thick and {outside:g} wide are too stocky for this pattern"
            raise InputError("residual.pattern", problem, 'use pattern = "table" or "none"')
        pulled = 1.5 * weld  # The full tension, and half of its fall.
        compression = -k * pulled / (half - pulled)
        return _mirrored([((half - 2 * weld) / reach, compression), ((half - weld) / reach, k), (1.0, k)])


def _mirrored(half: list[tuple[float, float]]) -> Polyline:
    return [(-u, stress) for u, stress in reversed(half)] + half
