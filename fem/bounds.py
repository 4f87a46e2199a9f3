"""The bound on the error of the finest of some meshes.

The error falls at least as the square of the elements' size, but unevenly, as yield fronts pass the stations. So
meshes can agree by chance, and all be wrong: the scatter of a level, over its square, is how closely.
"""

import math
from collections.abc import Sequence

from fem.readings import Reading
from fibre import Stop

Series = Sequence[tuple[int, Reading]]  # The same reading on ever finer meshes, with their levels.

FEWEST = 3  # A bound takes this many meshes.
SCATTER = 3e-3
_SCATTER_AT_STRAIN_LIMIT = 9e-3  # Where the answer hangs on the strain at one point.
_SAFETY = 3.0  # Roache's factor for an error that is estimated with an assumed order.

# In a plain column, most of the scatter shows in the roughness of its own curvature. These are the factor of safety
# and the scatter that is left. With `_ROUGH`, they are fitted to 7,000 columns of `benchmarks.sampling`, seed 11.
_PLAIN = {Stop.PEAK: (1.5, 8e-4), Stop.STRAIN_LIMIT: (2.0, 3e-3)}
_ROUGH = 0.04
_SINGLE_ORDER = 3  # From a single element, the error falls at least as this power: it errs even while it is elastic.


def bound(series: Series, plain_length: float = 0.0) -> float:
    """A bound on the relative error of the last reading. For `plain_length`, see `Problem`."""
    level, last = series[-1]
    if len(series) < FEWEST or not last.held == series[-2][1].held == series[-3][1].held:
        return math.inf
    if plain_length and last.stop in _PLAIN and last.mechanism == math.inf:
        safety, scatter = _PLAIN[last.stop]
        own = _ROUGH * last.run.roughness * plain_length + scatter / level**2
        return safety * _spread(series, 2, _SINGLE_ORDER) + own + last.slack
    order = 1 if last.among_ripples else 2
    scatter = _SCATTER_AT_STRAIN_LIMIT if last.stop is Stop.STRAIN_LIMIT else SCATTER
    return max(_SAFETY * _spread(series, order, order), scatter / level**2) + last.slack


def _spread(series: Series, order: int, single_order: int) -> float:
    """The largest of the estimates that up to three coarser meshes give. A single element counts only if it must."""
    level, last = series[-1]
    coarser = [(n, reading.value) for n, reading in series[-4:-1] if reading.held == last.held]
    spread, value = 0.0, last.value
    for n, other in coarser[1:] if len(coarser) > 2 and coarser[0][0] == 1 else coarser:
        spread = max(spread, abs(other / value - 1) / ((level / n) ** (single_order if n == 1 else order) - 1))
    return spread
