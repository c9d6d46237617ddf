"""`solve`, the way in to every wave."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from .errors import InputError, option
from .formats.files import PathLike
from .numerics.isolation import isolated
from .numerics.text import check_digits, warn_if_rounded
from .wave.existence import select
from .wave.loading import load
from .wave.selection import is_switched_on, refuse_depth
from .wave.wave import GRIDS, METHODS, Wave, check_engine, solve_selection

DEFAULT_DIGITS = 200


def _is_given(name: str, value: Any) -> bool:
    return is_switched_on(value) if name == "solitary" else value is not None


def given_wave(wave: Wave | PathLike, options: dict[str, Any]) -> Wave:
    """The wave that `wave=` names, if no other option chooses one too."""
    if others := [name for name, value in options.items() if _is_given(name, value)]:
        raise InputError(f"`wave` and {option(others[0])} each choose a wave; give only one")
    return wave if isinstance(wave, Wave) else load(wave)


@isolated
def solve(
    *,
    digits: int = DEFAULT_DIGITS,
    method: str = "newton-cg",
    grid: str | None = None,
    wave: Wave | PathLike | None = None,
    engine: str = "gmpy2",
    **options: Any,
) -> Wave:
    """The Stokes wave, to `digits` significant digits.

    Choose it by exactly one of:

    - ``steepness``: H/λ
    - ``ka``: kH/2
    - ``speed``, with ``branch`` if a wave other than the lowest is wanted
    - ``crest_speed``: the fluid's speed at the crest, in the wave's frame
    - ``height``, with ``length`` or ``period``, and ``gravity`` (9.80665 unless given)
    - ``height``, with ``solitary=True``, the still water's ``depth``, and ``gravity``
    - ``wave``: a Wave or a saved file; it is solved again if it has too few digits

    With any periodic wave but one chosen by ``speed`` may go:

    - ``depth``: the mean depth, "inf" unless given; in your units beside ``height``, else kd
    - ``current``, the mean Eulerian current, or ``mass_current``, which is 0 in a closed tank.
      Against a current a period may have two waves, and the longer is returned.

    A value is text, an int, a Fraction, a Decimal or an mpf. A float is refused.

    ``grid="uniform"`` takes the paper's grid, with ``method`` "newton-cg", "newton-cr" or
    "petviashvili"; the last two imply it. ``engine="mpmath"`` does all the arithmetic on
    mpmath: on the paper's grid where that is small enough, and else on the slit map. With either,
    a given ``wave`` is the start, and is confirmed.

    Raises InputError if there is no such wave or it is past a limit, and AccuracyError if the
    evidence does not support the digits.

    Examples:
        >>> print(solve(steepness="1/10", digits=20).speed)
        1.0505584733549487743
        >>> print(solve(ka="0.2", depth=1, digits=20).speed)
        0.91251347010486108712
        >>> print(solve(solitary=True, height="0.1", depth=1, gravity=1, digits=8).speed)
        1.0485482
    """
    check_digits(digits)
    if method not in METHODS or grid not in (None, *GRIDS):
        raise InputError(f"choose the method from {METHODS} and the grid from {GRIDS}")
    is_the_papers = check_engine(engine) == "mpmath" or method != "newton-cg"
    if grid == "mapped" and method != "newton-cg" and (engine, method) != ("mpmath", "newton-cr"):
        raise InputError(f"{method} runs on the paper's grid only; use `grid` uniform")
    start = None if wave is None else given_wave(wave, options)
    selection = start.selection if start else select(**options)
    warn_if_rounded(options, digits)
    if not is_the_papers and grid != "uniform":
        return start.at_digits(digits) if start else solve_selection(selection, digits)
    what = "the mpmath engine" if grid == "mapped" else "the paper's grid"
    refuse_depth(selection.depth, what, selection.solitary)
    from .uniform.driver import solve_by_the_paper, uniform_grid_serves

    if grid is None and engine == "mpmath" and method != "petviashvili":
        grid = (
            "uniform"
            if uniform_grid_serves(selection.condition(), digits, bool(start))
            else "mapped"
        )
    how: Any = {"grid": grid or "uniform", "engine": engine}
    solver = partial(solve_by_the_paper, method=method, start=start, **how)
    return replace(solve_selection(selection, digits, method, solver), **how)
