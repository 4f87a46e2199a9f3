"""The response of a section of fibres.

A fibre whose plastic strains add up to p, and whose elastic trial stress is t, carries min(|t|, f(p + |t|/E)), where
f is first loading. That is isotropic hardening, with no iteration.
"""

import math

from fem.space.kernel.tables import STRAINS, Fibres, History, Laws, Scratch
from fibre.runtime.compiling import Floats, inlined, kernel

_LEAST_MODULUS = 1e-9  # As a share of E, in the tangent only: it keeps a fully plastic section's pivots above rounding.


@inlined
def _strain(arms: Floats, point: int, strains: Floats) -> float:
    bending = arms[1, point] * strains[1] + arms[2, point] * strains[2]
    return float(strains[0] + bending + arms[3, point] * strains[3] + arms[4, point] * strains[4])


@kernel
def largest_strain(corners: Floats, strains: Floats) -> float:
    """The largest strain, of either sign, at the corners of the outline."""
    largest = 0.0
    for corner in range(corners.shape[1]):
        largest = max(largest, abs(_strain(corners, corner, strains)))
    return largest


@kernel
def largest_compression(corners: Floats, strains: Floats) -> float:
    """The largest shortening at the corners of the outline, or 0."""
    largest = 0.0
    for corner in range(corners.shape[1]):
        largest = max(largest, -_strain(corners, corner, strains))
    return largest


@kernel
def _return_to_line(
    modulus: float, line: Floats, stress: Floats, tangent: Floats, plastic: Floats, hardening: Floats
) -> None:
    """Turn trial stresses into stresses, for a law that is one straight line beyond yield. This loop vectorises."""
    start, strength, slope = line[0], line[1], line[2]
    soft = max(slope, _LEAST_MODULUS * modulus)
    for f in range(len(stress)):
        size = abs(stress[f])
        excess = max(size - strength - slope * (hardening[f] + size / modulus - start), 0.0)
        tangent[f] = soft if excess > 0.0 else modulus
        hardening[f] += excess / modulus
        plastic[f] += math.copysign(excess, stress[f]) / modulus
        stress[f] -= math.copysign(excess, stress[f])


@kernel
def _return_to_curve(
    modulus: float, pieces: Floats, stress: Floats, tangent: Floats, plastic: Floats, hardening: Floats
) -> None:
    """The same for any law. Neighbours have like strains, so each search starts from the last fibre's piece."""
    k = 0
    for f in range(len(stress)):
        size = abs(stress[f])
        strain = hardening[f] + size / modulus
        tangent[f] = modulus
        if strain <= pieces[0, 0]:
            continue
        while k > 0 and strain < pieces[k, 0]:
            k -= 1
        while k + 1 < len(pieces) and strain >= pieces[k + 1, 0]:
            k += 1
        x = strain - pieces[k, 0]
        excess = size - (pieces[k, 1] + x * (pieces[k, 2] + x * (pieces[k, 3] + x * pieces[k, 4])))
        if excess > 0.0:
            tangent[f] = max(pieces[k, 2] + x * (2 * pieces[k, 3] + 3 * x * pieces[k, 4]), _LEAST_MODULUS * modulus)
            hardening[f] += excess / modulus
            plastic[f] += math.copysign(excess, stress[f]) / modulus
            stress[f] -= math.copysign(excess, stress[f])


@kernel
def respond(fibres: Fibres, laws: Laws, old: History, new: History, station: int, scratch: Scratch) -> None:
    """From the section's strains in `scratch`, fill in its forces and its stiffness, and the fibres' new history."""
    stress, tangent, plastic, hardening = scratch.stress, scratch.modulus, new.plastic[station], new.hardening[station]
    for f in range(len(stress)):
        plastic[f], hardening[f] = old.plastic[station, f], old.hardening[station, f]
    for f in range(len(stress)):
        stress[f] = _strain(fibres.arms, f, scratch.strains) - plastic[f]
    for m in range(len(laws.modulus)):
        own, pieces = slice(fibres.first[m], fibres.first[m + 1]), laws.pieces[laws.first[m] : laws.first[m + 1]]
        trial, modulus = stress[own], laws.modulus[m]
        for f in range(len(trial)):
            trial[f] *= modulus
        if len(pieces) == 1:
            _return_to_line(modulus, pieces[0], trial, tangent[own], plastic[own], hardening[own])
        else:
            _return_to_curve(modulus, pieces, trial, tangent[own], plastic[own], hardening[own])
    _integrate(fibres, scratch)


@kernel
def _integrate(fibres: Fibres, scratch: Scratch) -> None:
    arms, area, stress, tangent = fibres.arms, fibres.area, scratch.stress, scratch.modulus
    for i in range(STRAINS):
        force = 0.0
        for f in range(len(area)):
            force += area[f] * arms[i, f] * stress[f]
        scratch.forces[i] = force
    for f in range(len(area)):
        tangent[f] *= area[f]
    for i in range(STRAINS):
        for j in range(i + 1):
            stiffness = 0.0
            for f in range(len(area)):
                stiffness += tangent[f] * arms[i, f] * arms[j, f]
            scratch.stiffness[i, j] = scratch.stiffness[j, i] = stiffness
