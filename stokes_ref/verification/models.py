"""The waves that a fit tries: sketched in floats, or solved with no evidence. None is reported.

A model starts each wave from its last. Each fit takes a copy, so that no fit changes another.
"""

from __future__ import annotations

import math
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, cast

from gmpy2 import mpfr, mpq

from ..errors import ConvergenceError, StokesError
from ..numerics.precision import AMPLE_BITS, DOUBLE_BITS, bits_for, log2, precision
from ..solver.bounds import LEAST_DEPTH, TooShallow
from ..solver.condition import WaveCondition
from ..solver.deep.water import DEEP
from ..solver.equation import State
from ..solver.evidence import Evidence
from ..solver.finite.sketch import DEEP_ENOUGH, STEEPEST, Sketch, Sketcher
from ..solver.finite.water import FiniteWater
from ..solver.flow import Flow
from ..solver.integrals import scalars
from ..solver.newton import converge
from ..solver.reference import Reference
from ..solver.solution import Solution, solve_on_map
from ..wave.selection import Selection
from ..wave.wave import Wave
from .found import Found, remembering
from .solitary_sketch import solitary_sketch
from .statement import Statement
from .view import SolitaryView, View

OUT_OF_REACH = (StokesError, ArithmeticError, ValueError)  # what a model raises for such a wave
SKETCHES = ((14, 38), (32, 128))  # coarse and fine: the decay of the modes, and the most modes
STEEP_SOLITARY = 0.5  # H/d, over which a coarse sketch is too unlike the wave
FIRST_DIGITS = 32  # of the first solved model; each one after it has three times as many
NEAR = 2**-5  # a wave starts from another if no number differs by more than this times Q²


def limiting_height(kd: float) -> float:
    """kH of the highest wave."""
    if kd < LEAST_DEPTH:
        raise TooShallow
    with precision(AMPLE_BITS):
        return float((DEEP if kd > DEEP_ENOUGH else FiniteWater(mpq(kd))).limit().height)


def linear_wavenumber(frequency: float, depth: float, gravity: float) -> float:
    """To 2%, with no current (Fenton and McKee 1990)."""
    deep = frequency**2 / gravity
    return deep / math.tanh((deep * depth) ** 0.75) ** (2 / 3)


class Sketches:
    """Waves in floats. The statement must give its wave by numbers, and not by a speed."""

    number: Any = float
    bits = DOUBLE_BITS + AMPLE_BITS
    nudge = 2**-24

    def __init__(self, rung: int = 0) -> None:
        self._rung, self._sketcher = rung, Sketcher(*SKETCHES[rung])
        self._made: dict[tuple[float, float], Sketch] = {}
        self._stretch = 1.0  # the last wavenumber that a period gave, over the linear one

    def copy(self) -> Sketches:
        """A model that goes on from where this one is."""
        other = copy(self)
        other._sketcher, other._made = copy(self._sketcher), dict(self._made)
        return other

    def finer(self, digits: int) -> Model | None:
        """The next model on the way to these digits; with none, it is never a solved one."""
        if self._rung + 1 < len(SKETCHES):
            return Sketches(self._rung + 1)
        return Solutions.first(digits) if digits else None

    def _view(self, statement: Statement, n: dict[str, Any], k: float) -> View:
        ka = n.get("ka") or math.pi * n.get("steepness", 0) or k * n["height"] / 2
        key = 2 * float(ka), k * float(n.get("depth", math.inf))
        if key not in self._made:
            if not 1e-100 < key[0] < (top := limiting_height(key[1])) / STEEPEST:
                raise ValueError("no wave of this height can be sketched")
            self._made[key] = self._sketcher.at(*key, top)
        shape, current = self._made[key], n.get("current", 0)
        if "mass_current" in n:
            current = n["mass_current"] - shape.drift * math.sqrt(statement.gravity / k)
        return View(shape, 1 / k, statement.gravity, current, statement.conventions)

    def _solitary_view(self, statement: Statement) -> View:
        chosen = statement.selection(FIRST_DIGITS)
        ratio = float(chosen.value / chosen.depth)
        shape = solitary_sketch(ratio, *SKETCHES[self._rung or ratio > STEEP_SOLITARY])
        length = mpq(chosen.depth) / -shape.bed
        return SolitaryView(shape, length, chosen.gravity, 0, statement.conventions)

    def view(self, statement: Statement) -> View:
        """The statement's wave. A period gives its wavenumber by the secant method."""
        if statement.is_solitary:
            return self._solitary_view(statement)
        n = statement.sizes()
        if "period" not in n:
            return self._view(statement, n, 2 * math.pi / float(n.get("length", 2 * math.pi)))
        frequency, depth = 2 * math.pi / float(n["period"]), float(n.get("depth", math.inf))
        linear = linear_wavenumber(frequency, depth, float(statement.gravity))
        k, last = linear * self._stretch, None
        k = min(k, limiting_height(k * depth) / float(n.get("height", 1 / k / 100)))
        for _ in range(20):
            view = self._view(statement, n, k)
            if abs(miss := k * view.speed / frequency - 1) < 1e-14 or (last and last[1] == miss):
                self._stretch = k / linear
                return view
            slope = (miss - last[1]) / (k - last[0]) if last else 0.8 / k
            last, k = (k, miss), k - max(-k / 2, min(miss / slope, k / 2))
        raise ConvergenceError("no sketch has this period; name the wave")


