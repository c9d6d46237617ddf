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
    changed = {
        n: v
        for n, v in numbers.items()
        if v != stated.value(n) or n in CURRENTS[1:] and n not in stated.numbers
    }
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
            rows = again.scores[again.worst].digits
            if (
                again.digits < judged.digits + GAIN
                and rows > judged.scores[judged.worst].digits + GAIN
            ):
                yield Cause(name, f"{text}; the header is then wrong, and without it", rows)


def other_readings(judged: Judgement) -> Iterator[Cause]:
    """Another branch of a speed; the g of a stated speed or period; other columns, if unnamed."""
    request, found, sheet = judged.request, judged.found, judged.document.sheets[0]
    if request.selector == "speed" and judged.digits > 1:
        for other in on_each_branch(Statement({"speed": exact(request.options["speed"])}, {})):
            if (number := other.numbers["branch"]) != found.wave.branch:
                text = f"the file holds the wave of this speed on branch {number}, another branch"
                yield from _with(judged, ("branch", text, {"branch": number}))
    claims, true = firm_claims(judged.document), found.values()
    for role, power in (
        (("speed", 2), ("period", -2), ("length", 1)) if judged.claims.scores else ()
    ):
        if role in claims and claims[role].number.value and found.units.wavelength:
            ratio = (claims[role].number.value / true[role]) ** power
            gravity = min(USUAL_GRAVITIES, key=lambda g: abs(g - true["gravity"] * ratio))  # noqa: B023
            if CLEARLY * abs(gravity / true["gravity"] - ratio) < abs(ratio - 1):
                options = {"gravity": exact_text(gravity)}
                yield from _with(judged, ("gravity", f"g is {options['gravity']}", options))
    for old, (new, text) in _OTHER_COLUMNS.items():
        if (
            old in judged.document.guessed
            and len(sheet.values) == 2
            and (old != "x" or not found.fitted)
        ):
            rows = replace(sheet.renamed(old, new), kind="gauge" if new == "t" else sheet.kind)
            columns = ",".join(new if role == old else role for role in judged.document.guessed)
            yield from _with(judged, ("columns", text, {"columns": columns}), sheets=[rows])


def unstated(judged: Judgement, may_solve: bool) -> Iterator[Cause]:
    """What the search among the hypotheses finds."""
    for stated, fit in explanations(judged, may_solve):
        with precision(bits_for(judged.found.wave.digits) + 2 * AMPLE_BITS):
            ways = list(_ways(judged, stated, fit))
        for way in ways:
            yield from _with(judged, way)
