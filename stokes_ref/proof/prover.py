"""`prove` and `check`. Neither reports anything that the checker has not established."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from ..errors import AccuracyError, FormatError, InputError, NotProvenError
from ..formats.files import PathLike, read_bytes, write_atomically
from ..numerics.isolation import isolated
from ..numerics.precision import LOG2_10, ceiling, log10
from ..numerics.text import check_digits, parse
from ..pickling import pickled_by_name
from ..progress import report
from ..solver.deep.water import DEEP
from ..solver.solution import accuracy_for
from ..wave.selection import Selection, refuse_depth
from ..wave.wave import Wave, solve_selection
from . import checker
from .certificate import TABLE_BITS, Draft, selector_words

MOST_DIGITS = 1000
LEAST_CREST_SPEED, LEAST_KA = "1e-5", "1e-100"
MOST_SIZE = checker.MAX_SIZE * 3 // 4  # modes × bits; the checker's largest product must fit
MOST_BLOCK = 256  # modes in X
ATTEMPTS = 4


@pickled_by_name
@dataclass(frozen=True)
class Proof:
    """What the checker has established, with the certificate from which it did.

    A Stokes wave meets the selector `wave` exactly, and lies within `radius` of the certificate's
    series. Each of its scalars lies in its interval in `enclosures`. The numbers are decimal text,
    since rounding an end could make a claim false; `fractions.Fraction` reads them exactly.
    """

    wave: str
    radius: str
    enclosures: dict[str, tuple[str, str]]
    certificate: str = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref prove --json` prints."""
        enclosures = {name: list(ends) for name, ends in self.enclosures.items()}
        return {"wave": self.wave, "radius": self.radius, "enclosures": enclosures}

    def __str__(self) -> str:
        lines = [f"{name:17}[{low}, {high}]" for name, (low, high) in self.enclosures.items()]
        return "\n".join([f"proven: {self.wave}, to the radius {self.radius}", *lines])

    def save(self, path: PathLike) -> None:
        """Write the certificate."""
        write_atomically(path, self.certificate)


def _checked(data: bytes) -> Proof:
    proven = checker.check(data)
    enclosures = {name: tuple(ends) for name, ends in proven["enclosures"].items()}
    return Proof(proven["wave"], proven["radius"], enclosures, data.decode("latin-1"))


def check(path: PathLike) -> Proof:
    """Check a certificate; "-" is standard input.

    Raises NotProvenError, with the step that fails, if the certificate does not establish its
    claims, and FormatError if it can't be read.
    """
    try:
        return _checked(read_bytes(path))
    except checker.Rejected as error:
        reason, status = error.args
        kind = NotProvenError if status == checker.UNPROVEN else FormatError
        raise kind(f"the certificate proves nothing: {reason}; make it again with prove") from None


def check_provable(selection: Selection, digits: int) -> None:
    """Refuse a wave that is past the prover's limits, before it is solved."""
    refuse_depth(selection.depth, "the proof", selection.solitary)
    if selection.given_current:
        raise InputError("the proof is for still water only; leave the current out")
    if check_digits(digits) > MOST_DIGITS or max(map(len, selector_words(selection))) > 5000:
        raise InputError(
            f"the proof is for {MOST_DIGITS} digits at most, and 5000 in a selector; use fewer"
        )
    q2 = DEEP.estimate(selection.condition())
    if q2 < parse(LEAST_CREST_SPEED) ** 2 * 0.99 or 1 - mpq(q2) < parse(LEAST_KA) * 1.9:
        raise InputError(
            f"the proof is for waves from kH/2 = {LEAST_KA} to a crest speed of "
            f"{LEAST_CREST_SPEED}; "
            "choose one between them"
        )
    bits = accuracy_for(digits + _lost_digits(q2)) + DEEP.lost_bits(q2) + TABLE_BITS
    if (size := bits * DEEP.map_for(q2).modes(bits)) > MOST_SIZE:
        most = int(digits * (MOST_SIZE / size) ** 0.5 * 0.9)
        raise InputError(
            f"{digits} digits of this wave are past the proof's limit; ask for at most {most}"
        )


def _lost_digits(q2: Any) -> int:
    """A first guess at the digits that the bound on the inverse costs, past the solver's spare."""
    return ceiling(-log10(q2) - 2 * log10(1 - mpq(q2)))


@isolated
def prove(wave: Wave) -> Proof:
    """Prove that a wave exists, and enclose its scalars to a unit of its last digit.

    The wave must be in deep, still water. It is solved again to the digits that the proof needs.
    Raises InputError past the prover's limits, and AccuracyError if no proof is found.

    Examples:
        >>> from stokes_ref import solve
        >>> prove(solve(steepness="0.1", digits=20)).enclosures["speed"]
        ('1.0505584733549487743', '1.0505584733549487744')
    """
    if not isinstance(wave, Wave):
        raise InputError("this takes a Wave; make one with solve")
    return prove_selection(wave.selection, wave.digits)


def _too_near_an_extremum() -> InputError:
    """There a speed hardly fixes the wave, and X would have to be larger than the checker takes."""
    return InputError(
        "this speed is too near an extremum for the proof; choose the wave by its steepness"
    )


def prove_selection(selection: Selection, digits: int) -> Proof:
    """The same for a wave that is not yet solved. Each attempt has a larger X, or more digits."""
    check_provable(selection, digits)
    rough, condition = DEEP.locate(selection.condition())
    lost = rough.lost_bits + condition.looseness
    more = _lost_digits(rough.q2) + ceiling(condition.looseness / LOG2_10)
    block = ceiling((8 + condition.looseness * 0.7) / rough.map.h) + 8
    if condition.looseness and block > MOST_BLOCK:
        raise _too_near_an_extremum()
    wave = solve_selection(selection, digits + more)
    for _ in range(ATTEMPTS):
        try:  # the hints are made with the checker's own parts, which have its limits
            draft = Draft(wave, digits)
            draft.add_hints(min(block, MOST_BLOCK), lost)
            draft.add_sizes(lost)
            report("the checker")
            return _checked(draft.text().encode())
        except checker.Rejected as error:
            failure, status = error.args
        if status == checker.UNREADABLE and condition.looseness:
            raise _too_near_an_extremum()
        if failure.startswith("step 5"):
            block, lost = block * 3 // 2, lost + 16
        else:
            wave = solve_selection(selection, wave.digits + 10 + more)
    raise AccuracyError(f"no proof was found ({failure}); choose the wave by its steepness")
