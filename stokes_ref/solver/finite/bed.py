"""The mean square of the velocity on the bed, to all its digits however deep the bed lies."""

from __future__ import annotations

from typing import cast

import gmpy2
from gmpy2 import mpfr

from ...numerics.fft import power_of_two, synthesis
from ...numerics.precision import precision
from ..equation import State
from ..interior import UNDERFLOW
from ..maps import modes_for
from ..spectrum import cosine_coefficients
from ..surface import Surface
from .stripmap import StripMap

SUBTRACT_BELOW = 4  # the D up to which B − Ū², near H²exp(−2D), keeps enough of its bits


def bed_velocity_squared(state: State) -> mpfr:
    """u_b², a mean over x in the frame with no mean current. It equals B − Ū²."""
    if cast(StripMap, state.map).D < SUBTRACT_BELOW:
        return state.B - state.mean_flow_squared
    return summed_on_the_bed(state)


def summed_on_the_bed(state: State) -> mpfr:
    """Ū²⟨(z_w − 1)²/z_w⟩, where z_w − 1 = Σ k ŷ_k cos ku/sinh kD, by the trapezoidal rule."""
    D = cast(StripMap, state.map).D
    if -2 * D < UNDERFLOW:
        return mpfr(0)
    count = modes_for(D, state.y.bits - state.lost_bits)
    modes = cosine_coefficients(state, Surface(state).u, count)
    with precision(state.y.bits + int(D).bit_length()):
        terms = [mpfr(0), *(k * c / gmpy2.sinh(k * mpfr(D)) for k, c in enumerate(modes) if k)]
        excess = [v.real for v in synthesis(terms + [0] * (power_of_two(2 * count) - count))]
        return state.mean_flow_squared * sum(e * e / (1 + e) for e in excess) / len(excess)
