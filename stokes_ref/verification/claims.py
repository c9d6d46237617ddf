"""Whether the numbers that a file's header states are true of its wave."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from gmpy2 import mpq

from ..formats.sheet import Document
from ..numerics.precision import difference, precision
from ..numerics.text import significant
from ..pickling import pickled_by_name
from ..wave.units import SCALAR_KINDS
from .diagnosis import confusions
from .identify import Identified
from .scalar_table import true_values


@pickled_by_name
@dataclass(frozen=True)
class ClaimCheck:
    """Whether a number in the header is right, to its last digit or to the file's score."""

    name: str
    line: int
    stated: str
    true: str
    holds: bool


def check_claims(document: Document, found: Identified, digits: float) -> list[ClaimCheck]:
    """Each claim that can be checked. Where g is unknown, only lengths and pure numbers can."""
    true = true_values(found.wave, found.units)
    true = {n: v for n, v in true.items() if v or n not in ("depth", "volume_flux", "branch")}
    if found.units.wavelength and "gravity" not in document.claims and found.source != "options":
        true = {
            n: v
            for n, v in true.items()
            if SCALAR_KINDS.get(n, n) in ("number", "length", "height")
        }
    known = min(found.wave.digits, max(int(digits), 3)) if found.free else found.wave.digits
    share = mpq(10) ** (1 - int(digits)) if digits > 4 else 0
    checks = []
    for name, claim in ((n, c) for n, c in document.claims.items() if n in true):
        last_digit = 0 if name == "branch" else mpq(10) ** claim.number.place
        with precision(64):
            gap = abs(difference(claim.number.value, true[name]))
            holds = bool(gap <= max(last_digit, share * abs(true[name])))
        shown = significant(true[name], min(max(claim.number.digits, 1) + (not holds), known))
        checks.append(ClaimCheck(name, claim.line, claim.text, shown, holds))
    return checks


def misnamed(document: Document, checks: list[ClaimCheck], found: Identified) -> Iterator[str]:
    """Claims that fail, but would hold under another name."""
    for claim in (c for c in checks if not c.holds):
        for _, text, name, meant in confusions(
            claim.name, document.claims[claim.name].number.value
        ):
            true = found.wave.solution.scalars.get(name)
            if true and abs(mpq(meant) / mpq(true) - 1) < mpq(1, 500):
                yield f"in the header on line {claim.line}, {text}"
