"""Where to start a fit: the sinusoids that best match a file's rows. Floats serve here."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from ..numerics.krylov import dot
from ..numerics.linear import least_squares
from ..numerics.precision import precision
from ..readers.sheet import Sheet
from .fitting import HOPELESS, OUT_OF_REACH, Fit, Fitter, Target, some_rows
from .guess import COARSE, Guess, Sketches, Solutions
from .kinds import KINDS
from .view import Real

# The columns that a start can be read from, best first. Linear theory gives each as
# a ω^power g^other cos(θ − lag), times the decay with depth.
_LINEAR = {
    "eta": (0, 0, 0.0),
    "u": (1, 0, 0.0),
    "v": (1, 0, math.pi / 2),
    "potential": (-1, 1, math.pi / 2),
    "pressure": (0, 1, 0.0),
    "ax": (2, 0, math.pi / 2),
    "u_t": (2, 0, math.pi / 2),
}
STEEPEST_START = 0.8  # of the limiting height
FIRST_TERMS = 4
SOME_DEPTHS = (1.3, 0.7, 0.35)  # as kd


class _Line(NamedTuple):
    """One column along x, time or phase. `down` is each row's distance under the highest."""

    axis: str
    role: str
    along: list[float]
    values: list[float]
    down: list[float]
    top: float
    other: float  # the t of rows along x, or the x of rows along t


def _most_common(rows: Sheet, role: str) -> Sheet:
    if role not in rows.values:
        return rows
    column = list(rows.values[role])
    usual = max(dict.fromkeys(column[:200]), key=column.count)
    return rows.rows([j for j, value in enumerate(column) if value == usual])


