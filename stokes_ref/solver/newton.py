"""Newton's method on the slit map, with the digits and the modes doubled together."""

from __future__ import annotations

import math

from gmpy2 import mpfr

from ..errors import ConvergenceError
from ..numerics.krylov import dot
from ..numerics.precision import log2, precision, smallness
from ..numerics.series import Series, width
from ..progress import report
from .equation import Condition, State, lost_bits
from .plotnikov import SLACK, Linearisation

ROUGH = 20  # the least accuracy, in bits, at which Newton's method is run
MARGIN = 6  # a step from b good bits gives at least 2b − MARGIN


def newton_step(state: State, condition: Condition, bits: int) -> tuple[State, mpfr]:
    """One step, solved to 2^−bits. Returns the new state, and a bound on how far it moved."""
    linear = Linearisation(state, bits)
    finer = bits + SLACK + smallness(state.crest_speed_squared)  # Pᵀ magnifies the rounding
    residual, state = state.rounded(finer).residual(), state.rounded(bits + SLACK)
    with precision(bits + SLACK + 8):
        step = linear.correction(residual, bits)
        defect, gradient = condition.linearised(state)
        defect += dot(gradient, linear.scalar_changes(step))
        needed = max(width(step.terms) - SLACK, bits + log2(defect), 8)
        tangent = linear.tangent(math.ceil(needed) + condition.looseness, state.tangent)
        along = -defect / dot(gradient, linear.scalar_changes(tangent))
        step += tangent.rounded(step.bits).scaled(along)
        change = linear.surface_change(step)
        y = (state.y + change).resized(state.map.modes(bits))
        c2 = state.c2 + linear.scalar_changes(step)[2]
        return State(state.map, y, c2, tangent), change.norm()


def _ladder(accuracy: int, margin: int) -> list[int]:
    """Accuracies planned backward from the target, each within one step of the next."""
    rungs = [accuracy]
    while rungs[-1] > max(ROUGH, 2 * margin) + 4:
        rungs.append(max((rungs[-1] + margin) // 2 + 2, ROUGH))
    return rungs


def converge(state: State, condition: Condition, accuracy: int, known: float = 0) -> State:
    """The wave near `state` that meets the condition, good to about `accuracy` bits.

    Accuracy is relative to the wave's smallest scale: Q² if it is steep, H if it is low.
    The state is taken to be good to `known` bits already. Raises ConvergenceError if the
    steps stop shrinking.
    """
    q2 = state.crest_speed_squared
    with precision(64):
        scale, lost = log2(q2 * (1 - q2)), lost_bits(q2) + condition.looseness
    margin = MARGIN + condition.looseness
    rungs = _ladder(max(accuracy, ROUGH), margin)
    setbacks, before = 0, -math.inf
    for _ in range(len(rungs) + 24):
        rung = next((r for r in rungs if r <= 2 * known - margin), rungs[-1])
        report(f"Newton at {rung} of {accuracy} bits")
        state, moved = newton_step(state, condition, rung + lost + 8)
        was_good_to = scale - log2(moved)
        known = min(rung, 2 * was_good_to - margin)
        if known >= accuracy:
            return state
        setbacks += was_good_to < before + 0.5
        before = min(was_good_to, rung)
        if setbacks > 2 or moved > 1 or not 0 < state.crest_speed_squared < 1:
            break
    raise ConvergenceError("Newton's method went astray; please report this wave")


def family_direction(state: State, accuracy: int) -> tuple[Series, mpfr]:
    """dy/dQ² at fixed q, and dc²/dQ², along the family of waves."""
    bits = accuracy + lost_bits(state.crest_speed_squared)
    linear = Linearisation(state, bits)
    with precision(bits + SLACK):
        tangent = linear.tangent(bits, state.tangent)
        crest, _, speed = linear.scalar_changes(tangent)
        per_q2 = 1 / (speed - 2 * crest)
        return linear.surface_change(tangent).scaled(per_q2), speed * per_q2
