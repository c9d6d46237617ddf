"""Working precision, and the one place where numbers cross between gmpy2 and mpmath.

Inside the package a real number is a ``gmpy2.mpfr``, and all arithmetic on it stands in a
``with precision(bits)`` block, which is private to the thread. Users get mpmath numbers.
Machine floats only plan the work: counts of bits, modes and steps.
"""

from __future__ import annotations

import copyreg
import math
from functools import lru_cache
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq, mpz

Number = Any  # an mpfr or an mpc
Mpf = Any  # an mpmath number, real or complex

LOG2_10 = math.log2(10)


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
    with precision(53):
        return float(gmpy2.log2(abs(x * mpfr(1))))


def log10(x: Number) -> float:
    """log₁₀|x| as a float, for planning and for digit scores; −∞ at zero."""
    return log2(x) / LOG2_10


def difference(a: Number, b: mpfr) -> mpfr:
    """a − b. Plain subtraction would first round a rational a to the working precision."""
    bits = getattr(a, "precision", 0) + b.precision + 64
    return mpfr(a, bits) - b


def smallness(x: Number) -> int:
    """The number of leading zero bits of a nonzero x after the point; 0 if |x| ≥ 1."""
    return max(0, math.ceil(-log2(x)))


def pi() -> mpfr:
    """π at the working precision."""
    return gmpy2.const_pi()


def to_fixed(x: Number, bits: int) -> mpz:
    """The integer nearest to x·2^bits."""
    exact = mpq(x) * mpq(2) ** bits
    return (2 * exact.numerator + exact.denominator) // (2 * exact.denominator)


def from_fixed(n: mpz, bits: int) -> mpfr:
    """n·2^−bits at the working precision."""
    return gmpy2.div_2exp(mpfr(n), bits)


@lru_cache(maxsize=256)
def _context_and_types(digits: int) -> tuple[Any, Any, Any]:
    """A context at `digits`, and its real and complex types for results.

    Results also count as ``mpmath.mpf`` and ``mpmath.mpc``. All of the context's numbers are
    pickled as integers, since mpmath would round them or refuse them.
    """
    import mpmath  # here, since a command that only prints starts faster without it

    context = mpmath.MPContext()
    context.dps = digits
    real = type("mpf", (context.mpf, mpmath.mpf), {})
    complex_ = type("mpc", (context.mpc, mpmath.mpc), {})
    for kind in (context.mpf, real):
        copyreg.pickle(kind, lambda x: (_real, (digits, *_parts(x._mpf_))))
    for kind in (context.mpc, complex_):
        copyreg.pickle(kind, lambda z: (_complex, (digits, z.real, z.imag)))
    return context, real, complex_


def mp_context(digits: int) -> Any:
    """An mpmath context at `digits`, which has nothing to do with the global ``mp``."""
    return _context_and_types(digits)[0]


def _parts(raw: tuple[int, int, int, int]) -> tuple[int, int]:
    sign, mantissa, exponent, _ = raw
    return int(-mantissa if sign else mantissa), int(exponent)


def _real(digits: int, mantissa: int, exponent: int) -> Mpf:
    import mpmath  # the whole package: threads that race for a part of it can deadlock

    x = object.__new__(_context_and_types(digits)[1])
    x._mpf_ = mpmath.libmp.from_man_exp(mantissa, exponent)
    return x


def _complex(digits: int, real: Mpf, imag: Mpf) -> Mpf:
    z = object.__new__(_context_and_types(digits)[2])
    z._mpc_ = (real._mpf_, imag._mpf_)
    return z


def to_mp(x: Number, digits: int) -> Mpf:
    """An mpfr or mpc, unrounded, as an mpmath number that prints and computes at `digits`."""
    if isinstance(x, mpc):
        return _complex(digits, to_mp(x.real, digits), to_mp(x.imag, digits))
    mantissa, exponent = x.as_mantissa_exp()
    return _real(digits, int(mantissa), int(exponent))


def from_mp(x: Mpf) -> Number:
    """A finite mpmath number, unrounded, as an mpfr or mpc."""
    if hasattr(x, "_mpc_"):
        real, imag = from_mp(x.real), from_mp(x.imag)
        with precision(max(real.precision, imag.precision)):
            return mpc(real, imag)
    mantissa, exponent = _parts(x._mpf_)
    with precision(max(mantissa.bit_length(), 2)):
        scale = gmpy2.mul_2exp if exponent >= 0 else gmpy2.div_2exp
        return scale(mpfr(mantissa), abs(exponent))
