"""The elliptic map of Hale and Tee (2009), which crowds the grid toward the crest.

    tan(u/2) = χ₀ sc(K q/π | 1 − χ₀²)

takes the rectangle −h < Im q < 0 to the fluid. The map is named by its depth h, an exact number.
As h → ∞ it becomes u = q, the paper's uniform grid.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, repeat
from operator import mul

import gmpy2
from gmpy2 import mpc, mpfr, mpq, mpz

from ...numerics import chebyshev
from ...numerics.precision import pi, precision, smallness, to_fixed
from ...numerics.series import Integers, Series


def depth_for(v: mpfr) -> mpfr:
    """h = π agm(1, χ₀)/agm(1, √(1 − χ₀²)) for the slit that starts at w = iv; χ₀ = tanh(v/2)."""
    return pi() * gmpy2.agm(1, gmpy2.tanh(v / 2)) / gmpy2.agm(1, gmpy2.sech(v / 2))


def branch_height_floor(crest_speed_squared: mpfr) -> mpfr:
    """A number a little under v_c, from an empirical fit to χ_c(Q). It only chooses maps."""
    with precision(64 + smallness(1 - crest_speed_squared)):
        q = gmpy2.sqrt(crest_speed_squared)
        return 2 * gmpy2.atanh(47 * q**3 / (100 - 53 * q * q * gmpy2.sqrt(q)))


@lru_cache(maxsize=8)
def _tables(h: mpq, bits: int) -> tuple[Integers, Integers]:
    """1/cosh kh and tanh kh in fixed point, for as long as they differ from 0 and 1."""
    guard = bits + 16
    with precision(guard + 16):
        ratio = to_fixed(gmpy2.exp(-mpfr(h)), guard)
    one = power = mpz(1) << guard
    sech, tanh = [], []
    for _ in range(SlitMap(h).modes(bits + 2)):
        reciprocal = (one << guard) // (one + (power * power >> guard))
        sech.append(power * reciprocal >> (2 * guard - bits - 1))
        tanh.append((2 * reciprocal - one) >> 16)
        power = power * ratio >> guard
    return sech, tanh[: len(tanh) // 2 + 1]


@dataclass(frozen=True)
class SlitMap:
    """The map of depth h, and the operators that are diagonal on it."""

    h: mpq

    @classmethod
    def for_crest_speed(cls, crest_speed_squared: mpfr, shrink: mpq | int = 1) -> SlitMap:
        """A map whose slit covers the wave's branch cut; `shrink` < 1 starts the slit lower."""
        v = branch_height_floor(crest_speed_squared)
        with precision(64):
            return cls(mpq(mpfr(depth_for(v * shrink), 18)))

    def modes(self, bits: int) -> int:
        """How many modes hold a series that falls like exp(−kh), down to 2^−bits."""
        return math.ceil(bits * math.log(2) / self.h) + 3

    def _table(self, which: int, bits: int) -> Series:
        stored = 1 << (bits - 1).bit_length() if bits < 256 else bits + -bits % 128
        return Series(_tables(self.h, stored)[which], stored)

    def sech(self, bits: int) -> Series:
        """The numbers 1/cosh kh."""
        return self._table(0, bits).rounded(bits)

    def u_q(self, bits: int) -> Series:
        """du/dq = 1 + 2 Σ (−1)ⁿ cos(nq)/cosh(nh)."""
        terms = [-2 * s if n % 2 else 2 * s for n, s in enumerate(self.sech(bits).terms)]
        return Series([mpz(1) << bits, *terms[1:]], bits)

    def q_u(self, bits: int) -> Series:
        """dq/du = u_q(q + π)/(u_q(0) u_q(π)). It is as large as 1/χ₀."""
        more = bits + 2 * math.ceil(math.pi**2 / (2 * math.log(2) * self.h)) + 16
        u_q = self.u_q(more)
        with precision(more):
            crest, trough = u_q.ends()
            turned = Series([abs(t) for t in u_q.terms], more)
            return turned.scaled(1 / (crest * trough)).rounded(bits)

    def periodic_u(self, bits: int) -> Series:
        """u − q, a sine series."""
        terms = self.u_q(bits).terms
        return Series([mpz(0), *(t // k for k, t in enumerate(terms) if k)], bits, odd=True)

    def conjugate(self, f: Series) -> Series:
        """T, which takes cos kq to tanh(kh) sin kq, so that x̃ = Ty. On sines, its transpose."""
        tanh = self._table(1, f.bits)
        head = [t * a >> tanh.bits for t, a in zip(tanh.terms, f.terms)]
        return Series(head + f.terms[len(head) :], f.bits, not f.odd)

    def kappa(self, f: Series) -> Series:
        """𝒦 = u_q k̂, which multiplies cos kq by k tanh(kh)."""
        return self.conjugate(f).derivative()

    def decay(self, count: int) -> list[mpfr]:
        """exp(−kh) for k < count, at the working precision."""
        return list(accumulate(repeat(gmpy2.exp(-mpfr(self.h)), count - 1), mul, initial=mpfr(1)))

    def w_regular(self, bits: int) -> list[mpfr]:
        """The Chebyshev coefficients of −iw − ln(1 + X), in X = cos(q + ih)."""
        powers = enumerate(self.decay(self.modes(bits) + 1))
        terms = [(-4 if k % 2 else 4) * p * p / (k * (1 + p * p)) for k, p in powers if k]
        return [gmpy2.log(2) - self.h, *terms]

    def zeta(self, q: mpc) -> mpc:
        """ζ = tan(w/2) at a complex q with |Im q| ≤ h, at the working precision."""
        if q.imag > 0:
            return self.zeta(q.conjugate()).conjugate()
        x = gmpy2.cos(q + mpc(0, self.h))
        regular = chebyshev.value(self.w_regular(gmpy2.get_context().precision), x)
        turn = (1 + x) * gmpy2.exp(regular)  # exp(−iw)
        return mpc(0, 1) * (turn - 1) / (turn + 1)
