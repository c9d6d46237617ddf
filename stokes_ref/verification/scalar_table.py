"""Tables of scalars, a wave a row. Some columns choose each wave, and the others are scored."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from gmpy2 import mpfr, mpq

from ..errors import FormatError, InputError
from ..formats.command import CURRENTS, arguments
from ..numerics.precision import (
    AMPLE_BITS,
    PLANNING_BITS,
    bits_for,
    difference,
    log10,
    pi,
    precision,
)
from ..numerics.text import exact_text, parse, significant, significant_digits
from ..progress import report
from ..readers.sheet import Sheet
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from ..wave.existence import select
from ..wave.wave import Wave, solve_selection
from .cause import GAIN, Cause, best_of
from .confusions import confusions
from .found import true_values
from .score import Score, Worst, summary, without_row
from .simplest import USUAL_GRAVITIES

MAX_ROWS = 20_000
_CHOOSERS = ("steepness", "ka", "height", "height_over_depth", "crest_speed", "speed")
_FLAT = {"speed": 1, "speed_squared": 1, "crest_speed": 1, "mean_flow_speed": 1, "branch": 1}
Truth = dict[str, mpfr] | None  # None where a row names no wave


def _length(sheet: Sheet, name: str) -> float:
    """How long a column's numbers are. The speeds are seldom chosen, and count as longer."""
    counts = [significant_digits(value) for value in sheet.values[name][:50]]
    return sum(counts) / len(counts) + {"speed": 3, "crest_speed": 1}.get(name, 0)


def choosers_of(sheet: Sheet) -> list[str]:
    """The columns that the author chose the waves by: of each alternative, the shortest."""

    def shortest(*names: str) -> list[str]:
        return sorted((n for n in names if n in sheet.values), key=partial(_length, sheet))[:1]

    size = shortest("length", "period") if "height" in sheet.values else []
    depth = shortest("depth") if size else shortest("kd", "depth", "length_over_depth")
    usable = [n for n in _CHOOSERS if (n == "height") == bool(size) and (depth or "depth" not in n)]
    if not (main := shortest(*usable)):
        raise FormatError(
            "no column chooses the waves; give one of steepness, ka, speed, or height with length"
        )
    others = [*size, *shortest("gravity")] if size else shortest("branch") * (main == ["speed"])
    return [*main, *others, *depth, *shortest(*CURRENTS)]


