"""Newton's step in deep water, where the one scalar unknown is δc².

It changes the residual by δc² 𝒦y. Plotnikov's identity is only as good as the guess, and a change
of c² raises a steep crest bodily by δc²/2, far more than the crest's own size. So that part of
the change, lift·δc², is kept out of v and treated exactly: δ = Pv + lift·δc².

With lift = ½(1 − Q²), δc² changes the residual by δc²(Q²𝒦y − lift·u_q). Since z_u and z_u² are
analytic, Pᵀu_q = u_q and Pᵀx_q = ½u_q(|z_u|² + 1). So its column is ½u_q(Q²/W − 1/c²).
"""

from __future__ import annotations

from gmpy2 import mpfr, mpq, mpz

from ...numerics.krylov import dot
from ...numerics.precision import ROUNDING_BITS, ceiling, log2, precision, smallness
from ...numerics.preconditioner import ENTRY_BITS, clear_of_zero
from ...numerics.series import Series, width
from ..condition import Outline, WaveCondition, gradient
from ..equation import State
from ..plotnikov import SLACK, BorderedSystem, Plotnikov

LEAST_HALF = 60  # a step of fewer than twice as many bits is taken in one round
MOST_ROUNDS = 8  # after the first; Newton's next step takes up whatever they leave
SHARP_BITS = 128  # below a q2 of 2 to the minus this, the guard bits no longer hide v's long tail


class DeepLinearisation:
    """The linear equation at one state, and what its vectors mean."""

    def __init__(self, state: State, resolution: int) -> None:
        self.plotnikov = linear = Plotnikov(state, resolution)
        state = linear.state
        with state.working():
            self.lift = (1 - state.q2) / 2
            self.u_q = state.map.u_q(state.y.bits)
            level = Series.of([1 / state.B], state.y.bits)
            column = (linear.over_w.scaled(state.q2) - level).scaled(mpq(1, 2)) * self.u_q
            self.scale = 1 / column.norm()
            self.system = BorderedSystem(linear, [column.scaled(self.scale)], _diagonal(linear))

    def surface_change(self, vector: Series) -> Series:
        """δ."""
        v = self.system.parts(vector)[1]
        return self.plotnikov.pushed(v) + Series.of([self.lift * self.changes(vector).B], v.bits)

    def changes(self, vector: Series) -> Outline:
        """The changes of the wave's numbers. ⟨Pv⟩ is ⟨v⟩."""
        (scaled,), v = self.system.parts(vector)
        speed = scaled * self.scale
        crest, trough = (end + self.lift * speed for end in self.plotnikov.pushed_ends(v))
        return Outline(crest, trough, speed, speed, v.mean_with(self.u_q) + self.lift * speed)


def _diagonal(linear: Plotnikov) -> list[int]:
    """The preconditioner: 𝒦 − ⟨Φ⟩, kept clear of zero."""
    one, mean = 1 << ENTRY_BITS, int(linear.phi.rounded(ENTRY_BITS).terms[0])
    symbol = linear.state.map.kappa(Series([mpz(one)] * linear.modes, ENTRY_BITS)).terms
    floor = max(mean * 59 // 100, one // 4)  # a round ratio would break CG down on low waves
    return clear_of_zero([int(k) - mean for k in symbol], floor)


def newton_step(state: State, condition: WaveCondition, bits: int) -> tuple[State, mpfr]:
    """Cancel the residual, and then move along the family's tangent to meet the condition.

    A long step does both twice, each time for half of its bits. The tangent then needs only
    half as many, since the second round also cancels the tangent's error in the first.
    On a low wave it needs more: what the first round leaves, over H, is still to come in δc².

    A step from a guess may be far larger than a steep crest. P magnifies any error in v's high
    modes by 1/Q, and below Q = 1e-23 two such errors would swamp the crest. Rounding leaves a
    ripple in Φ, which carries a part of each round into modes that the round leaves out; so such a
    step takes more rounds, until one finds nothing to mend. And v's modes then fall more slowly
    than a wave's; so v has room for more, which the rounds use if they need it.
    """
    linear = DeepLinearisation(state, bits + max(smallness(state.q2) - SHARP_BITS, 0) // 2)
    finer = bits + SLACK + smallness(state.q2)  # Pᵀ magnifies the rounding
    residual, state = state.rounded(finer).residual(), state.rounded(bits + SLACK)
    with state.working():
        right, outline = linear.system.right_side(residual, bits), Outline.of(state)
        slopes, defect = gradient(condition.defect, outline), condition.defect(outline)
        half = (width(right.terms) - SLACK) // 2
        second = half if half > LEAST_HALF else 0  # the bits that are left to a second round
        step = linear.system.solution(right, bits - second)
        lacking = bits - second + log2(defect + dot(slopes, linear.changes(step)))
        later = second + smallness(1 / linear.scale) if second else 0
        needed = max(width(step.terms) - SLACK, lacking, later + ROUNDING_BITS)
        tangent = linear.system.tangent(0, ceiling(needed) + condition.looseness)
        rate = dot(slopes, linear.changes(tangent))

        def meeting_the_condition(step: Series) -> Series:
            amount = -(defect + dot(slopes, linear.changes(step))) / rate
            return step + tangent.rounded(step.bits).scaled(amount)

        step = meeting_the_condition(step)
        later_rounds = MOST_ROUNDS if step.norm() > state.q2 else 1
        for _ in range(later_rounds if second else 0):
            if (mended := linear.system.solution(right, bits, step)) == step:
                break
            step = meeting_the_condition(mended)
        change = linear.surface_change(step)
        y = (state.y + change).resized(state.map.modes(bits))
        moved = State(state.water, state.map, y, state.B + linear.changes(step).B, (tangent,))
        return moved, change.norm()


def family_direction(state: State, accuracy: int) -> tuple[Series, mpfr]:
    """dy/dQ² at fixed q, and dc²/dQ², along the family of waves."""
    bits = accuracy + state.lost_bits
    linear = DeepLinearisation(state, bits)
    with precision(bits + SLACK):
        tangent = linear.system.tangent(0, bits)
        changes = linear.changes(tangent)
        per_q2 = 1 / (changes.B - 2 * changes.crest)
        return linear.surface_change(tangent).scaled(per_q2), changes.B * per_q2
