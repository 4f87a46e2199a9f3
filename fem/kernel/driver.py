"""The fibre law on its own, driven by given strains."""

import numpy as np

from fem.kernel.law import first_loading, return_map
from fem.kernel.layout import Laws, Room
from fibre.compiling import Floats, Records, entry


@entry
def drive(groups: Records, ramps: Floats, cubics: Floats, at_rest: Floats, strains: Floats) -> Floats:
    """Stress over E, and plastic strain, of fibres (columns) that pass through `strains` (rows)."""
    steps, count = strains.shape
    out, offset, hardened = np.empty((2, steps, count)), at_rest[0].copy(), at_rest[1].copy()
    room = Room(np.empty(count), np.empty(count), np.empty(count), np.empty(count, np.uint64))
    for step in range(steps):
        for i in range(count):
            room.strains[i] = hardened[i] + abs(strains[step, i] - offset[i])
        first_loading(Laws(ramps, cubics), groups[0], room, count)
        for i in range(count):
            trial = strains[step, i] - offset[i]
            stress, _ = return_map(trial, room.limits[i], room.slopes[i])
            offset[i] += trial - stress
            hardened[i] += abs(trial - stress)
            out[0, step, i], out[1, step, i] = stress, offset[i] - at_rest[0, i]
    return out
