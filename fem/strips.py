"""Finite strips. They live in `fibre.strips`, since the strain limit of both solvers comes from them."""

from fibre.strips import Mode, Moduli, Profile, Restraint, Signature, buckle, centre_line, folded, plate, signature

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
