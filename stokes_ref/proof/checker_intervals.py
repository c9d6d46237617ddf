"""Part of the checker: interval arithmetic on integers, with complex numbers and derivatives.

A `Real` is an exact Fraction or an Interval. Arithmetic on exact numbers stays exact, and so does a
product with an exact 0. That is how a value is shown to be a tie, or zero by symmetry.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import Any, NamedTuple

from .checker import pi_bounds, require

UNDERFLOW, UNDERFLOW_BITS = 16_000, 23_000  # exp(-16000) is under 2^-23000


class Interval:
    """The numbers from low·2^scale to high·2^scale. The ends are rounded outward to `bits`."""

    __slots__ = ("bits", "high", "low", "scale")

    def __init__(self, low: int, high: int, scale: int, bits: int) -> None:
        drop = max(0, max(-low, high).bit_length() - bits)
        self.low, self.high = low >> drop, -(-high >> drop)
        self.scale, self.bits = scale + drop, bits

    def __add__(self, other: Real) -> Interval:
        other = enclosed(other, self.bits)
        fine, coarse = (self, other) if self.scale < other.scale else (other, self)
        up = coarse.scale - fine.scale
        low, high = fine.low + (coarse.low << up), fine.high + (coarse.high << up)
        return Interval(low, high, fine.scale, self.bits)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low, self.scale, self.bits)

    def __sub__(self, other: Real) -> Interval:
        return self + -other

    def __rsub__(self, other: Real) -> Interval:
        return -self + other

    def __mul__(self, other: Real) -> Real:
        if not isinstance(other, Interval) and other == 0:
            return Fraction(0)
        other = enclosed(other, self.bits)
        products = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Interval(min(products), max(products), self.scale + other.scale, self.bits)

    def __truediv__(self, other: Real) -> Real:
        return self * (1 / enclosed(other, self.bits))

    def __rtruediv__(self, other: Real) -> Real:
        require(
            self.low > 0 or self.high < 0,
            "the radius is too wide for this place and time, or for a speed so near 0",
        )
        up = 2 * self.bits
        low, high = (1 << up) // self.high, -(-(1 << up) // self.low)
        return Interval(low, high, -self.scale - up, self.bits) * other

    __radd__, __rmul__ = __add__, __mul__


Real = Any  # an int, a Fraction or an Interval


def around(value: Any, error: Any, bits: int) -> Interval:
    """The numbers within `error` of `value`. Both are exact."""
    size = abs(value) + error
    up = max(0, bits + size.denominator.bit_length() - size.numerator.bit_length())
    low, high = value - error, value + error
    floor, ceiling = (
        (low.numerator << up) // low.denominator,
        -((-high.numerator << up) // high.denominator),
    )
    return Interval(floor, ceiling, -up, bits)


def enclosed(x: Real, bits: int) -> Interval:
    return x if isinstance(x, Interval) else around(x, 0, bits)


def ends(x: Real) -> tuple[Fraction, Fraction]:
    if not isinstance(x, Interval):
        return Fraction(x), Fraction(x)
    unit = Fraction(2) ** x.scale
    return x.low * unit, x.high * unit


def middle(x: Real) -> Fraction:
    low, high = ends(x)
    return (low + high) / 2


def largest(x: Real) -> Fraction:
    """An upper bound on |x|."""
    return max(map(abs, ends(x)))


def root(x: Real, bits: int) -> Interval:
    x = enclosed(x, bits)
    require(x.low >= 0, "the radius is too wide to give a square its sign")
    up = 2 * bits + x.scale % 2
    return Interval(isqrt(x.low << up), isqrt(x.high << up) + 1, (x.scale - up) // 2, bits)


@lru_cache(maxsize=8)
def pi(bits: int) -> Interval:
    low, high = pi_bounds(bits + 16)
    return around((low + high) / 2, (high - low) / 2, bits)


class Complex(NamedTuple):
    real: Real
    imag: Real

    def times(self, other: Complex) -> Complex:
        (a, b), (c, d) = self, other
        return Complex(a * c - b * d, a * d + b * c)

    def scaled(self, factor: Real) -> Complex:
        return Complex(self.real * factor, self.imag * factor)

    def conjugate(self) -> Complex:
        return Complex(self.real, -self.imag)

    def reciprocal(self) -> Complex:
        return self.conjugate().scaled(1 / self.times(self.conjugate()).real)


def _taylor(x: Fraction, bits: int) -> tuple[list[Real], Interval, int]:
    """Terms y^k/k! for y = x/2^halvings, and an interval that holds the sum of any later ones.

    Here |y| ≤ 2^-step ≤ 1/2, so each term is under half the one before.
    """
    step = isqrt(bits)
    halvings = step + int(abs(x)).bit_length()
    y, terms = around(x / 2**halvings, 0, bits + 2 * halvings), [Fraction(1)]
    for k in range(1, (bits + halvings) // step + 2):
        terms.append(terms[-1] * y / k)
    return terms, around(0, largest(terms[-1]), y.bits), halvings


def decay(x: Fraction, bits: int) -> Real:
    """exp(-x), for x ≥ 0."""
    if x == 0 or x > UNDERFLOW:
        return Interval(0, 1, -UNDERFLOW_BITS, bits) if x else Fraction(1)
    terms, rest, halvings = _taylor(-x, bits)
    value = sum(terms, rest)
    for _ in range(halvings):
        value *= value
    return value


def rotation(x: Fraction, bits: int) -> Complex:
    """exp(ix)."""
    terms, rest, halvings = _taylor(x, bits)
    value = Complex(*(sum(terms[j::4], rest) - sum(terms[j + 2 :: 4]) for j in (0, 1)))
    for _ in range(halvings):
        value = value.times(value)
    return value


class Dual:
    """A value and its derivative in one direction, for polynomials. Plain factors go last."""

    def __init__(self, value: Real, change: Real) -> None:
        self.value, self.change = value, change

    def __add__(self, other: Dual | Real) -> Dual:
        other = other if isinstance(other, Dual) else Dual(other, 0)
        return Dual(self.value + other.value, self.change + other.change)

    def __sub__(self, other: Dual | Real) -> Dual:
        return self + other * -1

    def __mul__(self, other: Dual | Real) -> Dual:
        other = other if isinstance(other, Dual) else Dual(other, 0)
        return Dual(self.value * other.value, self.change * other.value + self.value * other.change)
