"""All zeros of a polynomial at once, by Aberth's (1973) iteration."""

from __future__ import annotations

from collections.abc import Callable

import gmpy2
from gmpy2 import mpc, mpfr

from ..progress import report
from .precision import PLANNING_BITS, Number, log2, precision


def aberth(
    with_slope: Callable[[Number], tuple[Number, Number]],
    guesses: list[Number],
    accuracy: int,
    rounds: int,
) -> tuple[list[Number], bool]:
    """The zeros, and whether each is within 2^−accuracy of the distance to its neighbours.

    From real guesses the iteration stays real.
    """
    roots, unsettled = list(guesses), set(range(len(guesses)))
    for _ in range(rounds):
        report(f"{len(unsettled)} zeros to go")
        for j in sorted(unsettled):
            value, slope = with_slope(roots[j])
            with precision(PLANNING_BITS):
                pushes = [1 / (roots[j] - other) for other in roots[:j] + roots[j + 1 :]]
                repulsion, crowding = sum(pushes), max(map(gmpy2.norm, map(mpc, pushes)), default=0)
            step = value / (slope - value * repulsion)
            if not gmpy2.is_finite(step):
                return roots, False
            roots[j] -= step
            if -2 * log2(step) - (log2(crowding) if crowding else -2 * log2(roots[j])) > accuracy:
                unsettled.remove(j)
        if not unsettled:
            break
    return roots, not unsettled


def rough_zeros(coefficients: list[Number]) -> list[mpc]:
    """Guesses at the zeros, from coefficients that may have lost many digits.

    The start is Bini's (1996): circles whose radii are the slopes of the Newton polygon.
    """

    def with_slope(t: mpc) -> tuple[mpc, mpc]:
        value = slope = 0
        for c in reversed(coefficients):
            value, slope = value * t + c, slope * t + value
        return value, slope

    sizes, guesses, here = [max(log2(c), -1e9) for c in coefficients], [], 0
    while here < len(sizes) - 1:
        rise, there = max(
            ((sizes[k] - sizes[here]) / (k - here), k) for k in range(here + 1, len(sizes))
        )
        radius = gmpy2.exp2(min(max(-rise, -1e5), 1e5))
        guesses += [radius * gmpy2.exp(mpc(0, 2.39996 * k + mpfr(0.3))) for k in range(here, there)]
        here = there
    return aberth(with_slope, guesses, accuracy=60, rounds=40 + len(guesses))[0]
