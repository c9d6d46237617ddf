"""Numbers as text: one small grammar for reading them exactly, and correctly rounded printing."""

from __future__ import annotations

import math
import numbers
import re
import sys
import warnings
from decimal import Decimal
from traceback import walk_stack
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ..errors import FloatError, InputError, PrecisionWarning, option
from .mpnumbers import CHANCE_BITS, from_mp, rounded_to
from .precision import (
    AMPLE_BITS,
    DOUBLE_BITS,
    LOG2_10,
    Number,
    bits_for,
    ceiling,
    log2,
    log10,
    precision,
)

MAX_DIGITS = 10_000
MAX_LENGTH = 20_000  # characters in one number
MAX_EXPONENT = 20_000  # decimal

_DECIMAL = re.compile(
    r"([+-]?)(?=\.?\d)(\d*)(\.?)(\d*)"
    r"(?:``?(?:\d+\.?\d*)?)?"  # Mathematica's precision mark
    r"(?:(?:[eEdDqQ]|\*\^)([+-]?\d+)|([+-]\d{3,4}))?",  # Fortran drops the E before three digits
    re.ASCII,
)
_HEX = re.compile(
    r"([+-]?)0[xX](?=\.?[0-9a-fA-F])([0-9a-fA-F]*)\.?([0-9a-fA-F]*)(?:[pP]([+-]?\d+))?", re.ASCII
)


class Written(NamedTuple):
    """A number as it was written: its exact value, and how many digits it shows."""

    value: mpq
    digits: int  # significant decimal digits; 0 for a zero
    place: int  # the last digit counts 10**place


def shorten(text: str) -> str:
    """A user's text, made fit to quote in a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def printable(text: str) -> str:
    """One line with any control character spelled out, so that a terminal only shows it."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _exponent(text: str | None, whole: str, limit: int) -> int:
    exponent = mpz(text.lstrip("+")) if text else 0
    if abs(exponent) > limit:
        raise InputError(
            f"the exponent of {shorten(whole)} is absurd; keep it within ±{MAX_EXPONENT}"
        )
    return int(exponent)


