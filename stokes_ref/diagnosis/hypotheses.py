"""The table of hypotheses: what a file may have left unstated, and what would be plausible."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpq

from ..formats.command import CURRENTS
from ..numerics.precision import precision
from ..numerics.text import parse
from ..readers.sheet import Document
from ..verification.fitting import BETTER, WaveFit, short_form
from ..verification.statement import Statement

GAIN = 1.5  # the digits that a cause must explain
USUAL_GRAVITIES = [  # in metres, with no units, in feet and in centimetres
    *map(parse, ("9.81", "9.8", "9.80665", "10", "1")),
    *map(parse, ("32.2", "32.174", "9.80665/0.3048", "981", "980.665")),
]
GRAVITY_SPREAD = 0.005  # of g over the earth
WEAKEST_CURRENT, STRONGEST_CURRENT = 1e-4, 0.5  # over the wave's speed through the water
_FIXED_BY_SCALING = {"wavenumber": ("size", "gravity"), "depth": ("depth", "gravity")}
_FRAMED = ("u", "potential", "stream_function")  # the columns that a moving frame changes
_CARRIED = (*_FRAMED, "t", "period", "eta_t", "u_t", "v_t", "potential_t")  # and a current
_WEIGHED = (*_CARRIED, "v", "pressure", "ax", "ay", "u_by_x", "u_by_y")  # and g


def _is_gravity(fit: WaveFit) -> bool:
    """It is a usual value, or a short decimal that is near one."""
    value, doubt = fit.statement.gravity, fit.doubt("gravity")
    gap = min(abs(value - usual) for usual in USUAL_GRAVITIES)
    return bool(gap < GRAVITY_SPREAD * value and (gap < BETTER * doubt or short_form(value, doubt)))


def _is_current(fit: WaveFit) -> bool:
    share = abs(fit.view.current) / (fit.view.speed - fit.view.current)
    return bool(WEAKEST_CURRENT < share < STRONGEST_CURRENT)


class Hypothesis(NamedTuple):
    """One number or choice that may differ from what is stated."""

    name: str  # of the number, and of its option
    cause: str  # its name in a report
    text: str  # the same in words, with a place for the value
    needs: tuple[str, ...] = ()  # if any, it is tried only where one is a column or is stated
    choice: Any = None  # the value that it takes, if it is not fitted
    is_plausible: Callable[[WaveFit], bool] = lambda _: True

    def variables(self, statement: Statement) -> list[str]:
        """The numbers that it sets free."""
        if self.name == "size":
            return ["height", "period" if "period" in statement.numbers else "length"]
        return [self.name] * (self.choice is None)


HYPOTHESES = (  # of two that explain a file equally well, the earlier is named
    Hypothesis("gravity", "gravity", "g is {}", _WEIGHED, None, _is_gravity),
    Hypothesis("level", "level", "the mean level is at y = {}"),
    Hypothesis("crest_at", "shift", "the crest is shifted to x = {}", ("x", "t", "phase", "u")),
    Hypothesis("density", "units", "the pressure is for a density of {}", ("pressure",)),
    Hypothesis("pressure", "pressure", "the pressure is the {} one", ("pressure",), "dynamic"),
    Hypothesis("pressure", "pressure", "the pressure is the {} one", ("pressure",), "total"),
    Hypothesis("frame", "frame", "the velocity is in the {} frame", _FRAMED, "wave"),
    Hypothesis("frame", "frame", "the velocity is in the {} frame", _FRAMED, "fixed"),
    Hypothesis("depth", "depth", "the depth is {}"),
    Hypothesis("mass_current", "current", "the tank is closed", _CARRIED, mpq(0)),
    Hypothesis("current", "current", "there is a current of {}", _CARRIED, None, _is_current),
    Hypothesis("height", "other-wave", ""),
    Hypothesis("size", "other-wave", ""),
)


def hypotheses_for(document: Document, stated: Statement, fit: WaveFit) -> list[Hypothesis]:
    """Those that could change a fit's rows. A stated depth or current is not doubted."""
    now, held = fit.statement, [*_FIXED_BY_SCALING.get(document.scaled_by or "", ())]
    held += ["level", "crest_at"] * (document.sheets[0].kind != fit.problem.rows.kind)  # a sum
    held += ["height", "size"] * ("height" not in stated.numbers)
    held += ["depth" if "depth" in stated.numbers else "mass_current"]
    held += CURRENTS * bool(set(CURRENTS) & set(now.numbers))
    if stated.is_solitary:  # and only a sketch of another height is quick
        held += ["size", *CURRENTS, *["height"] * (fit.model.number is not float)]
    has = {*fit.problem.rows.values, *set(now.numbers) & {"period"}}
    return [
        h
        for h in HYPOTHESES
        if h.name not in held and (not h.needs or has & set(h.needs))
        if set(h.variables(now)) - set(fit.free)
        or h.choice not in (None, getattr(now.conventions, h.name, None))
    ]


def confusions(name: str, value: mpq) -> Iterator[tuple[str, str, str, mpq]]:
    """What else a number that chooses a wave may have meant: cause, text, selector and value."""
    if name in ("steepness", "ka", "height"):
        yield "amplitude", "the height H was taken for the amplitude H/2", name, 2 * value
        yield "amplitude", "the amplitude H/2 was taken for the height H", name, value / 2
    if name == "steepness":
        yield "ka-for-steepness", "the steepness given is kH/2, not H/λ", "ka", value
        yield "ka-for-steepness", "the steepness given is kH, not H/λ or kH/2", "ka", value / 2
    if name == "ka":
        yield "ka-for-steepness", "the number given as kH/2 is H/λ", "steepness", value
    if name == "speed" and value > 0:
        with precision(4 * value.denominator.bit_length() + 1024):  # past any digits that are tried
            root = mpq(gmpy2.sqrt(value))
        yield "speed-squared", "the speed given is c² (the speed squared), not c", name, root
        yield "speed-squared", "the speed c was taken for c² (the speed squared)", name, value**2
