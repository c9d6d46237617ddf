"""What a table's columns mean: from --columns, from its header, or from its shape."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from ..errors import FormatError
from ..formats.command import options_in
from ..numerics.precision import AMPLE_BITS, bits_for, pi, precision
from .column import Column
from .delimited import Table
from .header import Claim, by_role, claims_in, in_unit
from .names import SCALARS, Name, chosen_names, name_of, names_in, with_units
from .poles import pole_sheet
from .sheet import COORDINATES, SCORED, Document, Kind, Sheet, Unused
from .unnamed import ambiguous, follows, guess_roles, is_count

MAX_MODE = 100_000
SAMPLE = 2000  # rows, from which a column's shape is judged
LAYOUTS = {
    "profile": "physical profile",
    "gauge": "time series",
    "conformal": "conformal profile",
    "flow": "flow samples",
    "spectrum": "spectrum",
    "scalars": "table of scalars",
}
_MOTION = {*SCORED["flow"], "vx", "w", "az", "dynamic_pressure"} - {*SCORED["profile"]}
Roles = dict[str, str]  # for each role that a name gave, its role in the sheet


def _stated_names(table: Table) -> list[Name] | None:
    """The names in the header, with the units of a row under them."""
    if table.names is not None:
        own = [name_of(name) for name in table.names]
        return own if sum(name.role is not None for name in own) > 1 else None
    above = [text for _, text in table.header[-50:]]
    for width in (table.width, table.width - 1, table.width + 1):  # R names no index; remarks
        found = [(j, read) for j, text in enumerate(above) if (read := names_in(text, width))]
        if found and width > 1:
            j, names = max(found[::-1], key=lambda pair: len({n.role for n in pair[1]} - {None}))
            names = next(filter(None, (with_units(names, text) for text in above[j + 1 :])), names)
            if width < table.width and not _is_index(table.column(0)):
                continue
            if width > table.width and names[-1].role:
                continue
            return [name_of("")] * (table.width - width) + names[: table.width]
    for line, text in table.header[:50]:
        if (named := names_in(text)) and all(n.role for n in named):
            raise ambiguous(
                f"line {line} names {len(named)} columns and the rows have {table.width}", "x,eta"
            )
    return None


def _is_index(column: Column) -> bool:
    return is_count(list(column.values[:SAMPLE]))


def _names(table: Table, chosen: Any, claims: list[Claim]) -> tuple[list[Name], list[str]]:
    if chosen is not None:
        return chosen_names(chosen, table.width), []
    if names := _stated_names(table):
        if len(names) != table.width:
            raise ambiguous(f"{len(names)} names stand over {table.width} columns", "x,eta")
        return names, []
    columns = [table.column(j) for j in range(table.width)]
    indexed = table.width > 2 and len(table.rows) > SAMPLE and _is_index(columns[0])
    shapes = [column.thinned(SAMPLE) for column in columns[indexed:]]
    roles = ["_"] * indexed + guess_roles(shapes, "trough" in by_role(claims))
    note = f"the columns have no known names, and were read as {','.join(roles)}"
    return [name_of(role) for role in roles], [note]


def _vertical(columns: dict[str, Column]) -> Roles:
    """Which of y and z is up, and so which of v and w. The other runs along the crests."""

    def varies(role: str) -> bool:
        return role in columns and len(set(columns[role].thinned(SAMPLE))) > 1

    y_is_up = (
        "y" in columns and not varies("z") and not varies("w") and (varies("y") or varies("v"))
    )
    z_is_up = "z" in columns and not y_is_up
    roles = {"z": "y", "y": "", "az": "ay"} if z_is_up else {"z": ""}
    if {"v", "w"} <= set(columns):
        roles.update({"w": "v", "v": "across"} if z_is_up else {"w": "across"})
    if {"ay", "az"} <= set(columns):
        roles.update({"ay": ""} if z_is_up else {"az": ""})
    return {"w": "v", "az": "ay", "vx": "u", "dynamic_pressure": "pressure", **roles}


def _is_conformal(columns: dict[str, Column]) -> bool:
    """Whether u is the conformal coordinate, and not a velocity."""
    has = set(columns)
    if "u_conformal" in has or {"u", "x_tilde"} <= has:
        return True
    if "u" not in has or has & {"z", "t", "phase", *_MOTION} - {"u"}:
        return False
    if "x" in has:
        return follows(columns["u"].thinned(SAMPLE), columns["x"].thinned(SAMPLE))
    return next(iter(columns)) == "u"


def _kind(columns: dict[str, Column]) -> tuple[Kind, Roles]:
    """The kind of sheet, and the roles that it calls by other names."""
    has = set(columns)
    heights, places = has & {"eta", "y", "z"}, has & {"x", "t", "phase"}
    if "k" in has and has & set(SCORED["spectrum"]):
        return "spectrum", {}
    if "k" in has and len(has) == 2 and has & {"eta", "y"}:
        return "spectrum", {"eta": "eta_k", "y": "y_k"}
    if heights and _is_conformal(columns):
        return "conformal", {"u_conformal": "u", **({} if "y" in has else {"eta": "y"})}
    if has & _MOTION and heights:
        both = {"dynamic_pressure": ""} if "pressure" in has else {}
        return "flow", {**_vertical(columns), **both}
    if has & _MOTION and places:
        raise FormatError("the flow's rows do not say how high they are; add a column y or z")
    if places and (heights or has == {*places, "height"} and "x" in has):
        elevation = next(role for role in ("eta", "z", "y", "height") if role in has)
        return "profile" if "x" in has else "gauge", {elevation: "eta"}
    renamed = {"coefficient": "ka", "potential": "potential_energy", "t": "period"}
    if len({renamed.get(role, role) for role in has} & set(SCALARS)) > 1:
        return "scalars", renamed
    raise ambiguous(
        f"the columns ({', '.join(columns) or 'none known'}) make no known layout", "x,eta"
    )


def _in_turns(column: Column, unit: str) -> tuple[Column, list[str]]:
    """A phase with no unit is in degrees if it goes well past two turns of radians."""
    degrees = unit.startswith(("deg", "°")) or (
        not unit.startswith("rad") and max(map(abs, column.thinned(SAMPLE))) > 44
    )
    with precision(bits_for(max(column.digits[:SAMPLE]) + 20) + AMPLE_BITS):
        turn = mpq(360) if degrees else mpq(2 * pi())
    note = f"the phase has no unit, and was read in {'degrees' if degrees else 'radians'}"
    return column.times(1 / turn), [] if unit else [note]


def _in_one_unit(columns: dict[str, Column], names: list[Name]) -> tuple[mpq, list[str]]:
    """Put the columns into one unit of length: their own if they agree, or else the metre."""
    units = {name.metres for name in names if name.role and name.metres}
    metres, notes = units.pop() if len(units) == 1 else mpq(1), list[str]()
    for name in (name for name in names if name.role):
        role = name.role or ""
        columns[role] = columns[role].times(name.factor * (name.metres or metres) / metres)
        if role == "phase":
            columns[role], notes = _in_turns(columns[role], name.unit)
    mixed = "the header gives lengths in different units; they were put in metres"
    return metres, notes + [mixed] * (len(units) > 1)


def table_document(table: Table, chosen: str | list[str] | None) -> Document:
    """A table in any of the layouts."""
    claims = claims_in(table.header)
    options = options_in("\n".join(line for _, line in table.preamble))
    names, notes = _names(table, chosen, claims)
    columns: dict[str, Column] = {}
    for j, name in enumerate(names):
        if name.role in columns:
            raise ambiguous(f"two columns are both {name.role}", "x,eta,_")
        if name.role:
            columns[name.role] = table.column(j)
        else:
            table.check_unused(j)
    document = Document("pole table", [], claims, options, notes=[*table.notes, *notes])
    if options is not None:  # this package wrote the file, and its comments are prose
        document = replace(document, claims=[c for c in claims if c.role in SCALARS])
    if {"chi", "gamma"} <= set(columns):
        sheet = pole_sheet(table, columns["chi"], columns["gamma"], claims)
        document, used = replace(document, scaled_by="wavenumber"), {"chi", "gamma"}
    else:
        metres, more = _in_one_unit(columns, names)
        kind, roles = _kind(columns)
        wanted = SCALARS if kind == "scalars" else (*COORDINATES[kind], *SCORED[kind])
        used = {role for role in columns if roles.get(role, role) in wanted}
        if len({roles.get(role, role) for role in used}) < len(used):
            raise ambiguous("two columns have the same meaning", "x,eta,_")
        sheet = Sheet.of(
            kind, table.lines, {roles.get(r, r): c for r, c in columns.items() if r in used}
        )
        check_modes(sheet)
        document = replace(
            document,
            layout=LAYOUTS[kind],
            claims=in_unit(document.claims, metres),
            conventions={"pressure": "dynamic"} if "dynamic_pressure" in used else {},
            metres=metres if any([n.metres for n in names] + [c.metres for c in claims]) else None,
            notes=document.notes + more,
        )
    unused = [
        name.text[:40] if name.text.strip("_-?") else f"column {j}"
        for j, name in enumerate(names, 1)
        if name.role not in used
    ]
    if sheet.kind in ("conformal", "poles"):  # there L is a parameter of the authors' map
        claims = [c._replace(role=None) if c.name == "L" else c for c in document.claims]
        document = replace(document, claims=claims)
    return replace(document, sheets=[sheet], unused=[*map(Unused, (*unused, *table.left_out))])


def check_modes(sheet: Sheet) -> None:
    """A spectrum's k must be mode numbers."""
    for line, k in zip(sheet.lines, sheet.values.get("k", ())):
        if k.denominator != 1 or abs(k) >= MAX_MODE:
            raise FormatError(
                f"line {line}: the mode must be a whole number under {MAX_MODE}; give k/k₁"
            )
