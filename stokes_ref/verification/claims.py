"""Whether the numbers that a file states are true of its wave.

Each holds to its own rounding, and to what the rounding of the numbers that chose the wave allows.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from gmpy2 import mpfr, mpq

from ..numerics.precision import DOUBLE_BITS, difference, precision
from ..numerics.text import significant
from ..pickling import pickled_by_name
from ..readers.header import Claim
from ..readers.sheet import Sheet
from .found import Found
from .models import OUT_OF_REACH, Solutions
from .score import Score, Worst

HALF_A_UNIT = mpq(51, 100)  # with a little for a number that was rounded twice
_OF_A_BED = ("depth", "kd", "height_over_depth", "length_over_depth")


@pickled_by_name
@dataclass(frozen=True)
class ClaimCheck:
    """Whether a number that the file states is right to its rounding."""

    name: str
    line: int
    stated: str
    true: str
    holds: bool


@dataclass(frozen=True)
class CheckedClaims:
    """The claims that were compared, a score for each that is wrong, and the rest."""

    checks: list[ClaimCheck]
    scores: list[Score]
    rest: list[Claim]


class Allowance:
    """The values that a wave's scalars take while its rounded numbers go over their ranges."""

    def __init__(self, found: Found) -> None:
        self.found = found

    @cached_property
    def _waves(self) -> list[Found]:
        """The wave in the middle of the ranges, and then one at an end of each."""
        ranges, model = self.found.ranges, Solutions(self.found.wave.digits)
        middle = self.found.statement.changed({n: sum(ends) / 2 for n, ends in ranges.items()})
        waves = [model.found(middle)]
        for name, ends in ranges.items():
            for end in ends:
                with suppress(*OUT_OF_REACH):
                    waves.append(model.found(middle.changed({name: end})))
                    break
        return waves

    def covers(self, role: str, value: mpq, rounding: mpq, scaled_by: str | None = None) -> bool:
        """Whether a value is within its rounding of one that the scalar can take."""
        if not self.found.ranges or role == "branch":
            return False
        middle, *ends = (wave.values(scaled_by).get(role) for wave in self._waves)
        with self.found.wave.state.working():
            spread = sum(abs(end - middle) for end in ends if end is not None)
            return middle is not None and abs(difference(value, middle)) <= rounding + spread


def row_claims(sheet: Sheet, row: int = 0) -> list[Claim]:
    """A row of scalars as claims."""
    cells = {role: column.cell(row) for role, column in sheet.columns.items()}
    lines = {role: sheet.own_lines.get(role, sheet.lines[row]) for role in cells}
    return [
        Claim(role, role, lines[role], significant(n.value, max(n.digits, 1)), n)
        for role, n in cells.items()
    ]


def _holds(claim: Claim, true: mpfr, allowance: Allowance) -> bool:
    value, role = claim.number.value, claim.role or ""
    with precision(DOUBLE_BITS):
        rounding = 0 if role == "branch" else HALF_A_UNIT * claim.last_place
        if claim.number.digits > 15 and abs(mpq(mpfr(value)) - value) <= rounding:
            rounding += abs(value) / 2**DOUBLE_BITS  # it is a double, printed in full
        unknown = abs(true) * mpq(10) ** (2 - allowance.found.wave.digits)
        if abs(difference(value, true)) <= rounding + unknown:
            return True
    return allowance.covers(role, value, rounding, claim.scaled_by)


def _lowered(claim: Claim, true: mpfr | None, digits: int) -> Score:
    """The score of a wrong claim: its own correct digits."""
    name, value = claim.role or "", claim.number.value
    with precision(DOUBLE_BITS):
        error = abs(difference(value, true) / true) if true and name != "branch" else mpfr(1)
        finest = (abs(true or 0) or 1) * mpfr(10) ** -digits
    if true is None:
        worst = Worst(claim.line, name, claim.text, "infinite, in deep water", "1.0e+00")
    else:
        worst = Worst.of(claim.line, name, value, true, error, finest)
    return Score({name: [error]}, error, error, math.inf, math.inf, 0, worst)


def check_claims(claims: list[Claim], found: Found) -> CheckedClaims:
    """Compare each claim. One that holds caps nothing."""
    result, allowance, digits = CheckedClaims([], [], []), Allowance(found), found.wave.digits
    values = {scaled_by: found.values(scaled_by) for scaled_by in {c.scaled_by for c in claims}}
    for claim in claims:
        true = values[claim.scaled_by].get(claim.role or "")
        holds = true is not None and _holds(claim, true, allowance)
        is_lacked = claim.role in _OF_A_BED and not found.wave.solitary
        if (true is None and not is_lacked) or not (claim.firm or holds):
            result.rest.append(claim)
            continue
        count = min(max(claim.number.digits, 1) + 2 * (not holds), digits)
        shown = "inf" if true is None else significant(true, count)
        result.checks.append(ClaimCheck(claim.role or "", claim.line, claim.text, shown, holds))
        result.scores.extend([] if holds else [_lowered(claim, true, digits)])
    return result
