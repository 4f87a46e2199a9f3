"""Why cases fail: the mistakes that would give a program's loads, and the inputs that they point to."""

import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from crosscheck.checking.case_checks import CaseCheck, Status
from crosscheck.checking.frame_mistakes import FRAME_MISTAKES
from crosscheck.checking.inputs import USUAL, value_of
from crosscheck.checking.member_mistakes import MEMBER_MISTAKES
from crosscheck.checking.mistakes import MISTAKES, MISTAKES_OF_SCALE, SMALL_ROTATIONS, Mistake, held_at
from crosscheck.checking.references import SHARPER, Case, solved
from crosscheck.checking.suite import grade_of
from fibre import Column

Tried = tuple[Case, CaseCheck]

_NEARER = 4  # A mistake fits if it comes this many times nearer to the load than the truth does.
_MOST_FITS = 3  # The cases on which an input's value is sought. Each takes some fifty solutions.
_SECANT_STEPS = 6


def diagnosed(tried: Sequence[Tried], tolerance: float, small_rotations: bool) -> tuple[CaseCheck, ...]:
    """The checks, of which each failed one has its mistakes and its suspect input."""
    explained: dict[int, CaseCheck] = {}
    for kind in {type(case) for case, _ in tried}:  # A frame says nothing of how a program reads a column.
        evidence = _Evidence([each for each in tried if type(each[0]) is kind], tolerance, small_rotations)
        candidates = evidence.candidates()
        explained |= {id(check): evidence.explained(case, check, candidates) for case, check in evidence.failed}
    return tuple(explained.get(id(check), check) for _, check in tried)


class _Evidence:
    """A program's loads, against those of mistaken problems. Each problem is solved once."""

    def __init__(self, tried: Sequence[Tried], tolerance: float, small_rotations: bool) -> None:
        self.tolerance = tolerance
        self.failed = [(case, check) for case, check in tried if check.status is Status.FAIL]
        self.passed = [(case, check) for case, check in tried if check.passed]
        self.solve = functools.cache(lambda case: solved(case, tolerance, small_rotations).capacity)
        self.mistaken = functools.cache(lambda mistake, case: mistake.load(case, self.solve))
        self.count = functools.cache(lambda mistake: sum(self.fits(mistake, *each) for each in self.failed))

    def candidates(self) -> list[Mistake]:
        """The mistakes that fit some case. The whole list is tried only on a case that none so far explains."""
        found: list[Mistake] = []
        fits_left = _MOST_FITS
        for case, check in self.failed:
            if any(self.fits(mistake, case, check) and not self.refuted(mistake) for mistake in found):
                continue
            of_scale = [mistake for mistake in MISTAKES_OF_SCALE if self.fits(mistake, case, check)]
            new = of_scale or [mistake for mistake in _mistakes_for(case) if self.fits(mistake, case, check)]
            unexplained = not of_scale and not any(self.count(mistake) > 1 for mistake in new)
            if fits_left and unexplained and isinstance(case, Column):
                new, fits_left = new + list(self._fitted(case, check)), fits_left - 1
            found += [mistake for mistake in new if mistake not in found]
        return found

    def explained(self, case: Case, check: CaseCheck, candidates: Iterable[Mistake]) -> CaseCheck:
        """One mistake that accounts for many cases is likelier than a coincidence in each."""
        grade = grade_of(case)
        follows = grade is not None and any(other.name == grade.builds_on for other, _ in self.passed)
        suspect = grade.tries if grade and follows else ""

        def is_credible(mistake: Mistake) -> bool:
            """A program may make a mistake in some cases only. But where a case adds one input, it is that input's."""
            related = mistake.input and (mistake.input.startswith(suspect) or suspect.startswith(mistake.input))
            return not grade or bool(suspect and related) or mistake in MISTAKES_OF_SCALE or not self.refuted(mistake)

        def rank(mistake: Mistake) -> tuple[bool, int, int]:
            # Gaps that differ by less than our own error are ties, which the order of the list settles.
            gap = round(self.gap(mistake, case, check) * SHARPER / self.tolerance)
            return self.refuted(mistake), -self.count(mistake), gap

        mistakes = sorted((m for m in candidates if self.fits(m, case, check) and is_credible(m)), key=rank)
        key = next((mistake.input for mistake in mistakes), suspect)
        return replace(check, mistakes=tuple(mistakes), input=key, base=grade.builds_on if grade and follows else "")

    def gap(self, mistake: Mistake, case: Case, check: CaseCheck) -> float:
        """How far the program's load is from the mistake's: infinite where that cannot be made."""
        mistaken = self.mistaken(mistake, case)
        return abs(_best_load(check) / mistaken - 1) if mistaken else math.inf

    def fits(self, mistake: Mistake, case: Case, check: CaseCheck) -> bool:
        assert check.expected is not None
        miss = abs(_best_load(check) / check.expected - 1)
        return self.gap(mistake, case, check) <= min(self.tolerance, miss / _NEARER)

    def refuted(self, mistake: Mistake) -> bool:
        """Whether a case passes that the mistake would have failed."""
        return any(self.tolerance < self.gap(mistake, *each) < math.inf for each in self.passed)

    def _fitted(self, case: Column, check: CaseCheck) -> Iterator[Mistake]:
        """Inputs that are held at an unusual value. One load always gives a value, so other cases must bear it out."""
        for key in USUAL:
            if (value := self._value_that_gives(key, case, check)) is not None:
                mistake = held_at(key, float(f"{value:.3g}"))
                if self.count(mistake) > max(1, len(self.failed) // 4) and not self.refuted(mistake):
                    yield mistake

    def _value_that_gives(self, key: str, case: Column, check: CaseCheck) -> float | None:
        """By the secant rule, in logarithms."""
        stated, target = value_of(case, key), _best_load(check)
        if not stated or not check.expected or target <= 0 or key == "residual.case":
            return None
        last, last_miss, step = math.log(abs(stated)), math.log(check.expected / target), -0.1
        for _ in range(_SECANT_STEPS):
            if not (load := self.mistaken(held_at(key, math.exp(last + step)), case)):
                return None
            last, miss = last + step, math.log(load / target)
            if abs(miss) < self.tolerance / SHARPER:
                return math.exp(last)
            if miss == last_miss:
                return None
            step, last_miss = max(-1.0, min(1.0, step * miss / (last_miss - miss))), miss
        return None


def _mistakes_for(case: Case) -> tuple[Mistake, ...]:
    if not isinstance(case, Column):
        return (*FRAME_MISTAKES, SMALL_ROTATIONS)
    return MISTAKES if case.is_plain else MEMBER_MISTAKES + MISTAKES


def _best_load(check: CaseCheck) -> float:
    load = check.convergence.extrapolated if check.convergence else check.load
    assert load is not None
    return load
