"""The least-squares fit of a run's elevations, over H, to the wave s = η/H as it drifts:

    level_error + level_change·τ
    + (1 + height_error + height_change·τ) s(θ − phase_error − 2π·speed_error·τ)

A sketch in floats finds the right turn of the phase, and which numbers the rows determine. The
result comes from Gauss-Newton steps on the true wave. For a solitary wave θ is in widths, and a
period is 2π of them.
"""

from __future__ import annotations

import cmath
import math
import random
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations_with_replacement, groupby
from statistics import linear_regression
from typing import Any, NamedTuple

from ..numerics.krylov import dot
from ..numerics.linear import inverse
from ..numerics.precision import pi
from ..solver.equation import State
from ..solver.surface import Surface

NAMES = (
    "level_error",
    "height_error",
    "phase_error",
    "level_change",
    "height_change",
    "speed_error",
)
ERRORS, RATES, LEVEL, PHASE, SPEED = (0, 1, 2), (3, 4, 5), (0, 3), 2, 5  # places among those
MAX_STEPS = 40
SETTLED = 1e-3  # of a standard error: a step that changes no printed digit
# A number is determined if so much of its effect on the rows is one that no other number has.
OWN_SHARE = 0.05
# Twice the logarithm of a likelihood ratio: one that tells two fits apart, and one that no search
# finds in noise.
DISTINCT, SIGNIFICANT = 6, 30
FASTEST = 0.5  # the largest speed error that is looked for
STEPS_A_TURN, MOST_SPEEDS = 8, 20_000  # of that search: a turn of the phase over the whole record
STRONG = 0.8  # of the highest peak of the periodogram: another that may be the true one
STRIDES = 5  # from one such peak, those are tried that are 1, 3, 9, … away
SAMPLE, KNOTS = 400, 256  # the rows of that search; and the points of the sketched surface
LEAST_HUMP = 0.1  # of H; rows with a smaller range show no solitary wave
STRETCHES = 40  # of a long record, for its picture

Real = Any  # an mpfr, or a float in the sketch
Row = tuple[Real, Real, Real]  # θ, τ and the elevation over H
Rows = Callable[[], Iterable[Sequence[Row]]]  # each call gives all of them, a part at a time


class Surfaces(NamedTuple):
    """s and ds/dθ at any θ; 2π; and the error of s. All are of one type of number."""

    at: Callable[[Real], tuple[Real, Real]]
    turn: Real
    error: Real
    is_solitary: bool = False


class Fitted(NamedTuple):
    """The six numbers, the standard errors of those that were free, and what the fit leaves."""

    numbers: list[Real]
    doubts: dict[int, Real]
    squares: Real
    largest: Real


def sketched(state: State, width: float | None) -> Surfaces:
    """The surface as cubics between points that are even in q, and so crowd at a sharp crest.

    `width` is that of a solitary wave.
    """
    surface = Surface(state)
    with state.working():
        height, angles = state.height(), [pi() * j / KNOTS for j in range(KNOTS + 1)]
        x = [float(surface.x(q)) for q in angles]
        y = [
            (float(state.y(q) / height), float(surface.y_q(q) / state.x_q(q) / height))
            for q in angles
        ]

    def at(angle: float) -> tuple[float, float]:
        folded = math.remainder(angle, math.tau)
        j = max(1, bisect(x, abs(folded), hi=KNOTS))
        (low, slope), (high, next_slope), width = y[j - 1], y[j], x[j] - x[j - 1]
        part, chord = (abs(folded) - x[j - 1]) / width, (high - low) / width
        square, cube = 3 * chord - 2 * slope - next_slope, slope + next_slope - 2 * chord
        rise = slope + part * (2 * square + 3 * part * cube)
        return low + width * part * (
            slope + part * (square + part * cube)
        ), rise if folded > 0 else -rise

    def alone(angle: float) -> tuple[float, float]:
        s, slope = at(max(-math.pi, min(angle * unit, math.pi)))
        return s, slope * unit

    unit = width or 1
    return Surfaces(alone if width else at, math.tau, KNOTS**-4.0, bool(width))


def _linearized(
    rows: Sequence[Row], wave: Surfaces, numbers: Sequence[Real]
) -> list[Sequence[Real]]:
    """The model's derivative by each number, and last what it leaves of each row."""
    level, height, phase, rise, growth, speed = numbers

    def one(angle: Real, time: Real, value: Real) -> tuple[Real, ...]:
        s, slope = wave.at(angle - phase - wave.turn * speed * time)
        size = 1 + height + growth * time
        left, by_phase = value - level - rise * time - size * s, -size * slope
        return 1, s, by_phase, time, time * s, wave.turn * time * by_phase, left

    return list(zip(*(one(*row) for row in rows)))


