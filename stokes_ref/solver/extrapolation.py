"""The limiting wave, by extrapolation in the crest speed.

After Longuet-Higgins and Fox (1978), Ū² and H + ½Q² each behave like

    L + Q³ (A cos(ω ln Q) + B sin(ω ln Q)),

so three waves give L. The remainder falls like Q^(3μ), where μ = 1.8027 is the least positive root
of μ tan(πμ/2) = −1/√3. The form comes from the flow beside the crest, and so holds at any depth,
and for ⟨y⟩ too.
"""

from __future__ import annotations

from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr

from ..numerics.linear import least_squares
from ..numerics.precision import log10
from .continuation import Walker
from .evidence import require, single_wave_checks
from .solution import accuracy_for
from .water import LimitingWave

REMAINDER_POWER = 2.704  # of q2; it is 3μ/2, and only plans the waves
_OVER_THE_CREST = ("spectrum_tail", "bernoulli", "condition")  # measures whose scale is Q²


class LimitSample(NamedTuple):
    """What the extrapolation takes from one wave."""

    crest_speed: mpfr
    height: mpfr  # H + ½Q²
    mean_flow_squared: mpfr
    mean_y: mpfr


def oscillation_frequency() -> mpfr:
    """ω = 6κ/π with κ tanh κ = π/(2√3): the family oscillates like cos(ω ln Q).

    After Longuet-Higgins and Fox (1978).
    """
    pi, kappa = gmpy2.const_pi(), mpfr(9) / 8
    for _ in range(gmpy2.get_context().precision.bit_length() + 2):  # each doubles the bits
        tanh = gmpy2.tanh(kappa)
        kappa -= (kappa * tanh - pi / gmpy2.sqrt(12)) / (tanh + kappa * (1 - tanh * tanh))
    return 6 * kappa / pi


def row_at(walker: Walker, q2: mpfr, digits: int) -> LimitSample:
    """The row of the wave with this q2, checked to `digits`.

    The solver measures errors against the size of the crest, and a row only against the whole
    wave, which is 1/q2 times larger. So the crest needs fewer digits than the row.
    """
    state = walker.at(q2, accuracy_for(max(digits + int(log10(q2)), 1)))
    measures = single_wave_checks(state, walker.water.pinned_at(q2))
    require({**measures, **{name: measures[name] * q2 for name in _OVER_THE_CREST}}, state, digits)
    square = state.crest_speed_squared
    return LimitSample(
        gmpy2.sqrt(square), state.height() + square / 2, state.mean_flow_squared, state.mean_y()
    )


def limit_of(rows: list[LimitSample]) -> LimitingWave:
    """The wave at Q = 0, from three rows or more."""
    speeds, *columns = (list(column) for column in zip(*rows))
    frequency = oscillation_frequency()
    turns = [[q**3 * f(frequency * gmpy2.log(q)) for q in speeds] for f in (gmpy2.cos, gmpy2.sin)]
    terms = [[mpfr(1)] * len(rows), *turns]
    return LimitingWave(*(least_squares(terms, values)[0] for values in columns))


def extrapolate(
    walker: Walker, squares: list[mpfr], digits: int
) -> tuple[LimitingWave, list[mpfr]]:
    """The wave at Q = 0, from those with these q2, each checked to `digits`; and their Q."""
    rows = [row_at(walker, q2, digits) for q2 in squares]
    return limit_of(rows), [row.crest_speed for row in rows]
