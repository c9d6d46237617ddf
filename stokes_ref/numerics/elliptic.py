"""Elliptic moduli and integrals, at the working precision."""

from __future__ import annotations

import math
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from .precision import SUM_BITS, ceiling, pi, precision


class Moduli(NamedTuple):
    """The modulus k, its complement k′ = √(1 − k²), and the quarter period K over π/2."""

    k: mpfr
    complement: mpfr
    period: mpfr


def complement_bits(h: mpq) -> int:
    """About log₂(1/k′) for the nome exp(−h): the bits by which k′ is small."""
    return ceiling(math.pi**2 / (2 * math.log(2)) * float(1 / h))


def moduli(h: mpq) -> Moduli:
    """The moduli whose nome is exp(−h), from Jacobi's theta series.

    Exchanging k and k′ turns h into π²/h, so the nome that is summed is at most exp(−π).
    """
    bits = gmpy2.get_context().precision + SUM_BITS
    with precision(bits + int(h + 10 / h).bit_length()):
        exchanged = h < pi()
        exponent = pi() ** 2 / h if exchanged else mpfr(h)
        count = ceiling(math.sqrt(bits * math.log(2) / math.pi))
        nome = gmpy2.exp(-exponent)
        squares = [nome ** (n * n) for n in range(1, count + 1)]
        theta2 = 2 * gmpy2.exp(-exponent / 4) * sum(nome ** (n * n + n) for n in range(count + 1))
        theta3 = 1 + 2 * sum(squares)
        theta4 = 1 + 2 * (sum(squares[1::2]) - sum(squares[::2]))
        k, complement = (theta2 / theta3) ** 2, (theta4 / theta3) ** 2
        if exchanged:
            return Moduli(complement, k, theta3**2 * pi() / h)
        return Moduli(k, complement, theta3**2)


def h_for_moduli(k: mpfr, complement: mpfr) -> mpfr:
    """h = πK′/K, so that exp(−h) is the nome."""
    return gmpy2.const_pi() * gmpy2.agm(1, complement) / gmpy2.agm(1, k)


def inverse_amplitude(phi: mpfr, complement: mpfr) -> mpfr:
    """F(φ)/K, for 0 ≤ φ ≤ π/2 and the modulus with this complement, by Landen's transformation."""
    a, b, steps = mpfr(1), complement, 2 * gmpy2.get_context().precision.bit_length() + 4
    for _ in range(steps):  # each halves ln(a/b) or, once that is small, squares it
        sin, cos = gmpy2.sin_cos(phi)
        phi = 2 * phi - gmpy2.atan2((a - b) * sin * cos, a * cos * cos + b * sin * sin)
        a, b = (a + b) / 2, gmpy2.sqrt(a * b)
    return 2 * phi / (gmpy2.const_pi() * 2**steps)
