"""Today's design curves: the nominal flexural buckling load over A·fy, with no partial or resistance factor.

The section is taken to be fully effective. λ̄ is √(A·fy/Pe), with Pe Euler's load. The constants were not read from
the standards themselves: docs/formulas.md says what each one was checked against.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal, TypeVar, get_args

from crosscheck.formulas.assumed import fabrication_of, metal_of
from crosscheck.formulas.elastic import ayrton_perry
from fibre import Column, InputError, ISection
from fibre.buckling_curves import STAINLESS, stainless_row, steel_row
from fibre.buckling_curves import STEEL_ALPHA as STEEL_ALPHA
from fibre.buckling_curves import bends_about_minor_axis as bends_about_minor_axis
from fibre.buckling_curves import is_hollow as is_hollow
from fibre.errors import require_not_negative, suggest

Fabrication = Literal["rolled", "welded", "thick-welded", "cold-formed"]
Entry = TypeVar("Entry")

_ALUMINIUM = {"A": (0.20, 0.10), "B": (0.32, 0.0)}  # α and λ̄₀.
# Up to which λ̄ each piece holds, and its coefficient for each power of λ̄.
_SSRC: dict[str, list[tuple[float, dict[int, float]]]] = {
    "1": [(1.2, {0: 0.990, 1: 0.122, 2: -0.367}), (1.8, {0: 0.051, -2: 0.801}), (2.8, {0: 0.008, -2: 0.942})],
    "2": [
        (1.0, {0: 1.035, 1: -0.202, 2: -0.222}),
        (2.0, {0: -0.111, -1: 0.636, -2: 0.087}),
        (3.6, {0: 0.009, -2: 0.877}),
    ],
    "3": [(0.8, {0: 1.093, 1: -0.622}), (2.2, {0: -0.128, -1: 0.707, -2: -0.102}), (5.0, {0: 0.008, -2: 0.792})],
}


def en1993_curve(lambda_bar: float, curve: str) -> float:
    """Steel: EN 1993-1-1:2005, §6.3.1.2, equation (6.49), on curve a0, a, b, c or d.

    It is `european_curve` with α rounded as in Table 6.1.
    """
    require_not_negative(lambda_bar=lambda_bar)
    return ayrton_perry(lambda_bar, look_up("curve", curve, STEEL_ALPHA) * max(lambda_bar - 0.2, 0.0))


def en1993_1_4_curve(lambda_bar: float, member: str) -> float:
    """Stainless steel: EN 1993-1-4:2006, §5.4.2 and Table 5.3.

    `member` is "hollow", "cold-formed open", "welded open, major axis" or "welded open, minor axis"; or "torsional",
    for torsional and flexural-torsional buckling.
    """
    require_not_negative(lambda_bar=lambda_bar)
    alpha, plateau = look_up("member", member, STAINLESS)
    return ayrton_perry(lambda_bar, alpha * max(lambda_bar - plateau, 0.0))


def en1999_curve(lambda_bar: float, buckling_class: str) -> float:
    """Aluminium without welds: EN 1999-1-1:2007, §6.3.1.2 and Table 6.6, for buckling class A or B.

    fy is the 0.2 % proof stress. The standard lists each alloy's class; most tempers T6 are in A.
    """
    require_not_negative(lambda_bar=lambda_bar)
    alpha, plateau = look_up("buckling_class", buckling_class, _ALUMINIUM)
    return ayrton_perry(lambda_bar, alpha * max(lambda_bar - plateau, 0.0))


def aisc_curve(lambda_bar: float) -> float:
    """Steel: ANSI/AISC 360, §E3. Equation (E3-2), 0.658^(λ̄²), up to λ̄ = 1.5; and then (E3-3), 0.877/λ̄²."""
    require_not_negative(lambda_bar=lambda_bar)
    return float(0.658 ** (lambda_bar**2)) if lambda_bar <= 1.5 else 0.877 / lambda_bar**2


def ssrc_curve(lambda_bar: float, curve: int | str) -> float:
    """Steel: curve 1, 2 or 3 of the Structural Stability Research Council, Bjorhovde's fits for a bow of L/1000."""
    require_not_negative(lambda_bar=lambda_bar)
    pieces = look_up("curve", str(curve), _SSRC)
    if lambda_bar <= 0.15:
        return 1.0
    terms = next((terms for end, terms in pieces if lambda_bar <= end), {-2: 1.0})
    # Rounded coefficients would take the fits a hair above the squash load and Euler's.
    return min(sum(factor * lambda_bar**power for power, factor in terms.items()), 1.0, lambda_bar**-2)


def choose_curve(column: Column, fabrication: Fabrication | None = None) -> str:
    """The buckling curve of a steel section, by Table 6.2 of EN 1993-1-1:2005.

    "rolled" includes hot-finished hollow sections, and "thick-welded" means throats above half the flange's
    thickness. The column for S 460 applies from fy = 460 MPa. Angles take curve b; and tees, channels, solid bars,
    polygons and meshes, curve c. Left out, `fabrication` is the column's own, as the design rules take it.
    """
    names = {name: name for name in get_args(Fabrication)}
    made = fabrication_of(column) if fabrication is None else look_up("fabrication", fabrication, names)
    return steel_curve(column, made, minor=isinstance(column.section, ISection) and column.section.axis == "weak")


def steel_curve(column: Column, fabrication: str, *, minor: bool) -> str:
    """The same for buckling about the major or the `minor` axis."""
    return steel_row(column.section, column.material.fy, fabrication, minor)


def stainless_member(column: Column, *, minor: bool) -> str:
    """A column's row of Table 5.3 of EN 1993-1-4."""
    return stainless_row(column.section, fabrication_of(column), minor)


def design_curves(column: Column) -> dict[str, Callable[[float], float]]:
    """The standards' curves n_bar(λ̄) for a column's metal, by a label with the clause. They assume a centred load.

    They follow its `metal` and `fabrication`, or what `assumptions` says was taken for them.
    """
    metal, minor = metal_of(column), bends_about_minor_axis(column.section)
    if metal == "stainless":
        member = stainless_member(column, minor=minor)
        return {f"EN 1993-1-4 §5.4.2, {member}": partial(en1993_1_4_curve, member=member)}
    if metal == "aluminium":
        return {f"EN 1999-1-1 §6.3.1.2, class {name}": partial(en1999_curve, buckling_class=name) for name in "AB"}
    curve = steel_curve(column, fabrication_of(column), minor=minor)
    return {
        f"EN 1993-1-1 §6.3.1.2, curve {curve}": partial(en1993_curve, curve=curve),
        "AISC 360 §E3": aisc_curve,
        **{f"SSRC curve {number}": partial(ssrc_curve, curve=number) for number in _SSRC},
    }


def look_up(key: str, name: str, table: Mapping[str, Entry]) -> Entry:
    """A table's entry by its name, in either letter case."""
    for known, entry in table.items():
        if known.lower() == str(name).lower():
            return entry
    raise InputError(key, f'there is no {key.replace("_", " ")} "{name}"', suggest(str(name), table))
