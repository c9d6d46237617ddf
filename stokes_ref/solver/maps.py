"""What every map from a rectangle in q to the fluid in w = u + iv provides."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ..numerics.precision import SUM_BITS, ceiling, precision, to_fixed
from ..numerics.series import Integers, Series

MAP_BITS = 18  # in the number that names a map, which a saved wave holds as short text
SPARE_MODES = 3  # the evidence reads the tail from these


def modes_for(decay: mpq, bits: int) -> int:
    """How many modes hold a series that falls like exp(−k·decay), down to 2^−bits."""
    return ceiling(bits * math.log(2) / float(min(decay, 10**9))) + SPARE_MODES


def hyperbolic_tables(h: mpq, bits: int, count: int) -> tuple[Integers, Integers]:
    """1/cosh kh and tanh kh in fixed point, for k < count."""
    guard = bits + SUM_BITS
    with precision(guard + SUM_BITS):
        ratio = to_fixed(gmpy2.exp(-mpfr(h)), guard)
    one = power = mpz(1) << guard
    sech, tanh = [], []
    for _ in range(count):
        reciprocal = (one << guard) // (one + (power * power >> guard))
        sech.append(power * reciprocal >> (2 * guard - bits - 1))
        tanh.append((2 * reciprocal - one) >> SUM_BITS)
        power = power * ratio >> guard
    return sech, tanh


def table_bits(bits: int) -> int:
    """The bits rounded up, so that nearby precisions share one table."""
    return 1 << (bits - 1).bit_length() if bits < 256 else bits + -bits % 128


def times_symbol(f: Series, symbol: Series) -> Series:
    """Each mode times its own factor, with cosines and sines exchanged. Later factors are 1."""
    head = [t * a >> symbol.bits for t, a in zip(symbol.terms, f.terms)]
    return Series(head + f.terms[len(head) :], f.bits, not f.odd)


class ConformalMap(ABC):
    """A map w(q) of the rectangle −h < Im q < 0, on which a wave's modes fall like exp(−kh)."""

    h: mpq

    @property
    def decay(self) -> mpq:
        """The rate at which a wave's modes fall."""
        return self.h

    def modes(self, bits: int) -> int:
        """How many modes hold a wave down to 2^−bits."""
        return modes_for(self.decay, bits)

    @abstractmethod
    def strip_depth(self) -> mpfr:
        """D, where the fluid is −D < Im w < 0, at the working precision. It may be ∞."""

    @abstractmethod
    def u_q(self, bits: int) -> Series:
        """du/dq on the surface."""

    @abstractmethod
    def q_u(self, bits: int) -> Series:
        """dq/du on the surface."""

    def periodic_u(self, bits: int) -> Series:
        """u − q, a sine series."""
        return self.u_q(bits).integral()

    @abstractmethod
    def kappa(self, f: Series) -> Series:
        """𝒦 = u_q k̂, on a cosine series."""

    def rough_kappa(self, f: Series, spare: int) -> Series:
        """𝒦 on the modes that f has. Its last `spare` bits may be wrong."""
        return self.kappa(f)

    @abstractmethod
    def conjugate(self, f: Series) -> Series:
        """T, which takes y to x̃, so that 𝒦 is T followed by d/dq. On sines, its transpose."""

    @abstractmethod
    def rectangle_conjugate(self, f: Series) -> Series:
        """The operator that exchanges cos kq and sin kq, with the factor tanh kh.

        It links the two parts of a function that is real on the rectangle's floor.
        """
