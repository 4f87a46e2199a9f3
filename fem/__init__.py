"""Plane frames of corotational fibre beams, followed by arc length; and columns as the simplest of them."""

from fem.collapse_load import collapse, collapse_all, load_path
from fem.fibre_history import FibreHistory, fibre_history
from fem.plane.linear_buckling import Mode, buckling
from fem.plane.model.arrays import Kinematics
from fem.plane.problem import Resolution
from fem.plane.tracing import Ending, Trace, trace
from fem.straightening import Straightening, straighten
from fibre.frame import Frame, FrameCollapse, Load, Member, MemberLoad, Node, PointLoad, Spring, Support

__all__ = [
    "Ending",
    "FibreHistory",
    "Frame",
    "FrameCollapse",
    "Kinematics",
    "Load",
    "Member",
    "MemberLoad",
    "Mode",
    "Node",
    "PointLoad",
    "Resolution",
    "Spring",
    "Straightening",
    "Support",
    "Trace",
    "buckling",
    "collapse",
    "collapse_all",
    "fibre_history",
    "load_path",
    "straighten",
    "trace",
]
