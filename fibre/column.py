"""The column: a section, a length, its restraints, its imperfections and its loads."""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from fibre.bows import Measured, checked_shape, fraction_of_length, largest_offset, measured_shape, offset_in_mm
from fibre.compiling import Floats
from fibre.elastic_mode import ElasticMode, first_mode
from fibre.errors import InputError, require_pair, require_positive
from fibre.fibre_section import FibreSection, Zone
from fibre.loads import Loads
from fibre.materials import Material
from fibre.residual import Residual
from fibre.restraints import (
    Brace,
    Lateral,
    SupportPair,
    Supports,
    lateral_supports,
    require_held_in_plane,
    require_held_in_space,
    support_pair,
)
from fibre.sections import Section

__all__ = ["DEFAULT_BOW", "Column", "Supports", "fraction_of_length"]

DEFAULT_BOW = 1 / 1000
METALS = ("steel", "stainless", "aluminium")
FABRICATIONS = ("rolled", "welded", "hot-finished", "cold-formed")


@dataclass(frozen=True, init=False)
class Column:
    """A straight member, in N, mm and MPa. Without `loads`, it is a column under growing end compression.

    Give one of `length`, `slenderness` (buckling length over i) and `lambda_bar`. `bow` is a length
    or a string such as "L/1000"; left out, it is L/1000 on the weaker side. `bow_shape` is "mode", "sine",
    or measured pairs of a fraction of the length and an offset towards -y, which then set the bow.
    `sway` is how far end 2 starts towards -y. `eccentricity` is a pair, or one number for every end that
    can turn. Positive ones, and a positive bow, add compression on the +y side. `springs` resist the
    turning of the ends, in N·mm per radian. `lateral` frees the member to leave its plane, and
    `held_laterally` states that it cannot. `metal` and `fabrication` choose design rules, and no solver
    reads them. `notes` are warnings from reading it, and `remarks` are merely worth knowing: a comparison
    passes on both. `written` keeps the length and the imperfections as they were given, and a reader adds
    the text of each key that had a unit.
    """

    section: Section
    material: Material
    length: float
    bow: float | None
    eccentricity: tuple[float, float]
    supports: SupportPair
    residual: Residual | None
    zones: tuple[Zone, ...]
    strain_limit: float
    name: str
    notes: tuple[str, ...] = field(repr=False, compare=False)
    springs: tuple[float, float]
    sway: float
    bow_shape: str | Measured
    braces: tuple[Brace, ...]
    loads: Loads | None
    lateral: Lateral | None
    held_laterally: bool
    metal: str | None
    fabrication: str | None
    remarks: tuple[str, ...] = field(repr=False, compare=False)
    written: Mapping[str, object] = field(init=False, repr=False, compare=False)
    fibre_section: FibreSection = field(init=False, repr=False, compare=False)
    _is_restrained: ClassVar[bool]  # Set on each column: whether it has a spring, or a brace along y.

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
        supports: SupportPair | str = Supports.PINNED_PINNED,
        residual: Residual | None = None,
        zones: Sequence[Zone] = (),
        strain_limit: float = 0.05,
        name: str = "column",
        notes: Sequence[str] = (),
        springs: Sequence[float] = (0.0, 0.0),
        sway: float | str = 0.0,
        bow_shape: str | Sequence[Sequence[float]] = "mode",
        braces: Sequence[Brace] = (),
        loads: Loads | None = None,
        lateral: Lateral | None = None,
        held_laterally: bool = False,
        metal: str | None = None,
        fabrication: str | None = None,
        remarks: Sequence[str] = (),
        written: Mapping[str, object] | None = None,
    ) -> None:
        held, shape, braces = support_pair(supports), checked_shape(bow_shape), tuple(braces)
        require_strain_limit(strain_limit)
        vars(self).update(
            section=section,
            material=material,
            eccentricity=_eccentricities(eccentricity, held),
            supports=held,
            residual=residual,
            zones=tuple(zones),
            strain_limit=strain_limit,
            name=name,
            notes=tuple(notes),
            springs=require_pair("springs", springs, "[k1, k2]"),
            bow_shape=shape,
            braces=braces,
            loads=loads,
            held_laterally=held_laterally,
            metal=_one_of("material.metal", metal, METALS),
            fabrication=_one_of("section.fabrication", fabrication, FABRICATIONS),
            remarks=tuple(remarks),
            _is_restrained=any(springs) or bool(braces and any("y" in brace.holds for brace in braces)),
        )
        require_held_in_plane(held, self.springs, self.braces)
        typed = {"length": length, "slenderness": slenderness, "lambda_bar": lambda_bar, "bow": bow, "sway": sway}
        typed["lateral.bow"] = lateral.bow if lateral else None
        length = self._length(length, slenderness, lambda_bar)
        vars(self).update(
            written={**{key: value for key, value in typed.items() if value is not None}, **(written or {})},
            length=length,
            bow=_bow(bow, shape, length),
            sway=_sway(sway, held, length),
            lateral=lateral and self._stated(lateral, length),
            fibre_section=FibreSection(section, material, residual, self.zones),
        )
        if lateral is not None:
            _ = self.fibre_section.warnings_in_space  # Balancing about y too may take a residual stress beyond yield.
        if loads is not None:
            self._require_loads_carried(loads)

    @property
    def buckling_length(self) -> float:
        """The length in mm of a pinned column with the same elastic critical load. Springs and braces count."""
        return self._length_factor(self.length) * self.length

    @property
    def slenderness(self) -> float:
        """The buckling length over the radius of gyration."""
        return self.buckling_length / self.section.gyration

    @property
    def lambda_bar(self) -> float:
        """The relative slenderness in the plane, √(A·fy/Ncr)."""
        return self.slenderness / _reference_slenderness(self.material)

    @property
    def squash_load(self) -> float:
        """A·fy in N, by which `n_bar` is scaled."""
        return self.section.area * self.material.fy

    @property
    def is_plain(self) -> bool:
        """Whether it is one of Euler's four columns, in the plane, under an end load alone, and bowed as its mode."""
        extras = self.loads or self.lateral or self.sway or self._is_restrained
        modal = self.bow_shape == "mode" or (self.bow_shape == "sine" and self.supports == "pinned-pinned")
        return isinstance(self.supports, Supports) and not extras and (modal or self.bow == 0)

    @cached_property
    def growing_loads(self) -> Loads:
        """The loads at a load factor of 1, with `held` among them. Without `loads`, that is the squash load."""
        return self.loads or Loads(axial=self.squash_load)

    def end_moments(self, loads: Loads) -> tuple[float, float]:
        """The moments in N·mm that a set of loads puts on the ends, with the eccentricity of its axial force."""
        first, second = self.eccentricity
        return loads.moments[0] + loads.axial * first, loads.moments[1] + loads.axial * second

    def unit_bow(self, xi: Floats) -> Floats:
        """The axis's offset along y, at fractions `xi` of the length, for a bow of 1 mm. It is 0 at end 1."""
        if not isinstance(self.bow_shape, str):
            return measured_shape(self.bow_shape)(xi)
        if self.bow_shape == "sine":
            return -np.sin(np.pi * xi)
        if not self._is_restrained:
            return self.supports.bow_shape(xi)
        # A cantilever's positive bow leans to +y, so that it compresses the +y side of the base.
        leans = self.supports == "fixed-free" and not any("y" in brace.holds for brace in self.braces)
        return self._mode(self.length).shape(xi) * (1 if leans else -1)

    def offsets(self, xi: Floats) -> Floats:
        """The initial offset along y in mm, bow and sway together. A bow that is left open counts as positive."""
        bow = DEFAULT_BOW * self.length if self.bow is None else self.bow
        return bow * self.unit_bow(xi) - self.sway * xi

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

    def at(
        self, *, slenderness: float | None = None, lambda_bar: float | None = None, length: float | None = None
    ) -> "Column":
        """The same column at another slenderness or length (mm). Its bows and sway stay the same fractions of that."""
        length = self._length(length, slenderness, lambda_bar)
        scale, shape, lateral = length / self.length, self.bow_shape, self.lateral
        if not isinstance(shape, str):
            shape = tuple((at, scale * offset) for at, offset in shape)
        if lateral and lateral.bow:
            lateral = replace(lateral, bow=scale * float(lateral.bow))
        bow = self.bow and self.bow * length / self.length
        return self._with(written={}, length=length, bow=bow, sway=scale * self.sway, bow_shape=shape, lateral=lateral)

    def sides(self) -> tuple["Column", ...]:
        """The columns, each with definite bows, of which this one is the weakest."""
        if self.bow is not None and self.lateral is None:
            return (self,)
        size, lateral = DEFAULT_BOW * self.length, self.lateral
        sides: tuple[Column, ...] = (self,)
        if self.bow is None:
            sides = tuple(self._with(bow=sign * size) for sign in ((1,) if self._mirrors_in_y else (1, -1)))
        if lateral and lateral.bow is None:
            bowed = [replace(lateral, bow=sign * size) for sign in ((1,) if self._mirrors_in_z(lateral) else (1, -1))]
            sides = tuple(side._with(lateral=each) for side in sides for each in bowed)
        return sides

    def _with(self, **geometry: object) -> "Column":
        """A copy that keeps the work already done on the section."""
        other = copy.copy(self)
        vars(other).update(geometry)
        return other

    @property
    def _load_sets(self) -> list[Loads]:
        return [loads for loads in (self.loads, self.loads and self.loads.held) if loads]

    @property
    def _mirrors_in_y(self) -> bool:
        bent = any(self.eccentricity) or self.sway or any(loads.bends for loads in self._load_sets)
        return not bent and not (self.lateral and self.lateral.twist) and self.fibre_section.symmetric

    def _mirrors_in_z(self, lateral: Lateral) -> bool:
        bent = any(lateral.eccentricities) or any(any(loads.lateral_moments) for loads in self._load_sets)
        if bent or lateral.twist or self.zones:
            return False
        corners = np.round(np.concatenate(self.section.outline(2)) / self.section.depth, 9).tolist()
        return {(z, y) for z, y in corners} == {(-z, y) for z, y in corners}

    def _mode(self, length: float) -> ElasticMode:
        flexibility = length / (self.material.E * self.section.inertia)
        springs = self.springs[0] * flexibility, self.springs[1] * flexibility
        braces = tuple((b.at, b.stiffness * flexibility * length**2) for b in self.braces if "y" in b.holds)
        return first_mode(self.supports.fixed, self.supports.sways, springs, braces)

    def _length_factor(self, length: float) -> float:
        return self._mode(length).length_factor if self._is_restrained else self.supports.length_factor

    def _length(self, length: float | None, slenderness: float | None, lambda_bar: float | None) -> float:
        if slenderness is None and lambda_bar is None and length is not None:
            require_positive(length=length)
            return length * 1.0
        options = {"length": length, "slenderness": slenderness, "lambda_bar": lambda_bar}
        given = {key: value for key, value in options.items() if value is not None}
        if len(given) != 1:
            problem = f"{' and '.join(given)} each set the length" if given else "the length is missing"
            raise InputError("length", problem, "give exactly one of length, slenderness and lambda_bar")
        require_positive(**given)
        ((key, value),) = given.items()
        buckling_length = value * self.section.gyration
        buckling_length *= _reference_slenderness(self.material) if key == "lambda_bar" else 1.0
        if not self._is_restrained:
            return buckling_length / self.supports.length_factor
        return self._length_that_buckles_as(buckling_length, key)

    def _length_that_buckles_as(self, buckling_length: float, key: str) -> float:
        """Springs and braces count for more on a longer member, so its length is searched for."""
        from scipy.optimize import brentq

        def excess(length: float) -> float:
            return self._length_factor(length) * length - buckling_length

        # No member is longer than this, with all its braces rigid and every span fixed at both ends.
        long = 2.01 * (len(self.braces) + 1) * buckling_length
        short = next((long / 2**n for n in range(1, 20) if excess(long / 2**n) < 0), None)
        if short is None:
            raise InputError(key, "the restraints are too soft for any length to have this value", "give the length")
        return float(brentq(excess, short, 2 * short, rtol=1e-13))

    def _stated(self, lateral: Lateral, length: float) -> Lateral:
        if self.held_laterally:
            raise InputError("held_laterally", "the member is both held and freed out of its plane", "keep one of them")
        bow = None if lateral.bow is None else offset_in_mm("lateral.bow", lateral.bow, length)
        stated = replace(lateral, bow=bow, supports=lateral.supports or lateral_supports(self.supports))
        require_held_in_space(stated, self.braces)
        return stated

    def _require_loads_carried(self, growing: Loads) -> None:
        for table, loads in zip(("loads", "loads.held"), self._load_sets, strict=False):
            _require_free_to_turn(f"{table}.moments", loads.moments, self.supports.fixed)
            key = f"{table}.lateral_moments"
            if self.lateral:
                _require_free_to_turn(key, loads.lateral_moments, [end == "clamped" for end in self.lateral.ends])
            elif any(loads.lateral_moments):
                raise InputError(key, "these bend the member out of its plane", "add a [lateral] table")
        rigid = {brace.at for brace in self.braces if brace.stiffness == math.inf and "y" in brace.holds}
        supported = {0.0, *rigid} if self.supports.sways else {0.0, 1.0, *rigid}
        if not replace(growing, points=[point for point in growing.points if point[0] not in supported]).acts:
            problem = "no load grows: each is 0, is held, or goes straight into a support"
            raise InputError("loads.axial", problem, "give the member at least one load that is not held")


