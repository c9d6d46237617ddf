"""Which wave a file holds: from the options, else the header, else the data."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..formats.command import CURRENTS
from ..formats.header import Claim
from ..formats.sheet import Document, Sheet
from ..numerics.precision import bits_for, ceiling, difference, log2, log10, pi, precision
from ..numerics.text import exact_text, parse, significant
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from ..wave.existence import select
from ..wave.selection import STANDARD_GRAVITY, Selection
from ..wave.units import Units
from ..wave.wave import Wave, solve_selection
from .fitting import Fitter, Guess, some_rows
from .reference import Reference
from .score import score
from .sketch import first_guess, sinusoid, wavelength_in_phase

# The deep flow rises and falls with the energy, so a fit to it may stop at a lower wave of nearly
# the same flow. These values of Q² lie between the energy's first extrema.
STEEPER_STARTS = (0.015, 0.0008, 0.00004)


@dataclass(frozen=True)
class Identified:
    """The wave that a file is compared with, in the file's units, and where it came from."""

    wave: Wave
    units: Units
    source: str  # "options", "header" or "data"
    free: tuple[str, ...] = ()  # what was fitted to the data

    @classmethod
    def of(
        cls, selection: Selection, digits: int, source: str, units: Units | None = None
    ) -> Identified:
        """Solve the wave. `units` scale a nondimensional one."""
        wave = solve_selection(selection, digits)
        return cls(wave, units if units and selection.gravity is None else wave.units, source)

    @property
    def current(self) -> mpfr:
        """The nondimensional Eulerian current."""
        return self.wave.values_in(Units())["current"]

    @property
    def reference(self) -> Reference:
        """What gives the true values."""
        return Reference(self.wave.state, self.units, bits_for(self.wave.digits), self.current)

    @property
    def guess(self) -> Guess:
        """The same wave as the start of a fit."""
        return Guess(self.wave.state.q2, self.units)

    def fitter(self) -> Fitter:
        """A fitter that knows this wave."""
        return Fitter(bits_for(self.wave.digits), self.wave.state, self.current)

    def digits_of(self, sheet: Sheet) -> float:
        """The score of some of the rows."""
        return score(some_rows(sheet, 100), self.reference).digits

    def as_dict(self, shown: int) -> dict[str, Any]:
        """The wave as JSON."""
        scalars, shown = self.wave.solution.scalars, min(shown, self.wave.digits)
        with precision(self.wave.state.y.bits):
            values = {name: scalars[name] for name in ("steepness", "ka")}
            sized = self.wave.values_in(self.units)
            values["speed"] = sized["speed"]
            chosen = self.wave.selection.options()
            values.update({name: sized[name] for name in ("depth", *CURRENTS) if name in chosen})
            if self.units.wavelength is not None:
                values.update(
                    height=scalars["steepness"] * self.units.wavelength,
                    length=self.units.wavelength,
                )
                values["gravity"] = self.units.gravity
        texts = {name: significant(value, shown) for name, value in values.items()}
        how = {"source": self.source, "options": self.wave.selection.arguments()}
        return {**how, **texts, "branch": self.wave.branch}


def stated_units(document: Document) -> Units:
    """The wavelength and gravity that the header states."""
    claims = {role: claim.number.value for role, claim in document.claims.items()}
    length, gravity = (
        claims.get(role) if claims.get(role, 0) > 0 else None for role in ("length", "gravity")
    )
    if length is None:
        return Units(None, gravity or mpq(1))
    written = document.claims["length"].number
    with precision(bits_for(written.digits) + 64):
        if (
            written.digits > 2
            and abs(length - 2 * pi()) < mpq(10) ** written.place
            and not document.dimensional
        ):
            return Units(None, gravity or mpq(1))
    return Units(length, gravity or STANDARD_GRAVITY)


def _header_selections(claims: dict[str, Claim], units: Units) -> list[tuple[str, Selection]]:
    """Each wave that the header names, with the claim that names it."""
    value = {role: claim.number.value for role, claim in claims.items()}
    ways: list[tuple[str, dict[str, Any]]] = [
        (r, {r: value[r]}) for r in ("steepness", "ka") if r in value
    ]
    if "height" in value and units.wavelength is not None:
        ways.append(("height", {"steepness": value["height"] / units.wavelength}))
    elif "height" in value and "period" in value:
        ways.append(("height", {name: value.get(name) for name in ("height", "period", "gravity")}))
    elif "height" in value:
        ways.append(("height", {"ka": value["height"] / 2}))
    if units == Units():
        ways += (
            [("crest_speed", {"crest_speed": value["crest_speed"]})]
            if "crest_speed" in value
            else []
        )
        if "speed" in value and 1 < value["speed"] < 2:
            numbers = (
                [int(value["branch"])]
                if "branch" in value
                else branches_with(DEEP, value["speed"])[:6]
            )
            ways += [("speed", {"speed": value["speed"], "branch": n}) for n in numbers]
    selections = []
    for role, options in ways:
        try:
            selections.append((role, select(**options)))
        except InputError:  # it is reported as a claim that does not hold
            continue
    return selections


def _is_rounded(claim: Claim) -> bool:
    """Whether a claim looks like a rounded result, and not like a chosen number."""
    return len(exact_text(claim.number.value).split("e")[0].lstrip("-0.")) > 13


