"""Hints: what `search.py` found, as options and in words.

A hint's score is measured by judging the file again with its options. The score is never repaired.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..errors import StokesError
from ..formats.command import arguments
from ..numerics.precision import AMPLE_BITS, bits_for, log10, precision
from ..numerics.text import exact, exact_text, parse, significant
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from ..wave.units import Units
from .cause import GAIN, Cause
from .confusions import confusions
from .fitting import OUT_OF_REACH, Fit
from .judgement import Judgement, judge, lack_of_evidence, points_needed
from .search import Search
from .simplest import MUCH_WORSE, decimal, short_form

ENOUGH = 10  # the digits of a passing file that is not worth a search with the solver
Way = tuple[str, str, dict[str, Any]]  # a cause's name, its text, and the options for the wave
_TEXTS = {
    "level": ("level", "the mean level is at y = {}"),
    "crest_at": ("shift", "the crest is shifted to x = {}"),
    "depth": ("depth", "the depth is {}"),
    "current": ("current", "there is a current of {}"),
    "gravity": ("gravity", "g is {}"),
    "density": ("units", "the pressure is for a density of {}"),
    "pressure": ("pressure", "the pressure is the {} one"),
    "frame": ("frame", "the velocity is in the {} frame"),
}


class Hint(NamedTuple):
    """A cause with options, and the file as it is judged with them."""

    cause: Cause
    judgement: Judgement


class _Wording:
    """One fit as options. `changed` names the conventions that it moved."""

    def __init__(self, search: Search, fit: Fit) -> None:
        self.search, self.judged, self.stated = search, search.judged, search.stated
        self.digits, guess = self.judged.found.wave.digits, fit.guess
        tried = (name for name in _TEXTS if name in (*search.free, *search.choices))
        self.changed = [name for name in tried if guess.get(name) != self.stated.get(name)]
        by_period = "period" in fit.targets and fit.targets["period"].value == search.period
        self.same_length = by_period or guess.length == self.stated.length
        self.is_other = guess.height != self.stated.height or not self.same_length
        crest = guess.conventions.crest_at
        if "crest_at" in self.changed and abs(crest) > guess.length * 0.51:
            guess = guess.set("crest_at", crest - round(crest / guess.length) * guess.length)
        self.fit = replace(fit, guess=guess)

    def _number(self, name: str) -> mpq:
        """A number of the fit as a decimal, without the last bits of one that was computed."""
        return parse(significant(decimal(self.fit, name), self.digits - 2))

    def _size(self) -> dict[str, Any]:
        return {name: self._number(name) for name in ("height", "length")}

    def _mix_ups(self) -> Iterator[Way]:
        """The fit's wave as another reading of the number that the options give."""
        fit, request = self.fit, self.judged.request
        if not (request.selector and self.same_length):
            return
        near = {**fit.derived, "height": fit.guess.height, "speed": fit.derived["linear_ratio"]}
        given = exact(request.options[request.selector])
        for cause, text, name, meant in confusions(request.selector, given):
            if abs(near[name] / meant - 1) < 1e-3 + MUCH_WORSE * fit.level:
                yield cause, text, {name: parse(significant(meant, self.digits))}

    def _plainly(self) -> Way:
        """The fit's wave by its own numbers."""
        fit, guess, stated = self.fit, self.fit.guess, self.stated
        steepness, shown = fit.derived["steepness"], max(2, min(12, int(-log10(fit.level)) - 1))
        cause = "other-wave"
        text = f"the file holds another wave, of steepness {significant(steepness, shown)}"
        ratio = guess.height * stated.length / (guess.length * stated.height)
        if not self.same_length and abs(ratio - 1) < MUCH_WORSE * fit.level:
            cause = "units"
            text = f"the file is in other units, with the wavelength {significant(guess.length, 6)}"
        is_two_pi = (
            self.same_length or self.search.is_usual
        ) and self.judged.found.units == Units()
        if not is_two_pi or "gravity" in self.changed:
            return cause, text, self._size()
        form = short_form(steepness, fit.doubt["steepness"] * steepness)
        return cause, text, {"steepness": form[1]} if form else {"ka": self._number("height") / 2}

    def _options(self, wave: dict[str, Any]) -> dict[str, Any]:
        """The options for the changes, in the units that they have beside the wave's."""
        request, guess, changed = self.judged.request, self.fit.guess, self.changed
        if request.selector not in (None, "height") and not wave:  # its options are in g and k
            has_units = self.judged.found.units != Units() and {"depth", "current"} & set(changed)
            wave = self._size() if has_units or "gravity" in changed else wave
        if "height" in wave and request.selector != "height":
            changed = [*changed, *(name for name in ("depth", "current") if guess.get(name))]
            changed += ["gravity"] * ("gravity" in self.search.free)
        by_mass = guess.current_carries_mass or "mass_current" in request.options
        options = dict(wave)
        for name in changed:
            value = "inf" if guess.get(name) is None else guess.get(name)
            flag = "mass_current" if name == "current" and by_mass else name
            options[flag] = value if isinstance(value, str) else self._number(name)
        return {n: exact_text(v) if isinstance(v, mpq) else v for n, v in options.items()}

    def _in_words(self, name: str) -> tuple[str, str]:
        value = "infinite" if self.fit.guess.get(name) is None else self.fit.guess.get(name)
        if not isinstance(value, str):
            value = exact_text(parse(significant(self._number(name), 6)))
        return _TEXTS[name][0], _TEXTS[name][1].format(value)

    def ways(self) -> list[Way]:
        """Each way to state the fit, the shortest first. The rows may name their wave again."""
        waves: list[Way] = [("", "", {})] * (not self.search.is_named or not self.is_other)
        waves += [*self._mix_ups(), self._plainly()] if self.is_other else []
        ways = []
        for cause, text, wave in waves:
            if parts := [(cause, text)] * bool(cause) + list(map(self._in_words, self.changed)):
                names, texts = zip(*parts)
                name = "+".join(dict.fromkeys(names))
                ways.append((name, ", and ".join(texts), self._options(wave)))
        return ways


