"""What all the sections share: a private precision, sizes in digits, roots and progress."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextvars import ContextVar
from importlib import import_module
from typing import Any

import mpmath

from ..errors import ConvergenceError

Context = Any  # an mpmath context; its precision is the working precision
Number = Any  # one of its numbers, real or complex

GUARD_DIGITS = 10  # that the roundings of a sum over the modes may use up
LN_10 = math.log(10)

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def context(digits: int = 15) -> Context:
    """A new mpmath context at `digits`. The global ``mpmath.mp`` is never used."""
    mp = mpmath.MPContext()
    mp.dps = digits
    return mp


def report(message: str) -> None:
    """Tell the listener, if there is one, what is being computed."""
    if tell := listener.get():
        tell(message)


def refinements_of(module: str) -> Callable[[str], Any]:
    """A module's `__getattr__`, by which it also has the names of its namesake in `refinements`."""
    package, _, name = module.rpartition(".")

    def find(wanted: str) -> Any:
        if wanted.startswith("_"):
            raise AttributeError(f"module {module!r} has no attribute {wanted!r}")
        return getattr(import_module(f"{package}.refinements.{name}"), wanted)

    return find


def decades(mp: Context, x: Number) -> float:
    """log₁₀|x| as a float, which only plans work and counts digits; −∞ at zero."""
    with mp.workdps(15):
        return float(mp.log10(abs(+x))) if x else -math.inf


def shared_digits(mp: Context, better: Number, worse: Number) -> int:
    """The leading digits in which two estimates agree, up to the working precision."""
    return math.floor(min(decades(mp, better) - decades(mp, better - worse), mp.dps))


def secant(f: Callable[[Number], Number], a: Number, b: Number, tolerance: Number) -> Number:
    """A zero of f near a and b, once a step is no longer than the tolerance."""
    f_a = f(a)
    for _ in range(60):
        f_b = f(b)
        if f_b == f_a:
            break
        a, f_a, b = b, f_b, b - f_b * (b - a) / (f_b - f_a)
        if abs(b - a) <= tolerance:
            return b
    raise ConvergenceError("the secant method did not converge; start from a closer guess")
