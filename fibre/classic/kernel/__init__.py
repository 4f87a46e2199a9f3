"""The compiled simulator: strips → differences → equilibrium → loading → series.

Everything is without dimension. Strain is over fy/E, y and deflections are over the radius of
gyration i, x is over the length, the load is over A·fy, and moments are over A·fy·i.
"""

__all__: list[str] = []
