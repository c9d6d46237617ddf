"""Which wave a file holds: from the options, else from its header, else from its rows."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from gmpy2 import mpfr, mpq

from ..errors import FormatError, InputError
from ..formats.command import CURRENTS
from ..numerics.precision import AMPLE_BITS, bits_for, log10, pi, precision
from ..numerics.text import parse, significant, significant_digits
from ..readers.header import Claim, by_role
from ..readers.sheet import Document, Sheet
from ..solver.deep.branches import branches_with
from ..solver.deep.water import DEEP
from ..wave.existence import select
from ..wave.selection import STANDARD_GRAVITY
from ..wave.units import Units
from ..wave.wave import solve_selection
from .cause import GAIN
from .fitting import HOPELESS, Fit, Fitter, some_rows
from .found import Found
from .guess import Guess, Sketches, Solutions
from .request import Setting
from .simplest import MUCH_WORSE, decimal, short_form, shortened
from .starts import best_fit

# The deep flow rises and falls with the energy, so a fit to it may stop at a lower wave of nearly
# the same flow. A fit from a coarse sketch may do so too, and take a sharp crest for a wild row.
# These shares of the limiting height lie between the energy's first extrema.
STEEPER_STARTS = (0.9915, 0.99955, 0.99998)
ROUNDED_DIGITS = 3  # a header's number of so many digits may have been rounded


class Finder:
    """Finds the wave of one file, to `digits`."""

    def __init__(self, document: Document, sheet: Sheet, setting: Setting, digits: int) -> None:
        self.document, self.sheet, self.setting, self.digits = document, sheet, setting, digits
        self._rows = some_rows(sheet, 40) if sheet.kind != "scalars" else sheet

    def _over(self, value: mpq, units: Units, kind: str) -> mpq:
        """A number in units of g and k, as a decimal with digits to spare."""
        if units == Units() or not value:
            return value
        with precision(bits_for(self.digits) + 2 * AMPLE_BITS):
            return parse(significant(value / units.of(kind), self.digits + 20))

    def named(self, options: dict[str, Any], source: str, units: Units | None = None) -> Found:
        """The wave of these options, on the setting's water where they state none.

        `units` are the file's, for a wave that the options give with none.
        """
        setting, scaled_by, options = self.setting, self.document.scaled_by, dict(options)
        units = units or setting.units or setting.units_for(None)
        water = {} if set(options) & set(CURRENTS) else dict(setting.currents)
        water.update({"depth": setting.depth} if setting.depth and "depth" not in options else {})
        if "height" not in options:
            if scaled_by == "depth" and setting.units is None and "depth" not in options:
                raise InputError("this file is scaled by the depth; give `depth` too")
            kinds = {"depth": "length"}
            water = {n: self._over(v, units, kinds.get(n, "speed")) for n, v in water.items()}
        elif scaled_by and source == "options":  # the header's numbers are in other units
            water = {}
        else:
            options.setdefault("gravity", setting.gravity or STANDARD_GRAVITY)
        wave = solve_selection(select(**options, **water), self.digits)
        found = Found(wave, wave.units if "height" in options else units, source)
        return replace(found, units=found.units_scaled_by(scaled_by)) if scaled_by else found

    def digits_of(self, found: Found) -> float:
        """The score of some of the rows."""
        return found.comparison(self.setting.conventions).score(self._rows).digits

    def _is_exact(self, found: Found) -> bool:
        """Whether no other wave could score more."""
        score = found.comparison(self.setting.conventions).score(self._rows)
        return score.digits > score.written - 0.3

    def _header_ways(
        self, claims: dict[str, Claim]
    ) -> Iterator[tuple[list[str], dict[str, Any], Units | None]]:
        """Each way in which the header names a wave: the claims used, the options and the units."""
        value, setting = {role: claim.number.value for role, claim in claims.items()}, self.setting
        units = setting.units or (None if self.document.metres else setting.units_for(None))
        kd = {"depth": value["kd"]} if "kd" in value else {}
        if value.get("length_over_depth", 0) > 0 and "height_over_depth" in value:
            ratio = value["length_over_depth"]
            shape = {"steepness": value["height_over_depth"] / ratio}
            depth = {"depth": self._over(mpq(1), Units(ratio), "length")}
            for own in [units] if setting.units else [units, setting.units_for(ratio)]:
                yield ["height_over_depth", "length_over_depth"], {**shape, **depth}, own
        height = "height" if "height" in value else "height_over_depth"
        size = value.get("height") or value.get(height, 0) * (setting.depth or 0)
        if size and "period" in value and self.document.scaled_by != "wavenumber":
            yield [height, "period"], {"height": size, "period": value["period"]}, None
        if size and units and units.wavelength:
            yield [height, "length"], {"height": size, "length": units.wavelength}, None
        elif size and units:
            yield [height], {"ka": size / 2, **kd}, units
        for role in ("steepness", "ka") if units else ():
            if role in value:
                yield [role], {role: value[role], **kd}, units
        if units == Units() and "crest_speed" in value:
            yield ["crest_speed"], {"crest_speed": value["crest_speed"], **kd}, units
        if units == Units() and 1 < value.get("speed", 0) < 2 and not (kd or setting.depth):
            numbers = (
                [int(value["branch"])]
                if "branch" in value
                else branches_with(DEEP, value["speed"])[:6]
            )
            yield from ((["speed"], {"speed": value["speed"], "branch": n}, units) for n in numbers)

    def from_header(self, refine: bool = True) -> Found | None:
        """The wave of the header that the rows fit best. They may refine a rounded number."""
        if self.document.options is not None:
            with suppress(InputError):
                return self.named(self.document.options, "header")
        claims, tried = by_role([c for c in self.document.claims if c.firm]), []
        for used, options, units in self._header_ways(claims):
            with suppress(InputError):  # it is reported as a claim that does not hold
                found = self.named(options, "header", units)
                defining = [claims[role] for role in (*used, "depth", "kd") if role in claims]
                length = sum(significant_digits(claim.number.value) for claim in defining)
                tried.append((self.digits_of(found), length, defining, found))
                if tried[-1][0] > self.digits - 8 and length < 14:
                    break
        if not tried:
            return None
        best = max(entry[0] for entry in tried)
        digits, _, defining, found = min(
            (t for t in tried if t[0] > best - 0.5), key=lambda t: t[1]
        )
        return self._refined(found, digits, defining) if refine else found

    def _refined(self, found: Found, digits: float, defining: list[Claim]) -> Found:
        """The header's wave, or the rows' if they are far nearer to one that rounds to the same."""
        rounded = [claim for claim in defining if claim.number.digits >= ROUNDED_DIGITS]
        long = [
            claim.number
            for claim in rounded
            if significant_digits(claim.number.value) > ROUNDED_DIGITS
        ]
        doubt = max((2 * mpq(10) ** n.place / abs(n.value) for n in long), default=0)
        found = replace(found, doubt=min(mpfr(doubt), 3 * mpfr(10) ** -digits))
        coarsest = min((claim.number.digits for claim in rounded), default=math.inf)
        has_length = found.units.wavelength and not any(
            c.role == "length" and c not in rounded for c in defining
        )
        free = ["height", *["length"] * bool(has_length)]
        free += ["depth"] * any(
            "depth" in (c.role or "") or c.role == "kd"
            for c in rounded
            if self.document.scaled_by != "depth"
        )
        if digits > coarsest - 3.5 and digits < self.digits - 8:
            with precision(bits_for(self.digits) + AMPLE_BITS):
                guess = found.guess(self.setting.conventions)
            fitter = Fitter([self.sheet], Sketches())
            closer = self._polished(fitter, fitter.fit(guess, free), found.units)
            gain = 0.5 if long else GAIN
            if (
                closer
                and self.digits_of(closer) > digits + gain
                and all(closer.holds(c) for c in defining)
            ):
                return replace(closer, source="header, refined from the data within its rounding")
        return (
            found
            if digits > 1 or found.units.wavelength or self.setting.units
            else self._or_other_length(found, digits)
        )

    def _or_other_length(self, found: Found, digits: float) -> Found:
        """A header that gives only the wave's shape leaves its length to the rows."""
        with suppress(InputError):
            fitted = self.from_data()
            if self.digits_of(fitted) > digits + GAIN and fitted.units.wavelength:
                return fitted
        return found

    def _guess(self, units: Units) -> Guess:
        name, current = next(iter(self.setting.currents.items()), ("", 0))
        length = 2 * pi() * units.of("length")
        depth = self.setting.depth
        height = min(length / 50, (depth or length) / 8)
        return Guess(
            height,
            length,
            depth,
            units.gravity,
            current,
            self.setting.conventions,
            name == "mass_current",
        )

    def from_data(self) -> Found:
        """The wave that fits the rows best. Its length is 2π unless they show otherwise."""
        setting, fitter, fits = self.setting, Fitter([self.sheet], Sketches()), []
        with precision(bits_for(self.digits) + 2 * AMPLE_BITS):
            fixed = setting.units or setting.units_for(None)
            if setting.units or not (self.document.metres or self.document.scaled_by):
                fits.append((best_fit(fitter, self.sheet, self._guess(fixed), ["height"]), fixed))
            if not setting.units and not (fits and fits[0][0].is_exact):
                units = setting.units_for((setting.depth or mpq(1)) * 10)
                fit = best_fit(fitter, self.sheet, self._guess(units), ["height", "length"])
                if (
                    not fits
                    or fit.misfit * (3 if fits[0][0].misfit > HOPELESS else MUCH_WORSE)
                    < fits[0][0].misfit
                ):
                    fits = [(fit, units)]
        found = self._polished(fitter, *fits[0])
        if found is None:
            raise FormatError(
                "the rows fit no wave within the limits; check the columns, or name the wave"
            )
        return found

    def _polished(self, fitter: Fitter, fit: Fit, units: Units) -> Found | None:
        """The solved wave of a sketched fit. If the sketch is too coarse, the solver fits again."""
        if not fit.doubt:
            return None
        if fit.misfit > HOPELESS:
            with precision(fitter.waves.bits):
                gentle = fit.guess.set("height", fit.guess.height * min(1, 0.5 / fit.guess.share()))
            cheap = Finder(self.document, self.sheet, self.setting, min(self.digits, 16))
            return cheap._simplest(fitter, replace(fit, guess=gentle), units)
        found = self._simplest(fitter, fit, units) if fit.wave_error < 1e-4 else None
        if not fit.needs_better_waves or (found and self._is_exact(found)):
            return found or self._simplest(fitter, fit, units)
        fitter = Fitter([self.sheet], Solutions(bits_for(self.digits), fit.guess))
        fits = [fitter.fit(fit.guess, fit.free)]
        with precision(fitter.waves.bits):
            may_stop_low = self.sheet.kind == "flow" or fit.wave_error > 1e-3
            for share in STEEPER_STARTS if may_stop_low else ():
                best = min(fits, key=lambda f: f.misfit)
                if best.misfit > 30 * best.noise and best.guess.share() > 1 - 40 * (1 - share):
                    steeper = best.guess.set(
                        "height", best.guess.height * share / best.guess.share()
                    )
                    fits.append(fitter.fit(steeper, fit.free))
        best = min(fits, key=lambda f: f.misfit)
        return (self._simplest(fitter, best, units) if best.doubt else None) or found

    def _simplest(self, fitter: Fitter, whole: Fit, units: Units) -> Found | None:
        """The wave that the file's author most likely chose, such as H = 8 for a fitted 7.99998."""
        fit = shortened(fitter, whole) if whole.misfit < HOPELESS else whole
        with precision(fitter.waves.bits):
            units = (
                replace(units, wavelength=decimal(fit, "length"))
                if "length" in whole.free
                else units
            )
            height = decimal(fit, "height")
            water = (
                {"depth": decimal(fit, "depth")}
                if "depth" in whole.free and fit.guess.depth
                else {}
            )
            ways = [
                (form[0], name, form[1])
                for name, value in fit.derived.items()
                if (form := short_form(value, fit.doubt[name] * abs(value)))
            ]
        plain = (
            {"height": height, "length": units.wavelength}
            if units.wavelength
            else {"ka": height / 2}
        )
        choices = [
            {**way, **water}
            for _, n, v in sorted(ways)
            for way in self._chosen_by(n, v, fit, plain)
        ]
        wanted = -log10(whole.level) - 2
        for options in (*choices, {**plain, **water}):
            with suppress(InputError):
                found = self.named(options, "data", units)
                digits = self.digits_of(found)
                if options not in choices or digits > wanted:
                    doubt = 3 * mpfr(10) ** -max(digits, min(wanted, self.digits - 8), 1)
                    return replace(found, fitted=whole.free, doubt=doubt)
        return None

    @staticmethod
    def _chosen_by(
        name: str, value: mpq, fit: Fit, plain: dict[str, Any]
    ) -> Sequence[dict[str, Any]]:
        """The options that use a short derived number in place of one that is not short."""
        if name == "period" and "length" in fit.free and "height" not in fit.free:
            return [{"height": plain["height"], "period": value}]
        if "height" not in fit.free or "depth" in fit.free or name in ("period", "speed"):
            return []
        if name == "linear_ratio":
            branches = (
                branches_with(DEEP, value)[:4] if 1 < value < 2 and not fit.guess.depth else []
            )
            return [{"speed": value, "branch": number} for number in branches]
        return [{name: value}]
