"""A wave as a series on the slit map of Hale and Tee (2009), summed for sections 3.3 to 5.

This is not in the paper. Its fits need a wave of several times the digits that they give, which the
uniform grid can't supply in a day. So they take the coefficients of y = Σ a_k cos kq, where

    du/dq = 1 + 2 Σ (−1)^k cos(kq)/cosh(kh),        x̃ = Σ a_k tanh(kh) sin kq.

The a_k fall like exp(−kh). The uniform grid is the limit of a large h.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..fft import inverse_fft, power_of_two
from ..samples import Samples
from ..tools import GUARD_DIGITS, LN_10, Context, Number


def _on_grid(
    mp: Context, cosines: Sequence[Number], sines: Sequence[Number], points: int
) -> list[Number]:
    """Σ cosines[k] cos kq + sines[k] sin kq at q_j = 2πj/points."""
    modes = [mp.mpc(0)] * points
    for k, (a, b) in enumerate(zip(cosines, sines)):
        modes[k % points] += (a - mp.j * b) / 2
        modes[-k % points] += (a + mp.j * b) / 2
    return inverse_fft(mp, modes)


def chebyshev(terms: Sequence[Number], x: Number) -> Number:
    """Σ terms[k] T_k(x), by Clenshaw's recurrence."""
    later = last = 0
    twice = 2 * x
    for term in terms[:0:-1]:
        later, last = term + twice * later - last, later
    return terms[0] + x * later - last


def guard_digits(h: Fraction) -> int:
    """What a low wave loses in 1 − χ, and a steep one in u beside the crest."""
    return GUARD_DIGITS + math.ceil(h + 5 / h)


def modes_for(h: Fraction, digits: float) -> int:
    """The modes that hold `digits`."""
    return math.ceil(digits * LN_10 / h) + 3


def _decays(mp: Context, h: Fraction, count: int) -> list[Number]:
    """exp(−kh) for each mode."""
    ratio, decays = mp.exp(-mp.convert(h)), [mp.mpf(1)]
    for _ in range(count - 1):
        decays.append(decays[-1] * ratio)
    return decays


def u_q(mp: Context, h: Fraction, count: int) -> list[Number]:
    """The cosine coefficients of du/dq."""
    return [
        (-1) ** k * 4 * e / (1 + e * e) if k else e for k, e in enumerate(_decays(mp, h, count))
    ]


@dataclass(frozen=True)
class MappedWave:
    """The height h of the map, and a_k = terms[k]/2^bits."""

    h: Fraction
    terms: Sequence[int]
    bits: int

    @property
    def guard_digits(self) -> int:
        """Those of its map."""
        return guard_digits(self.h)

    def modes(self, digits: int) -> int:
        """The modes that hold `digits`."""
        return modes_for(self.h, digits)

    def _a(self, mp: Context) -> list[Number]:
        return [mp.ldexp(mp.mpf(term), -self.bits) for term in self.terms[: self.modes(mp.dps)]]

    def _decays(self, mp: Context) -> list[Number]:
        return _decays(mp, self.h, self.modes(mp.dps) + 1)

    def _u_q(self, mp: Context) -> list[Number]:
        return u_q(mp, self.h, self.modes(mp.dps) + 1)

    def stretch(self, mp: Context, turns: Sequence[Number]) -> list[Number]:
        """du/dq at each q = π·turn, to a few digits. It is least at the crest."""
        with mp.workdps(2 * self.guard_digits):
            terms = self._u_q(mp)
            return [chebyshev(terms, mp.cos(mp.pi * turn)) for turn in turns]

    def rough_v_c(self, mp: Context) -> float:
        """The height at which the map's slit starts. It is a little under v_c, and plans work."""
        crest, trough = self.stretch(mp, [0, 1])
        with mp.workdps(2 * self.guard_digits):
            return float(mp.log((trough + crest) / (trough - crest)))

    def first_poles(self, mp: Context, count: int) -> list[Number]:
        """Ascending χ_n that would be best for a constant density on the map's slit."""
        *values, trough = self.stretch(mp, [*(mp.mpf(n + 0.5) / count for n in range(count)), 1])
        return [value / trough for value in values]

    def trough(self, mp: Context) -> Number:
        """y₀ of (4.5)."""
        return chebyshev(self._a(mp), -1)

    def samples(self, mp: Context, least: float = 0) -> Samples:
        """At least so many samples, at q = 2πj/M, and enough to resolve f."""
        points, a = power_of_two(max(least, 2 * self.modes(mp.dps))), self._a(mp)
        stretch, level = self._u_q(mp), mp.j * self.trough(mp)
        x_tilde = [a_k * (1 - e * e) / (1 + e * e) for a_k, e in zip(a, self._decays(mp))]
        z_tilde = _on_grid(mp, [mp.j * a_k for a_k in a], x_tilde, points)
        both = _on_grid(mp, stretch, [mp.j * t / max(k, 1) for k, t in enumerate(stretch)], points)
        zeta = [mp.tan(mp.pi * j / points + both[j].imag / 2) for j in range(1, points // 2)]
        far = mp.mpf(10) ** mp.dps  # stands for the trough, ζ = ∞
        zeta = [mp.mpf(0), *zeta, far, *(-z for z in zeta[::-1])]
        return Samples(zeta, [z - level for z in z_tilde], [value.real for value in both])

    def vertical(self, mp: Context) -> tuple[Callable[[Number], Number], ...]:
        """t = exp(−iw) and z̃/i in the fluid, as functions of X = cos(q + ih).

        All three are real on the vertical lines. X = cosh h is the crest, where t = 1; X = −1 is
        infinitely deep, where t = 0; and X = −cosh h is the trough, where t = −1.
        """
        decays = self._decays(mp)
        tilde = [2 * a_k * e / (1 + e * e) for a_k, e in zip(self._a(mp), decays)]
        exponent = [(-1) ** k * 4 * e * e / (k * (1 + e * e)) for k, e in enumerate(decays) if k]
        return (
            lambda x: 2 * decays[1] * (1 + x) * mp.exp(chebyshev([0, *exponent], x)),
            lambda x: chebyshev(tilde, x),
        )


Source = Callable[[int], MappedWave]  # one wave, to any digits
