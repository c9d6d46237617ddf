"""The paper's own procedures on its uniform grid, run on gmpy2's numbers to save time.

They are the functions of `stokes_ref.paper` that `--as-printed` runs on mpmath.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from stokes_ref import branch_point
from stokes_ref.engines import arithmetic, in_the_papers_terms, to_engine
from stokes_ref.paper.agh import Poles
from stokes_ref.paper.continuation import newton_solver, on_a_fine_grid
from stokes_ref.paper.fft import power_of_two
from stokes_ref.paper.krylov import conjugate_gradient
from stokes_ref.paper.pade import Table, grid_table
from stokes_ref.paper.progressive_waves import GridWave

from .claims import mp, number, solve

QUAD = 32  # the digits of the paper's quadruple precision


@cache
def grid_wave(digits: int, **options: Any) -> GridWave:
    """The wave by Newton-CG on the least grid that resolves it. The fast solver gives the start.

    By (3.3) the modes fall like exp(−kv_c), and the power of k saves some two digits more.
    """
    wave = solve(**options, digits=digits + 6)
    points = power_of_two(2 * (digits - 2) * mp.ln10 / branch_point(wave.at_digits(5)).v_c)
    with arithmetic("gmpy2", digits) as fast:
        numbers = wave.speed, *wave.fourier_coefficients(points // 2, "u")
        speed, *modes = (to_engine(fast, x) for x in numbers)
        condition = in_the_papers_terms(fast, wave.selection.condition())
        solver = newton_solver(fast, condition, conjugate_gradient)
        solved = on_a_fine_grid(solver, points, digits, GridWave(speed, modes))
        return GridWave(+solved.speed, [+mode for mode in solved.coefficients])


def as_printed(procedure: Callable[..., Any], digits: int, *arguments: Any) -> Any:
    """What a function of the paper gives, at this working precision."""
    with arithmetic("gmpy2", digits) as fast:
        return procedure(fast, *arguments)


@cache
def table(count: int, digits: int = QUAD, **options: Any) -> Table:
    """The table that AGH gives on the whole grid, in the experiments' own numbers."""
    y0, poles, *errors = as_printed(grid_table, digits, grid_wave(digits, **options), count)
    columns = ([number(x.real) for x in column] for column in poles)
    return Table(number(y0), Poles(*columns), *map(number, errors))
