"""Working precision, guard bits, and fixed point.

Inside the package a real number is a ``gmpy2.mpfr``, and all arithmetic on it stands in a
``with precision(bits)`` block, which is private to the thread. Users get mpmath numbers.
Machine floats only plan the work: counts of bits, modes and steps.
"""

from __future__ import annotations

import math
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ..pickling import moved

Number = Any  # an mpfr or an mpc

LOG2_10 = math.log2(10)

# Guard bits: what is carried beyond the bits that are wanted, by what would use them up.
ROUNDING_BITS = 8  # the roundings of one short formula
SUM_BITS = 16  # the roundings of a sum, a recurrence or an FFT over the modes
CANCELLATION_BITS = 32  # a formula whose terms cancel in part
AMPLE_BITS = 64  # any of these, where the work is too little for its cost to matter

# Whole precisions, for numbers that are never results.
PLANNING_BITS = 64  # sizes, counts and weights
DOUBLE_BITS = 53  # what is about to become a float


def precision(bits: int) -> Any:
    """A context manager for arithmetic at `bits`, whatever the caller's gmpy2 settings are."""
    return gmpy2.context(precision=int(bits))


def bits_for(digits: float) -> int:
    """The bits that hold `digits` decimal digits."""
    return math.ceil(digits * LOG2_10)


def log2(x: Number) -> float:
    """log₂|x| as a float, for planning; −∞ at zero. No size of x overflows it."""
    if not x:
        return -math.inf
    with precision(DOUBLE_BITS):
        return float(gmpy2.log2(abs(x * mpfr(1))))


def log10(x: Number) -> float:
    """log₁₀|x| as a float, for planning and for digit scores; −∞ at zero."""
    return log2(x) / LOG2_10


def difference(a: Number, b: mpfr) -> mpfr:
    """a − b. Plain subtraction would first round a rational a to the working precision."""
    bits = getattr(a, "precision", 0) + b.precision + AMPLE_BITS
    return mpfr(a, bits) - b


def smallness(x: Number) -> int:
    """The number of leading zero bits of a nonzero x after the point; 0 if |x| ≥ 1."""
    return max(0, math.ceil(-log2(x)))


def ceiling(x: Any) -> int:
    """The least integer that is not under x. Before gmpy2 2.3, `math.ceil` gives no int."""
    return int(math.ceil(x))


def pi() -> mpfr:
    """π at the working precision."""
    return gmpy2.const_pi()


def to_fixed(x: Number, bits: int) -> mpz:
    """The integer nearest to x·2^bits."""
    if isinstance(x, mpfr):  # the same, with no fraction to reduce
        mantissa, exponent = x.as_mantissa_exp()
        shift = int(exponent) + bits
        return mantissa << shift if shift >= 0 else (mantissa >> -shift - 1) + 1 >> 1
    exact = mpq(x) * mpq(2) ** bits
    return (2 * exact.numerator + exact.denominator) // (2 * exact.denominator)


def from_fixed(n: mpz, bits: int) -> mpfr:
    """n·2^−bits at the working precision."""
    return gmpy2.div_2exp(n, bits)


def __getattr__(name: str) -> Any:
    return moved(__name__, name)