def scan(text: str) -> Written | None:
    """Read one decimal or hexadecimal number exactly; None if the text is not one.

    Besides the usual forms it takes ``1D-3``, ``1Q-3``, ``1.0-100``, ``1.5`20*^-3`` and
    ``0x1.8p-3``. Raises InputError past MAX_LENGTH or MAX_EXPONENT.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"{shorten(text)} is over {MAX_LENGTH} characters long; shorten it")
    if not text.isascii():
        text = text.replace("\N{MINUS SIGN}", "-")
    if match := _DECIMAL.fullmatch(text):
        sign, whole, point, fraction, marked, bare = match.groups()
        if bare and not point:
            return None
        place = _exponent(marked or bare, text, MAX_EXPONENT) - len(fraction)
        shown = (whole + fraction).lstrip("0")
        mantissa = mpz(sign.lstrip("+") + (shown or "0"))
        power = mpz(10) ** abs(place)
        value = mpq(mantissa, power) if place < 0 else mpq(mantissa * power)
        return Written(value, len(shown), place)
    if match := _HEX.fullmatch(text):
        sign, whole, fraction, marked = match.groups()
        last = _exponent(marked, text, bits_for(MAX_EXPONENT)) - 4 * len(fraction)
        mantissa = mpz(sign.lstrip("+") + whole + fraction, 16)
        digits = ceiling(mantissa.bit_length() * math.log10(2))
        return Written(mantissa * mpq(2) ** last, digits, math.floor(last * math.log10(2)))
    return None


def parse(text: str, name: str = "the number") -> mpq:
    """The exact value of a number, or of a fraction such as ``1/10``."""
    parts = [scan(part.strip()) for part in text.split("/", 1)]
    values = [part.value for part in parts if part is not None]
    if len(values) < len(parts) or 0 in values[1:]:
        raise InputError(
            f"{name} is {shorten(text)}, which is not a finite number; write it like 0.1 or 1/10"
        )
    return values[0] / values[1] if len(values) == 2 else values[0]


def exact(value: Any, name: str = "the number") -> mpq:
    """The exact value of text, or of a real number of any type; a float counts as its bits."""
    if isinstance(value, (str, Decimal)):
        return parse(str(value), name)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return mpq(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_") and not isinstance(value, mpfr):
        from mpmath import isfinite

        if not isfinite(value) or abs(value._mpf_[2]) > 1 << 28:
            raise InputError(f"{name} is not finite, or has an absurd exponent; check it")
        value = from_mp(value)
    if isinstance(value, bool) or not hasattr(value, "as_integer_ratio"):
        raise InputError(f"{name} is a {type(value).__name__}; give a real number or its text")
    if isinstance(value, mpfr) and gmpy2.is_regular(value) and abs(log10(value)) > MAX_EXPONENT:
        raise InputError(f"{name} has an absurd exponent; keep it within ±{MAX_EXPONENT}")
    try:
        return mpq(*map(int, value.as_integer_ratio()))
    except (ValueError, OverflowError):
        raise InputError(f"{name} is {value}; give a finite number") from None


def exact_parameter(value: Any, name: str) -> mpq:
    """As `exact`, but a machine float is refused, because the float 0.1 is not one tenth."""
    if isinstance(value, float) or getattr(getattr(value, "dtype", None), "kind", "") == "f":
        raise FloatError(
            f"{name} is the float {value}, which is not exact; "
            f'pass the text "{value}", a Fraction or a Decimal'
        )
    return exact(value, name)


def warn_if_rounded(options: dict[str, Any], digits: float) -> None:
    """Warn of each mpf or mpfr that was rounded to fewer than `digits`, as mpf("0.1") is."""
    for name, given in options.items():
        for value in given if is_array(given) else [given]:
            bits = rounded_to(value) if hasattr(value, "_mpf_") else None
            if bits is None and hasattr(value, "_mpf_") and _is_from_a_float(value):
                bits = DOUBLE_BITS
            if bits is not None and bits < bits_for(digits):
                _warn(
                    f"{option(name)} has only about {int(bits / LOG2_10)} digits, and is taken at "
                    f"its exact binary value, so the {digits:g} digits are those of that wave; "
                    "pass text, a Fraction or a Decimal to choose a wave exactly"
                )


def _is_from_a_float(value: Any) -> bool:
    """Whether a number of any precision has just a double's bits, and is no integer."""
    number = exact(value) if value._mpf_[1] else mpq(0)  # a depth may be infinite
    bits = gmpy2.remove(number.numerator or 1, 2)[0].bit_length()
    return bool(number.denominator > 1 and DOUBLE_BITS - CHANCE_BITS < bits <= DOUBLE_BITS)


def _warn(message: str) -> None:
    """Warn at the line that called into the package."""
    callers = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
    level = next((n for n, name in enumerate(callers, 1) if name.split(".")[0] != "stokes_ref"), 1)
    warnings.warn(message, PrecisionWarning, stacklevel=level)


def written(value: Any, name: str = "the number") -> Written | None:
    """How text, a float or an mpf is written; None for integers and fractions, which are exact."""
    if isinstance(value, (str, Decimal)):
        return scan(str(value).strip())
    number = exact(value, name)
    if isinstance(value, numbers.Rational):
        return None
    bits = int(gmpy2.remove(number.numerator or 1, 2)[0].bit_length())
    if isinstance(value, float) or hasattr(value, "itemsize"):
        bits = max(bits, {2: 11, 4: 24, 8: 53}.get(getattr(value, "itemsize", 8), 64))
    digits = ceiling(bits * math.log10(2)) if number else 0
    place = math.floor(log10(number) - (bits - 1) * math.log10(2)) if number else 0
    return Written(number, digits, place + 1)


class Coordinate(NamedTuple):
    """An exact value, and how far rounding may have moved it from the one that was meant."""

    value: mpq
    rounding: mpq


def coordinate(value: Any, name: str) -> Coordinate:
    """A coordinate of any type. A number of under four digits, such as 0.5, is taken as meant."""
    shown = written(value, name)
    rounded = shown is not None and shown.digits >= 4
    return Coordinate(exact(value, name), mpq(10) ** shown.place if shown and rounded else mpq(0))


def exact_complex(value: Any, name: str = "the number") -> tuple[mpq, mpq]:
    """The exact real and imaginary parts of a number of any type, or of a pair of reals."""
    if isinstance(value, tuple) and len(value) == 2:
        return exact(value[0], name), exact(value[1], name)
    return exact(getattr(value, "real", value), name), exact(getattr(value, "imag", 0), name)


