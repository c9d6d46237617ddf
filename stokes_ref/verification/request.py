"""What is stated about a file: by the options, else by its header or format, else by default."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, option
from ..formats.command import CURRENTS, OPTIONS, SELECTORS
from ..numerics.precision import AMPLE_BITS, bits_for, pi, precision
from ..numerics.text import exact, exact_parameter, significant_digits
from ..readers.header import Claim, by_role
from ..readers.sheet import Document
from ..wave.selection import STANDARD_GRAVITY, exact_depth, read_selection
from ..wave.units import Units

CHOICES = {"pressure": ("total", "dynamic"), "frame": ("fixed", "wave")}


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
_SHAPE = (*SELECTORS, "branch", "length", "period")


def _convention(name: str, value: Any) -> Any:
    if name in CHOICES:
        if value not in CHOICES[name]:
            raise InputError(f"{option(name)} is {' or '.join(CHOICES[name])}; choose one")
        return value
    number = exact(value, option(name))
    if name == "density" and number <= 0:
        raise InputError(f"{option(name)} must be positive; give 1 if pressures are over density")
    return number


@dataclass(frozen=True)
class Request:
    """The options of `verify`, checked: those of `solve`, and the conventions."""

    options: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, options: dict[str, Any]) -> Request:
        """Raises InputError for options that contradict each other."""
        given = {name: value for name, value in options.items() if value is not None}
        if unknown := sorted(set(given) - {*OPTIONS, *CONVENTIONS}):
            raise InputError(
                f"{unknown[0]} is not an option; use {', '.join(OPTIONS + CONVENTIONS)}"
            )
        request = cls({n: _convention(n, v) if n in CONVENTIONS else v for n, v in given.items()})
        wave = request.of_the_wave()
        read_selection(wave if set(wave) & set(_SHAPE) else {**wave, "height": 1, "length": 1})
        return request

    def of_the_wave(self) -> dict[str, Any]:
        """The options that `solve` takes."""
        return {name: value for name, value in self.options.items() if name in OPTIONS}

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


@dataclass(frozen=True)
class Setting:
    """All that is stated but the wave's own shape, in the file's units.

    `units` is None while the wavelength is not stated, and `gravity` if g is not.
    """

    units: Units | None
    gravity: mpq | None
    depth: mpq | None
    currents: dict[str, mpq]
    conventions: Conventions

    def units_for(self, length: mpq | None) -> Units:
        """The units for a wavelength, or for 2π. Unless stated, g is 1 only beside 2π."""
        return Units(length, self.gravity or (STANDARD_GRAVITY if length else mpq(1)))


def _is_two_pi(claim: Claim) -> bool:
    with precision(bits_for(claim.number.digits) + AMPLE_BITS):
        near = abs(claim.number.value - 2 * pi()) < mpq(10) ** claim.number.place
    return bool(near and claim.number.digits > 2 and not claim.metres)


def _stated_current(claims: dict[str, Claim]) -> dict[str, mpq]:
    """Of a header's two currents, the one that its author chose: the shorter."""
    stated = {name: claims[name].number.value for name in CURRENTS if name in claims}
    chosen = min(stated, key=lambda name: significant_digits(stated[name]), default=None)
    return {chosen: stated[chosen]} if chosen else {}


def setting_of(document: Document, request: Request) -> Setting:
    """The setting of a file. Beside a chosen wave, the options' depth and current go with it."""
    claims = by_role([claim for claim in document.claims if claim.firm])
    header = {role: claim.number.value for role, claim in claims.items()}
    positive = {role: value for role, value in header.items() if value > 0}
    given = {} if request.selector else request.of_the_wave()
    numbers = {n: exact_parameter(v, option(n)) for n, v in given.items() if n != "depth"}
    gravity = mpq(1) if document.scaled_by else numbers.get("gravity", positive.get("gravity"))
    depth = exact_depth(given["depth"]) if "depth" in given else positive.get("depth")
    conventions = {"time": header.get("t", 0), "level": header.get("level", 0)}
    conventions |= {"density": positive.get("density", 1), **document.conventions}
    conventions |= {name: request.options[name] for name in CONVENTIONS if name in request.options}
    currents = {name: numbers[name] for name in CURRENTS if name in numbers}
    setting = Setting(
        None,
        gravity,
        mpq(1) if document.scaled_by == "depth" else depth,
        currents or _stated_current(claims),
        Conventions(**conventions),
    )
    if document.scaled_by == "wavenumber" or (
        "length" in positive and _is_two_pi(claims["length"])
    ):
        return replace(setting, units=setting.units_for(None))
    length = positive.get("length") or positive.get("length_over_depth", 0) * (setting.depth or 0)
    return replace(setting, units=setting.units_for(length) if length else None)
