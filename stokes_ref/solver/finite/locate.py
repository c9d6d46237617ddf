"""From a condition to a rough wave over a bed, from which Newton's method can't miss."""

from __future__ import annotations

from dataclasses import replace

from gmpy2 import mpfr, mpq

from ...numerics.precision import pi, precision, smallness
from ..bounds import BOUND_BITS
from ..condition import WaveCondition
from ..continuation import continue_to, guess_from_height
from ..equation import State
from ..newton import LOOSE, ROUGH, converge
from ..period import likely_height, locate_period
from ..water import Water
from .guesses import q2_for


def height_of(water: Water, condition: WaveCondition) -> mpfr:
    """The kH that a condition on the height or the period asks for; of a period, roughly."""
    if condition.kind == "period":
        return likely_height(water, condition)
    return 2 * condition.value * (pi() if condition.kind == "steepness" else mpfr(1))


def _below_flat(water: Water, crest_speed_squared: mpq) -> mpfr:
    """1 − Q²/c₀². Q's own length bounds the bits in which the two can agree, but for chance."""
    with precision(BOUND_BITS + crest_speed_squared.denominator.bit_length()):
        return 1 - crest_speed_squared / water.linear_speed_squared()


def estimate(water: Water, depth: mpq, condition: WaveCondition) -> mpfr:
    """A first guess at q2, with no wave computed. Q² falls from c₀² much as in deep water."""
    if condition.kind == "crest_speed":
        fall = _below_flat(water, condition.value)
        with precision(BOUND_BITS + smallness(fall)):
            flat = water.linear_speed_squared()
            height = fall * (flat + (water.limit().height - flat) * fall)
            return q2_for(mpfr(condition.value), height, depth)
    with precision(BOUND_BITS):
        height = height_of(water, condition)
    with precision(BOUND_BITS + smallness(height)):
        flat, top = water.linear_speed_squared(), water.limit().height
        return q2_for(flat * guess_from_height(height / top, 2 * top / flat), height, depth)


def locate(water: Water, condition: WaveCondition) -> tuple[State, WaveCondition]:
    """A rough wave, and the condition that picks the exact one.

    A low wave's height is c₀² − Q², so its crest speed fixes it only loosely beside its depth.
    """
    if condition.kind == "period":
        return locate_period(water, condition)
    state = continue_to(water, water.estimate(condition), accuracy=LOOSE)
    if condition.kind == "crest_speed" and (looseness := smallness(1 - state.q2) - 1):
        condition = replace(condition, looseness=looseness)
        state = converge(state, water.pinned_at(state.q2), ROUGH + 2 * looseness)
    return converge(state, condition, ROUGH), condition
