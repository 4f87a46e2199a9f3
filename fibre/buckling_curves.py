"""Which European buckling curve a section has, and the equivalent bow that follows from it.

The constants were not read from the standards themselves: docs/formulas.md says what each one was checked against.
"""

from fibre.errors import InputError
from fibre.fibre_section import FibreSection
from fibre.materials import Material, TwoStage
from fibre.residual import Residual, Welded
from fibre.sections import Angle, Box, ISection, Section, Tube

EQUIVALENT = "equivalent"
STEEL_ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
STAINLESS = {  # α and λ̄₀.
    "hollow": (0.49, 0.40),
    "cold-formed open": (0.49, 0.40),
    "welded open, major axis": (0.49, 0.20),
    "welded open, minor axis": (0.76, 0.20),
    "torsional": (0.34, 0.20),
}
_ALUMINIUM_BELOW = 100e3  # MPa: well clear of both metals' moduli.


def usual_metal(material: Material) -> str:
    """Aluminium if E is below 100 GPa, stainless if the law has two stages, or else steel."""
    return "aluminium" if material.E < _ALUMINIUM_BELOW else "stainless" if isinstance(material, TwoStage) else "steel"


def usual_fabrication(section: Section, residual: Residual | None) -> str:
    """Welded if it has that pattern, or else what its section usually is."""
    return "welded" if isinstance(residual, Welded) else section.fabrication


def is_equivalent(bow: object) -> bool:
    """Whether a bow is given by that word."""
    return isinstance(bow, str) and bow.strip().lower() == EQUIVALENT


def equivalent_bow(own: FibreSection, metal: str | None, fabrication: str | None, lateral: bool = False) -> float:
    """EN 1993-1-14's α/150, and at least 1/1000, as a fraction of the length between braces. It is recalled."""
    section, made = own.section, fabrication or usual_fabrication(own.section, own.residual)
    metal, minor = metal or usual_metal(own.material), bends_about_minor_axis(section) != lateral
    if metal == "aluminium":
        raise InputError("bow", "EN 1993-1-14 has no equivalent bow for aluminium", 'give its size, such as "L/1000"')
    if metal == "stainless":
        return STAINLESS[stainless_row(section, made, minor)][0] / 150
    return max(STEEL_ALPHA[steel_row(section, own.material.fy, made, minor)] / 150, 1 / 1000)


def steel_row(section: Section, fy: float, fabrication: str, minor: bool) -> str:
    """The curve of Table 6.2 of EN 1993-1-1:2005, for buckling about the major or the `minor` axis."""
    made = "rolled" if fabrication == "hot-finished" else fabrication
    high_strength = fy >= 460
    if isinstance(section, ISection) and made == "rolled":
        return _rolled_curves(section, high_strength)[minor]
    if isinstance(section, ISection) and made != "cold-formed":
        return ("bc" if section.tf <= 40 else "cd")[minor]
    if is_hollow(section) and made == "rolled":
        return "a0" if high_strength else "a"
    if isinstance(section, Box) and made != "cold-formed":
        depth, width, sides, ends = section.plates
        return "c" if made == "thick-welded" and max(depth / sides, width / ends) < 30 else "b"
    return "b" if isinstance(section, Angle) and made == "rolled" else "c"


def stainless_row(section: Section, fabrication: str, minor: bool) -> str:
    """The row of Table 5.3 of EN 1993-1-4. Any section that it does not list is taken as a welded open one."""
    if is_hollow(section):
        return "hollow"
    if fabrication == "cold-formed":
        return "cold-formed open"
    return f"welded open, {'minor' if minor else 'major'} axis"


def is_hollow(section: Section) -> bool:
    """Whether it is a box, or a tube that is no solid bar."""
    return isinstance(section, Box) or (isinstance(section, Tube) and 2 * section.t < section.d)


def bends_about_minor_axis(section: Section) -> bool:
    """Whether the section is no stiffer in the plane of bending than across it."""
    if isinstance(section, ISection):
        return section.axis == "weak"
    return section.inertia <= (1 + 1e-9) * section.lateral_moments()[0]


def _rolled_curves(section: ISection, high_strength: bool) -> tuple[str, str]:
    """About the strong axis and the weak one. The table omits deep sections with tf > 100 mm: they join the others."""
    if section.tf > 100:
        return ("c", "c") if high_strength else ("d", "d")
    if section.h / section.b > 1.2 and section.tf <= 40:
        return ("a0", "a0") if high_strength else ("a", "b")
    return ("a", "a") if high_strength else ("b", "c")
