"""The search among the hypotheses: each alone, then each pair, then one more at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from gmpy2 import mpfr, mpq

from ..formats.command import CURRENTS
from ..verification.finding import SOME_LIKENESS, Finder
from ..verification.fitting import (
    CLEARLY,
    FITTED_ROWS,
    HOPELESS,
    Problem,
    Target,
    WaveFit,
    fit,
    least,
    points_needed,
    refined,
    short_form,
    shortened,
    some_rows,
)
from ..verification.found import Found
from ..verification.judgement import Judgement
from ..verification.models import Model, Sketches
from ..verification.statement import CONVENTION_NAMES, Statement, firm_claims
from .hypotheses import HYPOTHESES, USUAL_GRAVITIES, WATER_DENSITY, Hypothesis

MOST_ROUNDS = 4
FAR = 0.01  # a misfit beyond which a fit needs a start of its own
SOME_DEPTHS = (1, 0.45)  # as kd, to start from
_FIXED_BY_SCALING = {"wavenumber": ("size", "gravity"), "depth": ("depth", "gravity")}


def in_plain_numbers(found: Found) -> Statement:
    """A wave by its height, its length or period, and its water, all in the file's units."""
    values, chosen, old = found.values(), found.wave.selection, found.statement.numbers
    names = ["height", "period" if chosen.period else "length", "gravity"]
    names += [name for name in ("depth", *CURRENTS) if getattr(chosen, name) is not None]
    numbers = {name: old[name] for name in CONVENTION_NAMES if name in old}
    return Statement(numbers | {name: old.get(name, values[name]) for name in names}, {})


