"""Fitting some numbers of a statement to a few of a file's rows."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..formats.command import CURRENTS
from ..numerics.fitting import Minimum, minimize, rms
from ..numerics.precision import log10, precision
from ..numerics.text import parse, significant
from ..readers.sheet import COORDINATES, SCORED, Sheet
from .kinds import KINDS
from .models import OUT_OF_REACH, Model
from .statement import Statement
from .view import Real, View

FITTED_ROWS = 28
SAMPLE = 2000  # rows, from which those are picked
HOPELESS = 0.05  # a misfit at which the rows hold no such wave
CLEARLY = 30  # one misfit is clearly less than another, by a digit and a half
CHANCE = 100  # a decimal is short if a number would be as near to one once in so many times
NEAR_LIKELY = 4  # times its doubt, within which a fitted number may be a likely one
LARGEST_SCALE = 4  # over the size of the rows, so that a giant wave does not excuse every error
SHALLOWING = 0.4  # the change of exp(−2kd) that counts as a large step


def points_needed(fitted: int) -> int:
    """The least data that tests so many fitted numbers."""
    return 3 * fitted + 3


def some_rows(sheet: Sheet, count: int, also: Iterable[int] = ()) -> Sheet:
    """About `count` rows in order along the wave, with the highest and the lowest."""
    if (total := len(sheet.lines)) > SAMPLE:
        sheet, also = (
            sheet.rows(sorted({*random.Random(0).sample(range(total), SAMPLE), *also})),
            (),
        )
    roles = [role for role in COORDINATES[sheet.kind] if role in sheet.values]
    place = list(zip(*(sheet.values[role] for role in roles)))
    order = sorted(range(len(place)), key=place.__getitem__)
    if len(order) > count:
        first = sheet.values[sheet.scored[0]]
        kept = {max(order, key=first.__getitem__), min(order, key=first.__getitem__), *also}
        kept.update(order[:count] if "k" in roles else random.Random(0).sample(order, count))
        order = [j for j in order if j in kept]
    return sheet.rows(order)


def _size(rows: Sheet, role: str) -> Real:
    """The range of a surface, less its two ends; or the largest value in columns of one unit."""
    units = SCORED[rows.kind]
    if role in ("eta", "y") and role in units:
        values = sorted(rows.values[role])[1:-1] or [0]
        return values[-1] - values[0]
    alike = (rows.values[other] for other in rows.scored if units[other] == units.get(role))
    return max((abs(value) for column in alike for value in column), default=0)


class Target(NamedTuple):
    """A value that one of `View.scalars` should have, and its rounding."""

    value: Any
    rounding: Any = 0


@dataclass(frozen=True)
class Problem:
    """What is fitted: some rows, and stated scalars. `bounds` hold some numbers within a range."""

    sheets: Sequence[Sheet]
    targets: dict[str, Target] = field(default_factory=dict)
    bounds: dict[str, tuple[mpq, mpq]] = field(default_factory=dict)
    left_out: int | None = None  # the place of a wild value among the errors

    def errors(self, view: View) -> tuple[list[Real], Real]:
        """Each error over its scale, and the error that rounding alone would give."""
        errors, rounding, number = [], 0, view.shape.number
        for rows in self.sheets:
            for role, true in KINDS[rows.kind].expected(rows, view).items():
                scale = min(true.scale, LARGEST_SCALE * _size(rows, role) or true.scale)
                values = zip(rows.values[role], true.wave, true.rest)
                errors += [(v - rest - wave) / scale for v, wave, rest in values]
                if role in rows.scored:
                    rounding = max(rounding, number(rows.rounding[role]) / scale)
        for name, (value, own) in self.targets.items():  # a coarse one counts for less
            scale = max(abs(value), own / rounding if rounding else 0)
            errors.append((view.scalars()[name] - number(value)) / number(scale))
        if not all(map(gmpy2.is_finite, errors)):
            raise ArithmeticError("the rows overflow")
        return [e for j, e in enumerate(errors) if j != self.left_out], rounding


class Variable(NamedTuple):
    """A number as a function of a step, for which 1 is large; and the steps that it may take."""

    value: Callable[[Any], Any]
    bounds: tuple[Any, Any] = (-math.inf, math.inf)


def _variable(name: str, statement: Statement, view: View, problem: Problem) -> Variable:
    start = statement.numbers.get(name, 0 if name != "density" else 1)
    start = statement.gravity if name == "gravity" else start
    if name in problem.bounds:
        low, high = (view.shape.number(end / start - 1) for end in problem.bounds[name])
        return Variable(lambda step: start * (1 + mpfr(step)), (min(low, high), max(low, high)))
    if name == "depth":  # a wave is smooth in exp(−2kd) right up to deep water, which is None
        here = gmpy2.exp(-2 * mpfr(start or math.inf) / view.length)
        least = view.shape.number(-here / SHALLOWING)

        def depth(step: Any) -> mpfr | None:
            there = here + SHALLOWING * mpfr(step)
            return -gmpy2.log(there) * view.length / 2 if step > least and there > 0 else None

        return Variable(depth, (least, math.inf))
    units = {"level": view.size("length"), "crest_at": view.length}
    if unit := (units | dict.fromkeys(CURRENTS, view.unit("speed"))).get(name):
        return Variable(lambda step: start + mpfr(step) * unit)
    return Variable(lambda step: start * gmpy2.exp(mpfr(step)))


@dataclass(frozen=True)
class WaveFit:
    """A statement whose `free` numbers were fitted. Errors are over the scales of the score."""

    statement: Statement
    start: Statement
    free: tuple[str, ...]
    problem: Problem
    model: Model
    view: View
    minimum: Minimum
    variables: list[Variable]
    misfit: Real  # the rms error
    rounding: Real  # of the rows

    @property
    def noise(self) -> Real:
        """The misfit that the rounding and the model's own error would give."""
        return max(self.rounding, self.view.shape.error)

    @property
    def is_exact(self) -> bool:
        """Whether nothing is left to explain, as far as the model can tell."""
        return bool(self.misfit < min(3 * self.noise, HOPELESS))

    @property
    def needs_finer_model(self) -> bool:
        """Whether the model's own error may be what is left, above the rounding."""
        error = self.view.shape.error
        return bool(
            self.misfit < min(CLEARLY * error, HOPELESS) and CLEARLY * error > self.rounding
        )

    def reach(self, name: str, misfit: Real, alone: bool = False) -> Real:
        """How far a number must move to make such a misfit, alone or with the others following."""
        n, minimum = self.free.index(name), self.minimum
        stiffness = rms(minimum.slopes[n]) if alone else minimum.stiffness(n)
        step = min(misfit / max(stiffness, minimum.nudge**2), 1)
        ends = [self.variables[n].value(minimum.point[n] + s) for s in (0, step)]
        return math.inf if None in ends or step == 1 else abs(ends[1] - ends[0])

    def doubt(self, name: str) -> Real:
        """How far a number could move before the misfit would show it."""
        with precision(self.model.bits):
            return self.reach(name, max(self.misfit, self.noise))

    def decimals(self) -> Statement:
        """The statement, with each free number as a decimal that loses nothing by its rounding."""
        changes = {}
        with precision(self.model.bits):
            for name in (name for name in self.free if self.statement.numbers.get(name)):
                value = self.statement.numbers[name]
                effect = self.reach(name, max(self.misfit, self.noise) / CHANCE, alone=True)
                count = max(2, math.ceil(log10(value) - log10(min(effect, abs(value)))) + 1)
                low, high = self.problem.bounds.get(name, (-math.inf, math.inf))
                changes[name] = max(low, min(parse(significant(value, count)), high))
        return self.statement.changed(changes)


