"""What is found for a frame."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import fem
from crosscheck.comparison.results.first_yield import first_yield_factor
from crosscheck.comparison.results.frame_state import Hinge, MemberForces, Reaction, hinges, member_forces
from crosscheck.comparison.results.measured import Measured
from crosscheck.comparison.results.verdict import Difference, Verdict, local_entry
from crosscheck.version import STAMP
from fem import FrameCollapse
from fibre import Frame, InputError

_BUCKLING_ELEMENTS = 12  # A member between fixed ends, the worst case, is then within about 1e-4.


@dataclass(frozen=True)
class FrameData:
    """Both solvers' answers for a frame, their difference, and the verdict. `FrameResult` shows it.

    The state at collapse is that of `fem`, and is empty if it found none.
    """

    frame: Frame
    tolerance: float
    solvers: Mapping[str, FrameCollapse]
    verdict: Verdict
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    differences: tuple[Difference, ...] = ()
    measured: Measured | None = None

    @property
    def methods(self) -> dict[str, FrameCollapse]:
        """The solvers by name: "fem" and "classic-finite-rotation"."""
        return dict(self.solvers)

    @property
    def load_factor(self) -> float | None:
        """The factor on the growing loads at collapse, from `fem`."""
        return self.solvers["fem"].load_factor

    @cached_property
    def members(self) -> tuple[MemberForces, ...]:
        """The forces in each member at collapse."""
        return member_forces(self.frame, *self._state) if self._state else ()

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        """What the ground puts on each node that has a support or a spring, at collapse."""
        found = self._state[0].reactions(self._state[1]) if self._state else {}
        return tuple(Reaction(node, *forces) for node, forces in found.items())

    @cached_property
    def hinges(self) -> tuple[Hinge, ...]:
        """The places that are bent to at least 95 % of their plastic resistance at collapse."""
        return tuple(hinges(self.frame, *self._state)) if self._state else ()

    @cached_property
    def first_yield_factor(self) -> float | None:
        """The load factor at which the stress, residual stress included, first reaches fy in a second-order analysis.

        It is 0 if the held loads bring that about, and None if collapse comes first.
        """
        return first_yield_factor(self.frame, self.load_factor) if self.load_factor and self.frame.yields else None

    @cached_property
    def critical_load_factor(self) -> float | None:
        """The factor on the growing loads, beside any held ones, at which the perfect frame buckles elastically.

        It is None if they compress nothing, or if the held loads alone make it buckle.
        """
        held = any(load.held for load in self.frame.loads)
        try:
            return fem.buckling(self.frame, elements=_BUCKLING_ELEMENTS, held=held)[0].load_factor
        except InputError:
            return None

    @property
    def _state(self) -> tuple[fem.Trace, int] | None:
        result = self.solvers["fem"]
        is_missing = result.path is None or (result.load_factor is None and result.carried is None)
        return None if is_missing else (result.path, result.step)

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck run --json` prints, in N and mm."""
        walls = self.frame.local_buckling
        return {
            **STAMP,
            "name": self.frame.name,
            "verdict": str(self.verdict),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "methods": {name: _solver_entry(result, self.frame) for name, result in self.solvers.items()},
            "differences": [asdict(difference) for difference in self.differences],
            "tolerance": self.tolerance,
            "critical_load_factor": self.critical_load_factor,
            "first_yield_factor": self.first_yield_factor,
            "members": [
                _member_entry(forces) | {"local_buckling": local_entry(found)}
                for forces, found in zip(self.members, walls, strict=False)
            ],
            "local_buckling": local_entry(max(filter(None, walls), key=lambda found: found.slenderness, default=None)),
            "signs": _signs(self.frame),
            "reactions": [reaction._asdict() | {"node": reaction.node.label} for reaction in self.reactions],
            "hinges": [_member_entry(hinge) for hinge in self.hinges],
            **(self.measured.to_dict() if self.measured else {}),
        }


def _signs(frame: Frame) -> dict[str, Any]:
    def sign(size: float) -> int:
        return (size > 0) - (size < 0)

    bows, modes = (
        [sign(0 if callable(m.bow) else float(m.bow)) for m in frame.members],
        [sign(float(mode.amplitude)) for mode in frame.modes],
    )
    return {"sway": sign(float(frame.sway)), "bows": bows, "modes": modes}


def _solver_entry(result: FrameCollapse, frame: Frame) -> dict[str, Any]:
    entry: dict[str, Any] = {"load_factor": result.load_factor, "error": result.error, "stop": str(result.stop)}
    if result.carried is not None:
        entry["carried"] = result.carried
    if (other := result.close_call) is not None:
        entry["close_call"] = {"load_factor": other.load_factor, "error": other.error, "stop": str(other.stop)}
    if frame.has_plateau:
        entry |= {"highest_load_factor": result.highest_load_factor, "highest_error": result.highest_error}
    return entry


def _member_entry(forces: MemberForces | Hinge) -> dict[str, Any]:
    values = {key: None if value == math.inf else value for key, value in forces._asdict().items() if key != "member"}
    return {"nodes": [forces.member.start.label, forces.member.end.label], **values}
