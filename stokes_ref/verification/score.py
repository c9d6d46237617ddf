"""The score: correct digits, capped by the digits that the file carries (after NIST's StRD)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..formats.sheet import COORDINATES, Sheet
from ..numerics.precision import LOG2_10, Number, difference, log10, precision
from ..numerics.text import scientific, significant
from ..pickling import pickled_by_name
from .reference import Reference

Errors = dict[str, list[mpfr]]  # for each column, (value − true value)/scale


@pickled_by_name
@dataclass(frozen=True)
class Worst:
    """The row with the largest error."""

    line: int
    column: str
    value: str
    expected: str
    error: str

    @classmethod
    def of(
        cls, line: int, column: str, value: Number, expected: Number, error: mpfr, digits: float
    ) -> Worst:
        """With enough digits of each number to show the difference."""
        shown = max(2, math.floor(digits))
        return cls(
            line,
            column,
            significant(value, shown),
            significant(expected, shown),
            scientific(error, 2),
        )

    def as_dict(self) -> dict[str, Any]:
        """The row as JSON."""
        return dict(vars(self))


@pickled_by_name
@dataclass(frozen=True)
class Score:
    """How one sheet compares with a wave. Errors are relative to each column's scale."""

    errors: Errors
    largest: mpfr
    rms: mpfr
    written: float  # the digits that the rounding of the scored columns allows
    carried: float  # the same, with the rounding of the coordinates where it accounts for the error
    row: int  # the index of the worst row
    worst: Worst

    @property
    def digits(self) -> float:
        """The correct digits."""
        return min(-log10(self.largest), self.carried)

    @property
    def within_rounding(self) -> bool:
        """Whether the file's rounding, or a cut-off last digit, accounts for the error."""
        return -log10(self.largest) >= self.carried - 1


def summary(errors: Errors) -> tuple[mpfr, mpfr, str, int]:
    """The largest error, the rms error, and the column and row of the largest."""
    with precision(53):
        sizes = {role: [abs(e) for e in column] for role, column in errors.items()}
        role = max(sizes, key=lambda r: max(sizes[r]))
        squares = [sum(e * e for e in column) / len(column) for column in sizes.values()]
        largest = max(sizes[role])
        return largest, gmpy2.sqrt(max(squares)), role, sizes[role].index(largest)


def _coordinate_digits(sheet: Sheet, reference: Reference) -> float:
    """The digits that rounded coordinates leave. Evenly spaced ones are taken as exact."""
    digits = math.inf
    for role in COORDINATES[sheet.kind] if sheet.kind != "spectrum" else ():
        distinct = sorted(set(sheet.values[role][:500]))
        if len({b - a for a, b in zip(distinct, distinct[1:])}) > 1 and sheet.rounding[role]:
            with precision(53):
                moved = sheet.rounding[role] / reference.units.of("length")
                if moved < 1e-3:  # a coarser number, such as 0.5, is meant as it stands
                    digits = min(digits, -log10(moved))
    return digits


def score(sheet: Sheet, reference: Reference) -> Score:
    """Compare a sheet with a wave."""
    true = reference.values(sheet)
    scales = {role: reference.scale(sheet, role, true) for role in true}
    with precision(53):
        errors = {
            role: [
                difference(value, expected) / scales[role]
                for value, expected in zip(sheet.values[role], column)
            ]
            for role, column in true.items()
        }
        carried = min(-log10(sheet.rounding[role] / scales[role]) for role in sheet.scored)
    largest, rms, role, row = summary(errors)
    written = carried = min(carried, reference.accuracy / LOG2_10 - 2)
    if (allowed := _coordinate_digits(sheet, reference)) > -log10(largest) - 1.3:
        carried = min(carried, max(allowed, -log10(largest)))
    shown = (
        min(-log10(largest), carried) + 2 + min(0.0, log10(true[role][row]) - log10(scales[role]))
    )
    expected = true[role][row] if shown >= 2 else mpfr(0)
    worst = Worst.of(
        sheet.lines[row], role, sheet.values[role][row], expected, largest, max(shown, 2)
    )
    return Score(errors, largest, rms, written, carried, row, worst)
