"""Chebyshev series Σ c_k T_k(x), at real or complex x and the working precision."""

from __future__ import annotations

from collections.abc import Sequence

from .precision import Number


def value(coefficients: Sequence[Number], x: Number) -> Number:
    """The sum, by Clenshaw's recurrence."""
    twice, b1, b2 = 2 * x, 0, 0
    for c in coefficients[:0:-1]:
        b1, b2 = twice * b1 - b2 + c, b1
    return x * b1 - b2 + coefficients[0]


def derivative(coefficients: Sequence[Number]) -> list[Number]:
    """The coefficients of the derivative."""
    n = len(coefficients)
    result = [0 * coefficients[0]] * (n + 1)
    for k in range(n - 1, 0, -1):
        result[k - 1] = result[k + 1] + 2 * k * coefficients[k]
    result[0] /= 2
    return result[: max(n - 1, 1)]


def taylor(coefficients: Sequence[Number], x: Number, count: int) -> list[Number]:
    """The first `count` Taylor coefficients at x.

    Clenshaw's b_k are the coefficients of (f − f(x))/(· − x), so the recurrence is repeated.
    """
    twice, result, doubled = 2 * x, [], 1
    rest = [*coefficients[:0:-1], 2 * coefficients[0]]  # descending, with c₀ doubled
    for _ in range(min(count, len(coefficients))):
        b1 = b2 = 0
        quotient = []
        for c in rest[:-1]:
            b1, b2 = twice * b1 - b2 + c, b1
            quotient.append(b1)
        result.append((x * b1 - b2 + rest[-1] / 2) * doubled)
        rest, doubled = quotient, 2 * doubled
    return result + [0 * x] * (count - len(result))
