"""The wave that a file is compared with, and the true value of each number that it may state."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

from gmpy2 import mpfr, mpq

from ..formats.command import CURRENTS
from ..numerics.precision import bits_for, pi
from ..numerics.text import significant
from ..solver.reference import MANY_ROWS, Reference
from ..solver.solitary.solution import solve_solitary
from ..wave.existence import check_fits
from ..wave.selection import Selection
from ..wave.units import TOTAL_KINDS, Units
from ..wave.wave import Wave, solve_selection
from .score import Comparison
from .statement import Statement, units_scaled_by
from .view import SolitaryView, View

KEPT = 4  # solitary waves. They are slow to solve and to sum, and each hint judges the file again
PERIODIC_ONLY = ("steepness", "ka", "length", "period", "kd", "length_over_depth", "branch")
_solitary = lru_cache(KEPT)(solve_solitary)


def wave_of(selection: Selection, digits: int) -> Wave:
    """The solved wave. One solitary wave serves for all units and conventions."""
    if selection.solitary:
        check_fits(selection, digits)
        return Wave(selection, digits, _solitary(selection.condition(), digits))
    return solve_selection(selection, digits)


@lru_cache(KEPT)
def remembering(wave: Wave) -> Reference:
    """The wave's shape, for a few rows that are asked for again and again."""
    shape: Any = Reference(wave.flow, bits_for(wave.digits))
    shape.elevation, shape.slope, shape.flow = map(
        cache, (shape.elevation, shape.slope, shape.flow)
    )
    return shape


def _of_solitary(values: dict[str, mpfr]) -> dict[str, mpfr]:
    """A solitary wave has no means, so an energy or a momentum is the total."""
    values |= {name.removeprefix("total_"): values[name] for name in TOTAL_KINDS}
    values["energy"] = values["kinetic_energy"] + values["potential_energy"]
    values["speed_squared"] = values["speed"] ** 2
    values["height_over_depth"] = values["height"] / values["depth"]
    return {name: value for name, value in values.items() if name not in PERIODIC_ONLY}


def true_values(wave: Wave, units: Units) -> dict[str, mpfr]:
    """Every finite scalar that a table, a header or Fenton's summary may hold."""
    values = wave.values_in(units)
    with wave.state.working():
        if wave.solitary:
            return _of_solitary(values)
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
    """The solved wave of a statement, and where that came from.

    Attributes:
        source: "options", "header" or "data".
        ranges: The least and the most that each rounded or fitted number could stand for.
        fitted: The numbers that only the rows gave.
        moved: The header's numbers that the rows moved within their rounding.
        potential_offset: The constant in the file's potential, and the constant times t.
    """

    statement: Statement
    wave: Wave
    source: str = "header"
    ranges: dict[str, tuple[mpq, mpq]] = field(default_factory=dict)
    fitted: tuple[str, ...] = ()
    moved: tuple[str, ...] = ()
    potential_offset: tuple[Any, Any] = (0, 0)

    @classmethod
    def solved(cls, statement: Statement, digits: int, *more: Any) -> Found:
        """The statement's wave, with its evidence. Raises InputError if there is none."""
        return cls(statement, wave_of(statement.selection(digits), digits), *more)

    @property
    def units(self) -> Units:
        """The file's units."""
        return self.statement.units(self.wave)

    def values(self, scaled_by: str | None = None) -> dict[str, mpfr]:
        """The wave's scalars in the file's units, or with g and this length taken as 1."""
        if scaled_by == "depth" and self.wave.selection.depth is None:
            return {}
        units = units_scaled_by(self.wave, scaled_by) if scaled_by else self.units
        return true_values(self.wave, units)

    def viewer(self, shape: Reference) -> Callable[[], View]:
        """What shows the wave's shape as the file should, at any working precision."""
        units, conventions = self.units, self.statement.conventions
        current = self.wave.values_in(units)["current"]
        offset, view = self.potential_offset, SolitaryView if self.wave.solitary else View
        return lambda: view(shape, units.of("length"), units.gravity, current, conventions, offset)

    def comparison(self, rows: int = 0) -> Comparison:
        """What scores a sheet of so many rows against the wave."""
        shape = Reference(self.wave.flow, bits_for(self.wave.digits), rows)
        shape = remembering(self.wave) if self.wave.solitary and rows < MANY_ROWS else shape
        return Comparison(self.viewer(shape), shape.bits, self.wave.digits)

    def as_dict(self, shown: int) -> dict[str, Any]:
        """The wave as JSON."""
        values, chosen = self.values(), self.wave.selection.options()
        names = ["steepness", "ka", "speed", *(n for n in ("depth", *CURRENTS) if n in chosen)]
        names += ["height", "length", "gravity"] if self.units.wavelength else []
        names = [name for name in names if name in values]
        texts = {name: significant(values[name], min(shown, self.wave.digits)) for name in names}
        is_refined = self.source == "header" and bool(self.moved)
        source = self.source + ", refined from the data within its rounding" * is_refined
        how = {"source": source, "options": self.wave.selection.arguments()}
        fits = {key: list(names) for key in ("fitted", "moved") if (names := getattr(self, key))}
        kind = {"solitary": True} if self.wave.solitary else {}
        return {**how, **kind, **texts, "branch": self.wave.branch, **fits}
