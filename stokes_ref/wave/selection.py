"""The ways of choosing a wave, read as exact numbers and checked before any work is done."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, option
from ..formats.command import CURRENTS, NUMBERS, OPTIONS, SELECTORS, arguments
from ..numerics.text import exact_parameter, exact_text, parse
from ..solver.condition import Depth, WaveCondition
from ..solver.deep.water import DEEP
from ..solver.finite.water import FiniteWater
from ..solver.water import Water

STANDARD_GRAVITY = mpq(980665, 100000)
SMALLEST, LARGEST = parse("1e-1000"), parse("1e1000")  # of a length, a time, g or a current


@dataclass(frozen=True)
class Selection:
    """One wave, named by exact numbers. Made by `select`.

    Beside a height, the depth and the current are in the user's units; else g = k = 1.
    """

    name: str  # one of SELECTORS
    value: mpq
    branch: int | None = None
    length: mpq | None = None
    period: mpq | None = None
    gravity: mpq | None = None
    depth: mpq | None = None
    current: mpq | None = None
    mass_current: mpq | None = None
    solitary: bool = False

    @property
    def given_current(self) -> mpq:
        """The current of whichever kind was given, or 0."""
        return self.current or self.mass_current or mpq(0)

    @property
    def is_deep_and_still(self) -> bool:
        """Whether there is neither a bed nor a current."""
        return self.depth is None and not self.given_current

    def options(self) -> dict[str, Any]:
        """The keywords that choose this wave again."""
        numbers = {self.name: self.value}
        numbers.update({n: getattr(self, n) for n in NUMBERS if n not in (*SELECTORS, "branch")})
        options: dict[str, Any] = {k: exact_text(v) for k, v in numbers.items() if v is not None}
        options |= {"solitary": True} if self.solitary else {}
        return options if self.branch is None else {**options, "branch": self.branch}

    def arguments(self) -> str:
        """The same as files write it."""
        return arguments(self.options())

    def water(self) -> Water:
        """The water that a periodic wave travels on."""
        return DEEP if self.depth is None else FiniteWater.for_condition(self.condition())

    def condition(self) -> WaveCondition:
        """The nondimensional equation that picks the wave, with its depth if it is periodic."""
        if self.solitary:
            return WaveCondition("solitary", self.value / self.depth)
        if self.name == "speed":
            return WaveCondition("speed", self.value**2, self.branch or 1)
        if self.name == "crest_speed":
            return WaveCondition("crest_speed", self.value**2, depth=self._depth("1/k", 1))
        if self.name == "ka":
            return WaveCondition("ka", self.value, depth=self._depth("1/k", 1))
        if self.period is not None:
            return WaveCondition(
                "period",
                self.value / (self.gravity * self.period**2),
                depth=self._depth("height", self.value),
                drift=self.given_current * self.period / self.value,
                drift_carries_mass=self.mass_current is not None,
            )
        depth = self._depth("wavelength", self.length) if self.length else self._depth("1/k", 1)
        return WaveCondition("steepness", self.value / (self.length or 1), depth=depth)

    def _depth(self, over: Any, length: mpq | int) -> Depth | None:
        return None if self.depth is None else Depth(over, self.depth / length)


def exact_depth(depth: Any) -> mpq | None:
    """A depth as an exact number; None for deep water, which is None or infinity of any type."""
    if depth is None or str(depth).strip().lower().removeprefix("+") in ("inf", "infinity"):
        return None
    value = exact_parameter(depth, option("depth"))
    if value <= 0:
        raise InputError(f"{option('depth')} must be positive; give inf for deep water")
    if not SMALLEST <= value <= LARGEST:
        raise InputError(f"{option('depth')} is out of range; give 1e-1000 to 1e1000, or inf")
    return value


def refuse_solitary(solitary: Any, what: str) -> None:
    """Refuse a solitary wave for something that needs a wavelength."""
    if solitary:
        raise InputError(f"{what} is for periodic waves only; leave `solitary` out")


def refuse_depth(depth: Any, what: str, solitary: Any = False) -> None:
    """Refuse a finite depth for something that is computed in deep water only."""
    if solitary:
        raise InputError(f"{what} is for deep water only; leave `solitary` and `depth` out")
    if exact_depth(depth) is not None:
        raise InputError(f"{what} is for deep water only; leave {option('depth')} out")


def read_selection(options: dict[str, Any]) -> Selection:
    """The keywords of `solve` as a Selection. Whether its wave exists is not asked here."""
    given = {name: value for name, value in options.items() if value is not None}
    if unknown := sorted(set(given) - set(OPTIONS)):
        raise InputError(f"{unknown[0]} is not a way to choose a wave; use {', '.join(OPTIONS)}")
    if is_switched_on(given.pop("solitary", False)):
        return _solitary(given)
    chosen = [name for name in SELECTORS if name in given]
    if len(chosen) != 1:
        fault = (
            f"{' and '.join(map(option, chosen))} each choose a wave" if chosen else "no wave given"
        )
        raise InputError(
            f"{fault}; give exactly one of {', '.join(map(option, (*SELECTORS, 'wave')))}"
        )
    name, branch, depth = (
        chosen[0],
        given.pop("branch", None),
        exact_depth(given.pop("depth", None)),
    )
    if branch is not None and name != "speed":
        raise InputError("`branch` goes with `speed` only; leave it out")
    values = {key: exact_parameter(value, option(key)) for key, value in given.items()}
    value, currents = values.pop(name), _currents(values, depth)
    if name == "speed" and (depth is not None or currents):
        raise InputError(
            "`speed` chooses a wave in deep water with no current only; "
            "choose it by `steepness`, `ka`, `crest_speed` or `height`"
        )
    if name == "height":
        _check_dimensions(values)
    elif values:
        raise InputError(f"{option(next(iter(values)))} goes with `height` only; leave it out")
    return Selection(name, value, branch, depth=depth, **values, **currents)


def is_switched_on(solitary: Any) -> bool:
    """The keyword `solitary` as a bool."""
    if isinstance(solitary, str) or solitary not in (True, False, None):
        raise InputError("`solitary` is True or False; give the wave's size as `height`")
    return bool(solitary)


def _solitary(given: dict[str, Any]) -> Selection:
    if others := [name for name in given if name not in ("height", "depth", "gravity")]:
        what = "current" if others[0] in CURRENTS else "length or period"
        raise InputError(
            f"a solitary wave has no {what}, and is chosen by `height` and `depth`; "
            f"leave {option(others[0])} out"
        )
    if (depth := exact_depth(given.pop("depth", None))) is None:
        raise InputError("a solitary wave needs a bed; give the still water's `depth`")
    if "height" not in given:
        raise InputError("a solitary wave is chosen by its `height`; give one")
    values = {name: exact_parameter(value, option(name)) for name, value in given.items()}
    height = values.pop("height")
    _check_sizes(values)
    return Selection("height", height, depth=depth, solitary=True, **values)


def _currents(values: dict[str, mpq], depth: mpq | None) -> dict[str, mpq]:
    """Take the current out of the values. One that is the same as none at all is dropped."""
    currents = {name: values.pop(name) for name in CURRENTS if name in values}
    if len(currents) > 1:
        raise InputError("`current` and `mass_current` each fix the current; give only one")
    for name, value in currents.items():
        if value and not SMALLEST <= abs(value) <= LARGEST:
            raise InputError(f"{option(name)} is out of range; give 0, or ±1e-1000 to ±1e1000")
    closed_tank = "mass_current" in currents and depth is not None
    return currents if closed_tank or any(currents.values()) else {}


def _check_dimensions(values: dict[str, mpq]) -> None:
    if ("length" in values) == ("period" in values):
        raise InputError(
            "`height` needs exactly one of `length`, `period` and `solitary`; give one"
        )
    _check_sizes(values)


def _check_sizes(values: dict[str, mpq]) -> None:
    values.setdefault("gravity", STANDARD_GRAVITY)
    for name, value in values.items():
        if not SMALLEST <= value <= LARGEST:
            raise InputError(f"{option(name)} is out of range; give a value from 1e-1000 to 1e1000")
