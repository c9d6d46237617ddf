"""The name of each of a table's columns: from --columns, from the file, or from its shape."""

from __future__ import annotations

from ..errors import InputError
from .headings import check_no_names, take_names
from .names import Name, chosen_name, listed, name_of, numbered
from .table import FileTable
from .units import split_unit
from .unnamed import SAMPLE, ambiguous, guess_roles


def _beside_each_other(names: list[Name]) -> list[Name]:
    """The names, with those that mean something else beside a height: h, and then Q."""

    def letter(name: Name) -> str:
        return split_unit(name.text)[0]

    if any(name.role == "height" and letter(name) != "h" for name in names):
        names = [n._replace(role="depth") if letter(n) == "h" else n for n in names]
    roles = {name.role for name in names}
    if {"height", "depth"} <= roles or "height_over_depth" in roles:
        names = [n._replace(role="volume_flux") if letter(n) == "Q" else n for n in names]
    return names


def _for_each_column(table: FileTable, names: list[Name]) -> list[Name]:
    """The names, and an empty one for each column of remarks after them."""
    return names + [Name("")] * (table.widths[-1] - len(names))


def _chosen(table: FileTable, chosen: str | list[str], own: list[Name]) -> list[Name]:
    """The names of --columns. A column keeps the file's own name, and its unit if that can be."""
    names = [chosen_name(word) for word in listed(chosen)]
    if table.places and len(names) not in table.widths:  # the names of one probe serve for all
        each = [name for name in names if name.role != "t"]
        names = (
            [own[0], *each * len(table.places)]
            if len(each) * len(table.places) == len(own) - 1
            else names
        )
    if len(names) not in table.widths:
        raise InputError(
            f"--columns has {len(names)} names for {table.widths[-1]} columns; name each, _ to skip"
        )
    return [
        name._replace(
            text=name.text if name.role else theirs.text,
            unit=name.unit or (theirs.unit if theirs.role in (name.role, None) else ""),
            gauge=theirs.gauge if table.places else name.gauge,
        )
        for name, theirs in zip(names, _for_each_column(table, own))
    ]


def stated_names(table: FileTable, chosen: str | list[str] | None) -> list[Name] | None:
    """The names that the user or the file gives; None if neither does."""
    names = take_names(table) if table.names is None else numbered(table.names)
    if chosen is not None:
        names = numbered(_chosen(table, chosen, names or []))
    elif not names or (table.names and sum(name.role is not None for name in names) < 2):
        check_no_names(table)
        return None
    elif len(names) < table.widths[0]:
        raise ambiguous(f"{len(names)} names stand over {table.widths[0]} columns", "x,eta")
    return _for_each_column(table, _beside_each_other(names))


def guessed_names(table: FileTable, has_y0: bool, are_gauges: bool) -> list[Name]:
    """Names for the columns, from their shape; or of a time and gauges, if the user says so."""
    width = table.widths[0]
    if are_gauges:
        return _for_each_column(table, numbered([name_of("t"), *[name_of("eta")] * (width - 1)]))
    is_indexed = width > 2 and len(table.rows) > SAMPLE and table.is_index(0)
    shapes = [table.column(j).thinned(SAMPLE) for j in range(is_indexed, width)]
    roles = ["_"] * is_indexed + guess_roles(shapes, has_y0)
    return _for_each_column(table, [name_of(role) for role in roles])