class ScalarTable:
    """One table, and the waves of its rows. `water` has the options that hold for all of them."""

    def __init__(
        self, sheet: Sheet, digits: int, water: dict[str, Any], wave: Wave | None = None
    ) -> None:
        if len(sheet.lines) > (1 if wave else MAX_ROWS):
            raise InputError(
                "a table of scalars names its own waves, a wave a row; leave the wave options out"
                if wave
                else f"the table has over {MAX_ROWS} waves, which is the limit; split it"
            )
        self.sheet, self.digits, self.water = sheet, digits, water
        self.given = [] if wave else choosers_of(sheet)
        self.scored = [name for name in sheet.values if name not in self.given]
        if not self.scored:
            raise FormatError(
                "the table has nothing to score; add a column such as speed or energy"
            )
        rows = range(len(sheet.lines))
        self.truths: list[Truth] = [true_values(wave)] if wave else [self._truth(j) for j in rows]

    def _options(self, given: dict[str, mpq]) -> dict[str, Any]:
        """A row's numbers as the options of `solve`."""
        water = {
            n: v
            for n, v in self.water.items()
            if not (n in CURRENTS and set(given) & set(CURRENTS))
        }
        options = {
            **{n: v for n, v in water.items() if n != "gravity" or "height" in given},
            **given,
        }
        with precision(bits_for(self.digits) + AMPLE_BITS):
            if ratio := options.pop("length_over_depth", None):
                options["kd"] = parse(significant(2 * pi() / ratio, self.digits + 10))
        options["depth"] = options.pop("kd", options.get("depth"))
        if "height_over_depth" in options:
            options["ka"] = options.pop("height_over_depth") * (options["depth"] or 0) / 2
        return options

    def _truth(self, row: int, meant: dict[str, mpq] | None = None) -> Truth:
        """The true scalars of a row's wave. Of several waves with its speed, the nearest."""
        report(f"row {row + 1} of {len(self.sheet.lines)}")
        values = {role: column[row] for role, column in self.sheet.values.items()}
        given = meant or {self.given[0]: values[self.given[0]]}
        options = self._options({**given, **{name: values[name] for name in self.given[1:]}})
        name, value = next(iter(given.items()))
        if value == _FLAT.get(name, 0) and name != "height" and options["depth"] is None:
            return {role: mpfr(_FLAT.get(role, 0)) for role in values}
        branches: list[Any] = [int(options.pop("branch"))] if "branch" in options else [None]
        if name == "speed" and branches == [None] and 1 < value < 2:
            branches = branches_with(DEEP, value)[:6]
        truths = []
        for branch in branches:
            with suppress(InputError):
                wave = solve_selection(select(**options, branch=branch), self.digits)
                truths.append(true_values(wave))
        return min(
            truths,
            key=lambda t: max(abs(self._error(n, values[n], t)) for n in self.scored),
            default=None,
        )

    @staticmethod
    def _error(name: str, value: mpq, truth: Truth, by_decade: bool = False) -> mpfr:
        """A relative error. It is 1 for a wrong branch, and for a number that the wave lacks."""
        if truth is None or name not in truth or name == "branch":
            return mpfr(truth is None or truth.get(name) != value)
        with precision(PLANNING_BITS):
            return difference(value, truth[name]) / _scale(value, truth[name], by_decade)

    def score(
        self, sheet: Sheet | None = None, truths: list[Truth] | None = None, by_decade: bool = False
    ) -> Score:
        """Relative errors. Each number's rounding caps the score, unless the number is exact."""
        sheet, truths, written = sheet or self.sheet, truths or self.truths, self.digits - 5.0
        errors: dict[str, Any] = {}
        for name in self.scored:
            rows = list(zip(sheet.values[name], sheet.columns[name].places, truths))
            errors[name] = [self._error(name, value, truth, by_decade) for value, _, truth in rows]
            for (value, place, truth), error in zip(rows, errors[name]):
                if truth and name in truth and name != "branch" and log10(error) > 2 - self.digits:
                    written = min(written, log10(2 * _scale(value, truth[name], by_decade)) - place)
        largest, rms, name, row = summary(errors)
        truth, line, value = (
            truths[row],
            sheet.own_lines.get(name, sheet.lines[row]),
            sheet.values[name][row],
        )
        if truth is None or name not in truth:
            name = name if truth else self.given[0]
            absent = "absent from this wave" if truth else "no such wave"
            worst = Worst(line, name, exact_text(sheet.values[name][row]), absent, "1.0e+00")
        else:
            finest = _scale(value, truth[name], False) * mpfr(10) ** -self.digits
            worst = Worst.of(line, name, value, truth[name], largest, finest)
        return Score(errors, largest, rms, written, written, row, worst)

    def _causes(self, result: Score) -> Iterator[Cause]:
        sheet, row = self.sheet, result.row
        if len(sheet.lines) > 2:
            text = f"one bad row, line {sheet.lines[row]}, holds all the error"
            yield Cause("bad-row", text, without_row(result, row))
        with precision(4 * self.digits + AMPLE_BITS):
            changed = list(self._changes(result))
        for name, text, other in changed:
            yield Cause(name, text, self.score(other).digits)
        column = sheet.values[self.given[0]] if self.given else []
        for j, (cause, text, name, value) in enumerate(
            confusions(self.given[0], column[row]) if column else ()
        ):
            trial = self._truth(row, {name: value})
            if trial and self.score(sheet.rows([row]), [trial]).digits > result.digits + GAIN:
                meant = [{name: list(confusions(self.given[0], v))[j][3]} for v in column if v > 0]
                if len(meant) == len(column):
                    truths = [self._truth(k, options) for k, options in enumerate(meant)]
                    yield Cause(cause, text, self.score(sheet, truths).digits)
        yield from self._other_gravity(result)
        yield from self._low_order(result)

    def _other_gravity(self, result: Score) -> Iterator[Cause]:
        """One of the usual values of g, where the table states none."""
        worst = self.sheet.rows([result.row])
        is_assumed = "height" in self.given and "gravity" not in self.given
        for gravity in map(exact_text, USUAL_GRAVITIES if is_assumed else ()):
            water = {**self.water, "gravity": gravity}
            if ScalarTable(worst, self.digits, water).score().digits > result.digits + 1:
                digits = ScalarTable(self.sheet, self.digits, water).score().digits
                yield Cause(
                    "gravity",
                    f"g is {gravity}",
                    digits,
                    tuple(arguments({"gravity": gravity}).split()),
                )
                return

    def _changes(self, result: Score) -> Iterator[tuple[str, str, Sheet]]:
        sheet, name, truth = self.sheet, result.worst.column, self.truths[result.row]
        if (
            truth is None
            or not truth.get(name)
            or not sheet.values[name][result.row]
            or name == "branch"
        ):
            return
        factor = sheet.values[name][result.row] / truth[name]
        yield "sign", f"the sign of {name} is flipped", sheet.changed(name, lambda v: -v)
        if name == "speed":
            text = "the speed column holds c² (the speed squared), not c"
            yield "speed-squared", text, sheet.changed(name, lambda v: abs(v) ** mpfr(0.5))
        if name == "speed_squared":
            text = "the column for c² (the speed squared) holds c"
            yield "speed-squared", text, sheet.changed(name, lambda v: v * v)
        short = parse(significant(factor, 4))  # one row is off by some factor, whatever is wrong
        factor = short if abs(factor / short - 1) < 1e-7 else factor if len(sheet.lines) > 1 else 1
        if factor > 0 and abs(factor - 1) > 1e-3:
            text = f"{name} is off by a factor of {exact_text(parse(significant(factor, 6)))}"
            yield "units", text, sheet.changed(name, lambda v: v / factor)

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


def _scale(value: mpq, true: mpfr, by_decade: bool) -> mpfr:
    """The true value's size; or the power of ten above it, where significant digits are counted."""
    size = abs(true) or mpfr(1)
    return mpfr(10) ** math.floor(log10(max(size, abs(value))) + 1) if by_decade else size
