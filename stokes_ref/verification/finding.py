"""Which wave a file holds: the one that is stated, with its rows giving only what is not."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.precision import AMPLE_BITS, pi, precision
from ..readers.header import Claim
from ..readers.sheet import Document, Sheet
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from .choosers import RATIOS, SHAPES, SPEEDS, header_ways, is_two_pi, leeway
from .claims import check_claims
from .coverage import lack_of_rows
from .fitting import (
    CLEARLY,
    FITTED_ROWS,
    HOPELESS,
    Problem,
    WaveFit,
    fit,
    least,
    refined,
    short_form,
    shortened,
    some_rows,
    without_wild_value,
)
from .found import Found
from .models import FIRST_DIGITS, Sketches, Solutions, limiting_height
from .request import Request
from .starts import Starts
from .statement import Statement, firm_claims, stated_by

_NO_WAVE = "the rows fit no wave within the limits; check the columns, or name the wave"
MOST_BRANCHES = 6  # of one speed, that are tried
TRIAL_DIGITS = 20  # of a wave that is only one of several that the header may name
WORTH_MOVING = 1  # digits. For less, a rounded number would only take up a part of an error
SOME_LIKENESS = 2  # digits, under which rows are not a wave of the usual length
# The deep flow rises and falls with the energy, so a fit may stop at a lower wave of nearly the
# same flow. These shares of the limiting height lie between the energy's first extrema.
STEEPER_STARTS = (0.9915, 0.99955, 0.99998)


def on_each_branch(statement: Statement) -> list[Statement]:
    """The waves of a statement, of which there are several if it gives a speed and no branch."""
    speed = statement.numbers.get("speed", 0)
    if not 1 < speed < 2 or "branch" in statement.numbers:
        return [statement]
    numbers = branches_with(DEEP, speed)[:MOST_BRANCHES]
    return [statement.changed({"branch": number}) for number in numbers]


class Finder:
    """Finds the wave of one file, to `digits`. Only its first sheet is ever fitted."""

    def __init__(self, document: Document, request: Request, sheet: Sheet, digits: int) -> None:
        self.document, self.sheet, self.digits = document, sheet, digits
        self.claims, self.stated = firm_claims(document), stated_by(document, request)
        self.source = "options" if request.selector else "header"
        self.ways = header_ways(self.claims, self.stated, "depth" in request.options)
        if document.options and not request.selector:  # its own command says all
            self.ways = [[]]
        self.rows = some_rows(sheet, FITTED_ROWS)
        self.is_scaled = document.scaled_by == "wavenumber" or is_two_pi(self.claims.get("length"))

    def _statement(self, way: list[str]) -> Statement:
        numbers = {role: self.claims[role].number.value for role in way}
        if "speed" in way and "branch" in self.claims:
            numbers["branch"] = int(self.claims["branch"].number.value)
        return self.stated.changed(numbers)

    def _ranges(self, statement: Statement) -> dict[str, tuple[mpq, mpq]]:
        """What each of the header's numbers in a statement could stand for, if it is rounded."""
        used = {role for way in self.ways for role in way} & set(statement.numbers)
        numbers = {r: c.number for r, c in self.claims.items() if r in used and leeway(c.number)}
        return {role: (n.value - leeway(n), n.value + leeway(n)) for role, n in numbers.items()}

    def _is_sized(self, statement: Statement) -> bool:
        """Whether the wavelength is stated, if only as 2π."""
        with precision(AMPLE_BITS):
            return self.is_scaled or bool({"length", "period"} & set(statement.sizes()))

    def _digits_of(self, found: Found) -> float:
        return found.comparison().score(self.rows).digits

    def _solved(self, statement: Statement, digits: int) -> Found:
        return Found.solved(statement, digits, self.source, self._ranges(statement))

    def _header_wave(self) -> Found | None:
        """Of the waves that the header names equally well, the one that its other numbers fit."""
        named = [self._statement(way) for way in self.ways if set(way) & set(SHAPES)]
        statements = [one for statement in named for one in on_each_branch(statement)]
        statements = [s for s in statements if self._is_sized(s) or not self.document.metres]
        digits, waves = self.digits if len(statements) == 1 else min(self.digits, TRIAL_DIGITS), []
        for statement in statements:
            with suppress(InputError):  # it is reported as a number that does not hold
                waves.append(self._solved(statement, digits))
        if len(statements) == 1 or not waves:
            return next(iter(waves), None)
        claims: list[Claim] = self.document.claims
        best = max(waves, key=lambda f: (not check_claims(claims, f).scores, self._digits_of(f)))
        return self._solved(best.statement, self.digits)

    def _moved(self, found: Found) -> Found:
        """The wave within the rounding of its numbers that the rows fit, if they tell it apart."""
        score, free = found.comparison().score(self.rows), list(found.ranges)
        if not free or score.digits > score.written - WORTH_MOVING:
            return found
        if lack_of_rows(self.sheet, found, len(free)):
            return found
        model = Solutions(min(self.digits, FIRST_DIGITS))
        rough = fit(Problem([self.rows], bounds=found.ranges), found.statement, free, model)
        if rough is None or rough.misfit * 10**WORTH_MOVING > score.largest:
            return found
        centres = found.statement.numbers
        best = refined(without_wild_value(rough), self.digits, without_wild_value)
        best = shortened(best, lambda _, name: [centres[name]])
        numbers = best.decimals().numbers
        moved = tuple(name for name in free if numbers[name] != centres[name])
        with suppress(InputError):
            closer = Found.solved(
                best.decimals(), self.digits, found.source, found.ranges, (), moved
            )
            if self._digits_of(closer) > score.digits + WORTH_MOVING:
                return closer
        return found

    @cached_property
    def starts(self) -> Starts:
        """Where a fit to the rows may start."""
        return Starts(self.sheet)

    def unnamed(self) -> Iterator[tuple[Statement, list[str]]]:
        """Each statement that the rows may complete, and what it lacks; the fewest first."""
        statement = self._statement(self.ways[0]).changed(dict.fromkeys((*SPEEDS, "branch")))
        shapes, is_sized = set(SHAPES) & set(statement.numbers), self._is_sized(statement)
        has_ratio = set(RATIOS) & set(statement.numbers)
        size = "period" if self.starts.axis == "t" and not has_ratio else "length"
        if shapes and not is_sized:
            yield statement, [size]
        statement = statement.changed(dict.fromkeys(shapes))
        if is_sized or not (self.document.metres or self.document.scaled_by):
            yield statement, ["height"]
        if not is_sized:
            yield statement, ["height", size]

    def _sketched(self, statement: Statement, lacking: list[str]) -> WaveFit | None:
        """A surface is first fitted with its mean level free, so that a wrong one moves no wave."""
        free = lacking + ["level"] * (self.sheet.kind in ("profile", "gauge", "conformal"))
        starts = self.starts.of(statement, free)
        fits = (fit(Problem([self.rows]), start, free, Sketches()) for start in starts)
        tried = [without_wild_value(one) for one in fits if one]
        if (best := least(tried)) is None or best.misfit > HOPELESS:  # any rows are like a long arc
            return min(tried, key=lambda one: one.view.length, default=None)
        at_level = best.statement.changed({"level": statement.numbers.get("level")})
        plain = fit(best.problem, at_level, lacking, best.model)
        return plain if plain and plain.misfit < HOPELESS else best

    def _polished(self, rough: WaveFit) -> WaveFit:
        """The fit on waves as fine as the rows. A flow is also fitted from steeper waves."""
        best = refined(rough, self.digits, without_wild_value)
        for share in STEEPER_STARTS if self.sheet.kind == "flow" and "height" in best.free else ():
            is_near = best.statement.numbers["height"] > _top(best) * (1 - CLEARLY * (1 - share))
            if is_near and not best.is_exact and best.misfit < HOPELESS:
                start = best.statement.changed({"height": share * _top(best)})
                steeper = fit(
                    best.problem, start, best.free, Solutions(min(self.digits, FIRST_DIGITS))
                )
                best = least([best, steeper and refined(steeper, self.digits)]) or best
        return best

    def _fitted(self) -> Found:
        """The wave that fits the rows. A further free number must fit them clearly better."""
        best = None
        for statement, lacking in self.unnamed():
            other = self._sketched(statement, lacking)
            if other and (best is None or other.misfit * _margin(best) < best.misfit):
                best = other
            if best and (best.is_exact or "height" not in lacking and best.misfit < HOPELESS):
                break
        if best is None:
            raise FormatError(_NO_WAVE)
        whole = self._polished(best)
        statement = shortened(whole).decimals().changed({"level": self.stated.numbers.get("level")})
        fitted = tuple(name for name in whole.free if name != "level")
        with precision(whole.model.bits):
            reach = {name: whole.reach(name, whole.rounding) for name in fitted}
            if whole.misfit > HOPELESS and "height" in fitted:  # steep waves are costly
                height = min(statement.numbers["height"], mpq(_top(whole) / 2))
                statement = statement.changed({"height": height})
            elif fitted == ("height",) and not {"length", "period"} & set(statement.sizes()):
                fit_height, turn = whole.statement.numbers["height"], 2 * pi()
                if form := short_form(fit_height / turn, whole.doubt("height") / turn):
                    statement = statement.changed({"height": None, "steepness": form[1]})
                    reach = {"steepness": reach["height"] / turn}
        ranges = self._ranges(statement)
        for name, value in ((name, statement.numbers[name]) for name in reach):
            ranges[name] = value - (gap := mpq(min(reach[name], value / CLEARLY))), value + gap
        try:
            return Found.solved(statement, self.digits, "data", ranges, fitted)
        except InputError:
            raise FormatError(_NO_WAVE) from None

    def find(self) -> Found:
        """The wave. Raises InputError if the options name none, or the rows fit none."""
        if self.stated.options:
            return self._moved(self._solved(self._statement(self.ways[0]), self.digits))
        if (found := self._header_wave()) is None:
            return self._fitted()
        found = self._moved(found)
        if self._is_sized(found.statement) or (digits := self._digits_of(found)) > SOME_LIKENESS:
            return found
        with suppress(FormatError):
            if self._digits_of(other := self._fitted()) > digits + math.log10(CLEARLY):
                return other
        return found


def _top(fitted: WaveFit) -> Any:
    """The height of the highest wave of a fit's length and depth."""
    return limiting_height(float(-fitted.view.shape.bed)) * fitted.view.length


def _margin(fitted: WaveFit) -> float:
    """By how much another fit must be better than this one to replace it."""
    return CLEARLY if fitted.misfit < HOPELESS else 1
