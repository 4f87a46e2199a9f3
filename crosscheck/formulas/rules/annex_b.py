"""The interaction factors of EN 1993-1-1:2005, Annex B. As there, y-y is the major axis and z-z the minor one."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from crosscheck.formulas.stability.restraints import Restraints
from fibre.runtime.compiling import Floats

SWAY = 0.9  # Cm of a member that buckles by swaying: the note to Table B.3.
_STRAIGHT = 1e-9  # A diagram that departs from its chord by less than this share is straight.


class Axis(NamedTuple):
    """For buckling about one axis: λ̄, the force over the buckling resistance, and the moment factor Cm."""

    slenderness: float
    n: float
    moment_factor: float


def k_yy(major: Axis, *, plastic: bool) -> float:
    """Table B.1. It is also kzz of a hollow section, and of any section in class 3."""
    growth = min(major.slenderness - 0.2, 0.8) if plastic else 0.6 * min(major.slenderness, 1.0)
    return major.moment_factor * (1 + growth * major.n)


def k_zz(minor: Axis, *, plastic: bool, open_section: bool) -> float:
    """Table B.1."""
    if plastic and open_section:
        return minor.moment_factor * (1 + min(2 * minor.slenderness - 0.6, 1.4) * minor.n)
    return k_yy(minor, plastic=plastic)


def k_zy_if_it_twists(minor: Axis, twisting_factor: float, *, plastic: bool) -> float:
    """Table B.2, for a member that is susceptible to torsion. `twisting_factor` is CmLT."""
    factor = 1 - (0.1 if plastic else 0.05) * min(minor.slenderness, 1.0) * minor.n / (twisting_factor - 0.25)
    return min(factor, 0.6 + minor.slenderness) if plastic and minor.slenderness < 0.4 else factor


def moment_factor(ends: tuple[float, float], span: float | None = None, *, uniform: bool = True) -> float:
    """Cm of Table B.3, from the end moments, and the `span` moment under a `uniform` or else a concentrated load."""
    smaller, larger = sorted(ends, key=abs)
    psi = smaller / larger if larger else 1.0
    if span is None:
        return max(0.6 + 0.4 * psi, 0.4)
    if abs(span) >= abs(larger):
        ratio = larger / span
        base = 0.95 if uniform else 0.90
        return base + (1 - base) * ratio * (1 + 2 * psi if ratio < 0 and psi < 0 else 1)
    ratio, reversal = span / larger, max(-psi, 0.0)
    if ratio >= 0:
        return max(0.2 + 0.8 * ratio, 0.4)
    return max((0.1 * (1 + reversal) if uniform else 0.2 * reversal) - 0.8 * ratio, 0.4)


def member_moment_factor(stations: Floats, moments: Floats, restraints: Restraints, *, uniform: bool) -> float:
    """Cm on a member's greatest moment: that which covers each length between two braced points.

    The table has nothing for an elastic brace, nor for an overhang beyond a brace, and they are given 1.
    """
    places, greatest = [at for at, _ in restraints.supports], np.abs(moments).max()
    if not greatest or any(stiffness < math.inf for _, stiffness in restraints.supports):
        return 1.0
    if len(places) < 2 or places[0] > 0 or places[-1] < 1:
        return SWAY if len(places) == 1 and places[0] in (0, 1) else 1.0
    spans = [(stations >= low) & (stations <= high) for low, high in pairwise(places)]
    return float(max(_equivalent_moment(stations[own], moments[own], uniform) for own in spans) / greatest)


def _equivalent_moment(stations: Floats, moments: Floats, uniform: bool) -> float:
    """Cm times the greatest moment. The span moment is the largest peak between the ends, or else that at mid-span."""
    ends, greatest = (float(moments[0]), float(moments[-1])), float(np.abs(moments).max())
    if np.abs(moments - np.interp(stations, stations[[0, -1]], ends)).max() <= _STRAIGHT * greatest:
        return greatest * moment_factor(ends)
    peaks = [peak for peak in (moments.min(), moments.max()) if not min(ends) <= peak <= max(ends)]
    span = max(peaks, key=abs) if peaks else np.interp(stations[[0, -1]].mean(), stations, moments)
    return greatest * moment_factor(ends, float(span), uniform=uniform)
