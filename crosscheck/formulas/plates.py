"""Long flat plates: elastic buckling and effective widths, numbered as in Bergfelt (1973).

t is the thickness, and ψ the stress at one edge over the compression at the other: 1 if uniform, -1 in pure bending.
"""

import math

from fibre.errors import InputError, require_finite, require_positive

POISSON = 0.3
WINTER = 0.218


def buckling_stress(width: float, t: float, E: float, k: float = 4.0, poisson: float = POISSON) -> float:
    """Equations (1) and (2): the largest compression at buckling, σcr = k·π²·E/(12·(1 - ν²))·(t/width)²."""
    require_positive(width=width, t=t, E=E, k=k)
    if not -1 < poisson <= 0.5:
        raise InputError("poisson", f"{poisson:g} is out of range", "give more than -1 and at most 0.5")
    return k * math.pi**2 * E / (12 * (1 - poisson**2)) * (t / width) ** 2


def buckling_coefficient(psi: float) -> float:
    """k of a plate with hinged edges: EN 1993-1-5, Table 4.1, which fills the gaps in Bergfelt's table of kb.

    The standard stops at ψ = -3. Its last formula holds beyond that too, as finite strips confirm.
    """
    require_finite(psi=psi)
    if psi > 1:
        raise InputError("psi", f"{psi:g} is above 1", "divide the smaller compression by the larger")
    if psi > 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - psi) ** 2


def von_karman_width(width: float, t: float, E: float, stress: float) -> float:
    """Equation (3): the width that would just buckle at the edge `stress`, 1.90·t·√(E/σ), or else the whole width."""
    require_positive(stress=stress)
    return width * min(math.sqrt(buckling_stress(width, t, E) / stress), 1.0)


def winter_width(width: float, t: float, E: float, stress: float) -> float:
    """Equations (4) and (5): width·s·(1 - 0.218·s), with s = √(σcr/σ). Up to σ = 0.46·σcr the whole width works."""
    require_positive(stress=stress)
    # The parabola falls again beyond its top, where the plate is stockier still.
    s = min(math.sqrt(buckling_stress(width, t, E) / stress), 1 / (2 * WINTER))
    return width * min(s * (1 - WINTER * s), 1.0)


def web_widths(width: float, t: float, E: float, stress: float, psi: float) -> tuple[float, float]:
    """The effective widths at the more compressed edge, and at the other end of the compressed zone.

    EN 1993-1-5, §4.4, equation (4.2) and Table 4.1. `stress` is the compression at that first edge.
    """
    require_positive(stress=stress)
    slenderness = math.sqrt(stress / buckling_stress(width, t, E, buckling_coefficient(psi)))
    ratio = max(psi, -3.0)  # The standard's range.
    stocky = slenderness <= 0.5 + math.sqrt(0.085 - 0.055 * ratio)
    share = 1.0 if stocky else (slenderness - 0.055 * (3 + ratio)) / slenderness**2
    effective, first = (share * width, 2 / (5 - psi)) if psi >= 0 else (share * width / (1 - psi), 0.4)
    return first * effective, (1 - first) * effective
