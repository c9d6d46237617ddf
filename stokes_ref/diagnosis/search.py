"""The search among the hypotheses: each alone, then each pair, then one more at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from gmpy2 import mpfr

from ..formats.command import CURRENTS
from ..verification.coverage import points_needed
from ..verification.finding import Finder
from ..verification.fitting import BETTER, HOPELESS, Problem, WaveFit, least
from ..verification.judgement import Judgement
from ..verification.models import Sketches
from ..verification.statement import CONVENTION_NAMES, Statement
from .hypotheses import USUAL_GRAVITIES, Hypothesis, hypotheses_for

MOST_ROUNDS = 3
FAR = 0.01  # a misfit beyond which a fit needs a start of its own
SOME_DEPTHS = (1, 0.45, 0.2)  # as kd, to start from
SOME_GRAVITIES = (1, 10, 32, 1000)  # with no units, and in metres, feet and centimetres
WATER_DENSITY = 1000


def _starts(
    finder: Finder, base: WaveFit, start: Statement, free: list[str]
) -> Iterator[Statement]:
    """Starts that are far from what is stated."""
    others = [start, *[start.changed({"density": WATER_DENSITY})] * ("density" in free)]
    if "level" in free and "depth" in start.numbers:
        others += [one.changed({"level": start.value("depth")}) for one in others]
    if "level" in free and "y" in finder.rows.values:  # the samples may end just under the surface
        top = max(finder.rows.values["y"]) + mpfr(base.view.size("length"))
        others.append(start.changed({"level": top}))
    if "current" in free and finder.starts.axis == "t" and "length" in start.numbers:
        speed = float(start.value("length")) / finder.starts.repeats[0]
        others.append(start.changed({"current": mpfr(speed - base.view.speed)}))
    if "gravity" in free:
        others += [
            one.changed({"gravity": gravity}) for one in others for gravity in SOME_GRAVITIES
        ]
    if "depth" in free:
        others += [
            one.changed({"depth": mpfr(kd * base.view.length)})
            for one in others
            for kd in SOME_DEPTHS
        ]
    for one in (one for other in others for one in finder.starts.of(other, free)):
        yield one
        if "depth" in free and one.value("level") > one.value("height"):
            yield one.changed({"depth": one.value("level")})


def _tried(finder: Finder, base: WaveFit, hypotheses: Sequence[Hypothesis]) -> WaveFit | None:
    """The fit under some more hypotheses, from the start that is nearest to the rows."""
    start = base.statement.changed({h.name: h.choice for h in hypotheses if h.choice is not None})
    free = list(dict.fromkeys((*base.free, *(n for h in hypotheses for n in h.variables(start)))))
    if len(base.minimum.errors) < points_needed(len(free)):
        return None
    if base.misfit > FAR:
        starts = [start, *_starts(finder, base, start, free)]
        nearest = least(base.problem.fit(one, (), base.model) for one in starts)
        start = nearest.statement if nearest else start
    found = base.problem.fit(start, free, base.model)
    return found if found and all(h.is_plausible(found) for h in hypotheses) else None


def _improved(
    finder: Finder, base: WaveFit, open_: list[Hypothesis], pairs: bool
) -> WaveFit | None:
    """The best fit under one more hypothesis, or under two if that is better still."""
    best = least(_tried(finder, base, [one]) for one in open_)
    if pairs and not (best and best.is_exact):
        both = combinations([one for one in open_ if one.name != "height"], 2)
        pair = least(_tried(finder, base, two) for two in both if two[0].cause != two[1].cause)
        if pair and (best is None or BETTER * pair.misfit < best.misfit or pair.is_exact):
            best = pair
    return best if best and (BETTER * best.misfit < base.misfit or best.needs_finer_model) else None


def _searched(
    finder: Finder, stated: Statement, lacking: list[str], may_solve: bool
) -> WaveFit | None:
    """The fit under the hypotheses that explain most. The rows give the numbers in `lacking`."""
    starts = finder.starts.of(stated, lacking) if lacking else [stated]
    problem = Problem(finder.rows, keeps_all=True)
    if not (first := least(problem.fit(s, lacking, Sketches()) for s in starts)):
        return None
    best = first = first.refined(finder.digits if may_solve else 0)
    for number in range(MOST_ROUNDS):
        is_sketched = isinstance(best.model, Sketches)
        if best.is_exact or not (is_sketched or may_solve and number == 0):
            break
        open_ = hypotheses_for(finder.document, stated, best)
        if not (better := _improved(finder, best, open_, is_sketched and number == 0)):
            break
        best = better.refined(finder.digits)

    def likely(name: str) -> list[Any]:
        """What was stated, and then the values that are usual."""
        return [stated.value(name)] * (name not in lacking) + USUAL_GRAVITIES * (name == "gravity")

    return best.shortened(likely) if best.misfit < min(HOPELESS, first.misfit / BETTER) else None


def explanations(judged: Judgement, may_solve: bool) -> Iterator[tuple[Statement, WaveFit]]:
    """Each statement that was searched from, with the fit that explains the rows.

    The solver's own waves are slow, and are searched among only if `may_solve`.
    """
    found, old = judged.found, judged.found.statement.numbers
    finder = Finder(judged.document, judged.request, judged.samples[0], found.wave.digits)
    values, chosen = found.values() | {"gravity": found.units.gravity}, found.wave.selection
    names = ["height", "period" if chosen.period else "length", "gravity"]
    names += [name for name in ("depth", *CURRENTS) if getattr(chosen, name) is not None]
    plain = {name: old.get(name, values.get(name)) for name in (*names, *CONVENTION_NAMES)}
    if chosen.solitary:
        plain |= {"solitary": 1, "height": chosen.value, "depth": chosen.depth}
    named = Statement({}, {}).changed(plain)
    for stated, lacking in finder.unnamed() if found.fitted else [(named, [])]:
        if fit := _searched(finder, stated, lacking, may_solve):
            yield stated, fit
