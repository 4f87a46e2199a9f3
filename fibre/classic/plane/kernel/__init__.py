"""The compiled part of the finite-difference solver.

Lengths are over the radius of gyration i, forces over A·fy, and moments over A·fy·i. Strains are over the
yield strain fy/E of the column's material, curvatures over that strain by i, and angles are in radians. A
stress is kept as the elastic strain that goes with it.
"""
