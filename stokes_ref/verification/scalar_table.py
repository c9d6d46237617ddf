"""Tables of scalars, a wave a row. One column chooses each wave, and the others are scored."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from gmpy2 import mpfr, mpq

from ..errors import FormatError, InputError
from ..formats.command import CURRENTS
from ..formats.sheet import Sheet
from ..numerics.precision import difference, log10, precision
from ..numerics.text import exact_text
from ..progress import report
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from ..wave.existence import select
from ..wave.units import Units
from ..wave.wave import Wave, solve_selection
from .cause import GAIN, Cause, best_of
from .diagnosis import confusions
from .score import Score, Worst, summary

MAX_ROWS = 20_000
_CHOOSERS = ("steepness", "ka", "height", "crest_speed", "speed")
_FLAT = {"speed": 1, "speed_squared": 1, "crest_speed": 1}
Truth = dict[str, mpfr] | None  # None where a row names no wave


def true_values(wave: Wave, units: Units | None = None) -> dict[str, mpfr]:
    """Every scalar that a table or a header may hold. One that the wave lacks counts as 0."""
    values = wave.values_in(units or wave.units)
    with precision(wave.state.y.bits):
        return {
            "depth": mpfr(0),
            "volume_flux": mpfr(0),
            **values,
            "speed_squared": values["speed"] ** 2,
            "branch": mpfr(wave.branch or 0),
        }


def _length(sheet: Sheet, name: str) -> float:
    texts = [exact_text(v).split("e")[0].lstrip("-0.") for v in sheet.values[name][:50]]
    return sum(map(len, texts)) / len(texts) + {"speed": 3, "crest_speed": 1}.get(name, 0)


def chooser_of(sheet: Sheet) -> str:
    """The column that the author chose the waves by: the one with the shortest numbers."""
    has_size = "length" in sheet.values or "period" in sheet.values
    names = [n for n in _CHOOSERS if n in sheet.values and (n == "height") == has_size]
    if not names:
        raise FormatError(
            "no column chooses the waves; give one of steepness, ka, speed, or height with length"
        )
    return min(names, key=partial(_length, sheet))


class ScalarTable:
    """One table, and the waves of its rows."""

    def __init__(
        self, sheet: Sheet, digits: int, gravity: mpq | None, wave: Wave | None = None
    ) -> None:
        if len(sheet.lines) > (1 if wave else MAX_ROWS):
            raise InputError(
                "a table of scalars names its own waves, a wave a row; leave the wave options out"
                if wave
                else f"the table has over {MAX_ROWS} waves, which is the limit; split it"
            )
        self.sheet, self.digits, self.gravity = sheet, digits, gravity
        self.chooser = "" if wave else chooser_of(sheet)
        sizes = (n for n in ("length", "period") if n in sheet.values)
        size = sorted(sizes, key=partial(_length, sheet))[:1]
        self.given = [
            self.chooser,
            "branch",
            *([*size, "gravity"] if self.chooser == "height" else []),
            "depth",
            *sorted((n for n in CURRENTS if n in sheet.values), key=partial(_length, sheet))[:1],
        ]
        self.truths: list[Truth] = (
            [true_values(wave)] if wave else [self._truth(j) for j in range(len(sheet.lines))]
        )
        self.scored = [name for name in sheet.values if wave or name not in self.given]
        if not self.scored:
            raise FormatError(
                "the table has nothing to score; add a column such as speed or energy"
            )

    def _truth(self, row: int, name: str | None = None, value: mpq | None = None) -> Truth:
        """The true scalars of a row's wave. Of several waves with its speed, the nearest."""
        report(f"row {row + 1} of {len(self.sheet.lines)}")
        values = {role: column[row] for role, column in self.sheet.values.items()}
        options: dict[str, Any] = {role: values[role] for role in self.given[2:] if role in values}
        if self.chooser == "height":
            options.setdefault("gravity", self.gravity)
        name, value = name or self.chooser, values[self.chooser] if value is None else value
        if value == _FLAT.get(name, 0) and name != "height":
            return {role: mpfr(_FLAT.get(role, 0)) for role in values}
        branches: list[Any] = [None]
        if name == "speed" and 1 < value < 2:
            branches = (
                [int(values["branch"])] if "branch" in values else branches_with(DEEP, value)[:6]
            )
        truths = []
        for branch in branches:
            try:
                selection = select(**{name: value}, **options, branch=branch)
                truths.append(true_values(solve_selection(selection, self.digits)))
            except InputError:
                continue
        return min(
            truths,
            key=lambda t: max(
                abs(difference(values[n], t[n]) / (t[n] or 1)) for n in values if n != name
            ),
            default=None,
        )

    def score(
        self, sheet: Sheet | None = None, others: list[Truth] | None = None, by_decade: bool = False
    ) -> Score:
        """Relative errors. A number written with few digits is excused its own rounding."""
        sheet, truths = sheet or self.sheet, list[Truth](others or self.truths)
        errors: dict[str, list[mpfr]] = {name: [] for name in self.scored}
        carried = []
        with precision(64):
            for name in self.scored:
                allowed = []
                for value, place, truth in zip(
                    sheet.values[name], sheet.columns[name].places, truths
                ):
                    scale = (abs(truth[name]) if truth else 0) or mpfr(1)
                    scale = (
                        mpfr(10) ** math.floor(log10(max(scale, abs(value))) + 1)
                        if by_decade
                        else scale
                    )
                    errors[name].append(
                        difference(value, truth[name]) / scale if truth else mpfr(1)
                    )
                    exact = truth is not None and abs(errors[name][-1]) < mpfr(10) ** (
                        2 - self.digits
                    )
                    allowed.append(math.inf if exact else log10(2 * scale) - place)
                carried.append(min(*allowed, self.digits - 5))
        largest, rms, name, row = summary(errors)
        truth, written = truths[row], min(carried)
        shown = min(-log10(largest), written) + 2
        worst = Worst.of(
            sheet.own_lines.get(name, sheet.lines[row]),
            name,
            sheet.values[name][row],
            truth[name] if truth else mpfr(0),
            largest,
            shown,
        )
        if truth is None:
            worst = replace(
                worst,
                column=self.chooser,
                value=exact_text(sheet.values[self.chooser][row]),
                expected="no such wave",
            )
        own_rounding = (
            log10(2 * (abs(truth[name]) or 1)) - sheet.columns[name].places[row]
            if truth
            else math.inf
        )
        limit = (
            written
            if -log10(largest) >= own_rounding - 1 - by_decade
            else max(written, -log10(largest) + 1.1)
        )
        return Score(errors, largest, rms, written, limit, row, worst)

    def _causes(self, result: Score) -> Iterator[Cause]:
        sheet, row = self.sheet, result.row
        if len(sheet.lines) > 2:
            rest = {
                name: errors[:row] + errors[row + 1 :] for name, errors in result.errors.items()
            }
            digits = min(-log10(summary(rest)[0]), result.written)
            yield Cause(
                "bad-row", f"one bad row, line {sheet.lines[row]}, holds all the error", digits
            )
        with precision(4 * self.digits + 64):
            changed = list(self._changes(result))
        for name, text, other in changed:
            yield Cause(name, text, self.score(other).digits)
        for j, (cause, text, name, value) in enumerate(
            confusions(self.chooser, sheet.values[self.chooser][row]) if self.chooser else ()
        ):
            trial = self._truth(row, name, value)
            if trial and self.score(sheet.rows([row]), [trial]).digits > result.digits + GAIN:
                meant = [
                    list(confusions(self.chooser, v))[j][3] for v in sheet.values[self.chooser]
                ]
                yield Cause(
                    cause,
                    text,
                    self.score(
                        sheet, [self._truth(k, name, v) for k, v in enumerate(meant)]
                    ).digits,
                )
        yield from self._low_order(result)

    def _changes(self, result: Score) -> Iterator[tuple[str, str, Sheet]]:
        sheet, name, truth = self.sheet, result.worst.column, self.truths[result.row]
        if truth is None or not truth[name] or not sheet.values[name][result.row]:
            return
        factor = sheet.values[name][result.row] / truth[name]
        yield "sign", f"the sign of {name} is flipped", sheet.changed(name, lambda v: -v)
        if name == "speed":
            yield (
                "speed-squared",
                "the speed column holds c² (the speed squared), not c",
                sheet.changed(name, lambda v: abs(v) ** mpfr(0.5)),
            )
        if name == "speed_squared":
            yield (
                "speed-squared",
                "the column for c² (the speed squared) holds c",
                sheet.changed(name, lambda v: v * v),
            )
        if len(sheet.lines) > 1 and factor > 0 and abs(factor - 1) > 1e-3:
            yield (
                "units",
                f"{name} is in other units, {float(min(factor, 1e300)):.6g} times too large",
                sheet.changed(name, lambda v: v / factor),
            )

    def _low_order(self, result: Score) -> Iterator[Cause]:
        """Errors that grow like a whole power of the height, from the first term left out."""
        errors = result.errors.get(result.worst.column, [])
        points = sorted(
            (log10(t["ka"]), log10(e), j)
            for j, (t, e) in enumerate(zip(self.truths, errors))
            if t and t.get("ka") and -log10(e) < result.written - 1
        )
        slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in zip(points, points[1:3]) if b[0] > a[0]]
        power = round(slopes[0]) if len(slopes) == 2 else 0
        if 1 <= power <= 16 and all(abs(slope - power) < 0.6 for slope in slopes):
            text = (
                f"low-order theory: the error grows like (kH/2)^{power}. On waves a tenth as high"
            )
            yield Cause(
                "low-order", text, min(result.written, -log10(result.largest) + max(power, GAIN))
            )

    def diagnose(self, result: Score) -> list[Cause]:
        """The likely causes."""
        return best_of(
            [c for c in self._causes(result) if c.digits >= max(result.digits, 0) + GAIN]
        )
