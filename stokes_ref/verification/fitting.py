"""Fitting some numbers of a guess to a file's rows, by the method of Levenberg and Marquardt."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import StokesError
from ..numerics.krylov import dot
from ..numerics.linear import least_squares
from ..numerics.precision import log2, precision
from ..readers.sheet import COORDINATES, Sheet
from .guess import Guess, Sketches, Solutions
from .kinds import KINDS
from .view import Real, View

FITTED_ROWS = 28
MAX_STEPS = 30
CORRECTIONS = 3  # of one step
RIGHT_BASIN = 3e-4  # a misfit that only the right wave has
HOPELESS = 0.05  # and one at which the rows hold no wave
ALIKE = 0.2  # the correlation of neighbouring errors under which they are only scatter
OUT_OF_REACH = (StokesError, ArithmeticError, ValueError)
DERIVED = ("steepness", "ka", "crest_speed", "linear_ratio", "speed", "period")


def some_rows(sheet: Sheet, count: int, also: Iterable[int] = ()) -> Sheet:
    """About `count` rows in order along the wave, with the highest and the lowest."""
    total = len(sheet.lines)
    if total > 2000:
        sheet = sheet.rows(sorted({*random.Random(0).sample(range(total), 2000), *also}))
        also = ()
    roles = [role for role in COORDINATES[sheet.kind] if role in sheet.values]
    place = list(zip(*(sheet.values[role] for role in roles)))
    order = sorted(range(len(place)), key=place.__getitem__)
    if len(order) > count:
        first = sheet.values[sheet.scored[0]]
        kept = {max(order, key=first.__getitem__), min(order, key=first.__getitem__), *also}
        kept.update(order[:count] if "k" in roles else random.Random(0).sample(order, count))
        order = [j for j in order if j in kept]
    return sheet.rows(order)


class Target(NamedTuple):
    """A value that one of the DERIVED numbers must have, to within `leeway`."""

    value: mpq
    leeway: mpq = mpq(0)


@dataclass(frozen=True)
class Fit:
    """A fitted guess. `misfit` is the rms error over the scale, with a few wild rows left out.

    `noise` is what the rounding of the file and the error of the fit's own waves would give.
    `doubt` has, for each free or derived number, the step that so large a misfit could hide.
    """

    guess: Guess
    free: tuple[str, ...]
    targets: dict[str, Target]
    misfit: mpfr
    noise: mpfr = mpfr(0)  # noqa: RUF009
    wave_error: mpfr = mpfr(0)  # noqa: RUF009
    doubt: dict[str, mpfr] = field(default_factory=dict)
    derived: dict[str, Real] = field(default_factory=dict)
    is_scatter: bool = False  # whether the errors of neighbouring rows have nothing in common

    @property
    def level(self) -> mpfr:
        """The misfit, or the noise if that is more."""
        return max(self.misfit, self.noise)

    @property
    def is_exact(self) -> bool:
        """Whether nothing is left to explain, as far as the fit's own waves can tell."""
        return bool(
            self.misfit
            < min(12 * (self.noise - self.wave_error) + 3 * self.wave_error, HOPELESS / 2)
        )

    @property
    def is_close(self) -> bool:
        """Whether the fit has found the wave, so that no other start need be tried."""
        is_telling = self.wave_error < HOPELESS / 10
        return bool((self.is_exact and is_telling) or self.misfit < RIGHT_BASIN)

    @property
    def is_noisy(self) -> bool:
        """Whether the rows seem to be this wave and noise, which no other wave would explain."""
        return self.is_scatter and bool(self.misfit < HOPELESS)

    @property
    def needs_better_waves(self) -> bool:
        """Whether the error of the fit's own waves may be all that is left, above the rounding."""
        return bool(
            self.misfit < min(30 * self.wave_error, HOPELESS) and self.wave_error > self.noise / 3
        )


