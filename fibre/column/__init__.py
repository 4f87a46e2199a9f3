"""A column or another straight member, with its restraints, imperfections and loads."""

from fibre.column.bows import DEFAULT_BOW
from fibre.column.column import Column
from fibre.restraints import Supports
from fibre.units import fraction_of_length

__all__ = ["DEFAULT_BOW", "Column", "Supports", "fraction_of_length"]
