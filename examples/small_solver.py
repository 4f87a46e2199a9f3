"""A small solver for pin-ended columns of perfectly plastic steel, as a user might write it.

It finds equilibrium by Newton's method on finite differences, and the largest load that has one by
bisection. Fibres do not unload, which costs little before the maximum.
"""

import numpy as np


def solve(column, intervals=40):
    """The collapse load in N."""
    low, high = 0.0, column.squash_load
    for _ in range(14):
        load = (low + high) / 2
        low, high = (load, high) if stands(column, load, intervals) else (low, load)
    return low


def stands(column, load, intervals):
    """Whether the column has a stable equilibrium under a load."""
    y, area, residual, _ = column.fibre_section.fibres(24)
    modulus, fy, (first, second) = column.material.E, column.material.fy, column.eccentricity
    xi = np.linspace(0, 1, intervals + 1)
    lever = column.bow * np.sin(np.pi * xi) + first * (1 - xi) + second * xi
    # The deflection at each station from a unit curvature at each other.
    influence = (np.minimum.outer(xi, xi) - np.outer(xi, xi)) * column.length**2 / intervals
    strain, curvature = np.zeros((2, intervals + 1))
    for _ in range(30):
        trial = residual + modulus * (strain[:, None] - np.outer(curvature, y))
        stress, elastic = np.clip(trial, -fy, fy), modulus * area * (abs(trial) < fy)
        if (np.count_nonzero(elastic, axis=1) < 2).any():
            return False
        force = stress @ area + load
        moment = -stress @ (area * y) - load * (lever + influence @ curvature)
        axial, coupling = elastic.sum(axis=1), elastic @ y
        stiffness = np.diag(elastic @ y**2 - coupling**2 / axial) - load * influence
        if np.linalg.eigvalsh(stiffness)[0] <= 0:
            return False
        if max(abs(force).max(), abs(moment).max() / y.max()) < 1e-8 * load:
            return True
        change = -np.linalg.solve(stiffness, moment + coupling / axial * force)
        strain, curvature = strain + (coupling * change - force) / axial, curvature + change
    return False
