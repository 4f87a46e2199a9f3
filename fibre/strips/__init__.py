"""Finite strips: elastic buckling of thin-walled prismatic members, in sine waves between hinged ends."""

from fibre.strips.buckling import buckle, signature
from fibre.strips.modes import Mode, Signature
from fibre.strips.profile import Moduli, Profile, Restraint
from fibre.strips.shapes import centre_line, folded, plate

__all__ = [
    "Mode",
    "Moduli",
    "Profile",
    "Restraint",
    "Signature",
    "buckle",
    "centre_line",
    "folded",
    "plate",
    "signature",
]
