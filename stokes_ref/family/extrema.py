"""The extrema of the speed and of the energy, which alternate without end toward the limit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import DOUBLE_BITS, PLANNING_BITS, precision
from ..numerics.text import check_digits, significant, whole_number
from ..pickling import pickled_by_name
from ..progress import report
from ..solver.continuation import OTHER_MAP, Walker
from ..solver.deep.branches import BRANCHES
from ..solver.deep.turning import Quantity, turning_point
from ..solver.deep.water import DEEP
from ..solver.evidence import Evidence, gather_evidence
from ..solver.extrapolation import oscillation_frequency
from ..solver.integrals import scalars
from ..solver.solution import RECOMPUTATION_BITS, accuracy_for, check_size
from ..wave.selection import refuse_depth

FIRST_GUESS = {"speed": mpq(33, 1000), "energy": mpq(66, 1000)}  # Q² near the first maximum
GUESS_GOOD_TO = 6  # bits, of that guess and of each that the ratio of extrema gives
HINT_BITS = 40  # of the first result, which are all that the recomputation is told
_NAMES = ("steepness", "speed", "energy", "crest_speed")


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Extremum:
    """A deep-water wave at which the speed or the total energy is extreme, with g = k = 1.

    Attributes:
        number: Its place among the extrema, from 1. The odd ones are maxima.
        steepness: H/λ.
        speed: The phase speed.
        energy: The sum of the mean kinetic and potential energies.
        crest_speed: The fluid's speed at the crest, in the wave's frame.
        digits: The significant digits of each.
        evidence: What supports those digits.
    """

    number: int
    steepness: Mpf
    speed: Mpf
    energy: Mpf
    crest_speed: Mpf
    digits: int
    evidence: Evidence

    def as_dict(self) -> dict[str, Any]:
        """The extremum as JSON."""
        texts = {name: significant(getattr(self, name), self.digits) for name in _NAMES}
        kind = "maximum" if self.number % 2 else "minimum"
        return {"number": self.number, "kind": kind, **texts, "evidence": self.evidence.as_dict()}


@isolated
def extrema(
    of: Quantity = "speed", count: int = 2, digits: int = 200, *, depth: Any = None
) -> list[Extremum]:
    """The first `count` extrema of "speed" or "energy" in deep water, each to `digits`.

    Each is a zero of the quantity's derivative along the family. It is found twice, from
    separate sets of waves on two maps, and the two must agree.

    Raises InputError for a finite depth, or for more than 19.
    """
    refuse_depth(depth, "the search for extrema")
    if of not in FIRST_GUESS:
        raise InputError('extrema are of "speed" or "energy"; choose one')
    count, accuracy = (
        whole_number(count, "`count`", 1, BRANCHES),
        accuracy_for(check_digits(digits)),
    )
    with precision(PLANNING_BITS):
        guess, ratio = (
            mpfr(FIRST_GUESS[of]),
            gmpy2.exp(2 * gmpy2.const_pi() / oscillation_frequency()),
        )
        check_size(lambda _: (DEEP, guess / ratio ** (count - 1)), digits)
    walker, other, found = Walker(DEEP), Walker(DEEP, shrink=OTHER_MAP), []
    for number in range(1, count + 1):
        report(f"extremum {number} of {count}")
        first = turning_point(walker, of, guess, GUESS_GOOD_TO, accuracy)
        q2 = first.crest_speed_squared
        second = turning_point(
            other, of, mpfr(q2, HINT_BITS), HINT_BITS * 3 // 4, accuracy + RECOMPUTATION_BITS
        )
        values = scalars(first)
        evidence = gather_evidence(
            first, second, (values, scalars(second)), DEEP.pinned_at(q2), digits
        )
        with precision(first.y.bits):
            values["energy"] = values["kinetic_energy"] + values["potential_energy"]
            guess = mpfr(q2 / ratio, DOUBLE_BITS)
        numbers = {name: to_mp(values[name], digits) for name in _NAMES}
        found.append(Extremum(number=number, digits=digits, evidence=evidence, **numbers))
    return found
