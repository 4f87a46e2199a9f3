"""The column: a section, a length, its supports and its imperfections."""

import copy
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from fibre.compiling import Floats
from fibre.errors import InputError, require_finite, require_positive, suggest
from fibre.fibre_section import FibreSection, Zone
from fibre.materials import Material
from fibre.residual import Residual
from fibre.sections import Section

DEFAULT_BOW = 1 / 1000
_PROPPED = 4.493409457909064  # The first root of tan x = x.


class Supports(StrEnum):
    """How end 1 and end 2 are held."""

    PINNED_PINNED = "pinned-pinned"
    FIXED_FREE = "fixed-free"
    FIXED_PINNED = "fixed-pinned"
    FIXED_FIXED = "fixed-fixed"

    @property
    def fixed(self) -> tuple[bool, bool]:
        """Whether each end is held against rotation."""
        return self is not Supports.PINNED_PINNED, self is Supports.FIXED_FIXED

    @property
    def length_factor(self) -> float:
        """The elastic buckling length over the real length."""
        return {"pinned-pinned": 1.0, "fixed-free": 2.0, "fixed-pinned": math.pi / _PROPPED}.get(self, 0.5)

    def bow_shape(self, xi: Floats) -> Floats:
        """The axis's offset along y, at fractions `xi` of the length, for a bow of +1."""
        if self is Supports.PINNED_PINNED:
            return -np.sin(np.pi * xi)
        if self is Supports.FIXED_FREE:
            return 1 - np.cos(np.pi * xi / 2)
        if self is Supports.FIXED_FIXED:
            return -(np.sin(np.pi * xi) ** 2)
        # This mode is largest where the angle is 2·(root - π), and is 2π there.
        angle = _PROPPED * xi
        return np.asarray((angle - np.sin(angle) - _PROPPED * (1 - np.cos(angle))) / (2 * np.pi))


@dataclass(frozen=True, init=False)
class Column:
    """A column under end compression, in N, mm and MPa.

    Give one of `length`, `slenderness` (buckling length over i) and `lambda_bar`. `bow` is a length
    or a string such as "L/1000"; left out, it is L/1000 on the weaker side. `eccentricity` is a pair,
    or one number for every end that is not fixed. Positive ones, and a positive bow, add compression
    on the +y side. `notes` are warnings from reading it, which a comparison passes on.
    """

    section: Section
    material: Material
    length: float
    bow: float | None
    eccentricity: tuple[float, float]
    supports: Supports
    residual: Residual | None
    zones: tuple[Zone, ...]
    strain_limit: float
    name: str
    notes: tuple[str, ...] = field(repr=False, compare=False)
    fibre_section: FibreSection = field(init=False, repr=False, compare=False)

    def __init__(
        self,
        section: Section,
        material: Material,
        length: float | None = None,
        *,
        slenderness: float | None = None,
        lambda_bar: float | None = None,
        bow: float | str | None = None,
        eccentricity: float | Sequence[float] = 0.0,
        supports: Supports | str = Supports.PINNED_PINNED,
        residual: Residual | None = None,
        zones: Sequence[Zone] = (),
        strain_limit: float = 0.05,
        name: str = "column",
        notes: Sequence[str] = (),
    ) -> None:
        held = _supports(supports)
        length = _length(section, material, held, length, slenderness, lambda_bar)
        require_positive(strain_limit=strain_limit)
        if strain_limit > 0.5:
            problem = f"{strain_limit:g} is beyond small strains"
            raise InputError("strain_limit", problem, "give a fraction up to 0.5, such as 0.05 for 5 %")
        vars(self).update(
            section=section,
            material=material,
            length=length,
            bow=_bow(bow, length),
            eccentricity=_eccentricities(eccentricity, held),
            supports=held,
            residual=residual,
            zones=tuple(zones),
            strain_limit=strain_limit,
            name=name,
            notes=tuple(notes),
            fibre_section=FibreSection(section, material, residual, tuple(zones)),
        )

    @property
    def buckling_length(self) -> float:
        return self.supports.length_factor * self.length

    @property
    def slenderness(self) -> float:
        return self.buckling_length / self.section.gyration

    @property
    def lambda_bar(self) -> float:
        return self.slenderness / _reference_slenderness(self.material)

    @property
    def squash_load(self) -> float:
        """A·fy, by which `n_bar` is scaled."""
        return self.section.area * self.material.fy

    @property
    def imperfection(self) -> float:
        """The bow and the larger eccentricity together, over the buckling length."""
        bow = DEFAULT_BOW * self.length if self.bow is None else abs(self.bow)
        return (bow + max(map(abs, self.eccentricity))) / self.buckling_length

    @property
    def nearly_straight(self) -> bool:
        """Whether it behaves as a perfect column."""
        return self.imperfection < 1 / 50_000

    @property
    def yields_in_steps(self) -> bool:
        """Whether single fibres change its stiffness much: with a table, or residual stresses and little bow."""
        corners = max(len(material.curve.corners) for material in self.fibre_section.materials)
        return corners > 3 or (self.imperfection < 1 / 2000 and bool(self.residual or self.zones))

    def at(self, *, slenderness: float | None = None, lambda_bar: float | None = None) -> "Column":
        """The same column at another slenderness. Its bow stays the same fraction of its length."""
        length = _length(self.section, self.material, self.supports, None, slenderness, lambda_bar)
        return self._with(length=length, bow=None if self.bow is None else self.bow * length / self.length)

    def sides(self) -> tuple["Column", ...]:
        """The columns, each with a definite bow, of which this one is the weakest."""
        if self.bow is not None:
            return (self,)
        mirrors = not any(self.eccentricity) and self.fibre_section.symmetric
        return tuple(self._with(bow=sign * DEFAULT_BOW * self.length) for sign in ((1,) if mirrors else (1, -1)))

    def _with(self, **geometry: float | None) -> "Column":
        """A copy that keeps the work already done on the section."""
        other = copy.copy(self)
        vars(other).update(geometry)
        return other


