"""The lowest local mode of a whole section, quickly enough for every row of a study."""

import functools
import math
from dataclasses import replace

import numpy as np

from fibre.sections import Section
from fibre.strips.assembly import assemble
from fibre.strips.buckling import one_thread
from fibre.strips.profile import Moduli, Profile, Restraint
from fibre.strips.shapes import centre_line

_DEGREE = 6  # A web in bending, the worst case, is then within 0.5 %.
_STEP = 1.35  # From one half-wavelength that is tried to the next.
# In widths of the widest wall: beyond the first, a dip is no local mode; at the second, an outstand is within 3 % of
# its lowest stress; and the third is the longest buckle that is reported, since a shorter one is the safer.
_LONGEST_DIP, _LONG, _LONGEST_BUCKLE = 5.0, 10.0, 3.0


@functools.lru_cache(maxsize=256)
def local_mode(section: Section, poisson: float, compression: tuple[float, ...]) -> tuple[float, float]:
    """The critical stress over E, and the half-wavelength in mm, for the stresses at the nodes of `centre_line`.

    It is the lowest dip of the signature curve. Where there is none, as for an angle, the folds are held in place.
    """
    profile = centre_line(section, Moduli.isotropic(1.0, poisson))
    with one_thread():
        dip = _lowest_dip(profile, compression)
        return dip or _lowest_dip(held := _with_folds_held(profile), compression) or _long_wave(held, compression)


def _lowest_dip(profile: Profile, compression: tuple[float, ...]) -> tuple[float, float] | None:
    assembly, widest = assemble(profile, np.array(compression), _DEGREE), profile.widths.max()
    places = np.arange(*np.log([max(profile.widths.min() / 2, widest / 10), _LONGEST_DIP * widest, _STEP]))

    def stresses(logarithms: np.ndarray) -> np.ndarray:
        return np.array([assembly.solve(math.exp(each))[0] for each in logarithms])

    curve = stresses(places)
    dips = [i for i in range(1, len(curve) - 1) if math.inf > curve[i - 1] > curve[i] <= curve[i + 1] < math.inf]
    if not dips:
        return None
    at = min(dips, key=lambda index: curve[index])
    before, lowest, after = np.log(curve[at - 1 : at + 2])
    bottom = places[at] + math.log(_STEP) * (before - after) / (2 * (before - 2 * lowest + after))
    return float(min(curve[at], stresses(np.array([bottom]))[0])) * max(compression), math.exp(bottom)


def _with_folds_held(profile: Profile) -> Profile:
    directions: dict[int, list[np.ndarray]] = {}
    for first, second, _ in profile.walls:
        for node in first, second:
            directions.setdefault(node, []).append(profile.nodes[second] - profile.nodes[first])
    folds = [node for node, own in directions.items() if np.linalg.matrix_rank(np.array(own), rtol=1e-6) > 1]
    return replace(profile, restraints=tuple(Restraint.rigid(node, "z", "y") for node in folds))


def _long_wave(profile: Profile, compression: tuple[float, ...]) -> tuple[float, float]:
    widest = float(profile.widths.max())
    factor = assemble(profile, np.array(compression), _DEGREE).solve(_LONG * widest)[0]
    return factor * max(compression), _LONGEST_BUCKLE * widest
