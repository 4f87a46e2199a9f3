"""What the ground puts on a frame."""

import numpy as np

from fem.plane.kernel.control import HELD_SHARE
from fem.plane.kernel.records import COROTATIONAL, GROWING, HELD
from fem.plane.kernel.stations import MOMENTS
from fem.plane.runs import Run
from fibre import Frame, Node
from fibre.frame.spans import divide


def reactions(frame: Frame, run: Run, row: int) -> dict[Node, tuple[float, float, float]]:
    """At each node with a support or a spring: what its members take, less its own loads. A free direction has 0."""
    state, (spans, loads) = run.path[row], divide(frame.members, frame.loads)
    factors = np.zeros(2)
    factors[[HELD, GROWING]] = state[HELD_SHARE], state[0]
    totals = {joint: -factors @ own for joint, own in loads.items()}
    elements = run.elements
    for span, own in zip(spans, np.split(elements, np.flatnonzero(elements["closes"])[:-1] + 1), strict=True):
        for joint, element, sign in (span.start, own[0], -1), (span.end, own[-1], 1):
            at, (force, first, second) = element["freedoms"], state[element["block"] : element["block"] + 3]
            moved = complex(*(state[at[3:5]] - state[at[:2]]))
            chord = complex(element["dx"], element["dy"]) + moved * (run.settings.kinematics == COROTATIONAL)
            taken = sign * (force - 1j * (first + second) / abs(chord)) * chord / abs(chord)
            totals[joint][:2] += np.array([taken.real, taken.imag]) - factors @ element["load"] / 2
    for member, moments in zip(frame.members, run.by_member(run.at(row)[MOMENTS]), strict=True):
        totals[member.start][2] -= moments[0]
        totals[member.end][2] += moments[-1]
    held = {*frame.held, *((s.node, i) for s in frame.springs for i, k in enumerate((s.x, s.y, s.rotation)) if k)}
    found = {node: totals[node] * [(node, i) in held for i in range(3)] + 0.0 for node in frame.nodes}
    return {node: (float(x), float(y), float(m)) for node, (x, y, m) in found.items() if node in {n for n, _ in held}}
