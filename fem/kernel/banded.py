"""A symmetric banded solver. It does not pivot, so the signs of its pivots count the unstable modes."""

import numpy as np

from fibre.compiling import Floats, kernel

# Indices are unsigned, which spares each access a test for a negative one.
_ONE = np.uint64(1)


@kernel
def factorise(band: Floats) -> int:
    """Overwrite with L·D·Lᵀ, keeping 1/D on the diagonal. Returns the number of negative pivots."""
    size, width = np.uint64(band.shape[0]), np.uint64(band.shape[1])
    negatives = 0
    for row in range(size):
        negatives += band[row, 0] < 0
        inverse = 1 / band[row, 0]
        band[row, 0] = inverse
        for i in range(_ONE, min(width, size - row)):
            if band[row, i] != 0:
                multiplier = band[row, i] * inverse
                for j in range(i, width):
                    band[row + i, j - i] -= multiplier * band[row, j]
                band[row, i] = multiplier
    return negatives


@kernel
def substitute(band: Floats, vector: Floats) -> None:
    """Overwrite a right-hand side with its solution."""
    size, width = np.uint64(band.shape[0]), np.uint64(band.shape[1])
    for row in range(size):
        value = vector[row]
        for i in range(_ONE, min(width, size - row)):
            vector[row + i] -= band[row, i] * value
    for done in range(size):
        back = size - _ONE - done
        value = vector[back] * band[back, 0]
        for i in range(_ONE, min(width, done + _ONE)):
            value -= band[back, i] * vector[back + i]
        vector[back] = value
