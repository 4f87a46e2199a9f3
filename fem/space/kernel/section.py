"""The response of a section of fibres.

A fibre whose plastic strains add up to p, and whose elastic trial stress is t, carries min(|t|, f(p + |t|/E)), where
f is first loading. That is isotropic hardening, with no iteration.
"""

import math

from fem.space.kernel.tables import STRAINS, Fibres, History, Laws, Scratch
from fibre.runtime.compiling import Floats, inlined, kernel

_LEAST_MODULUS = 1e-9  # As a share of E, in the tangent only: it keeps a fully plastic section's pivots above rounding.

Five = tuple[float, float, float, float, float]  # A value for each of a section's strains.


@inlined
def _five(values: Floats) -> Five:
    return values[0], values[1], values[2], values[3], values[4]


@inlined
def _strain(arms: Floats, point: int, strains: Five) -> float:
    bending = arms[1, point] * strains[1] + arms[2, point] * strains[2]
    return float(strains[0] + bending + arms[3, point] * strains[3] + arms[4, point] * strains[4])


@kernel
def largest_strain(corners: Floats, strains: Floats) -> float:
    """The largest strain, of either sign, at the corners of the outline."""
    largest = 0.0
    for corner in range(corners.shape[1]):
        largest = max(largest, abs(_strain(corners, corner, _five(strains))))
    return largest


@kernel
def largest_compression(corners: Floats, strains: Floats) -> float:
    """The largest shortening at the corners of the outline, or 0."""
    largest = 0.0
    for corner in range(corners.shape[1]):
        largest = max(largest, -_strain(corners, corner, _five(strains)))
    return largest


@kernel
def _flow_on_line(
    modulus: float, line: Floats, trial: Floats, hardening: Floats, flow: Floats, tangent: Floats
) -> None:
    """The plastic strains of a step, for a law that is one straight line beyond yield. This loop vectorises."""
    start, strength, slope = line[0], line[1], line[2]
    soft = max(slope, _LEAST_MODULUS * modulus)
    for f in range(len(trial)):
        size = abs(trial[f])
        excess = max(size - (strength + slope * (hardening[f] + size - start)) / modulus, 0.0)
        flow[f], tangent[f] = math.copysign(excess, trial[f]), soft if excess > 0.0 else modulus


@kernel
def _flow_on_curve(
    modulus: float, pieces: Floats, trial: Floats, hardening: Floats, flow: Floats, tangent: Floats
) -> None:
    """The same for any law. Neighbours have like strains, so each search starts from the last fibre's piece."""
    k = 0
    for f in range(len(trial)):
        strain = hardening[f] + abs(trial[f])
        flow[f], tangent[f] = 0.0, modulus
        if strain <= pieces[0, 0]:
            continue
        while k > 0 and strain < pieces[k, 0]:
            k -= 1
        while k + 1 < len(pieces) and strain >= pieces[k + 1, 0]:
            k += 1
        x = strain - pieces[k, 0]
        excess = abs(trial[f]) - (pieces[k, 1] + x * (pieces[k, 2] + x * (pieces[k, 3] + x * pieces[k, 4]))) / modulus
        if excess > 0.0:
            flow[f] = math.copysign(excess, trial[f])
            tangent[f] = max(pieces[k, 2] + x * (2 * pieces[k, 3] + 3 * x * pieces[k, 4]), _LEAST_MODULUS * modulus)


@kernel
def _load_fibres(fibres: Fibres, laws: Laws, history: History, station: int, scratch: Scratch) -> None:
    """Fill in each fibre's stress, its tangent, and the plastic strain of this step."""
    stress, plastic, strains = scratch.stress, history.plastic[station], _five(scratch.strains)
    for f in range(len(stress)):
        stress[f] = _strain(fibres.arms, f, strains) - plastic[f]
    for m in range(len(laws.modulus)):
        own, pieces = slice(fibres.first[m], fibres.first[m + 1]), laws.pieces[laws.first[m] : laws.first[m + 1]]
        modulus, trial, hardening, flow = (
            laws.modulus[m],
            stress[own],
            history.hardening[station][own],
            scratch.flow[own],
        )
        if len(pieces) == 1:
            _flow_on_line(modulus, pieces[0], trial, hardening, flow, scratch.modulus[own])
        else:
            _flow_on_curve(modulus, pieces, trial, hardening, flow, scratch.modulus[own])
        for f in range(len(trial)):
            trial[f] = modulus * (trial[f] - flow[f])


@inlined
def _plus(total: Five, factor: float, arms: Five) -> Five:
    a, b, c, d, e = total
    return a + factor * arms[0], b + factor * arms[1], c + factor * arms[2], d + factor * arms[3], e + factor * arms[4]


@kernel
def _integrate(fibres: Fibres, scratch: Scratch) -> None:
    """One pass over the fibres, with every sum in a register."""
    arms, area, stress, tangent = fibres.arms, fibres.area, scratch.stress, scratch.modulus
    forces = k0 = k1 = k2 = k3 = k4 = (0.0, 0.0, 0.0, 0.0, 0.0)
    for f in range(len(area)):
        arm, own = (1.0, arms[1, f], arms[2, f], arms[3, f], arms[4, f]), area[f] * tangent[f]
        forces, k0, k1 = _plus(forces, area[f] * stress[f], arm), _plus(k0, own, arm), _plus(k1, own * arm[1], arm)
        k2, k3, k4 = _plus(k2, own * arm[2], arm), _plus(k3, own * arm[3], arm), _plus(k4, own * arm[4], arm)
    rows = k0, k1, k2, k3, k4
    for i in range(STRAINS):
        scratch.forces[i] = forces[i]
        for j in range(i, STRAINS):
            scratch.stiffness[i, j] = scratch.stiffness[j, i] = rows[i][j]


@kernel
def _is_elastic(fibres: Fibres, history: History, station: int, strains: Floats) -> bool:
    """Whether a section is sure to be elastic, and always to have been."""
    reached = 0.0
    for i in range(STRAINS):
        reached += abs(strains[i]) * fibres.reach[i]
    return bool(reached < history.margin[station])


@kernel
def respond(fibres: Fibres, laws: Laws, history: History, station: int, scratch: Scratch) -> None:
    """From the section's strains in `scratch`, fill in its forces and its stiffness. History is only read."""
    if not _is_elastic(fibres, history, station, scratch.strains):
        _load_fibres(fibres, laws, history, station, scratch)
        _integrate(fibres, scratch)
        return
    for i in range(STRAINS):
        scratch.forces[i] = fibres.locked[i]
        for j in range(STRAINS):
            scratch.forces[i] += fibres.elastic[i, j] * scratch.strains[j]
            scratch.stiffness[i, j] = fibres.elastic[i, j]


@kernel
def commit(fibres: Fibres, laws: Laws, history: History, station: int, scratch: Scratch) -> None:
    """Make the section's strains in `scratch` part of its history."""
    if not _is_elastic(fibres, history, station, scratch.strains):
        _load_fibres(fibres, laws, history, station, scratch)
        plastic, hardening, history.margin[station] = history.plastic[station], history.hardening[station], 0.0
        for f in range(len(plastic)):
            plastic[f] += scratch.flow[f]
            hardening[f] += abs(scratch.flow[f])
