"""Tables of scalars, a wave a row. Some columns choose each wave, and the others are scored."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from gmpy2 import mpfr, mpq

from ..errors import FormatError, InputError
from ..formats.command import CURRENTS
from ..numerics.precision import PLANNING_BITS, difference, log10, precision
from ..numerics.text import exact_text, significant_digits
from ..progress import report
from ..readers.sheet import Document, Sheet, Unused
from ..wave.units import TOTAL_KINDS
from .choosers import SPEEDS, ranges_of, water_choosers
from .claims import CheckedClaims, check_claims, row_claims
from .finding import on_each_branch
from .found import PERIODIC_ONLY, Found
from .judgement import digits_shown
from .report import Report
from .request import Request
from .score import Score, Worst, summary
from .statement import Statement, firm_claims, stated_by

MAX_ROWS = 20_000
_CHOOSERS = ("steepness", "ka", "height", "height_over_depth", "crest_speed", "speed")
Truth = dict[str, mpfr] | None  # None where a row names no wave


def _length(sheet: Sheet, name: str) -> float:
    """How long a column's numbers are. The speeds are seldom chosen, and count as longer."""
    counts = [significant_digits(value) for value in sheet.values[name][:50]]
    return sum(counts) / len(counts) + {"speed": 3, "crest_speed": 1}.get(name, 0)


def choosers_of(sheet: Sheet, is_solitary: bool) -> list[str]:
    """The columns that the author chose the waves by: of each alternative, the shortest."""

    def shortest(*names: str) -> list[str]:
        return sorted((n for n in names if n in sheet.values), key=partial(_length, sheet))[:1]

    if is_solitary:
        if not (main := shortest("height", "height_over_depth")):
            raise FormatError("no column chooses the solitary waves; give one for `height`")
        return [*main, *shortest("gravity"), *shortest("depth")]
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
    """One table, and the waves of its rows.

    `choosers` are the columns that choose the waves; none, if the statement names the one wave.
    """

    def __init__(self, sheet: Sheet, digits: int, stated: Statement, choosers: list[str]) -> None:
        self.sheet, self.digits, self.stated, self.choosers = sheet, digits, stated, choosers
        self.scored = [name for name in sheet.values if name not in choosers]
        if not self.scored:
            raise FormatError(
                "the table has nothing to score; add a column such as speed or energy"
            )
        self.truths = [self._truth(row)[1] for row in range(len(sheet.lines))]

    def _truth(self, row: int) -> tuple[Found | None, Truth]:
        """A row's wave and its scalars. Of several waves with its speed, it is the nearest."""
        report(f"row {row + 1} of {len(self.sheet.lines)}")
        values = {role: column[row] for role, column in self.sheet.values.items()}
        numbers = {name: values[name] for name in self.choosers}
        if not numbers:
            found = Found.solved(self.stated, self.digits)
            return found, found.values()
        main, tiny, waves = self.choosers[0], mpq(1, 10**self.digits), []
        if is_flat := numbers[main] == int(main in SPEEDS):  # it is the limit of low waves
            numbers[main] += {"speed": tiny**4, "crest_speed": -(tiny**2)}.get(main, tiny**2)
        numbers |= {"branch": int(numbers["branch"])} if "branch" in numbers else {}
        for statement in on_each_branch(self.stated.changed(numbers)):
            with suppress(InputError):
                found = Found.solved(statement, self.digits)
                truth = found.values()
                truth |= {n: mpfr(0) for n, v in truth.items() if is_flat and abs(v) < tiny}
                waves.append(
                    (max(abs(self._error(n, values[n], truth)) for n in self.scored), found, truth)
                )
        return min(waves, key=lambda wave: wave[0])[1:] if waves else (None, None)

    def is_rounding(self, result: Score) -> bool:
        """Whether the rounding of the numbers that choose its wave accounts for the worst error."""
        claims = row_claims(self.sheet, result.row)
        ranges = ranges_of(claim for claim in claims if claim.role in self.choosers)
        if not ranges or (found := self._truth(result.row)[0]) is None:
            return False
        worst = [claim for claim in claims if claim.role == result.worst.column]
        return any(
            check.holds for check in check_claims(worst, replace(found, ranges=ranges)).checks
        )

    @staticmethod
    def _error(name: str, value: mpq, truth: Truth, by_decade: bool = False) -> mpfr:
        """A relative error. It is 1 for a wrong branch, and for a number that the wave lacks."""
        if truth is None or name not in truth or name == "branch":
            return mpfr(truth is None or truth.get(name) != value)
        with precision(PLANNING_BITS):
            return difference(value, truth[name]) / _scale(value, truth[name], by_decade)

    def score(self, sheet: Sheet | None = None, by_decade: bool = False) -> Score:
        """Relative errors. Each number's rounding caps the score, unless the number is exact."""
        sheet, truths, written = sheet or self.sheet, self.truths, self.digits - 5.0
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
            name = name if truth else self.choosers[0]
            absent = "absent from this wave" if truth else "no such wave"
            worst = Worst(line, name, exact_text(sheet.values[name][row]), absent, "1.0e+00")
        else:
            finest = _scale(value, truth[name], False) * mpfr(10) ** -self.digits
            worst = Worst.of(line, name, value, truth[name], largest, finest)
        return Score(errors, largest, rms, written, written, row, worst)


