"""Which wave a file holds: the one that is stated, with its rows giving only what is not."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.precision import AMPLE_BITS, precision
from ..numerics.text import significant
from ..readers.sheet import Document, Sheet
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from .choosers import RATIOS, SHAPES, SPEEDS, header_ways, is_two_pi, ranges_of
from .claims import check_claims
from .coverage import HUMP, is_one_hump, lack_of_rows, rows_on_the_wave, some_rows
from .fitting import CLEARLY, HOPELESS, Problem, WaveFit, least
from .found import Found
from .models import Sketches, Solutions, limiting_height
from .request import Request
from .starts import STEEPEST_START, SolitaryStarts, Starts
from .statement import Statement, firm_claims, stated_by

MOST_BRANCHES = 6  # of one speed, that are tried
FITTED_ROWS = 28
WORTH_MOVING = 1  # digits. For less, a rounded number would only take up a part of an error
PLACE_ROUNDING = 1e-5  # of the depth; a header may give a probe on the bed to six digits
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
        if self.stated.options and not request.selector:  # its own command says all
            self.ways = [[]]
        self.rows = (rows_on_the_wave if self.stated.is_solitary else some_rows)(sheet, FITTED_ROWS)
        self.is_scaled = document.scaled_by == "wavenumber" or is_two_pi(self.claims.get("length"))

    def _statement(self, way: list[str]) -> Statement:
        numbers = {role: self.claims[role].number.value for role in way}
        if "speed" in way and "branch" in self.claims:
            numbers["branch"] = int(self.claims["branch"].number.value)
        return self.stated.changed(numbers)

    def _ranges(self, statement: Statement) -> dict[str, tuple[mpq, mpq]]:
        """What each of the header's numbers in a statement could stand for, if it is rounded."""
        used = {role for way in self.ways for role in way} & set(statement.numbers)
        return ranges_of(claim for role, claim in self.claims.items() if role in used)

    def _is_sized(self, statement: Statement) -> bool:
        """Whether the wavelength is stated, if only as 2π."""
        with precision(AMPLE_BITS):
            return self.is_scaled or bool({"length", "period"} & set(statement.sizes()))

    def _digits_of(self, found: Found) -> float:
        return found.comparison().score(self.rows).digits

    def _solved(self, statement: Statement) -> Found:
        return Found.solved(statement, self.digits, self.source, self._ranges(statement))

    def _header_wave(self) -> Found | None:
        """Of the waves that the header names equally well, the one that its other numbers fit."""
        named, waves = (self._statement(way) for way in self.ways if set(way) & set(SHAPES)), []
        for statement in (one for way in named for one in on_each_branch(way)):
            with suppress(InputError):  # it is reported as a number that does not hold
                if self._is_sized(statement) or not self.document.metres:
                    waves.append(self._solved(statement))

        def merit(found: Found) -> tuple[bool, float]:
            return not check_claims(self.document.claims, found).scores, self._digits_of(found)

        return max(waves, key=merit) if len(waves) > 1 else next(iter(waves), None)

    def _moved(self, found: Found) -> Found:
        """The wave within the rounding of its numbers that the rows fit, if they tell it apart."""
        if not found.ranges:
            return found
        score, free, stated = found.comparison().score(self.rows), [*found.ranges], found.statement
        is_needed = score.digits < score.written - WORTH_MOVING
        if not is_needed or lack_of_rows(self.sheet, found, len(free)):
            return found
        model = Sketches() if stated.is_solitary else Solutions.first(self.digits)
        rough = Problem(self.rows, found.ranges).fit(stated, free, model)
        rough = rough.refined(0) if rough and stated.is_solitary else rough
        if rough is None or rough.misfit * 10**WORTH_MOVING > score.largest:
            return found
        best = rough.refined(self.digits).shortened(lambda name: [stated.value(name)]).decimals()
        moved = tuple(name for name in free if best.value(name) != stated.value(name))
        with suppress(InputError):
            closer = replace(self._solved(best), moved=moved)
            return closer if self._digits_of(closer) > score.digits + WORTH_MOVING else found
        return found

    @cached_property
    def starts(self) -> Starts:
        """Where a fit to the rows may start."""
        return SolitaryStarts(self.rows) if self.stated.is_solitary else Starts(self.sheet)

    def unnamed(self) -> Iterator[tuple[Statement, list[str]]]:
        """Each statement that the rows may complete, and what it lacks; the fewest first.

        A stated height or steepness is kept, unless no wave has it.
        """
        statement = self._statement(self.ways[0]).changed(dict.fromkeys((*SPEEDS, "branch")))
        shapes, is_sized = set(SHAPES) & set(statement.numbers), self._is_sized(statement)
        has_ratio = set(RATIOS) & set(statement.numbers)
        size = "period" if self.starts.axis == "t" and not has_ratio else "length"
        if shapes and not is_sized and ("height" in shapes or self._exists(statement)):
            yield statement, [size]
            return
        statement = statement.changed(dict.fromkeys(shapes))
        if is_sized or not (self.document.metres or self.document.scaled_by):
            yield statement, ["height"]
        if not is_sized:
            yield statement, ["height", size]

    def _exists(self, statement: Statement) -> bool:
        """Whether a ratio could be that of a wave. In deep water none is higher."""
        with suppress(InputError):
            shape = {n: v for n, v in statement.numbers.items() if n in ("steepness", "ka")}
            return not shape or bool(Statement(shape, {}).selection(self.digits))
        return False

    def _sketched(self, statement: Statement, lacking: list[str]) -> WaveFit | None:
        """A surface is first fitted with its mean level free, so that a wrong one moves no wave."""
        free = lacking + ["level"] * (self.sheet.kind in ("profile", "gauge", "conformal"))
        starts = self.starts.of(statement, free)
        fits = (Problem(self.rows).fit(start, free, Sketches()) for start in starts)
        tried = [one.without_wild_value() for one in fits if one]
        if (best := least(tried)) is None or best.misfit > HOPELESS:  # any rows are like a long arc
            return min(tried, key=lambda one: one.view.length, default=None)
        at_level = best.statement.changed({"level": statement.numbers.get("level")})
        plain = best.problem.fit(at_level, lacking, best.model)
        return plain if plain and plain.misfit < HOPELESS else best

    def _polished(self, rough: WaveFit) -> WaveFit:
        """The fit on waves as fine as the rows. A flow is also fitted from steeper waves."""
        best = rough.refined(self.digits)
        for share in STEEPER_STARTS if self.sheet.kind == "flow" and "height" in best.free else ():
            is_near = best.statement.value("height") > _top(best) * (1 - CLEARLY * (1 - share))
            if is_near and not best.is_exact and best.misfit < HOPELESS:
                start = best.statement.changed({"height": share * _top(best)})
                steeper = best.problem.fit(start, [*best.free], Solutions.first(self.digits))
                best = least([best, steeper and steeper.refined(self.digits)]) or best
        return best

    def _fitted(self) -> Found:
        """The wave that fits the rows. A further free number must fit them clearly better."""
        if is_one_hump(self.sheet, self.stated.conventions.level):
            raise FormatError(f"{HUMP}, or name a periodic one")
        best, bar = None, math.inf
        for statement, lacking in self.unnamed():
            if (other := self._sketched(statement, lacking)) and other.misfit < bar:
                best, bar = other, other.misfit / (CLEARLY if other.misfit < HOPELESS else 1)
                if (
                    best.is_exact and CLEARLY * best.view.shape.error < HOPELESS
                ):  # and not by chance
                    break
        with suppress(InputError):
            if best:
                return self._with_ranges(self._polished(best))
        raise FormatError("no wave fits the rows and what is stated; check both, or name the wave")

    def _with_ranges(self, whole: WaveFit) -> Found:
        """A fit's wave. Each fitted number could be any that the rounding of the rows allows."""
        fitted, stated = tuple(name for name in whole.free if name != "level"), whole.statement
        if (ranges := self._ranges(stated)) and not whole.is_exact:
            wider = replace(whole.problem, bounds=ranges).fit(
                stated, [*fitted, *ranges], whole.model
            )
            if wider and wider.misfit * 10**WORTH_MOVING < whole.misfit:
                whole = wider.refined(self.digits)
        statement = whole.shortened(lambda name: [stated.value(name)] * (name in ranges)).decimals()
        statement = statement.changed({"level": self.stated.numbers.get("level")})
        moved = tuple(name for name in ranges if statement.value(name) != stated.value(name))
        if whole.misfit > HOPELESS and "height" in fitted:  # steep waves are costly
            height = min(statement.value("height"), mpq(STEEPEST_START * _top(whole)))
            statement = statement.changed({"height": height})
        for name, value in ((name, statement.value(name)) for name in fitted):
            reach = mpq(min(whole.doubt(name, whole.rounding), value / CLEARLY))
            ranges[name] = value - reach, value + reach
        return Found.solved(statement, self.digits, "data", ranges, fitted, moved)

    def find(self) -> Found:
        """The wave. Raises InputError if the options name none, or the rows fit none."""
        found, lowest = self._named_or_fitted(), self.document.lowest_probe
        if lowest is not None and found.wave.selection.depth is not None:
            with precision(AMPLE_BITS):
                depth, level = found.values()["depth"], found.statement.conventions.level
                if lowest < level - depth * (1 + PLACE_ROUNDING):
                    raise InputError(
                        f"a probe at the height {significant(lowest, 6)} is under the bed, which "
                        f"is at {significant(level - depth, 6)}; check it, `level` and `depth`"
                    )
        return found

    def _named_or_fitted(self) -> Found:
        if self.stated.options or self.stated.is_solitary:
            return self._moved(self._solved(self._statement(self.ways[0])))
        if (found := self._header_wave()) is None:
            return self._fitted()
        found = self._moved(found)
        if self._is_sized(found.statement) or (digits := self._digits_of(found)) > SOME_LIKENESS:
            return found
        with suppress(FormatError):
            other = self._fitted()
            if other.units.wavelength and self._digits_of(other) > digits + math.log10(CLEARLY):
                return other
        return found


def _top(fitted: WaveFit) -> Any:
    """The height of the highest wave of a fit's length and depth."""
    return limiting_height(float(-fitted.view.shape.bed)) * fitted.view.length
