"""Python's formats for floats, such as ``.2f``, for the mpmath numbers that users get."""

from __future__ import annotations

import locale
import re

import gmpy2
from gmpy2 import mpfr, mpz

from ..errors import InputError
from .isolation import isolated
from .mpnumbers import Mpf, from_mp
from .precision import bits_for, log10, precision
from .text import MAX_LENGTH, scientific, shorten

DEFAULT_PLACES = 6  # Python's, for a format that has a type and no precision
_FORMAT = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<point>#?)(?P<zero>0?)"
    r"(?P<width>\d*)(?P<group>[,_]?)(?:\.(?P<places>\d+))?(?P<type>[eEfFgGn%]?)",
    re.DOTALL,
)


def _check_known(count: float, digits: int) -> None:
    if count > digits:
        raise InputError(
            f"the format asks for more than the {digits} significant digits that the number has; "
            "ask for fewer, use the type g, or compute the number with more `digits`"
        )


def _fixed(x: mpfr, places: int, digits: int, shift: int = 0) -> str:
    """x·10^shift to these decimal places. The product is exact, so there is one rounding."""
    _check_known(log10(x) + shift + places, digits)  # before a huge integer is made
    with precision(x.precision + bits_for(places + shift + 1)):
        shown = str(mpz(gmpy2.rint(x * mpz(10) ** (places + shift))))
    _check_known(len(shown), digits)
    shown = shown.zfill(places + 1)
    return f"{shown[: len(shown) - places]}.{shown[len(shown) - places :]}"


def _unsigned(x: mpfr, digits: int, form: re.Match[str], kind: str) -> str:
    """A finite x ≥ 0 in a format of this kind."""
    places, exponent = int(form["places"] or DEFAULT_PLACES), ""
    if kind in ("f", "%"):
        shown = _fixed(x, places, digits, shift=2 * (kind == "%"))
    else:
        count = places + 1 if kind == "e" else min(max(places, 1), digits)
        _check_known(count if x else 0, digits)
        shown, _, power = scientific(x, count).partition("e")
        if kind != "e" and -4 <= int(power) < count - (not kind):
            shown = _fixed(x, count - 1 - int(power), digits)
        else:
            exponent = f"e{power}"
    whole, _, fraction = shown.partition(".")
    if kind in ("g", "n", "") and not form["point"]:
        fraction = fraction.rstrip("0") or "0" * (not kind and not exponent)
    point = locale.localeconv()["decimal_point"] if kind == "n" else "."
    return f"{whole}{point if fraction or form['point'] else ''}{fraction}{exponent}"


def _real(x: Mpf, form: re.Match[str], kind: str, plus: str, width: int) -> tuple[str, str]:
    """The sign of a real number and the rest of it, with zeros in front to fill this width."""
    value = from_mp(x)
    if x._mpf_[1] and not gmpy2.is_regular(value):
        raise InputError("the number has an absurd exponent; print it with no format")
    with precision(value.precision):
        if not gmpy2.is_finite(value):
            text = "nan" if gmpy2.is_nan(value) else "inf"
        elif form["type"] or form["places"]:
            text = _unsigned(abs(value), x.context.dps, form, kind)
        else:
            text = str(x).lstrip("-")
    text = (text.upper() if form["type"].isupper() else text) + "%" * (kind == "%")
    sign = "-" if value < 0 and not (form["z"] and not text.strip("0.%")) else plus.strip("-")
    rest = text.lstrip("0123456789")
    if whole := text.removesuffix(rest):
        room = max(width - len(sign + rest), 1)
        text = format(int(whole), f"0{room}{'n' if kind == 'n' else form['group']}") + rest
    return sign, text


@isolated
def formatted(x: Mpf, spec: str) -> str:
    """`format(x, spec)` as for a float or a complex, but rounded from the exact value.

    The types e, f and % refuse to print more digits than x has. The others stop at its last.
    """
    if not spec:
        return str(x)
    form = _FORMAT.fullmatch(spec)
    if not form or int(form["places"] or 0) > MAX_LENGTH:
        raise InputError(f"{shorten(spec)} is no format for a number; write it like .2f or 12.4e")
    kind, width = form["type"].lower(), int(form["width"] or 0)
    fill = form["fill"] or form["zero"] or " "
    align = form["align"] or ("=" if form["zero"] else ">")
    if hasattr(x, "_mpc_"):
        parts = (x.real, form["sign"]), (x.imag, "+")
        text = "".join("".join(_real(part, form, kind or "g", plus, 0)) for part, plus in parts)
        sign, text = "", f"{text}j" if kind else f"({text}j)"
        if align == "=":
            raise InputError("a complex number can't be padded after its sign; align it with >")
    else:
        sign, text = _real(x, form, kind, form["sign"], width if fill + align == "0=" else 0)
    if align == "=":
        return sign + text.rjust(width - len(sign), fill)
    return format(sign + text, f"{fill}{align}{width}")
