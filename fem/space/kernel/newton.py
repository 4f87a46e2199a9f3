"""One step's return to equilibrium, and the mode in which an unstable state gives way.

Lengths are measured in the elastic energy of the member: 1 is the yield strain in every fibre.
"""

import math
from typing import NamedTuple

from fem.space.kernel.assembly import assemble
from fem.space.kernel.banded import combine, dot, factorise, multiply, norm, solve
from fem.space.kernel.tables import MemberTables, Workspace
from fibre.runtime.compiling import kernel

_OVERSHOOT = 0.5  # A correction is shortened if the energy's slope at its end is this share of that at its start.
_SEARCHES = 4  # The most shortenings of one correction.
_LEAST_SHIFT, _INVERSE_ITERATIONS = 1e-9, 12


class Step(NamedTuple):
    """What Newton's method is asked for.

    The set of loads `rising` starts at `factor`, which stays if `fixed_load`, and otherwise varies so that the
    corrections lie at right angles to the step. None is longer than about `radius`.
    """

    rising: int
    factor: float
    fixed_load: bool
    radius: float
    residual: float
    iterations: int


@kernel
def _correction(work: Workspace, step: Step, shift: float) -> float:
    """Solve for the correction, with `shift` times the elastic stiffness added. It returns that of the load factor."""
    equations, vectors = work.equations, work.vectors
    factorise(equations.factors, equations.tangent, shift, equations.metric)
    solve(vectors.correction, equations.factors, equations.residual)
    solve(vectors.rate, equations.factors, equations.load)
    change = 0.0 if step.fixed_load else dot(vectors.normal, vectors.correction) / dot(vectors.normal, vectors.rate)
    combine(vectors.correction, -1.0, vectors.correction, change, vectors.rate)
    return change


@kernel
def _search(member: MemberTables, work: Workspace, rising: int, factor: float, descent: float) -> None:
    """Take the correction, or the part of it that lowers the energy: a fibre that unloads is suddenly stiff."""
    vectors, taken, share = work.vectors, 0.0, 1.0
    for _ in range(_SEARCHES + 1):
        combine(vectors.trial, 1.0, vectors.trial, share - taken, vectors.correction)
        assemble(member, work, rising, factor)
        taken, ascent = share, dot(vectors.correction, work.equations.residual)
        if descent <= 0.0 or ascent <= _OVERSHOOT * descent:
            return
        share *= max(descent / (descent + ascent), 0.25)


@kernel
def equilibrate(member: MemberTables, work: Workspace, step: Step) -> float:
    """Move the trial state to equilibrium. It returns the load factor there, or NaN if it fails."""
    equations, vectors, factor = work.equations, work.vectors, step.factor
    assemble(member, work, step.rising, factor)
    for iteration in range(step.iterations + 1):
        solve(vectors.spare, equations.metric_factors, equations.residual)
        unbalance = math.sqrt(abs(dot(vectors.spare, equations.residual)))
        if unbalance <= step.residual:
            return factor
        if iteration == step.iterations or not math.isfinite(unbalance):
            break
        change = _correction(work, step, 0.0)
        if not norm(vectors.correction, equations.metric, vectors.spare) <= step.radius:
            # A hinge has modes with no stiffness. Levenberg's shift keeps them short, and fades with the residual.
            change = _correction(work, step, unbalance / step.radius)
        descent = change * dot(vectors.correction, equations.load) - dot(vectors.correction, equations.residual)
        factor += change
        _search(member, work, step.rising, factor, descent)
    return math.nan


@kernel
def lowest_mode(work: Workspace) -> None:
    """Put the most negative mode, at unit length, into `rate`: by inverse iteration, shifted to just below it."""
    equations, mode, spare = work.equations, work.vectors.rate, work.vectors.spare
    shift = _LEAST_SHIFT
    while factorise(equations.factors, equations.tangent, shift, equations.metric) > 0 and shift < 1 / _LEAST_SHIFT:
        shift *= 2
    for i in range(len(mode)):
        mode[i] = math.sin(1.0 + i * i) / math.sqrt(equations.metric[i, 0])  # Any start without a symmetry will do.
    for _ in range(_INVERSE_ITERATIONS):
        multiply(spare, equations.metric, mode)
        solve(mode, equations.factors, spare)
        combine(mode, 1 / norm(mode, equations.metric, spare), mode, 0.0, mode)
