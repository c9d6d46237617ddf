"""A table as a document: its columns become sheets, and the rest claims or unused parts."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from ..errors import FormatError, InputError
from .blocks import block_column, block_heads
from .column import Column
from .header import Claim, by_role, claims_of, in_unit, lengths_named, take_statements
from .headings import check_no_names, take_names
from .ledger import Unused, shortened
from .names import LEFT_OUT, SCALARS, Name, chosen_name, listed, name_of, plain
from .phases import in_turns
from .poles import pole_sheet
from .preface import take_preface
from .roles import ALONG_CRESTS, beside_each_other, kind_of
from .sheet import COORDINATES, SCORED, Document, Kind, Sheet
from .table import Table
from .units import Unit, unit_of
from .unnamed import SAMPLE, ambiguous, guess_roles

MAX_MODE = 100_000
LAYOUTS = {
    "profile": "physical profile",
    "gauge": "time series",
    "conformal": "conformal profile",
    "flow": "flow samples",
    "spectrum": "spectrum",
    "scalars": "table of scalars",
    "poles": "pole table",
}
_WANTED = {kind: (*COORDINATES[kind], *SCORED[kind]) for kind in SCORED}
_WANTED["flow"] += ("surface_potential",)
_WANTED |= {"scalars": SCALARS, "poles": ("chi", "gamma")}
_ROW_COUNTS = ("n", "nx", "nt", "np", "points", "npoints", "npts", "rows", "nrows", "samples")


def _own_names(table: Table) -> list[Name] | None:
    """The names that the file gives its columns."""
    if table.names is None:
        return take_names(table)
    if len(table.names) < table.widths[0]:
        raise ambiguous(f"{len(table.names)} names stand over {table.widths[0]} columns", "x,eta")
    return table.names if sum(name.role is not None for name in table.names) > 1 else None


def _chosen_names(table: Table, chosen: str | list[str], own: list[Name]) -> list[Name]:
    """The names of --columns. A column keeps the unit that the file gives it."""
    names = [chosen_name(word) for word in listed(chosen)]
    if len(names) not in table.widths:
        raise InputError(
            f"--columns has {len(names)} names for {table.widths[-1]} columns; name each, _ to skip"
        )
    units = [name.unit for name in own] + [""] * len(names)
    return [name._replace(unit=name.unit or unit) for name, unit in zip(names, units)]


def _guessed_names(table: Table, claims: list[Claim]) -> list[Name]:
    check_no_names(table)
    width = table.widths[0]
    is_indexed = width > 2 and len(table.rows) > SAMPLE and table.is_index(0)
    shapes = [table.column(j).thinned(SAMPLE) for j in range(is_indexed, width)]
    roles = ["_"] * is_indexed + guess_roles(shapes, "trough" in by_role(claims))
    return [Name("") if role == "_" else name_of(role) for role in roles]


def _columns(table: Table, names: list[Name]) -> dict[str, Column]:
    roles = [name.role for name in names]
    for role in filter(None, roles):
        if roles.count(role) > 1:
            raise ambiguous(f"two columns are both {role}", "x,eta,_")
    return {role: table.column(j) for j, role in enumerate(roles) if role}


def _unit_of_length(units: dict[str, Unit], claims: list[Claim]) -> tuple[mpq | None, list[str]]:
    """The unit on which the columns agree, or else the claims; where they differ, the metre."""
    named = {unit.metres for unit in units.values() if unit.metres} or lengths_named(claims)
    if len(named) > 1:
        return mpq(1), ["the header gives lengths in different units; they were put in metres"]
    return next(iter(named), None), []


def _with_blocks(
    table: Table, columns: dict[str, Column], claims: list[Claim]
) -> tuple[dict[str, Column], list[Claim]]:
    """The columns with the coordinates that head blocks of rows, and the other claims."""
    if table.first_line or set(columns) & set(SCALARS):
        return columns, claims
    for role in ("t", "x", "y", "z"):
        if role not in columns and (heads := block_heads(role, claims, table.lines)):
            column, spare = block_column(heads, table.lines)
            columns, taken = {**columns, role: column}, set(heads)
            claims = [claim for claim in claims if claim not in taken] + spare
    return columns, claims


def _sheets(kind: Kind, lines: Sequence[int], columns: dict[str, Column]) -> list[Sheet]:
    """A sheet for each way in which the rows say where they are, so that each way is scored."""

    def without(*roles: str) -> dict[str, Column]:
        return {role: column for role, column in columns.items() if role not in roles}

    if "surface_potential" in columns:  # beside rows that have their own height
        surface = {r: c for r, c in columns.items() if r in ("x", "t", "phase", "eta")}
        surface["potential"] = columns["surface_potential"]
        return _sheets(kind, lines, without("surface_potential")) + _sheets(kind, lines, surface)
    if "phase" in columns and set(columns) & {"x", "t"}:
        by_phase = Sheet.of("flow" if kind == "flow" else "gauge", lines, without("x", "t"))
        return [Sheet.of(kind, lines, without("phase")), by_phase]
    sheet = Sheet.of(kind, lines, columns)
    check_modes(sheet)
    return [sheet]


def _standing(claims: list[Claim], sheet: Sheet) -> list[Claim]:
    """The claims, less a count of the rows, and with no role where the sheet overrules one."""
    times = {claim.number.value for claim in claims if claim.role == "t"}
    return [
        claim._replace(role=None)
        if (claim.role == "t" and ("t" in sheet.values or len(times) > 1))
        or (claim.name == "L" and sheet.kind in ("conformal", "poles"))  # of the authors' map
        else claim
        for claim in claims
        if not (plain(claim.name) in _ROW_COUNTS and claim.number.value == len(sheet.lines))
    ]


def _unused_columns(
    table: Table, names: list[Name], used: set[str], own: list[Name]
) -> list[Unused]:
    """The columns that are in no sheet, but for an index."""
    spare = [j for j in range(table.widths[-1]) if j >= len(names) or names[j].role not in used]
    if spare[:1] == [0] and names[0].role in (None, "k") and table.is_index(0):
        del spare[0]
    with_numbers = table.with_numbers(spare)
    left_out = {j for j, name in enumerate(names) if name.text in LEFT_OUT and names != own}
    labels = {j: name.text for j, name in enumerate(own) if name.text.strip("_-?")}
    return [
        Unused(shortened(labels.get(j, f"column {j + 1}")), j in left_out or j not in with_numbers)
        for j in spare
    ]


def table_document(table: Table, chosen: str | list[str] | None) -> Document:
    """A table in any of the layouts."""
    options, notes = take_preface(table.ledger), list(table.notes)
    own = _own_names(table)
    claims = claims_of([*table.statements, *take_statements(table.ledger)])
    if chosen is not None:
        names = _chosen_names(table, chosen, own or table.names or [])
    else:
        names = own or _guessed_names(table, claims)
    names, is_guessed = beside_each_other(names), chosen is None and own is None
    units = {n.role: unit for n in names if n.role and (unit := unit_of(n.unit))}
    metres, more = _unit_of_length(units, claims)
    columns = {
        role: column.times(units.get(role, Unit()).size_in(metres or mpq(1)))
        for role, column in _columns(table, names).items()
    }
    columns, claims = _with_blocks(table, columns, in_unit(claims, metres or mpq(1)))

    kind, renamed = kind_of(columns)
    roles = {role: renamed.get(role, role) for role in columns}
    scored = {new: columns[old] for old, new in roles.items() if new in _WANTED[kind]}
    if len(scored) < sum(new in _WANTED[kind] for new in roles.values()):
        raise ambiguous("two columns have the same meaning", "x,eta,_")
    used = {old for old, new in roles.items() if new in (*scored, ALONG_CRESTS)}
    if "phase" in scored:
        stated = next(name.unit for name in names if name.role == "phase")
        values = next(c for role, c in scored.items() if role not in COORDINATES[kind])
        scored["phase"], read_as = in_turns(scored["phase"], stated, values, scored.get("y"))
        more += read_as
    if kind == "poles":
        sheets = [pole_sheet(table, scored["chi"], scored["gamma"], claims)]
    else:
        sheets = _sheets(kind, table.lines, scored)

    words = [name.role or "_" for name in names]
    if is_guessed:
        notes.append(f"the columns have no known names, and were read as {','.join(words)}")
    if kind == "spectrum" and "coefficient" in used:
        variable = "u" if roles["coefficient"] == "y_k" else "x"
        notes.insert(0, f"the coefficients were read as those of cosines in {variable}")
        words = [roles[word] if word == "coefficient" else word for word in words]
        is_guessed = True
    unused = _unused_columns(table, names, used, own or table.names or [])
    return Document(
        LAYOUTS[kind],
        sheets,
        _standing(claims, sheets[0]),
        options,
        conventions={"pressure": "dynamic"} if "dynamic_pressure" in used else {},
        scaled_by="wavenumber" if kind == "poles" else None,
        metres=metres,
        guessed=tuple(words) if is_guessed else (),
        notes=notes + more,
        unused=[*unused, *table.unused],
    )


def check_modes(sheet: Sheet) -> None:
    """A spectrum's k must be mode numbers."""
    for line, k in zip(sheet.lines, sheet.values.get("k", ())):
        if k.denominator != 1 or abs(k) >= MAX_MODE:
            raise FormatError(
                f"line {line}: the mode must be a whole number under {MAX_MODE}; give k/k₁"
            )