def _inverse(matrix: list[list[Real]], ridge: Real) -> list[list[Real]]:
    """The inverse, with the diagonal a little raised so that there is one."""
    return inverse(
        [
            [a + ridge * (a or 1) * (i == j) for j, a in enumerate(row)]
            for i, row in enumerate(matrix)
        ]
    )


def refined(rows: Rows, wave: Surfaces, numbers: list[Real], free: Sequence[int]) -> Fitted:
    """The least squares near these numbers. A step that does not lower them is halved."""
    best, kept = Fitted(numbers, {}, math.inf, math.inf), [*free, -1]
    for _ in range(MAX_STEPS):
        sums, count, largest = [[0] * len(kept) for _ in kept], 0, 0
        for part in rows():
            columns = _linearized(part, wave, numbers)
            for (i, m), (j, n) in combinations_with_replacement(enumerate(kept), 2):
                sums[i][j] = sums[j][i] = sums[i][j] + dot(columns[m], columns[n])
            count, largest = count + len(part), max(largest, *map(abs, columns[-1]))
        *pulls, squares = sums.pop()
        variance = max(squares / (count - len(free)), wave.error**2)
        if squares <= best.squares:
            spread = _inverse([row[:-1] for row in sums], wave.error**1.5)
            doubts = {n: abs(variance * spread[j][j]) ** 0.5 for j, n in enumerate(free)}
            best = Fitted(numbers, doubts, squares, largest)
            step = {n: type(wave.turn)(dot(row, pulls)) for n, row in zip(free, spread)}
        else:
            step = {n: change / 2 for n, change in step.items()}
        numbers = [number + step.get(n, 0) for n, number in enumerate(best.numbers)]
        floor = max(SETTLED, wave.error * (count / variance) ** 0.5)
        if all(abs(change) <= floor * best.doubts[n] for n, change in step.items()):
            return best._replace(numbers=numbers)
    return best


def determined(
    rows: Sequence[Row], wave: Surfaces, wanted: Sequence[int], near: Sequence[float] = (0,) * 6
) -> list[int]:
    """Those of the numbers that the places and times of the rows determine, whatever the phase.

    Each number's effect is measured against that on whole waves at the same times. Of a solitary
    wave's rows, those count that are about its crest, where the numbers `near` put that.
    """
    if wave.is_solitary:
        moved = ((angle - near[PHASE] - math.tau * near[SPEED] * t, t, 0) for angle, t, _ in rows)
        if not (rows := [row for row in moved if abs(row[0]) < math.tau]):
            return []
    middle = sum(time for _, time, _ in rows) / len(rows)
    rows = [(angle, time - middle, 0) for angle, time, _ in rows]
    spread = math.sqrt(sum(time**2 for _, time, _ in rows) / len(rows)) or 1
    whole = _linearized(
        [(math.tau * j / KNOTS - math.pi, spread, 0) for j in range(KNOTS)], wave, [0] * 6
    )
    sizes = [math.sqrt(dot(column, column) * len(rows) / KNOTS) for column in whole]
    trials = [_linearized(rows, wave, [0, 0, phase, 0, 0, 0]) for phase in (0, 1)]
    free = [n for n in wanted if n in ERRORS or len(rows) >= 2 * len(wanted)]
    for group in (RATES, ERRORS):
        weak = set(free) if len(rows) < 2 * len(free) else set()
        for c in trials:
            matrix = [[dot(c[m], c[n]) / (sizes[m] * sizes[n]) for n in free] for m in free]
            spreads = _inverse(matrix, wave.error)
            weak.update(n for j, n in enumerate(free) if spreads[j][j] * OWN_SHARE**2 > 1)
        free = [n for n in free if n not in weak or n not in group]
    return free


