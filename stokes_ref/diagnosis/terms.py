"""Which term of a sum holds its error: one pole of a table, or one coefficient of a series."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.krylov import dot
from ..numerics.linear import least_squares
from ..numerics.precision import log10, precision
from ..readers.sheet import Sheet
from ..verification.judgement import Judgement
from ..verification.kinds import KINDS
from ..verification.report import Cause

BLAME_BITS = 128  # the errors that a term is fitted to have only a few digits
POINTS = 40  # at which a pole is fitted


def _without(chi: mpfr, zeta: list[mpfr], errors: list[mpfr]) -> mpfr:
    """The error that is left when one pole's place and residue are set free."""
    columns = []
    for power in (1, 2, 3):
        terms = [mpc(0, 1) ** (power - 1) / (z - mpc(0, chi)) ** power for z in zeta]
        columns.append([t.real for t in terms] + [t.imag for t in terms])
    weights = least_squares(columns, errors)
    return max(abs(e - dot(weights, list(row))) for e, row in zip(errors, zip(*columns)))


def blame(judged: Judgement) -> tuple[int, Cause] | None:
    """The line of the term that explains most of the error, and what mending it would give."""
    terms, result = judged.document.sheets[judged.worst], judged.scores[judged.worst]
    if terms.kind == "poles":
        places = judged.samples[judged.worst].values["u"]
        step = max(1, len(places) // POINTS)
        with precision(BLAME_BITS):
            errors = [mpfr(e) for role in ("x_tilde", "y") for e in result.errors[role][::step]]
            zeta = [gmpy2.tan(u / 2) for u in places[::step]]
            left = [_without(mpfr(chi), zeta, errors) for chi in terms.values["chi"]]
        line = terms.lines[left.index(min(left))]
        text = f"one bad row, the pole on line {line}, holds the error"
        return line, Cause("bad-row", text, min(-log10(min(left)), result.written))
    if terms.kind != "harmonics":
        return None
    spectrum = Sheet("spectrum", terms.lines, terms.values, {}).renamed("coefficient", "eta_k")
    with judged.found.wave.state.working():
        true = KINDS["spectrum"].expected(spectrum, judged.found.comparison().viewer())["eta_k"]
        pairs = zip(terms.values["coefficient"], true.wave, true.rest)
        errors = [abs(value - wave - rest) / true.scale for value, wave, rest in pairs]
    line, ordered = terms.lines[errors.index(max(errors))], sorted(errors)
    if (own := -log10(ordered[-1])) > result.digits + 1:
        text = f"too few modes: {len(errors)} are not enough. With the rest"
        return terms.lines[-1], Cause("few-modes", text, min(own, result.written))
    digits = min(-log10(ordered[-2]), result.written) if len(errors) > 2 else 0
    return line, Cause("bad-row", f"one bad row, line {line}, holds all the error", digits)
