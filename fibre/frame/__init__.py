"""A plane frame, and what it is made of."""

from fibre.frame.frame import Frame
from fibre.frame.parts import FREEDOMS, Load, Member, MemberLoad, Node, Spring, Support

__all__ = ["FREEDOMS", "Frame", "Load", "Member", "MemberLoad", "Node", "Spring", "Support"]