def fraction_of_length(text: str) -> float | None:
    """The fraction that "L/1000" or "-L/1000" stands for, or None for any other text."""
    match = re.fullmatch(r"([+-]?)L/(\d+\.?\d*(?:E[+-]?\d+)?)", "".join(text.upper().replace("−", "-").split()))
    return float(f"{match[1]}1") / float(match[2]) if match and float(match[2]) else None


def _reference_slenderness(material: Material) -> float:
    return math.pi * math.sqrt(material.E / material.fy)


def _supports(name: str) -> Supports:
    try:
        return Supports(name.lower())
    except ValueError:
        raise InputError("supports", f'"{name}" is not known', suggest(name, map(str, Supports))) from None


def _length(
    section: Section,
    material: Material,
    supports: Supports,
    length: float | None,
    slenderness: float | None,
    lambda_bar: float | None,
) -> float:
    options = {"length": length, "slenderness": slenderness, "lambda_bar": lambda_bar}
    given = {key: value for key, value in options.items() if value is not None}
    if len(given) != 1:
        problem = f"{' and '.join(given)} each set the length" if given else "the length is missing"
        raise InputError("length", problem, "give exactly one of length, slenderness and lambda_bar")
    require_positive(**given)
    ((key, value),) = given.items()
    unit = section.gyration / supports.length_factor
    return value * {"length": 1.0, "slenderness": unit, "lambda_bar": unit * _reference_slenderness(material)}[key]


def _bow(bow: float | str | None, length: float) -> float | None:
    if bow is None:
        return None
    if isinstance(bow, str):
        fraction = fraction_of_length(bow)
        if fraction is None:
            raise InputError("bow", f'"{bow}" is no bow', 'write "L/1000", "-L/1000", a length, or 0')
        bow = fraction * length
    require_finite(bow=bow)
    if abs(bow) > length / 10:
        problem = f"a bow of {bow:g} mm on a length of {length:g} mm is an arch, not a column"
        raise InputError("bow", problem, 'give at most L/10; a fraction is written "L/1000"')
    return float(bow)


def _eccentricities(given: float | Sequence[float], supports: Supports) -> tuple[float, float]:
    if isinstance(given, Sequence | np.ndarray):
        pair = list(given)
    else:
        pair = [0.0 if fixed and not all(supports.fixed) else given for fixed in supports.fixed]
    if len(pair) != 2:
        raise InputError("eccentricity", f"a column has 2 ends, not {len(pair)}", "write [e1, e2], or one number")
    for end, (value, fixed) in enumerate(zip(pair, supports.fixed, strict=True), start=1):
        require_finite(eccentricity=value)
        if fixed and value:
            problem = f"end {end} is fixed, so its support would take the moment"
            raise InputError("eccentricity", problem, f"give 0 at end {end}")
    return float(pair[0]), float(pair[1])
