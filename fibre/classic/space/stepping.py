"""Steps along a path: their length, and the turn onto another branch where the path becomes unstable."""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.space.bar import Bar, Point
from fibre.classic.space.kernel.newton import Control
from fibre.runtime.compiling import Floats

_LONGEST = 0.5  # Lengths of steps are in the measure of `Bar.size`.
_SAFETY = 0.8  # A step aims at this share of the length that its last miss allows.
_NEWTON_SHARE = 0.02  # Newton's last correction is within this share of the step and of its allowed miss.
_GROWTH = 2.0  # Of a step over the last one, and of Newton's correction over its step.
_MOST_MISSES = 2.0  # A step that misses by more than this many times its aim is done again.
_CUT_IF_UNSTABLE, _CUT_IF_LOST = 0.4, 0.25
_SHORT = 0.03  # Of the allowed miss: even on a level path, a step is cut to this before the path is left.
_TRIES = 4  # Lengths of step with which to leave a path.
_SNAP_EFFORT = 5  # Moving off a saddle takes this many times the iterations of a step.
_SQUARE = 1e-3  # A mode whose cosine with the path is less than this is a true bifurcation, and may go either way.


class Accuracy(NamedTuple):
    """A step may end `miss` away from its tangent. A maximum is found within the relative `precision`."""

    miss: float
    precision: float


class Step(NamedTuple):
    """A step to `point`. The path leaves that along `direction`, for which the load factor changes by `rate`, ±1."""

    point: Point
    direction: Floats
    rate: float


class Stepper:
    """Proposes steps by the arc-length method. At a bifurcation it takes the `side`, ±1, and notes that it `forked`."""

    def __init__(self, bar: Bar, accuracy: Accuracy, side: float) -> None:
        self.bar, self.accuracy, self.side, self.forked = bar, accuracy, side, False
        self.length, self.direction, self.rate = _LONGEST, np.zeros_like(bar.state), 1.0

    def settle(self, state: Floats, factor: float) -> Step | None:
        """The equilibrium at a fixed load factor, from a guess."""
        control = Control(np.zeros_like(state), self.accuracy.precision, 0.0, _LONGEST, self.bar.iterations)
        point = self.bar.attempt(state, factor, control)
        return point and Step(point, point.tangent, 1.0)

    def take(self, step: Step) -> None:
        """Accept a step."""
        self.bar.accept(step.point)
        self.direction, self.rate = step.direction, step.rate

    def propose(self) -> Step | None:
        """The next step, shortened until it is accurate and stable. None if there is none."""
        bar, (miss, precision) = self.bar, self.accuracy
        normal, unit = bar.normal(self.direction), 1 / bar.size(self.direction)
        # No step needs to be shorter than one that gains the precision in load.
        shortest = max(precision, min(precision * bar.factor / unit, _SHORT * miss))
        self.length = max(self.length, shortest)
        while True:
            reach = self.length * unit
            guess, factor = bar.state + reach * self.direction, bar.factor + reach * self.rate
            step = self._correct(guess, factor, self._control(normal, factor, self.length))
            if step is None or self._has_left_path(step):
                if self.length <= shortest:
                    return self._leave(*(step.point[:2] if step else (guess, factor)), normal)
                share = _CUT_IF_UNSTABLE if step else _CUT_IF_LOST
            else:
                allowed = math.sqrt(miss / max(bar.mean_size(step.point.state - guess), precision**2))
                accurate = allowed**2 * _MOST_MISSES > 1
                share = self._share_to_peak(step, reach, normal) if accurate else max(_SAFETY * allowed, _CUT_IF_LOST)
                if share == 1 or self.length <= shortest:
                    self.length = min(self.length * min(_SAFETY * allowed, _GROWTH), _LONGEST)
                    return step
            self.length = max(shortest, self.length * share)

    def _control(self, normal: Floats, factor: float, length: float) -> Control:
        miss, precision = self.accuracy
        # Newton's last correction is applied too, so what it leaves is far less than these.
        tolerances = _NEWTON_SHARE * min(length, miss), precision * abs(factor) / _NEWTON_SHARE
        return Control(normal, *tolerances, _GROWTH * max(length, miss), self.bar.iterations)

    def _correct(self, guess: Floats, factor: float, control: Control) -> Step | None:
        point = self.bar.attempt(guess, factor, control)
        if point is None:
            return None
        # A stable member takes more load. Otherwise the path goes on the way that it came.
        rate = math.copysign(1.0, control.normal @ point.tangent) if point.unstable else 1.0
        return Step(point, rate * point.tangent, rate)

    def _has_left_path(self, step: Step) -> bool:
        """Whether it gains load although it is unstable, or has merely unloaded."""
        point = step.point
        if point.unstable:
            return step.rate > 0 and not self.bar.is_neutral(point)
        return self.rate > 0 and point.factor < self.bar.factor * (1 - self.accuracy.precision)

    def _share_to_peak(self, step: Step, reach: float, normal: Floats) -> float:
        """1, unless the step hides a maximum that may lie well above both its ends: then about where that lies."""
        if not self.rate > 0 > step.rate:
            return 1.0
        gain = step.point.factor - self.bar.factor
        fall = reach * float((normal @ self.direction) / (normal @ step.direction))
        meeting = (gain + fall) / (reach + fall)  # Of the tangents at the two ends.
        highest = reach * meeting if 0 < meeting < 1 else max(reach, gain + fall)
        if highest - max(gain, 0) <= self.accuracy.precision * self.bar.factor:
            return 1.0
        return min(max(meeting, 0.1), 0.7) if 0 < meeting < 1 else _CUT_IF_UNSTABLE

    def _leave(self, state: Floats, factor: float, normal: Floats) -> Step | None:
        """Leave a path that cannot go on, by the least stable mode of a state just ahead."""
        mode = self.bar.lowest_mode(state, factor)
        cosine = float(normal @ mode) / math.sqrt(abs((normal @ self.direction) * (self.bar.normal(mode) @ mode)))
        self.forked |= abs(cosine) < _SQUARE
        mode *= self.side if abs(cosine) < _SQUARE else math.copysign(1.0, cosine)
        for way in self._turn, self._snap:
            for length in np.geomspace(_GROWTH * self.length, self.accuracy.miss, _TRIES).tolist():
                if step := way(state + length * mode, factor, mode, length):
                    self.length = length
                    return step
        return None

    def _turn(self, guess: Floats, factor: float, mode: Floats, length: float) -> Step | None:
        """A step with the mode's amplitude as the control. Fibres may unload in it, as Shanley showed."""
        step = self._correct(guess, factor, self._control(self.bar.normal(mode), factor, length))
        return None if step is None or self._has_left_path(step) else step

    def _snap(self, guess: Floats, factor: float, mode: Floats, length: float) -> Step | None:
        """The stable state that a rigid testing machine would find, if it moved the loads on a little."""
        loads, reach = self.bar.load_forces(), length / self.bar.size(self.direction)
        ahead = math.copysign(reach, loads @ self.direction) * self.direction
        control = self._control(loads, factor, length)
        control = control._replace(longest=_LONGEST, iterations=_SNAP_EFFORT * control.iterations, downhill=True)
        return self._correct(guess + ahead, factor, control)
