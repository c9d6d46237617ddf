"""Newton's method, with the digits and the modes doubled together."""

from __future__ import annotations

import math

from ..errors import ConvergenceError
from ..numerics.precision import PLANNING_BITS, ROUNDING_BITS, log2, precision
from ..progress import report
from .condition import WaveCondition
from .equation import State

ROUGH = 20  # the least accuracy, in bits, to which a step of Newton's method is solved
STEPPED = ROUGH + ROUNDING_BITS  # the good bits that such a step leaves
LOOSE = 1  # the accuracy of a wave that is only the start for another
MARGIN = 6  # a step from b good bits gives at least 2b − MARGIN
LEEWAY = 2  # by which a rung may be missed and still lead to the next
EXTRA_STEPS = 24  # for a poor start


def _ladder(accuracy: int, margin: int) -> list[int]:
    """Accuracies planned backward from the target, each within one step of the next."""
    rungs = [accuracy]
    while rungs[-1] > max(STEPPED, 2 * margin) + 2 * LEEWAY:
        rungs.append(max((rungs[-1] + margin) // 2 + LEEWAY, STEPPED))
    return rungs


def converge(state: State, condition: WaveCondition, accuracy: int, known: float = 0) -> State:
    """The wave near `state` that meets the condition, good to about `accuracy` bits.

    Accuracy is relative to the wave's smallest scale: Q² if it is steep, H if it is low.
    The state is taken to be good to `known` bits already. Raises ConvergenceError if the
    steps stop shrinking.
    """
    q2 = state.q2
    with precision(PLANNING_BITS):
        scale, lost = log2(q2 * (1 - q2)), state.lost_bits + condition.looseness
    margin = MARGIN + condition.looseness
    rungs = _ladder(max(accuracy, ROUGH), margin)
    setbacks, before = 0, -math.inf
    for _ in range(len(rungs) + EXTRA_STEPS):
        rung = next((r for r in rungs if r <= 2 * known - margin), rungs[-1])
        report(f"Newton at {rung} of {accuracy} bits")
        bits = rung + lost + ROUNDING_BITS * (rung == rungs[0])  # only the result needs a guard
        state, moved = state.water.newton_step(state, condition, bits)
        was_good_to = scale - log2(moved)
        known = min(rung, 2 * was_good_to - margin)
        if known >= accuracy:
            return state
        setbacks += was_good_to < before + 0.5
        before = min(was_good_to, rung)
        if setbacks > 2 or moved > 1 or not 0 < state.q2 < 1:
            break
    raise ConvergenceError("Newton's method went astray; please report this wave")
