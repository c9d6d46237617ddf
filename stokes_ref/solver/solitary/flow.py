"""The flow of a long periodic wave, as the solitary wave's: from the still level, and its frame.

The flux in the wave's frame is ŪD, and also cd. So with s = Ū/c the coordinate sw has a strip of
depth d, and z − sw is constant in still water. In that coordinate every formula of a periodic
wave holds, with c for Ū. Past half a wavelength the flow is that of the trough.
"""

from __future__ import annotations

from dataclasses import replace

import gmpy2
from gmpy2 import mpc, mpfr

from ...numerics.precision import pi, precision
from ...numerics.series import Series
from ..equation import State
from ..finite.interior import StripInterior
from ..flow import Flow
from .water import StillWater, decay_rate


class SolitaryInterior(StripInterior):
    """The same series, with sw in place of w."""

    def __init__(self, state: State, bits: int, stretch: mpfr) -> None:
        super().__init__(state, bits)
        self._stretch = stretch

    def w(self, L: mpc) -> tuple[mpc, mpc]:
        w, slope = super().w(L)
        return self._stretch * w, self._stretch * slope

    def z_tilde(self, L: mpc) -> mpc:
        return super().z_tilde(L) + (1 - self._stretch) * super().w(L)[0]

    def velocity(self, L: mpc) -> mpc:
        return 1 - self._stretch * (1 - super().velocity(L))

    def gradient(self, L: mpc) -> mpc:
        return self._stretch * super().gradient(L)


class SolitaryFlow(Flow):
    """The solitary wave on the whole line. Its `state` has y = 0 in the trough."""

    def __init__(self, periodic: State) -> None:
        with periodic.working():
            still = StillWater.under(periodic)
            y = periodic.y - Series.of([still.level], periodic.y.bits)
            super().__init__(replace(periodic, y=y, B=still.speed**2))
        with precision(self.bits):
            self._stretch = gmpy2.sqrt(periodic.mean_flow_squared) / still.speed
            self.speed_squared, self.mean_y, self._depth = self.state.B, mpfr(0), still.depth
            self._rate = decay_rate(self.speed_squared / still.depth) / still.depth  # κ/d

    @property
    def strip_depth(self) -> mpfr:
        return self._depth

    def fold(self, x: mpfr) -> tuple[mpfr, int]:
        return min(abs(x), pi()), -1 if x < 0 else 1

    def surface_u(self, u: mpfr) -> mpfr:
        return min(u / self._stretch, pi())

    def invert_w(self, w: mpc) -> mpc:
        return super().invert_w(mpc(min(w.real, self._stretch * pi()), w.imag))

    def x_tilde(self, q: mpfr) -> mpfr:
        return super().x_tilde(q) + (1 - self._stretch) * self.surface.u(q)

    def x_tilde_q(self, q: mpfr) -> mpfr:
        return self.state.x_q(q) - self._stretch * (self.state.x_q(q) - super().x_tilde_q(q))

    def series(self, bits: int) -> SolitaryInterior:
        return SolitaryInterior(self.state, bits, self._stretch)

    def least_size(self, y: mpfr, kind: str = "speed") -> mpfr:
        """At every level u is near Hc/d, and its rate near gHκ/d."""
        return self.height * (gmpy2.rec_sqrt(self._depth) if kind == "speed" else self._rate) / 16

    def potential_size(self) -> mpfr:
        """Half the circulation."""
        return pi() * (1 - self._stretch) * gmpy2.sqrt(self.speed_squared)
