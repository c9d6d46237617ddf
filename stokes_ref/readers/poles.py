"""Pole tables in the authors' layouts, as a sheet or as the poles themselves."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from gmpy2 import mpq

from ..errors import FormatError
from ..formats.encoding import decode
from ..formats.files import PathLike, read_bytes
from ..formats.poles import SPARE_TABLE_DIGITS
from ..numerics.precision import log10
from ..numerics.text import Written, scan
from .column import Column
from .delimited import read_table
from .header import Claim, by_role, claims_of, take_statements
from .headings import take_names
from .ledger import Ledger
from .preface import POLE_EVIDENCE
from .sheet import Sheet
from .table import FileTable

MAX_POLES = 5000


@dataclass(frozen=True)
class PoleFile:
    """What a pole table's file says, with χ ascending. `notes` has the rest of its header."""

    y0: mpq
    chi: list[mpq]
    gamma: list[mpq]
    shown: int  # the digits that its rows show
    digits: int  # those of them that its stated error allows
    error: mpq | None
    steepness: mpq | None
    speed: mpq | None
    notes: dict[str, str]


def checked(table: FileTable, chi: Column, claims: list[Claim]) -> Written:
    """y₀, once the poles are known to be usable."""
    trough = by_role(claims).get("trough")
    if trough is None:
        raise FormatError(
            "the pole table has no y0; add a line such as '# y0 = -0.25' above the rows"
        )
    if len(chi.values) > MAX_POLES:
        raise FormatError(f"the table has over {MAX_POLES} poles, which is the limit; shorten it")
    for line, value in zip(table.lines, chi.values):
        if not mpq(1, 10**60) < value < 1000:
            raise FormatError(
                f"line {line}: the pole is not above the surface, near the cut; check χ"
            )
    return trough.number


def _digits(column: Column) -> int:
    return max(1, sorted(column.digits)[len(column.digits) * 3 // 4])


def pole_sheet(table: FileTable, chi: Column, gamma: Column, claims: list[Claim]) -> Sheet:
    """The poles, with y₀ in every row. The rounding is relative, as they span many decades."""
    y0, digits = checked(table, chi, claims).value, min(_digits(chi), _digits(gamma))
    values = {"chi": chi.values, "gamma": gamma.values, "y0": [y0] * len(table.rows)}
    return Sheet("poles", table.lines, values, {"gamma": 1 / mpq(10) ** digits / 2})


def read(path: PathLike) -> PoleFile:
    """A pole table in either of the authors' layouts."""
    table = read_table(Ledger(decode(read_bytes(path))))
    remarks = [text.strip() for _, text in table.ledger.left()]
    if table.widths[0] < 2:
        raise FormatError("a pole table has the columns chi and gamma; this file has one")
    roles = [name.role for name in take_names(table) or ()]
    if not {"chi", "gamma"} <= set(roles):
        roles = ["chi", "gamma"]
    chi, gamma = (table.column(roles.index(role)) for role in ("chi", "gamma"))
    claims = claims_of(take_statements(table.ledger))
    y0, shown = checked(table, chi, claims), min(_digits(chi), _digits(gamma))
    header = "\t".join(remarks)
    notes = dict(re.findall(POLE_EVIDENCE, header))
    error = scan(notes.pop("Pade error", ""))
    ours = header.startswith("# Stokes wave from stokes_ref")
    digits = max(1, y0.digits - SPARE_TABLE_DIGITS if ours else shown)
    if error and error.value > 0 and not ours:
        digits = max(1, min(digits, math.floor(-log10(error.value))))
    if remarks:
        notes["title"] = remarks[0].lstrip("#%! ")[:200]
    if len(set(chi.values)) < len(chi.values) or max(chi.values) >= 1:
        raise FormatError("two poles coincide, or one is past χ = 1; check the table with verify")
    chis, gammas = map(list, zip(*sorted(zip(chi.values, gamma.values))))
    stated = by_role(claims)
    steepness, speed = (
        stated[name].number.value if name in stated else None for name in ("steepness", "speed")
    )
    rms = error.value if error else None
    return PoleFile(y0.value, chis, gammas, shown, digits, rms, steepness, speed, notes)
