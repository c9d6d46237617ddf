"""The closed-form integrals (fintsol1): cuts whose density is a half-integer power."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import AMPLE_BITS, SUM_BITS, bits_for, ceiling, log2, precision
from ..numerics.text import check_digits, exact, exact_complex, whole_number


def _integrals(start: mpfr, zeta: mpc, count: int, derivative: int) -> list[mpc]:
    """The integrals for n < count, or their derivatives.

    With s = start + iζ and L = 1 − start, the n-th is iJ_n(s), with J_n = ∫₀^L x^(n+½)/(x + s) dx.
    Then J_(−1) = 2 arctan √(L/s)/√s, and J_n = L^(n+½)/(n + ½) − s J_(n−1). The same steps are
    taken on Taylor series in s, which start from 2s J′ = −J − 2√L/(L + s) for J_(−1).
    """
    s, length = start + mpc(0, 1) * zeta, 1 - start
    root = gmpy2.sqrt(length)
    series = [2 * gmpy2.atan(root / gmpy2.sqrt(s)) / gmpy2.sqrt(s)]
    for j in range(derivative):
        series.append(
            (2 * root * (-1 / (length + s)) ** (j + 1) - (2 * j + 1) * series[j])
            / (2 * s * (j + 1))
        )
    results = []
    for n in range(count):
        series = [-s * term - before for term, before in zip(series, [0, *series])]
        series[0] += 2 * root ** (2 * n + 1) / (2 * n + 1)
        results.append(mpc(0, 1) ** (derivative + 1) * math.factorial(derivative) * series[-1])
    return results


def power_cut(start: mpfr, sizes: Sequence[mpfr], zeta: mpc, derivative: int = 0) -> mpc:
    """`cut_integral` on gmpy2's numbers, at the working precision."""
    spread = abs(log2(start + mpc(0, 1) * zeta) - log2(1 - start))  # the steps cancel this much
    with precision(
        gmpy2.get_context().precision + ceiling((len(sizes) + derivative + 1) * spread) + SUM_BITS
    ):
        return sum(
            b * term for b, term in zip(sizes, _integrals(start, zeta, len(sizes), derivative))
        )


@isolated
def cut_integral(
    chi_c: Any, b: Sequence[Any], zeta: Any, *, digits: int, derivative: int = 0
) -> Mpf:
    """f(ζ) = ∫ Σ b[n] (χ − χ_c)^(n+½)/(ζ − iχ) dχ from χ_c to 1, or a derivative of it.

    This is (fintsol1) to any order; ``b[n]`` is the paper's b_(2n+1).
    """
    order, (real, imag) = (
        whole_number(derivative, "the derivative", 0, 100),
        exact_complex(zeta, "ζ"),
    )
    start, sizes = exact(chi_c, "χ_c"), [exact(size, "b") for size in b]
    if not 0 < start < 1 or not sizes or (not real and start <= imag <= 1):
        raise InputError("give 0 < χ_c < 1, at least one b, and a ζ off the cut")
    with precision(
        bits_for(check_digits(digits))
        + AMPLE_BITS
        + (start.denominator * imag.denominator).bit_length()
    ):
        return to_mp(power_cut(mpfr(start), list(map(mpfr, sizes)), mpc(real, imag), order), digits)
