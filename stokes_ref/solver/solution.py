"""The default path: locate the wave, solve it on two maps, and gather the evidence."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable
from dataclasses import dataclass, replace

from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, InputError
from ..numerics.precision import AMPLE_BITS, bits_for, from_fixed, to_fixed
from .condition import WaveCondition
from .continuation import OTHER_MAP, step_to
from .equation import State
from .evidence import SPARE_DIGITS, Evidence, gather_evidence, require, single_wave_checks
from .integrals import scalars
from .newton import MARGIN, ROUGH, STEPPED, converge
from .water import Water

RECOMPUTATION_BITS = 24  # the recomputation's lead
MOST_CARRIED = 64  # bits, from map to map; beyond them Newton's method is the cheaper
MAX_SIZE = 1 << 30  # modes × bits; the largest product is then about 1 GB
MAX_MODES = 1 << 18  # only a long wave comes to so many, and its map has many series


@dataclass(frozen=True)
class Solution:
    """A wave that has passed its evidence, with the scalars that were compared."""

    state: State
    scalars: dict[str, mpfr]
    branch: int | None
    evidence: Evidence


def accuracy_for(digits: int, water: Water | None = None) -> int:
    """The bits to which a wave is solved, for it to be printed to `digits`."""
    return bits_for(digits + SPARE_DIGITS) + (water or Water).guard_bits


def check_size(wave_for: Callable[[int], tuple[Water, mpfr]], digits: int) -> None:
    """Refuse a wave whose products would not fit in memory; GMP would abort Python.

    `wave_for` gives the water and the q2 of the wave that is solved for so many digits.
    """

    def is_too_large(count: int) -> bool:
        water, q2 = wave_for(count)
        bits = accuracy_for(count, water) + water.lost_bits(q2)
        modes = water.map_for(q2).modes(bits)
        return modes > MAX_MODES or modes * bits > MAX_SIZE

    if is_too_large(digits):
        most = bisect(range(1, digits), False, key=is_too_large)
        remedy = f"ask for at most {most}" if most else "choose a shorter or a lower wave"
        raise InputError(f"{digits} digits of this wave are past the size limit; {remedy}")


def carried_bits(accuracy: int) -> int:
    """The bits that a recomputation takes from the first wave: enough for one step, and no more."""
    return min((accuracy + MARGIN + 1) // 2, MOST_CARRIED)


def solve_on_map(
    start: State,
    condition: WaveCondition,
    accuracy: int,
    shrink: mpq | int = 1,
    known: int = STEPPED,
) -> State:
    """The wave near `start`, on the map that suits it or on one with a lower slit.

    No more than the `known` bits of the start are used.
    """
    water, q2 = start.water, start.q2
    new_map = water.map_for(q2, shrink, start)
    state = start if shrink == 1 and new_map == start.map else water.carried(start, new_map, known)
    if state is None:
        state, known = step_to(water, start, q2, shrink), STEPPED
    if known < ROUGH + 2 * condition.looseness:
        state = converge(state, water.pinned_at(q2), ROUGH + 2 * condition.looseness, known)
    return converge(state, condition, accuracy, known)


def both_maps(water: Water, condition: WaveCondition, accuracy: int) -> tuple[State, State]:
    """The wave, and its recomputation on another map at higher precision."""
    rough, condition = water.locate(condition)
    first, finer = solve_on_map(rough, condition, accuracy), accuracy + RECOMPUTATION_BITS
    return first, solve_on_map(first, condition, finer, OTHER_MAP, carried_bits(finer))


def _on_its_own_water(state: State, condition: WaveCondition) -> State:
    """The state, with no trace of the estimate of its depth that the solver started from."""
    with state.working():
        return replace(state, water=state.water.under(condition, state.height()))


def as_stored(state: State) -> State:
    """Exactly what a saved file holds of a state."""
    with state.working():
        bits = state.y.bits
        return replace(state, B=from_fixed(to_fixed(state.B, bits), bits), tangents=())


def checked_solution(
    first: State,
    second: State,
    condition: WaveCondition,
    digits: int,
    values: dict[str, mpfr] | None = None,
) -> Solution:
    """Compare a wave with its recomputation. Raises AccuracyError if `digits` are not supported.

    `values` are the first wave's scalars, if another engine has computed them.
    """
    first = _on_its_own_water(as_stored(first), condition)
    values = values or scalars(first)
    evidence = gather_evidence(first, second, (values, scalars(second)), condition, digits)
    branch = first.water.branch(first, condition, accuracy_for(digits))
    return Solution(first, values, branch, evidence)


def stored_solution(
    state: State, condition: WaveCondition, digits: int, evidence: Evidence
) -> Solution:
    """A wave that was read from a file. The checks that need no second wave are run again."""
    state = _on_its_own_water(state, condition)
    require(single_wave_checks(state, condition), state, digits)
    branch = state.water.branch(state, condition, accuracy_for(digits))
    return Solution(state, scalars(state), branch, evidence)


def solve_mapped(water: Water, condition: WaveCondition, digits: int) -> Solution:
    """Solve to `digits`. If the evidence falls short, try once more with more guard bits."""

    def attempt(accuracy: int) -> Solution:
        return checked_solution(*both_maps(water, condition, accuracy), condition, digits)

    try:
        return attempt(accuracy_for(digits, water))
    except AccuracyError:
        return attempt(accuracy_for(digits, water) + AMPLE_BITS)