def fit(
    problem: Problem, statement: Statement, free: Sequence[str], model: Model
) -> WaveFit | None:
    """The statement with its free numbers fitted; None if its wave is out of the model's reach."""
    model, start = model.copy(), statement

    def at(point: Sequence[Real]) -> Statement:
        return statement.changed({n: v.value(s) for n, v, s in zip(free, variables, point)})

    def errors_at(point: list[Real]) -> list[Real] | None:
        try:
            return own.errors(model.view(at(point)))[0]
        except OUT_OF_REACH:
            return None

    with precision(model.bits):
        try:
            own = replace(problem, sheets=[_in_numbers(s, model.number) for s in problem.sheets])
            view = model.view(statement)
            variables = [_variable(name, statement, view, problem) for name in free]
            enough = max(own.errors(view)[1] / CLEARLY, model.number(2) * model.nudge**2)
            minimum = minimize(errors_at, [v.bounds for v in variables], model.nudge, enough)
            if minimum is None:
                return None
            view = model.view(statement := at(minimum.point))
            misfit, rounding = rms(minimum.errors), own.errors(view)[1]
        except OUT_OF_REACH:
            return None
    parts = view, minimum, variables, misfit, rounding
    return WaveFit(statement, start, tuple(free), problem, model, *parts)


def _in_numbers(rows: Sheet, number: Any) -> Sheet:
    return replace(rows, values={r: list(map(number, c)) for r, c in rows.values.items()})


