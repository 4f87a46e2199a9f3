"""A plane frame: members, supports and loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from fibre.errors import InputError, require_finite, require_strain_limit
from fibre.frame.parts import AnyLoad, Load, Member, MemberLoad, Node, PointLoad, Spring, Support
from fibre.frame.soundness import require_bows_meet, require_joined, require_no_mechanism

_STEEPEST_SWAY = 0.1  # As for a column's bow. More is a shape, and no imperfection.


@dataclass(frozen=True)
class Frame:
    """Members, held by `supports` and `springs`, under loads that grow with one load factor or are held.

    Each point starts towards +x by `sway` times its height above the lowest node. A path that still rises
    ends where a member that hardens reaches `strain_limit`. `notes` are warnings from reading it,
    and `remarks` are merely worth knowing.
    """

    members: Sequence[Member]
    supports: Sequence[Support]
    loads: Sequence[AnyLoad]
    springs: Sequence[Spring] = ()
    sway: float = 0.0
    strain_limit: float = 0.05
    name: str = "frame"
    notes: Sequence[str] = field(default=(), repr=False, compare=False)
    remarks: Sequence[str] = field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        for name in ("members", "supports", "loads", "springs", "notes", "remarks"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        for name in ("members", "loads"):
            if not getattr(self, name):
                raise InputError(name, f"the frame has no {name}", "give at least one")
        if not self.deformable:
            raise InputError("rigid", "every member is rigid, so nothing can collapse", "give one of them a section")
        require_strain_limit(self.strain_limit)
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
