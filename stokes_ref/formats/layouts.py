"""Which layout a table of numbers is in, from --columns, its header or its shape."""

from __future__ import annotations

from dataclasses import replace

from gmpy2 import mpq

from ..errors import FormatError
from .cof import cof_document, is_cof
from .command import options_in
from .delimited import Column, Table, read_table
from .header import SCALARS, Claim, Name, chosen_names, claims_in, name_of, names_in
from .poles import pole_document
from .sheet import COORDINATES, SCORED, Document, Kind, Sheet

MAX_MODE = 100_000
_LENGTHS = ("x", "y", "eta", "x_tilde")


def _ambiguous(cause: str, example: str) -> FormatError:
    return FormatError(f"{cause}; name the columns with --columns, as in --columns {example}")


def _span(values: list[mpq]) -> mpq:
    return max(values) - min(values)


def _follows(u: list[mpq], x: list[mpq]) -> bool:
    """Whether x could be the abscissa that goes with the conformal coordinate u."""
    ordered = [b for _, b in sorted(zip(u, x))]
    rising = sum(a <= b for a, b in zip(ordered, ordered[1:]))
    return rising >= len(u) - 3 and _span(u) < 2 * _span(x) < 12 * _span(u)


def _odd_and_even(place: list[mpq], odd: list[mpq], even: list[mpq]) -> bool:
    """Whether, beside the crest, one column is near zero and the other near its top."""
    crest = min(range(len(place)), key=lambda j: abs(place[j]))
    return abs(odd[crest]) * 2 < max(map(abs, odd)) and even[crest] * 2 > max(even)


