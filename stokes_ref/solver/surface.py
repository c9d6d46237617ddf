"""The free surface as a curve: where on it a given x or u lies."""

from __future__ import annotations

from functools import cached_property

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import ROUNDING_BITS, pi, precision
from ..numerics.roots import doubling, invert_increasing
from ..numerics.series import Series
from .equation import State

SEARCH_BITS = 48  # a point is first sought with this many, beyond those that the wave loses
SEARCH_TOLERANCE = mpq(1, 2**30)  # the step at which that search stops
FOUND_BITS = 40  # it is then good to this many, and Newton's method doubles them


class Abscissa:
    """An increasing function of q, namely q plus a sine series, and its inverse on [0, π]."""

    def __init__(self, periodic: Series, lost: int) -> None:
        self.periodic, self.lost = periodic, lost
        self._rough = self._at_bits(2 * lost + SEARCH_BITS)
        self._rungs = [
            self._at_bits(min(good + lost, periodic.bits))
            for good in doubling(FOUND_BITS, max(periodic.bits - lost, FOUND_BITS))
        ]

    def _at_bits(self, bits: int) -> tuple[Series, Series]:
        series = self.periodic.rounded(bits)
        return series, series.derivative()

    def __call__(self, q: mpfr) -> mpfr:
        return q + self.periodic(q)

    def inverse(self, value: mpfr) -> mpfr:
        """The q in [0, π] at which the function takes the value."""
        series, slope = self._rough
        with precision(series.bits + ROUNDING_BITS):
            q = invert_increasing(
                lambda q: (q + series(q), 1 + slope(q)), value, mpfr(0), pi(), SEARCH_TOLERANCE
            )
        for series, slope in self._rungs:
            with precision(series.bits + ROUNDING_BITS):
                q -= (q + series(q) - value) / (1 + slope(q))
        return q


class Surface:
    """x(q), y(q) and u(q) of a wave, for 0 ≤ q ≤ π."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.lost = state.lost_bits + 2 * len(state.y).bit_length()  # and a derivative's sum

    @cached_property
    def u(self) -> Abscissa:
        """The paper's conformal coordinate."""
        return Abscissa(self.state.map.periodic_u(self.state.y.bits), self.lost)

    @cached_property
    def x_tilde(self) -> Series:
        """x̃ = x − u."""
        return self.state.map.conjugate(self.state.y)

    @cached_property
    def x(self) -> Abscissa:
        """The horizontal coordinate."""
        return Abscissa(self.state.map.periodic_u(self.state.y.bits) + self.x_tilde, self.lost)

    @cached_property
    def y_q(self) -> Series:
        """dy/dq."""
        return self.state.y.derivative()

    def elevation(self, x: mpfr) -> mpfr:
        """η(x)."""
        return self.state.y(self.x.inverse(x))

    def slope(self, x: mpfr) -> mpfr:
        """dη/dx."""
        q = self.x.inverse(x)
        return self.y_q(q) / self.state.x_q(q)


def fold(x: mpfr) -> tuple[mpfr, int, mpfr]:
    """Write x as sign·r + shift, with r in [0, π] and the shift a whole number of wavelengths."""
    period = 2 * pi()
    shift = period * gmpy2.rint(x / period)
    return min(abs(x - shift), pi()), -1 if x < shift else 1, shift
