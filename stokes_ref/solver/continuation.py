"""Continuation in the crest speed Q, which falls from 1 to 0 and names every wave once."""

from __future__ import annotations

import math

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import ConvergenceError
from ..numerics.fft import cosine_series, grid_values, power_of_two
from ..numerics.precision import log2, precision
from ..numerics.series import Series
from ..numerics.text import significant
from ..progress import report
from .deep.slitmap import SlitMap
from .equation import Condition, State, lost_bits
from .newton import ROUGH, converge
from .plotnikov import SLACK

OTHER_MAP = mpq(17, 20)  # a recomputation starts its slit this much lower


def predict(old: State | None, q2: mpfr, new_map: SlitMap) -> State:
    """A guess at the wave with crest speed √q2, from another wave or from the flat surface.

    Near a sharp crest W = c² − 2y grows like u^(2/3), and so like u_q^(2/3). The guess is the
    old W times a power of the ratio of the two maps' u_q. The power sets W(0) = Q², and tends
    to 2/3 of its own accord. Conservation of mass then gives c².
    """
    bits = ROUGH + 2 * lost_bits(q2) + SLACK
    modes = new_map.modes(ROUGH + lost_bits(q2) + 8)
    intervals = power_of_two(modes)
    with precision(bits + 16):
        stretch = grid_values(new_map.u_q(bits), intervals)
        if old is None:
            w = [2 - q2] * (intervals + 1)
        else:
            w = [old.c2 - 2 * y for y in grid_values(old.y, intervals)]
            if abs(gmpy2.log(w[0] / q2)) > 0.25:
                before = grid_values(old.map.u_q(bits), intervals)
                stretch = [new / was for new, was in zip(stretch, before)]
        power = gmpy2.log(q2 / w[0]) / gmpy2.log(stretch[0] / stretch[-1])
        values = [v * (s / stretch[-1]) ** power for v, s in zip(w, stretch)]
        y = cosine_series(values, bits).resized(modes).scaled(mpq(-1, 2))
        level = -y.mean_with(State(new_map, y, mpfr(0)).x_q)
        y = (y + Series.of([level], bits)).rounded(ROUGH + lost_bits(q2) + SLACK + 8)
        return State(new_map, y, q2 + 2 * y.ends()[0], old.tangent if old else None)


def has_one_crest(state: State) -> bool:
    """Whether the surface falls all the way from q = 0 to q = π, and never overhangs."""
    bits = lost_bits(state.crest_speed_squared) + 48
    coarse = state.rounded(bits)
    intervals = power_of_two(16 + 24 / state.map.h)
    with precision(bits + 16):
        y, x_q = grid_values(coarse.y, intervals), grid_values(coarse.x_q, intervals)
    return all(a > b for a, b in zip(y, y[1:])) and min(x_q) > 0


def pinned_at(q2: mpfr) -> Condition:
    """The condition that the crest speed is √q2."""
    return Condition("crest_speed", mpq(q2))


def step_to(old: State | None, q2: mpfr, new_map: SlitMap) -> State:
    """Predict the wave with crest speed √q2 on the given map, and correct it roughly."""
    state = converge(predict(old, q2, new_map), pinned_at(q2), ROUGH)
    if not has_one_crest(state):
        raise ConvergenceError("Newton's method found a wave of several crests; please report it")
    return state


def continue_to(q2: mpfr, state: State | None = None, shrink: mpq | int = 1) -> State:
    """A rough wave with crest speed √q2, on its own map.

    The crest region is self-similar, so a step may double |ln Q²|. A failed step is halved.
    """
    if q2 > 0.25 or (state is not None and not q2 / 8 < state.crest_speed_squared < 0.5):
        state = None  # a much steeper wave, or a gentle one, is a worse start than the flat surface
    boldness = 1.0
    for _ in range(100):
        here = 0.0 if state is None else log2(state.crest_speed_squared)
        distance = log2(q2) - here
        reach = boldness * (2 + 1.25 * abs(here))
        stages = math.ceil(abs(distance) / reach)
        with precision(24):
            goal = (
                q2 if stages <= 1 else gmpy2.exp2(round(here + math.copysign(reach, distance), 2))
            )
        report(f"continuing to Q² = {significant(goal, 2)}")
        try:
            state = step_to(state, goal, SlitMap.for_crest_speed(goal, shrink))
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

    def __init__(self, start: State | None = None, shrink: mpq | int = 1) -> None:
        self.state, self.shrink = start, shrink
        self._known = 0.0  # good bits of the state; 0 until it is on this walker's kind of map
        self._mapped_for = mpfr(1)

    def at(self, q2: mpfr, accuracy: int) -> State:
        """The wave with crest speed √q2, good to `accuracy` bits."""
        if self.state and self._known and _closeness(q2, self._mapped_for) > 5:
            self._known = min(self._known, _closeness(q2, self.state.crest_speed_squared) - 1)
        else:
            self.state = continue_to(q2, self.state, self.shrink)
            self._known, self._mapped_for = ROUGH, q2
        if self._known < accuracy:
            self.state = converge(self.state, pinned_at(q2), accuracy, self._known)
            self._known = accuracy
        return self.state


def _closeness(q2: mpfr, other: mpfr) -> float:
    """In how many bits two waves agree, judged by their Q²."""
    with precision(64):
        return log2(q2 * (1 - q2)) - log2(q2 - other)
