"""Symmetric band matrices that need not be positive definite. `band`[j, d] is the entry (j + d, j)."""

from fibre.runtime.compiling import Floats, kernel


@kernel
def factorise(band: Floats) -> int:
    """Overwrite a matrix with its L·D·Lᵀ. By Sylvester's law, the negative pivots count its unstable modes."""
    size, width = band.shape
    unstable = 0
    for column in range(size):
        pivot, reach = band[column, 0], min(width, size - column)
        unstable += pivot < 0
        for below in range(1, reach):
            ratio = band[column, below] / pivot
            if ratio != 0:
                for further in range(below, reach):
                    band[column + below, further - below] -= ratio * band[column, further]
            band[column, below] = ratio
    return unstable


@kernel
def respond(factors: Floats, imbalance: Floats, movement: Floats) -> None:
    """The movement that cancels an imbalance: K·movement = -imbalance."""
    size, width = factors.shape
    for row in range(size):
        movement[row] = -imbalance[row]
    for column in range(size):
        for below in range(1, min(width, size - column)):
            movement[column + below] -= factors[column, below] * movement[column]
    for row in range(size - 1, -1, -1):
        total = movement[row] / factors[row, 0]
        for below in range(1, min(width, size - row)):
            total -= factors[row, below] * movement[row + below]
        movement[row] = total


@kernel
def quadratic_form(band: Floats, vector: Floats) -> float:
    """vᵀ·K·v, of a matrix that has not been factorised."""
    size, width = band.shape
    total = 0.0
    for column in range(size):
        total += band[column, 0] * vector[column] ** 2
        for below in range(1, min(width, size - column)):
            total += 2 * band[column, below] * vector[column] * vector[column + below]
    return total


@kernel
def dot(first: Floats, second: Floats) -> float:
    """The scalar product."""
    total = 0.0
    for index in range(len(first)):
        total += first[index] * second[index]
    return total
