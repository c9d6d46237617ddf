"""`solve` on the paper's grid. The slit map supplies the recomputation."""

from __future__ import annotations

import math

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..numerics.fft import power_of_two
from ..numerics.precision import bits_for, from_mp, precision
from ..numerics.series import Series
from ..numerics.text import parse, significant
from ..solver.continuation import OTHER_MAP
from ..solver.deep.slitmap import SlitMap, branch_height_floor
from ..solver.equation import State, lost_bits
from ..solver.evidence import SPARE_DIGITS
from ..solver.locate import estimate, locate
from ..solver.solution import (
    RECOMPUTATION_BITS,
    Solution,
    accuracy_for,
    certify,
    named_branch,
    solve_on_map,
)
from ..wave.selection import Selection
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
    with precision(64):
        return power_of_two(2 * (digits * math.log(10) / branch_height_floor(q2) + 6))


def _check_hope(q2: mpfr, digits: int) -> None:
    points = points_for(q2, digits)
    if points > MAX_POINTS or points * digits > MAX_WORK:
        raise InputError(
            f"the uniform grid is hopeless here: it would need about {significant(points, 2)} "
            "points; use the default --grid mapped, or fewer digits"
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
    """The uniform grid is the slit map of a depth so great that u = q to every bit."""
    y = Series.of(map(from_mp, wave.coefficients), bits)
    return State(SlitMap(mpq(bits)), y, mpfr(speed**2, bits + 8))


def solve_uniform(selection: Selection, digits: int, method: str) -> Solution:
    """Solve by one of the paper's methods.

    Their only parameter is c. For a wave chosen in another way, c comes from the recomputation.
    """
    working = digits + SPARE_DIGITS + 6
    _check_hope(estimate(selection), working)
    rough, condition = locate(selection)
    q2 = rough.crest_speed_squared
    accuracy = accuracy_for(working) + RECOMPUTATION_BITS + 2 * lost_bits(q2)
    check = solve_on_map(rough, condition, accuracy, OTHER_MAP)
    branch, points = named_branch(check, selection, digits), points_for(q2, working)
    with precision(check.y.bits):
        speed = selection.value if selection.name == "speed" else mpq(gmpy2.sqrt(check.c2))
    if method != "petviashvili":
        newton = newton_cg if method == "newton-cg" else newton_cr
        wave = newton(speed, points, working, _rough_wave(speed, branch, newton))
    elif branch == 1 and speed <= PETVIASHVILI_REACH:
        wave = petviashvili(speed, points, working)
    else:
        raise InputError("Petviashvili's method is hopeless above c = 1.09; use --method newton-cg")
    bits = bits_for(working) + 2 * lost_bits(q2) + 32
    return certify(_as_state(wave, speed, bits), check, selection, digits)
