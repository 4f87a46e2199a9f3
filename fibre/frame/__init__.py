"""A plane frame, what it is made of, and the form of its answer."""

from fibre.frame.collapse import FrameCollapse
from fibre.frame.frame import Frame
from fibre.frame.parts import FREEDOMS, AnyLoad, Load, Member, MemberLoad, ModeShape, Node, PointLoad, Spring, Support

__all__ = [
    "FREEDOMS",
    "AnyLoad",
    "Frame",
    "FrameCollapse",
    "Load",
    "Member",
    "MemberLoad",
    "ModeShape",
    "Node",
    "PointLoad",
    "Spring",
    "Support",
]
