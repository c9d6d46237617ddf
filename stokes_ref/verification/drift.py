"""The drift of a run from the true wave. It is a measurement, and takes no part in the score."""

from __future__ import annotations

import heapq
import math
import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import DOUBLE_BITS, log10, precision
from ..numerics.text import exact_text, parse, significant
from ..pickling import pickled_by_name
from ..readers.sheet import Sheet
from .coverage import points_needed
from .drift_fit import (
    ERRORS,
    NAMES,
    PHASE,
    RATES,
    SPEED,
    Row,
    Surfaces,
    course,
    refined,
    sketch_fit,
    sketched,
)
from .found import Found
from .score import CHUNK, Score, floor_tenth

MOST_DIGITS, PLACES_PAST_DOUBT = 6, 2  # of a number that is reported
EVALUATIONS = 4  # of the surface, that a row costs: its height and its slope, in two steps
WILDEST = 1e30  # of a value over H, or of a number of periods; the sketch squares them
STANDS_OUT = 3  # standard errors, from which the text names a number
_WORDS = {
    "speed_error": ("{}% slow", "{}% fast"),
    "height_change": ("losing {}% of its height a period", "gaining {}% of its height a period"),
    "level_change": ("sinking by {}% of H a period", "rising by {}% of H a period"),
    "phase_error": ("{} radians behind", "{} radians ahead"),
    "height_error": ("{}% too low", "{}% too high"),
    "level_error": ("{}% of H under its level", "{}% of H over its level"),
}


@pickled_by_name
@dataclass(frozen=True)
class Drift:
    """How a run's elevations drift. With θ = k(x − ct), and τ in periods from the first time, they
    are nearest to

        H (level_error + level_change·τ)
        + (1 + height_error + height_change·τ) η(θ − phase_error − 2π·speed_error·τ).

    For a solitary wave τ is c(t − t₀)/d, and the argument of η is
    x − ct − d(phase_error + speed_error·τ).

    Each of the six is an attribute: a decimal string, or None if the rows can't determine it.

    Attributes:
        shape_digits: The score of what the fit leaves.
        periods: The length of the record, in τ.
        clear: The names of the numbers that stand out from the scatter of the rows.
        lacking: Why some numbers are None, if they are.
        course: For a picture: τ, and the errors of level, height and phase about that time.
        is_solitary: Whether the phase and τ are in depths.
    """

    level_error: str | None = None
    height_error: str | None = None
    phase_error: str | None = None
    level_change: str | None = None
    height_change: str | None = None
    speed_error: str | None = None
    shape_digits: float | None = None
    periods: str | None = None
    clear: tuple[str, ...] = ()
    lacking: str | None = None
    course: list[tuple[float, ...]] = field(default_factory=list, repr=False)
    is_solitary: bool = False

    def worded(self, text: str) -> str:
        """Words on a periodic wave's drift, in the units of this one."""
        return re.sub("period|radian", "depth", text) if self.is_solitary else text

    def as_dict(self) -> dict[str, Any]:
        """The drift as JSON."""
        return {name: getattr(self, name) for name in (*_WORDS, "shape_digits")}

    def words(self, names: Sequence[int]) -> str:
        """Those of some numbers that stand out, as a phrase."""
        phrases = []
        for name in (name for name in _WORDS if name in self.clear and NAMES.index(name) in names):
            value = parse(text := getattr(self, name))
            digits = min(3, len(text.partition("e")[0].replace(".", "").lstrip("-0")))
            size = significant(abs(value) * (1 if name == "phase_error" else 100), digits)
            phrases.append(_WORDS[name][value > 0].format(size))
        return self.worded(", ".join(phrases))

    def lines(self) -> list[str]:
        """The drift as text."""
        lines, rates, errors = [], self.words(RATES), self.words(ERRORS)
        if any(getattr(self, NAMES[n]) for n in RATES):
            trend = f"is {rates}" if rates else "shows no drift"
            lines.append(self.worded(f"over {self.periods} periods the wave {trend}"))
        lines += [f"the fitted wave starts {errors}"] * bool(errors)
        if self.shape_digits is not None:
            lines.append(f"apart from any drift, its shape has {self.shape_digits} correct digits")
        return lines


