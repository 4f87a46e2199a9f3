"""Plane frames of corotational fibre beams, followed by arc length; and columns as the simplest of them."""

from fem.answers import FrameCollapse
from fem.collapse_load import collapse, collapse_all, load_path
from fem.fibre_history import FibreHistory, fibre_history
from fem.frame import Frame
from fem.linear_buckling import Mode, buckling
from fem.model import Kinematics
from fem.parts import Load, Member, MemberLoad, Node, Spring, Support
from fem.problem import Resolution
from fem.straightening import Straightening, straighten
from fem.tracing import Ending, Trace, trace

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
