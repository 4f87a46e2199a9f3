"""A plane frame: members, supports and loads."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from fibre.arguments import takes
from fibre.errors import InputError, require_finite
from fibre.frame.elastic_analysis import FrameMode, PerfectFrame
from fibre.frame.parts import AnyLoad, Load, Member, MemberLoad, ModeShape, Node, PointLoad, Spring, Support
from fibre.frame.soundness import require_bows_meet, require_joined, require_no_mechanism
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
from fibre.plotting import Plottable
from fibre.runtime.compiling import Floats
from fibre.size_limits import require_within_limit
from fibre.units import fraction_of_length

_STEEPEST_SWAY = 0.1  # As for a column's bow. More is a shape, and no imperfection.
_MOST_MODES = 50


@takes(
    members=[Member],
    supports=[Support],
    loads=[AnyLoad],
    springs=[Spring],
    modes=[ModeShape],
    strain_limit="strain",
    strain_length="length",
)
@dataclass(frozen=True)
class Frame(Plottable):
    """Members, held by `supports` and `springs`, under loads that grow with one load factor or are held.

    Each point starts towards +x by `sway` times its height above the lowest node. A path that still rises
    ends where a member that hardens reaches `strain_limit`. `notes` are warnings from reading it,
    and `remarks` are merely worth knowing. `modes` add to the sway and the bows. If `signs` is "weakest", only the
    sizes of those three count. `strain_limit` and `strain_length` (mm) are as for a `Column`. `with_units` are the
    values that a file gave with a unit, which no warning takes for another.
    """

    members: Sequence[Member]
    supports: Sequence[Support]
    loads: Sequence[AnyLoad]
    springs: Sequence[Spring] = ()
    sway: float = 0.0
    strain_limit: float | str = USUAL_LIMIT
    name: str = "frame"
    notes: Sequence[str] = field(default=(), repr=False, compare=False)
    remarks: Sequence[str] = field(default=(), repr=False, compare=False)
    modes: Sequence[ModeShape] = ()
    signs: str = "given"
    strain_length: float | None = None
    with_units: frozenset[float] = field(default=frozenset(), repr=False, compare=False)

    def __post_init__(self) -> None:
        for name in ("members", "supports", "loads", "springs", "notes", "remarks", "modes"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        for name in ("members", "loads"):
            if not getattr(self, name):
                raise InputError(name, f"the frame has no {name}", "give at least one")
        require_within_limit("members", "members", len(self.members))
        require_within_limit("loads", "point loads", sum(isinstance(load, PointLoad) for load in self.loads))
        if not self.deformable:
            raise InputError("rigid", "every member is rigid, so nothing can collapse", "give one of them a section")
        vars(self).update(strain_limit=checked_limit(self.strain_limit, self.strain_length))
        for member in self.deformable if self.strain_limit == CSM else ():
            if member.section.yields:
                require_walls(member.section.section)
        if self.signs not in ("given", "weakest"):
            raise InputError("signs", f'"{self.signs}" is not known', 'write "weakest", or leave it out')
        if isinstance(self.sway, str):
            vars(self).update(sway=fraction_of_length(re.sub(r"^([+-]?)[1hH]/", r"\1L/", self.sway)) or self.sway)
        require_finite(sway=self.sway)
        if abs(self.sway) > _STEEPEST_SWAY:
            raise InputError("sway", f"a slope of {self.sway:g} is no imperfection", "give one such as 1/200")
        require_joined(self.members)
        for name in ("supports", "springs"):
            for item in getattr(self, name):
                self.require_node(item.node, name)
        self._require_loads_carried()
        require_bows_meet(self.members)
        sprung = [(s.node, i) for s in self.springs for i, k in enumerate((s.x, s.y, s.rotation)) if k]
        turned = [load.node for load in self.loads if isinstance(load, Load) and load.moment]
        require_no_mechanism(self.members, [*self.held, *sprung], turned)
        _ = self._shapes  # The frame may not have the modes that are asked for.

    @cached_property
    def held(self) -> tuple[tuple[Node, int], ...]:
        """The freedoms that supports hold, each as a node and 0 for x, 1 for y or 2 for its rotation."""
        return tuple((s.node, i) for s in self.supports for i, holds in enumerate((s.x, s.y, s.rotation)) if holds)

    @cached_property
    def nodal_loads(self) -> dict[tuple[Node, int], float]:
        """The sum of the growing loads on each freedom that has any, in N or N·mm."""
        totals: dict[tuple[Node, int], float] = {}
        for load in self.loads:
            if isinstance(load, Load) and not load.held:
                for freedom, value in enumerate((load.x, load.y, load.moment)):
                    totals[load.node, freedom] = totals.get((load.node, freedom), 0.0) + value
        return {freedom: total for freedom, total in totals.items() if total}

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """The points at which members end."""
        return tuple(dict.fromkeys(node for member in self.members for node in (member.start, member.end)))

    @cached_property
    def deformable(self) -> tuple[Member, ...]:
        """The members that are no rigid links."""
        return tuple(member for member in self.members if not member.rigid)

    @property
    def has_plateau(self) -> bool:
        """Whether some member's law stiffens again, so that a second maximum can follow the first."""
        return any(member.section.has_plateau for member in self.members)

    @property
    def yields(self) -> bool:
        """Whether any member can."""
        return any(member.section.yields for member in self.members)

    @property
    def hardens(self) -> bool:
        """Whether any member does. One that cannot yield neither hardens nor fails to."""
        return any(member.section.hardens and member.section.yields for member in self.members)

    @cached_property
    def perfect(self) -> PerfectFrame:
        """The straight, elastic frame, with its first-order forces and its modes."""
        return PerfectFrame(self.members, self.loads, self.held, self.springs)

    @property
    def is_perfect(self) -> bool:
        """Whether it has no sway, no bow and no mode."""
        return not (self.sway or self._shapes or any(member.bow for member in self.members))

    def shift(self, node: Node) -> complex:
        """How far a node starts from its place, as x + iy in mm."""
        return self.sway * (node.y - self._ground) + sum((size * mode.joints[node] for size, mode in self._shapes), 0j)

    def offsets(self, number: int, xi: Floats) -> Floats:
        """The initial offsets in mm of a member, counted from 0, along its own y from the chord between its nodes."""
        return sum((size * mode.offsets(number, xi) for size, mode in self._shapes), self.members[number].offsets(xi))

    @cached_property
    def local_buckling(self) -> tuple[LocalBuckling | None, ...]:
        """That of each member, where the first-order stresses compress it most. A section without walls has none."""
        members = enumerate(self.members)
        return tuple(local_buckling(m.section_at, *self.perfect.forces(number), free=False) for number, m in members)

    @property
    def point_limit(self) -> float:
        """The limit on the strain at a point, in a member that hardens."""
        return point_limit(self.strain_limit, self.strain_length)

    @cached_property
    def averaged_limits(self) -> tuple[AveragedLimit | None, ...]:
        """For each member, the limit on its mean strain if it has one."""
        if isinstance(self.strain_limit, str):
            return tuple(each.limit if each else None for each in self.local_buckling)
        limit = AveragedLimit(self.strain_limit, self.strain_length, True) if self.strain_length else None
        return tuple(limit if member.section.yields else None for member in self.members)

    @cached_property
    def _ground(self) -> float:
        return min(node.y for node in self.nodes)

    @cached_property
    def _shapes(self) -> list[tuple[float, FrameMode]]:
        count = max((mode.number for mode in self.modes), default=0)
        if count > _MOST_MODES:
            raise InputError(
                "mode.number", f"{count} is beyond the modes that are resolved", f"give at most {_MOST_MODES}"
            )
        if len(found := self.perfect.modes(count) if count else []) < count:
            problem = f"under these loads the frame has {len(found) or 'no'} buckling modes"
            raise InputError("mode.number", problem, "give a lower number, or bows instead")
        for mode in self.modes:
            if abs(mode.amplitude) > _STEEPEST_SWAY * sum(member.length for member in self.members):
                raise InputError("mode.amplitude", f"{mode.amplitude:g} mm is no imperfection", "give a few mm")
        return [(mode.amplitude, found[mode.number - 1]) for mode in self.modes if mode.amplitude]

    def with_members(self, changed: Callable[[Member], Member]) -> "Frame":
        """The frame with each member changed. Its loads stay on it."""
        members = {member: changed(member) for member in self.members}
        loads = [load if isinstance(load, Load) else replace(load, member=members[load.member]) for load in self.loads]
        return replace(self, members=[members[member] for member in self.members], loads=loads)

    def require_node(self, node: Node, key: str = "node") -> None:
        """Refuse a node at which no member ends."""
        if node not in self.nodes:
            raise InputError(key, f"no member ends at {node.label}", "split a member at that point")

    def _require_loads_carried(self) -> None:
        members, spread = set(self.members), False
        for load in self.loads:
            if isinstance(load, Load):
                self.require_node(load.node, "loads")
            elif not isinstance(load, MemberLoad | PointLoad):
                raise InputError(
                    "loads",
                    f"a {type(load).__name__} is no load on a frame",
                    "give a Load, a MemberLoad or a PointLoad",
                )
            elif load.member not in members:
                raise InputError("loads", f"the frame has no member {load.member.label}", "load one of its members")
            elif isinstance(load, PointLoad) and load.at in (0, 1):
                node, values = load.member.end if load.at else load.member.start, (load.x, load.y, load.moment)
                spread |= not load.held and any(v and (node, i) not in self.held for i, v in enumerate(values))
            else:
                spread |= bool(load.x or load.y or getattr(load, "moment", 0.0)) and not load.held
        if not spread and not self.nodal_loads.keys() - self.held:
            problem = "no load grows: each is 0, is held, or goes straight into a support"
            raise InputError("loads", problem, "load a free node or a member")
