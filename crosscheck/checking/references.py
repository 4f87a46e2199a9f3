"""Our own answer to a case: its collapse load in N, or its load factor if it states its loads."""

import fem
from crosscheck.comparison import Comparison, compare
from crosscheck.comparison.views.frame import FrameResult
from fem import FrameCollapse
from fibre import Collapse, Column, Frame

Case = Column | Frame
Reference = Collapse | FrameCollapse
Confirmation = Comparison | FrameResult

SHARPER = 20  # We solve to a tolerance this many times smaller than the one that we judge by.
_BEST = 1e-7


def has_load_factor(case: Case) -> bool:
    """Whether the answer is a load factor."""
    return case.loads is not None


def confirmed(case: Case, tolerance: float, small_rotations: bool) -> tuple[Confirmation, Reference]:
    """Every method's answer, and the one that another program is held to. In space there is one theory only."""
    comparison = compare(case, _sharper(tolerance))
    if not small_rotations or (isinstance(case, Column) and case.lateral):
        return comparison, comparison.solvers["fem"]
    return comparison, comparison.solvers.get("fem-second-order") or solved(case, tolerance, small_rotations)


def solved(case: Case, tolerance: float, small_rotations: bool) -> Reference:
    """The same answer by one solver alone, which is quicker."""
    kinematics = fem.Kinematics.SECOND_ORDER if small_rotations else fem.Kinematics.COROTATIONAL
    return fem.collapse(case, _sharper(tolerance), kinematics=kinematics)


def _sharper(tolerance: float) -> float:
    return max(tolerance / SHARPER, _BEST)
