"""Files that hold a sum of terms: which pole or mode is to blame for the error of the sum."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpc, mpfr

from ..formats.sheet import Sheet
from ..numerics.krylov import dot
from ..numerics.linear import least_squares
from ..numerics.precision import log10, precision
from .cause import Cause
from .identify import Identified
from .score import Score, score


def _without_pole(chi: mpfr, zeta: list[mpfr], errors: list[mpfr]) -> mpfr:
    """The error that is left when one pole's place and residue are set free."""
    columns = []
    for power in (1, 2, 3):
        terms = [mpc(0, 1) ** (power - 1) / (z - mpc(0, chi)) ** power for z in zeta]
        columns.append([t.real for t in terms] + [t.imag for t in terms])
    weights = least_squares(columns, errors)
    return max(abs(e - dot(weights, list(row))) for e, row in zip(errors, zip(*columns)))


def blame_pole(sheet: Sheet, terms: Sheet, result: Score) -> tuple[int, Cause]:
    """The line of the pole that explains most of the error."""
    step = max(1, len(sheet.lines) // 40)
    errors = result.errors["x_tilde"][::step] + result.errors["y"][::step]
    with precision(128):
        zeta = [gmpy2.tan(u / 2) for u in sheet.values["u"][::step]]
        left = [_without_pole(mpfr(chi), zeta, errors) for chi in terms.values["chi"]]
    line = terms.lines[left.index(min(left))]
    return line, Cause(
        "bad-row",
        f"one bad row, the pole on line {line}, holds the error",
        min(-log10(min(left)), result.written),
    )


def blame_mode(terms: Sheet, found: Identified, result: Score) -> tuple[int, Cause]:
    """The line of the worst coefficient; the cause is that row, or the modes that are missing."""
    own = score(terms, found.reference)
    line, errors = own.worst.line, own.errors[own.worst.column]
    if own.digits > result.digits + 1:
        return terms.lines[-1], Cause(
            "few-modes", f"too few modes: {len(errors)} are not enough. With the rest", own.digits
        )
    rest = max((abs(e) for j, e in enumerate(errors) if j != own.row), default=0)
    digits = min(-log10(rest), result.written) if len(errors) > 2 else 0
    return line, Cause("bad-row", f"one bad row, line {line}, holds all the error", digits)


def missing_modes(sheet: Sheet, found: Identified, result: Score) -> str | None:
    """A remark on a spectrum whose listed modes are much better than the surface they sum to."""
    count = int(max(map(abs, sheet.values["k"]))) + 2
    reference = found.reference
    following = reference.modes("u" if sheet.scored[0] == "y_k" else "x", count)[-1]
    with precision(64):
        digits = -log10(following / reference.field.height)
    if digits > result.digits - 1.5:
        return None
    return (
        f"too few modes for a surface of this accuracy: the listed modes are scored, but the first "
        f"one left out would limit their sum to {digits:.1f} digits"
    )
