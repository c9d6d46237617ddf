"""The user's units. Nondimensional waves have g = 1 and wavelength 2π; density is always 1."""

from __future__ import annotations

from dataclasses import dataclass

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import pi

# Each quantity's unit is √(ℓ^a g^b), where ℓ is the wavelength over 2π.
POWERS = {
    "number": (0, 0),
    "length": (2, 0),
    "time": (1, -1),
    "rate": (-1, 1),
    "speed": (1, 1),
    "acceleration": (0, 2),
    "pressure": (2, 2),
    "potential": (3, 1),
    "energy": (4, 2),
    "power": (5, 3),
    "area": (4, 0),
    "total_momentum": (5, 1),
    "total_energy": (6, 2),
}
SIZES = ("height", "length", "period", "gravity")  # reported for a wave in the user's units
SCALAR_KINDS = {
    "steepness": "number",
    "ka": "number",
    "speed": "speed",
    "crest": "length",
    "trough": "length",
    "crest_speed": "speed",
    "kinetic_energy": "energy",
    "potential_energy": "energy",
    "momentum": "potential",
    "max_slope_degrees": "number",
}
WATER_KINDS = {  # reported for a wave over a bed or on a current
    "depth": "length",
    "mean_flow_speed": "speed",
    "current": "speed",
    "mass_current": "speed",
    "volume_flux": "potential",
    "bernoulli_constant": "pressure",
    "bed_velocity_squared": "pressure",
    "radiation_stress": "energy",
    "energy_flux": "power",
}
TOTAL_KINDS = {  # reported for a solitary wave
    "circulation": "potential",
    "total_mass": "area",
    "total_momentum": "total_momentum",
    "total_kinetic_energy": "total_energy",
    "total_potential_energy": "total_energy",
}


@dataclass(frozen=True)
class Units:
    """A wavelength and a gravity; no wavelength means 2π."""

    wavelength: mpq | None = None
    gravity: mpq = mpq(1)  # noqa: RUF009

    def of(self, kind: str) -> mpfr:
        """The unit of a kind of quantity, at the working precision."""
        length = mpfr(1) if self.wavelength is None else self.wavelength / (2 * pi())
        a, b = POWERS[kind]
        return gmpy2.sqrt(length**a * self.gravity**b)
