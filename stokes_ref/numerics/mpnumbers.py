"""The mpmath numbers that users get, and the one place where numbers cross to and from gmpy2."""

from __future__ import annotations

import copyreg
from functools import lru_cache
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpc, mpfr

from ..pickling import recipe
from .precision import Number, precision

Mpf = Any  # an mpmath number, real or complex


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
        copyreg.pickle(
            kind, lambda x: recipe("real_number", digits=digits, **_parts(x._mpf_)._asdict())
        )
    for kind in (context.mpc, complex_):
        copyreg.pickle(
            kind, lambda z: recipe("complex_number", digits=digits, real=z.real, imag=z.imag)
        )
    return context, real, complex_


def mp_context(digits: int) -> Any:
    """An mpmath context at `digits`, which has nothing to do with the global ``mp``."""
    return _context_and_types(digits)[0]


class _Parts(NamedTuple):
    mantissa: int
    exponent: int


def _parts(raw: tuple[int, int, int, int]) -> _Parts:
    sign, mantissa, exponent, _ = raw
    return _Parts(int(-mantissa if sign else mantissa), int(exponent))


def real_number(digits: int, mantissa: int, exponent: int) -> Mpf:
    """mantissa·2^exponent, as a result of these digits."""
    import mpmath  # the whole package: threads that race for a part of it can deadlock

    x = object.__new__(_context_and_types(digits)[1])
    x._mpf_ = mpmath.libmp.from_man_exp(mantissa, exponent)
    return x


def complex_number(digits: int, real: Mpf, imag: Mpf) -> Mpf:
    """real + i·imag, as a result of these digits."""
    z = object.__new__(_context_and_types(digits)[2])
    z._mpc_ = (real._mpf_, imag._mpf_)
    return z


def to_mp(x: Number, digits: int) -> Mpf:
    """An mpfr or mpc, unrounded, as an mpmath number that prints and computes at `digits`."""
    if isinstance(x, mpc):
        return complex_number(digits, to_mp(x.real, digits), to_mp(x.imag, digits))
    mantissa, exponent = x.as_mantissa_exp()
    return real_number(digits, int(mantissa), int(exponent))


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
