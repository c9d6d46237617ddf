"""The condition that picks one wave from the family."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import pi, precision
from .equation import State


class Outline(NamedTuple):
    """The few numbers of a wave that a condition can speak of, or changes of them."""

    crest: mpfr
    trough: mpfr
    B: mpfr
    mean_flow_squared: mpfr
    mean_y: mpfr  # ⟨y⟩, the mean over u

    @classmethod
    def of(cls, state: State) -> Outline:
        """A state's numbers, at the working precision."""
        return cls(*state.y.ends(), state.B, state.mean_flow_squared, state.mean_y())


class Depth(NamedTuple):
    """A mean depth d, as an exact multiple of another length."""

    over: Literal["1/k", "wavelength", "height"]
    ratio: mpq

    def kd(self, height: mpfr) -> mpfr:
        """The nondimensional depth, under a wave of this nondimensional height."""
        return self.ratio * {"1/k": mpfr(1), "wavelength": 2 * pi(), "height": height}[self.over]


@dataclass(frozen=True)
class WaveCondition:
    """The equation that picks a wave, and the depth if there is a bed.

    A speed also needs the number of its branch. A period T depends on the current U, which is
    given as `drift` = UT/H. It is the Eulerian current, unless `drift_carries_mass`.

    Near an extremum of c a given speed fixes the wave only loosely, and so does a period that
    the current almost blocks. Errors then grow by 2^looseness.
    """

    kind: Literal["crest_speed", "speed", "steepness", "ka", "period", "q2", "solitary"]
    value: mpq  # Q², c², H/λ, kH/2, H/(gT²), Q²/B, or H over the depth under the trough
    branch: int = 1
    looseness: int = 0
    depth: Depth | None = None
    drift: mpq = mpq(0)  # noqa: RUF009
    drift_carries_mass: bool = False

    def speed(self) -> mpq:
        """The exact c of a condition on the speed."""
        return mpq(gmpy2.isqrt(self.value.numerator), gmpy2.isqrt(self.value.denominator))

    def defect(self, wave: Outline) -> mpfr:
        """The equation's left side, which is zero at the wave."""
        height = wave.crest - wave.trough
        if self.kind == "crest_speed":
            return wave.B - 2 * wave.crest - self.value
        if self.kind == "q2":
            return wave.B * (1 - self.value) - 2 * wave.crest
        if self.kind == "solitary" and self.depth:
            return height - self.value * (self.depth.kd(height) + wave.trough)
        if self.kind == "speed":
            return wave.mean_flow_squared - self.value
        if self.kind == "period" and not self.drift:
            return self.through_water(wave) * height - 4 * pi() ** 2 * self.value
        if self.kind == "period":  # (c − U)T + UT = λ, over λ; times H, the scale of every defect
            swum = gmpy2.sqrt(self.through_water(wave) * height / self.value)
            return height * ((swum + self.drift * height) / (2 * pi()) - 1)
        return height - 2 * self.value * (pi() if self.kind == "steepness" else 1)

    def through_water(self, wave: Outline) -> mpfr:
        """(c − U)². It is Ū², or (ŪD/d)² beside a mass-transport current."""
        if self.depth is None or not self.drift_carries_mass:
            return wave.mean_flow_squared
        depth = self.depth.kd(wave.crest - wave.trough)
        return wave.mean_flow_squared * (1 + wave.mean_y / depth) ** 2


def gradient(defect: Callable[[Outline], mpfr], wave: Outline) -> list[mpfr]:
    """A defect's derivative by each number, to the working precision, by a tiny difference."""
    bits = gmpy2.get_context().precision
    with precision(4 * bits):  # the step is 2^(−2·bits), and the difference needs as many again
        step, here = mpfr(2) ** (-2 * bits), defect(wave)
        moved = (wave._replace(**{name: value + step}) for name, value in wave._asdict().items())
        return [mpfr((defect(there) - here) / step, bits) for there in moved]
