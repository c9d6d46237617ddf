"""The inside of deep water, where X = −1 is infinitely far down and L = ln(1 + X).

With Chebyshev's polynomials T_k,

    z̃ = i Σ a_k T_k(X)/cosh kh,
    w = i [ln 2(1 + X) − h + 4 Σ (−1)^k T_k(X)/(k(e^{2kh} + 1))].
"""

from __future__ import annotations

from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr

from ...numerics import chebyshev
from ...numerics.precision import Number, precision
from ..equation import State
from ..interior import IMAGINARY, Interior, beside_one, decay
from .slitmap import SlitMap


class DeepInterior(Interior):
    """The Chebyshev series of z̃/i, and the regular parts of w/i and z/i, which lack only L."""

    def __init__(self, state: State, bits: int) -> None:
        slit = SlitMap(state.map.h)
        self.bits, modes = bits, slit.modes(bits)
        with precision(bits):
            self.h = mpfr(slit.h)
            a = state.y.resized(min(modes, len(state.y))).coefficients()
            self.tilde = [2 * c * p / (1 + p * p) for c, p in zip(a, slit.powers(modes))]
            self.w_regular = slit.w_regular(bits)
            self.z_regular = [b + d for b, d in zip(self.tilde, self.w_regular)]
            self.z_regular += self.w_regular[len(self.tilde) :]

    def _derived(self, coefficients: list[mpfr]) -> list[mpfr]:
        with precision(self.bits):
            return chebyshev.derivative(coefficients)

    @cached_property
    def tilde_slope(self) -> list[mpfr]:
        """The derivative of `tilde` by X."""
        return self._derived(self.tilde)

    @cached_property
    def w_slope(self) -> list[mpfr]:
        """The derivative of `w_regular` by X."""
        return self._derived(self.w_regular)

    @cached_property
    def z_slope(self) -> list[mpfr]:
        """The derivative of `z_regular` by X."""
        return self._derived(self.z_regular)

    def z(self, L: mpc) -> tuple[mpc, mpc]:
        return _with_logarithm(self.z_regular, self.z_slope, L)

    def w(self, L: mpc) -> tuple[mpc, mpc]:
        return _with_logarithm(self.w_regular, self.w_slope, L)

    def z_tilde(self, L: mpc) -> mpc:
        return IMAGINARY * chebyshev.value(self.tilde, beside_one(L) - 1)

    def velocity(self, L: mpc) -> mpc:
        g = beside_one(L)
        z_l = 1 + g * chebyshev.value(self.z_slope, g - 1)
        return decay(L) * chebyshev.value(self.tilde_slope, g - 1) / z_l

    def gradient(self, L: mpc) -> mpc:
        g = beside_one(L)
        _, b1, b2 = chebyshev.taylor(self.tilde, g - 1, 3)
        _, r1, r2 = chebyshev.taylor(self.z_regular, g - 1, 3)
        z_l, z_ll = 1 + g * r1, g * r1 + 2 * g**2 * r2
        return decay(L) * (((b1 + 2 * g * b2) * z_l - b1 * z_ll) / (IMAGINARY * z_l**3))

    def on_surface(self, q: Number) -> mpc:
        return gmpy2.log(2 * gmpy2.cos((q + IMAGINARY * self.h) / 2) ** 2)

    def x_at(self, L: mpc) -> mpc:
        return gmpy2.exp(L) - 1


def _with_logarithm(regular: list[mpfr], slope: list[mpfr], L: mpc) -> tuple[mpc, mpc]:
    g = beside_one(L)
    return (
        IMAGINARY * (L + chebyshev.value(regular, g - 1)),
        IMAGINARY * (1 + g * chebyshev.value(slope, g - 1)),
    )
