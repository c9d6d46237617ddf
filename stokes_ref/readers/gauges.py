"""Gauges and probes that stand side by side in a table, as one long set of columns."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.text import Written
from .column import Column, converted
from .limits import check_numbers
from .names import Name
from .placing import Placing
from .table import FileTable
from .units import Unit, unit_of
from .unnamed import ambiguous

Cell = Callable[[int], Written]  # the number in each row
Gauge = dict[str, Cell]  # by role
NOT_FOUND = -(10**15)  # or less: for no value, programs write −1e15, −1e20 or −1e300


def _is_not_found(table: FileTable, index: int) -> bool:
    return all(table.number(row, index).value <= NOT_FOUND for row in range(len(table.rows)))


def scored_names(table: FileTable, names: list[Name], placing: Placing) -> list[Name]:
    """The names, with no role for a gauge that is not scored, or for what only some gauges have.

    Numbered elevations go before numbered velocities and pressures, unless these have a height.
    """
    own = {j: name for j, name in enumerate(names) if name.role and name.gauge}
    lost = {name.gauge for j, name in own.items() if table.places and _is_not_found(table, j)}
    found = [name for name in own.values() if name.gauge not in lost]
    if lost and not found:
        raise FormatError("the program found none of its probes in the mesh; move them into it")
    flow, surface = ([n for n in found if (n.role == "eta") == is_eta] for is_eta in (False, True))
    if surface and not (placing.at_y or table.places):
        found, flow = surface, []
    gauges, pairs = {n.gauge for n in flow or surface}, {(n.gauge, n.role) for n in found}
    return [
        name
        if j not in own or (name.gauge in gauges and all((g, name.role) in pairs for g in gauges))
        else Name(name.text + " (not found)" * (name.gauge in lost))
        for j, name in enumerate(names)
    ]


def _fixed(value: mpq) -> Cell:
    """A place, which is exact and the same in every row."""
    number = Written(value, 0, 0)
    return lambda _: number


def _cell(table: FileTable, index: int, factor: mpq) -> Cell:
    def cell(row: int) -> Written:
        number = table.number(row, index)
        if table.places and number.value <= NOT_FOUND:
            raise FormatError(
                f"line {table.lines[row]}: the program found no value for column {index + 1}; "
                "leave it out with _, or its times with `start` and `end`"
            )
        return number if factor == 1 else converted(number, factor)

    return cell


def gauges_of(table: FileTable, names: list[Name], metres: mpq, placing: Placing) -> list[Gauge]:
    """Each gauge's columns and place, in this unit of length and in seconds. A table may be one."""
    gauges = []
    for label in dict.fromkeys(name.gauge for name in names if name.role and name.gauge) or [""]:
        gauge = {axis: _fixed(v) for axis, v in zip("xyz", table.places.get(label, ()))}
        for j, name in enumerate(names):
            if name.role and name.gauge in ("", label):
                if name.role in gauge:
                    raise ambiguous(f"two columns are both {name.role}", "x,eta,_")
                gauge[name.role] = _cell(table, j, (unit_of(name.unit) or Unit()).size_in(metres))
        gauges.append(gauge)
    count, places = len(gauges), placing.at
    if "x" in gauges[0]:
        if places:
            raise InputError("`at` is for rows that have no x, and these have one; leave it out")
    elif len(places) != count and (places or count > 1):
        raise InputError(
            f"the file has {count} gauge{'s' * (count > 1)}, and `at` gives {len(places) or 'no'} "
            f"place{'s' * (len(places) != 1)}; give the x of each, as in --at 0,10, or name the "
            "columns, as in --columns t,eta,_"
        )
    elif count > 1:  # the place of a lone gauge is one of the conventions
        gauges = [{"x": _fixed(x), **gauge} for x, gauge in zip(places, gauges)]
    return gauges


def heights(vertical: str, at_y: tuple[mpq, ...], count: int) -> list[Gauge]:
    """The height of each of so many probes. One height may serve for all."""
    if len(at_y) not in (1, count):
        raise InputError(
            f"`at_y` has {len(at_y)} heights for {count} probes; give one, or one each"
        )
    return [{vertical: _fixed(at_y[j % len(at_y)])} for j in range(count)]


def stacked(gauges: list[Gauge], rows: Sequence[int]) -> dict[str, Column]:
    """The columns of these rows, with a row for each gauge in turn."""
    count = len(gauges)
    check_numbers(len(rows) * count)

    def column(cells: list[Cell]) -> Column:
        return Column.of_cells(len(rows) * count, lambda j: cells[j % count](rows[j // count]))

    return {role: column([gauge[role] for gauge in gauges]) for role in gauges[0]}
