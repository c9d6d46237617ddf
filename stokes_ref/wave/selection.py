"""The ways of choosing a wave, checked before any work is done."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..numerics.precision import bits_for, pi, precision
from ..numerics.text import exact_parameter, exact_text, parse, significant, whole_number
from ..solver.deep.branches import BRANCHES, Branch
from ..solver.deep.landmarks import LIMIT_DIGITS, LIMIT_SPEED, LIMIT_STEEPNESS
from ..solver.equation import Condition

SELECTORS = ("steepness", "ka", "speed", "crest_speed", "height")
OPTIONS = (*SELECTORS, "branch", "length", "period", "gravity")
STANDARD_GRAVITY = mpq(980665, 100000)

MAX_DIGITS = 10_000
LEAST_CREST_SPEED = parse("1e-12")
LEAST_STEEPNESS = parse("1e-1000")
DIMENSION_RANGE = parse("1e-1000"), parse("1e1000")


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")


def check_digits(digits: Any) -> int:
    """The digits asked for, if they are within the limit."""
    return whole_number(digits, "digits", 1, MAX_DIGITS)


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
        """The same for the command line."""
        return " ".join(f"{flag(name)} {value}" for name, value in self.options().items())

    def condition(self) -> Condition:
        """The nondimensional equation that picks the wave."""
        if self.name == "speed":
            return Condition("speed", self.value**2)
        if self.name == "crest_speed":
            return Condition("crest_speed", self.value**2)
        if self.name == "ka":
            return Condition("ka", self.value)
        if self.period is not None:
            return Condition("period", self.value / (self.gravity * self.period**2))
        return Condition("steepness", self.value / (self.length or 1))


def limiting_value(kind: str) -> mpfr:
    """H/λ, kH/2 or H/(gT²) of the limiting wave, at the working precision."""
    steepness = mpfr(parse(LIMIT_STEEPNESS))
    if kind == "period":
        return steepness * parse(LIMIT_SPEED) ** 2 / (2 * pi())
    return steepness * pi() if kind == "ka" else steepness


def select(**options: Any) -> Selection:
    """Check the keywords of `solve`, and name the wave. Raises InputError if there is none."""
    given = {name: value for name, value in options.items() if value is not None}
    if unknown := sorted(set(given) - set(OPTIONS)):
        raise InputError(f"{unknown[0]} is not a way to choose a wave; use {', '.join(OPTIONS)}")
    chosen = [name for name in SELECTORS if name in given]
    if len(chosen) != 1:
        fault = (
            f"{' and '.join(map(flag, chosen))} each choose a wave" if chosen else "no wave given"
        )
        raise InputError(f"{fault}; give exactly one of {', '.join(map(flag, SELECTORS))}, --wave")
    name, branch = chosen[0], given.pop("branch", None)
    if branch is not None and name != "speed":
        raise InputError("--branch goes with --speed only; leave it out")
    values = {key: exact_parameter(value, flag(key)) for key, value in given.items()}
    value = values.pop(name)
    if name == "height":
        selection = _dimensional(value, values)
    elif values:
        raise InputError(f"{flag(next(iter(values)))} goes with --height only; leave it out")
    else:
        selection = Selection(name, value, branch)
    {"speed": _check_speed, "crest_speed": _check_crest_speed}.get(name, _check_height)(selection)
    return selection


def _dimensional(height: mpq, values: dict[str, mpq]) -> Selection:
    if ("length" in values) == ("period" in values):
        raise InputError("--height needs exactly one of --length and --period; give one")
    values.setdefault("gravity", STANDARD_GRAVITY)
    for name, value in values.items():
        if not DIMENSION_RANGE[0] <= value <= DIMENSION_RANGE[1]:
            raise InputError(f"{flag(name)} is out of range; give a value from 1e-1000 to 1e1000")
    return Selection("height", height, None, **values)


def _check_height(selection: Selection) -> None:
    condition, option = selection.condition(), flag(selection.name)
    if condition.value <= 0:
        raise InputError(f"{option} must be positive: at zero the surface is flat and is no wave")
    if condition.value < LEAST_STEEPNESS:
        raise InputError(f"{option} is absurdly small; the steepness must be at least 1e-1000")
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
            raise InputError(f"{option} is past the limiting wave ({highest}); choose a lower wave")
        if 4 * pi() * shortfall < LEAST_CREST_SPEED**2:
            raise InputError(
                f"{option} is within 8e-26 of the limiting wave ({highest}), where the crest "
                "speed is under the limit of 1e-12; choose a lower wave"
            )


def _check_crest_speed(selection: Selection) -> None:
    if not 0 < selection.value < 1:
        raise InputError(
            "--crest-speed must lie between 0 (the limiting wave) and 1 (the flat surface)"
        )
    if selection.value < LEAST_CREST_SPEED:
        raise InputError("--crest-speed is under the limit of 1e-12; choose a lower wave")
    if 1 - selection.value < LEAST_STEEPNESS:
        raise InputError("--crest-speed is absurdly near 1; keep it at least 1e-1000 below")


def _check_speed(selection: Selection) -> None:
    speed, number = selection.value, selection.branch
    number = 1 if number is None else whole_number(number, "--branch", 1, BRANCHES)
    if 0 < speed - 1 < LEAST_STEEPNESS**2:
        raise InputError("--speed is absurdly near 1; keep it at least 1e-2000 above")
    branch = Branch(number, speed)
    if not branch.has_wave():
        low, high = sorted(c for _, c in branch.ends)
        with precision(64):
            shown = 12 - int(gmpy2.log10(high - low))
        where = "no wave" if selection.branch is None else f"no wave on branch {number}"
        raise InputError(
            f"{where} has this speed; choose c strictly between "
            f"{significant(low, shown) if low > 1 else 1} and {significant(high, shown)}"
        )
