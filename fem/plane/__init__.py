"""Corotational fibre beams in a plane. A column is a frame of one member."""
