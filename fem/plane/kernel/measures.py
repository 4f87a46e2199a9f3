"""Sizes of states and steps. All are taken from the sections' strains, so none depends on the units."""

import math

from fem.averaging import ROW, greatest_mean
from fem.plane.kernel.cells import Deformation
from fem.plane.kernel.element import WEIGHTS, XI
from fem.plane.kernel.records import CURVATURE, ELASTIC, HARDENING, PERFECTLY_PLASTIC, STATIONS, STRAIN
from fibre.runtime.compiling import Floats, Records, inlined, kernel

HINGE = 1e-4  # A station with less than this share of its bending stiffness carries all but 0.1 % of its limit.
_LARGEST_STRAIN = 0.5  # The most that a strain limit may be.
_CRUSHED = 0.4  # The mean strain of an element. Beyond it, the geometry of its hinge errs, and makes false maxima.


@inlined
def deformation(element: Records, vector: Floats, station: int, factor: float) -> Deformation:
    return factor * vector[element.block + STRAIN + station], factor * vector[element.block + CURVATURE + station]


@kernel
def size(elements: Records, vector: Floats) -> float:
    """The largest strain in a state or in a step."""
    largest = 0.0
    for index in range(len(elements)):
        for i in range(STATIONS):
            strain, curvature = deformation(elements[index], vector, i, 1.0)
            largest = max(largest, abs(strain) + abs(curvature) * elements[index].reach)
    return largest


@inlined
def size_changes(elements: Records, state: Floats, one: Floats, other: Floats) -> tuple[float, float, float]:
    """The `size` of a state, and what each of two changes would add to the strain at that point."""
    found = 0.0, 0.0, 0.0
    for index in range(len(elements)):
        element = elements[index]
        for i in range(STATIONS):
            strain, curvature = deformation(element, state, i, 1.0)
            if abs(strain) + abs(curvature) * element.reach > found[0]:
                sign, lever = math.copysign(1.0, strain), math.copysign(element.reach, curvature)
                a, b = deformation(element, one, i, 1.0), deformation(element, other, i, 1.0)
                found = sign * strain + lever * curvature, sign * a[0] + lever * a[1], sign * b[0] + lever * b[1]
    return found


@kernel
def inner(elements: Records, one: Floats, other: Floats) -> float:
    """The product in which arc length is measured: ∫(ε₁ε₂ + c²κ₁κ₂) ds, with c the reach of the section."""
    total = 0.0
    for index in range(len(elements)):
        element = elements[index]
        for i in range(STATIONS):
            a, b = deformation(element, one, i, 1.0), deformation(element, other, i, 1.0)
            total += WEIGHTS[i] * element.length * (a[0] * b[0] + a[1] * b[1] * element.reach**2)
    return total


@inlined
def least_rigidity(elements: Records) -> float:
    """EA of the lightest section."""
    least = math.inf
    for index in range(len(elements)):
        least = min(least, elements[index].axial)
    return least


@kernel
def hinges(elements: Records) -> tuple[bool, bool]:
    """Whether some station has all but no bending stiffness, and whether one of those will never stiffen again."""
    found = lasting = False
    for index in range(len(elements)):
        for i in range(STATIONS):
            if elements[index].softness[i] < HINGE:
                found, lasting = True, lasting or elements[index].response == PERFECTLY_PLASTIC
    return found, lasting


@kernel
def softest_station(elements: Records, but: int) -> int:
    """Where a state keeps the strain of the softest station, leaving one out. 0 if none has lost half its stiffness."""
    softest, most = 0, 2.0
    for index in range(len(elements)):
        element = elements[index]
        for i in range(STATIONS):
            if element.compliance[i] * element.axial > most and element.block + STRAIN + i != but:
                softest, most = element.block + STRAIN + i, element.compliance[i] * element.axial
    return softest


@kernel
def is_too_deformed(elements: Records, state: Floats, rotation: float) -> bool:
    """Whether a node has turned by more than `rotation`, or a member that cannot yield has left small strains."""
    for element in elements:
        if max(abs(state[element.freedoms[2]]), abs(state[element.freedoms[5]])) > rotation:
            return True
        for i in range(STATIONS if element.response == ELASTIC else 0):
            if max(_edge_strain(element, state, i, 0), _edge_strain(element, state, i, 1)) > _LARGEST_STRAIN:
                return True
    return False


@kernel
def is_crushed(elements: Records, state: Floats) -> bool:
    """A hinge under an axial force changes its length as it turns, and can outgrow a small element."""
    for index in range(len(elements)):
        mean = 0.0
        for i in range(STATIONS):
            mean += WEIGHTS[i] * deformation(elements[index], state, i, 1.0)[0]
        if abs(mean) > _CRUSHED and elements[index].response == PERFECTLY_PLASTIC:
            return True
    return False


@inlined
def _edge_strain(element: Records, state: Floats, station: int, side: int) -> float:
    strain, curvature = deformation(element, state, station, 1.0)
    return float(abs(strain - curvature * (element.top[station] if side else element.bottom[station])))


@kernel
def share_of_limits(elements: Records, state: Floats, tension: bool, table: Floats) -> float:
    """The greatest of the members' mean strains, each over its limit. `table` is workspace."""
    share, count = 0.0, 0
    for index in range(len(elements)):
        element = elements[index]
        table[ROW * count] = element.length
        for i in range(STATIONS):
            strain, curvature = deformation(element, state, i, 1.0)
            low, high = curvature * element.bottom[i] - strain, curvature * element.top[i] - strain
            table[ROW * count + 1 + i] = max(low, high, -min(low, high) if tension else 0.0)
        count += 1
        if index + 1 == len(elements) or not elements[index + 1].joined:
            if element.limit[0]:
                share = max(share, greatest_mean(table, count, element.limit[1]) / element.limit[0])
            count = 0
    return share


@kernel
def outline_strain(elements: Records, state: Floats) -> float:
    """The largest strain on the outline of the members that harden. A parabola finds it between stations."""
    largest, where = -1.0, (0, 0, 0)
    for index in range(len(elements)):
        for i in range(STATIONS if elements[index].response == HARDENING else 0):
            for side in range(2):
                strain = _edge_strain(elements[index], state, i, side)
                if strain > largest:
                    largest, where = strain, (index, i, side)
    index, i, side = where
    if i == STATIONS - 1 and index + 1 < len(elements) and elements[index + 1].continues:
        index, i = index + 1, 0
    element = elements[index]
    if i == 0 and element.continues:
        before = elements[index - 1]
        left = -XI[1] * before.length, _edge_strain(before, state, STATIONS - 2, side)
        return _vertex(left, largest, (XI[1] * element.length, _edge_strain(element, state, 1, side)))
    middle = min(max(i, 1), STATIONS - 2)
    left = XI[middle - 1] - XI[middle], _edge_strain(element, state, middle - 1, side)
    right = XI[middle + 1] - XI[middle], _edge_strain(element, state, middle + 1, side)
    return max(largest, _vertex(left, _edge_strain(element, state, middle, side), right))


@inlined
def _vertex(left: tuple[float, float], middle: float, right: tuple[float, float]) -> float:
    """The top of the parabola through (x, value) on each side of a value at 0, if it lies between them."""
    rise, fall = (left[1] - middle) / left[0], (right[1] - middle) / right[0]
    bend = (fall - rise) / (right[0] - left[0])
    slope = rise - bend * left[0]
    if bend < 0 and left[0] < -slope / (2 * bend) < right[0]:
        return middle - slope**2 / (4 * bend)
    return middle
