"""Sheets: rows of numbers whose meaning is known. Every layout is read into them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import Number, precision
from ..pickling import pickled_by_name
from .delimited import Column
from .header import Claim

Kind = Literal["profile", "conformal", "spectrum", "flow", "scalars"]

# The columns that say where a row is, and the columns that are scored, with their units.
COORDINATES = {
    "profile": ("x",),
    "conformal": ("u",),
    "spectrum": ("k",),
    "flow": ("x", "y"),
    "scalars": (),
}
SCORED = {
    "profile": {"eta": "length", "slope": "number"},
    "conformal": {"y": "length", "x_tilde": "length", "x": "length"},
    "spectrum": {"eta_k": "length", "y_k": "length", "coefficient": "length"},
    "flow": {
        "u": "speed",
        "v": "speed",
        "pressure": "pressure",
        "potential": "potential",
        "stream_function": "potential",
        "ax": "acceleration",
        "ay": "acceleration",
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
    """Rows of one kind. `rounding` has, for each column, how finely the file writes it."""

    kind: Kind
    lines: list[int]
    values: dict[str, list[Number]]
    rounding: dict[str, mpq]
    columns: dict[str, Column] = field(default_factory=dict)  # as written; for scalars
    own_lines: dict[str, int] = field(default_factory=dict)  # if one row spreads over many lines

    @classmethod
    def of(cls, kind: Kind, lines: list[int], columns: dict[str, Column]) -> Sheet:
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
        values = {role: [column[j] for j in chosen] for role, column in self.values.items()}
        columns = {
            role: Column(*([f[j] for j in chosen] for f in vars(c).values()))
            for role, c in self.columns.items()
        }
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


@dataclass(frozen=True)
class Document:
    """A file, read. The first sheet is the main one."""

    layout: str
    sheets: list[Sheet]
    claims: dict[str, Claim] = field(default_factory=dict)
    options: dict[str, Any] | None = None  # the exact wave, in the files that this package writes
    dimensional: bool = False  # the header names units
    notes: list[str] = field(default_factory=list)
    terms: Sheet | None = None  # the poles or modes, if the main sheet holds their sum
