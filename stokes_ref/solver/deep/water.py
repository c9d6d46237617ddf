"""Deep water, where B = c² and the family's parameter q2 is Q² itself."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpfr, mpq

from ...numerics.fft import cosine_series, grid_values, power_of_two
from ...numerics.precision import ROUNDING_BITS, SUM_BITS, precision
from ...numerics.series import Series
from ...numerics.text import parse
from ..bounds import check_share
from ..condition import WaveCondition
from ..equation import State
from ..maps import ConformalMap
from ..newton import ROUGH
from ..period import check_period
from ..plotnikov import SLACK
from ..water import LimitingWave, Water
from . import locate, step
from .branches import branch_of
from .interior import DeepInterior
from .landmarks import LIMIT_BITS, LIMIT_SPEED, limiting_value
from .slitmap import SlitMap


class DeepWater(Water):
    """Water with no bed."""

    least_crest_speed = parse("1e-38")  # 200 digits of the limit take waves down to 1.2e-38

    def linear_speed_squared(self) -> mpfr:
        return mpfr(1)

    def limit(self) -> LimitingWave:
        speed = parse(LIMIT_SPEED)
        return LimitingWave(2 * limiting_value("ka"), mpfr(speed**2), None)

    def check(self, condition: WaveCondition) -> None:
        if condition.drift:
            check_period(self, condition)
        else:
            with precision(LIMIT_BITS):
                check_share(self, condition.value / limiting_value(condition.kind))

    def under(self, condition: WaveCondition, height: mpfr) -> Water:
        return _OnACurrent() if condition.drift else DEEP

    def q2(self, state: State) -> mpfr:
        return state.crest_speed_squared

    def pinned_at(self, q2: mpfr) -> WaveCondition:
        return WaveCondition("crest_speed", mpq(q2))

    def estimate(self, condition: WaveCondition) -> mpfr:
        return locate.estimate(self, condition)

    def locate(self, condition: WaveCondition) -> tuple[State, WaveCondition]:
        return locate.locate(self, condition)

    def map_for(self, q2: mpfr, shrink: mpq | int = 1, near: State | None = None) -> SlitMap:
        return SlitMap.for_crest_speed(q2, shrink)

    def predict(self, old: State | None, q2: mpfr, new_map: ConformalMap) -> State:
        """A guess at the wave with crest speed √q2.

        Near a sharp crest W = c² − 2y grows like u^(2/3), and so like u_q^(2/3). The guess is the
        old W times a power of the ratio of the two maps' u_q. The power sets W(0) = Q², and tends
        to 2/3 of its own accord. Conservation of mass then gives c².
        """
        lost = self.lost_bits(q2)
        bits = ROUGH + 2 * lost + SLACK
        modes = new_map.modes(ROUGH + lost + ROUNDING_BITS)
        intervals = power_of_two(modes)
        with precision(bits + SUM_BITS):
            stretch = grid_values(new_map.u_q(bits), intervals)
            if old is None:
                w = [2 - q2] * (intervals + 1)
            else:
                w = [old.B - 2 * y for y in grid_values(old.y, intervals)]
                if abs(gmpy2.log(w[0] / q2)) > 0.25:
                    before = grid_values(old.map.u_q(bits), intervals)
                    stretch = [new / was for new, was in zip(stretch, before)]
            power = gmpy2.log(q2 / w[0]) / gmpy2.log(stretch[0] / stretch[-1])
            values = [v * (s / stretch[-1]) ** power for v, s in zip(w, stretch)]
            y = cosine_series(values, bits).resized(modes).scaled(mpq(-1, 2))
            level = -y.mean_with(State(self, new_map, y, mpfr(0)).x_q)
            y = (y + Series.of([level], bits)).rounded(ROUGH + lost + SLACK + 8)
            return State(self, new_map, y, q2 + 2 * y.ends()[0], old.tangents if old else ())

    def newton_step(self, state: State, condition: WaveCondition, bits: int) -> tuple[State, mpfr]:
        return step.newton_step(state, condition, bits)

    def mean_flow_squared(self, state: State) -> mpfr:
        return state.B

    def interior(self, state: State, bits: int) -> DeepInterior:
        return DeepInterior(state, bits)

    def branch(self, state: State, condition: WaveCondition, accuracy: int) -> int:
        return condition.branch if condition.kind == "speed" else branch_of(state, accuracy)


class _OnACurrent(DeepWater):
    """Deep water under a wave that is chosen by its period on a current.

    The bounds on a period hold a height to only 30 digits, which tells no steeper wave from the
    limit.
    """

    least_crest_speed = parse("1e-12")


DEEP = DeepWater()
