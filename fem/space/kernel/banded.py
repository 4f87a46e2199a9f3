"""Vectors and symmetric band matrices."""

import math

from fibre.runtime.compiling import Floats, inlined, kernel

_ZERO_PIVOT = 1e-100  # Stands in for a pivot that is exactly 0, as it can be on a neutral path.


@inlined
def dot(a: Floats, b: Floats) -> float:
    """The scalar product."""
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def combine(out: Floats, a: float, x: Floats, b: float, y: Floats) -> None:
    """out = a·x + b·y."""
    for i in range(len(out)):
        out[i] = a * x[i] + b * y[i]


@kernel
def copy_rows(out: Floats, source: Floats) -> None:
    """out = source, for two tables."""
    for i in range(out.shape[0]):
        for j in range(out.shape[1]):
            out[i, j] = source[i, j]


@kernel
def multiply(out: Floats, band: Floats, x: Floats) -> None:
    """out = band·x."""
    count, width = band.shape
    for i in range(count):
        out[i] = band[i, 0] * x[i]
    for i in range(count):
        for k in range(1, min(width, count - i)):
            out[i] += band[i, k] * x[i + k]
            out[i + k] += band[i, k] * x[i]


@kernel
def factorise(factors: Floats, band: Floats, shift: float, metric: Floats) -> int:
    """L·D·Lᵀ of band + shift·metric, without pivoting. It returns the number of negative eigenvalues."""
    count, width = band.shape
    for i in range(count):
        for k in range(width):
            factors[i, k] = band[i, k] + shift * metric[i, k]
    negatives = 0
    for i in range(count):
        if factors[i, 0] == 0.0:
            factors[i, 0] = _ZERO_PIVOT
        negatives += int(factors[i, 0] < 0.0)
        for k in range(1, min(width, count - i)):
            if factors[i, k] != 0.0:
                ratio = factors[i, k] / factors[i, 0]
                row, below = factors[i, k:], factors[i + k]
                for j in range(len(row)):
                    below[j] -= ratio * row[j]
                factors[i, k] = ratio
    return negatives


@kernel
def solve(out: Floats, factors: Floats, right: Floats) -> None:
    """out = (L·D·Lᵀ)⁻¹·right."""
    count, width = factors.shape
    for i in range(count):
        out[i] = right[i]
    for i in range(count):
        row, rest, value = factors[i, 1:], out[i + 1 : i + width], out[i]
        for k in range(len(rest)):
            rest[k] -= row[k] * value
    for i in range(count - 1, -1, -1):
        out[i] = out[i] / factors[i, 0] - dot(out[i + 1 : i + width], factors[i, 1:])


@kernel
def norm(x: Floats, metric: Floats, spare: Floats) -> float:
    """√(x·metric·x)."""
    multiply(spare, metric, x)
    return math.sqrt(abs(dot(x, spare)))