def _peaks(rows: Sequence[Row], span: float) -> list[tuple[float, float, float]]:
    """The strong peaks of the first harmonic's periodogram: speed error, phase and strength."""
    mean = sum(value for _, _, value in rows) / len(rows)
    step = 1 / (STEPS_A_TURN * span) if span else 0
    count = min(int(FASTEST * STEPS_A_TURN * span), MOST_SPEEDS // 2)
    terms = [
        cmath.rect(value - mean, angle + math.tau * count * step * t) for angle, t, value in rows
    ]
    turns, sums = [cmath.rect(1, -math.tau * step * time) for _, time, _ in rows], []
    for _ in range(2 * count + 1):
        sums.append(sum(terms))
        terms = list(map(complex.__mul__, terms, turns))
    sizes = [0, *map(abs, sums), 0]
    least = STRONG * max(sizes)
    return [
        ((j - count) * step, cmath.phase(z), abs(z))
        for j, z in enumerate(sums)
        if abs(z) >= max(least, sizes[j], sizes[j + 2])
    ]


def _evidence(one: Fitted, other: Fitted, count: int, wave: Surfaces) -> float:
    """Twice the logarithm of how much likelier one fit is than another."""
    floor = count * wave.error**1.5  # well over what the sketch itself leaves
    return count * math.log((other.squares + floor) / (one.squares + floor))


def _searched(rows: Sequence[Row], wave: Surfaces, free: Sequence[int]) -> Fitted:
    """The fit at the best peak. Of several that fit alike, as snapshots may, the slowest drift."""
    peaks = _peaks(rows, max(time for _, time, _ in rows) if SPEED in free else 0)
    fits: dict[int, Fitted] = {}

    def fit(j: int) -> Fitted:
        if j not in fits:
            fits[j] = refined(
                lambda: [rows], wave, [0, 0, peaks[j][1] * (PHASE in free), 0, 0, peaks[j][0]], free
            )
        return fits[j]

    here = min(range(len(peaks)), key=lambda j: abs(peaks[j][0]))
    strongest = max(range(len(peaks)), key=lambda j: peaks[j][2])
    strides = [side * 3**n for n in range(STRIDES) for side in (-1, 1)]
    for _ in range(MAX_STEPS):
        near = (j for j in (strongest, *(here + n for n in strides)) if 0 <= j < len(peaks))
        other = min(near, key=lambda j: fit(j).squares)
        if _evidence(fit(other), fit(here), len(rows), wave) < DISTINCT:
            break
        here = other
    return fit(here)


def _crests(rows: Sequence[Row], wanted: Sequence[int]) -> Iterator[list[float]]:
    """Starts for a solitary wave: at the highest row, and along the line of the upper rows."""
    values = sorted(value for _, _, value in rows)
    yield [0, 0, max(rows, key=lambda row: row[2])[0], 0, 0, 0]
    upper = [row for row in rows if 2 * row[2] > values[0] + values[-1]]
    if SPEED in wanted and len({time for _, time, _ in upper}) > 1:
        slope, phase = linear_regression([row[1] for row in upper], [row[0] for row in upper])
        yield [0, 0, phase, 0, 0, slope / math.tau]


def _followed(rows: Sequence[Row], wave: Surfaces, wanted: Sequence[int]) -> tuple[Fitted, bool]:
    """The same as `sketch_fit`, for a solitary wave. With no crest to follow it gives no number."""
    values, fits = [value for _, _, value in rows], []
    for start in _crests(rows, wanted) if max(values) - min(values) > LEAST_HUMP else ():
        for _ in range(2):  # the second time, the crest is known
            free = determined(rows, wave, wanted, start)
            start = [number * (n in free) for n, number in enumerate(start)]
            start = (fit := refined(lambda: [rows], wave, start, free)).numbers
        fits += [fit] * (PHASE in free)
    still = refined(lambda: [rows], wave, [0, -1, 0, 0, 0, 0], [0] * (len(rows) > 1))
    best = min(fits, key=lambda fit: fit.squares, default=still)
    if _evidence(best, still, len(rows), wave) > SIGNIFICANT:
        return best, True
    return still._replace(doubts={}), False


def sketch_fit(rows: Sequence[Row], wave: Surfaces, wanted: Sequence[int]) -> tuple[Fitted, bool]:
    """The fit in floats of the numbers that the rows determine; and whether they show a wave."""
    if wave.is_solitary:
        return _followed(rows, wave, wanted)
    some = rows if len(rows) <= SAMPLE else random.Random(0).sample(rows, SAMPLE)
    free = determined(some, wave, wanted)
    best = refined(lambda: [rows], wave, _searched(some, wave, free).numbers, free)
    still = refined(lambda: [rows], wave, [0, -1, 0, 0, 0, 0], [n for n in free if n in LEVEL])
    if PHASE not in free or _evidence(best, still, len(rows), wave) > SIGNIFICANT:
        return best, True
    return refined(
        lambda: [rows], wave, [0] * 6, [n for n in free if n not in (PHASE, SPEED)]
    ), False


def course(rows: Sequence[Row], wave: Surfaces, numbers: list[float]) -> list[tuple[float, ...]]:
    """For each short stretch of a record: τ, and the errors of level, height and phase there."""
    rows, points = sorted(rows, key=lambda row: row[1]), []
    width = max(1, rows[-1][1] / STRETCHES)
    for stretch in (list(group) for _, group in groupby(rows, lambda row: round(row[1] / width))):
        if len(determined(stretch, wave, ERRORS, numbers)) == len(ERRORS):
            numbers = refined(partial(list, [stretch]), wave, numbers, ERRORS).numbers
            time, rates = (
                sum(row[1] for row in stretch) / len(stretch),
                (*numbers[3:5], math.tau * numbers[5]),
            )
            points.append((time, *(error + rate * time for error, rate in zip(numbers, rates))))
    return points
