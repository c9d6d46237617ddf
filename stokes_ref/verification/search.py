"""The search for the conventions, or the other wave, that a file's rows fit.

All that could matter is fitted at once, and `simplest.py` then takes back what was not needed.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

from gmpy2 import mpq

from ..numerics.precision import bits_for, log10, pi, precision
from ..readers.header import by_role
from ..wave.selection import STANDARD_GRAVITY
from .cause import GAIN
from .fitting import HOPELESS, Fit, Fitter, Target
from .guess import Guess, Sketches, Solutions
from .judgement import Judgement
from .kinds import KINDS
from .request import CHOICES
from .simplest import MUCH_WORSE, USUAL_GRAVITIES, WORSE, shortened, with_stated
from .starts import best_fit

WATER_DENSITY = 1000
_ORDER = ("height", "length", "density", "current", "gravity", "depth", "crest_at", "level")
_CHANGES = (  # the likelier first; those with fewer numbers are also easier to fit
    ("level", "crest_at"),
    ("level", "depth"),
    ("level", "crest_at", "density", "current"),
    ("level", "crest_at", "density", "depth"),
    ("level", "crest_at", "density", "depth", "current"),
    _ORDER[2:],
    _ORDER,
)
_FIXED_BY_SCALING: dict[str, tuple[str, ...]] = {
    "wavenumber": ("length", "gravity"),
    "depth": ("depth", "gravity"),
}


class Search:
    """The search for one file. `stated` is the guess that its options and header give."""

    def __init__(self, judged: Judgement) -> None:
        self.judged, found, main = judged, judged.found, judged.samples[0]
        self.sheets = [
            s
            for s, terms in zip(judged.samples, judged.document.sheets)
            if terms.kind != "potential"
        ]
        self.stated = found.guess(judged.setting.conventions)
        self.is_named, self.period = not found.fitted, found.wave.selection.period
        self.is_usual = False  # whether a wave that is not named has the usual length
        names = [name for sheet in self.sheets for name in KINDS[sheet.kind].conventions(sheet)]
        claims = by_role([claim for claim in judged.document.claims if claim.firm])
        self.targets: dict[str, Target] = {
            role: Target(claims[role].number.value, mpq(10) ** claims[role].number.place / 2)
            for role in ("speed", "period")
            if role in claims and claims[role].number.value and found.source != "data"
        }
        scaled_by = judged.document.scaled_by
        held = _FIXED_BY_SCALING.get(scaled_by or "", ())
        held += ("level", "crest_at") if main is not judged.document.sheets[0] else ()
        names += ["height", "length", *["gravity"] * bool(self.targets)]
        self.free = [name for name in _ORDER if name in names and name not in held]
        self.choices = [name for name in CHOICES if name in names]

    def _starts(self, free: list[str]) -> Iterator[Guess]:
        """What is stated, with each choice of frame and pressure; then other water and density."""
        stated = self.stated
        gravities, depths = [stated.gravity], [stated.depth]
        if "length" in free and not self.is_named and self.judged.setting.gravity is None:
            may_be_one = "gravity" in self.free and not self.judged.document.metres
            gravities = [STANDARD_GRAVITY, *[mpq(1)] * may_be_one]
        if "depth" in free and stated.depth is None:
            level, heights = stated.conventions.level, self.sheets[0].values.get("y", [0])[:2000]
            depths += [depth for depth in (level or -1.2 * min(heights),) if depth > 0]
            depths += [kd / stated.wavenumber for kd in (1, 0.45) if self.is_named]
        densities = [stated.conventions.density]
        densities += [WATER_DENSITY] * ("density" in free and densities == [1])
        for values in product(depths, densities, gravities, *map(self._options, self.choices)):
            guess = stated
            for name, value in zip(("depth", "density", "gravity", *self.choices), values):
                guess = guess.set(name, value)
            yield guess

    def _stages(self) -> list[list[str]]:
        """Ever more numbers to fit. A wave that is not named is always among them."""
        wave = () if self.is_named else ("height", "length")
        stages = (tuple(n for n in self.free if n in (*names, *wave)) for names in _CHANGES)
        return list(map(list, dict.fromkeys(stages)))

    def _widened(self, fitter: Fitter, fit: Fit) -> Fit:
        """A fit that is near the rows, with more numbers set free until nothing is left."""
        for stage in self._stages()[-1 if fit.is_noisy else 0 :]:
            if not fit.is_exact and set(stage) - set(fit.free):
                free = [name for name in self.free if name in (*stage, *fit.free)]
                wider = fitter.fit(fit.guess, free, self.targets)
                fit = wider if wider.doubt else fit
        return fit

    def _fits(self, fitter: Fitter) -> Iterator[Fit]:
        """Fits, the likelier first: from what is stated, to the named wave, then to any wave.

        They end once the best start of a stage leaves only noise.
        """
        digits, least = self.judged.scores[0].digits, 2 * HOPELESS
        if digits > 1:
            if "gravity" in self.free:  # another g is likelier than the level that mimics it
                fit = fitter.fit(self.stated, ["gravity"], self.targets)
                if fit.is_exact and shortened(fitter, fit).guess.gravity in USUAL_GRAVITIES:
                    yield fit
            fit = self._widened(fitter, fitter.fit(self.stated, self._stages()[0], self.targets))
            yield fit
            if fit.is_noisy:
                return
        for free in self._stages() if digits <= 2 else ():  # else far starts would find nothing new
            fits = []
            for guess in self._starts(free):
                fits.append(best_fit(fitter, self.sheets[0], guess, free, self.targets))
                if fits[-1].is_close:
                    yield self._widened(fitter, fits.pop())
            if fits:
                yield (best := min(fits, key=lambda fit: fit.misfit))
                if best.misfit < least / 2:
                    least = best.misfit
                    yield (best := self._widened(fitter, best))
                if best.is_noisy:
                    return

    def _options(self, name: str) -> list[str]:
        """The choices to try, the likelier first. In the wave's frame, all the water flows back."""
        if name == "frame":
            u = self.sheets[0].values.get("u", [0])[:2000]
            return ["wave", "fixed"] if max(u) < 0 else ["fixed"] if any(u) else ["fixed", "wave"]
        pressures = self.sheets[0].values["pressure"][:2000]
        return (
            ["dynamic", "total"] if min(pressures) < -max(pressures) / 8 else ["total", "dynamic"]
        )

    def _usual_length(self) -> Any:
        """The header's wavelength, or 2π."""
        units = self.judged.setting.units
        return (units and units.wavelength) or 2 * pi()

    def _settle_units(self, fitter: Fitter, fit: Fit) -> Fit:
        """Give an unnamed wave the usual length if that fits, and record what follows from it.

        The default g, which counts as stated, depends on whether the length is the usual one.
        """
        if not self.is_named and "length" in fit.free:
            units, usual = self.judged.setting.units, self._usual_length()
            fit = with_stated(fitter, fit, self.stated.set("length", usual), ["length"])
            default = self.judged.setting.units_for(mpq(1) if "length" in fit.free else None)
            self.stated = self.stated.set("gravity", (units or default).gravity)
            self.is_usual = "length" not in fit.free
        return fit

    def _as_stated(self, fitter: Fitter, fit: Fit) -> Fit:
        """The fit with all that it does not need to change put back, and the rest made short."""
        names = [name for name in _ORDER if self.is_named or name not in ("height", "length")]
        stated = self.stated
        fits = [shortened(fitter, with_stated(fitter, fit, stated, names, self.period))]
        if fits[0].guess.gravity != stated.gravity and {"current", "density"} & set(fit.free):
            names = sorted(names, key=lambda name: name in ("current", "density"))  # g mimics them
            fits.append(shortened(fitter, with_stated(fitter, fit, stated, names, self.period)))
        usual = (stated.gravity, *USUAL_GRAVITIES)
        return min(fits, key=lambda f: (f.guess.gravity not in usual, len(f.free)))

    def sketched(self) -> Fit | None:
        """The simplest fit in floats, if it gains on what is stated or is too coarse to tell."""
        fitter, fits = Fitter(self.sheets, Sketches()), []
        with precision(fitter.waves.bits):
            for fit in self._fits(fitter):
                fits.append(fit)
                if fit.is_close:
                    break
            least = min(fit.misfit for fit in fits)
            best = next(fit for fit in fits if fit.misfit <= WORSE * least)
            gains = -log10(best.level) > max(self.judged.digits, 0.5) + GAIN
            if not best.doubt or not (gains or best.needs_better_waves):
                return None
            if {"current", "density"} & set(best.free):  # g mimics them, and may be the simpler
                free = [name for name in self.free if name in (*best.free, "gravity")]
                best = min(
                    fitter.fit(best.guess, free, best.targets), best, key=lambda f: not f.doubt
                )
            return self._as_stated(fitter, self._settle_units(fitter, best))

    def solved(self, sketch: Fit) -> Fit | None:
        """The same with the solver's waves: first with only what the sketch changed."""
        waves = Solutions(bits_for(self.judged.found.wave.digits), sketch.guess)
        fitter = Fitter(self.sheets, waves)
        with precision(waves.bits):
            guess = sketch.guess
            changed = [
                n for n in self.free if n in sketch.free or guess.get(n) != self.stated.get(n)
            ]
            if self.is_usual:
                guess = guess.set("length", self._usual_length())
                changed = [name for name in changed if name != "length"]
            fit = fitter.fit(guess, changed, sketch.targets)
            if fit.misfit > MUCH_WORSE * fit.noise:
                fit = fitter.fit(fit.guess, self.free, self.targets)
            gains = fit.doubt and -log10(fit.level) > self.judged.digits + GAIN
            return self._as_stated(fitter, self._settle_units(fitter, fit)) if gains else None
