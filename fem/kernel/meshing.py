"""Filling the kernel's arrays for one member."""

import math

import numpy as np

from fem.kernel.layout import BLOCK, STATIONS
from fibre.compiling import Floats, Integers, Records, entry

_LANES = 8


@entry
def pack(table: Floats, hardened: Floats, groups: Records) -> Floats:
    """Rows y, E·A and the two of `History`. Each material's group is padded to whole vectors with empty fibres."""
    column = 0
    for index in range(len(groups)):
        groups[index].first = column
        for i in range(len(table)):
            column += table[i, 3] == index
        column += -column % _LANES
        groups[index].last = column
    fibres = np.zeros((4, column))
    for index in range(len(groups)):
        column, modulus = groups[index].first, groups[index].modulus
        for i in range(len(table)):
            if table[i, 3] == index:
                fibres[0, column], fibres[1, column] = table[i, 0], table[i, 1] * modulus
                fibres[2, column], fibres[3, column] = -table[i, 2] / modulus, hardened[i]
                column += 1
    return fibres


@entry
def history_at_rest(fibres: Floats, elements: int) -> Floats:
    """The packed fibres' history, once for each station."""
    count = fibres.shape[1]
    history = np.empty((2, elements * STATIONS * count))
    for row in range(2):
        for station in range(elements * STATIONS):
            for i in range(count):
                history[row, station * count + i] = fibres[2 + row, i]
    return history


@entry
def place(
    elements: Records,
    starts: tuple[int, int, int, int, int],
    edges: tuple[float, float],
    nodes: Integers,
    axis: tuple[float, float],
    xi: Floats,
    bow: Floats,
    fibres: Floats,
    second_order: bool,
) -> None:
    """Fill in a member's elements, with stations at the fractions `xi` of `axis`, offset by `bow`.

    `starts` are its first unknown, history and fibre, and its range of groups.
    """
    span = math.hypot(axis[0], axis[1])
    cos, sin = axis[0] / span, axis[1] / span
    axial = bending = 0.0
    for i in range(fibres.shape[1]):
        axial, bending = axial + fibres[1, i], bending + fibres[1, i] * fibres[0, i] ** 2
    for index in range(len(xi)):
        element = elements[index]
        element.dofs[0], element.dofs[1] = 3 * nodes[index], 3 * nodes[index + 1]
        element.block, element.history = starts[0] + index * BLOCK, starts[1] + index * STATIONS * fibres.shape[1]
        element.first, element.groups[0], element.groups[1] = starts[2:]
        element.bottom, element.top, element.reach = edges[0], edges[1], max(edges[1], -edges[0])
        element.fibres, element.axial, element.bending, element.continues = (
            fibres.shape[1],
            axial,
            bending,
            index > 0,
        )
        along, across = span * (xi[index, -1] - xi[index, 0]), bow[index, -1] - bow[index, 0]
        rise = 0.0 if second_order else across
        element.dx, element.dy = along * cos - rise * sin, along * sin + rise * cos
        element.length, element.tilt = math.hypot(along, rise), (across - rise) / along
        for i in range(STATIONS):
            share = (xi[index, i] - xi[index, 0]) / (xi[index, -1] - xi[index, 0])
            element.bow[i] = (bow[index, i] - bow[index, 0] - share * across) * along / element.length
