"""Which formats can hold which tables."""

from __future__ import annotations

import random

from . import binary_writers as binary
from . import text_writers as text
from .table import TrueTable, Writer, name_and_unit

WITH_COMMENTS: list[Writer] = [
    *(text.csv, text.gzipped, text.spreadsheet, text.savetxt, text.fortran, text.pandas),
    *(text.transposed, text.tecplot, text.tecplot_elements, binary.xlsx),
]
WITH_UNITS: list[Writer] = [text.json_arrays, binary.hdf5, binary.netcdf3, binary.netcdf4]
WITHOUT_UNITS: list[Writer] = [text.octave, binary.npz, binary.mat, binary.mat_struct]


def writer_for(rng: random.Random, kind: str, table: TrueTable) -> Writer:
    """A format that loses nothing of the table. Those made for its kind get half of the draws."""
    units = {name_and_unit(name)[1] for name in table.columns} - {"", "deg"}
    stated_units = {value.partition(" ")[2] for value in table.header.values()} - {""}
    usual, special = list(WITH_COMMENTS), [text.row_of_units] * bool(units)
    if all(unit.partition("/")[0] in units for unit in stated_units):
        usual += WITH_UNITS + WITHOUT_UNITS * (not units) + [text.json_records] * (not table.stated)
    if kind == "instants":
        special += [text.blocks] + [text.tecplot_shared] * (not units)
    if kind == "flow" and not units:
        special.append(text.paraview)
    return rng.choice(rng.choice([usual, special or usual]))