def _scale(value: mpq, true: mpfr, by_decade: bool) -> mpfr:
    """The true value's size; or the power of ten above it, where significant digits are counted."""
    size = abs(true) or mpfr(1)
    return mpfr(10) ** math.floor(log10(max(size, abs(value))) + 1) if by_decade else size


def _of_one_kind(sheet: Sheet, stated: Statement) -> tuple[Sheet, Statement, list[Unused]]:
    """Totals beside a height and no length are a solitary wave's. What a wave lacks is listed."""
    has = set(sheet.values)
    if has & set(TOTAL_KINDS) and "height" in has and not has & {*PERIODIC_ONLY[:4]}:
        stated = stated.changed({"solitary": 1})
    others = [n for n in (PERIODIC_ONLY if stated.is_solitary else TOTAL_KINDS) if n in has]
    kept = {name: column for name, column in sheet.values.items() if name not in others}
    return replace(sheet, values=kept), stated, list(map(Unused, others))


def judge_table(document: Document, request: Request, require: float) -> tuple[ScalarTable, Report]:
    """A table and its verdict. Its header states the water of all its rows, or its one wave."""
    (sheet, *more), claims = document.sheets, firm_claims(document)
    sheet, stated, others = _of_one_kind(sheet, stated_by(document, request))
    digits = digits_shown([sheet])
    if len(sheet.lines) > (1 if request.selector else MAX_ROWS):
        raise InputError(
            "a table of scalars names its own waves, a wave a row; leave the wave options out"
            if request.selector
            else f"the table has over {MAX_ROWS} waves, which is the limit; split it"
        )
    stated = stated if len(sheet.lines) == 1 else replace(stated, options={})
    choosers = [] if stated.options else choosers_of(sheet, stated.is_solitary)
    is_scaled = choosers and "height" not in choosers and not stated.is_solitary
    own = {"gravity"} if is_scaled else set()  # then g is 1
    own |= {"depth"} if {"kd", "length_over_depth"} & set(choosers) else set()
    own |= {*choosers, *(CURRENTS if set(CURRENTS) & set(choosers) else ())}
    water = [r for r in water_choosers(claims, stated, "depth" in request.options) if r not in own]
    stated = stated.changed(dict.fromkeys(own) | {r: claims[r].number.value for r in water})
    table, notes = ScalarTable(sheet, digits, stated, choosers), list(document.notes)
    is_own = document.options is not None and not choosers
    result = table.score(by_decade=is_own)
    if not result.within_rounding and table.is_rounding(result):
        result = replace(result, carried=result.digits)
        notes.append(f"the rounding of {', '.join(choosers)} accounts for the largest error")
    if choosers:
        wave: dict[str, Any] = {"source": "data", "chosen_by": choosers[0]}
        used = [claims[role] for role in water]
        checked = CheckedClaims([], [], [c for c in document.claims if c not in used])
    else:
        found = Found.solved(stated, digits, "options" if request.selector else "header")
        wave = {"source": found.source, "options": found.wave.selection.arguments()}
        checked = check_claims(document.claims, found)
    unused = [Unused(c.name) for c in checked.rest] + [Unused(f"line {s.lines[0]}") for s in more]
    return table, Report.of(
        [*document.unused, *others, *unused],
        request.strict,
        layout="table of scalars",
        wave=wave,
        require=require,
        score=result,
        sheet=sheet,
        claims=checked.checks,
        notes=notes,
        others=tuple(checked.scores),
    )
