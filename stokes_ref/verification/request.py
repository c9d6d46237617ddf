"""The options of `verify`, checked."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, field, fields
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, option
from ..formats.command import OPTIONS, SELECTORS
from ..numerics.text import exact
from ..readers.placing import Placing
from ..wave.arrays import as_lists
from ..wave.selection import is_switched_on, read_selection

SWITCHES = ("strict", "no_hints")
CHOICES = {"pressure": ("total", "dynamic"), "frame": ("fixed", "wave"), "up": ("y", "z")}


@dataclass(frozen=True)
class Conventions:
    """What a file's numbers mean, in its own units."""

    level: Any = 0  # the height of the mean water level
    crest_at: Any = 0  # the x of a crest at t = 0
    at: Any = None  # the x of rows that have none
    time: Any = 0  # the t of rows that have none
    density: Any = 1
    pressure: str = "total"
    frame: str = "fixed"


CONVENTIONS = tuple(f.name for f in fields(Conventions) if f.name != "time")
PLACINGS = tuple(f.name for f in fields(Placing))
_KNOWN = tuple(dict.fromkeys((*OPTIONS, *CONVENTIONS, *PLACINGS, *SWITCHES)))
_SHAPE = (*SELECTORS, "branch", "length", "period")


def _switch(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{option(name)} is True or False; choose one")
    return value


def _convention(name: str, value: Any) -> Any:
    if name in CHOICES:
        if not isinstance(value, str) or value not in CHOICES[name]:
            raise InputError(f"{option(name)} is {' or '.join(CHOICES[name])}; choose one")
        return value
    if name in ("at", "at_y"):
        listed = value.split(",") if isinstance(value, str) else as_lists(value)
        if listed == [] or isinstance(value, Set):
            raise InputError(f"{option(name)} is empty or has no order; list each gauge's place")
        return tuple(
            exact(v, option(name)) for v in (listed if isinstance(listed, list) else [listed])
        )
    number = exact(value, option(name))
    if name == "density" and number <= 0:
        raise InputError(f"{option(name)} must be positive; give 1 if pressures are over density")
    return number


@dataclass(frozen=True)
class Request:
    """The options of `solve` and the conventions; and how the file is to be treated."""

    options: dict[str, Any] = field(default_factory=dict)
    strict: bool = False
    no_hints: bool = False

    @classmethod
    def of(cls, options: dict[str, Any]) -> Request:
        """Raises InputError for options that contradict each other."""
        given = {name: value for name, value in options.items() if value is not None}
        if unknown := sorted(set(given) - set(_KNOWN)):
            raise InputError(f"{unknown[0]} is not an option; use {', '.join(_KNOWN)}")
        if not is_switched_on(given.get("solitary")):
            given.pop("solitary", None)
        switches = {name: _switch(name, given.pop(name, False)) for name in SWITCHES}
        checked = {n: _convention(n, v) if n not in OPTIONS else v for n, v in given.items()}
        if {"start", "end"} <= set(checked) and checked["start"] > checked["end"]:
            raise InputError("`start` is after `end`, so the window has no rows; swap them")
        request = cls(checked, **switches)
        wave = request.of_the_wave()
        some = {"height": 1} if "solitary" in wave else {"height": 1, "length": 1}
        read_selection(wave if set(wave) & set(_SHAPE) else wave | some)
        return request

    def of_the_wave(self) -> dict[str, Any]:
        """The options that `solve` takes."""
        return {name: value for name, value in self.options.items() if name in OPTIONS}

    @property
    def placing(self) -> Placing:
        """Where the rows are, and which times count."""
        given = {name: self.options[name] for name in PLACINGS if name in self.options}
        return Placing(**given | {"heading": given.get("heading", mpq(0)) % 360})

    def conventions(self) -> dict[str, Any]:
        """The conventions that are given. The places of several gauges are in their rows."""
        given = {name: self.options[name] for name in CONVENTIONS if name in self.options}
        at = given.pop("at", ())
        sign = -1 if self.placing.heading == 180 else 1  # at any other heading it must be 0
        return given | ({"at": sign * at[0]} if len(at) == 1 else {})

    @property
    def selector(self) -> str | None:
        """The option that chooses the wave, if one does."""
        return next((name for name in SELECTORS if name in self.options), None)

    def followed_by(self, later: dict[str, Any]) -> Request:
        """The request with more options, which replace any that they contradict."""
        return Request.of(overridden(self.options, later))


def overridden(earlier: dict[str, Any], later: dict[str, Any]) -> dict[str, Any]:
    """Two sets of options as one. A later way of choosing the wave replaces an earlier."""
    gone: set[str] = set()
    if set(later) & (set(SELECTORS) - set(earlier)):
        gone = {*SELECTORS, "branch"} if set(earlier) & set(SELECTORS) else set()
        gone |= {"length", "period", "gravity"} if "height" in earlier else set()
    if set(later) & {"length", "period"}:
        gone |= {"length", "period"}
    return {**{name: value for name, value in earlier.items() if name not in gone}, **later}
