"""Finite differences for a member in its plane."""
