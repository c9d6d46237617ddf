"""Newton's step over a bed, where the strip's depth D is one more unknown.

Plotnikov's v is the surface's normal displacement over |z_u|. With the bed held still it changes
D by ⟨v⟩, the mean over u, and changes y at a fixed u by Pv. The whole step is

    δy = Pv + βy + ε,        δB = βB + 2ε,        δD = ⟨v⟩.

β scales y and B together, which keeps a steep crest in shape. It changes the residual by βy u_q.
ε raises the water and its bed, and changes the residual only by a multiple of u_q. So the linear
equation is solved up to such a multiple, which is its second scalar unknown, and ε then keeps the
mean level at 0. Two tangents are left, with which to meet the condition and the mean depth.

A new D has a new map. At a fixed q, y then changes by y_u δu as well.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, cast

import gmpy2
from gmpy2 import mpfr, mpq

from ...errors import ConvergenceError
from ...numerics.krylov import dot
from ...numerics.precision import PLANNING_BITS, ROUNDING_BITS, ceiling, log2, precision, smallness
from ...numerics.preconditioner import ENTRY_BITS, clear_of_zero
from ...numerics.series import Series, width
from ..condition import Depth, Outline, WaveCondition, gradient
from ..deep.slitmap import SlitMap
from ..deep.water import DEEP
from ..equation import State
from ..plotnikov import SLACK, BorderedSystem, Plotnikov
from .stripmap import StripMap, in_fixed_point


class Change(NamedTuple):
    """What a vector of the linear equation does."""

    outline: Outline
    beta: mpfr
    raised: mpfr  # ε
    deepened: mpfr  # δD


class StripLinearisation:
    """The linear equation at one state, and what its vectors mean."""

    def __init__(self, state: State, resolution: int) -> None:
        self.plotnikov = linear = Plotnikov(state, resolution)
        self.state = state = linear.state
        self.u_q = state.map.u_q(state.y.bits)
        with state.working():
            column = linear.pulled_back(state.y * self.u_q)
            self.scale = 1 / column.norm()
            columns = [column.scaled(self.scale), self.u_q]
            self.system = BorderedSystem(linear, columns, _diagonal(linear))
            self.area = state.x_q * linear.x_u + state.y.derivative() * linear.y_u  # u_q |z_u|²

    def changes(self, vector: Series, mass: mpfr = 0) -> Change:
        """The vector's effect, with ε such that it takes `mass` off ⟨y x_u⟩."""
        state, ((scaled, _), v) = self.state, self.system.parts(vector)
        beta, deepened, square = scaled * self.scale, v.mean_with(self.u_q), state.mean_flow_squared
        mean_y = state.mean_y()
        raised = beta * mean_y - v.mean_with(self.area) - mass
        crest, trough = (
            pushed + beta * end + raised
            for pushed, end in zip(self.plotnikov.pushed_ends(v), state.y.ends())
        )
        flow = beta * (3 * square - 2 * state.B) - 2 * square * v.mean_with(self.plotnikov.phi)
        outline = Outline(
            crest, trough, beta * state.B + 2 * raised, flow, deepened + beta * mean_y + raised
        )
        return Change(outline, beta, raised, deepened)


def _diagonal(linear: Plotnikov) -> list[int]:
    """The preconditioner: 𝒦 − Φ as it is in the trough, kept clear of zero.

    There the map is nearly a plain stretch, and 𝒦 has the symbol k coth kh. In shallow water Φ
    nearly cancels it on the low modes, and this follows that.
    """
    one, strip = 1 << ENTRY_BITS, linear.state.map
    with precision(PLANNING_BITS):
        h, level = mpfr(strip.h), linear.phi.ends()[1]
        symbol = [1 / h, *(k * gmpy2.coth(k * h) for k in range(1, linear.modes))]
        floor = max(abs(1 / h - level), min(h, 1) * 0.59)  # as in deep water, no round ratio
        return clear_of_zero([int((s - level) * one) for s in symbol], int(floor * one))