def least(fits: Iterable[WaveFit | None]) -> WaveFit | None:
    """The best of some fits. None is tried after one that is exact."""
    best = None
    for one in filter(None, fits):
        best = one if best is None or one.misfit < best.misfit else best
        if best.is_exact:
            break
    return best


def without_wild_value(whole: WaveFit) -> WaveFit:
    """The fit to all values but one, if that is clearly better.

    Otherwise the wave would take up a part of that value's error, and so flatter it.
    """
    is_few = len(whole.minimum.errors) <= points_needed(len(whole.free))
    if whole.is_exact or is_few or whole.problem.left_out is not None:
        return whole
    with precision(whole.model.bits):
        place, misfit = whole.minimum.worst_error()
    if misfit * CLEARLY**0.5 > whole.misfit:
        return whole
    rest = fit(replace(whole.problem, left_out=place), whole.start, whole.free, whole.model)
    return rest or whole


def refined(
    best: WaveFit, digits: int, after: Callable[[WaveFit], WaveFit] = lambda same: same
) -> WaveFit:
    """The fit on finer models, for as long as they matter. `after` is applied to each."""
    model: Model | None = best.model
    for _ in range(digits.bit_length() + 2):
        if not best.needs_finer_model or not (model := model and model.finer(digits)):
            break
        finer = fit(best.problem, best.statement, best.free, model)
        best = after(finer) if finer else best
    return best


def short_form(value: Any, doubt: Any) -> tuple[int, mpq] | None:
    """A short decimal that a fitted value is too near for chance, and its digits."""
    if not value or not 0 < doubt < abs(value):
        return None
    for count in range(1, math.floor(log10(value) - log10(doubt)) + 1):
        short = parse(significant(value, count))
        gap, unit = abs(short - mpq(value)), mpq(10) ** (math.floor(log10(value)) + 1 - count)
        if gap < CLEARLY * doubt and CHANCE * max(gap, doubt) < unit:
            return count, short
    return None


Likely = Callable[[WaveFit, str], Iterable[Any]]


def _simpler(best: WaveFit, name: str, likely: Likely) -> tuple[Any, Any] | None:
    """A likely or a short value for a fitted number, after a rank that is least for the surest."""
    value, doubt = best.statement.numbers.get(name), best.doubt(name)
    if doubt == math.inf:  # any value would do
        return next(((0, near) for near in likely(best, name)), None)
    gaps = [(abs(near - value) / doubt, near) for near in likely(best, name) if near is not None]
    if gaps and min(gaps)[0] < NEAR_LIKELY:
        return min(gaps)[0] / NEAR_LIKELY, min(gaps)[1]
    return short_form(value, doubt)


def shortened(whole: WaveFit, likely: Likely = lambda *_: ()) -> WaveFit:
    """The fit with each number fixed at a likely or a short value, if that fits about as well.

    They are tried all together, and then one at a time.
    """
    best, tried, most = whole, set[str](), CLEARLY * max(whole.misfit, whole.noise)
    for attempt in range(len(whole.free) + 1):
        forms = {
            n: form for n in best.free if n not in tried and (form := _simpler(best, n, likely))
        }
        if not forms:
            break
        names = [min(forms, key=lambda name: forms[name][0])] if attempt else list(forms)
        tried.update(names * bool(attempt))
        changes, bounds = {name: forms[name][1] for name in names}, best.problem.bounds
        if all(bounds[n][0] <= changes[n] <= bounds[n][1] for n in names if n in bounds):
            rest = [name for name in best.free if name not in names]
            trial = fit(best.problem, best.statement.changed(changes), rest, best.model)
            best = trial if trial and trial.misfit < most else best
    return best
