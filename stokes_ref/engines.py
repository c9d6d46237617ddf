"""The way into `stokes_ref.paper`: which numbers it computes with, and what it is given.

With the engine "mpmath" it runs on mpmath, as it is written. The default engine has faster methods
of its own for most things. Where it has none, it runs the paper's on gmpy2's numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from .numerics.fast_context import FastContext
from .numerics.fft import cosine_series
from .numerics.mpnumbers import Mpf, from_mp, to_mp
from .numerics.precision import ROUNDING_BITS, Number, pi
from .paper import conditions, tools
from .paper.progressive_waves import GridWave
from .paper.refinements.mapped_continuation import map_for, on_map
from .paper.refinements.mapped_newton import SlitWave
from .progress import report
from .solver.condition import WaveCondition
from .solver.surface import Surface
from .wave.wave import Wave, check_engine

_FAST = FastContext()


@contextmanager
def arithmetic(engine: str, digits: int = 15) -> Iterator[tools.Context]:
    """The context `mp` of an engine, at `digits`. The paper's progress reports are passed on."""
    mp = tools.context() if check_engine(engine) == "mpmath" else _FAST
    token = tools.listener.set(report)
    try:
        with mp.workdps(digits):
            yield mp
    finally:
        tools.listener.reset(token)


def fraction(x: mpq) -> Fraction:
    """An exact number, with no gmpy2 in it."""
    return Fraction(int(x.numerator), int(x.denominator))


def to_gmpy2(x: Any) -> Number:
    """A number of either engine, unrounded, as an mpfr or mpc."""
    return x if isinstance(x, (mpfr, mpc)) else from_mp(x)


def to_engine(mp: tools.Context, x: Any) -> Any:
    """A number of either engine, unrounded, as one of this context."""
    return to_gmpy2(x) if mp is _FAST else mp.convert(to_mp(to_gmpy2(x), 1))


def to_result(x: Any, digits: int) -> Mpf:
    """A number of either engine as users get it."""
    return to_mp(to_gmpy2(x), digits)


def in_the_papers_terms(mp: tools.Context, condition: WaveCondition) -> conditions.Condition:
    """A selector as the paper's solvers take it."""
    value = fraction(condition.value)
    if condition.kind == "speed":
        return conditions.by_speed(mp, fraction(condition.speed()))
    if condition.kind == "period":
        return conditions.by_period(mp, value, fraction(condition.drift))
    ways = {"ka": conditions.by_ka, "steepness": conditions.by_steepness}
    return ways.get(condition.kind, conditions.by_crest_speed)(mp, value)


def on_slit_map(mp: tools.Context, wave: Wave) -> SlitWave:
    """A deep-water wave of either grid in mpmath's numbers, with all its digits, on a slit map."""
    state = wave.state
    with state.working(), mp.workprec(state.y.bits + ROUNDING_BITS):
        c2, *a = (to_engine(mp, x) for x in (state.B, *state.y.coefficients()))
        if wave.grid == "mapped":
            return SlitWave(fraction(state.map.h), c2, a)
        return on_map(mp, c2, a, None, map_for(mp, c2 - 2 * mp.fsum(a)), mp.dps)


def on_uniform_grid(mp: tools.Context, wave: Wave, points: int) -> GridWave:
    """A guess on the paper's grid: the wave's own series, summed at so many points."""
    state, values = wave.state, []
    with state.working():
        u = Surface(state).u
        for j in range(points // 2 + 1):
            report(f"the wave at point {j} of {points // 2}")
            values.append(state.y(u.inverse(2 * pi() * j / points)))
        modes = [to_engine(mp, a) for a in cosine_series(values, state.y.bits).coefficients()]
        return GridWave(to_engine(mp, gmpy2.sqrt(state.B)), modes)
