"""A column or another straight member, with its restraints, imperfections and loads."""

from fibre.column.bows import DEFAULT_BOW, fraction_of_length
from fibre.column.column import Column
from fibre.restraints import Supports

__all__ = ["DEFAULT_BOW", "Column", "Supports", "fraction_of_length"]
