"""Showing results: tables for the terminal, figures, and self-contained HTML pages. Nothing here computes a load."""

__all__: list[str] = []
