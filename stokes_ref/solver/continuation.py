"""Continuation along the family in the crest speed, which names every wave once."""

from __future__ import annotations

import math
from itertools import accumulate

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import ConvergenceError
from ..numerics.fft import grid_values, power_of_two
from ..numerics.precision import PLANNING_BITS, ROUNDING_BITS, SUM_BITS, ceiling, log2, precision
from ..numerics.roots import invert_increasing
from ..numerics.text import significant
from ..progress import report
from .equation import State
from .newton import LOOSE, ROUGH, converge
from .water import Water

OTHER_MAP = mpq(17, 20)  # a recomputation starts its slit this much lower
GUESS_BITS = 128  # in a guess at q2, beyond the leading ones that a low wave has
SHAPE_BITS = 48  # enough to see the surface fall between neighbouring points
STAGE_BITS = 24  # in the q2 of a wave on the way
SAME_MAP_BITS = 5  # waves that agree in this many bits share a map


def has_one_crest(state: State, good_bits: int = SHAPE_BITS) -> bool:
    """Whether the surface falls all the way from q = 0 to q = π, and never overhangs.

    A shallow wave's trough is flat to many digits, so a rise that the wave's error could
    account for is passed over.
    """
    bits = state.lost_bits + SHAPE_BITS
    coarse = state.rounded(bits)
    intervals = power_of_two(16 + 24 / state.map.decay)
    with precision(bits + SUM_BITS):
        y, x_q = grid_values(coarse.y, intervals), grid_values(coarse.x_q, intervals)
        noise = state.height() / 2 ** (min(good_bits, SHAPE_BITS) - ROUNDING_BITS)
        rises = (b - lowest for b, lowest in zip(y[1:], accumulate(y, min)))
        return y[0] > y[1] and max(rises) < noise and min(x_q) > 0


def guess_from_height(share: mpfr, top: mpfr, last_slope: mpq | int = 1) -> mpfr:
    """q2 to a fifth of both q2 and 1 − q2, for a wave with this share of the limiting height.

    With t = 1 − q2, twice the scaled height grows like 2t on low waves. At the limit it is `top`,
    and grows like `last_slope`·t. A cubic joins the two.
    """
    b, c = 3 * top - 4 - last_slope, 2 + last_slope - 2 * top

    def cubic(t: mpfr) -> tuple[mpfr, mpfr]:
        return t * (2 + t * (b + t * c)), 2 + t * (2 * b + 3 * t * c)

    most = (1 + share) / 2 if share > 0.1 else 2 * share
    return 1 - invert_increasing(cubic, share * top, share / 2, most, share * (1 - share) / 1000)


def step_to(
    water: Water, old: State | None, q2: mpfr, shrink: mpq | int, accuracy: int = ROUGH
) -> State:
    """Predict the wave at q2 on its own map, and correct it roughly."""
    guess = water.predict(old, q2, water.map_for(q2, shrink, old))
    state = converge(guess, water.pinned_at(q2), accuracy)
    if not has_one_crest(state, min(accuracy + ROUNDING_BITS, ROUGH)):
        raise ConvergenceError("Newton's method found a wave of several crests; please report it")
    return state


def continue_to(
    water: Water, q2: mpfr, state: State | None = None, shrink: mpq | int = 1, accuracy: int = ROUGH
) -> State:
    """A rough wave at q2, on its own map.

    The crest region is self-similar, so a step may double |ln Q²|. A failed step is halved.
    """
    if q2 > 0.25 or (state is not None and not q2 / 8 < state.q2 < 0.5):
        state = None  # a much steeper wave, or a gentle one, is a worse start than the flat surface
    boldness = 1.0
    for _ in range(100):
        here = 0.0 if state is None else log2(state.q2)
        distance = log2(q2) - here
        reach = boldness * (2 + 1.25 * abs(here))
        stages = ceiling(abs(distance) / reach)
        with precision(STAGE_BITS):
            goal = (
                q2 if stages <= 1 else gmpy2.exp2(round(here + math.copysign(reach, distance), 2))
            )
        report(f"continuing to Q² = {significant(goal, 2)}")
        try:
            state = step_to(water, state, goal, shrink, accuracy if stages <= 1 else LOOSE)
        except ConvergenceError:
            boldness *= min(1.0, abs(distance) / reach) / 2
            if boldness < 2**-8:
                break
        else:
            if stages <= 1:
                return state
    raise ConvergenceError("continuation in the crest speed stalled; please report this wave")


class Walker:
    """Moves along the family, starting each wave from the last."""

    def __init__(self, water: Water, start: State | None = None, shrink: mpq | int = 1) -> None:
        self.water, self.state, self.shrink = water, start, shrink
        self._known = 0.0  # good bits of the state; 0 until it is on this walker's kind of map
        self._mapped_for = mpfr(1)

    def at(self, q2: mpfr, accuracy: int) -> State:
        """The wave at q2, good to `accuracy` bits."""
        if self.state and self._known and _closeness(q2, self._mapped_for) > SAME_MAP_BITS:
            self._known = min(self._known, _closeness(q2, self.state.q2) - 1)
        else:
            self.state = continue_to(self.water, q2, self.state, self.shrink)
            self._known, self._mapped_for = ROUGH, q2
        if self._known < accuracy:
            self.state = converge(self.state, self.water.pinned_at(q2), accuracy, self._known)
            self._known = accuracy
        return self.state


def _closeness(q2: mpfr, other: mpfr) -> float:
    """In how many bits two waves agree, judged by their Q²."""
    with precision(PLANNING_BITS):
        return log2(q2 * (1 - q2)) - log2(q2 - other)
