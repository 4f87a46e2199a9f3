"""Exact integrals over a section, and the fibres that stand for it."""

from fibre.cutting.bands import BAND, cut
from fibre.cutting.widths import moments

__all__ = ["BAND", "cut", "moments"]
