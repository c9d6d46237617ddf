"""The wavelength of a given period and height, over a bed or on a current.

The unknown is the nondimensional height a = kH. A wave has the period if its frequency in the
water's frame, √(a·(c − U)²), is what the Doppler shift leaves of 2π/T. Against a current that
equation can have two roots, or three for steep waves, and the longest wave is the first.

Away from blocking the frequency rises with a, so a root is the first. Newton's method then finds
it along with the wave, since the period is a condition like any other.

Near blocking the root is searched for with waves that are solved, and no fit decides whether there
is one. Ranges of a are passed over only by the bound Ū² ≤ c₀² + H, which the solitary wave meets
to first order and all others clear.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, ConvergenceError
from ..numerics.precision import ROUNDING_BITS, log2, pi, precision, smallness
from .bounds import (
    BOUND_BITS,
    LEAST_DEPTH,
    LEEWAY,
    Blocked,
    NoWave,
    PastLimit,
    TooShallow,
    greatest_height,
)
from .condition import Depth, Outline, WaveCondition
from .continuation import continue_to, has_one_crest
from .equation import State
from .newton import LOOSE, ROUGH, converge
from .water import Water

STRIDE = mpq(1, 8)  # the most that a grows in a step, where a root could be stepped over
SEARCH_BITS = 1024  # bounds the looseness: a period may be within about 1e-120 of being blocked
MAX_TRIALS = 600


class Trial(NamedTuple):
    """A height, and by how much its wave's frequency is too high."""

    a: mpfr
    excess: mpfr


