"""Water so shallow that a wave's trough is still to the last digit.

Far from its crest a solitary wave falls like exp(−κ|x|/d), where tan κ = F²κ and F² = c²/gd. So a
periodic wave that is measured from its trough differs from it by a few times exp(−κλ/2d). The
still depth d is the depth under the trough, and c is the fluid's speed there in the wave's frame.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple, cast

import gmpy2
from gmpy2 import mpfr, mpq

from ...numerics.precision import PLANNING_BITS, pi, precision
from ...numerics.roots import invert_increasing
from ...numerics.series import Series
from ...numerics.text import parse
from ..bounds import BOUND_BITS, LEEWAY
from ..condition import Depth, WaveCondition
from ..continuation import guess_from_height
from ..equation import State
from ..finite.landmarks import lengthened
from ..finite.stripmap import StripMap, in_fixed_point
from ..finite.water import FiniteWater
from ..maps import MAP_BITS
from ..surface import Surface

LEAST_HEIGHT = parse("1e-6")  # H/d
LANDMARK = FiniteWater(parse("0.05"))  # whose limiting wave is solitary to all its stored digits


class StillWater(NamedTuple):
    """A long wave's trough: its y, the depth d under it, and the fluid's speed c there."""

    level: mpfr
    depth: mpfr
    speed: mpfr

    @classmethod
    def under(cls, state: State) -> StillWater:
        """That of a wave, at the working precision."""
        level = state.y.ends()[1]
        depth = cast(StripMap, state.map).D - state.mean_y() + level
        return cls(level, depth, gmpy2.sqrt(state.B - 2 * level))


def highest() -> mpfr:
    """H/d of the highest wave, which bounds input. There c² = 2H, and the flux ŪD is cd."""
    with precision(BOUND_BITS):
        height, square, mean_y = LANDMARK.limit()
        return height / ((LANDMARK.depth + mean_y) * gmpy2.sqrt(square / (2 * height)))


def greatest_ratio() -> mpfr:
    """The greatest H/d that is solved for. Near the limit H + ½Q² is constant."""
    with precision(BOUND_BITS):
        return highest() - FiniteWater.least_crest_speed**2 * LEEWAY / 2


def decay_rate(froude_squared: mpfr) -> mpfr:
    """κ, roughly. (tan κ)/κ rises from 1 at κ = 0, and is never under 1 + κ²/3."""

    def ratio(kappa: mpfr) -> tuple[mpfr, mpfr]:
        tan = gmpy2.tan(kappa)
        return tan / kappa, (1 + tan * tan - tan / kappa) / kappa

    with precision(PLANNING_BITS):
        most = gmpy2.sqrt(3 * (froude_squared - 1))
        return invert_increasing(ratio, froude_squared, most / 2, most, most / 2**MAP_BITS)


def estimate(ratio: mpq) -> mpfr:
    """A first guess at q2, for a wave of this H/d. It is Q²/c², and c² = Q² + 2H."""
    with precision(BOUND_BITS):
        top = highest()
        square = guess_from_height(ratio / top, 2 * top)
        return square / (square + 2 * ratio)


@dataclass(frozen=True)
class SolitaryWater(FiniteWater):
    """The water of one long wave. Its kd is no part of the result: any that is small serves."""

    @classmethod
    def for_tail(cls, ratio: mpq, bits: int) -> SolitaryWater:
        """The water on which a wave of this H/d falls by 2^−bits from its crest to its trough."""
        with precision(PLANNING_BITS):
            kappa = decay_rate(mpfr(1 + ratio - ratio**2 / 4))  # every wave is a little faster
            return cls(mpq(mpfr(pi() * kappa / (bits * math.log(2)), MAP_BITS)))

    @classmethod
    def of(cls, state: State) -> SolitaryWater:
        """The water on which a stored wave was solved."""
        with state.working():
            return cls(mpq(mpfr(cast(StripMap, state.map).D - state.mean_y(), MAP_BITS)))

    def condition(self, ratio: mpq) -> WaveCondition:
        """What picks the wave of this H/d."""
        return WaveCondition("solitary", ratio, depth=Depth("1/k", self.depth))

    def drawn_out(self, short: State, accuracy: int, shrink: mpq | int = 1) -> State:
        """A wave from a shorter water, on this one; good to `accuracy` bits if its tail was."""
        with short.working():
            (level, still, _), was = StillWater.under(short), cast(StripMap, short.map).D
            s, D = lengthened(still - level, still, mpfr(was), mpfr(self.depth))
            scale = s / still
            raised = s - self.depth - scale * level
            y = short.y.scaled(scale) + Series.of([raised], short.y.bits)
            old = State(self, short.map, y, scale * short.B + 2 * raised)
        slit = self.slit_for(old.q2, shrink)
        return self.carried(old, StripMap.for_slit(slit, in_fixed_point(D, y.bits)), accuracy)

    def under(self, condition: WaveCondition, height: mpfr) -> SolitaryWater:
        return self

    def estimate(self, condition: WaveCondition) -> mpfr:
        return estimate(condition.value)

    def own_checks(self, state: State, condition: WaveCondition) -> dict[str, mpfr]:
        """The trough is 2a too high, where a cosh(κs/d) is the tail at a distance s from it.

        So the surface rises by more than that within 2d/κ of the trough.
        """
        still = StillWater.under(state)
        reach = 2 * still.depth / decay_rate(still.speed**2 / still.depth)
        rise = Surface(state).elevation(pi() - reach) - still.level
        scale = min(state.height(), state.crest_speed_squared)
        return {**super().own_checks(state, condition), "still_water": abs(rise) / scale}
