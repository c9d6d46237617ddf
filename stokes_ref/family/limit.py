"""The limiting wave's steepness and speed, by extrapolation in the crest speed.

After Longuet-Higgins and Fox (1978), c² and H/λ + Q²/4π each behave like

    L + Q³ (A cos(ω ln Q) + B sin(ω ln Q)),

with a remainder that falls almost like Q⁶. So three waves give L.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..errors import AccuracyError, InputError
from ..numerics.isolation import isolated
from ..numerics.linear import least_squares
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import bits_for, log10, pi, precision
from ..numerics.text import check_digits, scientific, significant
from ..pickling import pickled_by_name
from ..solver.continuation import OTHER_MAP, Walker
from ..solver.deep.water import DEEP
from ..solver.evidence import require, single_wave_checks
from ..solver.solution import accuracy_for
from .extrema import oscillation_frequency

MAX_LIMIT_DIGITS = 70
DEFAULT_LIMIT_DIGITS = 30


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Limit:
    """The limiting wave. `disagreement` is between two sets of waves that share none."""

    steepness: Mpf
    ka: Mpf
    speed: Mpf
    digits: int
    disagreement: str
    crest_speeds: tuple[str, ...]

    def as_dict(self) -> dict[str, Any]:
        """The limit as JSON."""
        texts = {
            n: significant(getattr(self, n), self.digits) for n in ("steepness", "ka", "speed")
        }
        evidence = {"recomputation": self.disagreement, "crest_speeds": list(self.crest_speeds)}
        return {**texts, "digits": self.digits, "evidence": evidence}


def _extrapolate(walker: Walker, squares: list[mpfr], digits: int) -> tuple[mpfr, mpfr]:
    """H/λ and c at Q = 0, from the waves with these Q²."""
    heights, speeds = [], []
    for q2 in squares:
        state = walker.at(q2, accuracy_for(digits))
        require(single_wave_checks(state, DEEP.pinned_at(q2)), state, digits)
        crest, trough = state.y.ends()
        heights.append((crest - trough + q2 / 2) / (2 * pi()))
        speeds.append(state.B)
    angles = [oscillation_frequency() * gmpy2.log(q2) / 2 for q2 in squares]
    columns = [[mpfr(1)] * len(squares)] + [
        [q2 * gmpy2.sqrt(q2) * f(angle) for q2, angle in zip(squares, angles)]
        for f in (gmpy2.cos, gmpy2.sin)
    ]
    return least_squares(columns, heights)[0], gmpy2.sqrt(least_squares(columns, speeds)[0])


@isolated
def limit(digits: int = DEFAULT_LIMIT_DIGITS) -> Limit:
    """H/λ, kH/2 and c of the limiting wave, to at most 70 digits.

    The result comes from three waves. Three lower ones, on another map, must agree with it.
    """
    if check_digits(digits) > MAX_LIMIT_DIGITS:
        raise InputError(
            f"the limit is extrapolated from waves that give at most {MAX_LIMIT_DIGITS} digits; "
            "ask for that many or fewer"
        )
    start = max(bits_for(digits + 3) * 10 // 28, 10)
    with precision(accuracy_for(digits) + 3 * start):
        squares = [mpfr(2) ** -(start + j) for j in range(6)]
        lower = Walker(DEEP, shrink=OTHER_MAP)
        rough = _extrapolate(lower, squares[:3], digits)
        steepness, speed = _extrapolate(Walker(DEEP, lower.state), squares[3:], digits)
        gap = max(abs(rough[0] / steepness - 1), abs(rough[1] / speed - 1))
        if -log10(gap) < digits + 1:
            raise AccuracyError(
                f"two sets of waves differ by {scientific(gap, 2)}; ask for fewer digits"
            )
        height, ka, c = (to_mp(v, digits) for v in (steepness, pi() * steepness, speed))
        crest_speeds = tuple(scientific(gmpy2.sqrt(q2), 3) for q2 in squares)
        return Limit(height, ka, c, digits, scientific(gap, 2), crest_speeds)
