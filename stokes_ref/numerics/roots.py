"""Roots of functions of one variable, with the precision raised as the root is neared."""

from __future__ import annotations

from collections.abc import Callable

from gmpy2 import mpfr

from ..errors import ConvergenceError
from .precision import CANCELLATION_BITS, ROUNDING_BITS, SUM_BITS, Number, log2, precision

FIRST_BITS = 20  # asked of f while the iterates are still far apart
STEP_LOSS = 12  # a step from b good bits is trusted to give 2b − STEP_LOSS


def secant(
    f: Callable[[Number, int], Number],
    start: tuple[Number, Number],
    scale: Number,
    accuracy: int,
    within: tuple[Number, Number] | None = None,
) -> Number:
    """A simple root of f, to 2^−accuracy of `scale`, the distance over which f is near linear.

    f(x, bits) must be good to 2^−bits of its change over `scale`. Iterates stay `within`.
    """
    x0, x1 = start
    most = accuracy + SUM_BITS
    with precision(most + CANCELLATION_BITS + max(0, int(log2(abs(x0) + abs(x1)) - log2(scale)))):
        f0, f0_bits = 0, 0
        for _ in range(80):
            close = max(0, int(log2(scale) - log2(x1 - x0)))
            bits = min(most, 7 * close // 2 + FIRST_BITS)  # enough for this step and the next
            if f0_bits < min(most, 2 * close + STEP_LOSS):
                f0 = f(x0, bits)
            f1 = f(x1, bits)
            if f1 == f0:
                break
            x2 = x1 - f1 * (x1 - x0) / (f1 - f0)
            if within and not within[0] < x2 < within[1]:
                x2 = (x1 + within[bool(x2 >= within[1])]) / 2
            elif bits == most and log2(scale) - log2(x2 - x1) + close >= accuracy + ROUNDING_BITS:
                return x2
            if x2 == x1:
                x2 += scale / mpfr(2) ** (bits // 2)
            x0, f0, f0_bits, x1 = x1, f1, bits, x2
    raise ConvergenceError("the secant method found no root; please report this case")


def invert_increasing(
    f: Callable[[mpfr], tuple[mpfr, mpfr]], value: mpfr, low: mpfr, high: mpfr, tolerance: mpfr
) -> mpfr:
    """Solve f(x) = value on [low, high] by Newton's method, bisecting where it is slow.

    f returns its value and its derivative.
    """
    x, last = (low + high) / 2, high - low
    for _ in range(400):
        here, slope = f(x)
        low, high = (x, high) if here < value else (low, x)
        step = (value - here) / slope
        if abs(step) <= tolerance or high - low <= tolerance:
            return min(max(x + step, low), high)
        if not low <= x + step <= high or 2 * abs(step) > last:
            step = (low + high) / 2 - x
        x, last = x + step, abs(step)
    raise ConvergenceError("an increasing function was not inverted; please report this case")


def doubling(low: int, high: int) -> list[int]:
    """Precisions from above `low` up to `high`, each within one Newton step of the last."""
    rungs = [high]
    while rungs[-1] > 2 * low - STEP_LOSS:
        rungs.append(rungs[-1] // 2 + STEP_LOSS // 2)
    return rungs[::-1]
