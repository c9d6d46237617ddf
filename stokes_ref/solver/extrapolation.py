"""The limiting wave, by extrapolation in the crest speed.

After Longuet-Higgins and Fox (1978), Ū² and H + ½Q² each behave like

    L + Q³ (A cos(ω ln Q) + B sin(ω ln Q)),

with a remainder that falls almost like Q⁶. So three waves give L. The form comes from the flow
beside the crest, and so holds at any depth, and for ⟨y⟩ too.
"""

from __future__ import annotations

import gmpy2
from gmpy2 import mpfr

from ..numerics.linear import least_squares
from .continuation import Walker
from .evidence import require, single_wave_checks
from .solution import accuracy_for
from .water import LimitingWave


def oscillation_frequency() -> mpfr:
    """ω = 6κ/π with κ tanh κ = π/(2√3): the family oscillates like cos(ω ln Q).

    After Longuet-Higgins and Fox (1978).
    """
    pi, kappa = gmpy2.const_pi(), mpfr(9) / 8
    for _ in range(gmpy2.get_context().precision.bit_length() + 2):  # each doubles the bits
        tanh = gmpy2.tanh(kappa)
        kappa -= (kappa * tanh - pi / gmpy2.sqrt(12)) / (tanh + kappa * (1 - tanh * tanh))
    return 6 * kappa / pi


def extrapolate(
    walker: Walker, squares: list[mpfr], digits: int
) -> tuple[LimitingWave, list[mpfr]]:
    """The wave at Q = 0, from those with these q2, each checked to `digits`; and their Q."""
    rows, columns, speeds = [], [], []
    for q2 in squares:
        state = walker.at(q2, accuracy_for(digits))
        require(single_wave_checks(state, walker.water.pinned_at(q2)), state, digits)
        speed = gmpy2.sqrt(state.crest_speed_squared)
        speeds.append(speed)
        rows.append((state.height() + speed**2 / 2, state.mean_flow_squared, state.mean_y()))
        sin, cos = gmpy2.sin_cos(oscillation_frequency() * gmpy2.log(speed))
        columns.append((mpfr(1), speed**3 * cos, speed**3 * sin))
    terms = [list(column) for column in zip(*columns)]
    return LimitingWave(*(least_squares(terms, list(values))[0] for values in zip(*rows))), speeds
