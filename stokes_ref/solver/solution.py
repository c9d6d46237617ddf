"""The default path: locate the wave, solve it on two maps, and weigh the evidence."""

from __future__ import annotations

from dataclasses import dataclass

from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, InputError
from ..numerics.precision import bits_for, from_fixed, precision, to_fixed
from ..wave.selection import Selection
from .continuation import OTHER_MAP, pinned_at, step_to
from .deep.branches import branch_of
from .deep.slitmap import SlitMap
from .equation import Condition, State, lost_bits
from .evidence import SPARE_DIGITS, Evidence, weigh
from .integrals import scalars
from .locate import estimate, locate
from .newton import ROUGH, converge

GUARD_BITS = 28  # beyond the spare digits: sums over the modes and derivatives use them up
RECOMPUTATION_BITS = 24  # the recomputation's lead
MAX_SIZE = 1 << 30  # modes × bits; the largest product is then about 1 GB


@dataclass(frozen=True)
class Solution:
    """A wave that has passed its evidence, with the scalars that were compared."""

    state: State
    scalars: dict[str, mpfr]
    branch: int
    evidence: Evidence


def accuracy_for(digits: int) -> int:
    """The bits to which a wave is solved, for it to be printed to `digits`."""
    return bits_for(digits + SPARE_DIGITS) + GUARD_BITS


def check_size(q2: mpfr, digits: int) -> None:
    """Refuse a wave whose products would not fit in memory; GMP would abort Python."""
    bits = accuracy_for(digits) + lost_bits(q2)
    size = bits * SlitMap.for_crest_speed(q2).modes(bits)
    if size > MAX_SIZE:
        most = int(digits * (MAX_SIZE / size) ** 0.5 * 0.95)
        raise InputError(
            f"{digits} digits of so steep a wave are past the size limit; ask for at most {most}"
        )


def solve_on_map(rough: State, condition: Condition, accuracy: int, shrink: mpq | int = 1) -> State:
    """The wave near `rough`, on the map that suits it or on one with a lower slit."""
    q2 = rough.crest_speed_squared
    wanted = SlitMap.for_crest_speed(q2, shrink)
    state, known = rough if rough.map == wanted else step_to(rough, q2, wanted), ROUGH
    if condition.looseness:
        state = converge(state, pinned_at(q2), ROUGH + 2 * condition.looseness, known)
        known += condition.looseness // 2
    return converge(state, condition, accuracy, known - 8)


def both_maps(selection: Selection, accuracy: int) -> tuple[State, State]:
    """The wave, and its recomputation on another map at higher precision."""
    rough, condition = locate(selection)
    first = solve_on_map(rough, condition, accuracy)
    second = solve_on_map(rough, condition, accuracy + RECOMPUTATION_BITS, OTHER_MAP)
    return first, second


def certify(first: State, second: State, selection: Selection, digits: int) -> Solution:
    """Compare a wave with its recomputation. Raises AccuracyError if `digits` are not supported."""
    with precision(first.y.bits + 8):  # exactly what a saved file holds
        first = State(
            first.map, first.y, from_fixed(to_fixed(first.c2, first.y.bits), first.y.bits)
        )
    values = scalars(first)
    evidence = weigh(first, second, (values, scalars(second)), selection.condition(), digits)
    return Solution(first, values, named_branch(first, selection, digits), evidence)


def named_branch(state: State, selection: Selection, digits: int) -> int:
    """The branch of a solved wave."""
    if selection.name == "speed":
        return selection.branch or 1
    return branch_of(state, accuracy_for(digits))


def solve_mapped(selection: Selection, digits: int) -> Solution:
    """Solve to `digits`. If the evidence falls short, try once more with more guard bits."""
    check_size(estimate(selection), digits)
    accuracy = accuracy_for(digits)
    try:
        return certify(*both_maps(selection, accuracy), selection, digits)
    except AccuracyError:
        return certify(*both_maps(selection, accuracy + 64), selection, digits)
