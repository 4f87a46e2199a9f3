"""Solving one case at many slendernesses."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from crosscheck.cases.suspect_inputs import suspect_inputs
from crosscheck.comparison import Comparison, compare
from crosscheck.curves.kinds import kind_of, member_at
from crosscheck.curves.view import ColumnCurve
from fibre import Column, Frame, InputError
from fibre.arguments import require_type
from fibre.collapse import require_tolerance
from fibre.errors import require_positive

_MOST_POINTS = 2000  # More can only be a mistake in --step.


def steps(first: float = 0.2, last: float = 2.5, step: float = 0.1) -> list[float]:
    """Slendernesses from `first` in equal steps, ending at `last`."""
    require_positive(**{"--from": first, "--to": last, "--step": step})
    if last < first:
        raise InputError("--to", f"{last:g} is below the start, {first:g}", "give --from below --to")
    count = math.ceil((last - first) / step - 1e-9)
    if count >= _MOST_POINTS:
        raise InputError("--step", f"this makes more than {_MOST_POINTS} points", "give a larger step")
    return [float(f"{first + index * step:.12g}") for index in range(count)] + [last]


def column_curve(
    column: Column,
    lambda_bar: Iterable[float] | None = None,
    tolerance: float = 1e-3,
    *,
    progress: Callable[[int, int], object] | None = None,
) -> ColumnCurve:
    """Solve a column or a member at each `lambda_bar` (0.2 to 2.5 by default) by all methods.

    Its length varies. Bows and sway stay the same fractions of it, and all else stays as it is. For a beam in
    space, `lambda_bar` is λ̄LT.
    """
    require_type("column", column, Column | Frame)
    if not isinstance(column, Column):
        raise InputError("column", "a curve varies the length of one member", "for a frame, vary its nodes in a study")
    require_tolerance(tolerance)
    points = steps() if lambda_bar is None else list(lambda_bar) if isinstance(lambda_bar, Iterable) else [lambda_bar]
    if not points:
        raise InputError("lambda_bar", "there is no point to solve", "give at least one slenderness")
    for point in points:
        require_positive(lambda_bar=point)
    points, comparisons = sorted({float(point) for point in points}), list[Comparison]()
    kind, own = kind_of(column), suspect_inputs(column)
    for point in points:
        if progress:
            progress(len(comparisons), len(points))
        comparisons.append(_with_warnings(compare(member_at(column, kind, point), tolerance), own))
    return ColumnCurve(column, np.array(points), tuple(comparisons))


def _with_warnings(comparison: Comparison, own: Sequence[str]) -> Comparison:
    """Only the case as written is suspect. At other lengths, a real load or spring may only look too small."""
    seeming = suspect_inputs(comparison.column)
    return replace(comparison, warnings=(*own, *(text for text in comparison.warnings if text not in seeming)))
