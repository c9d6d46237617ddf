"""The ways of choosing a wave, checked before any work is done."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpq

from ..errors import InputError, option
from ..formats.command import OPTIONS, SELECTORS, arguments
from ..numerics.precision import PLANNING_BITS, bits_for, pi, precision
from ..numerics.text import exact_parameter, exact_text, parse, significant, whole_number
from ..solver.condition import Condition
from ..solver.deep.branches import BRANCHES, Branch
from ..solver.deep.landmarks import (
    LEAST_CREST_SPEED,
    LIMIT_DIGITS,
    limiting_value,
)
from ..solver.deep.water import DEEP
from ..solver.water import Water

STANDARD_GRAVITY = mpq(980665, 100000)

LEAST_STEEPNESS = parse("1e-1000")
DIMENSION_RANGE = parse("1e-1000"), parse("1e1000")


@dataclass(frozen=True)
class Selection:
    """One wave, named by exact numbers. Made by `select`."""

    name: str  # one of SELECTORS
    value: mpq
    branch: int | None = None
    length: mpq | None = None
    period: mpq | None = None
    gravity: mpq | None = None

    def options(self) -> dict[str, Any]:
        """The keywords that choose this wave again."""
        numbers = {self.name: self.value}
        numbers.update(length=self.length, period=self.period, gravity=self.gravity)
        options: dict[str, Any] = {k: exact_text(v) for k, v in numbers.items() if v is not None}
        return options if self.branch is None else {**options, "branch": self.branch}

    def arguments(self) -> str:
        """The same as files write it."""
        return arguments(self.options())

    def water(self) -> Water:
        """The water that the wave travels on."""
        return DEEP

    def condition(self) -> Condition:
        """The nondimensional equation that picks the wave."""
        if self.name == "speed":
            return Condition("speed", self.value**2, self.branch or 1)
        if self.name == "crest_speed":
            return Condition("crest_speed", self.value**2)
        if self.name == "ka":
            return Condition("ka", self.value)
        if self.period is not None:
            return Condition("period", self.value / (self.gravity * self.period**2))
        return Condition("steepness", self.value / (self.length or 1))


def select(**options: Any) -> Selection:
    """Check the keywords of `solve`, and name the wave. Raises InputError if there is none."""
    given = {name: value for name, value in options.items() if value is not None}
    if unknown := sorted(set(given) - set(OPTIONS)):
        raise InputError(f"{unknown[0]} is not a way to choose a wave; use {', '.join(OPTIONS)}")
    chosen = [name for name in SELECTORS if name in given]
    if len(chosen) != 1:
        fault = (
            f"{' and '.join(map(option, chosen))} each choose a wave" if chosen else "no wave given"
        )
        raise InputError(
            f"{fault}; give exactly one of {', '.join(map(option, SELECTORS))}, `wave`"
        )
    name, branch = chosen[0], given.pop("branch", None)
    if branch is not None and name != "speed":
        raise InputError("`branch` goes with `speed` only; leave it out")
    values = {key: exact_parameter(value, option(key)) for key, value in given.items()}
    value = values.pop(name)
    if name == "height":
        selection = _dimensional(value, values)
    elif values:
        raise InputError(f"{option(next(iter(values)))} goes with `height` only; leave it out")
    else:
        selection = Selection(name, value, branch)
    {"speed": _check_speed, "crest_speed": _check_crest_speed}.get(name, _check_height)(selection)
    return selection


def _dimensional(height: mpq, values: dict[str, mpq]) -> Selection:
    if ("length" in values) == ("period" in values):
        raise InputError("`height` needs exactly one of `length` and `period`; give one")
    values.setdefault("gravity", STANDARD_GRAVITY)
    for name, value in values.items():
        if not DIMENSION_RANGE[0] <= value <= DIMENSION_RANGE[1]:
            raise InputError(f"{option(name)} is out of range; give a value from 1e-1000 to 1e1000")
    return Selection("height", height, None, **values)


def _check_height(selection: Selection) -> None:
    condition, name = selection.condition(), option(selection.name)
    if condition.value <= 0:
        raise InputError(f"{name} must be positive: at zero the surface is flat and is no wave")
    if condition.value < LEAST_STEEPNESS:
        raise InputError(f"{name} is absurdly small; the steepness must be at least 1e-1000")
    with precision(bits_for(LIMIT_DIGITS)):
        limit = limiting_value(condition.kind)
        shortfall = (1 - condition.value / limit) * limiting_value("steepness")
        highest = (
            f"H/λ = {significant(limiting_value('steepness'), 12)}, "
            f"kH/2 = {significant(limiting_value('ka'), 12)}"
        )
        if selection.name == "height":
            height = significant(selection.value * limit / condition.value, 12)
            highest = (
                f"height {height} at this {'period' if selection.period else 'length'}; {highest}"
            )
        if shortfall <= 0:
            raise InputError(f"{name} is past the limiting wave ({highest}); choose a lower wave")
        if 4 * pi() * shortfall < LEAST_CREST_SPEED**2:
            raise InputError(
                f"{name} is within 8e-26 of the limiting wave ({highest}), where the crest "
                "speed is under the limit of 1e-12; choose a lower wave"
            )


def _check_crest_speed(selection: Selection) -> None:
    if not 0 < selection.value < 1:
        raise InputError(
            "`crest_speed` must lie between 0 (the limiting wave) and 1 (the flat surface)"
        )
    if selection.value < LEAST_CREST_SPEED:
        raise InputError("`crest_speed` is under the limit of 1e-12; choose a lower wave")
    if 1 - selection.value < LEAST_STEEPNESS:
        raise InputError("`crest_speed` is absurdly near 1; keep it at least 1e-1000 below")


def _check_speed(selection: Selection) -> None:
    speed, number = selection.value, selection.branch
    number = 1 if number is None else whole_number(number, "`branch`", 1, BRANCHES)
    if 0 < speed - 1 < LEAST_STEEPNESS**2:
        raise InputError("`speed` is absurdly near 1; keep it at least 1e-2000 above")
    branch = Branch(DEEP, number, speed)
    if not branch.has_wave():
        low, high = sorted(c for _, c in branch.ends)
        with precision(PLANNING_BITS):
            shown = 12 - int(gmpy2.log10(high - low))
        where = "no wave" if selection.branch is None else f"no wave on branch {number}"
        raise InputError(
            f"{where} has this speed; choose c strictly between "
            f"{significant(low, shown) if low > 1 else 1} and {significant(high, shown)}"
        )