def from_header(document: Document, sheet: Sheet, digits: int) -> Identified | None:
    """The wave named in the header that the data fits best."""
    if document.options is not None:
        try:
            return Identified.of(select(**document.options), digits, "header")
        except InputError:
            pass
    units, tried = stated_units(document), []
    for role, selection in _header_selections(document.claims, units):
        found = Identified.of(selection, digits, "header", units)
        tried.append((found.digits_of(sheet), _is_rounded(document.claims[role]), role, found))
    if not tried:
        return None
    best = max(entry[0] for entry in tried)
    here, rounded, role, found = min(
        (t for t in tried if t[0] > best - 0.5), key=lambda t: (t[1], -t[0])
    )
    if rounded and here > document.claims[role].number.digits - 2.5:  # the header is the coarser
        closer = as_wave(found.fitter().fit(sheet, found.guess, ("wave",)), found.fitter(), digits)
        if closer.digits_of(sheet) > here + 0.5:
            return replace(closer, source="header, refined from the data within its rounding")
    return found


def as_wave(
    guess: Guess, fitter: Fitter, digits: int, free: tuple[str, ...] = ("wave",)
) -> Identified:
    """A fitted wave, solved again with its evidence."""
    state = fitter.reference(guess).state
    with precision(state.y.bits):
        crest, trough = state.y.ends()
        shown = digits + ceiling(-log10(guess.q2))
        steepness = parse(significant((crest - trough) / (2 * pi()), shown))
    return replace(
        Identified.of(select(steepness=steepness), digits, "data", guess.units), free=free
    )


def _short_form(value: mpfr, good: float) -> tuple[int, mpq] | None:
    """A short decimal that is nearer to a fitted value than chance would put it, and its digits."""
    for count in range(1, math.floor(good)):
        short = parse(significant(value, count))
        with precision(64):
            if log10(difference(short, value) / value) < -max(count + 3, good - 2):
                return count, short
    return None


def _snapped(found: Identified, rows: Sheet) -> Identified | None:
    """The wave that the author most likely chose, such as H = 8 for a fitted H = 7.99998.

    A fitted wave takes up some of the file's error, and so flatters it.
    """
    good, scalars, units = found.digits_of(rows), found.wave.solution.scalars, found.units
    ways: list[tuple[int, dict[str, Any]]] = []
    with precision(found.wave.state.y.bits):
        if "length" in found.free and (length := _short_form(mpfr(units.wavelength), good)):
            units = replace(units, wavelength=length[1])
        if units.wavelength and (
            height := _short_form(scalars["steepness"] * found.units.wavelength, good)
        ):
            ways.append((height[0], {"steepness": height[1] / units.wavelength}))
        for name in ("steepness", "ka", "crest_speed", "speed"):
            if short := _short_form(scalars[name], good):
                ways.append(
                    (
                        short[0],
                        {name: short[1], "branch": found.wave.branch if name == "speed" else None},
                    )
                )
    for _, options in sorted(ways, key=lambda way: way[0]):
        try:
            chosen = replace(
                Identified.of(select(**options), found.wave.digits, "data", units), free=found.free
            )
        except InputError:
            continue
        if chosen.digits_of(rows) > good - 2:
            return chosen
    return None


def from_data(document: Document, sheet: Sheet, digits: int) -> Identified:
    """The wave that fits the data best. The wavelength is 2π unless the data shows otherwise."""
    fitter, units = Fitter(bits_for(digits)), stated_units(document)
    shape = (
        sinusoid(sheet)
        if sheet.kind in ("profile", "conformal") and units.wavelength is None
        else None
    )
    if shape is not None and units.gravity == 1:
        units_free = replace(units, gravity=STANDARD_GRAVITY)
    else:
        units_free = units
    if document.layout == "pole table":
        shape = None
    tried: list[tuple[float, Guess, tuple[str, ...]]] = []
    rows = some_rows(sheet, 100)

    def attempt(guess: Guess, free: tuple[str, ...], handicap: float) -> bool:
        guess = fitter.fit(sheet, guess, free)
        result = score(rows, fitter.reference(guess))
        tried.append((max(result.digits, -log10(result.rms) - 1) - handicap, guess, free))
        return result.within_rounding

    def best() -> tuple[float, Guess, tuple[str, ...]]:
        return max(tried, key=lambda entry: entry[0])

    near = shape is None or (abs(log2(shape.wavelength / 6.3)) < 0.6 and not document.dimensional)
    if not (near and attempt(first_guess(sheet, units), ("wave",), 0)) and shape is not None:
        attempt(first_guess(sheet, units_free, shape.wavelength), ("wave", "length"), 1.5)
        if best()[0] < 1 and (length := wavelength_in_phase(sheet)):
            attempt(first_guess(sheet, units_free, length), ("wave", "length"), 2.5)
        if not near and not document.dimensional and best()[0] < 1:
            attempt(first_guess(sheet, units), ("wave",), 2)
    for q2 in STEEPER_STARTS if sheet.kind == "flow" else ():
        good, guess, _ = best()
        if good > 8 or guess.q2 > 40 * q2 or attempt(Guess(mpfr(q2), units), ("wave",), 0.3):
            break
    _, guess, free = best()
    found = as_wave(guess, fitter, digits, free)
    return _snapped(found, rows) or found
