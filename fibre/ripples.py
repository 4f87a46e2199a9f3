"""What counts as a maximum when the law has a plateau.

As a yield front passes a station, that station snaps across the plateau and the load dips. Such
ripples shrink as the mesh is refined, and a true dip does not. Each solver brings its own paths.
"""

from collections.abc import Iterable

import numpy as np

from fibre.compiling import Floats

SHALLOWEST = 0.001  # A dip of less than this fraction of the load is never a maximum.
SPENT = 0.6  # A load that has fallen to this fraction of its maximum does not recover.
_DEEPEST_RIPPLE = 0.03
_KEPT, _LOST = 0.75, 0.55  # Over two refinements, a true dip keeps more of its depth, and a ripple less.


def deepest_dip(loads: Floats) -> float:
    """The largest relative fall from which a path recovers."""
    rising = loads[1 : max(int(loads.argmax()), 1) + 1]
    return float((1 - rising / np.maximum.accumulate(rising)).max(initial=0.0))


def telling_fall(paths: Iterable[Floats]) -> float:
    """The fraction of a maximum that the load must fall to, for that maximum to be a true one.

    `paths` are the loads on ever finer meshes. Only as many are drawn as the decision needs.
    """
    depths: list[float] = []
    for loads in paths:
        depths.append(deepest_dip(loads))
        if len(depths) < 3:
            continue
        *coarser, finest = depths[-3:]
        if finest > SHALLOWEST and finest >= _KEPT * max(coarser) and min(coarser) >= _KEPT * finest:
            return 1 - min(finest / 2, _DEEPEST_RIPPLE)
        if finest <= max(SHALLOWEST, _LOST * max(coarser)):
            break
    return 1 - min(max(2 * max(depths), 5 * SHALLOWEST), _DEEPEST_RIPPLE)
