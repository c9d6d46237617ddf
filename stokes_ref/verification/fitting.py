"""Fitting a wave, its wavelength, or an offset to a sheet, by the Gauss-Newton method."""

from __future__ import annotations

import random
from collections.abc import Iterable
from dataclasses import dataclass, replace

from gmpy2 import mpfr, mpq

from ..errors import AccuracyError
from ..formats.sheet import COORDINATES, Sheet
from ..numerics.krylov import dot
from ..numerics.linear import least_squares
from ..numerics.precision import ceiling, log2, pi, precision, smallness
from ..solver.continuation import Walker
from ..solver.deep.water import DEEP
from ..solver.equation import State
from ..wave.existence import LEAST_STEEPNESS
from ..wave.units import Units
from .reference import Reference

ELEVATIONS = {"profile": "eta", "conformal": "y", "flow": "y"}


@dataclass(frozen=True)
class Guess:
    """What may be fitted. The file's x and y are the true ones plus `shift` and `level`."""

    q2: mpfr
    units: Units
    shift: mpfr = mpfr(0)  # noqa: RUF009
    level: mpfr = mpfr(0)  # noqa: RUF009

    def undone(self, sheet: Sheet) -> Sheet:
        """The sheet with the shift and the level taken off."""
        if self.shift:
            for role in ("x", "u") if sheet.kind == "conformal" else ("x",):
                sheet = sheet.changed(role, lambda x: x - self.shift)
        return (
            sheet.changed(ELEVATIONS[sheet.kind], lambda y: y - self.level) if self.level else sheet
        )

    def moved(self, name: str, step: mpfr) -> Guess:
        """One parameter moved by a step, in units of its own scale, and kept within bounds."""
        length = self.units.of("length")
        if name == "wave":
            q2 = min(
                max(self.q2 + step * self.q2 * (1 - self.q2), self.q2 / 16), 1 - (1 - self.q2) / 64
            )
            return replace(
                self,
                q2=min(
                    max(q2, mpfr(DEEP.least_crest_speed**2 * 2)), 1 - 16 * mpfr(LEAST_STEEPNESS)
                ),
            )
        if name == "length":
            stretched = 2 * pi() * length * (1 + max(min(step, 0.2), -0.2))
            return replace(self, units=replace(self.units, wavelength=mpq(stretched)))
        if name == "shift":
            return replace(self, shift=self.shift + max(min(step, 0.5), -0.5) * length)
        return replace(self, level=self.level + step * (1 - self.q2) * length)


def some_rows(sheet: Sheet, count: int, also: Iterable[int] = ()) -> Sheet:
    """At most about `count` rows, the same whatever the rows' order, with the extreme ones."""
    place = list(zip(*(sheet.values[role] for role in COORDINATES[sheet.kind])))
    order = sorted(range(len(place)), key=place.__getitem__)
    if len(order) > count:
        first = sheet.values[sheet.scored[0]]
        kept = {max(order, key=first.__getitem__), min(order, key=first.__getitem__), *also}
        kept.update(
            order[:count] if sheet.kind == "spectrum" else random.Random(0).sample(order, count)
        )
        order = [j for j in order if j in kept]
    return sheet.rows(order)


def _robust_step(columns: list[list[mpfr]], misfit: list[mpfr]) -> tuple[list[mpfr], mpfr]:
    """The least-squares step with a few wild rows left out, and the misfit that it leaves."""
    for attempt in range(4):
        step = least_squares(columns, misfit)
        left = [abs(m - dot(step, list(row))) for m, row in zip(misfit, zip(*columns))]
        wild = left.index(max(left))
        if (
            attempt == 3
            or len(left) < len(columns) + 6
            or left[wild] < 5 * sorted(left)[len(left) * 7 // 8]
        ):
            break
        columns, misfit = (
            [c[:wild] + c[wild + 1 :] for c in columns],
            misfit[:wild] + misfit[wild + 1 :],
        )
    return step, max(left)


class Fitter:
    """Fits to `accuracy` bits at most. Its waves carry no evidence, and are never reported."""

    def __init__(self, accuracy: int, known: State | None = None, current: mpfr = 0) -> None:
        self._current = current
        self.accuracy, self._known, self._walker = (
            accuracy,
            known,
            Walker(known.water if known else DEEP, known),
        )

    def reference(self, guess: Guess, accuracy: int | None = None) -> Reference:
        """The wave of a guess."""
        accuracy = accuracy or self.accuracy
        if self._known and guess.q2 == self._known.q2:
            state = self._known
        else:
            state = self._walker.at(guess.q2, accuracy + 16)
        bits = min(state.y.bits, accuracy + state.lost_bits + 48)
        return Reference(state.rounded(bits), guess.units, accuracy, self._current)

    def _misfit(
        self, sheet: Sheet, guess: Guess, accuracy: int, scales: dict[str, mpfr]
    ) -> list[mpfr]:
        reference, data = self.reference(guess, accuracy), guess.undone(sheet)
        true = reference.values(data)
        if not scales:
            scales.update({role: reference.scale(data, role, true) for role in data.scored})
        return [
            (v - t) / scales[role]
            for role in data.scored
            for v, t in zip(data.values[role], true[role])
        ]

    def fit(self, sheet: Sheet, guess: Guess, free: tuple[str, ...], good: float = 0) -> Guess:
        """The guess with its `free` parameters fitted. It stops when steps no longer help.

        The guess is thought to be good to `good` bits already.
        """
        sheet, idle = some_rows(sheet, 32), 0
        try:
            for _ in range(60 if free else 0):
                accuracy = min(self.accuracy, ceiling(3 * good) + 48)
                with precision(
                    self.accuracy + 2 * smallness(1 - guess.q2) + smallness(guess.q2) + 96
                ):
                    scales: dict[str, mpfr] = {}
                    here = self._misfit(sheet, guess, accuracy, scales)
                    nudge = mpfr(2) ** -(accuracy // 2)
                    there = [
                        self._misfit(sheet, guess.moved(name, nudge), accuracy, scales)
                        for name in free
                    ]
                    columns = [[(a - b) / nudge for a, b in zip(here, other)] for other in there]
                    step, left = _robust_step(columns, here)
                    effect = max(
                        min(abs(s), 1) * max(map(abs, column)) for s, column in zip(step, columns)
                    )
                    if "wave" in free:  # a height past the limiting wave's is misfit too
                        j = free.index("wave")
                        left = max(
                            left, (-step[j] * (1 - guess.q2) - 1) * max(map(abs, columns[j]))
                        )
                    sharpest = min(guess.q2, min(left, 1) / 32)  # no crest finer than the misfit
                    for name, size in zip(free, step):
                        guess = guess.moved(name, size)
                    if guess.q2 < sharpest:
                        guess, idle = replace(guess, q2=sharpest), idle + 4
                was, good = good, min(max(0.0, -log2(effect)), self.accuracy)
                idle += good < was + 0.5
                if (
                    (effect * 16 < left and -log2(left) < accuracy - 12)
                    or good > self.accuracy - 12
                    or idle > 12
                ):
                    break
        except AccuracyError:  # the rows can't tell the parameters apart; the guess stands
            pass
        return guess
