"""Buckling at one half-wavelength, and the signature curve over many."""

import functools
import math
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize
from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped, unused-ignore]

from fibre.collapse import require_tolerance
from fibre.errors import InputError, require_finite, require_positive
from fibre.runtime.compiling import Floats
from fibre.strips.assembly import assemble
from fibre.strips.modes import Mode, Signature
from fibre.strips.profile import Profile

# Each step adds both even and odd polynomials, so that no mode's symmetry can pass for convergence.
_DEGREES = (4, 6, 8, 10, 14, 20, 28, 40)
_LONGEST = 1e5  # Half-wavelength over the profile's extent. Beyond it, rounding would spoil the answer.
# On matrices this small, BLAS threads only wait for one another: on a busy machine, for 80 times as long as the work.
one_thread = functools.partial(ThreadpoolController().limit, limits=1, user_api="blas")


def buckle(profile: Profile, compression: ArrayLike, half_wavelength: float, tolerance: float = 1e-4) -> Mode:
    """The lowest mode with this half-wavelength in mm, to a relative `tolerance`.

    `compression` is the stress along the member in MPa, positive in compression: one number, or one for each node,
    with straight lines between. `Profile.compression` gives it from a load and moments.
    """
    return _solver(profile, compression, tolerance)(half_wavelength)


def signature(
    profile: Profile,
    compression: ArrayLike = 1.0,
    half_wavelengths: Iterable[float] | None = None,
    tolerance: float = 1e-4,
) -> Signature:
    """The lowest factor against the half-wavelength, with each dip of that curve located.

    By default the half-wavelengths run from a fraction of the walls' widths to 100 times the profile's extent.
    They are in mm.
    """
    solve = _solver(profile, compression, tolerance)
    lengths = sorted(set(_usual_lengths(profile) if half_wavelengths is None else half_wavelengths))
    if not lengths:
        raise InputError("half_wavelengths", "there are none", "give lengths in mm, or leave them out")
    modes = [solve(length) for length in lengths]
    minima = [
        _bottom(solve, before, dip, after, tolerance)
        for before, dip, after in zip(modes, modes[1:], modes[2:], strict=False)
        if before.factor > dip.factor <= after.factor
        and max(before.factor, after.factor) > dip.factor * (1 + tolerance)
    ]
    return Signature(tuple(modes), tuple(minima))


def _solver(profile: Profile, compression: ArrayLike, tolerance: float) -> Callable[[float], Mode]:
    """A function of the half-wavelength, which keeps the assemblies that it has made."""
    require_tolerance(tolerance)
    stress = _nodal_stress(profile, compression)
    assembled = functools.cache(lambda degree: assemble(profile, stress, degree))

    def solve(half_wavelength: float) -> Mode:
        require_positive(half_wavelength=half_wavelength)
        if half_wavelength > (longest := _LONGEST * profile.extent):
            raise InputError("half_wavelength", f"{half_wavelength:g} is too long", f"give at most {longest:.3g} mm")
        previous = math.inf
        for degree in _DEGREES:
            with one_thread():
                factor, vector = assembled(degree).solve(half_wavelength)
            if (error := abs(previous / factor - 1)) <= tolerance:
                shape = functools.partial(assembled(degree).movements, vector)
                return Mode(profile, float(half_wavelength), factor, factor * float(stress.max()), error, shape)
            previous = factor
        problem = f"at a half-wavelength of {half_wavelength:g} mm, the buckle is too narrow for its wall to resolve"
        raise InputError("nodes", problem, "add a node to that wall near the buckle, or loosen the tolerance")

    return solve


def _nodal_stress(profile: Profile, compression: ArrayLike) -> Floats:
    count = len(profile.nodes)
    if np.shape(compression) not in ((), (count,)):
        raise InputError("compression", f"the profile has {count} nodes", "give one stress, or one for each node")
    stress = np.broadcast_to(compression, count)
    for value in stress.tolist():
        require_finite(compression=value)
    if stress.max() <= 0:
        raise InputError("compression", "nothing is compressed, so nothing buckles", "count compression as positive")
    return stress.astype(float)


def _usual_lengths(profile: Profile) -> Floats:
    shortest, longest = (
        np.clip(profile.widths.min() / 2, *profile.widths.max() / np.array([40, 8])),
        100 * profile.extent,
    )
    return np.geomspace(shortest, longest, round(12 * math.log10(longest / shortest)))


def _bottom(solve: Callable[[float], Mode], before: Mode, dip: Mode, after: Mode, tolerance: float) -> Mode:
    """The curve is flat at a minimum, so the square root of the tolerance is enough for its place."""
    tried = [dip]

    def factor(logarithm: float) -> float:
        tried.append(solve(math.exp(logarithm)))
        return tried[-1].factor

    bounds = math.log(before.half_wavelength), math.log(after.half_wavelength)
    optimize.minimize_scalar(factor, bounds=bounds, method="bounded", options={"xatol": math.sqrt(tolerance) / 3})
    return min(tried, key=lambda mode: mode.factor)
