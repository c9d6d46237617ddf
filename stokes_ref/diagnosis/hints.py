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
from ..verification.coverage import lack_of_rows
from ..verification.finding import on_each_branch
from ..verification.fitting import CLEARLY, WaveFit, short_form
from ..verification.judgement import Judgement, judge
from ..verification.report import Cause
from ..verification.statement import Statement, firm_claims
from ..wave.selection import STANDARD_GRAVITY
from .hypotheses import GAIN, HYPOTHESES, USUAL_GRAVITIES, confusions
from .search import explanations

SHOWN = 6  # digits of a number in a hint's words
Way = tuple[str, str, dict[str, Any]]  # a cause's name, its text, and its options
_WATER = ("gravity", "depth", *CURRENTS)
_OTHER_COLUMNS = {
    "x": ("t", "the first column is the time"),
    "eta_k": ("y_k", "the spectrum is in the conformal coordinate u"),
    "y_k": ("eta_k", "the spectrum is in x"),
}


def _text(value: Any, digits: int) -> str:
    return value if isinstance(value, str) else exact_text(parse(significant(value, digits)))


def _other_waves(
    judged: Judgement, fit: WaveFit, wave: dict[str, Any], is_resized: bool
) -> Iterator[Way]:
    """The fit's wave as another reading of the number that the options give, and then plainly."""
    shape, selector, near = fit.view.shape, judged.request.selector, CLEARLY * fit.level
    steepness = shape.height / (2 * shape.pi)
    own = {"steepness": steepness, "ka": shape.height / 2, "speed": shape.speed, **wave}
    if selector and not is_resized:
        readings = confusions(selector, exact(judged.request.options[selector]))
        yield from ((c, text, {n: v}) for c, text, n, v in readings if abs(own[n] / v - 1) < near)
    if judged.found.wave.solitary:
        text = f"the file holds another wave, of height {_text(wave['height'], SHOWN)}"
        yield "other-wave", text, {"height": wave["height"]}
        return
    old = judged.found.values()
    if abs(steepness / old["steepness"] - 1) < near < abs(wave["height"] / old["height"] - 1):
        length = significant(2 * pi() * fit.view.length, SHOWN)
        yield "units", f"the file is in other units, with the wavelength {length}", wave
        return
    if not (is_resized or judged.found.units.wavelength) and wave.get("gravity") == 1:
        form = short_form(wave["height"] / (2 * pi()), steepness * fit.level)
        wave = {"steepness": form[1]} if form else {"ka": wave["height"] / 2}
    shown = significant(steepness, max(2, min(2 * SHOWN, int(-log10(near)))))
    yield "other-wave", f"the file holds another wave, of steepness {shown}", wave


def _ways(judged: Judgement, stated: Statement, fit: WaveFit) -> Iterator[Way]:
    """Each way to state a fit as options, the shortest first. A whole wave comes with its water."""
    found, numbers, selector = judged.found, fit.decimals().numbers, judged.request.selector
    before = (
        {name: stated.value(name) for name in numbers} | {"mass_current": None} | stated.numbers
    )
    changed = {name: value for name, value in numbers.items() if value != before[name]}
    named = {h.name: h for h in HYPOTHESES if h.text and h.name in changed}
    parts = [(h.cause, h.text.format(_text(changed[name], SHOWN))) for name, h in named.items()]
    whole = {n: v for n, v in numbers.items() if n in ("height", "length", "period", *_WATER)}
    if whole.get("gravity") == STANDARD_GRAVITY:
        del whole["gravity"]
    moved = set() if found.fitted else {"height", "length", "period"} & set(changed)
    waves: list[Way] = []
    if not moved or found.ranges:  # a rounded number of the header may move by itself
        is_rescaled = found.units != found.wave.units or selector != "height" and "gravity" in named
        waves.append(("", "", whole if selector and is_rescaled and {*_WATER} & {*named} else {}))
    waves += _other_waves(judged, fit, whole, moved != {"height"}) if moved else []
    for cause, text, wave in waves:
        if all_parts := [(cause, text)] * bool(cause) + parts:
            names, texts = zip(*all_parts)
            options = wave | {name: changed[name] for name in named}
            words = {name: _text(value, found.wave.digits - 2) for name, value in options.items()}
            yield "+".join(dict.fromkeys(names)), ", and ".join(texts), words


def _with(judged: Judgement, way: Way, **changes: Any) -> Iterator[Cause]:
    """The cause, if the rows are evidence for it. With `changes`, the file is read otherwise."""
    name, text, options = way
    with suppress(StokesError):
        request = judged.request.followed_by({} if changes else options)
        again = judge(replace(judged.document, **changes), request)
        if not lack_of_rows(again.samples[0], again.found, 2 * ("other-wave" in name)):
            yield Cause(name, text, again.digits, tuple(arguments(options).split()))
            rows, before = (j.scores[j.worst].digits for j in (again, judged))
            if again.digits < judged.digits + GAIN and rows > before + GAIN:
                yield Cause(name, f"{text}; the header is then wrong, and without it", rows)


def _other_branches(judged: Judgement) -> Iterator[Cause]:
    """The other waves of the options' speed."""
    for other in on_each_branch(Statement({"speed": exact(judged.request.options["speed"])}, {})):
        if (number := other.numbers["branch"]) != judged.found.wave.branch:
            text = f"the file holds the wave of this speed on branch {number}, another branch"
            yield from _with(judged, ("branch", text, {"branch": number}))


def _other_gravity(judged: Judgement) -> Iterator[Cause]:
    """A usual g that the file's speed, period or length points to, by linear theory."""
    claims, true = firm_claims(judged.document), judged.found.values()
    for role, power in {"speed": 2, "period": -2, "length": 1}.items():
        if role in claims and role in true and claims[role].number.value:
            implied = true["gravity"] * (claims[role].number.value / true[role]) ** power
            gap, gravity = min((abs(usual - implied), usual) for usual in USUAL_GRAVITIES)
            if CLEARLY * gap < abs(implied - true["gravity"]):
                text = exact_text(gravity)
                yield from _with(judged, ("gravity", f"g is {text}", {"gravity": text}))


def other_readings(judged: Judgement) -> Iterator[Cause]:
    """The causes that need no fit: a branch, a g, or another meaning of columns with no names."""
    if judged.request.selector == "speed" and judged.digits > 1:
        yield from _other_branches(judged)
    if judged.claims.scores and judged.found.units.wavelength:
        yield from _other_gravity(judged)
    guessed, sheet = judged.document.guessed, judged.document.sheets[0]
    for old in set(guessed) & set(_OTHER_COLUMNS) if len(sheet.values) == 2 else ():
        new, text = _OTHER_COLUMNS[old]
        if new != "t" or not judged.found.fitted:  # any profile is also some wave's time series
            rows = replace(sheet.renamed(old, new), kind="gauge" if new == "t" else sheet.kind)
            columns = ",".join(new if role == old else role for role in guessed)
            yield from _with(judged, ("columns", text, {"columns": columns}), sheets=[rows])


def unstated(judged: Judgement, may_solve: bool) -> Iterator[Cause]:
    """What the search among the hypotheses finds."""
    for stated, fit in explanations(judged, may_solve):
        with precision(bits_for(judged.found.wave.digits) + 2 * AMPLE_BITS):
            ways = list(_ways(judged, stated, fit))
        for way in ways:
            yield from _with(judged, way)
