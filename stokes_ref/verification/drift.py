"""The drift of a run from the true wave. It is a measurement, and takes no part in the score."""

from __future__ import annotations

import math
import random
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

    Each of the six is an attribute: a decimal string, or None if the rows can't determine it.

    Attributes:
        shape_digits: The score of what the fit leaves.
        periods: The length of the record.
        clear: The names of the numbers that stand out from the scatter of the rows.
        lacking: Why some numbers are None, if they are.
        course: For a picture: τ, and the errors of level, height and phase about that time.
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
        return ", ".join(phrases)

    def lines(self) -> list[str]:
        """The drift as text."""
        lines, rates, errors = [], self.words(RATES), self.words(ERRORS)
        if any(getattr(self, NAMES[n]) for n in RATES):
            trend = f"is {rates}" if rates else "shows no drift"
            lines.append(f"over {self.periods} periods the wave {trend}")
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


def _lacking(missing: list[str], is_a_wave: bool, periods: mpfr) -> str | None:
    """Why some numbers were not found."""
    if not missing:
        return None
    names = ", ".join(missing)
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
        self._sketch, self._digits = sketched(found.wave.state), found.wave.digits
        times = sheet.values.get("t") or [found.statement.conventions.time]
        self._sheet, self._first, self._last = sheet, min(times), max(times)
        with self._comparison.working(sheet):
            self._bits = gmpy2.get_context().precision
            self._view = view = self._comparison.viewer()
            self._frequency = abs(view.speed) / (2 * view.shape.pi * view.length)

    def _parts(self, chosen: Sequence[int]) -> Iterator[list[Row]]:
        view, height = self._view, self._view.size("length")
        for part in (self._sheet.rows(chosen[j : j + CHUNK]) for j in range(0, len(chosen), CHUNK)):
            times = [(t - self._first) * self._frequency for t in view.times(part)]
            values = [(eta - view.level) / height for eta in part.values["eta"]]
            yield list(zip(view.angles(part), times, values))

    def _surface(self, angle: mpfr) -> tuple[mpfr, mpfr]:
        shape = self._view.shape
        x, side = shape.fold(angle)
        return shape.elevation(x) / shape.height, side * shape.slope(x) / shape.height

    def drift(self, chosen: Sequence[int], wanted: Sequence[int]) -> Drift:
        """The fit of the wanted numbers to these rows."""
        with precision(self._bits):
            true = Surfaces(self._surface, 2 * self._view.shape.pi, mpfr(10) ** -self._digits)
            (some,) = self._parts(random.Random(0).sample(chosen, min(CHUNK, len(chosen))))
            some = [(float(gmpy2.remainder(a, true.turn)), float(t), float(e)) for a, t, e in some]
            if max(abs(number) for row in some for number in row) > WILDEST:
                return Drift(lacking="the rows are too far from any wave to drift; check them")
            with precision(DOUBLE_BITS):
                rough, is_a_wave = sketch_fit(some, self._sketch, wanted)
                points = (
                    course(some, self._sketch, rough.numbers) if set(RATES) & set(wanted) else []
                )
            fit = refined(
                lambda: self._parts(chosen), true, list(map(mpfr, rough.numbers)), [*rough.doubts]
            )
            numbers, periods = fit.numbers, (self._last - self._first) * self._frequency
            turns = numbers[PHASE] - gmpy2.remainder(numbers[PHASE], true.turn)
            numbers[PHASE] -= turns
            rounding = self._sheet.rounding["eta"] / self._view.size("length")
        digits = floor_tenth(min(-log10(fit.largest), -log10(rounding), self._digits - 2))
        texts: Any = {NAMES[n]: _text(numbers[n], doubt) for n, doubt in fit.doubts.items()}
        return Drift(
            **texts,
            shape_digits=digits if PHASE in fit.doubts else None,
            periods=significant(periods, 3),
            clear=tuple(
                NAMES[n]
                for n, doubt in fit.doubts.items()
                if abs(numbers[n])
                > STANDS_OUT * max(doubt, rounding / (periods if n in RATES else 1))
            ),
            lacking=_lacking([NAMES[n] for n in wanted if n not in fit.doubts], is_a_wave, periods),
            course=[(*point[:3], point[3] - float(turns)) for point in points if is_a_wave],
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
