"""`solve` by the paper's methods. The fast solver supplies the recomputation, and nothing else.

The two share no equation and no integral, so each checks every scalar of the other.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from gmpy2 import mpfr, mpq

from ..engines import (
    arithmetic,
    fraction,
    in_the_papers_terms,
    on_slit_map,
    on_uniform_grid,
    to_gmpy2,
)
from ..errors import InputError
from ..numerics.fft import power_of_two
from ..numerics.precision import (
    CANCELLATION_BITS,
    LOG2_10,
    PLANNING_BITS,
    ROUNDING_BITS,
    bits_for,
    ceiling,
    precision,
)
from ..numerics.series import Series
from ..numerics.text import parse, significant
from ..paper import conditions, continuation, krylov
from ..paper.petviashvili import petviashvili
from ..paper.progressive_waves import GridWave
from ..paper.refinements import mapped_newton
from ..paper.refinements.mapped_continuation import rough_wave
from ..paper.refinements.mapped_newton import SlitWave
from ..paper.refinements.scalars import scalars as mapped_scalars
from ..paper.scalars import scalars
from ..paper.tools import Context
from ..progress import report
from ..solver.condition import WaveCondition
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
from ..wave.wave import Wave

GUARD_DIGITS = 6  # for the slope, which sums k times each mode, and for a steep wave's L̂₁
FROM_NOTHING = continuation.MAX_POINTS, 1 << 21  # the most points, and points × digits
FROM_A_WAVE = 1 << 18, 1 << 26
ON_THE_MAP = 1 << 24  # the most modes × digits
LEAST_CREST_SPEED = "1e-12"  # the paper's methods lack the fast solver's care for sharper crests
LINEAR_SOLVERS = {"newton-cg": krylov.conjugate_gradient, "newton-cr": krylov.conjugate_residual}
PETVIASHVILI_REACH = parse("1.09")  # the speed above which it is too slow to wait for


def points_for(q2: mpfr, digits: int) -> int:
    """The grid that resolves a wave to `digits`: its modes fall like exp(−k v_c)."""
    with precision(PLANNING_BITS):
        return power_of_two(2 * (digits * math.log(10) / branch_height_floor(q2) + 6))


def _fits(points: int, digits: int, has_start: bool) -> bool:
    most_points, most_size = FROM_A_WAVE if has_start else FROM_NOTHING
    return points <= most_points and points * digits <= most_size


def uniform_grid_serves(condition: WaveCondition, digits: int, has_start: bool) -> bool:
    """Whether a wave is within the limits of the paper's grid."""
    working = digits + SPARE_DIGITS + GUARD_DIGITS
    return _fits(points_for(DEEP.estimate(condition), working), working, has_start)


def _check_size(q2: mpfr, digits: int, grid: str, has_start: bool) -> None:
    if grid == "mapped":
        if q2 < parse(LEAST_CREST_SPEED) ** 2 / 2:  # q2 is an estimate
            raise InputError(
                f"the mpmath engine is for crest speeds down to {LEAST_CREST_SPEED}; choose a "
                "lower wave, or use the default `engine`"
            )
        if SlitMap.for_crest_speed(q2).modes(bits_for(digits)) * digits > ON_THE_MAP:
            raise InputError(
                "this is past the size limit of the mpmath engine; ask for fewer digits, or use "
                "the default `engine`"
            )
    elif not _fits(points := points_for(q2, digits), digits, has_start):
        saved = "start from a saved `wave`, " * _fits(points, digits, True)
        raise InputError(
            f"the uniform grid is hopeless here: it would need about {significant(points, 2)} "
            f"points; {saved}ask for fewer digits, or use Newton's method with `grid` mapped"
        )


def _on_the_grid(mp: Context, wave: Wave, points: int, digits: int) -> GridWave:
    """A wave as a start on the uniform grid. k̂ raises its error, so it is given more digits."""
    return on_uniform_grid(mp, wave.on_slit_map(digits + GUARD_DIGITS), points)


