"""The mpmath numbers that users get, and the one place where numbers cross to and from gmpy2."""

from __future__ import annotations

import copyreg
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpz

from ..pickling import recipe
from .precision import LOG2_10, ROUNDING_BITS, Number, precision

Mpf = Any  # an mpmath number, real or complex

CHANCE_BITS = 12  # rounding leaves so many zero bits at a number's end once in 4,096 times


def rounded_to(x: Any) -> int | None:
    """The bits to which an mpmath or gmpy2 number seems to be rounded; None if it seems exact.

    It seems exact if it is much shorter than its precision, in binary or in decimal.
    """
    if hasattr(x, "_mpc_") and not isinstance(x, (mpfr, mpc)):
        return min(filter(None, (rounded_to(x.real), rounded_to(x.imag))), default=None)
    held = x.precision if isinstance(x, mpfr) else x.context.prec
    _, mantissa, exponent, length = x._mpf_
    if not mantissa:
        return None
    odd, twos = gmpy2.remove(mpz(mantissa), 2)
    length, exponent = odd.bit_length(), exponent + twos
    if 0 < exponent < 4 * length:  # such as 1e20, whose factors of 5 count for nothing
        length = gmpy2.remove(odd, 5)[0].bit_length()
    if length <= max(held - CHANCE_BITS, held // 2):
        return None
    is_result = not isinstance(x, mpfr) and hasattr(x.context, "holds_results")
    return int(held if is_result else max(held, length))  # a result's last bits are only a guard


def _careful(operation: Callable[[Mpf, Any], Mpf], context: Any, is_sum: bool) -> Any:
    """An operator of a result that prints no digit which its other operand has spoiled.

    mpmath would take a constant such as π at the global precision, and any number as exact.
    """

    def operator(x: Mpf, other: Any) -> Mpf:
        theirs = getattr(other, "context", context)
        if theirs is context or not hasattr(theirs, "prec"):
            return operation(x, other)
        if callable(other) and getattr(other, "_mpf_", (0, 1))[1] != 1:  # a constant, but not eps
            return operation(x, other(prec=context.prec + ROUNDING_BITS))
        result = operation(x, other)
        if result is NotImplemented or not context.isfinite(result):
            return result
        if (bits := rounded_to(other)) is None or bits >= context.prec:
            return result
        if is_sum and result:  # a small term spoils only the last digits
            bits += max(0, context.mag(result) - context.mag(other) - 1)
        digits = max(1, round(bits / LOG2_10) - 1)  # as mpmath counts them
        return to_mp(from_mp(result), digits) if digits < context.dps else result

    return operator


@lru_cache(maxsize=256)
def _context_and_types(digits: int) -> tuple[Any, Any, Any]:
    """A context at `digits`, and its real and complex types for results.

    Results also count as ``mpmath.mpf`` and ``mpmath.mpc``. All of the context's numbers are
    pickled as integers, since mpmath would round them or refuse them.
    """
    import mpmath  # here, since a command that only prints starts faster without it

    from .formatting import formatted

    context = mpmath.MPContext()
    context.dps, context.holds_results = digits, True
    for kind in (context.mpf, context.mpc):
        kind.__format__ = formatted
        for name in ("add", "sub", "mul", "truediv", "pow", "mod"):
            if hasattr(kind, f"__{name}__"):
                plain = getattr(kind, f"__{name}__")
                setattr(
                    kind, f"__{name}__", _careful(plain, context, name in ("add", "sub", "mod"))
                )
    real = type("mpf", (context.mpf, mpmath.mpf), {})
    complex_ = type("mpc", (context.mpc, mpmath.mpc), {})
    for kind in (context.mpf, real):
        copyreg.pickle(kind, lambda x: recipe("real_number", digits=digits, **_fields(x)))
    for kind in (context.mpc, complex_):
        copyreg.pickle(
            kind, lambda z: recipe("complex_number", digits=digits, real=z.real, imag=z.imag)
        )
    return context, real, complex_


def mp_context(digits: int) -> Any:
    """An mpmath context at `digits`, which has nothing to do with the global ``mp``."""
    return _context_and_types(digits)[0]


def _fields(x: Mpf) -> dict[str, Any]:
    """A real number as `real_number` takes it. mpmath gives ±∞ and NaN a mantissa of 0."""
    sign, mantissa, exponent, _ = x._mpf_
    if not mantissa and x != 0:
        return {"special": str(float(x))}
    return {"mantissa": int(-mantissa if sign else mantissa), "exponent": int(exponent)}


def real_number(digits: int, mantissa: int = 0, exponent: int = 0, special: str = "") -> Mpf:
    """mantissa·2^exponent, or the `special` "inf", "-inf" or "nan", as a result of these digits."""
    import mpmath  # the whole package: threads that race for a part of it can deadlock

    x = object.__new__(_context_and_types(digits)[1])
    x._mpf_ = (
        mpmath.mpf(special)._mpf_ if special else mpmath.libmp.from_man_exp(mantissa, exponent)
    )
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
    if not gmpy2.is_finite(x):
        return real_number(digits, special=str(float(x)))
    mantissa, exponent = x.as_mantissa_exp()
    return real_number(digits, int(mantissa), int(exponent))


def from_mp(x: Mpf) -> Number:
    """An mpmath number, unrounded, as an mpfr or mpc."""
    if hasattr(x, "_mpc_"):
        real, imag = from_mp(x.real), from_mp(x.imag)
        with precision(max(real.precision, imag.precision)):
            return mpc(real, imag)
    if "special" in (fields := _fields(x)):
        return mpfr(fields["special"])
    mantissa, exponent = fields["mantissa"], fields["exponent"]
    with precision(max(mantissa.bit_length(), 2)):
        scale = gmpy2.mul_2exp if exponent >= 0 else gmpy2.div_2exp
        return scale(mpfr(mantissa), abs(exponent))
