"""One step along the path: how long it may be, and whether it holds a maximum or a bifurcation."""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.chain import load_links
from fibre.classic.plane.kernel.elimination import eliminate, substitute
from fibre.classic.plane.kernel.equilibrium import BY_LOAD, OPEN, Control, Workspace, combine, most_strained, read
from fibre.classic.plane.kernel.gauges import most_bent, softest
from fibre.classic.plane.kernel.records import UNBALANCE, Chain
from fibre.classic.plane.kernel.tangent import assemble
from fibre.runtime.compiling import Records, inlined, kernel

# How to load the member on one mesh.
PLAN = np.dtype(
    [
        ("stations", "i8"),  # The count of rows that the mesh has in the grid.
        ("strips", "i8"),
        ("tilt", "f8"),  # The slope that a level plateau is given, over E.
        ("increment", "f8"),  # The largest strain increment, over the largest strain so far or over `scale`.
        ("shed", "f8"),  # The force that may be shed in the step in which material begins to unload.
        ("precision", "f8"),  # How closely a maximum is located.
        ("finite", "f8"),  # See `STRUCTURE`.
        ("scale", "f8"),  # A strain that is typical of collapse.
        ("strain_limit", "f8"),
        ("targets", "f8", 2),  # The factors at which the HELD and the GROWING loads stop.
        ("fall", "f8"),  # After a maximum, go on until the load is this fraction of it.
        ("definite", "f8"),  # Where the load recovers, a fall to this fraction makes a maximum count.
        ("expected", "f8"),  # The peak strain at the maximum of the mesh before, or 0.
        ("side", "f8"),  # Which way a straight bar starts to bend. With 0, a bowed one goes on as it began.
        ("iterations", "i8"),
    ]
)

PROGRESS = np.dtype(
    [
        ("stage", "i8"),  # Whether the HELD or the GROWING loads are being applied.
        ("step", "f8"),
        ("tries", "i8"),  # Since the last step that was kept.
        ("falling", "i8"),
        ("unstable", "i8"),
        ("pushed", "i8"),  # The station by whose curvature a bifurcation is being left, or -1.
        ("squeezed", "i8"),  # The station whose shortening leads round a corner of the path, or -1.
        ("squeezes", "i8"),  # Since the path last moved on.
        ("forked", "i8"),
        ("maximum", "f8"),  # The highest maximum so far, or 0.
        ("iterations", "i8"),
        ("calm", "f8"),  # The peak strain up to which next to nothing has unloaded.
        ("leap", "f8"),  # The length of the first step, if it starts from a guess. See `head_start`.
    ]
)

FLAT = 2e-7  # A load that changes by less than this share while the strain doubles is level: it may be rounding.
_LEVEL_END = 0.01  # A tangent that loses less than this share of the precision over a step is level.
_INVERSE_ITERATIONS = 4  # Next to a bifurcation, one would find the mode. Where stiffness drops at once, a few do.
_PUSH = 0.01  # The first step along a mode, over the strain so far.
_SQUEEZE = 0.002  # The first step of a squeezed station, over the strain so far.


class Step(NamedTuple):
    """A step that found equilibrium, and the load's rise over it: by the first tangent, in fact, and by the last."""

    unstable: int
    early: float
    rise: float
    late: float


@inlined
def chosen_control(progress: Records, lands: bool) -> Control:
    """The control that a push or a squeeze has fixed, or that of a step that `lands` on the full held loads."""
    if progress.squeezed >= 0:
        return Control(progress.squeezed, 1.0, 0.0)
    return Control(progress.pushed if progress.pushed >= 0 else BY_LOAD if lands else OPEN, 0.0, 1.0)