def _by_petviashvili(
    mp: Context, speed: conditions.Condition, start: GridWave | None, digits: int
) -> GridWave:
    if start:
        return petviashvili(mp, speed, start.points, digits, start)
    rough = petviashvili(
        mp, speed, 1024 if speed.amplitude > 0.33 else 128, continuation.ROUGH_DIGITS
    )
    return continuation.refined(mp, partial(petviashvili, mp, speed), rough, digits)


def _solved(
    mp: Context, condition: WaveCondition, digits: int, method: str, start: GridWave | None
) -> GridWave:
    """Petviashvili's only parameter is c, so for any other selector Newton's method finds c."""
    wanted = in_the_papers_terms(mp, condition)
    if method == "petviashvili":
        if not wanted.fixes_speed:
            speed = _solved(mp, condition, digits + GUARD_DIGITS, "newton-cg", start).speed
            wanted = conditions.by_speed(mp, fraction(mpq(to_gmpy2(speed))))
        return _by_petviashvili(mp, wanted, start, digits)
    linear = LINEAR_SOLVERS[method]
    solver = continuation.newton_solver(mp, wanted, linear)
    if start:
        return continuation.on_a_fine_grid(solver, start.points, digits, start)
    rough = continuation.rough_wave(mp, wanted, condition.branch, linear)
    return continuation.refined(mp, solver, rough, digits)


def _on_the_map(
    mp: Context, condition: WaveCondition, digits: int, method: str, start: Wave | None
) -> SlitWave:
    wanted, linear = in_the_papers_terms(mp, condition), LINEAR_SOLVERS[method]
    rough = (
        (on_slit_map(mp, start), start.digits)
        if start
        else rough_wave(mp, wanted, condition.branch, linear)
    )
    return mapped_newton.refined(mp, wanted, *rough, digits, linear)


def _as_state(wave: GridWave | SlitWave, bits: int) -> State:
    """The uniform grid is the slit map of an h so great that u = q to every bit."""
    y = Series.of(map(to_gmpy2, wave.coefficients), bits)
    with precision(bits + ROUNDING_BITS):
        if isinstance(wave, SlitWave):
            return State(DEEP, SlitMap(mpq(wave.h)), y, +to_gmpy2(wave.c2))
        return State(DEEP, SlitMap(mpq(bits)), y, to_gmpy2(wave.speed) ** 2)


def solve_by_the_paper(
    condition: WaveCondition, digits: int, method: str, grid: str, engine: str, start: Wave | None
) -> Solution:
    """Solve by one of the paper's methods, from nothing or from a wave."""
    working, q2 = digits + SPARE_DIGITS + GUARD_DIGITS, DEEP.estimate(condition)
    _check_size(q2, working, grid, start is not None)
    points = points_for(q2, working)
    rough, condition = DEEP.locate(condition)
    working, lost = (
        working + ceiling(condition.looseness / LOG2_10),
        ceiling(rough.lost_bits / LOG2_10),
    )
    accuracy = accuracy_for(working) + RECOMPUTATION_BITS + 2 * rough.lost_bits
    check = solve_on_map(rough, condition, accuracy, OTHER_MAP)
    if method == "petviashvili" and (
        check.B > PETVIASHVILI_REACH**2 or DEEP.branch(check, condition, accuracy_for(digits)) > 1
    ):
        raise InputError("Petviashvili's method is hopeless above c = 1.09; use `method` newton-cg")
    bits = bits_for(working) + 2 * rough.lost_bits + CANCELLATION_BITS
    with arithmetic(engine) as mp:
        wave: Any
        if grid == "mapped":
            wave = _on_the_map(mp, condition, working + lost, method, start)
        else:
            guess = _on_the_grid(mp, start, points, working + lost) if start else None
            wave = _solved(mp, condition, working, method, guess)
        values = None  # the default engine has its own integrals
        if engine == "mpmath":
            with mp.workdps(ceiling(bits / LOG2_10)):
                report("the integrals")
                own = (mapped_scalars if grid == "mapped" else scalars)(mp, wave)
                values = {name: to_gmpy2(value) for name, value in own.items()}
    return checked_solution(_as_state(wave, bits), check, condition, digits, values)