def _hints(search: Search, fit: Fit) -> Iterator[Hint]:
    """A fit as options, with the score that they really give, if the rows are evidence for it."""
    judged = search.judged
    with precision(bits_for(judged.found.wave.digits) + 2 * AMPLE_BITS):
        wording = _Wording(search, fit)
        ways = wording.ways()
    numbers = sum(len(sheet.lines) * len(sheet.scored) for sheet in search.sheets)
    fitted = len(judged.found.fitted) or 2 * wording.is_other
    for name, text, options in (
        ways if numbers >= points_needed(len(wording.changed) + fitted) else ()
    ):
        with suppress(StokesError):
            again = judge(judged.document, judged.request.followed_by(options))
            if not lack_of_evidence(
                again.samples[0], again.found, again.setting.conventions, fitted
            ):
                words = tuple(arguments(options).split())
                yield Hint(Cause(name, text, again.digits, words), again)


def _best(search: Search, fit: Fit | None) -> Hint | None:
    """The first hint that reaches the fit's digits, or else the best; if it gains enough."""
    best, before = None, max(search.judged.digits, 0.5)
    if fit is None or -log10(fit.misfit) < before + GAIN:
        return None
    for hint in _hints(search, fit):
        if best is None or hint.cause.digits > best.cause.digits + 0.5:
            best = hint
        if best.judgement.scores[0].digits > -log10(fit.level) - GAIN:
            break
    return best if best and best.judgement.scores[0].digits > before + GAIN else None


def _other_branch(judged: Judgement) -> Hint | None:
    """Another wave of the speed that the options give, if the file is that one."""
    if judged.request.selector != "speed" or judged.digits < 1:
        return None
    numbers = branches_with(DEEP, exact(judged.request.options["speed"]))[:6]
    for number in (number for number in numbers if number != judged.found.wave.branch):
        again = judge(judged.document, judged.request.followed_by({"branch": number}))
        if again.digits > judged.digits + GAIN:
            text = f"the file holds the wave of this speed on branch {number}, another branch"
            return Hint(Cause("branch", text, again.digits, ("--branch", str(number))), again)
    return None


def find_hint(judged: Judgement, require: float) -> Hint | None:
    """The options under which the file would score much more, if there are any."""
    search, hint = Search(judged), None
    if judged.digits > max(require, ENOUGH + GAIN):
        return None
    with suppress(*OUT_OF_REACH):
        if hint := _other_branch(judged):
            return hint
        sketch = search.sketched()
        hint = _best(search, sketch if sketch and sketch.wave_error < 1e-3 else None)
        reached = hint.judgement if hint else judged
        is_settled = all(score.digits > score.written - GAIN for score in reached.scores)
        is_worth_it = not is_settled and (hint or judged.digits < max(require, ENOUGH))
        if sketch and sketch.needs_better_waves and is_worth_it:
            finer = _best(search, search.solved(sketch))
            hint = finer if finer and finer.cause.digits > reached.digits + 0.5 else hint
    return hint
