"""Causes that options mend. Each one's score is measured by judging the file again with them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..errors import StokesError
from ..formats.command import CURRENTS, arguments
from ..numerics.precision import AMPLE_BITS, bits_for, log10, pi, precision
from ..numerics.text import exact, exact_text, parse, significant
from ..readers.sheet import Document
from ..verification.cause import Cause
from ..verification.coverage import lack_of_rows
from ..verification.finding import on_each_branch
from ..verification.fitting import CLEARLY, WaveFit, short_form
from ..verification.judgement import Judgement, judge
from ..wave.selection import STANDARD_GRAVITY
from .confusions import confusions
from .hypotheses import GAIN, HYPOTHESES
from .search import HypothesisSearch, searches

SHOWN = 6  # digits of a number in a hint's words
Way = tuple[str, str, dict[str, Any]]  # a cause's name, its text, and its options
_WATER = ("gravity", "depth", *CURRENTS)
_OTHER_COLUMNS = {
    "x": ("t", "the first column is the time"),
    "eta_k": ("y_k", "the spectrum is in the conformal coordinate u"),
    "y_k": ("eta_k", "the spectrum is in x"),
}


def _text(value: Any, digits: int) -> str:
    if value is None or isinstance(value, str):
        return value or "inf"
    return exact_text(parse(significant(value, digits)))


def _other_waves(search: HypothesisSearch, fit: WaveFit, numbers: dict[str, Any]) -> Iterator[Way]:
    """The fit's wave as another reading of the number that the options give, and then plainly."""
    judged, stated, size = search.judged, search.stated.numbers, search.size
    shape, selector = fit.view.shape, judged.request.selector
    near, steepness = CLEARLY * max(fit.misfit, fit.noise), shape.height / (2 * shape.pi)
    own = {"steepness": steepness, "ka": shape.height / 2, "speed": shape.speed, **numbers}
    is_same_size = numbers[size] == stated[size]
    if selector and is_same_size:
        for cause, text, name, meant in confusions(
            selector, exact(judged.request.options[selector])
        ):
            if abs(own[name] / meant - 1) < near:
                yield cause, text, {name: meant}
    cause = "other-wave"
    shown = significant(steepness, max(2, min(2 * SHOWN, int(-log10(near)))))
    text = f"the file holds another wave, of steepness {shown}"
    if not is_same_size and abs(steepness / judged.found.values()["steepness"] - 1) < near:
        wavelength = significant(fit.view.scalars()["length"], SHOWN)
        cause, text = "units", f"the file is in other units, with the wavelength {wavelength}"
    wave = {name: numbers[name] for name in ("height", size)}
    if is_same_size and not judged.found.units.wavelength and numbers["gravity"] == 1:
        form = short_form(numbers["height"] / (2 * pi()), steepness * near / CLEARLY)
        wave = {"steepness": form[1]} if form else {"ka": numbers["height"] / 2}
    yield cause, text, wave


def _ways(search: HypothesisSearch, fit: WaveFit) -> Iterator[Way]:
    """Each way to state a fit as options, the shortest first."""
    judged, numbers, stated = search.judged, fit.decimals().numbers, search.stated
    before = {**vars(stated.conventions), "gravity": stated.gravity, **stated.numbers}
    before = dict.fromkeys(CURRENTS[:1], 0) | before
    changed = [n for n in {**before, **numbers} if numbers.get(n, before.get(n)) != before.get(n)]
    changed += ["depth"] * ("depth" in before and "depth" not in numbers)
    named = {h.name: h for h in HYPOTHESES if h.text}
    named |= {"mass_current": named["current"]} if numbers.get("mass_current") else {}
    conventions = {name: numbers.get(name) for name in named if name in changed}
    parts = [
        (named[n].cause, named[n].text.format(_text(v, SHOWN))) for n, v in conventions.items()
    ]
    is_other = not search.lacking and {"height", search.size} & set(changed)
    waves: list[Way] = [("", "", {})] if not is_other or judged.found.ranges else []
    if is_other:
        waves += _other_waves(search, fit, numbers)
    selector, found = judged.request.selector, judged.found
    is_rescaled = found.units != found.wave.units or selector != "height" and "gravity" in changed
    for cause, text, wave in waves:
        if selector and is_rescaled and not wave and set(_WATER) & set(changed):
            wave = {name: numbers[name] for name in ("height", search.size)}
        if "height" in wave and (selector != "height" or is_rescaled):  # its water has units too
            wave |= {name: numbers[name] for name in _WATER if name in numbers}
            if wave["gravity"] == STANDARD_GRAVITY or "gravity" not in (
                h.name for h in search.hypotheses
            ):
                wave = wave if is_rescaled else {n: v for n, v in wave.items() if n != "gravity"}
        if all_parts := [(cause, text)] * bool(cause) + parts:
            names, texts = zip(*all_parts)
            options = {n: _text(v, found.wave.digits - 2) for n, v in (wave | conventions).items()}
            yield "+".join(dict.fromkeys(names)), ", and ".join(texts), options


def _with(judged: Judgement, way: Way, document: Document | None = None) -> Iterator[Cause]:
    """The cause, if the rows are evidence for it and gain by it. Its stated numbers may not."""
    (name, text, options), request = way, judged.request
    given = {} if document else options
    with suppress(StokesError):
        again = judge(document or judged.document, request.followed_by(given))
        if not lack_of_rows(again.samples[0], again.found, 2 * ("other-wave" in name)):
            if (
                again.digits
                < judged.digits + GAIN
                < again.scores[0].digits - (judged.scores[0].digits - judged.digits)
            ):
                text += "; the header is then wrong, and without it"
                yield Cause(name, text, again.scores[0].digits)
            else:
                yield Cause(name, text, again.digits, tuple(arguments(options).split()))


def other_readings(judged: Judgement) -> Iterator[Cause]:
    """Another branch of the options' speed; another meaning of columns that had no names."""
    request, document = judged.request, judged.document
    if request.selector == "speed" and judged.digits > 1:
        speed = {"speed": exact(request.options["speed"]), "branch": None}
        for other in on_each_branch(judged.found.statement.changed(speed)):
            if (number := other.numbers["branch"]) != judged.found.wave.branch:
                text = f"the file holds the wave of this speed on branch {number}, another branch"
                yield from _with(judged, ("branch", text, {"branch": number}))
    sheet = document.sheets[0]
    for old, (new, text) in _OTHER_COLUMNS.items():
        if old in document.guessed and old in sheet.values and len(sheet.values) == 2:
            rows = replace(sheet.renamed(old, new), kind="gauge" if new == "t" else sheet.kind)
            columns = ",".join(new if role == old else role for role in document.guessed)
            way = "columns", text, {"columns": columns}
            if not judged.found.fitted or old != "x":
                yield from _with(judged, way, replace(document, sheets=[rows]))


def unstated(judged: Judgement, may_solve: bool) -> Iterator[Cause]:
    """What the search among the hypotheses finds."""
    for search in searches(judged):
        if fit := search.best(may_solve):
            with precision(bits_for(judged.found.wave.digits) + 2 * AMPLE_BITS):
                ways = list(_ways(search, fit))
            for way in ways:
                yield from _with(judged, way)
