"""Cross-sections: geometry alone, with no material."""

from fibre.sections.base import Section
from fibre.sections.catalogue import catalogue, catalogue_names
from fibre.sections.polygons import Polygon, Regions
from fibre.sections.shapes import Box, ISection, Rectangle, TSection, Tube

__all__ = [
    "Box",
    "ISection",
    "Polygon",
    "Rectangle",
    "Regions",
    "Section",
    "TSection",
    "Tube",
    "catalogue",
    "catalogue_names",
]
