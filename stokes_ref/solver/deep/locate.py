"""From a condition to a rough deep-water wave, from which Newton's method can't miss."""

from __future__ import annotations

from dataclasses import replace

import gmpy2
from gmpy2 import mpfr, mpq

from ...numerics.precision import pi, precision, smallness
from ...numerics.roots import secant
from ...numerics.text import parse
from ..condition import WaveCondition
from ..continuation import GUESS_BITS, Walker, continue_to, guess_from_height
from ..equation import State
from ..newton import ROUGH, converge
from ..period import likely_height, locate_period
from ..water import Water
from .branches import Branch
from .landmarks import LIMIT_BITS, LIMIT_SPEED, limiting_value

PHASE_BITS = 256  # holds the extrema of c, which are known to 70 digits
SEARCH_BITS = 8  # to which the search places Q on its branch
TRIAL_BITS = 24  # the most that the waves of that search need


def _branch(water: Water, condition: WaveCondition) -> tuple[Branch, mpfr, int]:
    """The branch of a speed, the speed's phase on it, and its looseness there."""
    speed = condition.speed()
    branch = Branch(water, condition.branch, speed)
    gap = min(abs(speed - c) for _, c in branch.ends)
    looseness = smallness(gap / (branch.ends[0][1] - branch.ends[1][1]))
    with precision(2 * looseness + PHASE_BITS):
        return branch, branch.phase(speed), looseness


def estimate(water: Water, condition: WaveCondition) -> mpfr:
    """A first guess at Q², with no wave computed."""
    if condition.drift:
        condition = WaveCondition("ka", mpq(likely_height(water, condition)) / 2)
    if condition.kind == "crest_speed":
        return mpfr(condition.value, GUESS_BITS + smallness(1 - condition.value))
    if condition.kind == "speed":
        branch, phase, looseness = _branch(water, condition)
        (gentle, _), (steep, _) = branch.ends
        with precision(looseness + GUESS_BITS):
            return (gentle + (steep - gentle) * phase / pi()) ** 2
    with precision(LIMIT_BITS + smallness(condition.value)):
        last_slope = parse(LIMIT_SPEED) ** 2 if condition.kind == "period" else 1
        top = 4 * pi() * limiting_value("steepness") * last_slope
        return guess_from_height(condition.value / limiting_value(condition.kind), top, last_slope)


def _locate_speed(water: Water, condition: WaveCondition) -> tuple[State, WaveCondition]:
    """Find Q on the branch by the secant method, so that the wave can't be the speed's twin."""
    (branch, goal, looseness), walker = _branch(water, condition), Walker(water)
    bits = 3 * looseness + PHASE_BITS
    with precision(bits):
        gentle, steep = (mpfr(q) for q, _ in branch.ends)
        end, end_phase = (gentle, 0) if 2 * goal < pi() else (steep, pi())
        first = gmpy2.sqrt(estimate(water, condition))

    def miss(q: mpfr, accuracy: int) -> mpfr:
        with precision(bits):
            if q == end:
                return end_phase - goal
            state = walker.at(q * q, min(accuracy, TRIAL_BITS) + looseness)
            return branch.phase(gmpy2.sqrt(state.B)) - goal

    with precision(bits):
        q = secant(miss, (end, first), abs(first - end), SEARCH_BITS, (steep, gentle))
        state = walker.at(q * q, ROUGH + looseness)
    return state, replace(condition, looseness=looseness)


def locate(water: Water, condition: WaveCondition) -> tuple[State, WaveCondition]:
    """A rough wave, and the condition that picks the exact one."""
    if condition.drift:
        return locate_period(water, condition)
    if condition.kind == "speed":
        return _locate_speed(water, condition)
    state = continue_to(water, estimate(water, condition))
    if condition.kind != "crest_speed":
        state = converge(state, condition, ROUGH)
    return state, condition
