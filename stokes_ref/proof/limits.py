"""Which waves can be proven and to how many digits, told before any long work."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..numerics.precision import (
    AMPLE_BITS,
    PLANNING_BITS,
    bits_for,
    ceiling,
    log10,
    precision,
    smallness,
)
from ..numerics.text import check_digits, parse
from ..solver.condition import Depth, WaveCondition
from ..solver.deep import slitmap
from ..solver.deep.water import DEEP
from ..solver.finite import guesses
from ..solver.finite.water import FiniteWater
from ..solver.maps import modes_for
from ..solver.solution import accuracy_for
from ..solver.water import Water
from ..wave.scalars import cancelled_digits
from ..wave.selection import Selection, refuse_solitary
from ..wave.wave import Wave, solve_selection
from . import checker
from .certificate import SPARE_DIGITS, TABLE_BITS, selector_words

MOST_DIGITS = 1000
LEAST_CREST_SPEED, LEAST_KA = "1e-5", "1e-100"
# The range of the uniform grid: from each kd up, this percentage of the highest wave.
GRID_RANGE = (("0.3", 95), ("0.1", 80))
ROUGH_DIGITS = 4  # of the wave by which a proof is planned
MOST_KD = "1e100"
DEPTH_LEEWAY, STEEPNESS_LEEWAY = mpq(19, 20), mpq(3, 4)  # of kd and of q2, which are estimates


class OutOfRange(InputError):
    """The wave exists, but it or its digits are past what can be proven."""


class GridSize(NamedTuple):
    """The bits after the point of a centre, a bound on its modes, and the bits for its hints."""

    bits: int
    modes: int
    hint_bits: int


def lost_digits(q2: mpfr) -> int:
    """A first guess at the digits that the bound on the inverse costs, past the solver's spare."""
    return ceiling(-log10(q2) - 2 * log10(1 - mpq(q2)))


def grid_size(water: Water, q2: mpfr, digits: int, attempt: int = 0) -> GridSize:
    """A first guess at what a proof on the uniform grid needs.

    Its bounds grow as powers of 1/v_c, of 1/H and of kd, and the fall of a long wave is
    exponentially small in the trough. The factors are measured, and a miss costs one more attempt.
    """
    kd = water.depth if isinstance(water, FiniteWater) else None
    decay = guesses.branch_height_floor(q2, kd) if kd else slitmap.branch_height_floor(q2)
    low, sharp = smallness(1 - mpq(q2)), smallness(decay)
    trough, deep = (ceiling(6 / kd), int(kd).bit_length()) if kd else (0, 0)
    lost = 4 * low + 2 * deep + AMPLE_BITS // 2 * (2**attempt - 1)
    bits = max(bits_for(digits + SPARE_DIGITS), trough) + 48 + 4 * sharp + lost
    return GridSize(bits, modes_for(mpq(decay), bits), min(bits, AMPLE_BITS + sharp + lost))


def check_grid_range(water: Water, q2: mpfr) -> None:
    """Refuse a wave that is too steep or too long for the uniform grid."""
    kd = water.depth if isinstance(water, FiniteWater) else None
    reach = [share for least, share in GRID_RANGE if not kd or kd >= parse(least) * DEPTH_LEEWAY]
    if reach and (kd or 0) <= parse(MOST_KD):
        with precision(PLANNING_BITS):
            ka = mpq(water.limit().height) * reach[0] / 200
            edge = water.estimate(WaveCondition("ka", ka, depth=Depth("1/k", kd) if kd else None))
        if edge * STEEPNESS_LEEWAY <= q2 and 1 - mpq(q2) >= parse(LEAST_KA) * 1.9:
            return
    (deep, steep), (shallow, gentle) = GRID_RANGE
    raise OutOfRange(
        f"over a bed, on a current and for the flow, the proof is for waves from kH/2 = {LEAST_KA} "
        f"to {steep}% of the highest in deep water and where kd is {deep} to {MOST_KD}, and to "
        f"{gentle}% down to kd = {shallow}; choose one in that range"
    )


def check_size(size_for: Callable[[int], int], digits: int, spare: int = 0) -> None:
    """Refuse digits that, with the `spare` ones, make modes × bits too large for the checker."""

    def is_too_large(count: int) -> bool:
        return count + spare > MOST_DIGITS or size_for(count + spare) > checker.MAX_SIZE

    if is_too_large(digits):
        most = bisect(range(1, digits), False, key=is_too_large)
        remedy = f"ask for at most {most}" if most else "choose a lower wave, or nearer points"
        raise OutOfRange(
            f"{digits} digits of this wave are past the limit of the proof, which has "
            f"{MOST_DIGITS} digits at most; {remedy}"
        )


def used_digits(wave: Wave, coordinates: Sequence[mpq], times: Sequence[mpq]) -> int:
    """The digits that a current cancels, and that count the wavelengths to the farthest place."""
    values = wave.values
    reach = max(map(abs, [0, *coordinates, *(mpq(values["speed"]) * t for t in times)]))
    return int(log10(1 + reach / mpq(values["length"])) + cancelled_digits(values, wave.selection))


def check_provable(
    selection: Selection,
    digits: int,
    on_grid: bool,
    spare: int = 0,
    coordinates: Sequence[mpq] = (),
    times: Sequence[mpq] = (),
) -> int:
    """Refuse a wave that is past the limits of the proof on the uniform grid, or of the other.

    Returns the `spare` digits, with those that the current and the places use up.
    """
    refuse_solitary(selection.solitary, "the proof")
    if max(map(len, selector_words(selection))) > 5000:
        raise OutOfRange("the proof is for at most 5000 digits in a selector; use fewer")
    water = selection.water()
    q2 = water.estimate(selection.condition())

    def uniform(count: int) -> int:
        bits, modes, _ = grid_size(water, q2, count)
        table = bits / (2 * water.depth) if isinstance(water, FiniteWater) else 0
        return bits * max(modes, math.ceil(table))

    def mapped(count: int) -> int:
        bits = accuracy_for(count + lost_digits(q2)) + DEEP.lost_bits(q2) + TABLE_BITS
        return bits * DEEP.map_for(q2).modes(bits) * 4 // 3  # its largest product must fit too

    if on_grid:
        check_grid_range(water, q2)
    elif q2 < parse(LEAST_CREST_SPEED) ** 2 * 0.99 or 1 - mpq(q2) < parse(LEAST_KA) * 1.9:
        raise OutOfRange(
            f"the proof is for waves from kH/2 = {LEAST_KA} to a crest speed of "
            f"{LEAST_CREST_SPEED}; choose one between them"
        )
    if on_grid and any([selection.given_current, *coordinates, *times]):
        rough = solve_selection(selection, ROUGH_DIGITS)  # near blocking, the estimate is poor
        water, q2 = rough.state.water, rough.state.q2
        check_grid_range(water, q2)
        spare += used_digits(rough, coordinates, times)
    check_size(uniform if on_grid else mapped, check_digits(digits), spare)
    return spare
