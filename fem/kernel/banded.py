"""A symmetric banded solver. It does not pivot, so the signs of its pivots count the unstable modes."""

from fibre.compiling import Floats, kernel


@kernel
def factorise(band: Floats) -> int:
    """Overwrite with L·D·Lᵀ, keeping 1/D on the diagonal. Returns the number of negative pivots."""
    size, width = band.shape
    negatives = 0
    for row in range(size):
        negatives += band[row, 0] < 0
        inverse = 1 / band[row, 0]
        band[row, 0] = inverse
        for i in range(1, min(width, size - row)):
            multiplier = band[row, i] * inverse
            for j in range(i, width):
                band[row + i, j - i] -= multiplier * band[row, j]
            band[row, i] = multiplier
    return negatives


@kernel
def substitute(band: Floats, vector: Floats) -> None:
    """Overwrite a right-hand side with its solution."""
    size, width = band.shape
    for row in range(size):
        value = vector[row]
        for i in range(1, min(width, size - row)):
            vector[row + i] -= band[row, i] * value
    for row in range(size - 1, -1, -1):
        value = vector[row] * band[row, 0]
        for i in range(1, min(width, size - row)):
            value -= band[row, i] * vector[row + i]
        vector[row] = value
