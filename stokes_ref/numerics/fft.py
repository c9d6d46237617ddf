"""The radix-2 fast Fourier transform on gmpy2's numbers, and the cosine transform on integers."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import add, sub
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpz

from .precision import ROUNDING_BITS, pi, precision, to_fixed
from .series import Integers, Series, shifted, width


def power_of_two(least: float) -> int:
    """The smallest power of two that is at least `least`."""
    return 1 << max(1, (int(least) - 1).bit_length())


def _transform(values: Sequence[Any], roots: Sequence[Any]) -> list[Any]:
    """Σ_j values[j]·ω^(jk), for roots = [ω⁰ … ω^(n/2−1)] (Cooley and Tukey)."""
    if len(values) == 1:
        return list(values)
    if len(values) == 2:
        return [values[0] + values[1], values[0] - values[1]]
    if len(values) == 4:  # the general step, written out to save calls
        a, b, c, d = values
        e0, e1, o0, o1 = a + c, a - c, roots[0] * (b + d), roots[1] * (b - d)
        return [e0 + o0, e1 + o1, e0 - o0, e1 - o1]
    coarser = roots[::2]
    even = _transform(values[::2], coarser)
    odd = [w * v for w, v in zip(roots, _transform(values[1::2], coarser))]
    return [e + o for e, o in zip(even, odd)] + [e - o for e, o in zip(even, odd)]


@lru_cache(maxsize=16)
def _roots(size: int, bits: int) -> list[Any]:
    with precision(bits):
        return [gmpy2.root_of_unity(size, j) for j in range(size // 2)]


def synthesis(coefficients: Sequence[Any]) -> list[Any]:
    """f_j = Σ_k f_k exp(2πi jk/M), at the working precision. M is a power of two."""
    return _transform(coefficients, _roots(len(coefficients), gmpy2.get_context().precision))


@lru_cache(maxsize=16)
def _cosines(n: int, bits: int) -> Integers:
    """cos(πj/n) for j = 0 … n in fixed point, by the recurrence of Chebyshev's polynomials."""
    guard = 2 * n.bit_length()  # roundings grow as the steps squared
    with precision(bits + guard + ROUNDING_BITS):
        half = [mpz(1) << bits + guard, to_fixed(gmpy2.cos(pi() / n), bits + guard)]
    for _ in range(n // 2 - 1):
        half.append((half[1] * half[-1] >> bits + guard - 1) - half[-2])
    half = shifted(half, -guard)
    return half + [-c for c in half[-2::-1]]


def _cosine_sums(terms: Integers) -> Integers:
    """Σ terms[k] cos(πjk/n) for j = 0 … n, to within n units, where n is the last k.

    At the points where cos mq has one value c, cos (m + k)q = 2c cos kq − cos (m − k)q. That
    halves the series, and the points are split in two by the sign of c.
    """
    n = len(terms) - 1
    bits = width(terms) + 3 * n.bit_length()  # the terms of a halved series may grow so much
    bits += -bits % 64  # so that nearby sizes share a table
    cosines, sums = _cosines(n, bits), [mpz(0)] * (n + 1)

    def split(a: Integers, j: int) -> None:
        """Fill in the sums where cos(len(a)·q) = cos(πj/n)."""
        m, j = len(a) // 2, j // 2
        c = cosines[j]
        first = c * a[m] >> bits
        if m == 1:
            sums[j], sums[n - j] = a[0] + first, a[0] - first
            return
        low = [a[0], *map(sub, a[1:m], a[:m:-1])]
        high = [first, *[c * t >> bits - 1 for t in a[m + 1 :]]]
        split(list(map(add, low, high)), j)
        split(list(map(sub, low, high)), n - j)

    while (m := len(terms) // 2) > 1:  # the odd points of a grid, and then the grid of the others
        split(list(map(sub, terms[:m], terms[:m:-1])), n // 2)
        terms = [*map(add, terms[:m], terms[:m:-1]), terms[m]]
    a, b, c = terms
    sums[0], sums[n // 2], sums[n] = a + b + c, a - c, a - b + c
    return sums


def fixed_values(series: Series, intervals: int) -> Integers:
    """A cosine series at q = πj/intervals, j = 0 … intervals, in its own fixed point."""
    size, guard = 2 * intervals, intervals.bit_length() + 1
    folded = series.resized(intervals + 1).terms
    for k in range(intervals + 1, len(series)):
        folded[min(k % size, -k % size)] += series.terms[k]
    return shifted(_cosine_sums(shifted(folded, guard)), -guard)


def through_fixed_values(values: Integers, bits: int) -> Series:
    """The modes under n of the cosine series through `values` at q = πj/n, j = 0 … n."""
    n = len(values) - 1
    sums = _cosine_sums([2 * values[0], *shifted(values[1:n], 2), 2 * values[n]])
    return Series(shifted([sums[0] >> 1, *sums[1:n]], -n.bit_length()), bits)


def grid_values(series: Series, intervals: int) -> list[mpfr]:
    """A series at q = πj/intervals, j = 0 … intervals, at the working precision.

    A sine series is multiplied by sin q, which makes it a cosine series.
    """
    most = gmpy2.get_context().precision + intervals.bit_length() + len(series).bit_length()
    series = series.rounded(series.bits + most - width(series.terms))
    if not series.odd:
        return Series(fixed_values(series, intervals), series.bits).coefficients()
    with precision(most):
        values = grid_values(series * Series([mpz(0), mpz(1)], 0, odd=True), intervals)
    sines = _cosines(intervals, most)[intervals // 2 :: -1]
    sines = Series(sines + sines[-2::-1], most).coefficients()
    return [value / sine if sine else mpfr(0) for value, sine in zip(values, sines)]


def cosine_series(values: Sequence[mpfr], bits: int) -> Series:
    """The modes under n of the cosine series through real values at q = πj/n, j = 0 … n."""
    finer = bits + ROUNDING_BITS
    modes = through_fixed_values([to_fixed(value, finer) for value in values], finer)
    return Series(shifted(modes.terms, -ROUNDING_BITS), bits)
