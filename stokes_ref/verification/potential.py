"""The part of a potential that means nothing: a constant, and a constant times t."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..numerics.linear import least_squares
from ..readers.sheet import COORDINATES, Sheet
from .coverage import points_needed, some_rows
from .found import Found
from .kinds import KINDS
from .view import Real, View

ROWS = 200  # from which the two constants are found


def without_offset(
    errors: list[Real], rows: Sheet, view: View
) -> tuple[list[Real], tuple[Real, Real]]:
    """A potential's errors less their line in t, and that line's constant and slope.

    Rows that are too few to test such a line are given none.
    """
    times = view.times(rows)
    since = [t - times[0] for t in times]
    columns = [[view.shape.number(1)] * len(times), since][: 1 + any(since)]
    places = set(zip(*(rows.values[r] for r in COORDINATES[rows.kind] if r in rows.values)))
    if len(places) < points_needed(len(columns)):
        return errors, (0, 0)
    first, slope = (*least_squares(columns, errors), 0)[:2]
    return [e - first - slope * t for e, t in zip(errors, since)], (first - slope * times[0], slope)


def with_offset(found: Found, sheets: Sequence[Sheet]) -> Found:
    """The wave with the offset of the rows' potential, if that makes most of their error."""
    for sheet in (s for s in sheets if s.kind == "flow" and "potential" in s.values):
        rows, comparison = some_rows(sheet, ROWS), found.comparison()
        with comparison.working(rows):
            view = comparison.viewer()
            true = KINDS["flow"].expected(rows, view)["potential"]
            errors = [v - a - b for v, a, b in zip(rows.values["potential"], true.rest, true.wave)]
            left, offset = without_offset(errors, rows, view)
            if 2 * max(map(abs, left)) < max(map(abs, errors)):
                return replace(found, potential_offset=offset)
    return found
