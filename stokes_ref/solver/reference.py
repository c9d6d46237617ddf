"""The true wave, with no units and no current, on the half wavelength 0 ≤ x ≤ π."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.precision import log2, pi, precision
from .equation import State
from .flow import Flow
from .patches import LinePatches, VelocityPatches
from .spectrum import cosine_coefficients
from .surface import fold

MANY_ROWS = 1500  # from here on, patches repay their cost


class Reference:
    """One solved wave, good to `accuracy` bits, for a file of so many rows.

    `speed` is Ū, `set_down` is ½(B − Ū²), and `error` is that of its values over the height.
    """

    number, pair = mpfr, mpc
    exp = staticmethod(gmpy2.exp)

    def __init__(self, state: State, accuracy: int, rows: int = 0) -> None:
        self.state, self.accuracy, self._many = state, accuracy, rows >= MANY_ROWS
        self._flow = Flow(state)
        self._surface, self.bits = self._flow.surface, self._flow.bits
        with precision(self.bits):
            self.height, self.trough = state.height(), state.y.ends()[1]
            self.set_down = (state.B - state.mean_flow_squared) / 2
            self.speed, self._mean_y = gmpy2.sqrt(state.mean_flow_squared), state.mean_y()
            self.error = mpfr(2) ** -accuracy

    @property
    def pi(self) -> mpfr:
        return pi()

    @property
    def bed(self) -> mpfr:
        return self._mean_y - self.state.map.strip_depth()

    def fold(self, x: mpfr) -> tuple[mpfr, int]:
        return fold(x)[:2]

    def _along(self, plain: Callable[[mpfr], mpfr], power: float) -> Callable[[mpfr], mpfr]:
        """The singularity over the crest is about Q² away in x, and Q³ in u."""
        if not self._many:
            return plain
        clearance = self.state.crest_speed_squared**power / 4
        return LinePatches(plain, clearance, self.height, self.accuracy)

    @cached_property
    def elevation(self) -> Callable[[mpfr], mpfr]:
        return self._along(self._surface.elevation, 1)

    @cached_property
    def slope(self) -> Callable[[mpfr], mpfr]:
        return self._along(self._surface.slope, 1)

    @cached_property
    def z_tilde(self) -> Callable[[mpfr], mpc]:
        def plain(u: mpfr) -> mpc:
            q = self._surface.u.inverse(u)
            return mpc(self._surface.x_tilde(q), self.state.y(q))

        return self._along(plain, 1.5)

    @cached_property
    def _patches(self) -> VelocityPatches:
        return VelocityPatches(self._flow, self.accuracy)

    def flow(self, z: mpc, all_of_it: bool) -> tuple[mpc, mpc, mpc]:
        """(u − iv)/Ū; and, if they are wanted, its derivative by z and the potential over Ū."""
        if self._many and not all_of_it:
            return self._patches(z), 0, 0
        L, inside = self._flow.invert_z(z), self._flow.interior
        if not all_of_it:
            return inside.velocity(L), 0, 0
        return inside.velocity(L), inside.gradient(L), inside.z_tilde(L) - mpc(0, self._mean_y)

    def modes(self, variable: str, count: int) -> list[mpfr]:
        """The first cosine coefficients in "x" or in "u". Those under the accuracy are 0."""
        terms: list[mpfr] = []
        for size in (min(count, 64 << 2 * j) for j in range(8)):
            terms = cosine_coefficients(self.state, getattr(self._surface, variable), size)
            if size == count or log2(terms[-1] / self.height) < -self.accuracy:
                break
        return terms + [mpfr(0)] * (count - len(terms))
