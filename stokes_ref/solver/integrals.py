"""The numbers that describe a wave: its height, speed, energies and steepest slope."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpfr

from ..numerics.fft import grid_values, power_of_two
from ..numerics.precision import CANCELLATION_BITS, ROUNDING_BITS, SUM_BITS, pi, precision
from ..numerics.roots import secant
from .equation import State
from .surface import SEARCH_BITS


def max_slope(state: State) -> mpfr:
    """The largest angle of the surface, in radians. Its q is needed to half the bits."""
    lost = state.lost_bits
    y_q = state.y.derivative()
    derivatives = (state.x_q, y_q, state.x_q.derivative(), y_q.derivative())
    intervals = power_of_two(max(32 + 32 / state.map.decay, len(y_q) / 16))
    with precision(lost + SEARCH_BITS + SUM_BITS):
        run, rise = (grid_values(f.rounded(lost + SEARCH_BITS), intervals) for f in derivatives[:2])
        peak = min(range(intervals + 1), key=lambda j: rise[j] / run[j])
        cell = pi() / intervals
        start, within = (peak * cell, (peak + 0.25) * cell), ((peak - 1) * cell, (peak + 1) * cell)

    def curvature(q: mpfr, bits: int) -> mpfr:
        with precision(bits + lost + CANCELLATION_BITS + ROUNDING_BITS):
            x1, y1, x2, y2 = (f.rounded(bits + lost + CANCELLATION_BITS)(q) for f in derivatives)
            return (y2 * x1 - y1 * x2) / (x1 * x1 + y1 * y1)

    q = secant(curvature, start, cell, (state.y.bits - lost) // 2, within)
    return gmpy2.atan2(-y_q(q), state.x_q(q))


def kinetic_energy(state: State) -> mpfr:
    """T = ½Ū²⟨y k̂y⟩, a mean over a wavelength."""
    return state.mean_flow_squared * state.y.mean_with(state.kappa_y) / 2


def potential_energy(state: State) -> mpfr:
    """V = ½⟨y² x_u⟩."""
    y = state.y
    return y.mean_with(y * state.x_q) / 2


def scalars(state: State) -> dict[str, mpfr]:
    """Every scalar of the wave, nondimensional, under its public name."""
    with state.working():
        crest, trough = state.y.ends()
        speed, kinetic = gmpy2.sqrt(state.mean_flow_squared), kinetic_energy(state)
        return {
            "steepness": (crest - trough) / (2 * pi()),
            "ka": (crest - trough) / 2,
            "speed": speed,
            "crest": crest,
            "trough": trough,
            "crest_speed": gmpy2.sqrt(state.crest_speed_squared),
            "kinetic_energy": kinetic,
            "potential_energy": potential_energy(state),
            "momentum": 2 * kinetic / speed,
            "max_slope_degrees": gmpy2.degrees(max_slope(state)),
            **state.water.own_scalars(state),
        }
