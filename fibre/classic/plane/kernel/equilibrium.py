"""Equilibrium at one value of the control, by Newton's method.

The control is the strain of the outline that grows fastest. It is chosen anew at each iteration, so it keeps
growing in double curvature, and moves to a hinge as soon as one forms.
"""

import math
from typing import NamedTuple

from fibre.classic.plane.kernel.chain import curvature_of, load_links, load_sections, strain_of
from fibre.classic.plane.kernel.elimination import eliminate, substitute
from fibre.classic.plane.kernel.records import LOAD, Chain
from fibre.classic.plane.kernel.strips import Section
from fibre.classic.plane.kernel.tangent import assemble
from fibre.runtime.compiling import Floats, inlined, kernel

_LONGEST_CORRECTION = 3.0  # In steps. A section that has yielded through asks for far longer ones.
_BALANCED = 1e-12  # Forces that balance to this share of the squash load are as close as rounding allows.


OPEN, BY_LOAD = -1, -2  # In place of a control's station: the strain that grows fastest, or the load itself.


class Control(NamedTuple):
    """A weighted sum of one station's strain and curvature. The station may also be OPEN or BY_LOAD."""

    station: int
    strain: float
    curvature: float


class Workspace(NamedTuple):
    """The last equilibrium and the trial state, the path's direction at each, a spare state, a first guess, and
    room for two values at each station.
    """

    kept: Floats
    kept_rate: Floats
    trial: Floats
    trial_rate: Floats
    change: Floats
    guess: Floats
    table: Floats


@inlined
def read(chain: Chain, control: Control, state: Floats) -> float:
    """The control's value in a state."""
    j = control.station
    return control.strain * strain_of(chain, state, j) + control.curvature * curvature_of(chain, state, j)


@inlined
def most_strained_of(chain: Chain, state: Floats, response: int) -> tuple[Control, float]:
    """`most_strained` among the sections of one `response`, or among all if that is negative."""
    best, largest = Control(0, 1.0, 0.0), 0.0
    for j in range(len(chain.stations)):
        if response >= 0 and chain.stations[j].response != response:
            continue
        strain, curvature = strain_of(chain, state, j), curvature_of(chain, state, j)
        for y in (chain.stations[j].bottom, chain.stations[j].top):
            if not abs(strain - y * curvature) <= largest:
                sign = math.copysign(1.0, strain - y * curvature)
                best, largest = Control(j, sign, -sign * y), abs(strain - y * curvature)
    return best, largest


@kernel
def most_strained(chain: Chain, state: Floats) -> tuple[Control, float]:
    """The point of the outline with the largest strain, signed so as to make it positive, and that strain."""
    return most_strained_of(chain, state, -1)


@kernel
def combine(out: Floats, share: float, state: Floats, other_share: float, other: Floats) -> None:
    """Write a weighted sum of two states."""
    for index in range(len(out)):
        out[index] = share * state[index] + other_share * other[index]


@inlined
def find_equilibrium(
    chain: Chain, section: Section, work: Workspace, stage: int, chosen: Control, limits: tuple[float, float, int]
) -> tuple[int, int, Control]:
    """Correct the trial state, and leave its change with the load in `trial_rate`.

    `limits` are the step, the precision of the load, and the most iterations, of which the predictor was the
    first. Returns the iterations (0 if it failed), the number of unstable modes, and the control.
    """
    (step, precision, most), control = limits, chosen
    for iteration in range(2, most + 1):
        load_sections(chain, section, work.kept, work.trial)
        load_links(chain, stage, work.trial)
        balanced = assemble(chain, stage, work.trial) < _BALANCED  # Strains may still be open on a level plateau.
        unstable = eliminate(chain)
        for column in range(2):
            substitute(chain, column, work.trial_rate if column == LOAD else work.change)
        if chosen.station < 0:
            control = most_strained(chain, work.trial_rate)[0]
        along = read(chain, control, work.change) / read(chain, control, work.trial_rate)
        along *= chosen.station != BY_LOAD
        combine(work.change, 1.0, work.change, -along, work.trial_rate)
        size = most_strained(chain, work.change)[1]
        if not size + abs(along) < math.inf:
            break
        if balanced:
            return iteration, unstable, control
        combine(work.trial, 1.0, work.trial, min(1.0, _LONGEST_CORRECTION * step / size), work.change)
        if size < math.sqrt(precision) * step and abs(along) < precision * abs(work.trial[-1]):
            return iteration, unstable, control
    return 0, 0, control
