"""One specimen against both solvers and the design rules that apply to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from crosscheck import formulas
from crosscheck.case_tables.specimen_table import SpecimenTable, Test
from crosscheck.case_tables.titles import Title
from crosscheck.comparison import Comparison, FrameResult, Verdict, bound_frame
from crosscheck.comparison.accounting import cross_check
from crosscheck.curves.kinds import governing_slenderness, resistances
from crosscheck.reading.tables import Row
from fibre import Collapse, Frame, InputError
from fibre.frame import FrameCollapse

FEM, INVALID, FAILED = "fem", "invalid", "failed"
# No model misses a test by this factor. A unit does.
_SLIP = 3.0


@dataclass(frozen=True)
class Specimen:
    """A row of the table, by its number in the file. `test` and `predictions` are loads in N, or else load factors.

    `verdict` is that of the two solvers, or "failed" if one gave no load, or "invalid" if the row describes no test.
    Only a specimen on which they agree `counts`, and for any other `reason` says why. `errors` has each solver's
    relative bound, and `carried` the cells of the columns that are no keys.
    """

    name: str
    row: int
    group: str | None
    carried: Mapping[str, str]
    verdict: str = INVALID
    reason: str = ""
    test: float | None = None
    is_factor: bool = False
    lambda_bar: float | None = None
    predictions: Mapping[str, float] = field(default_factory=dict)
    errors: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def counts(self) -> bool:
        """Whether it enters the statistics."""
        return self.verdict in (Verdict.AGREE, Verdict.BOUNDED)

    @property
    def ratios(self) -> dict[str, float]:
        """Test over each prediction, for a specimen that counts."""
        return {name: self.test / value for name, value in self.predictions.items() if self.counts and self.test}

    @property
    def ratio(self) -> float | None:
        """Test over `fem`."""
        return self.ratios.get(FEM)


def predicted(table: SpecimenTable, row: Row, group: Title | None, tolerance: float) -> Specimen:
    """Solve a row. Whatever goes wrong with it is told in the result, and stops no other."""
    carried = {title.text: row.cell(title.index) for title in table.carried}
    specimen = Specimen(table.name(row), row.number, row.cell(group.index) if group else None, carried)
    try:
        return _solved(specimen, table.test(row), tolerance)
    except InputError as error:
        fix = "give it in the table, or in the shared case" if error.fix.startswith("add a line") else error.fix
        return replace(specimen, reason=f"{': '.join(filter(None, (error.key, error.problem)))}. Fix: {fix}")
    except (MemoryError, OSError, ImportError):  # The machine is at fault, and not the row.
        raise
    except Exception as error:
        return replace(specimen, verdict=FAILED, reason=f"{type(error).__name__}: {error}"[:300])


def _solved(specimen: Specimen, test: Test, tolerance: float) -> Specimen:
    column = test.column
    comparison = bound_frame(column, tolerance) if isinstance(column, Frame) else cross_check(column, tolerance)
    solvers = _judged_pair(comparison)
    predictions = {name: result.capacity for name, result in solvers.items() if result.capacity}
    verdict, reason = _judged(comparison)
    specimen = replace(
        specimen,
        verdict=verdict,
        reason=reason,
        test=test.measured,
        is_factor=column.loads is not None,
        predictions=predictions,
        errors={name: result.error for name, result in solvers.items() if result.error is not None},
        warnings=(*comparison.warnings, *_warnings(test, predictions.get(FEM))),
        notes=comparison.notes,
    )
    if isinstance(column, Frame):
        return specimen
    predictions = predictions | resistances(formulas.design_rules(column))
    notes = (*specimen.notes, *formulas.design_notes(column))
    return replace(specimen, lambda_bar=governing_slenderness(column), predictions=predictions, notes=notes)


def _judged_pair(comparison: Comparison | FrameResult) -> dict[str, Collapse | FrameCollapse]:
    """`fem`, and the finite differences that solve the same equations."""
    differenced = "classic-finite-rotation" if "classic-finite-rotation" in comparison.solvers else "classic"
    return {FEM: comparison.solvers[FEM], differenced: comparison.solvers[differenced]}


def _judged(comparison: Comparison | FrameResult) -> tuple[str, str]:
    solvers = _judged_pair(comparison).items()
    failures = [f"{name}: {result.stop.meaning}" for name, result in solvers if not result.capacity]
    if comparison.verdict.confirms and not failures:
        return str(comparison.verdict), ""
    gaps = [
        f"{difference.method} and {difference.against} differ by {difference.value:.1e}, which is {difference.cause}"
        for difference in comparison.differences
        if difference.verdict is not Verdict.AGREE
    ]
    verdict = FAILED if failures and comparison.verdict is not Verdict.DISAGREE else str(comparison.verdict)
    return verdict, "; ".join(gaps + failures) or "the error bounds are too wide to confirm the load"


def _warnings(test: Test, prediction: float | None) -> Iterator[str]:
    if prediction and not 1 / _SLIP < (ratio := test.measured / prediction) < _SLIP:
        in_kilonewtons = test.column.loads is None and 1 / _SLIP < 1000 * ratio < _SLIP
        advice = 'A bare load is in N: for kN, write "test_load (kN)".' if in_kilonewtons else "Check the row's units."
        yield f"The test is {ratio:.3g} times the prediction. {advice}"
