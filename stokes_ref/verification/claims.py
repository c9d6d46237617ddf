"""Whether the numbers that a file's header or summary states are true of its wave."""

from __future__ import annotations

import math
from dataclasses import dataclass

from gmpy2 import mpfr

from ..numerics.precision import DOUBLE_BITS, difference, log10, precision
from ..numerics.text import significant
from ..pickling import pickled_by_name
from ..readers.header import Claim
from ..readers.sheet import Sheet
from .found import Found
from .score import Score, Worst

_CONVENTIONS = ("t", "level", "density")  # they are applied, and say nothing of the wave
_OF_A_BED = ("depth", "kd", "height_over_depth", "length_over_depth")


@pickled_by_name
@dataclass(frozen=True)
class ClaimCheck:
    """Whether a number in the header is right to its rounding."""

    name: str
    line: int
    stated: str
    true: str
    holds: bool


@dataclass(frozen=True)
class CheckedClaims:
    """The claims that were compared, a score for each that is wrong, and the names of the rest."""

    checks: list[ClaimCheck]
    scores: list[Score]
    not_scored: list[str]


def summary_claims(sheet: Sheet) -> list[Claim]:
    """The scalars that stand beside a gold file's other tables, as claims."""
    cells = {role: column.cell(0) for role, column in sheet.columns.items()}
    return [
        Claim(
            role,
            role,
            sheet.own_lines.get(role, sheet.lines[0]),
            significant(n.value, max(n.digits, 1)),
            n,
        )
        for role, n in cells.items()
    ]


def _lowered(claim: Claim, true: mpfr | None, found: Found) -> Score:
    """The score of a wrong claim: its own correct digits."""
    name, value = claim.role or "", claim.number.value
    with precision(DOUBLE_BITS):
        error = abs(difference(value, true) / true) if true and name != "branch" else mpfr(1)
        finest = (abs(true or 0) or 1) * mpfr(10) ** -found.wave.digits
    if true is None:
        worst = Worst(claim.line, name, claim.text, "infinite, in deep water", "1.0e+00")
    else:
        worst = Worst.of(claim.line, name, value, true, error, finest)
    return Score({name: [error]}, error, error, math.inf, math.inf, 0, worst)


def check_claims(claims: list[Claim], found: Found) -> CheckedClaims:
    """Compare each claim. One that is right to its rounding caps nothing."""
    result = CheckedClaims([], [], [])
    known = (
        min(found.wave.digits, max(3, int(-log10(found.doubt))))
        if found.doubt
        else found.wave.digits
    )
    for claim in claims:
        is_of_the_wave = claim.role is not None and claim.role not in _CONVENTIONS
        true, holds = (
            (found.true_value(claim), found.holds(claim)) if is_of_the_wave else (None, False)
        )
        if (true is None and claim.role not in _OF_A_BED) or not (claim.firm or holds):
            result.not_scored.append(claim.name)
            continue
        count = min(max(claim.number.digits, 1) + 2 * (not holds), known)
        shown = "inf" if true is None else significant(true, count)
        result.checks.append(ClaimCheck(claim.role or "", claim.line, claim.text, shown, holds))
        result.scores.extend([] if holds else [_lowered(claim, true, found)])
    return result