@lru_cache(maxsize=4)  # the checks, the guess and the solver each ask
def _greatest(water: Water, condition: WaveCondition, least: mpfr) -> mpfr:
    if greatest_height(water) < least:
        return mpfr(0)
    low, high = least, mpfr(1)
    for _ in range(BOUND_BITS // 2 + 20):  # ln a may span 2¹², and is wanted to 2⁻¹⁰⁰
        middle = gmpy2.sqrt(low * high)
        fits = greatest_height(water.under(condition, middle)) > middle
        low, high = (middle, high) if fits else (low, middle)
    return low


class Dispersion:
    """What the bounds say of one condition on the period. Use it at BOUND_BITS or more."""

    def __init__(self, water: Water, condition: WaveCondition) -> None:
        self.water, self.condition = water, condition
        self.frequency = 2 * pi() * gmpy2.sqrt(condition.value)
        self.current = self.frequency * condition.drift / (2 * pi())  # U/√(gH)
        depth = condition.depth
        self.least = LEAST_DEPTH * LEEWAY / depth.kd(mpfr(1)) if depth else self._far_too_long()

    def _far_too_long(self) -> mpfr:
        return min(self.frequency / (2 + abs(self.current)), mpfr(1) / 2) ** 2

    def water_at(self, a: mpfr) -> Water:
        """The water under the wave of height a."""
        return self.water.under(self.condition, a)

    def excess(self, a: mpfr, speed_squared: mpfr) -> mpfr:
        """The relative error of the frequency, for a wave of this speed through the water."""
        error = gmpy2.sqrt(a * speed_squared) + self.current * a - self.frequency
        return error / (self.frequency + abs(self.current) * a)

    def _fastest(self, a: mpfr) -> mpfr:
        return self.water_at(a).linear_speed_squared() + a

    def limiting(self, a: mpfr) -> mpfr:
        """(c − U)² of the limiting wave that is as long as the wave of height a."""
        limit = self.water_at(a).limit()
        outline = Outline(a, mpfr(0), mpfr(0), limit.mean_flow_squared, limit.mean_y)
        return self.condition.through_water(outline)

    def _likely(self, a: mpfr) -> mpfr:
        """A guess at (c − U)². It is level in the height both at the flat surface and the limit."""
        water = self.water_at(a)
        flat, share = water.linear_speed_squared(), min(a / water.limit().height, 1)
        return flat + (self.limiting(a) - flat) * share**2 * (3 - 2 * share)

    @cached_property
    def likely(self) -> mpfr:
        """A guess at the first root. If there seems to be none, the least that is possible."""
        a = self._climb(self._likely, self.least, 100)
        if a >= self.greatest:
            a = min(self.first_possible(), self.greatest)
        return max(a, self.least)

    def _climb(self, speed_squared: Callable[[mpfr], mpfr], a: mpfr, steps: int) -> mpfr:
        """A height from a on, below which waves of this speed have no root; ∞ if none has.

        Shorter waves are slower. So there is no root before the length that a wave would have if
        it kept the speed that it has at a.
        """
        for _ in range(steps):
            speed = gmpy2.sqrt(speed_squared(a) / a) + self.current
            if speed <= 0:
                return mpfr("inf")
            a, before = max(a, self.frequency / speed), a
            if log2(a / before - 1) < -BOUND_BITS // 4:
                break
        return a

    def first_possible(self, a: mpfr | None = None) -> mpfr:
        """The least height, from a on, that the bound on the speed does not rule out."""
        return self._climb(self._fastest, self.least if a is None else a, 100)

    @cached_property
    def greatest(self) -> mpfr:
        """The greatest a at which there is a wave of this height and depth; 0 if there is none."""
        return _greatest(self.water_at(self.least), self.condition, self.least)

    def rises_to(self, a: mpfr) -> bool:
        """Whether the current is well under the group velocity: one root at most is under a."""
        step = mpfr(2) ** -ROUGH
        here, beside = (
            gmpy2.sqrt(b * self.water_at(b).linear_speed_squared()) for b in (a, a * (1 - step))
        )
        return bool(-self.current < (here - beside) / (a * step) * 3 / 4)

    def pinned_at(self, a: mpfr) -> WaveCondition:
        """The condition that picks the wave of height a, whatever its period."""
        depth = self.condition.depth
        return WaveCondition("ka", mpq(a) / 2, depth=depth and Depth("1/k", mpq(depth.kd(a))))

    def by_newton(self) -> State | None:
        """A rough wave at the first root, if that is far from blocking."""
        if self.likely == self.greatest or not self.rises_to(self.likely):
            return None
        water = self.water_at(self.likely)
        start = continue_to(water, water.estimate(self.pinned_at(self.likely)), accuracy=LOOSE)
        try:
            state = converge(start, self.condition, ROUGH)
        except ConvergenceError:
            return None
        if state.height() < self.least:
            raise TooShallow
        return state if self.rises_to(state.height()) and has_one_crest(state, ROUGH) else None

    def refusal(self) -> NoWave:
        """Why there is no root, judged by the limiting wave of this period."""
        if self.excess(self.least, self.limiting(self.least)) > 0 and self.condition.depth:
            return TooShallow()
        a = self._climb(self.limiting, self.least, 2000)
        if gmpy2.is_finite(a) and log2(self.excess(a, self.limiting(a))) < -2 * ROUGH:
            water = self.water_at(a)
            if a > greatest_height(water):
                return PastLimit(water, a / water.limit().height)
        return Blocked()

    def check(self) -> None:
        """Raise NoWave if the bounds alone show that there is no root."""
        least, greatest = self.least, self.greatest
        if self.excess(least, self.water_at(least).linear_speed_squared()) > 0:
            raise TooShallow
        if self.first_possible() > greatest or (
            self.rises_to(greatest) and self.excess(greatest, self.limiting(greatest)) < 0
        ):
            raise self.refusal()


class _PeriodSearch(Dispersion):
    """The search for the first root, with solved waves."""

    def __init__(self, water: Water, condition: WaveCondition) -> None:
        super().__init__(water, condition)
        self.state: State | None = None
        self._mapped_for = mpfr(0)

    def _solve(self, a: mpfr, accuracy: int) -> State:
        water, pinned = self.water_at(a), self.pinned_at(a)
        room = min(a / 4, self.greatest - a)
        if self.state is None or abs(a - self._mapped_for) > room * STRIDE:
            self.state, self._mapped_for = water.locate(pinned)[0], a
            if accuracy == ROUGH:
                return self.state
        self.state = converge(replace(self.state, water=water), pinned, accuracy)
        return self.state

    def trial(self, a: mpfr) -> Trial:
        """The excess at a. Where its sign matters, it is solved until that is sure."""
        if a >= self.greatest:
            return Trial(self.greatest, self.excess(self.greatest, self.limiting(self.greatest)))
        accuracy = ROUGH
        for _ in range(SEARCH_BITS.bit_length()):
            excess = self.excess(
                a, self.condition.through_water(Outline.of(self._solve(a, accuracy)))
            )
            if log2(excess) > ROUNDING_BITS - accuracy or accuracy > SEARCH_BITS / 2:
                break
            accuracy *= 2
        return Trial(a, excess)

    def bracket(self) -> tuple[Trial, Trial]:
        """Trials on each side of the first root."""
        before = here = self.trial(max(self.least, self.first_possible() * (1 - STRIDE**2)))
        if here.excess > 0:
            raise TooShallow
        for _ in range(MAX_TRIALS):
            after = self.trial(self._next(before, here))
            if after.excess >= 0:
                return here, after
            if before.excess <= here.excess > after.excess and (
                found := self._peak(before, here, after)
            ):
                return found
            if after.a == self.greatest:
                break
            before, here = here, after
        raise self.refusal()

    def _next(self, before: Trial, here: Trial) -> mpfr:
        """A step a little past where the root seems to be. Steps shorten toward the limit."""
        if here.excess > before.excess:
            step = 3 * here.excess * (before.a - here.a) / (here.excess - before.excess) / 2
        else:
            step = -3 * here.excess * here.a if before is here else here.a
        room = self.greatest - here.a
        step = min(step, here.a * STRIDE, room / 2 if room > here.a * STRIDE**2 else room)
        return max(here.a + step, min(self.first_possible(here.a), self.greatest))

    def _peak(self, left: Trial, top: Trial, right: Trial) -> tuple[Trial, Trial] | None:
        """A bracket, if the excess reaches 0 between `left` and `right`; by golden sections."""
        for _ in range(MAX_TRIALS):
            if left is not top:  # a concave function stays under the lines through the top
                ratio = (right.a - top.a) / (top.a - left.a)
                gains = (top.excess - left.excess) * ratio, (top.excess - right.excess) / ratio
                if top.excess + 2 * max(gains) < 0:
                    return None
            elif right.a - left.a < left.a * STRIDE**4:  # it falls from the start
                return None
            far = left if top.a - left.a > right.a - top.a else right
            new = self.trial(top.a + (far.a - top.a) * 0.382)
            if new.excess >= 0:
                return (top if top.a < new.a else left), new
            if new.excess > top.excess:
                left, top, right = (top, new, right) if far is right else (left, new, top)
            else:
                left, right = (left, new) if far is right else (new, right)
        raise AccuracyError("the period can't be told from the one that is blocked; round it")

    def narrowed(self, low: Trial, high: Trial) -> tuple[State, int]:
        """A wave beside the root in a bracket, and the root's looseness; by the Illinois method."""
        weights = [mpfr(1), mpfr(1)]
        for _ in range(MAX_TRIALS):
            slope = (high.excess - low.excess) / (high.a - low.a) * low.a
            under, over = -low.excess * weights[0], high.excess * weights[1]
            a = low.a + (high.a - low.a) * under / (under + over)
            new = self.trial(min(a, self.greatest * (1 - mpfr(2) ** (-BOUND_BITS // 2))))
            error = (high.a - low.a) / a
            if error < min(slope * STRIDE, 1 - a / self.greatest) * STRIDE and self.state:
                return self.state, max(0, smallness(slope) - 2)  # with no current it is ¼ or more
            side = int(new.excess >= 0)
            low, high = (low, new) if side else (new, high)
            weights[side], weights[1 - side] = mpfr(1), weights[1 - side] / 2
        raise ConvergenceError("the wavelength of this period was not found; please report it")


def check_period(water: Water, condition: WaveCondition) -> None:
    """Raise NoWave if the bounds alone show that no wave has the period."""
    with precision(BOUND_BITS):
        Dispersion(water, condition).check()


def likely_height(water: Water, condition: WaveCondition) -> mpfr:
    """A guess at the kH of the wave with the period."""
    with precision(BOUND_BITS):
        return Dispersion(water, condition).likely


def locate_period(water: Water, condition: WaveCondition) -> tuple[State, WaveCondition]:
    """The longest wave of the period, roughly. Raises NoWave if there is none."""
    with precision(BOUND_BITS):
        dispersion = Dispersion(water, condition)
        dispersion.check()
        state = dispersion.by_newton()
    if state is None:
        with precision(SEARCH_BITS):
            search = _PeriodSearch(water, condition)
            state, looseness = search.narrowed(*search.bracket())
        condition = replace(condition, looseness=looseness)
        state = converge(state, condition, ROUGH + looseness)
    with state.working():
        return replace(state, water=water.under(condition, state.height())), condition
