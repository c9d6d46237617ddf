"""Gold files, read back as sheets."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any

from gmpy2 import mpfr, mpq

from ..errors import FormatError, InputError
from ..formats.command import options_in
from ..formats.gold import BINARY, FORMAT, IN_TIME, TABLES, VERSION
from ..formats.saved import check_version
from ..numerics.precision import log10, pi, precision
from ..numerics.text import Written, parse, scan, shorten
from .column import Column
from .layouts import check_modes
from .ledger import Ledger, Unused, shortened
from .names import SCALARS
from .preface import take_preface
from .sheet import SCORED, Document, Sheet

_PREFACE = ("format", "version", "command", "numbers", "conventions", "evidence")
_C_BOILERPLATE = r"^(?:#ifndef|#define|#if LDBL_MANT_DIG == 113|(?:__extension__ )?typedef)\b[^/]*"
_ROLES = {"surface_potential": "potential", "du/dt": "u_t", "dv/dt": "v_t"}  # of other columns
_WHOLE = ("u", "pressure", "potential")  # have a part that is not the wave's
Cells = dict[str, dict[str, list[tuple[int, str]]]]  # table, column, then each (line, text)


def _number(line: int, text: str) -> Written:
    try:
        number = scan(text)
    except InputError as error:
        raise FormatError(f"line {line}: {error}") from None
    if number is None:
        raise FormatError(
            f"line {line}: {shorten(text)} is not a finite number; write the gold file again"
        )
    return number


def _binary_bits(text: str) -> int:
    """The bits of the type that a gold file's command names; 0 for decimals."""
    named = re.search(rf"stokes-ref gold .*--type ({'|'.join(BINARY)})", text)
    return BINARY[named[1]][1] if named else 0


def _on_its_grid(sheet: Sheet, text: str, bits: int) -> Sheet:
    """The table surface with jλ/N for each x that is its rounding, if the command gives λ."""
    options, points = options_in(text), re.search(r" --points ([1-9]\d{0,8}) ", text)
    if "normal_flux" not in sheet.values or not options or not points:
        return sheet
    if {"period", "solitary"} & set(options):
        return sheet
    with precision(3 * bits):
        length = parse(options["length"]) if "length" in options else mpq(2 * pi())
    step = length / int(points[1])

    def meant(x: mpq) -> mpq:
        nearest = (x / step + mpq(1, 2)) // 1 * step if step else x
        return nearest if mpfr(nearest, bits) == mpfr(x, bits) else x

    return sheet.changed("x", meant)


def with_its_type(document: Document, text: str) -> Document:
    """A gold file whose flow is held to its binary type.

    A pressure deep down, or a u or a potential on a current, is rounded at its whole size, which
    is far more than the wave's part. If it is correctly rounded it is as right as its type allows,
    and does not cap the score.
    """
    bits, whole = _binary_bits(head := text[:100_000]), dict.fromkeys(_WHOLE, mpq(0))
    sheets = [
        replace(_on_its_grid(sheet, head, bits), binary=bits, rounding=sheet.rounding | whole)
        if bits and sheet.kind == "flow"
        else sheet
        for sheet in document.sheets
    ]
    return replace(document, sheets=sheets)


def _as_typed(number: Written, bits: int) -> Written:
    """A scalar whose last place is that of its binary type, which is coarser than its text's."""
    if not number.value:
        return number
    return number._replace(place=math.ceil(log10(number.value) + (1 - bits) * math.log10(2)))


