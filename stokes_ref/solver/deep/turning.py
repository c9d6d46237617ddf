"""Turning points of the family: the waves at which the speed or the energy is extreme."""

from __future__ import annotations

from typing import Literal

from gmpy2 import mpfr

from ...numerics.precision import AMPLE_BITS, precision
from ...numerics.roots import secant
from ..continuation import Walker
from ..equation import State
from .step import family_direction

Quantity = Literal["speed", "energy"]


def rate(state: State, of: Quantity, accuracy: int) -> mpfr:
    """d(c²)/dQ² or dE/dQ² along the family. dE = c dI, and I = −c⟨y⟩."""
    dy, dc2 = family_direction(state, accuracy)
    if of == "speed":
        return dc2
    with state.working():
        return -state.B * dy.mean_with(state.map.u_q(dy.bits)) - state.mean_y() * dc2 / 2


def turning_point(walker: Walker, of: Quantity, guess: mpfr, known: int, accuracy: int) -> State:
    """The extreme wave whose Q² is near `guess`, which is good to about `known` bits."""

    def slope(q2: mpfr, bits: int) -> mpfr:
        return rate(walker.at(q2, bits), of, bits)

    with precision(accuracy + AMPLE_BITS):
        start = (guess * (1 + mpfr(2) ** -min(known, accuracy // 2)), guess)
        within = (guess / 2, 2 * guess)  # neighbouring extrema are 18.77 times apart
    return walker.at(secant(slope, start, guess, accuracy, within), accuracy)