class _Trial(NamedTuple):
    errors: list[Real]  # of the rows, and then of the targets
    terms: list[Real | None]  # for each row: its size if it is a term of a spectrum
    scales: list[Real]
    derived: dict[str, Real]
    rounding: Real
    wave_error: Real
    view: View


def _derived(view: View) -> dict[str, Real]:
    shape = view.shape
    numbers = (shape.height / (2 * shape.pi), shape.height / 2, shape.crest_speed, shape.speed)
    return dict(zip(DERIVED, (*numbers, view.speed, 2 * shape.pi * view.length / abs(view.speed))))


def _tame(errors: Sequence[Real], terms: Sequence[Real | None], free: int) -> list[int]:
    """All the errors but a few wild ones among the rows, which a fit must not follow.

    A spectrum's first terms have the largest errors under any wrong wave, but not for their size.
    So a term is wild only if the next two are much better for theirs, and the mean never is.
    """
    rows = len(terms)
    if rows < free + 8:
        return list(range(len(errors)))
    bound = 8 * sorted(map(abs, errors[:rows]))[rows * 4 // 5]

    def is_wild(j: int) -> bool:
        size, following = terms[j], zip(errors[j + 1 : j + 3], terms[j + 1 : j + 3])
        return abs(errors[j]) > bound and (
            size is None
            or (j > 0 and all(abs(errors[j]) * (s or 0) >= 8 * abs(e) * size for e, s in following))
        )

    return [j for j in range(len(errors)) if j >= rows or not is_wild(j)]


def _rms(errors: Sequence[Real], kept: list[int]) -> mpfr:
    return gmpy2.sqrt(sum(mpfr(errors[j]) ** 2 for j in kept) / len(kept))


def _damped(
    columns: list[list[Real]], errors: list[Real], kept: list[int], damping: Real
) -> list[Real]:
    """The step that makes the kept errors least, with each number held back in proportion."""
    rows = [[column[j] for j in kept] for column in columns]
    for n, row in enumerate(rows):
        row += [damping * (max(map(abs, row)) or 1) * (m == n) for m in range(len(rows))]
    return least_squares(rows, [-errors[j] for j in kept] + [0] * len(rows))


class Fitter:
    """Fits to a few rows of each sheet. Its waves carry no evidence, and are never reported."""

    def __init__(self, sheets: Sequence[Sheet], waves: Sketches | Solutions) -> None:
        self.sheets, self.waves = [some_rows(sheet, FITTED_ROWS) for sheet in sheets], waves
        self._rows: list[Sheet] | None = None

    def _numbers(self) -> list[Sheet]:
        if self._rows is None:
            self._rows = [
                replace(s, values={r: list(map(self.waves.number, c)) for r, c in s.values.items()})
                for s in self.sheets
            ]
        return self._rows

    def _trial(
        self,
        guess: Guess,
        targets: dict[str, Target],
        accuracy: int,
        scales: list[Real] | None = None,
    ) -> _Trial:
        view = guess.view(self.waves.shape(guess, accuracy))
        errors, terms, own, rounding = [], list[Real | None](), list[Real](), 0
        for rows in self._numbers():
            for role, true in KINDS[rows.kind].expected(rows, view).items():
                values = rows.values[role]
                own.append(true.scale)
                if role in ("eta", "y") and len(values) > 3:  # a giant wave must not excuse all
                    own[-1] = min(true.scale, 4 * (max(values) - min(values)) or true.scale)
                scale = (scales or own)[len(own) - 1]
                errors += [(v - r - w) / scale for v, w, r in zip(values, true.wave, true.rest)]
                modes: Sequence[Any] = rows.values.get("k", [None] * len(values))
                terms += [None if k is None else abs(w) / scale for k, w in zip(modes, true.wave)]
                if role in rows.scored:
                    rounding = max(rounding, self.waves.number(rows.rounding[role]) / scale)
        derived = _derived(view)
        for name, target in targets.items():
            value, leeway = map(self.waves.number, target)
            errors.append(
                (derived[name] - value) / abs(value) / (1 + leeway / abs(value) / (rounding or 1))
            )
        if not all(gmpy2.is_finite(error) for error in errors):
            raise ArithmeticError("the rows overflow")
        return _Trial(errors, terms, own, derived, rounding, view.shape.error, view)

    def _is_scatter(self, trial: _Trial, kept: list[int]) -> bool:
        """Whether each error is unlike the next along the wave. A wrong wave's are smooth.

        They may be so only at one instant and one level, so the rows are put in that order too.
        """
        if len(self.sheets) != 1 or self.sheets[0].kind == "spectrum":
            return False
        rows, errors = self._numbers()[0], {j: trial.errors[j] for j in kept}
        turn = 2 * trial.view.shape.pi
        angles = [angle % turn for angle in trial.view.angles(rows, KINDS[rows.kind].along)]
        runs = [rows.values[role] for role in ("t", "y") if role in rows.values]

        def is_unlike(places: list[tuple[Real, ...]]) -> bool:
            order = sorted(range(len(places)), key=places.__getitem__)
            pairs = [
                (errors.get(first + a, 0), errors.get(first + b, 0))
                for first in range(0, len(trial.terms) - len(order) + 1, len(order))
                for a, b in pairwise(order)
            ]
            size = sum(a * a + b * b for a, b in pairs) / 2
            return bool(sum(a * b for a, b in pairs) < ALIKE * size)

        return is_unlike(list(zip(angles, *runs[::-1]))) and is_unlike(list(zip(*runs, angles)))

    def _stepped(
        self, guess: Guess, free: Sequence[str], step: Sequence[Real], misfit: mpfr
    ) -> Guess:
        """The guess after a step.

        A free height stops short of the limit by what the rows resolve: steep waves are costly.
        """
        room = 1 - min(guess.share(), 1)
        for name, size in zip(free, step):
            guess = guess.moved(name, size)
        most = 1 - max(room / 16, min(misfit, 1) / 32, min(20 * misfit**2, 0.4), 1e-12)
        if "height" in free and (share := guess.share()) > most:
            return guess.set("height", guess.height * most / share)
        return guess

    def _corrected(
        self,
        fit: Fit,
        step: list[Real],
        columns: list[list[Real]],
        kept: list[int],
        promised: mpfr,
        errors_at: Callable[[Guess], list[Real]],
    ) -> tuple[Guess, mpfr]:
        """The guess after a step, and its misfit.

        Numbers that mimic each other make a curved valley, which a straight step leaves. If the
        step falls short of its promise, damped steps with the same slopes lead back to the floor.
        """
        guess = self._stepped(fit.guess, fit.free, step, promised)
        misfit = _rms(errors := errors_at(guess), kept)
        for _ in range(CORRECTIONS):
            if not max(fit.misfit / 4, 4 * promised) < misfit < HOPELESS:
                break
            back = _damped(columns, errors, kept, min(misfit**0.5, 0.1))
            other = self._stepped(guess, fit.free, back, promised)
            if (less := _rms(errors := errors_at(other), kept)) >= misfit:
                break
            guess, misfit = other, less
        return guess, misfit

    def fit(
        self, guess: Guess, free: Sequence[str], targets: dict[str, Target] | None = None
    ) -> Fit:
        """The guess with its `free` numbers fitted. If it is out of reach, the misfit is ∞."""
        best = Fit(guess, tuple(free), targets or {}, mpfr("inf"))
        with precision(self.waves.bits):
            damping, slow = 0.0, 0
            try:
                for _ in range(MAX_STEPS):
                    best, guess, damping, gain = self._step(guess, best, damping)
                    slow += gain < 1.2
                    if gain < 1.01 or slow > (3 if best.misfit > 1e-3 else 1):
                        break
            except OUT_OF_REACH:
                pass
        return best

    def _step(self, guess: Guess, last: Fit, damping: float) -> tuple[Fit, Guess, float, Any]:
        """The fit at a guess; a better guess; the damping that found it; and how much better."""
        free, targets = last.free, last.targets
        accuracy = self.waves.accuracy(max(0, -2 * log2(min(last.level, 2**-8))))
        here, least = (
            self._trial(guess, targets, accuracy),
            self.waves.number(2) ** -(accuracy // 2),
        )
        nudges = [least if n != "height" else -least * max(1 - guess.share(), 1e-12) for n in free]
        nudges = list(map(self.waves.number, nudges))
        moved = [
            self._trial(guess.moved(n, s), targets, accuracy, here.scales)
            for n, s in zip(free, nudges)
        ]
        columns = [
            [(b - a) / s for a, b in zip(here.errors, t.errors)] for t, s in zip(moved, nudges)
        ]
        for column in columns:  # so small a slope is only curvature, as of a shift under a crest
            column[:] = column if max(map(abs, column)) > 8 * least else [0 * least] * len(column)
        if "depth" in free and guess.depth is None:  # it can't go deeper, so hold it if it would
            kept = list(range(len(here.errors)))
            if _damped(columns, here.errors, kept, least)[free.index("depth")] < 0:
                columns[free.index("depth")] = [0 * least] * len(here.errors)
        kept = _tame(here.errors, here.terms, len(free))
        for _ in range(2 if free else 0):
            step = _damped(columns, here.errors, kept, least)
            left = [e + dot(step, row) for e, row in zip(here.errors, zip(*columns))]
            kept = _tame(left, here.terms, len(free))
        misfit, noise = _rms(here.errors, kept), mpfr(max(here.rounding / 2, here.wave_error))
        error, is_scatter = mpfr(here.wave_error), self._is_scatter(here, kept)
        fit = Fit(guess, free, targets, misfit, noise, error, {}, here.derived, is_scatter)
        slopes = {
            n: [(t.derived[n] / v - 1) / s for t, s in zip(moved, nudges)]
            for n, v in here.derived.items()
        }
        fit.doubt.update(_doubts(free, columns, kept, slopes, fit.level, least))

        def errors_at(other: Guess) -> list[Real]:
            return self._trial(other, targets, accuracy, here.scales).errors

        for _ in range(5 if free and misfit > here.rounding / 8 else 0):
            step = _damped(columns, here.errors, kept, max(damping, least))
            left = [e + dot(step, row) for e, row in zip(here.errors, zip(*columns))]
            if _rms(left, kept) > misfit * 0.97:
                break
            try:
                trial, after = self._corrected(
                    fit, step, columns, kept, _rms(left, kept), errors_at
                )
                if after < misfit:
                    return (
                        fit,
                        trial,
                        damping / 10 * (damping > 1e-4),
                        misfit / max(after, least**3),
                    )
            except OUT_OF_REACH:
                pass
            damping = max(8 * damping, 0.02)
        finer = (
            self.waves.accuracy(max(0, -2 * log2(fit.level))) > accuracy
            and misfit < 2**10 * here.wave_error
        )
        return fit, guess, 0.0, 2 if finer else 1


def _doubts(
    free: Sequence[str],
    columns: list[list[Real]],
    kept: list[int],
    slopes: dict[str, list[Real]],
    level: mpfr,
    least: Real,
) -> dict[str, mpfr]:
    """How far each number can move, with the others following, before the misfit doubles."""
    rows = [[mpfr(column[j]) for j in kept] for column in columns]
    normal = [[dot(a, b) / len(kept) for a in rows] for b in rows]
    for n, row in enumerate(normal):
        row[n] += (row[n] + least**2) * least**2
    slopes = {**slopes, **{name: [int(name == other) for other in free] for name in free}}
    with precision(4 * gmpy2.get_context().precision):
        return {
            name: level * gmpy2.sqrt(abs(dot(slope, least_squares(normal, slope))))
            if free
            else mpfr(0)
            for name, slope in slopes.items()
        }
