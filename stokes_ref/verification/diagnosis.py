"""Likely causes: single changes to a file, or to its wave, that would explain its error.

Each is tried on some of the rows, and named only if it gains at least a digit and a half.
Nothing is ever repaired in the score.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError, StokesError
from ..formats.sheet import Sheet
from ..numerics.krylov import dot
from ..numerics.precision import bits_for, log10, pi, precision
from ..numerics.text import significant
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from ..wave.existence import select
from ..wave.selection import Selection
from .cause import GAIN, Cause, best_of
from .fitting import Guess, some_rows
from .harmonics import few_modes
from .identify import Identified
from .score import Score, score, summary
from .sketch import first_guess, sinusoid


def confusions(name: str, value: mpq) -> Iterator[tuple[str, str, str, mpq]]:
    """What else a number that chooses a wave may have meant: cause, text, selector and value."""
    if name in ("steepness", "ka", "height"):
        yield "amplitude", "the height H was taken for the amplitude H/2", name, 2 * value
        yield "amplitude", "the amplitude H/2 was taken for the height H", name, value / 2
    if name == "steepness":
        yield "ka-for-steepness", "the steepness given is kH/2, not H/λ", "ka", value
        yield "ka-for-steepness", "the steepness given is kH, not H/λ or kH/2", "ka", value / 2
    if name == "ka":
        yield (
            "ka-for-steepness",
            "the number given as kH/2 is the steepness H/λ",
            "steepness",
            value,
        )
    if name == "speed" and value > 0:
        with precision(4 * value.denominator.bit_length() + 1024):
            yield (
                "speed-squared",
                "the speed given is c² (the speed squared), not c",
                name,
                mpq(gmpy2.sqrt(value)),
            )
        yield "speed-squared", "the speed c was taken for c² (the speed squared)", name, value**2


def _other_waves(named: list[dict[str, Any]]) -> Iterator[tuple[str, str, Selection]]:
    """The waves that each named wave may have been meant for."""
    for options in named:
        name, value = next(iter(options.items()))
        rest = {key: v for key, v in options.items() if key not in (name, "branch")}
        ways = [
            (cause, text, {other: v, **rest}) for cause, text, other, v in confusions(name, value)
        ]
        if name == "speed" and 1 < value < 2:
            ways += [
                (
                    "branch",
                    f"the file holds the wave of this speed on branch {n}, another branch",
                    {name: value, "branch": n},
                )
                for n in branches_with(DEEP, value)[:6]
            ]
        for cause, text, other in ways:
            try:
                yield cause, text, select(**other)
            except InputError:
                continue


class Diagnosis:
    """The search for causes in one sheet."""

    def __init__(self, sheet: Sheet, found: Identified, result: Score) -> None:
        self.whole, self.found, self.result = sheet, found, result
        self.sheet = some_rows(sheet, 60, [result.row])
        self.fitter = found.fitter()
        self.bits = found.wave.state.y.bits + 64

    def _try(self, sheet: Sheet, guess: Guess, free: tuple[str, ...] = ()) -> tuple[Guess, float]:
        """Fit what is free, and score the result."""
        free = tuple(dict.fromkeys((*self.found.free, *free)))
        guess = self.fitter.fit(sheet, guess, free, bits_for(max(self.result.digits, 0)) // 2)
        with precision(self.bits):
            return guess, score(guess.undone(sheet), self.fitter.reference(guess)).digits

    def _start(self, sheet: Sheet) -> Guess:
        """Where a fit starts: a wave that was fitted to spoiled data is no guide."""
        if not self.found.free or self.result.digits > 2 or sheet.kind == "flow":
            return self.found.guess
        shape = sinusoid(sheet) if "length" in self.found.free else None
        return first_guess(sheet, self.found.units, shape and shape.wavelength)

    def offsets(self) -> Iterator[Cause]:
        """A mean level that is not zero, and a crest that is not at x = 0."""
        if self.sheet.kind == "spectrum":
            return
        start = self._start(self.sheet)
        with precision(self.bits):
            shape = (
                sinusoid(self.sheet, 2 * pi() * start.units.of("length"))
                if self.result.digits < 2
                else None
            )
        shift, level = (shape.crest, shape.level) if shape else (mpfr(0), mpfr(0))
        level = mpfr(0) if self.sheet.kind == "flow" else level
        tried = [self._try(self.sheet, replace(start, level=level), ("level",))]
        tried.append(self._try(self.sheet, replace(start, shift=shift), ("shift",)))
        if max(digits for _, digits in tried) < self.result.carried - GAIN:
            both = self._try(
                self.sheet, replace(start, shift=shift, level=level), ("shift", "level")
            )
            tried = [both] if both[1] > max(digits for _, digits in tried) + GAIN else tried
        for guess, digits in tried:
            parts = [
                (name, text.format(significant(value, 4)))
                for name, text, value in (
                    ("level", "the mean level is y = {}, not zero", guess.level),
                    ("shift", "the crest is shifted to x = {}, and is not at x = 0", guess.shift),
                )
                if value
            ]
            if parts:
                yield Cause(
                    "+".join(n for n, _ in parts), ", and ".join(t for _, t in parts), digits
                )

    def _changes(self) -> Iterator[tuple[str, str, Sheet]]:
        sheet, units = self.sheet, self.found.units

        def flipped(*roles: str, of: Sheet = sheet) -> Sheet:
            for role in roles:
                of = of.changed(role, lambda v: -v)
            return of

        for role in dict.fromkeys((*sheet.scored, *(["y"] if sheet.kind == "flow" else []))):
            yield "sign", f"the sign of {role} is flipped", flipped(role)
        if sheet.kind == "spectrum":
            role, k = sheet.scored[0], sheet.values["k"]
            terms = sheet.values[role]
            turned = {**sheet.values, role: [-v if j % 2 else v for j, v in zip(k, terms)]}
            yield (
                "shift",
                "the crest is shifted by half a wavelength, and is not at x = 0",
                replace(sheet, values=turned),
            )
            doubled = {**sheet.values, role: [2 * v if j else v for j, v in zip(k, terms)]}
            yield (
                "amplitude",
                "these are amplitudes of exp(ikx), half those of cos kx",
                replace(sheet, values=doubled),
            )
            true = self.found.reference.values(sheet)[role]
            level = {**sheet.values, role: [v if j else t for j, v, t in zip(k, terms, true)]}
            yield (
                "level",
                "the mean level, mode 0, is not that of a zero mean over x",
                replace(sheet, values=level),
            )
        if sheet.kind == "flow":
            yield (
                "sign",
                "the signs of u and v are flipped: the wave moves toward −x",
                flipped("u", "v"),
            )
            speed = self.found.wave.values_in(units)["speed"]
            moving = "the velocity is in the wave's moving frame"
            yield "frame", moving, sheet.changed("u", lambda u: u + speed)
            yield (
                "frame",
                f"{moving}, with the stream toward +x",
                flipped("v").changed("u", lambda u: speed - u),
            )
            if "pressure" in sheet.values:
                total = [
                    p - units.gravity * y
                    for p, y in zip(sheet.values["pressure"], sheet.values["y"])
                ]
                yield (
                    "pressure",
                    "the pressure lacks its hydrostatic part",
                    replace(sheet, values={**sheet.values, "pressure": total}),
                )

    def changes(self) -> Iterator[Cause]:
        """A flipped sign, the moving frame, and other conventions."""
        with precision(self.bits):
            changed = list(self._changes())
        for name, text, sheet in changed:
            if self.result.digits < 2.5 or name == "level":
                yield Cause(name, text, self._try(sheet, self._start(sheet))[1])
        if (
            self.found.free
            and self.sheet.kind == "flow"
            and "u" in self.sheet.values
            and self.result.digits < 2
        ):
            yield from self._frame_of_unknown_wave()

    def _frame_of_unknown_wave(self) -> Iterator[Cause]:
        """With the wave unknown, so is c: fit the wave to the other columns first."""
        rest = replace(self.sheet, values={r: v for r, v in self.sheet.values.items() if r != "u"})
        if rest.scored:
            guess, _ = self._try(rest, first_guess(rest, self.found.units))
            reference = self.fitter.reference(guess)
            with precision(self.bits):
                speed = reference.field.speed * guess.units.of("speed")
                still = self.sheet.changed("u", lambda u: u + speed)
            yield Cause(
                "frame",
                "the velocity is in the wave's moving frame",
                score(still, reference).digits,
            )

    def units(self) -> Iterator[Cause]:
        """Another wavelength, or columns that are a constant multiple of the true ones."""
        sheet, start = self.sheet, self.found.guess
        with precision(self.bits):
            shape = sinusoid(sheet) if sheet.kind != "spectrum" and self.result.digits < 2 else None
            if shape:
                start = replace(start, units=replace(start.units, wavelength=mpq(shape.wavelength)))
        if sheet.kind != "spectrum":
            guess, digits = self._try(sheet, start, ("length",))
            with precision(self.bits):
                length = significant(
                    2 * pi() * guess.units.of("length"), max(2, min(12, int(digits)))
                )
            yield Cause(
                "units", f"the file is in other units, with the wavelength {length}", digits
            )
            if sheet.kind == "flow":
                yield from self._multiples(guess)
        yield from self._multiples(self.found.guess)

    def _multiples(self, guess: Guess) -> Iterator[Cause]:
        sheet, reference, factors = self.sheet, self.fitter.reference(guess), []
        true = reference.values(sheet)
        with precision(self.bits):
            for role in sheet.scored:
                if (size := dot(true[role], true[role])) and (
                    factor := dot(sheet.values[role], true[role]) / size
                ) > 0:
                    sheet = sheet.changed(role, lambda v, f=factor: v / f)  # type: ignore[misc]
                    sheet = replace(
                        sheet, rounding={**sheet.rounding, role: sheet.rounding[role] / mpq(factor)}
                    )
                    factors += [f"{role} is {significant(factor, 6)} times too large"] * (
                        abs(factor - 1) > 1e-5
                    )
        if factors:
            yield Cause(
                "units",
                f"the file is in other units: {', '.join(factors)}",
                score(sheet, reference).digits,
            )

    def other_waves(self, named: list[dict[str, Any]]) -> Iterator[Cause]:
        """A wave other than the one that was named."""
        if self.found.free or self.found.wave.selection.depth:  # the guesses are of deep water
            return
        far = self.result.digits < 1.5
        start = first_guess(self.sheet, self.found.units) if far else self.found.guess
        guess, digits = self._try(self.sheet, start, ("wave",))
        if digits < self.result.digits + GAIN:
            return
        explained = False
        for name, text, selection in _other_waves(named):
            rough = Identified.of(selection, 6, "", self.found.units).guess.q2
            if abs(log10(rough * (1 - guess.q2) / (guess.q2 * (1 - rough)))) < 0.01 + 10.0**-digits:
                other = Identified.of(selection, self.found.wave.digits, "", self.found.units)
                result = score(self.sheet, other.reference).digits
                explained = explained or result > digits - GAIN
                yield Cause(name, text, result)
        if not explained:
            with precision(self.bits):
                crest, trough = self.fitter.reference(guess).state.y.ends()
                steepness = significant(
                    (crest - trough) / (2 * pi()), max(2, min(20, int(digits) - 1))
                )
            yield Cause(
                "other-wave", f"the file holds another wave, of steepness {steepness}", digits
            )

    def bad_row(self) -> Iterator[Cause]:
        """One row that is far worse than all the others."""
        row = self.result.row
        if len(self.whole.lines) > 2:
            rest = {
                role: errors[:row] + errors[row + 1 :]
                for role, errors in self.result.errors.items()
            }
            digits = min(-log10(summary(rest)[0]), self.result.written)
            yield Cause(
                "bad-row", f"one bad row, line {self.whole.lines[row]}, holds all the error", digits
            )


def diagnose(
    sheet: Sheet, found: Identified, result: Score, named: list[dict[str, Any]]
) -> list[Cause]:
    """The causes that explain the most, best first. `named` has the options that named a wave."""
    diagnosis = Diagnosis(sheet, found, result)
    causes: list[Cause] = []
    for search in (
        diagnosis.bad_row(),
        diagnosis.other_waves(named),
        diagnosis.changes(),
        diagnosis.offsets(),
        diagnosis.units(),
        few_modes(sheet, found, result),
    ):
        if any(c.digits > result.written - GAIN for c in causes):
            break
        try:
            causes += [c for c in search if c.digits >= max(result.digits, 0.5) + GAIN]
        except StokesError:  # a trial wave out of reach explains nothing
            continue
    return best_of(causes)
