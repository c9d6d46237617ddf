"""The slit map for a strip: the fluid is −D < Im w < 0, and the mean depth is D − ⟨y⟩.

Let m and m_D be the parameters whose nomes are exp(−h) and exp(−D), with quarter periods K and
K_D. For h ≤ D, and with χ₀² = (1 − m)/(1 − m_D), the map

    sc(K_D u/π | m_D) = χ₀ sc(Kq/π | m)

takes the rectangle −h < Im q < 0 to the fluid. At h = D it is the uniform grid u = q, and as
D → ∞ it becomes the map of Hale and Tee. Its derivative is algebraic in dn(Kq/π | m):

    q_u² = (K_D/K)² [(1 − χ₀²) dn² + χ₀² m_D]/(m χ₀²),        (2K/π) dn = 1 + 2 Σ cos nq/cosh nh.

The flow is level on the bed and under the crest and the trough, so z_w is real on three sides of
the rectangle. Its real part on the surface therefore follows from its imaginary part y_u by the
operator 𝒞 that takes sin kq to −coth(kh) cos kq. So, with ⟨·⟩ the mean over u,

    g = 𝒞(q_u y_q),        𝒦y = u_q (g − ⟨g⟩).
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from operator import mul

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ...numerics.elliptic import complement_bits, h_for_moduli, inverse_amplitude, moduli
from ...numerics.fft import fixed_values, power_of_two, through_fixed_values
from ...numerics.krylov import dot
from ...numerics.precision import (
    PLANNING_BITS,
    ROUNDING_BITS,
    SUM_BITS,
    log2,
    pi,
    precision,
    to_fixed,
)
from ...numerics.series import Series, width
from ..maps import MAP_BITS, ConformalMap, hyperbolic_tables, modes_for, table_bits, times_symbol

CUT_EVERY = 8  # the map's series are kept rounded to multiples of this many bits


def in_fixed_point(value: mpfr | mpq, bits: int) -> mpq:
    """The nearest multiple of 2^−bits. A saved wave holds h and D as such."""
    return mpq(to_fixed(value, bits), mpz(1) << bits)


@dataclass(frozen=True)
class StripMap(ConformalMap):
    """The map of a rectangle of height h to a strip of depth D.

    A low wave has no singularity within D of its surface. It takes the uniform grid, on which its
    modes fall `lead` times as fast as exp(−kh). The map's own series are computed once, for a
    wave of `resolution` bits, and rounded when fewer are wanted.
    """

    h: mpq
    D: mpq
    lead: mpq = mpq(1)  # noqa: RUF009
    resolution: int = field(default=0, compare=False)

    @classmethod
    def for_slit(cls, v: mpfr, D: mpq) -> StripMap:
        """The map whose slit starts a little under w = iv.

        The exact χ₀ is sn(vK_D/π | 1 − m_D), and tanh is smaller than sn.
        """
        with precision(PLANNING_BITS):
            if v >= D:
                return cls(D, D, mpq(mpfr(v / D, MAP_BITS)))
            strip = moduli(D)
            angle = v * strip.period / 2
            chi = gmpy2.tanh(angle)
            h = h_for_moduli(gmpy2.hypot(gmpy2.sech(angle), chi * strip.k), chi * strip.complement)
            return cls(min(mpq(mpfr(h, MAP_BITS)), D), D)

    def deepened(self, D: mpq, bits: int) -> StripMap:
        """The map of a nearby strip, with about the same χ₀: 1/h − 1/D is kept."""
        h = 1 / (1 / self.h - 1 / self.D + 1 / D)
        return replace(self, h=in_fixed_point(h, bits), D=in_fixed_point(D, bits))

    def is_served_by(self, other: ConformalMap) -> bool:
        """Whether another map's slit is as low as this one's, and at most a tenth lower."""
        room = min(0.02, 0.1 / self.decay)  # 1/h grows by 2/π² as ln χ₀ falls by 1
        return bool(-room / 10 < 1 / other.decay - 1 / self.decay < room)

    def resolved_to(self, bits: int) -> StripMap:
        """The same map, for a wave that has these bits."""
        return replace(self, resolution=bits)

    @property
    def decay(self) -> mpq:
        return self.h * self.lead

    @property
    def crowding_bits(self) -> int:
        """About log₂(1/χ₀), the size of q_u at the crest."""
        return complement_bits(1 / (1 / self.h - 1 / self.D)) if self.h < self.D else 0

    def strip_depth(self) -> mpfr:
        return mpfr(self.D)

    def bed_length(self) -> mpfr:
        """The part of the rectangle's floor, from q = π back, that is the bed.

        The rest lies under the crest. They meet where q_u² = 0, which gives the length as
        (π/K) F(φ | m), with tan²φ = m_D/(m − m_D).
        """
        if self.h == self.D:
            return pi()
        with precision(gmpy2.get_context().precision + 2 * complement_bits(self.h)):
            rectangle, k_D = moduli(self.h), moduli(self.D).k
            phi = gmpy2.atan2(k_D, gmpy2.sqrt((rectangle.k - k_D) * (rectangle.k + k_D)))
            return pi() * inverse_amplitude(phi, rectangle.complement)

    def _stored(self, bits: int) -> int:
        """The bits at which to compute a series that is wanted to `bits`.

        𝒦 wants the most: it needs u_q beside q_u f_q, in a residual that has 1/Q² more bits.
        """
        usual = self.resolution + 5 * self.crowding_bits // 3 + SUM_BITS + ROUNDING_BITS
        return usual if self.resolution and bits <= usual else table_bits(bits)

    def _derivatives(self, bits: int) -> tuple[Series, Series]:
        """u_q and q_u, with these bits or a few more."""
        stored = self._stored(bits)
        return _cut(self.h, self.D, stored, min(stored, bits + -bits % CUT_EVERY))

    def u_q(self, bits: int) -> Series:
        return self._derivatives(bits)[0].rounded(bits)

    def q_u(self, bits: int) -> Series:
        return self._derivatives(bits)[1].rounded(bits)

    def _hyperbolic(self, f: Series) -> tuple[Series, Series]:
        """tanh kh and coth kh, for the modes of f in which they differ from 1."""
        bits = table_bits(width(f.terms) + SUM_BITS)
        return _symbols(self.h, bits, min(power_of_two(len(f)), modes_for(2 * self.h, bits)))

    def kappa(self, f: Series, spare: int = -ROUNDING_BITS, modes: int | None = None) -> Series:
        f_q = f.derivative()
        f_u = f_q * self._derivatives(max(width(f_q.terms) - spare, SUM_BITS))[1]
        minus_g = times_symbol(f_u, self._hyperbolic(f_u)[1])
        u_q = self._derivatives(max(width(minus_g.terms) - spare, SUM_BITS))[0]
        mean = dot(minus_g.terms, u_q.terms) + minus_g.terms[0] * u_q.terms[0] >> u_q.bits + 1
        return (Series([mean], f.bits) - minus_g).times(u_q, modes)

    def rough_kappa(self, f: Series, spare: int) -> Series:
        """Mode k is down by exp(−kh) at the floor. Where that hides it, 𝒦 multiplies it by k."""
        count = min(modes_for(self.h, max(width(f.derivative().terms) - spare, 1)), len(f))
        head = self.kappa(f.resized(count), spare, count).resized(count).terms
        return Series(head + list(map(mul, f.terms[count:], range(count, len(f)))), f.bits)

    def conjugate(self, f: Series) -> Series:
        if not f.odd:
            return self.kappa(f).integral()
        finer = f.rounded(f.bits + SUM_BITS)  # 𝒦 magnifies the rounding of the integral
        return self.kappa(finer.integral()).scaled(-1).rounded(f.bits)

    def rectangle_conjugate(self, f: Series) -> Series:
        return times_symbol(f, self._hyperbolic(f)[0])


@lru_cache(maxsize=8)
def _symbols(h: mpq, bits: int, count: int) -> tuple[Series, Series]:
    """tanh kh and coth kh for k < count. No sine has k = 0, so that coth is left 0."""
    tanh = hyperbolic_tables(min(h, mpq(bits)), bits, count)[1]
    coth = [mpz(0), *((mpz(1) << 2 * bits) // t for t in tanh[1:])]
    return Series(tanh, bits), Series(coth, bits)


@lru_cache(maxsize=4)
def _derivatives(h: mpq, D: mpq, bits: int) -> tuple[Series, Series]:
    """u_q and q_u, from their values on a grid."""
    if h == D:
        return Series.of([1], bits), Series.of([1], bits)
    crowding = StripMap(h, D).crowding_bits
    more = bits + 2 * crowding + SUM_BITS  # q_u is as large as 1/χ₀, and its square cancels
    with precision(more + ROUNDING_BITS):
        rectangle, strip = moduli(h), moduli(D)
        scale = (strip.period / rectangle.period / rectangle.k) ** 2
        gap = (rectangle.k * strip.complement / rectangle.complement) ** 2 - strip.k**2
        slope = to_fixed(scale * gap / rectangle.period**2, more)  # gap = (m − m_D)/(1 − m)
        offset = scale * strip.k**2
        offset = to_fixed(offset, 2 * more) if log2(offset) > -2 * more else 0
    sech = hyperbolic_tables(h, more, modes_for(h, more))[0]
    dn = Series([sech[0], *(2 * s for s in sech[1:])], more)
    values = fixed_values(dn, power_of_two(modes_for(h, bits + crowding)))
    q_u = [gmpy2.isqrt((slope * value * value >> more) + offset) for value in values]
    u_q = list(map((mpz(1) << 2 * more).__floordiv__, q_u))
    return through_fixed_values(u_q, more).rounded(bits), through_fixed_values(q_u, more).rounded(
        bits
    )


@lru_cache(maxsize=32)
def _cut(h: mpq, D: mpq, stored: int, bits: int) -> tuple[Series, Series]:
    u_q, q_u = _derivatives(h, D, stored)
    return u_q.rounded(bits), q_u.rounded(bits)
