"""A member as solid elements in CalculiX: a check on the beam theory that both solvers share."""

from crosscheck.solid.deck import calculix_deck
from crosscheck.solid.result import SolidResult, solid

__all__ = ["SolidResult", "calculix_deck", "solid"]
