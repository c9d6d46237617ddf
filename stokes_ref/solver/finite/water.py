"""Water of finite depth, where the family's parameter q2 is Q²/B."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ...numerics.precision import PLANNING_BITS, ROUNDING_BITS, SUM_BITS, precision, smallness
from ...numerics.series import Series
from ...numerics.text import parse
from ..bounds import BOUND_BITS, check_share
from ..condition import Depth, WaveCondition
from ..equation import State
from ..maps import ConformalMap
from ..newton import ROUGH
from ..period import check_period
from ..plotnikov import SLACK
from ..water import LimitingWave, Water
from . import guesses, locate, step
from .bed import bed_velocity_squared
from .interior import StripInterior
from .landmarks import limiting_wave
from .stripmap import StripMap, in_fixed_point


@dataclass(frozen=True)
class FiniteWater(Water):
    """Water of mean depth kd = `depth`.

    That number plans the work, and names the family that continuation follows. A result's depth
    is the one in its condition, which may not be rational.
    """

    depth: mpq
    least_crest_speed = parse("1e-6")
    guard_bits = SUM_BITS  # a long wave pays dearly for more, and its evidence needs none

    @classmethod
    def for_condition(cls, condition: WaveCondition) -> Water:
        """The water of a condition. A period fixes it only roughly before the wave is solved."""
        with precision(BOUND_BITS):
            any_depth = cls(mpq(1))
            return any_depth.under(condition, locate.height_of(any_depth, condition))

    def under(self, condition: WaveCondition, height: mpfr) -> FiniteWater:
        depth = cast(Depth, condition.depth)
        if depth.over == "1/k":
            return FiniteWater(depth.ratio)
        with precision(gmpy2.get_context().precision + int(depth.kd(height)).bit_length()):
            return FiniteWater(mpq(depth.kd(height)))

    def linear_speed_squared(self) -> mpfr:
        return gmpy2.tanh(mpfr(self.depth))

    def limit(self) -> LimitingWave:
        return limiting_wave(self.depth)

    def check(self, condition: WaveCondition) -> None:
        if condition.kind == "period":
            check_period(self, condition)
        else:
            with precision(BOUND_BITS):
                check_share(self, locate.height_of(self, condition) / self.limit().height)

    def q2(self, state: State) -> mpfr:
        with state.working():
            return state.crest_speed_squared / state.B

    def pinned_at(self, q2: mpfr) -> WaveCondition:
        return WaveCondition("q2", mpq(q2), depth=Depth("1/k", self.depth))

    def lost_bits(self, q2: mpfr) -> int:
        """In shallow water y is of the size of d."""
        return super().lost_bits(q2) + smallness(self.depth)

    def estimate(self, condition: WaveCondition) -> mpfr:
        return locate.estimate(self, self.depth, condition)

    def locate(self, condition: WaveCondition) -> tuple[State, WaveCondition]:
        return locate.locate(self, condition)

    def slit_for(self, q2: mpfr, shrink: mpq | int) -> mpfr:
        """The height at which a map's slit is to start."""
        with precision(PLANNING_BITS):
            return guesses.branch_height_floor(q2, self.depth) * shrink

    def map_for(self, q2: mpfr, shrink: mpq | int = 1, near: State | None = None) -> StripMap:
        D = cast(StripMap, near.map).D if near else in_fixed_point(self.depth, PLANNING_BITS)
        wanted = StripMap.for_slit(self.slit_for(q2, shrink), D)
        if near and shrink == 1 and near.water == self and wanted.is_served_by(near.map):
            return cast(StripMap, near.map)
        return wanted

    def predict(self, old: State | None, q2: mpfr, new_map: ConformalMap) -> State:
        lost = self.lost_bits(q2)
        bits, modes = ROUGH + 2 * lost + SLACK, new_map.modes(ROUGH + lost + ROUNDING_BITS)
        strip = cast(StripMap, new_map).resolved_to(bits)
        flat = State(self, strip, Series([mpz(0)] * modes, bits), mpfr(0))
        return guesses.predict(flat, old, q2, self.depth).rounded(bits - lost + ROUNDING_BITS)

    def carried(self, state: State, new_map: ConformalMap, accuracy: int) -> State:
        return guesses.carried(state, cast(StripMap, new_map), accuracy)

    def newton_step(self, state: State, condition: WaveCondition, bits: int) -> tuple[State, mpfr]:
        return step.newton_step(state, condition, bits)

    def mean_flow_squared(self, state: State) -> mpfr:
        """The mean over u of (B − 2y)|z_u|², which Bernoulli's condition makes constant."""
        with state.working():
            q_u = state.map.q_u(state.y.bits)
            w = Series.of([state.B], state.y.bits) - state.y.scaled(2)
            return sum((w * f).mean_with(f * q_u) for f in (state.x_q, state.y.derivative()))

    def interior(self, state: State, bits: int) -> StripInterior:
        return StripInterior(state, bits)

    def branch(self, state: State, condition: WaveCondition, accuracy: int) -> None:
        return None

    def own_scalars(self, state: State) -> dict[str, mpfr]:
        D = cast(StripMap, state.map).D
        return {
            "depth": D - state.mean_y(),
            "volume_flux": gmpy2.sqrt(state.mean_flow_squared) * D,
            "bernoulli_constant": state.B / 2,
            "bed_velocity_squared": bed_velocity_squared(state),
        }

    def own_checks(self, state: State, condition: WaveCondition) -> dict[str, mpfr]:
        """The mean depth is D − ⟨y⟩, provided that the map takes one period to one period."""
        strip, wanted = cast(StripMap, state.map), cast(Depth, condition.depth).kd(state.height())
        stretch = strip.u_q(state.y.bits).coefficients()[0]
        return {"mean_depth": abs((strip.D - state.mean_y()) / wanted - 1) + abs(stretch - 1)}
