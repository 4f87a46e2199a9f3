"""The column: a section, a length, its restraints, its imperfections and its loads."""

import copy
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, cast

import numpy as np

from fibre import restraints, taper
from fibre.arguments import Pairs, as_text, in_units, takes
from fibre.buckling_curves import equivalent_bow, is_equivalent
from fibre.column.bows import (
    DEFAULT_BOW,
    Measured,
    bow_in_mm,
    checked_shape,
    measured_shape,
    require_one_bow,
    scaled_shape,
    stated_bow,
    sway_in_mm,
)
from fibre.column.checks import FABRICATIONS, METALS, end_eccentricities, one_of, require_loads_carried
from fibre.column.elastic_analysis import PerfectMember, shared
from fibre.column.lengths import ElasticMember, reference_slenderness
from fibre.errors import InputError, require_pair
from fibre.fibre_section import FibreSection, Zone
from fibre.loads import Loads
from fibre.local_buckling import (
    CSM,
    USUAL_LIMIT,
    AveragedLimit,
    LocalBuckling,
    checked_limit,
    local_buckling,
    point_limit,
    require_walls,
)
from fibre.materials import Material
from fibre.plotting import Plottable
from fibre.residual import Residual
from fibre.runtime.compiling import Floats
from fibre.sections import Section
from fibre.size_limits import require_within_limit
from fibre.units import fraction_of_length


