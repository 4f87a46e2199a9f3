"""What is found for a frame."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import fem
from crosscheck.comparison.results.frame_state import MemberForces, member_forces
from crosscheck.comparison.results.verdict import Verdict
from crosscheck.version import STAMP
from fem import FrameCollapse
from fibre import Frame, InputError

_BUCKLING_ELEMENTS = 12  # A member between fixed ends, the worst case, is then within about 1e-4.


@dataclass(frozen=True)
class FrameData:
    """The answer of `fem` for a frame, and the verdict on its bound. `FrameResult` shows it."""

    frame: Frame
    tolerance: float
    solvers: Mapping[str, FrameCollapse]
    verdict: Verdict
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def methods(self) -> dict[str, FrameCollapse]:
        """The one method, "fem", by name as for a column."""
        return dict(self.solvers)

    @property
    def load_factor(self) -> float | None:
        """The factor on the growing loads at collapse."""
        return self.solvers["fem"].load_factor

    @cached_property
    def members(self) -> tuple[MemberForces, ...]:
        """The forces in each member at collapse. It is empty if no collapse was found."""
        result = self.solvers["fem"]
        if result.path is None or (result.load_factor is None and result.carried is None):
            return ()
        return member_forces(self.frame, result.path, result.step)

    @cached_property
    def critical_load_factor(self) -> float | None:
        """The load factor at which the perfect frame buckles elastically: None with held loads, or no compression."""
        if any(load.held for load in self.frame.loads):
            return None
        try:
            return fem.buckling(self.frame, elements=_BUCKLING_ELEMENTS)[0].load_factor
        except InputError:
            return None

    def to_dict(self) -> dict[str, Any]:
        """The object that `crosscheck run --json` prints, in N and mm."""
        result = self.solvers["fem"]
        entry: dict[str, Any] = {"load_factor": result.load_factor, "error": result.error, "stop": str(result.stop)}
        if result.carried is not None:
            entry["carried"] = result.carried
        if (other := result.close_call) is not None:
            entry["close_call"] = {"load_factor": other.load_factor, "error": other.error, "stop": str(other.stop)}
        if any(member.section.has_plateau for member in self.frame.members):
            entry |= {"highest_load_factor": result.highest_load_factor, "highest_error": result.highest_error}
        return {
            **STAMP,
            "name": self.frame.name,
            "verdict": str(self.verdict),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "methods": {"fem": entry},
            "differences": [],
            "tolerance": self.tolerance,
            "critical_load_factor": self.critical_load_factor,
            "members": [_member_entry(forces) for forces in self.members],
        }


def _member_entry(forces: MemberForces) -> dict[str, Any]:
    values = {key: value for key, value in forces._asdict().items() if key != "member"}
    values["strain"] = None if forces.strain == math.inf else forces.strain
    return {"nodes": [forces.member.start.label, forces.member.end.label], **values}