@kernel
def measure(chain: Chain, work: Workspace, control: Control, unstable: int) -> tuple[bool, Step]:
    """Whether a step has led forwards, and what it gained. The new tangent is turned forwards, and scaled."""
    moved = read(chain, control, work.trial) - read(chain, control, work.kept)
    before, after = moved / read(chain, control, work.kept_rate), moved / read(chain, control, work.trial_rate)
    if not unstable and after < -FLAT * work.kept[-1]:
        after = -after  # A stable bar that sheds load is only being unloaded.
    scale = math.copysign(1 / most_strained(chain, work.trial_rate)[1], after)
    combine(work.trial_rate, scale, work.trial_rate, 0.0, work.trial_rate)
    return before > 0, Step(unstable, before * work.kept_rate[-1], work.trial[-1] - work.kept[-1], after)


@inlined
def narrow(step: Step, pushed: bool, allowed: float) -> float:
    """The fraction to try of a step that holds a maximum, or 1 once its tangents hem that in closely enough."""
    early, rise, late = math.inf if pushed else step.early, step.rise, min(step.late, 0.0)
    # A step that ends level though unstable, or with two modes unstable, may have jumped to the straight bar.
    if not late <= rise <= early or step.unstable > 1 or (step.unstable and -late < allowed * _LEVEL_END):
        return 0.4 if max(abs(rise), step.early, -late if pushed else 0.0) > allowed else 1.0
    highest = rise - late if pushed else early * (rise - late) / (early - late)
    if not highest - max(rise, 0.0) > allowed:
        return 1.0
    if pushed:
        return 0.4
    # The top of the cubic through both ends.
    b, a = 3 * rise - 2 * early - late, early + late - 2 * rise
    top = early / (math.sqrt(max(b * b - 3 * a * early, 0.0)) - b)
    return min(max(top, 0.03), 0.95) if top > 0 else 0.4


@inlined
def hides_a_dip(step: Step, allowed: float) -> bool:
    """Whether the cubic through a step that rises at both ends falls in between."""
    if min(step.early, step.late) <= 0:
        return False
    return 3 * (step.rise + allowed) < step.early + step.late - math.sqrt(step.early * step.late)


@inlined
def push(chain: Chain, work: Workspace, plan: Records, progress: Records, strain: float) -> None:
    """At a bifurcation, aim along the buckling mode, which inverse iteration finds."""
    stations, links, mode = chain.stations, chain.links, work.change
    for j in range(len(stations)):
        station, along = stations[j], stations[j].x / stations[-1].x
        station.axial, station.centre, station.bending = station.kept[0], station.kept[1], station.kept[2]
        mode[station.link] = math.cos(math.pi * along) + along * (1 - along) * (1 - 3 * along)  # A share of every mode.
    load_links(chain, progress.stage, work.kept)
    for _ in range(_INVERSE_ITERATIONS):
        assemble(chain, progress.stage, work.kept)
        for i in range(len(links)):
            chain.columns[i, UNBALANCE] = 0.0
        for j in range(len(stations)):
            i = stations[j].link
            stations[j].by[UNBALANCE], chain.columns[i, UNBALANCE] = 0.0, -links[i].length * mode[i]
        for k in range(len(chain.border)):
            chain.border[k, UNBALANCE] = 0.0
        eliminate(chain)
        substitute(chain, UNBALANCE, mode)
    bending = Control(most_bent(chain, mode), 0.0, 1.0)
    side = plan.side if plan.side else read(chain, bending, work.kept_rate)
    scale = math.copysign(1 / most_strained(chain, mode)[1], side * read(chain, bending, mode))
    combine(work.kept_rate, scale, mode, 0.0, mode)
    progress.pushed, progress.forked, progress.step = bending.station, 1, _PUSH * strain


@inlined
def squeeze(chain: Chain, work: Workspace, progress: Records, strain: float) -> None:
    """Where a station gives way, the path turns too sharply for its tangent. So shorten that station instead."""
    progress.squeezed = softest(chain, progress.squeezed)
    combine(work.kept_rate, 0.0, work.kept, 0.0, work.kept)
    work.kept_rate[len(chain.links) + progress.squeezed] = -1.0
    progress.squeezes += 1
    progress.step, progress.tries = _SQUEEZE * progress.squeezes * strain, 0
