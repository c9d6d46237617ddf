"""The true wave, with no units and no current, on the half wavelength 0 ≤ x ≤ π."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.precision import log2, pi, precision
from .flow import Flow
from .patches import FlowPatches, LinePatches, Patch
from .spectrum import cosine_coefficients

MANY_ROWS = 1500  # from here on, patches repay their cost
FEW_BITS = 80  # beyond these a patch has more nodes, and needs as many more rows


class Reference:
    """One solved wave, good to `accuracy` bits, for a file of so many rows.

    `speed` is Ū, `set_down` is ½(B − Ū²), and `error` is that of its values over the height.
    """

    number, pair = mpfr, mpc
    exp = staticmethod(gmpy2.exp)

    def __init__(self, flow: Flow, accuracy: int, rows: int = 0) -> None:
        self.state, self.accuracy, self._rows = flow.state, accuracy, 0
        self.expect(rows)
        self._flow, self._surface, self.bits, self.fold = flow, flow.surface, flow.bits, flow.fold
        with precision(self.bits):
            self.height, self.trough = flow.height, flow.state.y.ends()[1]
            self.set_down = (flow.state.B - flow.speed_squared) / 2
            self.speed = gmpy2.sqrt(flow.speed_squared)
            self.error = mpfr(2) ** -accuracy

    def expect(self, rows: int) -> None:
        """Be ready for so many more rows."""
        self._rows += rows
        self._many = self._rows >= MANY_ROWS * max(1, self.accuracy / FEW_BITS)

    @property
    def pi(self) -> mpfr:
        return pi()

    @property
    def bed(self) -> mpfr:
        return self._flow.bed

    def _along(self, variable: str, of_q: Patch) -> Patch:
        """Functions of "x" or "u". The singularity over the crest is Q² away in x, and Q³ in u."""
        clearance = self.state.crest_speed_squared ** (1 if variable == "x" else 1.5) / 4
        abscissa = getattr(self._surface, variable)
        patches = LinePatches(of_q, abscissa, clearance, self.height, self.accuracy, self.bits)
        return lambda x: (patches.patch(x) if self._many else patches.plain)(x)

    def _one_along(self, variable: str, of_q: Patch) -> Patch:
        values = self._along(variable, lambda q: [of_q(q)])
        return lambda x: values(x)[0]

    @cached_property
    def elevation(self) -> Callable[[mpfr], mpfr]:
        return self._one_along("x", self.state.y)

    @cached_property
    def slope(self) -> Callable[[mpfr], mpfr]:
        return self._one_along("x", lambda q: self._surface.y_q(q) / self.state.x_q(q))

    @cached_property
    def on_surface(self) -> Callable[[mpfr], list[mpfr]]:
        """At x: η, its slope, the potential over Ū, and u/Ū, the real part of z̃_q/z_q."""
        state, flow = self.state, self._flow

        def of_q(q: mpfr) -> list[mpfr]:
            x_q, y_q = state.x_q(q), flow.surface.y_q(q)
            orbital = mpc(flow.x_tilde_q(q), y_q) / mpc(x_q, y_q)
            return [state.y(q), y_q / x_q, flow.x_tilde(q), orbital.real]

        return self._along("x", of_q)

    @cached_property
    def z_tilde(self) -> Callable[[mpfr], mpc]:
        along = self._one_along("u", lambda q: mpc(self._flow.x_tilde(q), self.state.y(q)))
        return lambda u: along(self._flow.surface_u(u))

    @cached_property
    def _patches(self) -> FlowPatches:
        return FlowPatches(self._flow, self.accuracy)

    def flow(self, z: mpc, all_of_it: bool) -> tuple[mpc, mpc, mpc]:
        """(u − iv)/Ū; and, if they are wanted, its derivative by z and the potential over Ū."""
        if self._many:
            return self._patches.patch(z)(z, all_of_it)
        return self._flow.at(self._flow.invert_z(z), all_of_it)

    def modes(self, variable: str, count: int) -> list[mpfr]:
        """The first cosine coefficients in "x" or in "u". Those under the accuracy are 0."""
        terms: list[mpfr] = []
        for size in (min(count, 64 << 2 * j) for j in range(8)):
            terms = cosine_coefficients(self.state, getattr(self._surface, variable), size)
            if size == count or log2(terms[-1] / self.height) < -self.accuracy:
                break
        return terms + [mpfr(0)] * (count - len(terms))
