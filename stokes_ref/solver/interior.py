"""What gives z and w inside the fluid.

With X = cos(q + ih) the fluid is the inside of an ellipse with foci ±1, and the crest is
X = cosh h. There z and w are each a logarithm L of X, plus a Chebyshev series. Points are named by
L, which keeps the digits of the velocity however deep they lie. The half wavelength 0 ≤ x ≤ π is
0 ≥ Im L ≥ −π.
"""

from __future__ import annotations

from abc import ABC, abstractmethod

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.precision import Number

IMAGINARY = mpc(0, 1)
UNDERFLOW = -700_000_000  # MPFR underflows near exp(−744,000,000), and digits there would be wrong


def decay(L: mpc) -> mpc:
    """exp L, to which the flow is proportional far down; 0 below UNDERFLOW."""
    return gmpy2.exp(L) if L.real > UNDERFLOW else mpc(0)


def beside_one(L: mpc) -> mpc:
    """exp L, or 0 where it is lost beside 1. MPC is very slow on parts of such unlike size."""
    return gmpy2.exp(L) if L.real > -gmpy2.get_context().precision else mpc(0)


class Interior(ABC):
    """The series of one wave, cut to `bits`. Everything is nondimensional."""

    bits: int
    h: mpfr

    @abstractmethod
    def z(self, L: mpc) -> tuple[mpc, mpc]:
        """z and dz/dL."""

    @abstractmethod
    def w(self, L: mpc) -> tuple[mpc, mpc]:
        """w and dw/dL."""

    @abstractmethod
    def z_tilde(self, L: mpc) -> mpc:
        """z − w."""

    @abstractmethod
    def velocity(self, L: mpc) -> mpc:
        """(u − iv)/Ū = 1 − 1/z_w = z̃_L/z_L, in the frame with no mean current."""

    @abstractmethod
    def gradient(self, L: mpc) -> mpc:
        """The derivative of that by z."""

    @abstractmethod
    def on_surface(self, q: Number) -> mpc:
        """L at the point q."""

    @abstractmethod
    def x_at(self, L: mpc) -> mpc:
        """X."""

    def into_fluid(self, L: mpc) -> mpc:
        """L itself if it lies in the half wavelength of fluid; else a point on its edge."""
        L = mpc(L.real, min(0, max(L.imag, -gmpy2.const_pi())))
        if L.real > self.h + 2:  # far above the crest
            L = mpc(self.h + 2, L.imag)
        x = self.x_at(L)
        to_left, to_right = abs(x + 1), abs(x - 1)
        if to_left + to_right <= 2 * gmpy2.cosh(self.h):
            return L
        return self.on_surface(gmpy2.acos(max(-1, min((to_left - to_right) / 2, 1))))
