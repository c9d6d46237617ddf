"""A user's own points: the columns x, y and t of a table in any format."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gmpy2 import mpq

from ..errors import FormatError
from ..formats.files import PathLike
from ..numerics.text import Written, exact_text
from .blocks import block_column, block_heads
from .documents import read_any_table
from .header import Claim, claims_of, take_statements
from .ledger import shortened
from .names import Name, name_of
from .table import FileTable
from .units import Unit, unit_of

AXES = ("x", "y", "z", "t")
_PLAIN = re.compile(r"-?\d+(\.\d+)?([eE][+-]?\d+)?", re.ASCII)  # a number as any program reads it


@dataclass(frozen=True)
class PointTable:
    """The exact `values` of x, and of y and t if the file has them, each also as plain text."""

    lines: Sequence[int]
    values: dict[str, list[mpq]]
    texts: dict[str, list[str]]
    notes: list[str]


def _names(table: FileTable, notes: list[str]) -> dict[str, tuple[int, Name]]:
    """The index and the name of each column that is a coordinate."""
    names, width = table.names, len(table.fields(0))
    if names is None and width == 1:  # a lone name is no heading to the other readers
        above = (name_of(text.lstrip("#%! ").rstrip(",; ")) for _, text in table.header()[::-1])
        names = next(([name] for name in above if name.role), None)
    if names is None:
        if width > 2:
            raise FormatError(
                f"the points have {width} columns with no known names; name them, as in x,y,t"
            )
        names = [Name(role, role) for role in AXES[:width]]
        notes.append(f"the columns have no known names, and were read as {','.join(AXES[:width])}")
    roles = [name.role for name in names]
    if "x" not in roles or any(roles.count(role) > 1 for role in AXES):
        raise FormatError(
            "the points need one column x, and at most one each of y, z and t; name them"
        )
    if others := [shortened(n.text) for n in names if n.role not in AXES and n.text]:
        notes.append(f"these columns are no coordinates, and were not read: {', '.join(others)}")
    return {name.role: (j, name) for j, name in enumerate(names) if name.role in AXES}


def _check_units(names: dict[str, tuple[int, Name]], notes: list[str]) -> None:
    """Coordinates are in the wave's units, whatever the file calls them."""
    units = {name: unit_of(name.unit) or Unit() for _, name in names.values()}
    if len({unit.metres for unit in units.values()} - {None}) > 1:
        raise FormatError("the coordinates have different units of length; give all in the wave's")
    notes += [
        f"{shortened(name.text)} was not converted; give the wave and g in the same unit"
        for name, unit in units.items()
        if unit.size_in(mpq(1)) != 1
    ]


def _stated(table: FileTable, role: str, claims: list[Claim]) -> list[Written]:
    """A coordinate that lines such as "# t = 2" give to blocks of rows; or one time for all."""
    heads = block_heads(role, claims, table.lines)
    if heads and not table.first_line:
        return list(map(block_column(heads, table.lines)[0].cell, range(len(table.rows))))
    numbers = {claim.number.value: claim.number for claim in claims if claim.role == role == "t"}
    if len(numbers) > 1:
        raise FormatError("the file states several times; give t as a column")
    return list(numbers.values()) * len(table.rows)


def _vertical(values: dict[str, list[mpq]]) -> str:
    """It is z, unless z is the same in every row and y is more like a height."""
    y, z = (set(values[role]) for role in "yz")
    return "y" if len(z) == 1 and (len(y) > 1 or not any(z)) else "z"


def read_points(path: PathLike) -> PointTable:
    """Read the points. Raises FormatError, with the line, if a coordinate is no finite number."""
    try:
        table, notes = read_any_table(path), list[str]()
    except FormatError as error:  # some remedies are for `verify` alone
        cause, _, remedy = str(error).rpartition("; ")
        if not re.search("--columns|a profile", remedy):
            raise
        raise FormatError(f"{cause}; give a table of x, and any of y and t, with names") from None
    names = _names(table, notes)
    _check_units(names, notes)
    values, texts = {role: list[mpq]() for role in names}, {role: list[str]() for role in names}
    for line, fields in zip(table.lines, map(table.dialect.split, table.rows)):
        for role, (j, _) in names.items():
            text = fields[j] if j < len(fields) else ""
            values[role].append(value := table.dialect.finite(line, text).value)
            texts[role].append(text if _PLAIN.fullmatch(text) else exact_text(value))
    claims = claims_of([*table.statements, *take_statements(table.ledger)])
    for role in (role for role in AXES if role not in names):
        if stated := _stated(table, role, claims):
            values[role] = [number.value for number in stated]
            texts[role] = list(map(exact_text, values[role]))
            notes.append(f"{role} was taken from the lines that state it")
    up = "y" if "z" not in values else "z" if "y" not in values else _vertical(values)
    if {"y", "z"} <= set(values):
        notes.append(f"{up} was taken as the height, and the other of y and z was left out")
    kept = {new: old for new, old in (("x", "x"), ("y", up), ("t", "t")) if old in values}
    return PointTable(
        table.lines,
        {new: values[old] for new, old in kept.items()},
        {new: texts[old] for new, old in kept.items()},
        notes,
    )
