"""The paper's own procedures on its uniform grid, run on gmpy2's numbers to save time.

They are the functions of `stokes_ref.paper` that `--as-printed` runs on mpmath.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from stokes_ref.cut.as_printed import on_the_grid
from stokes_ref.engines import arithmetic
from stokes_ref.paper.agh import Poles
from stokes_ref.paper.pade import Table, grid_table

from .claims import number, solve

QUAD = 32  # the digits of the paper's quadruple precision


def as_printed(procedure: Callable[..., Any], digits: int, *arguments: Any) -> Any:
    """What a function of the paper gives, at this working precision."""
    with arithmetic("gmpy2", digits) as fast:
        return procedure(fast, *arguments)


@cache
def grid_wave(digits: int, **options: Any) -> Any:
    """The wave by Newton-CG on the least grid that resolves it. The fast solver gives the start."""
    return as_printed(on_the_grid, digits, solve(**options, digits=digits))


@cache
def table(count: int, digits: int = QUAD, **options: Any) -> Table:
    """The table that AGH gives on the whole grid, in the experiments' own numbers."""
    y0, poles, *errors = as_printed(grid_table, digits, grid_wave(digits, **options), count)
    columns = ([number(x.real) for x in column] for column in poles)
    return Table(number(y0), Poles(*columns), *map(number, errors))
