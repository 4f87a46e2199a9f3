"""A section with its materials and residual stresses: as bands for the plane, and as patches for space."""

from fibre.fibre_section.bands import Band
from fibre.fibre_section.patches import Patch
from fibre.fibre_section.section import Fibres, FibreSection
from fibre.fibre_section.zones import Zone

__all__ = ["Band", "FibreSection", "Fibres", "Patch", "Zone"]
