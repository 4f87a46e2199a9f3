"""Plane frames of corotational fibre beams, followed by arc length; and columns as the simplest of them."""

from fem.column import Resolution, load_path
from fem.fibre_history import FibreHistory, fibre_history
from fem.linear_buckling import Mode, buckling
from fem.model import Frame, Kinematics, Load, Member, Node, Support
from fem.refinement import collapse
from fem.straightening import Straightening, straighten
from fem.tracing import Ending, Trace, trace

__all__ = [
    "Ending",
    "FibreHistory",
    "Frame",
    "Kinematics",
    "Load",
    "Member",
    "Mode",
    "Node",
    "Resolution",
    "Straightening",
    "Support",
    "Trace",
    "buckling",
    "collapse",
    "fibre_history",
    "load_path",
    "straighten",
    "trace",
]
