"""A wave's scalars in the user's frame and units, from the solver's, which have no current."""

from __future__ import annotations

from gmpy2 import mpfr

from ..numerics.precision import log10, pi
from .selection import Selection
from .units import SCALAR_KINDS, SIZES, TOTAL_KINDS, WATER_KINDS, Units


def with_current(plain: dict[str, mpfr], selection: Selection, units: Units) -> dict[str, mpfr]:
    """Every nondimensional scalar that is finite. `units` are those of the selection's current.

    The Eulerian current u₁ and the mass-transport current u₂ differ by I/d, and c = Ū + u₁. The
    radiation stress and the energy flux are those of Longuet-Higgins (1975).
    """
    flow, momentum, depth = plain["speed"], plain["momentum"], plain.get("depth", mpfr(0))
    kinetic, potential = plain["kinetic_energy"], plain["potential_energy"]
    bed = plain.get("bed_velocity_squared", mpfr(0))
    given, drift = selection.given_current / units.of("speed"), momentum / depth if depth else 0
    eulerian = selection.mass_current is None
    current, mass_current = (given, given + drift) if eulerian else (given - drift, given)
    return {
        "bernoulli_constant": flow * flow / 2,
        "bed_velocity_squared": bed,
        **plain,
        "speed": flow + current,
        "mean_flow_speed": flow,
        "current": current,
        "mass_current": mass_current,
        "radiation_stress": 4 * kinetic - 3 * potential + depth * bed,
        "energy_flux": (3 * kinetic - 2 * potential) * flow + bed * (momentum + flow * depth) / 2,
    }


def on_the_whole_line(plain: dict[str, mpfr], units: Units) -> dict[str, mpfr]:
    """A solitary wave's scalars in these units.

    Those of a periodic wave take their limits as it grows longer, which is 0 for every mean.
    """
    kinds, c = {**SCALAR_KINDS, **WATER_KINDS, **TOTAL_KINDS}, plain["speed"]
    still = {
        "mean_flow_speed": c,
        "volume_flux": c * plain["depth"],
        "bernoulli_constant": c * c / 2,
    }
    values = in_units({**dict.fromkeys(kinds, mpfr(0)), **plain, **still}, units)
    return {**values, "length": mpfr("inf"), "period": mpfr("inf")}


def in_units(plain: dict[str, mpfr], units: Units) -> dict[str, mpfr]:
    """The same scalars in these units, with the wave's sizes."""
    kinds = {**SCALAR_KINDS, **WATER_KINDS, **TOTAL_KINDS}
    values = {name: plain[name] * units.of(kind) for name, kind in kinds.items() if name in plain}
    values["energy"] = values["kinetic_energy"] + values["potential_energy"]
    values["height"] = values["crest"] - values["trough"]
    values["length"] = 2 * pi() * units.of("length")
    values["period"] = values["length"] / abs(values["speed"])
    values["gravity"] = units.of("acceleration")
    return values


def cancelled_digits(values: dict[str, mpfr], selection: Selection) -> float:
    """The digits that a scalar loses where the given current nearly cancels the rest of it."""
    if not selection.given_current:
        return 0
    other = "mass_current" if selection.mass_current is None else "current"
    return max(0, *(log10(selection.given_current) - log10(values[n]) for n in ("speed", other)))


def reported(selection: Selection) -> list[str]:
    """The scalars that are printed of a wave, in order."""
    if selection.solitary:
        sizes = "height", "depth", "gravity"
        return [*sizes, "speed", "crest_speed", *TOTAL_KINDS, "max_slope_degrees"]
    water = [] if selection.is_deep_and_still else list(WATER_KINDS)
    finite = [name for name in water if selection.depth or name not in ("depth", "volume_flux")]
    return [*SCALAR_KINDS, *(SIZES if selection.gravity else ()), *finite]
