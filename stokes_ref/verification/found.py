"""The wave that a file is compared with, and the true value of each number that it may state."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..formats.command import CURRENTS
from ..numerics.precision import DOUBLE_BITS, bits_for, difference, pi, precision
from ..numerics.text import significant
from ..readers.header import Claim
from ..wave.units import Units
from ..wave.wave import Wave
from .guess import Guess
from .reference import Reference
from .request import Conventions
from .score import Comparison
from .view import View

HALF_A_UNIT = mpq(51, 100)  # with a little for a number that was rounded twice


def true_values(wave: Wave, units: Units | None = None) -> dict[str, mpfr]:
    """Every finite scalar that a table, a header or Fenton's summary may hold."""
    values = wave.values_in(units or wave.units)
    with wave.state.working():
        k, g, current = 2 * pi() / values["length"], values["gravity"], values["current"]
        values.update(speed_squared=values["speed"] ** 2, wavenumber=k)
        values.update({"branch": mpfr(wave.branch)} if wave.branch else {})
        depth, momentum, flow = values.get("depth"), values["momentum"], values["mean_flow_speed"]
        if depth or not current:
            carried = current * (depth or 0)
            values["momentum_with_current"] = momentum + carried
            values["kinetic_energy_with_current"] = values["kinetic_energy"] + current * (
                momentum + carried / 2
            )
        if depth:
            values.update({f"{n}_over_depth": values[n] / depth for n in ("height", "length")})
            values.update(kd=k * depth, bernoulli_from_bed=values["bernoulli_constant"] + g * depth)
            head = depth * (flow * flow + g * depth / 2)
            values["momentum_flux"] = values["radiation_stress"] - 2 * flow * momentum + head
        return values


@dataclass(frozen=True)
class Found:
    """A wave in the file's units, and where it came from.

    `fitted` names its numbers that were fitted to the rows. `doubt` is how far, relatively, the
    wave that the file's author meant may be from it.
    """

    wave: Wave
    units: Units
    source: str  # "options", "header" or "data"
    fitted: tuple[str, ...] = ()
    doubt: Any = 0

    def units_scaled_by(self, length: str) -> Units:
        """The units in which g is 1, and so is the "wavenumber" or the "depth"."""
        if length == "wavenumber":
            return Units()
        if self.wave.selection.depth is None:
            raise InputError("this file is scaled by the depth; give `depth` too")
        return Units(mpq(true_values(self.wave)["length_over_depth"]))

    def comparison(self, conventions: Conventions, rows: int = 0) -> Comparison:
        """What scores a sheet of so many rows against the wave."""
        shape = Reference(self.wave.state, bits_for(self.wave.digits), rows)
        current = self.wave.values_in(self.units)["current"]

        def viewer() -> View:
            return View(shape, self.units.of("length"), self.units.gravity, current, conventions)

        return Comparison(viewer, shape.bits, self.wave.digits)

    def guess(self, conventions: Conventions) -> Guess:
        """The same wave as the start of a fit."""
        values, by_mass = (
            self.wave.values_in(self.units),
            self.wave.selection.mass_current is not None,
        )
        height, length, gravity = (values[name] for name in ("height", "length", "gravity"))
        current = values["mass_current" if by_mass else "current"]
        return Guess(height, length, values.get("depth"), gravity, current, conventions, by_mass)

    def true_value(self, claim: Claim) -> mpfr | None:
        """What a claim should say; None if the wave has no such number."""
        if claim.scaled_by == "depth" and self.wave.selection.depth is None:
            return None
        units = self.units_scaled_by(claim.scaled_by) if claim.scaled_by else self.units
        return true_values(self.wave, units).get(claim.role or "")

    def holds(self, claim: Claim) -> bool:
        """Whether a claim is right to its rounding, as far as this wave can tell."""
        true = self.true_value(claim)
        if true is None:
            return False
        with precision(DOUBLE_BITS):
            doubt = abs(true) * (self.doubt + gmpy2.exp10(2 - self.wave.digits))
            rounding = 0 if claim.role == "branch" else HALF_A_UNIT * mpq(10) ** claim.number.place
            double = mpfr(claim.number.value)
            if claim.number.digits > 15 and abs(mpq(double) - claim.number.value) <= rounding:
                rounding += abs(double) * 2**-DOUBLE_BITS  # it is a double, printed in full
            return bool(abs(difference(claim.number.value, true)) <= rounding + doubt)

    def as_dict(self, shown: int) -> dict[str, Any]:
        """The wave as JSON."""
        values, chosen = self.wave.values_in(self.units), self.wave.selection.options()
        names = ["steepness", "ka", "speed", *(n for n in ("depth", *CURRENTS) if n in chosen)]
        names += ["height", "length", "gravity"] if self.units.wavelength else []
        texts = {name: significant(values[name], min(shown, self.wave.digits)) for name in names}
        how = {"source": self.source, "options": self.wave.selection.arguments()}
        return {**how, **texts, "branch": self.wave.branch}
