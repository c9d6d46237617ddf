"""A table as a document: its columns become sheets, and the rest claims or unused parts."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from ..errors import FormatError
from .blocks import block_column, block_heads, check_told_apart
from .column import Column, Lazy
from .gauges import Gauge, gauges_of, heights, scored_names, stacked
from .header import Claim, by_role, claims_of, failed, in_unit, lengths_named, take_statements
from .ledger import Unused, holds_number, shortened
from .names import SCALARS, Name, name_of, plain
from .naming import guessed_names, stated_names
from .phases import in_turns
from .placing import AS_WRITTEN, Placing, placed
from .poles import pole_sheet
from .preface import take_preface
from .roles import ALONG_CRESTS, Roles, kind_of, missing_vertical
from .sheet import ACROSS, COORDINATES, SCORED, Document, Kind, Sheet
from .table import FileTable
from .units import unit_of
from .unnamed import SAMPLE, ambiguous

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


def _is_in_metres(table: FileTable, names: list[Name], claims: list[Claim], metres: mpq) -> bool:
    """Whether columns with no unit are in metres, though the claims are in a unit of `metres`."""
    stated, roles = by_role(claims), [name.role for name in names]
    if "height" not in stated:
        return any(stated[role].metres for role in ("length", "depth") if role in stated)
    if "eta" not in roles:
        return False
    eta, height = table.column(roles.index("eta")).thinned(SAMPLE), stated["height"].number.value
    is_low = (max(eta) - min(eta)) ** 2 < height * (height * metres)  # their geometric mean
    return is_low == (metres < 1)


def _unit_of_length(
    table: FileTable, names: list[Name], claims: list[Claim]
) -> tuple[mpq | None, list[str]]:
    """The unit on which the columns agree, or else the claims; where they differ, the metre."""
    units = {name: unit_of(name.unit) for name in names if name.role}
    notes = [
        f"the unit of {shortened(name.text)} is not known, so the column was read as it stands"
        for name, unit in units.items()
        if unit is None and not name_of(name.unit).role  # the x of eta(x) is no unit
    ]
    named = {u.metres for u in units.values() if u and u.metres}
    if not named:
        named = lengths_named(claims)
        if len(named) == 1 and named != {1} and _is_in_metres(table, names, claims, *named):
            notes.append("the columns name no unit, and were read in metres")
            named = {mpq(1)}
    if len(named) > 1:
        notes.append("the header gives lengths in different units; they were put in metres")
        named = {mpq(1)}
    return next(iter(named), None), notes


def _with_blocks(
    table: FileTable, gauges: list[Gauge], claims: list[Claim]
) -> tuple[list[Gauge], list[Claim]]:
    """The gauges with the coordinates that head blocks of rows, and the other claims."""
    if table.first_line or set(gauges[0]) & set(SCALARS):
        return gauges, claims
    for role in ("t", "x", "y", "z"):
        if role not in gauges[0] and (heads := block_heads(role, claims, table.lines)):
            column, spare = block_column(heads, table.lines)
            gauges, taken = [{**gauge, role: column.cell} for gauge in gauges], set(heads)
            claims = [claim for claim in claims if claim not in taken] + spare
    return gauges, claims


def _unread_heads(table: FileTable, claims: list[Claim]) -> list[str]:
    """The lines between the rows with a number that gave the rows no coordinate."""
    lines = {claim.line for claim in claims if not (claim.role and claim.firm)}
    lines |= {line for line, text in table.ledger.left() if holds_number(text)}
    between = lines.difference(table.lines) if lines and not table.first_line else set()
    return [f"line {n}" for n in sorted(between) if table.lines[0] < n < table.lines[-1]]


def _sheets(kind: Kind, lines: Sequence[int], columns: dict[str, Column]) -> list[Sheet]:
    """A sheet for each way in which the rows say where they are, so that each way is scored."""

    def without(*roles: str) -> dict[str, Column]:
        return {role: column for role, column in columns.items() if role not in roles}

    if "surface_potential" in columns:  # beside rows that have their own height
        surface = {
            r: c for r, c in columns.items() if r in ("x", ALONG_CRESTS, "t", "phase", "eta")
        }
        surface["potential"] = columns["surface_potential"]
        return _sheets(kind, lines, without("surface_potential")) + _sheets(kind, lines, surface)
    if "phase" in columns and set(columns) & {"x", "t"}:
        by_phase = Sheet.of(
            "flow" if kind == "flow" else "gauge", lines, without("x", ALONG_CRESTS, "t")
        )
        return [Sheet.of(kind, lines, without("phase")), by_phase]
    sheet = Sheet.of(kind, lines, columns)
    check_modes(sheet)
    return [sheet]


def _standing(claims: list[Claim], sheet: Sheet, rows: int) -> list[Claim]:
    """The claims, less a count of the rows, and with no role where the sheet overrules one."""
    times = {claim.number.value for claim in claims if claim.role == "t"}
    has_a_map = sheet.kind in ("conformal", "poles") and "height" not in by_role(claims)
    return [
        claim._replace(role=None)
        if (claim.role == "t" and ("t" in sheet.values or len(times) > 1))
        or (has_a_map and claim.name == "L" and not claim.unit)  # a parameter of the authors' map
        else claim
        for claim in claims
        if not (plain(claim.name) in _ROW_COUNTS and claim.number.value == rows)
    ]


def _unused_columns(table: FileTable, names: list[Name], used: set[str]) -> list[Unused]:
    """The columns that are in no sheet, but for an index."""
    spare = [j for j, name in enumerate(names) if name.role not in used and j not in table.copies]
    if spare[:1] == [0] and names[0].role in (None, "k") and table.is_index(0):
        del spare[0]
    with_numbers = table.with_numbers(spare)
    return [
        Unused(
            shortened(names[j].text if names[j].text.strip("_-?") else f"column {j + 1}"),
            is_excused=names[j].is_left_out or j not in with_numbers,
        )
        for j in spare
    ]


def _scored(
    kind: Kind, roles: Roles, columns: dict[str, Column], is_turned: bool
) -> dict[str, Column]:
    """The columns that a sheet of this kind has, by their roles in it; and what a heading needs."""
    needed = (*_WANTED[kind], *(ACROSS.values() if is_turned else ()))
    wanted = [(new, columns[old]) for old, new in roles.items() if new in needed]
    if len(dict(wanted)) < len(wanted):
        raise ambiguous("two columns have the same meaning", "x,eta,_")
    return dict(wanted)


def table_document(table: FileTable, chosen: str | list[str] | None, placing: Placing) -> Document:
    """A table in any of the layouts."""
    options = take_preface(table.ledger)
    stated = stated_names(table, chosen)
    statements = [*table.statements, *take_statements(table.ledger)]
    claims = claims_of(statements)
    names = stated or guessed_names(table, "trough" in by_role(claims), len(placing.at) > 1)
    names = scored_names(table, names, placing)
    metres, notes = _unit_of_length(table, names, claims)
    gauges = gauges_of(table, names, metres or mpq(1), placing)
    gauges, claims = _with_blocks(table, gauges, in_unit(claims, metres or mpq(1)))
    rows: Sequence[int] = range(len(table.lines))
    rest = placing  # the window is applied here if it can be, so that other rows are never parsed
    time = None if set(gauges[0]) & set(SCALARS) else gauges[0].get("t")  # or T is the period
    if placing.has_window and time:
        rows, note = placing.window(Lazy(len(rows), lambda row: time(row).value))
        notes, rest = [*notes, note], replace(placing, start=None, end=None)
    lines = array("l", (table.lines[row] for row in rows for _ in gauges))
    columns, up = stacked(gauges, rows), placing.up or ("z" if placing.is_oblique else None)
    if placing.at_y:
        up = missing_vertical(columns, up)
        columns |= stacked(heights(up, placing.at_y, len(gauges)), rows)

    kind, renamed = kind_of(columns, up)
    if kind == "profile" and (table.places or placing.at):
        kind = "gauge"
    roles = {role: renamed.get(role, role) for role in columns}
    scored = _scored(kind, roles, columns, placing.is_oblique)
    used = {old for old, new in roles.items() if new in (*scored, ALONG_CRESTS)}
    unused = [*_unused_columns(table, names, used), *table.unused]
    if kind in ("profile", "gauge", "flow"):
        unread = [part.name for part in unused if not part.is_excused]
        check_told_apart(columns, _unread_heads(table, claims) + unread)
    if "phase" in scored:
        unit = next(name.unit for name in names if name.role == "phase")
        values = next(c for role, c in scored.items() if role not in COORDINATES[kind])
        scored["phase"], read_as = in_turns(scored["phase"], unit, values, scored.get("y"))
        notes += read_as
    if kind == "poles":
        sheets = [pole_sheet(table, scored["chi"], scored["gamma"], claims)]
    else:
        sheets = _sheets(kind, lines, scored)

    words, notes = [name.role or "_" for name in names], [*table.notes, *notes]
    if is_bare_spectrum := kind == "spectrum" and "coefficient" in used:
        words[words.index("coefficient")] = roles["coefficient"]
        variable = "u" if "y_k" in words else "x"
        notes.insert(0, f"the coefficients were read as those of cosines in {variable}")
    if not stated:
        notes.append(f"the columns have no known names, and were read as {','.join(words)}")
    is_probed = kind == "flow" and "y" in scored and (table.places or placing.at_y)
    document = Document(
        LAYOUTS[kind],
        sheets,
        _standing(claims, sheets[0], len(table.lines)),
        options,
        conventions={"pressure": "dynamic"} if "dynamic_pressure" in used else {},
        scaled_by="wavenumber" if kind == "poles" else None,
        metres=metres,
        guessed=tuple(words) if is_bare_spectrum or not stated else (),
        notes=notes,
        unused=unused + failed(statements),
        is_from_bed=table.is_from_bed and chosen is None,
        lowest_probe=min(scored["y"].values[: len(gauges)]) if is_probed else None,
    )
    document = placed(document, replace(rest, at=placing.at[:1], at_y=()))
    return replace(document, is_placed=placing != AS_WRITTEN)


def check_modes(sheet: Sheet) -> None:
    """A spectrum's k must be mode numbers."""
    for line, k in zip(sheet.lines, sheet.values.get("k", ())):
        if k.denominator != 1 or abs(k) >= MAX_MODE:
            raise FormatError(
                f"line {line}: the mode must be a whole number under {MAX_MODE}; give k/k₁"
            )
