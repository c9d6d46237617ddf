"""The score: correct digits, capped by the digits that the file carries (after NIST's StRD)."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..errors import FormatError
from ..numerics.precision import DOUBLE_BITS, Number, difference, log2, log10, precision
from ..numerics.text import scientific, significant
from ..pickling import pickled_by_name
from ..progress import report
from ..readers.sheet import COORDINATES, Sheet
from .kinds import KINDS
from .view import View

CHUNK = 4000  # rows that are held as numbers at one time
FARTHEST_BITS = 200  # a point may be so many binary orders of wavelengths away
COARSEST_ROUNDING = 1e-3  # in radians; a coarser coordinate, such as 0.5, is meant as it stands
NEAR_ROUNDING = 1.3  # digits within which the rounding of coordinates may account for an error
Errors = dict[str, Sequence[Any]]  # for each column, (value − true value)/scale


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
        cls, line: int, column: str, value: Number, expected: Number, error: mpfr, finest: Number
    ) -> Worst:
        """With both numbers to two places past their difference, but none under `finest`."""
        with precision(DOUBLE_BITS):
            gap = max(abs(difference(value, expected)), 100 * finest)
        last = math.floor(log10(gap)) - 2

        def shown(number: Number) -> str:
            count = math.floor(log10(number)) - last + 1 if number else 0
            return significant(number, count) if count > 0 else "0"

        return cls(line, column, shown(value), shown(expected), scientific(error, 2))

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


def floor_tenth(digits: float) -> float:
    """A score as it is reported: rounded down, and never under 0."""
    return max(0.0, math.floor(max(digits, 0) * 10 + 1e-9) / 10)


def summary(errors: Errors) -> tuple[mpfr, mpfr, str, int]:
    """The largest error, the rms error, and the column and row of the largest."""
    with precision(DOUBLE_BITS):
        largest = {role: max(map(abs, column)) for role, column in errors.items()}
        role = max(largest, key=largest.__getitem__)
        row = next(j for j, error in enumerate(errors[role]) if abs(error) == largest[role])
        top = largest[role] or 1
        squares = [sum((e / top) ** 2 for e in column) / len(column) for column in errors.values()]
        return mpfr(largest[role]), top * gmpy2.sqrt(max(squares)), role, row


def _coordinate_digits(sheet: Sheet, view: View) -> float:
    """The digits that rounded coordinates leave. Evenly spaced ones are taken as exact."""
    turns = {"phase": 2 * view.shape.pi, "t": view.speed / view.length, "k": 0}
    digits = math.inf
    for role in (role for role in COORDINATES[sheet.kind] if role in sheet.values):
        distinct = sorted(set(sheet.values[role][:500]))
        moved = abs(sheet.rounding[role] * turns.get(role, 1 / view.length)) / view.width
        uneven = len({b - a for a, b in zip(distinct, distinct[1:])}) > 1
        if uneven and moved < COARSEST_ROUNDING:
            digits = min(digits, -log10(moved))
    return digits


class Comparison:
    """Compares sheets with one wave, which `viewer` shows at the working precision."""

    def __init__(self, viewer: Callable[[], View], bits: int, digits: float) -> None:
        self.viewer, self._bits, self._digits = viewer, bits, digits

    def working(self, rows: Sheet) -> Any:
        """The precision for some rows: more, the larger their numbers are beside the wave."""
        with precision(self._bits):
            view = self.viewer()
            far = [
                max(map(abs, rows.values[r])) for r in COORDINATES[rows.kind] if r in rows.values
            ]
            reach = log2(max(1, max(far) / view.length, abs(view.level / view.length)))
        if reach > FARTHEST_BITS:
            raise FormatError(
                f"a point on lines {min(rows.lines)} to {max(rows.lines)} is over 1e60 "
                "wavelengths away; check it"
            )
        return precision(self._bits + int(reach))

    def _errors(self, rows: Sheet) -> dict[str, tuple[list[mpfr], mpfr]]:
        """Each column's errors over its scale in these rows, and that scale."""
        with self.working(rows):
            found = {}
            for role, true in KINDS[rows.kind].expected(rows, self.viewer()).items():
                errors, bits = [], rows.binary
                for value, wave, rest in zip(rows.values[role], true.wave, true.rest):
                    whole, scale = mpfr(wave + rest), true.scale
                    if bits and mpfr(value, bits) == mpfr(whole, bits):  # see gold.with_its_type
                        scale = max(scale, abs(whole))
                    errors.append(mpfr(difference(value, whole) / scale, DOUBLE_BITS))
                found[role] = errors, true.scale
            return found

    def _kept(self, errors: list[mpfr]) -> Sequence[Any]:
        """A chunk's errors, packed as doubles if those can hold them."""
        if len(errors) < CHUNK or self._digits > 250:
            return errors
        return array("d", (max(-1e300, min(e, 1e300)) for e in errors))

    def score(self, sheet: Sheet) -> Score:
        """Compare every row."""
        chunks: dict[str, list[tuple[Any, mpfr]]] = {}
        for start in range(0, len(sheet.lines), CHUNK):
            report(f"row {start + 1} of {len(sheet.lines)}")
            rows = sheet.rows(range(start, min(start + CHUNK, len(sheet.lines))))
            for role, (part, scale) in self._errors(rows).items():
                chunks.setdefault(role, []).append((self._kept(part), scale))
        scales = {role: max(scale for _, scale in parts) for role, parts in chunks.items()}
        errors: Errors = {}
        with precision(DOUBLE_BITS):
            for role, top in scales.items():
                parts = chunks.pop(role)
                joined = errors[role] = parts[0][0][:0]
                for kept, scale in parts:
                    joined.extend(max(-1e300, min(e * scale / top, 1e300)) for e in kept)
        largest, rms, role, row = summary(errors)
        worst_row = sheet.rows([row])
        with self.working(worst_row):
            view = self.viewer()
            true = KINDS[sheet.kind].expected(worst_row, view)[role]
            written = min(-log10(sheet.rounding[r] / scales[r]) for r in sheet.scored)
            written = carried = min(written, self._digits - 2)
            if abs((allowed := _coordinate_digits(sheet, view)) + log10(largest)) < NEAR_ROUNDING:
                carried = min(carried, max(allowed, -log10(largest)))
            expected, finest = true.wave[0] + true.rest[0], scales[role] / mpfr(10) ** self._digits
            worst = Worst.of(
                sheet.lines[row], role, sheet.values[role][row], mpfr(expected), largest, finest
            )
        return Score(errors, largest, rms, written, carried, row, worst)
