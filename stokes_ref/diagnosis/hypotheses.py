"""The table of hypotheses: what a file may have left unstated, and what would be plausible."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..numerics.text import parse
from ..verification.fitting import NEAR_LIKELY, WaveFit, short_form

GAIN = 1.5  # the digits that a cause must explain
USUAL_GRAVITIES = list(map(parse, ("9.81", "9.8", "9.80665", "1", "10", "32.2", "32.174", "981")))
GRAVITY_SPREAD = 0.005  # of g over the earth
STRONGEST_CURRENT = 0.5  # over the wave's speed through the water
WATER_DENSITY = 1000

_SPEEDS = ("u", "potential", "stream_function")  # the columns that a current or a frame changes
_TIMED = ("t", "eta_t", "u_t", "v_t", "potential_t")
_OF_THE_FLOW = (*_SPEEDS, *_TIMED, "v", "pressure", "ax", "ay", "u_by_x", "u_by_y")


def _is_gravity(fit: WaveFit) -> bool:
    """It is a usual value, or a short decimal that is near one."""
    value, doubt = fit.statement.gravity, fit.doubt("gravity") if "gravity" in fit.free else 0
    gap = min(abs(value - usual) for usual in USUAL_GRAVITIES)
    is_short = not doubt or short_form(value, doubt)
    return bool(gap < GRAVITY_SPREAD * value and (is_short or gap < NEAR_LIKELY * doubt))


def _is_current(fit: WaveFit) -> bool:
    return bool(abs(fit.view.current) < STRONGEST_CURRENT * (fit.view.speed - fit.view.current))


class Hypothesis(NamedTuple):
    """One number or choice that may differ from what is stated.

    Attributes:
        name: That of the number, which is also that of its option.
        cause: Its name in a report.
        text: The same in words, with a place for the value.
        columns: It is tried only on rows that have one of these, if any are given.
        choice: The value that it takes, if it is not fitted.
    """

    name: str
    cause: str
    text: str
    columns: tuple[str, ...] = ()
    choice: Any = None
    is_plausible: Callable[[WaveFit], bool] = lambda _: True


# Of two that explain a file equally well, the earlier is named.
HYPOTHESES = (
    Hypothesis("gravity", "gravity", "g is {}", (*_OF_THE_FLOW, "stated"), None, _is_gravity),
    Hypothesis("level", "level", "the mean level is at y = {}"),
    Hypothesis("crest_at", "shift", "the crest is shifted to x = {}", ("x", "t", "phase", "u")),
    Hypothesis("density", "units", "the pressure is for a density of {}", ("pressure",)),
    Hypothesis("pressure", "pressure", "the pressure is the {} one", ("pressure",), "dynamic"),
    Hypothesis("pressure", "pressure", "the pressure is the {} one", ("pressure",), "total"),
    Hypothesis("frame", "frame", "the velocity is in the {} frame", _SPEEDS, "wave"),
    Hypothesis("frame", "frame", "the velocity is in the {} frame", _SPEEDS, "fixed"),
    Hypothesis("depth", "depth", "the depth is {}"),
    Hypothesis(
        "mass_current", "current", "no water is carried along, as in a closed tank", (), parse("0")
    ),
    Hypothesis(
        "current", "current", "there is a current of {}", _SPEEDS + _TIMED, None, _is_current
    ),
    Hypothesis("height", "other-wave", ""),
    Hypothesis("size", "other-wave", ""),  # the length or the period, and the height with it
)
