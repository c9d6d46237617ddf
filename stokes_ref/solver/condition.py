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

    @classmethod
    def of(cls, state: State) -> Outline:
        """A state's numbers, at the working precision."""
        return cls(*state.y.ends(), state.B, state.mean_flow_squared)


@dataclass(frozen=True)
class Condition:
    """One equation that picks a wave. A speed also needs the number of its branch.

    Near an extremum of c a given speed fixes the wave only loosely: errors then grow by
    2^looseness.
    """

    kind: Literal["crest_speed", "speed", "steepness", "ka", "period"]
    value: mpq  # Q², c², H/λ, kH/2 or H/(gT²)
    branch: int = 1
    looseness: int = 0

    def speed(self) -> mpq:
        """The exact c of a condition on the speed."""
        return mpq(gmpy2.isqrt(self.value.numerator), gmpy2.isqrt(self.value.denominator))

    def defect(self, wave: Outline) -> mpfr:
        """The equation's left side, which is zero at the wave."""
        height = wave.crest - wave.trough
        if self.kind == "crest_speed":
            return wave.B - 2 * wave.crest - self.value
        if self.kind == "speed":
            return wave.mean_flow_squared - self.value
        if self.kind == "period":
            return wave.mean_flow_squared * height - 4 * pi() ** 2 * self.value
        return height - 2 * self.value * (pi() if self.kind == "steepness" else 1)


def gradient(defect: Callable[[Outline], mpfr], wave: Outline) -> list[mpfr]:
    """A defect's derivative by each number, to the working precision, by a tiny difference."""
    bits = gmpy2.get_context().precision
    with precision(4 * bits):  # the step is 2^(−2·bits), and the difference needs as many again
        step, here = mpfr(2) ** (-2 * bits), defect(wave)
        moved = (wave._replace(**{name: value + step}) for name, value in wave._asdict().items())
        return [mpfr((defect(there) - here) / step, bits) for there in moved]
