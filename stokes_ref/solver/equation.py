"""The paper's (stokes_wave2) on the slit map, and the condition that picks one wave.

Units: g = 1, wavelength 2π, crest at q = 0, mean level 0.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from gmpy2 import mpfr, mpq

from ..numerics.precision import pi, precision, smallness
from ..numerics.series import Series
from .deep.slitmap import SlitMap


@dataclass(frozen=True)
class State:
    """A surface y = Σ a_k cos kq with a squared speed: a wave, or a guess at one."""

    map: SlitMap
    y: Series
    c2: mpfr
    tangent: Series | None = field(default=None, compare=False)  # a warm start; see newton.py

    @cached_property
    def x_q(self) -> Series:
        """dx/dq = u_q + 𝒦y."""
        return self.map.u_q(self.y.bits) + self.map.kappa(self.y)

    @cached_property
    def crest_speed_squared(self) -> mpfr:
        """Q² = c² − 2y(0)."""
        with precision(self.y.bits + 8):
            return self.c2 - 2 * self.y.ends()[0]

    def rounded(self, bits: int) -> State:
        """The same state with `bits` after the point."""
        return State(self.map, self.y.rounded(bits), mpfr(self.c2, bits + 8), self.tangent)

    def residual(self) -> Series:
        """u_q L̂₀y = c²𝒦y − y x_q − ½𝒦(y²), with all its modes."""
        kappa, y = self.map.kappa, self.y
        return kappa(y.scaled(self.c2) - (y * y).scaled(mpq(1, 2))) - y * self.x_q


def lost_bits(crest_speed_squared: mpfr) -> int:
    """Bits that fixed point loses: a steep crest needs Q³, and a low wave H²."""
    return 3 * smallness(crest_speed_squared) // 2 + 2 * smallness(1 - crest_speed_squared)


@dataclass(frozen=True)
class Condition:
    """One equation that picks a wave from the family.

    Near an extremum of c a given speed fixes the wave only loosely: errors then grow by
    2^looseness.
    """

    kind: Literal["crest_speed", "speed", "steepness", "ka", "period"]
    value: mpq  # Q², c², H/λ, kH/2 or H/(gT²)
    looseness: int = 0

    def linearised(self, state: State) -> tuple[mpfr, tuple[mpfr, mpfr, mpfr]]:
        """The condition's defect, and its derivatives by the crest, the trough and c²."""
        crest, trough = state.y.ends()
        height, c2 = crest - trough, state.c2
        if self.kind == "crest_speed":
            return c2 - 2 * crest - self.value, (-2, 0, 1)
        if self.kind == "speed":
            return c2 - self.value, (0, 0, 1)
        if self.kind == "period":
            return c2 * height - 4 * pi() ** 2 * self.value, (c2, -c2, height)
        return height - 2 * self.value * (pi() if self.kind == "steepness" else 1), (1, -1, 0)