def require_strain_limit(strain_limit: float) -> None:
    """Refuse a strain limit that is not a small strain."""
    require_positive(strain_limit=strain_limit)
    if strain_limit > 0.5:
        problem = f"{strain_limit:g} is beyond small strains"
        raise InputError("strain_limit", problem, "give a fraction up to 0.5, such as 0.05 for 5 %")


def _reference_slenderness(material: Material) -> float:
    return math.pi * math.sqrt(material.E / material.fy)


def _one_of(key: str, word: str | None, known: Sequence[str]) -> str | None:
    plain = word and word.strip().lower().replace("aluminum", "aluminium")
    if plain is not None and plain not in known:
        raise InputError(key, f'"{word}" is not known', "use one of " + ", ".join(known))
    return plain


def _bow(bow: float | str | None, shape: str | Measured, length: float) -> float | None:
    given = None if bow is None else offset_in_mm("bow", bow, length)
    if isinstance(shape, str):
        return given
    measured = offset_in_mm("bow_shape", largest_offset(shape), length)
    if given is not None and not math.isclose(given, measured):
        raise InputError("bow", "bow and the measured points of bow_shape each give the bow", "leave out bow")
    return measured


def _sway(sway: float | str, supports: SupportPair, length: float) -> float:
    lean = offset_in_mm("sway", sway, length) if sway else 0.0
    if lean and not supports.sways:
        problem = f'end 2 of a "{supports}" member cannot sway'
        raise InputError("sway", problem, "leave it out, or let end 2 be guided or free")
    return lean


def _eccentricities(given: float | Sequence[float], supports: SupportPair) -> tuple[float, float]:
    if isinstance(given, (tuple, np.ndarray, Sequence)):
        pair = list(given)
    else:
        pair = [0.0 if fixed and not all(supports.fixed) else given for fixed in supports.fixed]
    if len(pair) != 2:
        raise InputError("eccentricity", f"a column has 2 ends, not {len(pair)}", "write [e1, e2], or one number")
    _require_free_to_turn("eccentricity", pair, supports.fixed)
    return float(pair[0]), float(pair[1])


def _require_free_to_turn(key: str, values: Sequence[float], fixed: Sequence[bool]) -> None:
    require_pair(key, values, "one for each end")
    for end in 1, 2:
        if fixed[end - 1] and values[end - 1]:
            raise InputError(key, f"end {end} is fixed, so its support would take the moment", f"give 0 at end {end}")
