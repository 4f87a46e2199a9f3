"""What a mesh takes over from the one before: a state to start from, and the strain at the maximum.

Until something unloads, a state does not depend on the way to it. So a finer mesh goes there in one step, for
which the coarser one's state is the first guess. That step is judged like any other.
"""

from fibre.classic.plane.kernel.equilibrium import Workspace, combine
from fibre.classic.plane.kernel.records import GROWING, HELD, Chain
from fibre.classic.plane.kernel.states import CURVATURE, FIRST_TURN, PEAK_STRAIN, PLACE, STRAIN, TOTALS
from fibre.runtime.compiling import Floats, Records, inlined

# As shares of the strain at the coarser mesh's maximum: where a step is to end before it, and where the next one.
_BEFORE, _BEYOND = 0.985, 1.01
_LONGEST_LEAP = 2.5  # The leap's largest strain is at most this times increment·fy/E, so it shrinks with the mesh.


@inlined
def state_to_pass_on(chain: Chain, rows: Floats, highest: int, plan: Records, progress: Records) -> int:
    """The last state in which almost nothing has unloaded, clearly before the `highest` load. Only a column has one."""
    if progress.forked or plan.targets[HELD] or len(chain.segments) > 1 or chain.segments[0].shared[1]:
        return 0
    reach = min(progress.calm, (1 + _BEFORE) / 2 * rows[highest, TOTALS, PEAK_STRAIN], _LONGEST_LEAP * plan.increment)
    state = 0
    while state < highest and rows[state + 1, TOTALS, PEAK_STRAIN] <= reach:
        state += 1
    return state


@inlined
def take_over(chain: Chain, work: Workspace, progress: Records, start: Floats) -> None:
    """Spread a coarser mesh's state over this mesh. `start` has the rows of that state, end to end."""
    guess, count, k = work.guess, len(start) // (TOTALS + 1), 0
    x, strains, curvatures = start[PLACE * count :], start[STRAIN * count :], start[CURVATURE * count :]
    totals = start[TOTALS * count :]
    guess[0], guess[-1], progress.leap = totals[FIRST_TURN], totals[GROWING], totals[PEAK_STRAIN]
    for j in range(len(chain.stations)):
        station = chain.stations[j]
        while k + 2 < count and x[k + 1] < station.x:
            k += 1
        t = (station.x - x[k]) / (x[k + 1] - x[k])
        guess[len(chain.links) + j] = (1 - t) * strains[k] + t * strains[k + 1]
        guess[station.link + 1] = (
            guess[station.link] - ((1 - t) * curvatures[k] + t * curvatures[k + 1]) / station.per_kink
        )


@inlined
def aim(plan: Records, progress: Records, strain: float) -> None:
    """Cut a step to end just before the coarser mesh's maximum, and the next to end just beyond it."""
    if strain < _BEFORE**2 * plan.expected:
        progress.step = min(progress.step, _BEFORE * plan.expected - strain)
    elif strain < plan.expected:
        progress.step = min(progress.step, _BEYOND * plan.expected - strain)


@inlined
def predict(work: Workspace, progress: Records) -> None:
    """The trial state of a step: along the tangent, or at the first try of all, the guess."""
    if progress.leap and progress.tries == 1:
        combine(work.trial, 1.0, work.guess, 0.0, work.guess)
    else:
        combine(work.trial, 1.0, work.kept, progress.step, work.kept_rate)
