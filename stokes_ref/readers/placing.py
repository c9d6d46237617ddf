"""What the user says of where a file's rows are, and of which times count."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import gmpy2
from gmpy2 import mpq

from ..errors import InputError
from ..numerics.precision import AMPLE_BITS, DOUBLE_BITS, bits_for, log10, pi, precision
from ..numerics.text import significant
from .column import LONG, Lazy
from .sheet import ACROSS, Document, Sheet

# A time that was summed in doubles, as 0.30000000000000004, is at the end that it stands for.
TIME_SLACK = mpq(8, 2**DOUBLE_BITS)
_RIGHT_ANGLES = {0: (1, 0), 90: (0, 1), 180: (-1, 0), 270: (0, -1)}
# The power of the heading's cosine in each column that is taken along x.
_COSINES = dict.fromkeys(("u", "ax", "u_t", "u_by_y", "slope", "stream_function"), 1)
_COSINES |= {"u_by_x": 2}


@dataclass(frozen=True)
class Placing:
    """The options of `verify` that place rows. The heading is in degrees, from 0 up to 360."""

    at: tuple[mpq, ...] = ()
    at_y: tuple[mpq, ...] = ()
    up: str | None = None
    heading: mpq = mpq(0)
    start: mpq | None = None
    end: mpq | None = None

    @property
    def is_oblique(self) -> bool:
        """Whether the wave travels off the x axis."""
        return bool(self.heading % 180)

    @property
    def has_window(self) -> bool:
        """Whether some times may be left out."""
        return self.start is not None or self.end is not None

    def window(self, times: Sequence[Any]) -> tuple[Sequence[int], str]:
        """The rows whose times count, and a note of how many they are."""
        low = None if self.start is None else self.start - abs(self.start) * TIME_SLACK
        high = None if self.end is None else self.end + abs(self.end) * TIME_SLACK
        within = ((low is None or t >= low) and (high is None or t <= high) for t in times)
        rows = array("l", (row for row, is_in in enumerate(within) if is_in))
        if not rows:
            raise InputError(
                f"the window has no rows, since the times run from {significant(min(times), 6)} "
                f"to {significant(max(times), 6)}; move `start` or `end`"
            )
        return rows, f"{len(rows)} of the {len(times)} rows are in the window, and were scored"


AS_WRITTEN = Placing()


def _direction(degrees: mpq, sheet: Sheet) -> tuple[mpq, mpq]:
    """The cosine and the sine, to ample bits beyond those of the rows."""
    if degrees in _RIGHT_ANGLES:
        cos, sin = _RIGHT_ANGLES[degrees]
        return mpq(cos), mpq(sin)
    step, digits = max(1, len(sheet.lines) // 100), 0.0
    for role in (role for role, rounding in sheet.rounding.items() if rounding):
        digits = max(
            digits, log10(max(map(abs, sheet.values[role][::step])) / sheet.rounding[role])
        )
    with precision(bits_for(digits) + 2 * AMPLE_BITS):
        sin, cos = gmpy2.sin_cos(pi() * degrees / 180)
    return mpq(cos), mpq(sin)


def _mixed(sheet: Sheet, shares: dict[str, mpq]) -> tuple[Sequence[Any], mpq]:
    """A sum of multiples of columns, and its rounding."""
    terms = [(share, sheet.values[role]) for role, share in shares.items() if share]
    values = Lazy(len(sheet.lines), lambda j: sum(share * column[j] for share, column in terms))
    rounding = sum(abs(share) * sheet.rounding[role] for role, share in shares.items() if share)
    return values if len(values) > LONG else values[:], rounding


def _turned(sheet: Sheet, placing: Placing) -> Sheet:
    """The sheet with x, and every horizontal component, along the travel."""
    has = set(sheet.values)
    if sheet.kind not in ("profile", "gauge", "flow"):
        raise InputError("`heading` is for rows in the horizontal plane; leave it out")
    is_off_origin = any(placing.at) or has & {"x", ACROSS["x"]}
    if placing.is_oblique and is_off_origin and not {"x", ACROSS["x"]} <= has:
        raise InputError(
            "`heading` needs both horizontal coordinates, and the rows have one; add the other, "
            "or give x along the travel and leave `heading` out"
        )
    cos, sin = _direction(placing.heading, sheet)
    sums = {role: {role: cos ** -_COSINES[role]} for role in has & set(_COSINES) if cos}
    sums |= {"x": {"x": cos}} if "x" in has else {}
    sums |= {
        role: {role: cos, other: sin} for role, other in ACROSS.items() if {role, other} <= has
    }
    sums |= {"across": {"u": -sin, "across": cos}} if {"u", "across"} <= has else {}
    if lost := sorted(has & {*_COSINES, "across"} - set(sums)):
        raise InputError(
            f"the column {lost[0]} can't be turned to this `heading`; leave it out with _"
        )
    kept = [role for role in sheet.values if role == "across" or role not in ACROSS.values()]
    columns = {role: (sheet.values[role], sheet.rounding[role]) for role in kept}
    columns |= {role: _mixed(sheet, shares) for role, shares in sums.items()}
    values, rounding = ({role: c[j] for role, c in columns.items()} for j in (0, 1))
    return replace(sheet, values=values, rounding=rounding)


def placed(document: Document, placing: Placing) -> Document:
    """The document in its window, with x along the travel. One that is placed stays as it is."""
    if document.is_placed or placing == AS_WRITTEN:
        return document
    if placing.at[1:]:
        raise InputError(f"`at` has {len(placing.at)} places for one record; give one")
    if placing.at_y:
        raise InputError("`at_y` is for a flow whose rows have no height; leave it out")
    sheets, notes = list(document.sheets), list(document.notes)
    if placing.has_window:
        timed = [j for j, sheet in enumerate(sheets) if "t" in sheet.values]
        if not timed:
            raise InputError(
                "`start` and `end` are for rows with times, and these have none; leave them out, "
                "or name the column t with `columns`"
            )
        for j in timed:
            rows, note = placing.window(sheets[j].values["t"])
            sheets[j], notes = sheets[j].rows(rows), [*notes, note]
    if placing.heading:
        sheets = [_turned(sheet, placing) for sheet in sheets]
    return replace(document, sheets=sheets, notes=notes, is_placed=True)