class Solutions:
    """Waves from the solver, to so many digits."""

    number: Any = mpfr

    def __init__(self, digits: int) -> None:
        self.digits, self.bits = digits, bits_for(digits) + 2 * AMPLE_BITS
        self.nudge = mpfr(2) ** -(bits_for(digits) // 2)
        self._made: dict[WaveCondition, tuple[Solution, Reference]] = {}
        self._anchor: WaveCondition | None = None  # of the last wave that was started afresh

    @classmethod
    def first(cls, digits: int) -> Solutions:
        """The first model on the way to these digits."""
        return cls(min(FIRST_DIGITS, digits))

    def copy(self) -> Solutions:
        """A model that goes on from where this one is."""
        other = copy(self)
        other._made = dict(self._made)
        return other

    def finer(self, digits: int) -> Model | None:
        """The next model on the way to these digits, if this is not the last."""
        return Solutions(min(3 * self.digits, digits)) if self.digits < digits else None

    def _state(self, selection: Selection) -> State:
        condition, accuracy = selection.condition(), bits_for(self.digits + 4)
        if self._anchor:
            nearest = min(self._made, key=partial(_distance, condition))
            state, loose = self._made[nearest][0].state, self._anchor.looseness
            if _distance(condition, self._anchor) < NEAR * state.q2 / 2**loose:
                start = replace(state, water=state.water.under(condition, state.height()))
                known = log2(state.q2 / _distance(condition, nearest)) - loose
                return converge(start, replace(condition, looseness=loose), accuracy, known)
        rough, anchor = selection.water().locate(condition)
        state = solve_on_map(rough, anchor, accuracy)
        self._anchor, self._made = anchor, {}
        return state

    def _solved(self, statement: Statement) -> tuple[Found, Reference]:
        if statement.is_solitary:
            found = Found.solved(statement, self.digits)
            return found, remembering(found.wave)
        selection = statement.selection(self.digits)
        if (condition := selection.condition()) not in self._made:
            with precision(self.bits):
                state, no_evidence = self._state(selection), cast(Evidence, None)
            solution = Solution(state, scalars(state), None, no_evidence)
            self._made[condition] = solution, Reference(Flow(state), bits_for(self.digits))
        solution, shape = self._made[condition]
        return Found(statement, Wave(selection, self.digits, solution)), shape

    def found(self, statement: Statement) -> Found:
        """The statement's wave."""
        return self._solved(statement)[0]

    def view(self, statement: Statement) -> View:
        """The same, as the file should show it."""
        found, shape = self._solved(statement)
        return found.viewer(shape)()


def _distance(one: WaveCondition, other: WaveCondition) -> Any:
    """The largest relative change between two conditions, if they are of one kind."""
    first, second = ((c.kind, c.branch, c.depth and c.depth.over) for c in (one, other))
    if first != second:
        return math.inf
    depths = abs(one.depth.ratio / other.depth.ratio - 1) if one.depth and other.depth else 0
    return max(abs(one.value / other.value - 1), depths, abs(one.drift - other.drift) * one.value)


Model = Sketches | Solutions
