"""Why no wave meets a condition. These errors hold numbers, to be told in the user's units."""

from __future__ import annotations

from gmpy2 import mpfr

from ..errors import InputError
from ..numerics.text import parse
from .water import Water

BOUND_BITS = 200  # for bounds on input; those on a deep wave's height have their own
LEAST_DEPTH = parse("0.005")  # kd
LEEWAY = parse("0.9999")  # a wave that meets a bound but for rounding is let through


class NoWave(InputError):
    """No wave meets the condition, or none within the solver's limits."""


class Blocked(NoWave):
    """The current is too strong for a wave of this period and height to travel against it."""


class TooShallow(NoWave):
    """The wave is so long that kd is under LEAST_DEPTH."""


class PastLimit(NoWave):
    """The wave has this `share` of the limiting height, which is too much.

    `water` is that of the limiting wave with the same length or period.
    """

    def __init__(self, water: Water, share: mpfr) -> None:
        super().__init__("the wave is at or past the limiting wave; choose a lower one")
        self.water, self.share = water, share


def greatest_height(water: Water) -> mpfr:
    """The height of the steepest wave that is solved for. Near the limit H + ½Q² is constant."""
    least = water.least_crest_speed**2 * water.linear_speed_squared()
    return water.limit().height - least * LEEWAY / 2


def check_share(water: Water, share: mpfr) -> None:
    """Refuse a wave that has too great a share of the limiting height."""
    if share * water.limit().height > greatest_height(water):
        raise PastLimit(water, share)
