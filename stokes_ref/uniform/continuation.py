"""Continuation in the speed, and the push of the spectrum that carries it over an extremum."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import gmpy2

from ..errors import ConvergenceError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import from_mp, to_mp
from ..numerics.precision import precision
from ..numerics.text import exact, exact_parameter, warn_if_rounded
from .newton import newton_cg
from .spectral import MAX_POINTS, GridWave, Unresolved

Newton = Callable[[Any, int, int, GridWave], GridWave]


@isolated
def push_spectrum(wave: GridWave, alpha: Any) -> GridWave:
    """A steeper guess: mode k is multiplied by exp(α|k|), which lowers the branch point by α.

    Take 0 < α < v_c. Newton's method from this guess, at a speed just short of an extremum,
    lands on the extremum's far side.
    """
    digits = wave.speed.context.dps
    with precision(from_mp(wave.coefficients[1]).precision + 32):
        rate = exact_parameter(alpha, "alpha")
        pushed = [from_mp(c) * gmpy2.exp(rate * k) for k, c in enumerate(wave.coefficients)]
    return GridWave(wave.speed, [to_mp(c, digits) for c in pushed])


@isolated
def continue_in_speed(
    wave: GridWave, speed: Any, digits: int, newton: Newton = newton_cg
) -> GridWave:
    """Follow a branch to another speed, each wave starting from the last.

    A step that fails is halved, and a grid that is too coarse is doubled. The speed must lie on
    the same branch: continuation in c can't pass an extremum.
    """
    goal, here = exact_parameter(speed, "the speed"), exact(wave.speed)
    warn_if_rounded({"speed": speed}, digits)
    step, points = goal - here, wave.points
    for _ in range(60):
        trial = goal if abs(goal - here) <= abs(step) else here + step
        try:
            wave, here = newton(trial, points, digits, wave), trial
        except Unresolved:
            if points == MAX_POINTS:
                raise
            points *= 2
        except ConvergenceError:
            step /= 2
        else:
            if here == goal:
                return wave
    raise ConvergenceError(
        "continuation in c stalled, as it does at an extremum; push the spectrum"
    )
