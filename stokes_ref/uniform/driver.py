"""`solve` on the paper's grid. The slit map supplies the recomputation."""

from __future__ import annotations

import math

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..numerics.fft import power_of_two
from ..numerics.mpnumbers import from_mp
from ..numerics.precision import (
    CANCELLATION_BITS,
    PLANNING_BITS,
    ROUNDING_BITS,
    bits_for,
    precision,
)
from ..numerics.series import Series
from ..numerics.text import parse, significant
from ..solver.condition import Condition
from ..solver.continuation import OTHER_MAP
from ..solver.deep.slitmap import SlitMap, branch_height_floor
from ..solver.deep.water import DEEP
from ..solver.equation import State
from ..solver.evidence import SPARE_DIGITS
from ..solver.solution import (
    RECOMPUTATION_BITS,
    Solution,
    accuracy_for,
    checked_solution,
    solve_on_map,
)
from .continuation import Newton, continue_in_speed, push_spectrum
from .newton import newton_cg, newton_cr
from .petviashvili import petviashvili
from .spectral import MAX_POINTS, GridWave

ROUGH_DIGITS = 6
MAX_WORK = 1 << 21  # points × digits
PETVIASHVILI_REACH = parse("1.09")  # the speed above which it is too slow to wait for
NEAR_MAXIMUM = parse("1.0929")  # the speed from which the spectrum is pushed
PUSH = parse("0.003")


def points_for(q2: mpfr, digits: int) -> int:
    """The grid that resolves a wave to `digits`: its modes fall like exp(−k v_c)."""
    with precision(PLANNING_BITS):
        return power_of_two(2 * (digits * math.log(10) / branch_height_floor(q2) + 6))


def _check_grid_size(q2: mpfr, digits: int) -> None:
    points = points_for(q2, digits)
    if points > MAX_POINTS or points * digits > MAX_WORK:
        raise InputError(
            f"the uniform grid is hopeless here: it would need about {significant(points, 2)} "
            "points; use the default `grid` mapped, or fewer digits"
        )


def _rough_wave(speed: mpq, branch: int, newton: Newton) -> GridWave:
    """The paper's route: Petviashvili, continuation in c, and a push over the maximum."""
    first = min(speed, parse("1.06"))
    wave = petviashvili(first, 256, ROUGH_DIGITS)
    if branch > 1:
        wave = continue_in_speed(wave, NEAR_MAXIMUM, ROUGH_DIGITS, newton)
        wave = push_spectrum(wave, PUSH)
    return continue_in_speed(wave, speed, ROUGH_DIGITS, newton)


def _as_state(wave: GridWave, speed: mpq, bits: int) -> State:
    """The uniform grid is the slit map of an h so great that u = q to every bit."""
    y = Series.of(map(from_mp, wave.coefficients), bits)
    return State(DEEP, SlitMap(mpq(bits)), y, mpfr(speed**2, bits + ROUNDING_BITS))


def solve_uniform(condition: Condition, digits: int, method: str) -> Solution:
    """Solve by one of the paper's methods.

    Their only parameter is c. For a wave chosen in another way, c comes from the recomputation.
    """
    working = digits + SPARE_DIGITS + 6
    _check_grid_size(DEEP.estimate(condition), working)
    rough, condition = DEEP.locate(condition)
    q2 = rough.crest_speed_squared
    accuracy = accuracy_for(working) + RECOMPUTATION_BITS + 2 * rough.lost_bits
    check = solve_on_map(rough, condition, accuracy, OTHER_MAP)
    branch, points = DEEP.branch(check, condition, accuracy_for(digits)), points_for(q2, working)
    with precision(check.y.bits):
        speed = condition.speed() if condition.kind == "speed" else mpq(gmpy2.sqrt(check.B))
    if method != "petviashvili":
        newton = newton_cg if method == "newton-cg" else newton_cr
        wave = newton(speed, points, working, _rough_wave(speed, branch, newton))
    elif branch == 1 and speed <= PETVIASHVILI_REACH:
        wave = petviashvili(speed, points, working)
    else:
        raise InputError("Petviashvili's method is hopeless above c = 1.09; use `method` newton-cg")
    bits = bits_for(working) + 2 * rough.lost_bits + CANCELLATION_BITS
    return checked_solution(_as_state(wave, speed, bits), check, condition, digits)
