"""Fitting some numbers of a statement to a few of a file's rows."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..formats.command import CURRENTS
from ..numerics.fitting import Minimum, minimize, rms
from ..numerics.precision import log10, precision
from ..numerics.text import parse, significant
from ..readers.sheet import SCORED, Sheet
from .coverage import points_needed
from .kinds import KINDS
from .models import OUT_OF_REACH, Model
from .potential import without_offset
from .statement import Statement
from .view import Real, View

HOPELESS = 0.05  # a misfit at which the rows hold no such wave
BETTER, CLEARLY = 5, 30  # one misfit is better than another; or clearly so, by a digit and a half
CHANCE = 100  # a decimal is short if a number would be as near to one once in so many times
LARGEST_SCALE = 4  # over the size of the rows, so that a giant wave does not excuse every error
SHALLOWING = 0.4  # the change of exp(−2kd) that counts as a large step
LONG = 0.1  # the kd under which a fit to solved waves takes tens of seconds
UNBOUNDED = (-math.inf, math.inf)
Variable = tuple[Callable[[Any], Any], tuple[Any, Any]]  # its value after a step; the steps' bounds


def _size(rows: Sheet, role: str) -> Real:
    """The range of a surface, less its two ends; or the largest value in columns of one unit."""
    units = SCORED[rows.kind]
    if role in ("eta", "y") and role in units:
        values = sorted(rows.values[role])[1:-1] or [0]
        return values[-1] - values[0]
    alike = (rows.values[other] for other in rows.scored if units[other] == units.get(role))
    return max((abs(value) for column in alike for value in column), default=0)


@dataclass(frozen=True)
class Problem:
    """The rows that are fitted, and the ranges that some numbers must keep to."""

    rows: Sheet
    bounds: dict[str, tuple[mpq, mpq]] = field(default_factory=dict)
    keeps_all: bool = False  # whether no value may be left out as wild
    left_out: int | None = None  # the place of a wild value among the errors

    def errors(self, view: View) -> tuple[list[Real], Real]:
        """Each error over its scale, and the error that rounding alone would give."""
        rows, errors, rounding = self.rows, [], 0
        for role, true in KINDS[rows.kind].expected(rows, view).items():
            scale = min(true.scale, LARGEST_SCALE * _size(rows, role) or true.scale)
            values = zip(rows.values[role], true.wave, true.rest)
            own = [(value - rest - wave) / scale for value, wave, rest in values]
            errors += without_offset(own, rows, view)[0] if role == "potential" else own
            if role in rows.scored:
                rounding = max(rounding, view.shape.number(rows.rounding[role]) / scale)
        if not all(map(gmpy2.is_finite, errors)):
            raise ArithmeticError("the rows overflow")
        return [error for j, error in enumerate(errors) if j != self.left_out], rounding

    def _variable(self, name: str, statement: Statement, view: View) -> Variable:
        """A number as a function of a step, which is scaled so that 1 is large."""
        start = statement.value(name)
        if name in self.bounds:
            low, high = sorted(view.shape.number(end / start - 1) for end in self.bounds[name])
            return lambda step: start * (1 + mpfr(step)), (low, high)
        if name == "depth":  # a wave is smooth in exp(−2kd) right up to deep water, which is None
            deep = view.shape.number(
                -gmpy2.exp(-2 * (start or math.inf) / view.length) / SHALLOWING
            )
            return (
                lambda step: (
                    -gmpy2.log(SHALLOWING * (step - deep)) * view.length / 2
                    if step > deep
                    else None
                ),
                (deep, math.inf),
            )
        units = {"level": view.size("length"), "crest_at": view.width * view.length}
        if unit := (units | dict.fromkeys(CURRENTS, view.unit("speed"))).get(name):
            return lambda step: start + mpfr(step) * unit, UNBOUNDED
        return lambda step: start * gmpy2.exp(mpfr(step)), UNBOUNDED

    def fit(self, start: Statement, free: Sequence[str], model: Model) -> WaveFit | None:
        """The statement with its free numbers fitted; None if its wave is out of reach."""

        def at(point: Sequence[Real]) -> Statement:
            return start.changed({name: values[name](step) for name, step in zip(free, point)})

        def errors_at(point: list[Real]) -> list[Real] | None:
            try:
                return own.errors(model.view(at(point)))[0]
            except OUT_OF_REACH:
                return None

        model = model.copy()
        with precision(model.bits):
            try:
                columns: Any = {r: list(map(model.number, c)) for r, c in self.rows.values.items()}
                own, view = (
                    replace(self, rows=replace(self.rows, values=columns)),
                    model.view(start),
                )
                variables = [self._variable(name, start, view) for name in free]
                values = {name: variable[0] for name, variable in zip(free, variables)}
                enough = max(own.errors(view)[1] / CLEARLY, model.nudge**2)
                if not (end := minimize(errors_at, [v[1] for v in variables], model.nudge, enough)):
                    return None
                view = model.view(at(end.point))
                sizes = rms(end.errors), own.errors(view)[1]
                return WaveFit(self, start, at(end.point), values, model, view, end, *sizes)
            except OUT_OF_REACH:
                return None


@dataclass(frozen=True)
class WaveFit:
    """A statement with some numbers fitted. `free` has each one's value as a function of a step."""

    problem: Problem
    start: Statement
    statement: Statement
    free: dict[str, Callable[[Any], Any]]
    model: Model
    view: View
    minimum: Minimum
    misfit: Real  # the rms error, over the scale
    rounding: Real  # of the rows, over the scale

    @property
    def level(self) -> Real:
        """The misfit, or the rounding or the model's own error if that is more."""
        return max(self.misfit, self.rounding, self.view.shape.error)

    @property
    def is_exact(self) -> bool:
        """Whether nothing is left to explain, as far as the model can tell."""
        return bool(self.misfit < min(BETTER * max(self.rounding, self.view.shape.error), HOPELESS))

    @property
    def needs_finer_model(self) -> bool:
        """Whether the model's own error may be what is left, above the rounding."""
        return bool(
            max(self.misfit, self.rounding) < min(CLEARLY * self.view.shape.error, HOPELESS)
        )

    def doubt(self, name: str, misfit: Real = None, alone: bool = False) -> Real:
        """How far a number must move to double the misfit, alone or with the others following."""
        n, end = list(self.free).index(name), self.minimum
        with precision(self.model.bits):
            stiffness = max(rms(end.slopes[n]) if alone else end.stiffness(n), end.nudge**2)
            step = (self.level if misfit is None else misfit) / stiffness
            here, there = (self.free[name](end.point[n] + s) for s in (0, min(step, 1)))
            return math.inf if None in (here, there) or step > 1 else abs(there - here)

    def decimals(self) -> Statement:
        """The statement, with each free number as a decimal that loses nothing by its rounding."""
        changes = {}
        for name in filter(self.statement.value, self.free):
            value, (low, high) = (
                self.statement.value(name),
                self.problem.bounds.get(name, UNBOUNDED),
            )
            count = log10(value) - log10(self.doubt(name, self.level / CHANCE, alone=True))
            changes[name] = max(low, min(parse(significant(value, int(max(count, 0)) + 2)), high))
        return self.statement.changed(changes)

    def without_wild_value(self) -> WaveFit:
        """The fit to all values but one, if that is better; the wave would take up its error."""
        is_few = len(self.minimum.errors) <= points_needed(len(self.free))
        if self.is_exact or is_few or self.problem.keeps_all or self.problem.left_out is not None:
            return self
        with precision(self.model.bits):
            place, misfit = self.minimum.worst_error()
        rest = replace(self.problem, left_out=place)
        is_wild = BETTER * misfit < self.misfit
        return (is_wild and rest.fit(self.start, [*self.free], self.model)) or self

    @property
    def _repays_solving(self) -> bool:
        """Long waves are slow to solve. Sketches must do where each step would be a new solitary
        wave, or a very long one of which the rows reach too little to test it."""
        if self.statement.is_solitary:
            return not {"height", "depth", "height_over_depth"} & set(self.free)
        if -self.view.shape.bed > LONG or not {"length", "period"} & set(self.free):
            return True
        with precision(self.model.bits):
            places = KINDS[self.problem.rows.kind].places(self.problem.rows, self.view)
        return max(places)[0] > math.pi / 2

    def refined(self, digits: int) -> WaveFit:
        """The fit on finer models up to these digits, for as long as they matter."""
        best, model = self.without_wild_value(), self.model.finer(digits)
        for _ in range(digits.bit_length() + 1):
            if model and best.needs_finer_model and (model.number is float or best._repays_solving):
                finer = best.problem.fit(best.statement, [*best.free], model)
                best, model = finer.without_wild_value() if finer else best, model.finer(digits)
        return best

    def _simpler(self, name: str, likely: list[Any]) -> tuple[Any, Any] | None:
        """A likely or a short value for a number, after a rank that is least for the surest."""
        value, doubt = self.statement.value(name), self.doubt(name)
        if doubt == math.inf:  # any value would do
            return (0, likely[0]) if likely else None
        with precision(self.model.bits):
            near = sorted((abs(v - value) / doubt / BETTER, v) for v in likely if v is not None)
        return near[0] if near and near[0][0] < 1 else short_form(value, doubt)

    def shortened(self, likely: Callable[[str], list[Any]] = lambda _: []) -> WaveFit:
        """The fit with each number fixed at a likely or a short value, if that fits about as well.

        They are tried all together, and then one at a time. A bounded one must be likely.
        """
        best, tried = self, set[str]()
        for attempt in range(len(self.free) + 1):
            forms = {
                n: f for n in best.free if n not in tried and (f := best._simpler(n, likely(n)))
            }
            forms = {n: f for n, f in forms.items() if f[0] < 1 or n not in self.problem.bounds}
            names = sorted(forms, key=lambda name: forms[name][0])[: 1 if attempt else None]
            tried.update(names * bool(attempt))
            start = best.statement.changed({name: forms[name][1] for name in names})
            rest = [name for name in best.free if name not in names]
            trial = names and best.problem.fit(start, rest, best.model)
            best = trial if trial and trial.misfit < CLEARLY * self.level else best
        return best


def least(fits: Iterable[WaveFit | None]) -> WaveFit | None:
    """The best of some fits. None is tried after one that is exact."""
    best = None
    for one in filter(None, fits):
        best = one if best is None or one.misfit < best.misfit else best
        if best.is_exact:
            break
    return best


def short_form(value: Any, doubt: Any) -> tuple[int, mpq] | None:
    """A short decimal that a fitted value is too near for chance, after its count of digits."""
    if not value or not 0 < doubt < abs(value):
        return None
    for count in range(1, math.floor(log10(value) - log10(doubt)) + 1):
        short = parse(significant(value, count))
        gap, unit = abs(short - mpq(value)), mpq(10) ** (math.floor(log10(value)) + 1 - count)
        if gap < CLEARLY * doubt and CHANCE * max(gap, doubt) < unit:
            return count, short
    return None
