"""How slender the plates of a plastic hinge may be: Anslijn, Mas and Massonnet (1964), §4.3 and §5.

B and e are a flange's width and thickness. a is the web's thickness, d its depth between the flanges' centres,
and h the depth of the section. Stresses are in MPa.
"""

import math
from dataclasses import dataclass

from fibre.errors import InputError, require_not_negative, require_positive

_KSI, _KG_MM2 = 6.894757, 9.80665
_FY_OF_A7 = 23.2 * _KG_MM2  # The mild steel for which Haaijer and Thürlimann gave their rule.


@dataclass(frozen=True)
class HardeningModuli:
    """Haaijer's moduli of steel as hardening begins, with x along the load. `Dxy` is the mean of Dxy and Dyx.

    Gt is printed in §4.3. The other three are recalled, not read from Haaijer's paper. Their only check is that
    they give the printed d/a = 27.2 to 0.4 %.
    """

    Dx: float = 3000 * _KSI
    Dy: float = 32800 * _KSI
    Dxy: float = 8100 * _KSI
    Gt: float = 1680 * _KG_MM2

    def __post_init__(self) -> None:
        require_positive(Dx=self.Dx, Dy=self.Dy, Gt=self.Gt)
        require_not_negative(Dxy=self.Dxy)


HAAIJER = HardeningModuli()


def flange_limit(fy: float, moduli: HardeningModuli = HAAIJER) -> float:
    """The largest B/e that reaches hardening, 2·√(Gt/fy): a long hinged outstand buckles at Gt·(2e/B)²."""
    require_positive(fy=fy)
    return 2 * math.sqrt(moduli.Gt / fy)


def web_limit(fy: float, moduli: HardeningModuli = HAAIJER) -> float:
    """The largest d/a that reaches hardening in uniform compression, between hinged edges.

    It solves fy = (π²/12)·(a/d)²·(2·√(Dx·Dy) + Dxy + Dyx + 4·Gt).
    """
    require_positive(fy=fy)
    return math.pi * math.sqrt((2 * math.sqrt(moduli.Dx * moduli.Dy) + 2 * moduli.Dxy + 4 * moduli.Gt) / (12 * fy))


def grade_factor(fy: float) -> float:
    """§5: √(23.2 kg/mm² / fy), which carries a limit for the steel A 7 over to another."""
    require_positive(fy=fy)
    return math.sqrt(_FY_OF_A7 / fy)


def bent_web_limit(fy: float, n_bar: float, area_ratio: float = 2.0) -> float:
    """The largest h/a of a web in bending under the load n·A·fy, with `area_ratio` the section's area over the web's.

    It is `grade_factor` times 70 - 50·`area_ratio`·n. For A 52, ratios of 2 and 4 give equations (1) and (2) before
    rounding. Beyond their range, `area_ratio`·n = 0.54, it keeps its last value.
    """
    if not 0 <= n_bar <= 1:
        raise InputError("n_bar", f"{n_bar:g} is out of range", "give the load over A·fy, from 0 to 1")
    if not 1 <= area_ratio < math.inf:
        raise InputError("area_ratio", f"{area_ratio:g} is out of range", "give the whole area over the web's")
    return grade_factor(fy) * (70 - 50 * min(area_ratio * n_bar, 0.54))
