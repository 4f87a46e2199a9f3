"""Sections from meshes and drawings, and meshes from sections. Slow libraries load on first use."""

from meshes.meshing import write_geo, write_mesh
from meshes.paper_shapes import paper_sections
from meshes.reading import SUFFIXES, read_section

__all__ = ["SUFFIXES", "paper_sections", "read_section", "write_geo", "write_mesh"]
