"""The interface between the solver and the water that a wave travels on.

The equation, Newton's ladder, continuation, the evidence and the search for a point in the fluid
are written once, against `Water` and the two kinds of object that it makes, a `ConformalMap` and
an `Interior`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from gmpy2 import mpfr, mpq

from ..numerics.precision import smallness

if TYPE_CHECKING:
    from .condition import WaveCondition
    from .equation import State
    from .interior import Interior
    from .maps import ConformalMap


class LimitingWave(NamedTuple):
    """The highest wave on some water."""

    height: mpfr
    mean_flow_squared: mpfr
    mean_y: mpfr | None  # ⟨y⟩, which matters only over a bed


class Water(ABC):
    """One depth of water, and the family of waves on it.

    Each wave of the family has its own q2, a squared crest speed that is scaled to fall from 1
    at the flat surface to 0 at the limiting wave.
    """

    least_crest_speed: ClassVar[mpq]  # that is solved for, over the linear speed
    guard_bits: ClassVar[int] = 28  # past the spare digits, for sums over the modes and derivatives

    @abstractmethod
    def linear_speed_squared(self) -> mpfr:
        """c₀², the squared speed of the lowest waves, at the working precision."""

    @abstractmethod
    def limit(self) -> LimitingWave:
        """The highest wave, from stored landmarks. It bounds input, and is never a result."""

    @abstractmethod
    def check(self, condition: WaveCondition) -> None:
        """Raise NoWave if the bounds show that no wave meets a condition on its height."""

    def under(self, condition: WaveCondition, height: mpfr) -> Water:
        """The water under a wave of this height. Beside a period, the height fixes kd."""
        return self

    @abstractmethod
    def q2(self, state: State) -> mpfr:
        """Where a wave is in the family."""

    @abstractmethod
    def pinned_at(self, q2: mpfr) -> WaveCondition:
        """The condition that picks the wave with this q2."""

    def lost_bits(self, q2: mpfr) -> int:
        """Bits that fixed point loses: a steep crest needs Q³, and a low wave H²."""
        return 3 * smallness(q2) // 2 + 2 * smallness(1 - q2)

    @abstractmethod
    def estimate(self, condition: WaveCondition) -> mpfr:
        """A first guess at the q2 that a condition picks, with no wave computed."""

    @abstractmethod
    def locate(self, condition: WaveCondition) -> tuple[State, WaveCondition]:
        """A rough wave from which Newton's method can't miss, and the condition's looseness."""

    @abstractmethod
    def map_for(self, q2: mpfr, shrink: mpq | int = 1, near: State | None = None) -> ConformalMap:
        """A map that suits this wave, given a wave `near` it; `shrink` < 1 lowers the slit."""

    @abstractmethod
    def predict(self, old: State | None, q2: mpfr, new_map: ConformalMap) -> State:
        """A guess at a wave, from another wave or from the flat surface."""

    def carried(self, state: State, new_map: ConformalMap, accuracy: int) -> State | None:
        """The same wave on another map, to `accuracy` bits; None if `predict` is to serve."""
        return None

    @abstractmethod
    def newton_step(self, state: State, condition: WaveCondition, bits: int) -> tuple[State, mpfr]:
        """One step, solved to 2^−bits. Returns the new state, and how far it moved over B."""

    @abstractmethod
    def mean_flow_squared(self, state: State) -> mpfr:
        """Ū², the square of the wave's speed through water that has no mean current."""

    @abstractmethod
    def interior(self, state: State, bits: int) -> Interior:
        """The series that give z and w inside the fluid, cut to `bits`."""

    @abstractmethod
    def branch(self, state: State, condition: WaveCondition, accuracy: int) -> int | None:
        """The stretch of monotone speed on which a wave lies, if they are numbered here."""

    def own_scalars(self, state: State) -> dict[str, mpfr]:
        """The scalars that a wave has only on this kind of water."""
        return {}

    def own_checks(self, state: State, condition: WaveCondition) -> dict[str, mpfr]:
        """The measures of the evidence that only this kind of water has."""
        return {}