class HypothesisSearch:
    """The search from one statement, of which the rows must give the numbers in `lacking`."""

    def __init__(
        self, judged: Judgement, finder: Finder, stated: Statement, lacking: Sequence[str]
    ):
        self.judged, self.finder, self.stated, self.lacking = judged, finder, stated, lacking
        pairs = zip(judged.samples, judged.document.sheets)
        sheets = [
            some_rows(rows, FITTED_ROWS) for rows, terms in pairs if terms.kind != "potential"
        ]
        numbers = {role: claim.number for role, claim in firm_claims(judged.document).items()}
        targets: dict[str, Target] = {
            role: Target(numbers[role].value, mpq(10) ** numbers[role].place / 2)
            for role in ("speed", "period", "length")
            if role in numbers and numbers[role].value and not lacking
        }
        self.problem = Problem(sheets, targets)
        self.size = "period" if "period" in (*stated.numbers, *lacking) else "length"
        columns = {role for sheet in sheets for role in sheet.values}
        columns |= {"stated"} if targets or "period" in stated.numbers else set()
        held = [*_FIXED_BY_SCALING.get(judged.document.scaled_by or "", ())]
        held += ["level", "crest_at"] * (judged.samples[0] is not judged.document.sheets[0])
        held += ["height", "size"] * bool(lacking)
        held += ["mass_current"] * bool(
            "depth" not in stated.numbers or {*CURRENTS} & {*stated.numbers}
        )
        self.hypotheses = [
            h
            for h in HYPOTHESES
            if h.name not in held
            and (not h.columns or columns & set(h.columns))
            and (h.choice is None or h.choice != getattr(stated.conventions, h.name, None))
        ]

    def _variables(self, hypothesis: Hypothesis, statement: Statement) -> list[str]:
        if hypothesis.name == "size":  # the header's depth may be as rounded as its other numbers
            is_rounded = {"depth", "kd", "length_over_depth"} & set(self.judged.found.ranges)
            return ["height", self.size, *["depth"] * bool(is_rounded)]
        if hypothesis.name == "current" and "mass_current" in statement.numbers:
            return ["mass_current"]
        return [hypothesis.name] * (hypothesis.choice is None)

    def _starts(self, statement: Statement, free: list[str], model: Model) -> Iterator[Statement]:
        """Starts that are far from what is stated."""
        starts, numbers = self.finder.starts, statement.numbers
        waters = [statement]
        if "density" in free:
            waters.append(statement.changed({"density": WATER_DENSITY}))
        if "level" in free and "depth" in numbers:
            waters += [one.changed({"level": numbers["depth"]}) for one in waters]
        for start in (start for one in waters for start in starts.of(one, free)):
            yield start
            if "depth" in free and "length" in start.numbers:
                unit = start.numbers["length"] / 6
                yield from (start.changed({"depth": mpfr(kd * unit)}) for kd in SOME_DEPTHS)
            if "depth" in free and start.numbers.get("level", 0) > start.numbers.get("height", 0):
                yield start.changed({"depth": start.numbers["level"]})
        timing = [name for name in (*CURRENTS, "depth", "gravity") if name in free][:1]
        if starts.axis == "t" and timing and "period" not in (*numbers, *free) and not self.lacking:
            problem = Problem([], {"period": Target(mpq(starts.repeats[0]))})
            if timed := fit(problem, statement, timing, model):
                yield from starts.of(timed.statement, free)

    def _tried(self, base: WaveFit, hypotheses: Sequence[Hypothesis]) -> WaveFit | None:
        """The fit under some more hypotheses, from the start that is nearest to the rows."""
        start = base.statement.changed(
            {h.name: h.choice for h in hypotheses if h.choice is not None}
        )
        more = (name for h in hypotheses for name in self._variables(h, start))
        free = list(dict.fromkeys((*base.free, *more)))
        if len(base.minimum.errors) < points_needed(len(free)):
            return None
        if base.misfit > FAR:
            starts = [start, *self._starts(start, free, base.model)]
            nearest = least(fit(self.problem, one, (), base.model) for one in starts)
            start = nearest.statement if nearest else start
        found = fit(self.problem, start, free, base.model)
        return found if found and all(self._is_plausible(found, h) for h in hypotheses) else None

    def _is_plausible(self, found: WaveFit, hypothesis: Hypothesis) -> bool:
        """A stated depth or current gives way only to a short number, as a slip would make it."""
        name, value = hypothesis.name, found.statement.numbers.get(hypothesis.name)
        if (
            name in ("depth", "current")
            and name in found.free
            and value
            and self.stated.numbers.get(name)
        ):
            form = short_form(value, found.doubt(name))
            return bool(form and form[1] != self.stated.numbers[name])
        return hypothesis.is_plausible(found)

    def _improved(self, base: WaveFit, with_pairs: bool) -> WaveFit | None:
        """The best fit under one more hypothesis, or under two if that is clearly better."""
        open_ = [
            h
            for h in self.hypotheses
            if not set(self._variables(h, base.statement)) <= set(base.free)
            or (h.choice is not None and h.choice != base.statement.numbers.get(h.name))
        ]
        best = least(self._tried(base, [h]) for h in open_)
        if with_pairs and not (best and best.is_exact):
            pairs = (
                p
                for p in combinations(open_, 2)
                if p[0].cause != p[1].cause and "height" not in (h.name for h in p)
            )
            pair = least(self._tried(base, pair) for pair in pairs)
            if pair and (best is None or pair.misfit * CLEARLY**0.5 < best.misfit or pair.is_exact):
                best = pair
        gains = best and (best.misfit * CLEARLY**0.5 < base.misfit or best.needs_finer_model)
        return best if gains else None

    def _likely(self, fitted: WaveFit, name: str) -> list[Any]:
        """What was stated, and then the values that are usual."""
        numbers, stated = fitted.statement.numbers, self.stated
        default = stated.gravity if name == "gravity" else getattr(stated.conventions, name, 0)
        values = [stated.numbers.get(name, None if name == "depth" else default)]
        values = [] if name in self.lacking else values
        other = {"depth": "level", "level": "depth"}.get(name)
        values += [numbers[other]] if other in numbers and other not in fitted.free else []
        return values + USUAL_GRAVITIES * (name == "gravity")

    def best(self, may_solve: bool) -> WaveFit | None:
        """The fit under the hypotheses that explain most. Only `may_solve` lets it start slowly."""
        digits = self.judged.found.wave.digits
        starts = [self.stated] if set(self.lacking) <= set(self.stated.numbers) else []
        starts = starts or self.finder.starts.of(self.stated, self.lacking)
        if not (base := least(fit(self.problem, s, self.lacking, Sketches()) for s in starts)):
            return None
        best = first = refined(base, digits if may_solve else 0)
        for number in range(MOST_ROUNDS):
            is_sketched = isinstance(best.model, Sketches)
            if best.is_exact or not (is_sketched or (may_solve and number == 0)):
                break
            if not (better := self._improved(best, is_sketched and number == 0)):
                break
            best = refined(better, digits)
        if best is first or best.misfit > min(HOPELESS, first.misfit / CLEARLY**0.5):
            return None
        return shortened(best, self._likely)


def searches(judged: Judgement) -> Iterator[HypothesisSearch]:
    """A search from the file's wave; or, if that was fitted and is no good, from each statement."""
    found = judged.found
    finder = Finder(judged.document, judged.request, judged.samples[0], found.wave.digits)
    if not found.fitted:
        yield HypothesisSearch(judged, finder, in_plain_numbers(found), ())
    elif judged.scores[0].digits > SOME_LIKENESS:
        stated = found.statement
        if "steepness" in stated.numbers and "height" in found.fitted:
            stated = stated.changed({"steepness": None, "height": found.values()["height"]})
        yield HypothesisSearch(judged, finder, replace(stated, scaled_by=None), found.fitted)
    else:
        for stated, lacking in finder.unnamed():
            yield HypothesisSearch(judged, finder, replace(stated, scaled_by=None), lacking)