@pickled_by_name
@dataclass(frozen=True)
class Gauge:
    """One of several gauges or probes: its place, its score, and its own fit, with no rates."""

    place: dict[str, str]
    digits: float
    drift: Drift

    def as_dict(self) -> dict[str, Any]:
        """The gauge as JSON."""
        errors = {NAMES[n]: getattr(self.drift, NAMES[n]) for n in ERRORS}
        return {**self.place, "digits": self.digits, **errors}

    def __str__(self) -> str:
        place = ", ".join(f"{name} = {value}" for name, value in self.place.items())
        return "; ".join(
            filter(None, [f"at {place}: {self.digits} digits", self.drift.words(ERRORS)])
        )


def _text(value: mpfr, doubt: mpfr) -> str:
    """A number, down to a place past its standard error."""
    last = math.floor(log10(doubt)) - PLACES_PAST_DOUBT
    count = math.floor(log10(value)) - last + 1 if value else 0
    return significant(value, min(count, MOST_DIGITS)) if count > 0 else "0"


def _lacking(missing: list[str], is_a_wave: bool, periods: mpfr, is_solitary: bool) -> str | None:
    """Why some numbers were not found."""
    if not missing:
        return None
    names = ", ".join(missing)
    if is_solitary and (periods or not is_a_wave):
        return (
            f"the rows follow the crest too little to tell {names}; give it at two times or gauges"
        )
    if not is_a_wave:
        return f"the rows show no wave of about this period and length, so they give no {names}"
    if not periods:
        return f"the rows have one time, which gives no {names}; add later ones"
    return (
        f"the record is too short or too sparse to tell {names}; "
        "give two periods or more, with several rows in each"
    )


