"""The way into `stokes_ref.paper`: which numbers it computes with, and what it is given.

With the engine "mpmath" it runs on mpmath, as it is written. The default engine has faster methods
of its own for most things. Where it has none, it runs the paper's on gmpy2's numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from typing import Any

from gmpy2 import mpc, mpfr, mpq

from .numerics.fast_context import FastContext
from .numerics.mpnumbers import Mpf, from_mp, to_mp
from .numerics.precision import Number
from .paper import tools
from .paper.refinements.slit_map import MappedWave, Source
from .progress import report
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


def source(wave: Wave) -> Source:
    """The wave's series on its slit map, to any digits. The fast solver supplies more if needed."""

    @cache
    def to(digits: int) -> MappedWave:
        state = wave.on_slit_map(digits).state
        return MappedWave(fraction(state.map.h), list(map(int, state.y.terms)), state.y.bits)

    return to
