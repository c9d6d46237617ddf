"""From a selection to a rough wave, from which Newton's method can't miss."""

from __future__ import annotations

from dataclasses import replace

import gmpy2
from gmpy2 import mpfr

from ..numerics.precision import pi, precision, smallness
from ..numerics.roots import invert_increasing, secant
from ..numerics.text import parse
from ..wave.selection import Selection, limiting_value
from .continuation import Walker, continue_to
from .deep.branches import Branch
from .deep.landmarks import LIMIT_SPEED
from .equation import Condition, State
from .newton import ROUGH, converge


def _guess_from_height(condition: Condition) -> mpfr:
    """Q² to a fifth of both Q² and 1 − Q², by a cubic with the right slopes at both ends.

    With t = 1 − Q², 4πH/λ grows like 2t on low waves, and like t on almost limiting ones.
    """
    with precision(200 + smallness(condition.value)):
        last_slope = parse(LIMIT_SPEED) ** 2 if condition.kind == "period" else 1
        top = 4 * pi() * limiting_value("steepness") * last_slope
        share = condition.value / limiting_value(condition.kind)
        b, c = 3 * top - 4 - last_slope, 2 + last_slope - 2 * top

        def cubic(t: mpfr) -> tuple[mpfr, mpfr]:
            return t * (2 + t * (b + t * c)), 2 + t * (2 * b + 3 * t * c)

        tolerance = share * (1 - share) / 1000
        return 1 - invert_increasing(
            cubic, share * top, share / 2, (1 + share) / 2 if share > 0.1 else 2 * share, tolerance
        )


def _phase_and_looseness(branch: Branch) -> tuple[mpfr, int]:
    gap = min(abs(branch.speed - c) for _, c in branch.ends)
    looseness = smallness(gap / (branch.ends[0][1] - branch.ends[1][1]))
    with precision(2 * looseness + 256):
        return branch.phase(branch.speed), looseness


def estimate(selection: Selection) -> mpfr:
    """A first guess at Q², with no wave computed."""
    condition = selection.condition()
    if condition.kind == "crest_speed":
        return mpfr(condition.value, 128 + smallness(1 - condition.value))
    if condition.kind != "speed":
        return _guess_from_height(condition)
    branch = Branch(selection.branch or 1, selection.value)
    phase, looseness = _phase_and_looseness(branch)
    (gentle, _), (steep, _) = branch.ends
    with precision(looseness + 128):
        return (gentle + (steep - gentle) * phase / pi()) ** 2


def _locate_speed(selection: Selection) -> tuple[State, Condition]:
    """Find Q on the branch by the secant method, so that the wave can't be the speed's twin."""
    branch, walker = Branch(selection.branch or 1, selection.value), Walker()
    goal, looseness = _phase_and_looseness(branch)
    with precision(3 * looseness + 256):
        gentle, steep = (mpfr(q) for q, _ in branch.ends)
        end, end_phase = (gentle, 0) if 2 * goal < pi() else (steep, pi())
        first = gmpy2.sqrt(estimate(selection))

    def miss(q: mpfr, bits: int) -> mpfr:
        with precision(3 * looseness + 256):
            if q == end:
                return end_phase - goal
            state = walker.at(q * q, min(bits, 24) + looseness)
            return branch.phase(gmpy2.sqrt(state.c2)) - goal

    with precision(3 * looseness + 256):
        q = secant(miss, (end, first), abs(first - end), 8, (steep, gentle))
        state = walker.at(q * q, ROUGH + looseness)
    return state, replace(selection.condition(), looseness=looseness)


def locate(selection: Selection) -> tuple[State, Condition]:
    """A rough wave, and the condition that picks the exact one."""
    condition = selection.condition()
    if condition.kind == "speed":
        return _locate_speed(selection)
    state = continue_to(estimate(selection))
    if condition.kind != "crest_speed":
        state = converge(state, condition, ROUGH)
    return state, condition