class Meter:
    """Measures how the elevations of a sheet, or of some of its rows, drift from a wave."""

    def __init__(self, found: Found, sheet: Sheet) -> None:
        self._comparison = found.comparison(EVALUATIONS * len(sheet.lines))
        self._is_solitary, self._digits = found.wave.solitary, found.wave.digits
        times = sheet.values.get("t") or [found.statement.conventions.time]
        self._sheet, self._first, self._last = sheet, min(times), max(times)
        with self._comparison.working(sheet):
            self._bits = gmpy2.get_context().precision
            self._view = view = self._comparison.viewer()
            self._frequency = abs(view.speed) / (2 * view.shape.pi * view.length * view.width)
            self._units = [1] * len(NAMES)  # of the reported numbers, in those of the fit
            if self._is_solitary:
                depth = view.flatness / (2 * view.shape.pi)  # as τ
                self._units = [1, 1, view.flatness, 1 / depth, 1 / depth, 1]
        state = found.wave.flow.state
        self._sketch = sketched(state, float(view.width) if self._is_solitary else None)

    def _parts(self, chosen: Sequence[int]) -> Iterator[list[Row]]:
        view, height = self._view, self._view.size("length")
        for part in (self._sheet.rows(chosen[j : j + CHUNK]) for j in range(0, len(chosen), CHUNK)):
            times = [(t - self._first) * self._frequency for t in view.times(part)]
            values = [(eta - view.level) / height for eta in part.values["eta"]]
            yield list(zip((angle / view.width for angle in view.angles(part)), times, values))

    def _surface(self, angle: mpfr) -> tuple[mpfr, mpfr]:
        shape, width = self._view.shape, self._view.width
        x, side = shape.fold(angle * width)
        return shape.elevation(x) / shape.height, side * width * shape.slope(x) / shape.height

    def _sample(self, chosen: Sequence[int]) -> list[Row]:
        """Some rows in floats. A solitary wave may be in few of them, so the highest are added."""
        picked = random.Random(0).sample(chosen, min(CHUNK, len(chosen)))
        if self._is_solitary:
            highest = heapq.nlargest(CHUNK // 10, chosen, self._sheet.values["eta"].__getitem__)
            picked = sorted({*picked, *highest})
        turn = mpfr("inf") if self._is_solitary else 2 * self._view.shape.pi
        rows = (row for part in self._parts(picked) for row in part)
        return [(float(gmpy2.remainder(a, turn)), float(t), float(e)) for a, t, e in rows]

    def drift(self, chosen: Sequence[int], wanted: Sequence[int]) -> Drift:
        """The fit of the wanted numbers to these rows."""
        with precision(self._bits):
            true = Surfaces(self._surface, 2 * self._view.shape.pi, mpfr(10) ** -self._digits)
            some, tried = self._sample(chosen), wanted
            if self._is_solitary and len(set(self._sheet.values.get("x", ()))) < 2:
                tried = [n for n in wanted if n not in RATES]  # one gauge sees the crest only once
            if max(abs(number) for row in some for number in row) > WILDEST:
                return Drift(lacking="the rows are too far from any wave to drift; check them")
            with precision(DOUBLE_BITS):
                rough, is_a_wave = sketch_fit(some, self._sketch, tried)
                points = course(some, self._sketch, rough.numbers) if SPEED in tried else []
            fit = refined(
                lambda: self._parts(chosen), true, list(map(mpfr, rough.numbers)), [*rough.doubts]
            )
            numbers, periods = fit.numbers, (self._last - self._first) * self._frequency
            turns = numbers[PHASE] - gmpy2.remainder(numbers[PHASE], true.turn)
            turns, units = 0 if self._is_solitary else turns, self._units
            numbers[PHASE] -= turns
            rounding = self._sheet.rounding["eta"] / self._view.size("length")
        digits = floor_tenth(min(-log10(fit.largest), -log10(rounding), self._digits - 2))
        texts: Any = {
            NAMES[n]: _text(numbers[n] / units[n], doubt / units[n])
            for n, doubt in fit.doubts.items()
        }
        return Drift(
            **texts,
            shape_digits=digits if PHASE in fit.doubts else None,
            periods=significant(periods * units[RATES[0]], 3),
            clear=tuple(
                NAMES[n]
                for n, doubt in fit.doubts.items()
                if abs(numbers[n])
                > STANDS_OUT * max(doubt, rounding / (periods if n in RATES else 1))
            ),
            lacking=_lacking(
                [NAMES[n] for n in wanted if n not in fit.doubts],
                is_a_wave,
                periods,
                self._is_solitary,
            ),
            course=[
                (float(t * units[RATES[0]]), level, height, float((phase - turns) / units[PHASE]))
                for t, level, height, phase in points
                if is_a_wave
            ],
            is_solitary=self._is_solitary,
        )


def _places(sheet: Sheet) -> dict[tuple[mpq, ...], list[int]]:
    """The rows of each gauge or probe. Many places with a line of the file each are a profile."""
    places: dict[tuple[mpq, ...], list[int]] = {}
    side_by_side = sheet.kind == "gauge" or len(set(sheet.lines)) < len(sheet.lines)
    columns = (sheet.values[role] for role in ("x", "y") if role in sheet.values)
    for row, place in enumerate(zip(*columns)):
        places.setdefault(place, []).append(row)
        if not side_by_side and len(places) >= points_needed(len(ERRORS)):
            return {}
    return places if len(places) > 1 and min(map(len, places.values())) > 1 else {}


def measure(found: Found, scored: list[tuple[Sheet, Score]]) -> tuple[Drift | None, list[Gauge]]:
    """The drift of the first sheet that has times, and each of its gauges if it has several."""
    timed = [
        (sheet, score)
        for sheet, score in scored
        if "t" in sheet.values or ("x" in sheet.values and found.statement.conventions.time)
    ]
    if not timed:
        return None, []
    sheet, score = max(timed, key=lambda pair: "eta" in pair[0].values)
    meter = Meter(found, sheet) if "eta" in sheet.values else None
    none = Drift(lacking="the rows have no elevation, so no drift was measured")
    gauges = []
    for place, rows in _places(sheet).items() if "t" in sheet.values else ():
        largest = max(abs(errors[row]) for errors in score.errors.values() for row in rows)
        texts = (min(exact_text(v), significant(v, 12), key=len) for v in map(mpq, place))
        gauges.append(
            Gauge(
                dict(zip((role for role in ("x", "y") if role in sheet.values), texts)),
                floor_tenth(min(-log10(largest), score.carried)),
                meter.drift(rows, ERRORS) if meter else none,
            )
        )
    return meter.drift(range(len(sheet.lines)), (*ERRORS, *RATES)) if meter else none, gauges
