"""The inside of water over a bed.

With g = 1 + X, the bed is the segment 0 ≤ g ≤ 4e, and dw/dg has inverse square roots at its ends.
So L is defined by

    g = exp L + 2e + e² exp(−L),        r = dg/dL = √(g(g − 4e)) = exp L − e² exp(−L),

which makes the bed the line Re L = ln e. As D → ∞, e → 0 and L becomes ln g, as in deep water.
Reflection in the bed changes the sign of r and keeps X. Hence, for Chebyshev series S,

    z̃ = i [⟨y⟩ + r S_z̃(X)],        w = i [L − ln e − D + r S_w(X)].

Each series is found from its values on the surface, where T_k(X) = cos k(q + ih).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import cast

import gmpy2
from gmpy2 import mpc, mpfr

from ...numerics import chebyshev
from ...numerics.fft import cosine_series, grid_values, power_of_two
from ...numerics.krylov import dot
from ...numerics.precision import SUM_BITS, Number, log2, pi, precision, smallness
from ..equation import State
from ..interior import IMAGINARY, Interior, beside_one, decay
from .stripmap import StripMap

Pair = tuple[list[mpfr], list[mpfr]]  # a Chebyshev series and its derivative


class StripInterior(Interior):
    """The series S of z̃, of w and of z, each with its derivative by X."""

    def __init__(self, state: State, bits: int) -> None:
        strip, self.bits = cast(StripMap, state.map), bits
        self._modes = strip.modes(bits)
        intervals, y = power_of_two(self._modes), state.y.rounded(bits + SUM_BITS)
        with precision(bits + SUM_BITS):
            self.h, self._e = mpfr(strip.h), gmpy2.sin(strip.bed_length() / 2) ** 2 / 2
            angles = [pi() * j / intervals for j in range(intervals + 1)]
            logs, roots = zip(*map(self._log_and_root, angles))
            weights = grid_values(strip.u_q(y.bits), intervals)
            weights[0], weights[-1] = weights[0] / 2, weights[-1] / 2
            self._w_level = -dot(weights, [L.real for L in logs]) / intervals  # ⟨Re rS⟩ is 0
            self._mean_y = state.mean_y()
            u = map(sum, zip(angles, grid_values(strip.periodic_u(y.bits), intervals)))
            surface = zip(grid_values(y, intervals), grid_values(strip.conjugate(y), intervals))
            self._tilde = self._series([mpc(up - self._mean_y, -x) for up, x in surface], roots)
            self._w = self._series([mpc(-self._w_level, -x) - L for x, L in zip(u, logs)], roots)
            terms = [a + b for a, b in zip(self._tilde[0], self._w[0])]
            self._z = terms, chebyshev.derivative(terms)
        with precision(bits + SUM_BITS + int(strip.D).bit_length()):
            self._bed = -mpfr(strip.D) - self._w_level  # ln e, even where e underflows

    def _log_and_root(self, q: Number) -> tuple[mpc, mpc]:
        """L and r at the point q, with each function away from its cut."""
        cos = gmpy2.cos((q + IMAGINARY * self.h) / 2)
        g = 2 * cos * cos
        far = log2(self._e) - log2(g) < -2 * self.bits  # MPC is very slow on such unlike parts
        ratio = 1 if far else gmpy2.sqrt(1 - 4 * self._e / g)
        return 2 * gmpy2.log(cos * (1 + ratio)) - gmpy2.const_log2(), g * ratio

    def _series(self, values: list[mpc], roots: Sequence[mpc]) -> Pair:
        """S and S′, from the values of rS on the surface."""
        ratios = [(value / r).real for value, r in zip(values, roots)]
        bits = gmpy2.get_context().precision + smallness(max(map(abs, ratios)) or 1)
        modes = cosine_series(ratios, bits).coefficients()[: self._modes]
        terms = [c / gmpy2.cosh(k * self.h) for k, c in enumerate(modes)]
        return terms, chebyshev.derivative(terms)

    def _roots(self, L: mpc, exp: Callable[[mpc], mpc]) -> tuple[mpc, mpc]:
        """r and dr/dL."""
        direct, mirrored = exp(L), exp(2 * self._bed - L)
        return direct - mirrored, direct + mirrored

    def x_at(self, L: mpc) -> mpc:
        return self._roots(L, beside_one)[1] + 2 * self._e - 1

    def _with_logarithm(self, series: Pair, level: mpfr, L: mpc) -> tuple[mpc, mpc]:
        (r, r_l), x = self._roots(L, beside_one), self.x_at(L)
        value, slope = (chebyshev.value(terms, x) for terms in series)
        return IMAGINARY * (L + level + r * value), IMAGINARY * (1 + r_l * value + r * r * slope)

    def z(self, L: mpc) -> tuple[mpc, mpc]:
        return self._with_logarithm(self._z, self._w_level + self._mean_y, L)

    def w(self, L: mpc) -> tuple[mpc, mpc]:
        return self._with_logarithm(self._w, self._w_level, L)

    def z_tilde(self, L: mpc) -> mpc:
        value = chebyshev.value(self._tilde[0], self.x_at(L))
        return IMAGINARY * (self._mean_y + self._roots(L, beside_one)[0] * value)

    def _rates(self, series: Pair, L: mpc, exp: Callable[[mpc], mpc]) -> tuple[mpc, mpc]:
        """The first and second derivatives of rS by L. `exp` gives the leading factor of each."""
        (r, r_l), (small, small_l) = self._roots(L, exp), self._roots(L, beside_one)
        s0, s1, s2 = chebyshev.taylor(series[0], self.x_at(L), 3)
        return r_l * s0 + r * small * s1, r * (s0 + 3 * small_l * s1 + 2 * small * small * s2)

    def velocity(self, L: mpc) -> mpc:
        (r, r_l), x = self._roots(L, decay), self.x_at(L)
        value, slope = (chebyshev.value(terms, x) for terms in self._tilde)
        rate = r_l * value + r * self._roots(L, beside_one)[0] * slope
        return IMAGINARY * rate / self.z(L)[1]

    def gradient(self, L: mpc) -> mpc:
        tilde_l, tilde_ll = self._rates(self._tilde, L, decay)
        excess, z_ll = self._rates(self._z, L, beside_one)
        return (tilde_ll * (1 + excess) - tilde_l * z_ll) / (IMAGINARY * (1 + excess) ** 3)

    def on_surface(self, q: Number) -> mpc:
        return self._log_and_root(q)[0]

    def into_fluid(self, L: mpc) -> mpc:
        return super().into_fluid(mpc(max(L.real, self._bed), L.imag))