def _line(sheet: Sheet) -> _Line | None:
    """The rows at one instant, or else at one x; without any value that is absurdly far out."""
    rows, along = some_rows(sheet, 2000), KINDS[sheet.kind].along
    role = next((r for r in (*_LINEAR, "y") if r in rows.scored), None)
    axis, other = ("phase", "") if "phase" in rows.values else (along, "t")
    if (
        axis == "x"
        and len(set(_most_common(rows, "t").values.get("x", ()))) < 5
        and "t" in rows.values
    ):
        axis, other = "t", "x"
    rows = _most_common(rows, other)
    if role is None or axis not in rows.values or len(set(rows.values[axis])) < 4:
        return None
    values = list(map(float, rows.values[role]))
    low, high = (sorted(values)[j] for j in (len(values) // 10, -1 - len(values) // 10))
    sound = [j for j, v in enumerate(values) if abs(v - low) <= 30 * (high - low) or high == low]
    rows = rows.rows(sorted(sound, key=rows.values[axis].__getitem__))
    heights = (
        list(map(float, rows.values["y"]))
        if role not in ("eta", "y") and "y" in rows.values
        else [0.0]
    )
    down = [max(heights) - y for y in heights] * (len(rows.lines) // len(heights))
    places, values = (list(map(float, rows.values[r])) for r in (axis, role))
    fixed = float(rows.values.get(other, [0])[0])
    return _Line(axis, role, places, values, down, max(heights), fixed)


def _sinusoid(line: _Line, rate: float, k: float) -> tuple[float, float, float, float]:
    """The squared error, amplitude, crest and mean of the best sinusoid that decays like exp ky."""
    step = -(-len(line.along) // 97)
    along, values, down = (f[::step] for f in (line.along, line.values, line.down))
    waves = [
        [math.exp(-k * d) * f(rate * a) for a, d in zip(along, down)] for f in (math.cos, math.sin)
    ]
    columns = [*waves, [1.0] * len(along), *[down] * (line.role == "pressure" and any(down))]
    size = max(map(abs, values)) or 1
    held = [
        column + [1e-4 * (m == n) for m in range(len(columns))] for n, column in enumerate(columns)
    ]
    terms = least_squares(held, [v / size for v in values] + [0.0] * len(columns))
    error = sum((v / size - dot(terms, row)) ** 2 for v, row in zip(values, zip(*columns)))
    return error, size * math.hypot(*terms[:2]), math.atan2(terms[1], terms[0]), size * terms[2]


def _wavenumber(frequency: float, guess: Guess) -> float:
    """By linear theory, with no current."""
    deep, depth = frequency**2 / float(guess.gravity), float(guess.depth or math.inf)
    return deep / math.tanh((deep * depth) ** 0.75) ** (2 / 3)  # Fenton and McKee (1990)


def _rates(line: _Line, guess: Guess) -> list[float]:
    """Likely wavenumbers or frequencies: the best sinusoid's, and those of one or half a cycle.

    One steep wave from crest to crest is nearly a parabola, which a far longer sinusoid fits best.
    """
    distinct = sorted(set(line.along))
    span, middle = distinct[-1] - distinct[0], sorted(line.values)[len(line.values) // 2]
    crossings = sum((a - middle) * (b - middle) < 0 for a, b in pairwise(line.values))
    cycles = [0.1 * j for j in range(3, min(5 * len(distinct), 80))]
    cycles += [crossings / 2 + 0.1 * j for j in range(-15, 16) if crossings > 14]

    def error(count: float) -> float:
        rate = 2 * math.pi * count / span
        return _sinusoid(line, rate, _wavenumber(rate, guess) if line.axis == "t" else rate)[0]

    errors = {count: error(count) for count in cycles}
    best = next(count for count, value in errors.items() if value <= min(errors.values()) * 1.05)
    best = min((best + 0.0125 * j for j in range(-7, 8)), key=error)
    whole = [1 - 1 / len(distinct), 1.0, 0.5] if best < 1.4 else []
    return [2 * math.pi * c / span for c in sorted([best, *whole], key=lambda c: abs(c - best))]


def _start(line: _Line, rate: float, guess: Guess, free: Sequence[str]) -> Guess:
    """The guess, with those of its free numbers that the sinusoid of this rate shows."""
    if "length" in free and line.axis != "phase":
        k = _wavenumber(rate, guess) if line.axis == "t" else rate
        guess = guess.set("length", mpfr(2 * math.pi / k))
    k, gravity = float(guess.wavenumber), float(guess.gravity)
    _, amplitude, phase, mean = _sinusoid(line, rate, k)
    power, other, lag = _LINEAR.get(line.role, (0, 0, 0.0))
    on_surface, stated = line.role in ("eta", "y"), guess.conventions
    above = line.top - float(stated.level)  # samples that all lie above the level are not water
    if "level" in free and (on_surface or k * above > 0.6 or above > max(line.down)):
        guess = guess.set("level", mpfr(mean if on_surface else line.top))
    if "current" in free and line.role == "u" and stated.frame == "fixed":
        guess = guess.set("current", mpfr(mean))
    if "height" in free:
        up, depth = (
            k * min(line.top - float(guess.conventions.level), 0),
            k * float(guess.depth or math.inf),
        )
        decay = (math.exp(max(up, -300)) + math.exp(-2 * depth - max(up, -300))) / (
            1 - math.exp(-2 * depth)
        )
        factor = (
            math.sqrt(gravity * k * math.tanh(depth)) ** power
            * (gravity * math.tanh(depth)) ** other
        )
        factor *= float(stated.density) if line.role == "pressure" else 1
        height = (
            max(line.values) - min(line.values) if on_surface else 2 * amplitude / (factor * decay)
        )
        guess = guess.set("height", mpfr(height))
        if "length" in free and line.axis == "phase":
            guess = guess.set("length", 20 * guess.height)
    if "crest_at" in free:
        speed = math.sqrt(gravity * math.tanh(k * float(guess.depth or math.inf)) / k)
        crest = {
            "phase": (phase - lag) / k,
            "t": float(stated.at or line.other) - (phase + lag) / k,
        }
        along = crest.get(line.axis, (phase - lag) / k - speed * (line.other or float(stated.time)))
        guess = guess.set("crest_at", mpfr(math.remainder(along, 2 * math.pi / k)))
    return guess


def _from_spectrum(sheet: Sheet, guess: Guess, free: Sequence[str]) -> Iterator[Guess]:
    """Starts at a few values of kd. Stokes's second order gives k from the first two harmonics."""
    terms = dict(zip(sheet.values["k"], sheet.values[sheet.scored[0]]))
    guess = guess.set("height", 2 * abs(mpfr(terms.get(1, 0)))) if "height" in free else guess
    if "length" not in free or not (terms.get(1) and terms.get(2, 0) > 0):
        yield guess
        return
    for kd in (20, *(SOME_DEPTHS if guess.depth or "depth" in free else ())):
        second = (2 + math.cosh(2 * kd)) / (4 * math.tanh(kd) * math.sinh(kd) ** 2)  # A₂/kA₁², in x
        k = terms[2] / terms[1] ** 2 / (second + (sheet.scored[0] == "y_k") / (2 * math.tanh(kd)))
        if guess.depth and kd in SOME_DEPTHS:
            k = kd / guess.depth
        start = guess.set("length", mpfr(2 * math.pi / k))
        yield start.set("depth", mpfr(kd / k)) if kd in SOME_DEPTHS and not guess.depth else start


def _starts(
    sheet: Sheet, guess: Guess, free: Sequence[str]
) -> Iterator[tuple[Guess, float | None]]:
    """Each start, with the period that its rows show if they run along time."""
    if sheet.kind == "spectrum":
        yield from ((start, None) for start in _from_spectrum(sheet, guess, free))
    elif (line := _line(sheet)) is not None:
        rates = [2 * math.pi if line.axis == "phase" else float(guess.wavenumber)]
        if line.axis == "t" or (line.axis != "phase" and "length" in free):
            rates = _rates(line, guess)
        for rate in rates:
            start, period = _start(line, rate, guess, free), 2 * math.pi / rate
            yield start, period if line.axis == "t" else None
            if {"depth", "level"} <= set(free) and start.conventions.level > start.height / 4:
                on_bed = guess.set("depth", start.conventions.level)
                yield _start(line, rate, on_bed, free), period if line.axis == "t" else None
    elif "level" in free and "y" in sheet.values:  # a vertical profile, which ends near the surface
        yield guess, None
        yield guess.set("level", max(sheet.values["y"][:2000]) + guess.height / 2), None


def with_period(
    waves: Sketches | Solutions, guess: Guess, free: Sequence[str], period: Real
) -> Guess:
    """The guess, with the first of its free numbers that can do so moved to give it this period."""
    for name in (name for name in ("length", "current", "depth", "gravity") if name in free):
        fit = Fitter([], waves).fit(guess, (name,), {"period": Target(mpq(period))})
        if fit.misfit < 1e-3:
            return fit.guess
    return guess


def _without_one_term(fitter: Fitter, fit: Fit) -> Fit:
    """A spectrum's fit from a start that leaves out one of the first terms, if that is far better.

    Those terms decide the fitted numbers, which would take up most of an error in one of them.
    """
    rows, fits = fitter.sheets[0], [fit]
    for j in range(1, FIRST_TERMS + 1) if not fit.is_exact and fit.misfit < HOPELESS else ():
        rest = Fitter([rows.rows([n for n in range(len(rows.lines)) if n != j])], fitter.waves)
        start = rest.fit(fit.guess, fit.free, fit.targets)
        if start.misfit < fit.misfit / 8:
            fits.append(fitter.fit(start.guess, fit.free, fit.targets))
    return min(fits, key=lambda fit: fit.misfit)


def best_fit(
    fitter: Fitter,
    sheet: Sheet,
    guess: Guess,
    free: Sequence[str],
    targets: dict[str, Target] | None = None,
) -> Fit:
    """The best fit from the starts that a sheet suggests, or from the guess if it suggests none."""
    fits, waves, rough = list[Fit](), fitter.waves, Sketches(COARSE)
    with precision(waves.bits), suppress(*OUT_OF_REACH):
        for start, period in _starts(sheet, guess, free):
            with suppress(*OUT_OF_REACH):
                if "height" in free and (share := start.share()) > STEEPEST_START:
                    most = STEEPEST_START if share < 1.5 else STEEPEST_START / 2
                    start = start.set("height", start.height * most / share)
                start = with_period(rough, start, free, period) if period else start
                if isinstance(waves, Sketches):
                    waves.start_over()
                fits.append(fitter.fit(start, free, targets))
                if fits[-1].is_exact if sheet.kind == "spectrum" else fits[-1].is_close:
                    break
    best = min(fits or [fitter.fit(guess, free, targets)], key=lambda fit: fit.misfit)
    return _without_one_term(fitter, best) if sheet.kind == "spectrum" else best