def is_array(value: Any) -> bool:
    """Whether a value is a list, an array or the like, and not one number."""
    iterable = hasattr(value, "__iter__") and not isinstance(value, (str, bytes))
    return iterable and getattr(value, "ndim", 1) > 0


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    """Check that a count is an integer in its range."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number from {least} to {most}")
    if not least <= int(value) <= most:
        raise InputError(f"{name} is out of range; choose from {least} to {most}")
    return int(value)


def check_digits(digits: Any) -> int:
    """The digits asked for, if they are within the limit."""
    return whole_number(digits, option("digits"), 1, MAX_DIGITS)


def _as_mpfr(x: Any, digits: int) -> mpfr:
    if isinstance(x, mpfr):
        return x
    return from_mp(x) if hasattr(x, "_mpf_") else mpfr(x, bits_for(digits) + AMPLE_BITS)


def _rounded(x: mpfr, digits: int) -> tuple[str, str, int]:
    """Sign, digits and the exponent of the first digit, rounded to nearest by MPFR."""
    with precision(x.precision):
        if digits > 1:
            shown, point, _ = abs(x).digits(10, digits)
            return "-" * (x < 0), shown, point - 1
    # gmpy2 gives no fewer than two digits. Rounding them toward zero and away brackets x, so the
    # one digit is rounded from x itself, and not from a number that was rounded before.
    brackets = []
    for direction in (gmpy2.RoundDown, gmpy2.RoundUp):
        with gmpy2.context(precision=x.precision, round=direction):
            brackets.append(abs(x).digits(10, 2))
    (shown, point, _), exact_tie = brackets[0], brackets[0] == brackets[1]
    first, second = map(int, shown)
    first += second > 5 or (second == 5 and not (exact_tie and first % 2 == 0))
    return "-" * (x < 0), str(first)[0], point - 1 + (first == 10)


def scientific(x: Number, digits: int) -> str:
    """x rounded to `digits` significant digits, as ``1.234e-05``."""
    x = _as_mpfr(x, digits)
    sign, shown, exponent = _rounded(x, digits) if x else ("", "0" * digits, 0)
    return f"{sign}{shown[0]}{'.' * (digits > 1)}{shown[1:]}e{exponent:+03d}"


def significant(x: Number, digits: int) -> str:
    """x rounded to `digits` significant digits, without an exponent where that reads better."""
    x = _as_mpfr(x, digits)
    if not x:
        return "0"
    sign, shown, exponent = _rounded(x, digits)
    if not -5 <= exponent < digits:
        return scientific(x, digits)
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{shown}"
    return f"{sign}{shown[: exponent + 1]}.{shown[exponent + 1 :]}".rstrip(".")


def hexadecimal(x: mpq, bits: int) -> str:
    """A number of at most `bits` significant bits, as a C99 hexadecimal literal."""
    places = (bits + 2) // 4
    exponent = x.numerator.bit_length() - x.denominator.bit_length() if x else 0
    shown = f"{int(abs(x) * mpq(2) ** (4 * places - exponent)):0{places + 1}x}"
    return f"{'-' * (x < 0)}0x{shown[0]}.{shown[1:]}p{exponent:+d}"


def beside(x: Number, largest: Number, digits: int) -> str:
    """A value from a profile or field, printed down to 10^−digits of the `largest` value.

    The digits below that place are not known, so a small value shows fewer, or is "0".
    """
    x, largest = _as_mpfr(x, digits + 2), _as_mpfr(largest, 20)
    if not x or not largest:
        return "0"
    count = _rounded(x, 30)[2] - _rounded(largest, 30)[2] + digits + 1
    return significant(x, count) if count > 0 else "0"


def exact_text(x: mpq) -> str:
    """Text that `parse` reads back as exactly x: a decimal if there is one, else a fraction."""
    odd, twos = gmpy2.remove(x.denominator, 2)
    rest, fives = gmpy2.remove(odd, 5)
    if rest != 1:
        return f"{x.numerator}/{x.denominator}"
    if x.denominator == 1 and log2(x) < 60:
        return str(x.numerator)
    shown = str(abs(x * mpz(10) ** max(twos, fives)).numerator).rstrip("0")
    return significant(x, len(shown))


def significant_digits(x: mpq) -> int:
    """The digits of a number's exact text, without the zeros at either end."""
    return len(exact_text(x).partition("e")[0].replace(".", "").strip("-0"))
