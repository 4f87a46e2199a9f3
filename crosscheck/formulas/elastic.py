"""Exact solutions of the elastic column, in small-rotation theory. Residual stresses and zones are left out."""

import math

import numpy as np

from crosscheck.formulas.roots import first_true
from fibre import Column, InputError, Supports
from fibre.runtime.compiling import Floats


def euler_load(column: Column) -> float:
    """Euler's π²·E·I/ℓ², in N, with ℓ the buckling length in the plane, in which springs and braces count."""
    return math.pi**2 * column.material.E * column.section.inertia / column.buckling_length**2


def ayrton_perry(lambda_bar: float, eta: float) -> float:
    """The load n, over A·fy, at which a bowed column first yields: (1 - n)(1 - n·λ̄²) = η·n.

    Maquoi and Rondal (1983), equations (2) and (4). For a bow e₀ and a section modulus W, the
    geometric imperfection η is e₀·A/W.
    """
    total = 1 + eta + lambda_bar**2
    return 2 / (total + math.sqrt(max(total**2 - 4 * lambda_bar**2, 0.0)))


def secant_formula(lambda_bar: float, eta: float) -> float:
    """The load n, over A·fy, at which a straight column with equal eccentricities e first yields in compression.

    It solves n·(1 + η·sec(π·λ̄·√n/2)) = 1, with η = e·A/W (Timoshenko and Gere's secant formula).
    """

    def yielded(n: float) -> bool:
        return n * (1 + eta / math.cos(math.pi * lambda_bar * math.sqrt(n) / 2)) >= 1

    return first_true(yielded, 0.0, min(1.0, lambda_bar**-2))


def lever_arm(column: Column, load: float, xi: Floats) -> Floats:
    """The bending moment over the load, at fractions `xi` of the length, below Euler's load.

    The bow is a buckling mode, so it is amplified by 1/(1 - P/Pe), as in Ayrton and Perry's formula.
    The end moments add a sine wave, of which the secant formula is the symmetric case.
    It needs a column that `is_plain`. The load is in N, and the result in mm.
    """
    _require_plain(column)
    ratio, critical = load / euler_load(column), math.pi / column.supports.length_factor
    u, (first, second) = critical * math.sqrt(ratio), column.eccentricity
    mode = critical * xi
    match column.supports:
        case Supports.PINNED_PINNED:
            bowed, ends = np.sin(mode), (first * np.sin(u * (1 - xi)) + second * np.sin(u * xi)) / math.sin(u)
        case Supports.FIXED_FREE:
            bowed, ends = np.cos(mode), second * np.cos(u * xi) / math.cos(u)
        case Supports.FIXED_PINNED:
            bowed = (np.sin(mode) - critical * np.cos(mode)) / (2 * math.pi)
            wave = (math.sin(u) - u) * np.cos(u * xi) + (1 - math.cos(u)) * np.sin(u * xi)
            ends = second * wave / (math.sin(u) - u * math.cos(u))
        case Supports.FIXED_FIXED:
            bowed, ends = -np.cos(mode) / 2, 0 * xi
    return np.asarray((column.sides()[0].bow or 0.0) * bowed / (1 - ratio) + ends)


def first_yield_load(column: Column) -> float:
    """The load, in N, at which the outline first reaches fy in tension or compression; or Euler's, if it is lower.

    It needs a column that `is_plain`.
    """
    _require_plain(column)
    return min(_first_yield(side) for side in column.sides())


def _require_plain(column: Column) -> None:
    if not column.is_plain:
        problem = (
            "this closed form is only for Euler's four columns, in the plane, bowed as their mode, under an end load"
        )
        raise InputError("column", problem, "check column.is_plain first, and use a solver for other members")


def _first_yield(column: Column) -> float:
    section, euler, xi = column.section, euler_load(column), np.linspace(0, 1, 401)
    edges, squash = (section.bottom / section.gyration**2, section.top / section.gyration**2), column.squash_load

    def extremes(load: float) -> tuple[float, float]:
        lever = lever_arm(column, load, xi)
        return _largest(lever), -_largest(-lever)

    doubled = extremes(euler / 2)

    def yielded(load: float) -> bool:
        # Without end moments the lever arm keeps its shape, and only grows.
        arms = extremes(load) if any(column.eccentricity) else [arm / (2 - 2 * load / euler) for arm in doubled]
        return load * max(abs(1 + arm * y) for arm in arms for y in edges) >= squash

    return first_true(yielded, 0.0, min(squash, euler * (1 - 1e-12)), samples=16, halvings=36)


def _largest(values: Floats) -> float:
    """The maximum of a smooth function, from even samples of it."""
    at = min(max(int(values.argmax()), 1), len(values) - 2)
    left, middle, right = values[at - 1 : at + 2]
    bend = 2 * middle - left - right
    return float(middle + (right - left) ** 2 / (8 * bend) if abs(right - left) < 2 * bend else values.max())
