"""Plane frames of corotational fibre beams, followed by arc length; and columns as the simplest of them."""

from fem.column import Resolution
from fem.model import Frame, Kinematics, Load, Member, Node, Support
from fem.refinement import collapse

__all__ = ["Frame", "Kinematics", "Load", "Member", "Node", "Resolution", "Support", "collapse"]