def newton_step(state: State, condition: WaveCondition, bits: int) -> tuple[State, mpfr]:
    """Cancel the residual, and then move along both tangents to meet the condition and depth."""
    strip, depth = cast(StripMap, state.map), cast(Depth, condition.depth)
    finer = bits + SLACK + smallness(state.q2)  # Pᵀ magnifies the rounding
    if strip.h < strip.D and finer + 2 * strip.crowding_bits < strip.D:
        return _far_above_the_bed(state, condition, bits)
    state = replace(state, map=strip.resolved_to(max(bits + SLACK, state.y.bits)))
    linear, fine = StripLinearisation(state, bits), state.rounded(finer)
    with fine.working():
        step = linear.system.solution(linear.system.right_side(fine.residual(), bits), bits)
        outline = Outline.of(fine)
        mass = fine.y.mean_with(fine.x_q)

        def lacking_depth(wave: Outline) -> mpfr:
            return strip.D - wave.mean_y - depth.kd(wave.crest - wave.trough)

        slopes = [gradient(defect, outline) for defect in (condition.defect, lacking_depth)]

        def effect(change: Change) -> tuple[mpfr, mpfr]:
            return dot(slopes[0], change.outline), dot(slopes[1], change.outline) + change.deepened

        p, r = effect(linear.changes(step, mass))
        p, r = p + condition.defect(outline), r + lacking_depth(outline)
        needed = max(width(step.terms) - SLACK, bits + log2(abs(p) + abs(r)), ROUNDING_BITS)
        tangents = [linear.system.tangent(j, ceiling(needed) + condition.looseness) for j in (0, 1)]
        (a, c), (b, d) = (effect(linear.changes(tangent)) for tangent in tangents)
        if not a * d - b * c:
            raise ConvergenceError("Newton's method lost the family's tangents; please report it")
        for tangent, amount in zip(tangents, (b * r - d * p, c * p - a * r)):
            step += tangent.rounded(step.bits).scaled(amount / (a * d - b * c))
        moved, distance = _moved(state.rounded(bits + SLACK), linear, step, mass)
        y = moved.y.resized(moved.map.modes(bits))
        return replace(moved, y=y, tangents=tuple(tangents)), distance


def _moved(
    state: State, linear: StripLinearisation, step: Series, mass: mpfr
) -> tuple[State, mpfr]:
    """The state after a step, on the map of its new D; and how far it moved, in units of B."""
    strip, bits, change = cast(StripMap, state.map), state.y.bits, linear.changes(step, mass)
    if not abs(change.deepened) < strip.D / 4:
        raise ConvergenceError("Newton's method went astray; please report this wave")
    new_map = strip.deepened(strip.D + mpq(change.deepened), bits).resolved_to(bits)
    more = bits + smallness(state.q2)  # y_u is as large as 1/Q
    slid = new_map.periodic_u(more) - strip.periodic_u(more)
    shift = linear.plotnikov.pushed(linear.system.parts(step)[1]) + slid * linear.plotnikov.y_u
    shift += state.y.scaled(change.beta) + Series.of([change.raised], bits)
    # An error in D moves a low wave's surface little, and counts in proportion to the wave.
    distance = shift.norm() / state.B + abs(change.deepened) / strip.D * state.q2 * (1 - state.q2)
    return replace(state, map=new_map, y=state.y + shift, B=state.B + change.outline.B), distance


def _far_above_the_bed(state: State, condition: WaveCondition, bits: int) -> tuple[State, mpfr]:
    """Where exp(−D) is lost in the rounding, the map and the step are those of deep water."""
    strip, depth = cast(StripMap, state.map), cast(Depth, condition.depth)
    deep = State(DEEP, SlitMap(strip.h), state.y, state.B)
    deep, distance = DEEP.newton_step(deep, condition, bits)
    with precision(deep.y.bits + int(strip.D).bit_length() + ROUNDING_BITS):
        D = in_fixed_point(depth.kd(deep.height()) + deep.mean_y(), deep.y.bits)
    new_map = StripMap(strip.h, D, resolution=deep.y.bits)
    return State(state.water, new_map, deep.y, deep.B), distance