def _document(layout: str, cells: Cells, text: str) -> Document:
    sheets = []
    for name, table in ((name, cells[name]) for name in TABLES if name in cells):
        kind, wanted = TABLES[name]
        sizes = {len(column) for column in table.values()}
        keys = set(table) - ({"t"} if name in IN_TIME else set())
        known = keys <= set(SCALARS) if kind == "scalars" else keys == set(wanted)
        if not known or len(sizes) != 1 or 0 in sizes:
            raise FormatError(
                f"the gold file is damaged: its {name} table is not whole; write it again"
            )
        table = {_ROLES.get(key, key): column for key, column in table.items()}
        scored = next(
            (role for role in SCORED.get(kind, ()) if role in table),
            next(iter(table)),
        )
        columns = {
            role: Column.of(_number(*cell) for cell in column) for role, column in table.items()
        }
        if kind == "scalars" and (bits := _binary_bits(text)):
            columns = {n: Column.of([_as_typed(c.cell(0), bits)]) for n, c in columns.items()}
        sheets.append(Sheet.of(kind, [line for line, _ in table[scored]], columns))
        if kind == "scalars":
            sheets[-1].own_lines.update({role: column[0][0] for role, column in table.items()})
        check_modes(sheets[-1])
    options = options_in(text)
    if not sheets or options is None:
        raise FormatError("the gold file is damaged: it has no command or no table; write it again")
    return Document(
        layout, sorted(sheets, key=lambda sheet: sheet.kind == "scalars"), options=options
    )


def json_document(document: dict[str, Any], text: str) -> Document:
    """The sheets of a gold file in JSON."""
    check_version(document, VERSION)
    cells: Cells = {}
    line, cursor = 1, 0
    for name in (key for key in document if key in TABLES):
        rows = [document[name]] if name == "scalars" else document[name]
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise FormatError(
                f"the gold file is damaged: its {name} is not a table; write it again"
            )
        table, found = cells.setdefault(name, {}), text.find(f'"{name}"', cursor)
        line, cursor = line + text.count("\n", cursor, max(found, cursor)), max(found, cursor)
        for row in rows:
            for key, value in row.items():
                found = max(text.find(f'"{key}"', cursor, cursor + 50_000), cursor)
                line, cursor = line + text.count("\n", cursor, found), found + 1
                table.setdefault(key, []).append((line, str(value)))
    others = [Unused(shortened(key)) for key in document if key not in (*TABLES, *_PREFACE)]
    return replace(_document("gold JSON", cells, str(document.get("command"))), unused=others)


def is_c_header(text: str) -> bool:
    """Whether the text is a gold C header."""
    return re.match(rf"\s*/\*\s*\* {FORMAT}", text) is not None


def c_document(text: str, ledger: Ledger) -> Document:
    """The sheets of a gold C header."""
    version = re.search(r"version (\d{1,9})", text)
    check_version({"version": version and int(version.group(1))}, VERSION)
    guard = re.search(r"#define (\w+)_H\s*\n", text)
    if guard is None or not text.rstrip().endswith("#endif"):
        raise FormatError("the gold header is damaged or cut short; write it again")
    declared = re.compile(rf"static const .*? {guard.group(1)}_(\w+)(\[\w*\])? = (.*)", re.I)
    take_preface(ledger)
    counts = ledger.take_matches(rf"^#define {guard.group(1)}_(\w+)_COUNT (\S+)")
    ledger.take_matches(_C_BOILERPLATE)
    cells: Cells = {}
    column = None
    for line, content in ((line, left.strip()) for line, left in ledger.left()):
        if match := declared.fullmatch(content):
            name, _, key = (
                match.group(1).partition("_") if match.group(2) else ("scalars", "", match.group(1))
            )
            if name not in TABLES:
                raise FormatError(
                    f"line {line}: the gold header has an unknown table; write it again"
                )
            key = re.sub(r"_dt$", "/dt", key)
            column, content = cells.setdefault(name, {}).setdefault(key, []), match.group(3)
        if column is not None:
            ledger.take(line)
        if column is not None and content not in ("{", "};"):
            literal = re.sub(r'^STOKES_REF_BINARY128\(|^"|["),;]+$', "", content)
            column.append((line, re.sub(r"(p[+-]?\d+)f$", r"\1", literal)))
        if content.endswith(";"):
            column = None
    for line, count in counts:
        if {str(len(c)) for c in cells.get(count[1].lower(), {}).values()} != {count[2]}:
            raise FormatError(f"line {line} does not count its table's rows; write the file again")
    return _document("gold C header", cells, text)
