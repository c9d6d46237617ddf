"""Sheets: rows of numbers whose meaning is known. Every layout is read into them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import Number, precision
from ..pickling import pickled_by_name
from .column import Column
from .header import Claim
from .ledger import Unused

Kind = Literal[
    "profile",
    "gauge",
    "conformal",
    "flow",
    "spectrum",
    "harmonics",
    "potential",
    "poles",
    "scalars",
]

# The columns that say where a row is, and those that are scored, with the kind of their unit.
_WHEN = ("x", "t", "phase")
_SURFACE = {"eta": "length", "slope": "number", "eta_t": "speed", "normal_flux": "speed"}
COORDINATES = {
    "profile": _WHEN,
    "gauge": _WHEN,
    "conformal": ("u",),
    "spectrum": ("k",),
    "flow": (*_WHEN, "y"),
    "scalars": (),
}
# The roles of what lies along the crests, for each that lies along x. Only "across" is scored.
ACROSS = {"x": "along the crests", "u": "across", "ax": "acceleration across"}
SCORED = {
    "profile": _SURFACE,
    "gauge": _SURFACE,
    "conformal": {"y": "length", "x_tilde": "length", "x": "length"},
    "spectrum": {"eta_k": "length", "y_k": "length", "coefficient": "length"},
    "flow": {
        **_SURFACE,
        **dict.fromkeys(("u", "v", "across"), "speed"),
        **dict.fromkeys(("pressure", "potential_t"), "pressure"),
        **dict.fromkeys(("potential", "stream_function"), "potential"),
        **dict.fromkeys(("ax", "ay", "u_t", "v_t"), "acceleration"),
        **dict.fromkeys(("u_by_x", "u_by_y"), "rate"),
    },
}


def rounding_of(column: Column) -> mpq:
    """Half a unit in the last place of a column's larger values; 0 if they are exact.

    A short value such as 0.25 among long ones says nothing, so the finest quarter decides.
    Doubles carry no more than their 53 bits, with however many digits they are printed.
    """
    step = max(1, len(column.values) // 2000)
    rows = list(zip(column.values[::step], column.places[::step], column.digits[::step]))
    large = max(abs(value) for value, _, _ in rows) / 10
    places = sorted(place for value, place, digits in rows if abs(value) >= large and digits)
    rounding = mpq(10) ** places[len(places) // 4] / 2 if places else mpq(0)
    if rounding and len(rows) > 3 and max(digits for _, _, digits in rows) > 16:
        with precision(53):
            if all(2 * abs(mpq(mpfr(v)) - v) <= mpq(10) ** place for v, place, _ in rows):
                return max(rounding, mpq(2) ** (gmpy2.get_exp(mpfr(10 * large)) - 54))
    return rounding


@pickled_by_name
@dataclass(frozen=True)
class Sheet:
    """Rows of one kind. `rounding` has, for each column, how finely the file writes it.

    A phase is in turns.
    """

    kind: Kind
    lines: Sequence[int]
    values: dict[str, Sequence[Number]]
    rounding: dict[str, mpq]
    columns: dict[str, Column] = field(default_factory=dict)  # as written; for scalars
    own_lines: dict[str, int] = field(default_factory=dict)  # if one row spreads over many lines
    binary: int = 0  # the bits of the type to which a gold file rounds its numbers

    @classmethod
    def of(cls, kind: Kind, lines: Sequence[int], columns: dict[str, Column]) -> Sheet:
        """The sheet of these columns."""
        values = {role: column.values for role, column in columns.items()}
        rounding = {role: rounding_of(column) for role, column in columns.items()}
        return cls(kind, lines, values, rounding, columns if kind == "scalars" else {})

    @property
    def scored(self) -> list[str]:
        """The columns that are compared with the wave."""
        return [role for role in SCORED[self.kind] if role in self.values]

    def rows(self, chosen: Sequence[int]) -> Sheet:
        """Some of the rows."""
        values: Any = {role: [column[j] for j in chosen] for role, column in self.values.items()}
        columns = {role: Column.of(map(c.cell, chosen)) for role, c in self.columns.items()}
        return replace(self, lines=[self.lines[j] for j in chosen], values=values, columns=columns)

    def changed(self, role: str, change: Callable[[Number], Number]) -> Sheet:
        """The sheet with one column changed, if it has that column."""
        if role not in self.values:
            return self
        return replace(self, values={**self.values, role: [change(v) for v in self.values[role]]})

    def renamed(self, old: str, new: str) -> Sheet:
        """The sheet with one column given another role."""
        values, rounding = (
            {new if k == old else k: v for k, v in d.items()} for d in (self.values, self.rounding)
        )
        return replace(self, values=values, rounding=rounding)


def modes_sheet(kind: Kind, lines: Sequence[int], coefficients: Column, first: int) -> Sheet:
    """A series' coefficients, of the modes from `first` on."""
    values: Any = {"k": list(range(first, first + len(lines))), "coefficient": coefficients.values}
    return Sheet(kind, lines, values, {"coefficient": rounding_of(coefficients)})


@dataclass(frozen=True)
class Document:
    """A file, read and interpreted. The first sheet is the main one."""

    layout: str
    sheets: list[Sheet]
    claims: list[Claim] = field(default_factory=list)
    options: dict[str, Any] | None = None  # the exact wave, in the files that this package writes
    conventions: dict[str, Any] = field(default_factory=dict)  # that the format or a name states
    scaled_by: str | None = None  # "wavenumber" or "depth", if the format makes that and g be 1
    metres: mpq | None = None  # the unit of length, if the file names one
    guessed: tuple[str, ...] = ()  # the roles, as `columns` takes them, if no name gave them
    notes: list[str] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)  # all that is in no sheet and is no claim
    is_placed: bool = False  # whether the user's `Placing` has been applied
    is_from_bed: bool = False  # whether the format measures heights from the bed
    lowest_probe: mpq | None = None  # its height, if a header or the user placed the probes