@takes(
    section=Section,
    material=Material,
    residual=Residual | None,
    zones=[Zone],
    braces=[restraints.Brace],
    loads=Loads | None,
    lateral=restraints.Lateral | None,
    end_section=Section | None,
    eccentricity="length",
    springs="moment per angle",
    bow_shape=Pairs(None, "length"),
    strain_limit="strain",
    strain_length="length",
)
@dataclass(frozen=True, init=False)
class Column(Plottable):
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

    A tapered member has `section` at end 1 and `end_section` at end 2. Its slenderness and `squash_load` are those
    of its smaller end. With `equivalent`, or a `bow` of "equivalent", the bow on the weaker side is that of
    EN 1993-1-14. `strain_limit` may be "csm", for local buckling by the continuous strength method. A number is
    a limit at a point, for a law that hardens; or with `strain_length` (mm), on the mean over that length, for any law.
    """

    section: Section
    material: Material
    length: float
    bow: float | None
    eccentricity: tuple[float, float]
    supports: restraints.SupportPair
    residual: Residual | None
    zones: tuple[Zone, ...]
    strain_limit: float | str
    name: str
    notes: tuple[str, ...] = field(repr=False, compare=False)
    springs: tuple[float, float]
    sway: float
    bow_shape: str | Measured
    braces: tuple[restraints.Brace, ...]
    loads: Loads | None
    lateral: restraints.Lateral | None
    held_laterally: bool
    metal: str | None
    fabrication: str | None
    remarks: tuple[str, ...] = field(repr=False, compare=False)
    end_section: Section | None
    strain_length: float | None
    equivalent: bool
    # Each offset that was given like "L/1000": that text and its mm. `dataclasses.replace` hands these on.
    _fractions: Mapping[str, tuple[str, float]] = field(repr=False, compare=False)
    written: Mapping[str, object] = field(init=False, repr=False, compare=False)
    fibre_section: FibreSection = field(init=False, repr=False, compare=False)
    _elastic: ClassVar[ElasticMember]  # Set on each column.
    _EXAMPLE = 'load_case("column.toml")'

    def __init__(
        self,
        section: Section,
        material: Material,
        length: float | str | None = None,
        *,
        slenderness: float | None = None,
        lambda_bar: float | None = None,
        bow: float | str | None = None,
        eccentricity: float | str | Sequence[float | str] = 0.0,
        supports: restraints.SupportPair | str = restraints.Supports.PINNED_PINNED,
        residual: Residual | None = None,
        zones: Sequence[Zone] = (),
        strain_limit: float | str = USUAL_LIMIT,
        name: str = "column",
        notes: Sequence[str] = (),
        springs: Sequence[float] = (0.0, 0.0),
        sway: float | str = 0.0,
        bow_shape: str | Sequence[Sequence[float]] = "mode",
        braces: Sequence[restraints.Brace] = (),
        loads: Loads | None = None,
        lateral: restraints.Lateral | None = None,
        held_laterally: bool = False,
        metal: str | None = None,
        fabrication: str | None = None,
        remarks: Sequence[str] = (),
        written: Mapping[str, object] | None = None,
        end_section: Section | None = None,
        strain_length: float | None = None,
        equivalent: bool = False,
        _fractions: Mapping[str, tuple[str, float]] | None = None,
    ) -> None:
        held, shape, braces = restraints.support_pair(supports), checked_shape(bow_shape), tuple(braces)
        require_within_limit("braces", "braces", len(braces))
        equivalent, bow = (True, None) if is_equivalent(bow) else (equivalent and bow is None, bow)
        require_one_bow("bow", equivalent, shape)
        springs, in_plane = require_pair("springs", springs, "[k1, k2]"), tuple(b for b in braces if "y" in b.holds)
        vars(self).update(
            section=section,
            material=material,
            eccentricity=end_eccentricities(cast(Any, eccentricity), held),
            supports=held,
            residual=residual,
            zones=tuple(zones),
            strain_limit=checked_limit(strain_limit, strain_length),
            strain_length=strain_length,
            equivalent=equivalent,
            name=name,
            notes=tuple(notes),
            springs=springs,
            bow_shape=shape,
            braces=braces,
            loads=loads,
            held_laterally=held_laterally,
            metal=one_of("material.metal", metal, METALS),
            fabrication=one_of("section.fabrication", fabrication, FABRICATIONS),
            remarks=tuple(remarks),
            _elastic=ElasticMember(taper.smaller(section, end_section), material, held, springs, in_plane),
        )
        restraints.require_held_in_plane(held, self.springs, self.braces)
        length, bow, sway = as_text(length), as_text(bow), as_text(sway)
        typed = {"length": length, "slenderness": slenderness, "lambda_bar": lambda_bar, "bow": bow, "sway": sway}
        typed["lateral.bow"] = lateral.bow if lateral else None
        length = self._elastic.length(in_units("length", length, "length"), slenderness, lambda_bar)
        vars(self).update(
            written={**{key: value for key, value in typed.items() if value is not None}, **(written or {})},
            length=length,
            bow=bow_in_mm(in_units("bow", bow, "length"), shape, length),
            sway=sway_in_mm(in_units("sway", sway, "length"), held, length),
            lateral=lateral and self._stated(lateral, length),
            fibre_section=(fibre_section := FibreSection(section, material, residual, self.zones)),
            end_section=end_section and taper.checked_end(fibre_section, end_section),
        )
        sizes = self._offsets
        kept = {key: old for key, old in (_fractions or {}).items() if old[1] == typed[key] == sizes[key]}
        given = {k: (text, sizes[k]) for k in sizes if isinstance(text := typed[k], str) and fraction_of_length(text)}
        vars(self).update(_fractions=kept | given)
        for warning in self._outdated_fractions() if kept else ():
            warnings.warn(warning, stacklevel=4)
        if lateral is not None and self.end_section:
            problem = "a tapered member is solved only in its plane"
            raise InputError(
                f"section.{next(iter(taper.tapering(section, end_section)))}",
                problem,
                "a taper in space cannot be stated; leave out [lateral] only if the member is held out of its plane",
            )
        if lateral is not None:
            _ = self.fibre_section.warnings_in_space  # Balancing about y too may take a residual stress beyond yield.
        if loads is not None:
            require_loads_carried(loads, held, in_plane, self.lateral)
        if self.strain_limit == CSM:
            require_walls(section)
        if equivalent or (self.lateral and self.lateral.equivalent):
            _ = self.open_bows  # A metal may have none.
        if self.lateral and self.lateral.bow_shape == "mode" and self.perfect.mode is None:
            raise InputError("lateral.bow_shape", "these loads buckle nothing out of the plane", "leave out bow_shape")

    @property
    def _offsets(self) -> dict[str, Any]:
        return {"bow": self.bow, "sway": self.sway, "lateral.bow": self.lateral and self.lateral.bow}

    def _outdated_fractions(self) -> Iterator[str]:
        """A warning for each offset that has kept its size in mm while the length has changed."""
        for key, (text, size) in self._fractions.items():
            if not math.isclose(size, (fraction_of_length(text) or 0.0) * self.length):
                yield (
                    f'The {key} was given as "{text}", but has kept its {abs(size):.4g} mm on a new length, and is now '
                    f"L/{self.length / abs(size):.4g}. To keep the fraction, use column.at(length=...)."
                )

    @property
    def buckling_length(self) -> float:
        """The length in mm of a pinned column with the same elastic critical load. Springs and braces count."""
        return self._elastic.buckling_length(self.length)

    @property
    def slenderness(self) -> float:
        """The buckling length over the radius of gyration."""
        return self.buckling_length / self._elastic.section.gyration

    @property
    def lambda_bar(self) -> float:
        """The relative slenderness in the plane, √(A·fy/Ncr)."""
        return self.slenderness / reference_slenderness(self.material)

    @property
    def squash_load(self) -> float:
        """A·fy in N, by which `n_bar` is scaled."""
        return self._elastic.section.area * self.material.fy

    @property
    def is_plain(self) -> bool:
        """Whether it is one of Euler's four columns, in the plane, under an end load alone, and bowed as its mode."""
        extras = self.loads or self.lateral or self.sway or self.end_section or self._elastic.is_restrained
        modal = self.bow_shape == "mode" or (self.bow_shape == "sine" and self.supports == "pinned-pinned")
        return isinstance(self.supports, restraints.Supports) and not extras and (modal or self.bow == 0)

    @cached_property
    def growing_loads(self) -> Loads:
        """The loads at a load factor of 1, with `held` among them. Without `loads`, that is the squash load."""
        return self.loads or Loads(axial=self.squash_load)

    def section_at(self, at: float) -> FibreSection:
        """Its section at a fraction of its length."""
        return taper.section_at(self.fibre_section, self.end_section, at)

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
        if not self._elastic.is_restrained:
            return self.supports.bow_shape(xi)
        # A cantilever's positive bow leans to +y, so that it compresses the +y side of the base.
        leans = self.supports == "fixed-free" and not self._elastic.braces
        return self._elastic.mode(self.length).shape(xi) * (1 if leans else -1)

    def offsets(self, xi: Floats) -> Floats:
        """The initial offset along y in mm, bow and sway together. A bow that is left open counts as positive."""
        bow = self.open_bows[0] if self.bow is None else self.bow
        return bow * self.unit_bow(xi) - self.sway * xi

    def initial_shape(self, xi: Floats) -> Floats:
        """Rows of the shear centre's offsets along y and z in mm, and of the twist. Open bows count as positive."""
        shape, lateral = np.array([self.offsets(xi), 0 * xi, 0 * xi]), self.lateral
        if lateral is None:
            return shape
        bow = self.open_bows[1] if lateral.bow is None else float(lateral.bow)
        if lateral.bow_shape == "mode" and (mode := self.perfect.mode):
            return shape + bow * mode(xi)
        unit = -np.sin(np.pi * xi) if isinstance(lateral.bow_shape, str) else measured_shape(lateral.bow_shape)(xi)
        return np.asarray(shape + np.array([0 * xi, bow * unit, lateral.twist * np.sin(np.pi * xi)]))

    @property
    def open_bows(self) -> tuple[float, float]:
        """The sizes in mm, along y and z, of bows whose side is left open: L/1000, or the equivalent ones."""

        def size(axis: str, equivalent: bool) -> float:
            if not equivalent:
                return DEFAULT_BOW * self.length
            sections = map(self.section_at, (0.0, 1.0))
            share = max(equivalent_bow(each, self.metal, self.fabrication, axis == "z") for each in sections)
            return share * restraints.longest_span(self.braces, axis) * self.length

        return size("y", self.equivalent), size("z", bool(self.lateral and self.lateral.equivalent))

    @property
    def perfect(self) -> PerfectMember:
        """The straight, elastic member, with its first-order forces and its mode out of the plane."""
        lateral = self.lateral and restraints.Lateral(0.0, 0.0, self.lateral.supports, self.lateral.eccentricity)
        held = self.length, self.supports, self.springs, self.braces
        return shared(
            PerfectMember(self.fibre_section, self.end_section, *held, self.growing_loads, self.eccentricity, lateral)
        )

    @property
    def local_buckling(self) -> LocalBuckling | None:
        """That of its section, where the first-order stresses compress it most. A section without walls has none."""
        return local_buckling(self.section_at, *self.perfect.forces, free=bool(self.lateral))

    @property
    def point_limit(self) -> float:
        """The limit on the strain at a point, if its law hardens."""
        return point_limit(self.strain_limit, self.strain_length)

    @property
    def averaged_limit(self) -> AveragedLimit | None:
        """The limit on its mean strain, if it has one."""
        if isinstance(self.strain_limit, str):
            return found.limit if (found := self.local_buckling) else None
        return AveragedLimit(self.strain_limit, self.strain_length, True) if self.strain_length else None

    @property
    def imperfection(self) -> float:
        """The bow and the larger eccentricity together, over the buckling length."""
        bow = self.open_bows[0] if self.bow is None else abs(self.bow)
        return (bow + max(map(abs, self.eccentricity))) / self.buckling_length

    @property
    def nearly_straight(self) -> bool:
        """Whether it behaves as a perfect column. Deprecated: no solver asks this any more."""
        return self.imperfection < 1 / 50_000

    @property
    def yields_in_steps(self) -> bool:
        """Whether its law is a table, or it has residual stresses and little bow. Deprecated: no solver asks this."""
        corners = max(len(material.curve.corners) for material in self.fibre_section.materials)
        return corners > 3 or (self.imperfection < 1 / 2000 and bool(self.residual or self.zones))

    def at(
        self, *, slenderness: float | None = None, lambda_bar: float | None = None, length: float | str | None = None
    ) -> "Column":
        """The same column at another slenderness or length (mm). Its bows and sway stay the same fractions of that."""
        length = self._elastic.length(in_units("length", length, "length"), slenderness, lambda_bar)
        scale, shape, lateral = length / self.length, self.bow_shape, self.lateral
        shape = scaled_shape(shape, scale)
        if lateral and lateral.bow:
            lateral = replace(lateral, bow=scale * float(lateral.bow), bow_shape=scaled_shape(lateral.bow_shape, scale))
        bow = self.bow and self.bow * length / self.length
        other = self._with(written={}, length=length, bow=bow, sway=scale * self.sway, bow_shape=shape, lateral=lateral)
        return other._with(_fractions={key: (text, other._offsets[key]) for key, (text, _) in self._fractions.items()})

    def sides(self) -> tuple["Column", ...]:
        """The columns, each with definite bows, of which this one is the weakest."""
        if self.bow is not None and self.lateral is None:
            return (self,)
        (size, sideways), lateral = self.open_bows, self.lateral
        sides: tuple[Column, ...] = (self,)
        if self.bow is None:
            sides = tuple(self._with(bow=sign * size) for sign in ((1,) if self._mirrors_in_y else (1, -1)))
        if lateral and lateral.bow is None:
            bowed = [
                replace(lateral, bow=sign * sideways) for sign in ((1,) if self._mirrors_in_z(lateral) else (1, -1))
            ]
            sides = tuple(side._with(lateral=each) for side in sides for each in bowed)
        return sides

    def _with(self, **geometry: object) -> "Column":
        """A copy that keeps the work already done on the section."""
        other = copy.copy(self)
        vars(other).update(geometry)
        return other

    @property
    def _mirrors_in_y(self) -> bool:
        bent = any(self.eccentricity) or self.sway or any(loads.bends for loads in self.growing_loads.sets)
        twisted = self.lateral and (self.lateral.twist or self.lateral.bow_shape == "mode")
        return not bent and not twisted and self.fibre_section.symmetric

    def _mirrors_in_z(self, lateral: restraints.Lateral) -> bool:
        bent = any(lateral.eccentricities) or any(any(loads.lateral_moments) for loads in self.growing_loads.sets)
        if bent or lateral.twist or self.zones:
            return False
        corners = np.round(np.concatenate(self.section.outline(2)) / self.section.depth, 9).tolist()
        return {(z, y) for z, y in corners} == {(-z, y) for z, y in corners}

    def _stated(self, lateral: restraints.Lateral, length: float) -> restraints.Lateral:
        if self.held_laterally:
            raise InputError("held_laterally", "the member is both held and freed out of its plane", "keep one of them")
        stated = replace(
            stated_bow(lateral, length), supports=lateral.supports or restraints.lateral_supports(self.supports)
        )
        restraints.require_held_in_space(stated, self.braces)
        return stated