def _guess(columns: list[list[mpq]], claims: dict[str, Claim]) -> list[str]:
    """The roles of columns that have no names."""
    width, first = len(columns), columns[0]
    counted = sorted(first) in ([*range(len(first))], [*range(1, len(first) + 1)])
    skip = int(counted and width > 2)
    if (
        width > 1
        and all(0 < v < 1 for v in columns[skip])
        and min(columns[skip + 1]) > 0
        and "trough" in claims
    ):
        return [*["_"] * skip, "chi", "gamma", *["_"] * (width - 2 - skip)]
    if width == 2:
        sizes = [abs(v) for _, v in sorted(zip(*columns))]
        if counted and max(sizes[len(sizes) // 2 + 1 :], default=0) * 5 < max(sizes):
            return ["k", "coefficient"]
        if all(1 <= v < mpq(6, 5) for v in columns[1]) and all(0 <= v < 1 for v in first):
            raise _ambiguous(
                "the columns may be a height and a speed, of several kinds", "steepness,speed"
            )
        return ["x", "eta"]
    if width >= 3 and len(set(first)) == len(first) and not any(any(c) for c in columns[3:]):
        rest = ["_"] * (width - 3)
        if _follows(first, columns[1]):
            return ["u_conformal", "x", "y", *rest]
        if _odd_and_even(first, columns[1], columns[2]):
            return ["u_conformal", "x_tilde", "y", *rest]
        if _odd_and_even(first, columns[2], columns[1]) and max(columns[1]) > 0:
            return ["x", "eta", "slope", *rest]
    if width in (4, 5) and min(columns[1]) < 0:
        return ["x", "y", "vx", "v", "pressure"][:width]
    raise _ambiguous(
        f"the file has {width} unnamed columns whose meaning is not clear", "x,y,pressure"
    )


def _kind(columns: dict[str, Column]) -> tuple[Kind, dict[str, str]]:
    """The kind of sheet, and the roles that it calls by other names."""
    has = set(columns)
    if "k" in has and has & set(SCORED["spectrum"]):
        return "spectrum", {}
    if "k" in has and len(has) == 2 and has & {"eta", "y"}:
        return "spectrum", {"eta": "eta_k", "y": "y_k"}
    height = {"eta": "y"} if "y" not in has else {}
    if has & {"y", "eta"}:
        if "x" in has and has & {*SCORED["flow"], "vx"} - {"u"}:
            return "flow", {**height, "vx": "u"}
        if has & {"u", "u_conformal"}:
            if "u" in has and "x" in has and not _follows(columns["u"].values, columns["x"].values):
                return "flow", height
            return "conformal", {**height, "u_conformal": "u"}
        if "x" in has:
            return "profile", {"y": "eta"} if "eta" not in has else {}
    if len(has & set(SCALARS)) > 1 or ("coefficient" in has and has & set(SCALARS)):
        return "scalars", {"coefficient": "ka", "potential": "potential_energy"}
    raise _ambiguous(
        f"the columns ({', '.join(columns) or 'none known'}) make no known layout", "x,eta"
    )


def _in_one_unit(columns: dict[str, Column], names: list[Name]) -> list[str]:
    """Put lengths that are in different units into metres, and say so."""
    units = {n.role: n.metres for n in names if n.role in _LENGTHS and n.metres}
    if len(set(units.values())) < 2:
        return []
    for role, metres in units.items():
        column, shift = (
            columns[role or ""],
            len(str(metres.numerator)) - len(str(metres.denominator)),
        )
        column.values[:] = [v * metres for v in column.values]
        column.places[:] = [p + shift for p in column.places]
    return ["the header gives lengths in different units; they were put in metres"]


def _names(
    table: Table, chosen: str | list[str] | None, claims: dict[str, Claim]
) -> tuple[list[Name], list[str]]:
    width = table.width
    if chosen is not None:
        return chosen_names(chosen, width), []
    above = [text for line, text in table.preamble if line < table.lines[0]]
    found = [names for text in reversed(above) if (names := names_in(text, width))]
    if found:
        return max(found, key=lambda names: len({n.role for n in names} - {None})), []
    for line, text in table.preamble:
        if line < table.lines[0] and (names := names_in(text)) and all(n.role for n in names):
            raise _ambiguous(
                f"line {line} names {len(names)} columns and the rows have {width}", "x,eta"
            )
    roles = _guess([table.column(j).values for j in range(width)], claims)
    return [name_of(role) for role in roles], [
        f"the columns have no known names, and were read as {','.join(roles)}"
    ]


def table_document(text: str, chosen: str | list[str] | None, suffix: str = "") -> Document:
    """Read delimited text in any of the layouts."""
    table = read_table(text, lambda line: names_in(line) is not None)
    if chosen is None and (is_cof(table) or suffix == ".cof"):
        return cof_document(table)
    claims = claims_in(table.preamble)
    options = options_in("\n".join(line for _, line in table.preamble))
    names, notes = _names(table, chosen, claims)
    columns: dict[str, Column] = {}
    for j, name in enumerate(names):
        if name.role in columns:
            raise _ambiguous(f"two columns are both {name.role}", "x,eta,_")
        if name.role:
            columns[name.role] = table.column(j)
        else:
            table.check_unused(j)
    if {"chi", "gamma"} <= set(columns):
        document = pole_document(table, columns["chi"], columns["gamma"], claims)
        return replace(document, options=options, notes=notes)
    notes += _in_one_unit(columns, names)
    kind, other = _kind(columns)
    wanted = SCALARS if kind == "scalars" else (*COORDINATES[kind], *SCORED[kind])
    sheet = Sheet.of(
        kind,
        table.lines,
        {other.get(r, r): c for r, c in columns.items() if other.get(r, r) in wanted},
    )
    if unused := [
        n.text
        for n in names
        if other.get(n.role or "", n.role) not in wanted and n.text not in "_-"
    ]:
        notes.append(f"not scored: {', '.join(repr(name[:30]) for name in unused[:8])}")
    check_modes(sheet)
    layout = {
        "profile": "physical profile",
        "conformal": "conformal profile",
        "flow": "flow samples",
    }.get(kind, kind)
    return Document(layout, [sheet], claims, options, any(name.metres for name in names), notes)


def check_modes(sheet: Sheet) -> None:
    """A spectrum's k must be mode numbers."""
    for line, k in zip(sheet.lines, sheet.values.get("k", ())):
        if k.denominator != 1 or abs(k) >= MAX_MODE:
            raise FormatError(
                f"line {line}: the mode must be a whole number under {MAX_MODE}; give k/k₁"
            )
