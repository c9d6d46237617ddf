"""The output of Fenton's stream-function program: Solution, Solution-Flat, Surface and Flowfield.

Over a bed, Surface and Flowfield are scaled by g and the depth, with heights from the bed. A
Solution gives each quantity scaled by g and k, and again by g and the depth. Its coefficients are
scaled by k: the surface is Σ E_j cos jkx, and the potential Σ B_j sin jkx cosh jk(y + d)/cosh jkd.
"""

from __future__ import annotations

import re
from dataclasses import replace

from gmpy2 import mpq

from ..errors import FormatError
from ..numerics.text import scan
from .column import Column
from .delimited import Dialect, Table, check_rows, lines_of
from .header import Claim
from .sheet import Document, Sheet, Unused, modes_sheet

_NUMBER = r"[-+]?\d[\d.]*(?:[eE][-+]?\d+)?"
_HEADER = {
    "Height/Depth": "height_over_depth",
    "Length/Depth": "length_over_depth",
    "Height/Length": "steepness",
    r"Period[^:]*sqrt\(g/d\)": "period",
    "Euler[^:]*value": "current",
    "Stokes[^:]*value": "mass_current",
}
_QUANTITIES = {
    "d": "depth",
    "lambda": "length",
    "H": "height",
    "tau": "period",
    "c": "speed",
    "u1_": "current",
    "u2_": "mass_current",
    "U_": "mean_flow_speed",
    "q": "momentum",
    "r": "bernoulli_constant",
    "Q": "volume_flux",
    "R": "bernoulli_from_bed",
    "S": "momentum_flux",
    "I": "momentum_with_current",
    "T": "kinetic_energy_with_current",
    "V": "potential_energy",
    "ub2_": "bed_velocity_squared",
    "Sxx": "radiation_stress",
    "F": "energy_flux",
}
_FLOW = ("y", "u", "v", "potential_t", "u_t", "v_t", "u_by_x", "u_by_y")
_KINDS = {
    "Surface": r"#\s*Surface of wave - trough-crest-trough",
    "Flowfield": r"#\s*Velocity and acceleration profiles and Bernoulli checks",
    "Solution": r"#[^\n]*non-dimensionalised by[^\n]*g & wavenumber",
}


def fenton_kind(text: str) -> str | None:
    """Which of the program's files the text is, if any."""
    return next((kind for kind, mark in _KINDS.items() if re.search(mark, text[:4000])), None)


def _claim(name: str, role: str | None, line: int, text: str, scaled_by: str | None) -> Claim:
    if (number := scan(text)) is None:
        raise FormatError(
            f"line {line}: {name} is not a finite number; the run failed, so repeat it"
        )
    return Claim(name, role, line, text, number, scaled_by=scaled_by)


def _header(comments: list[tuple[int, str]], scaled_by: str | None) -> list[Claim]:
    """The wave as the program was given it, scaled by the depth."""
    return [
        _claim(role, role, line, match[1], None if "_over_" in role else scaled_by)
        for line, text in comments
        for name, role in _HEADER.items()
        if (match := re.search(rf"{name}:\s*({_NUMBER})", text))
    ]


def _table(rows: list[tuple[int, str]], width: int) -> Table:
    table = Table([], [n for n, _ in rows], [row for _, row in rows], Dialect(None, False))
    for line, field in ((n, f) for j, n in enumerate(table.lines) for f in table.fields(j)):
        table.number(line, field)
    if table.width != width:
        raise FormatError(f"line {rows[0][0]} should have {width} numbers; write the file again")
    return table


def _solution(lines: list[tuple[int, str]]) -> Document:
    claims, rows = _header(lines, "depth"), []
    for line, text in lines:
        quantity = re.search(r"#[^(]*\((\w+)\)(.*)", text)
        if quantity and quantity[1] in _QUANTITIES:
            values = quantity[2].split() or text.partition("#")[0].split()[1:]
            name, role = quantity[1], _QUANTITIES[quantity[1]]
            for value, scaled_by in zip(values, (None, "depth")):
                if scaled_by and role in ("height", "length"):
                    claims.append(_claim(f"{name}/d", f"{role}_over_depth", line, value, None))
                else:
                    claims.append(_claim(f"{role} ({name})", role, line, value, scaled_by))
        elif "# N," not in text and text.partition("#")[0].strip():
            rows.append((line, text.partition("#")[0]))
    if any(c.role == "current" and c.number.value for c in claims):  # its forms are not known
        unknown = ("radiation_stress", "energy_flux")
        claims = [c._replace(role=None) if c.role in unknown else c for c in claims]
    table = _table(rows, 3)
    if list(table.column(0).values) != list(range(1, len(rows) + 1)):
        raise FormatError(f"line {rows[0][0]}: the modes do not count from 1; write the file again")
    sheets = [
        modes_sheet("harmonics", table.lines, table.column(2), 1),
        modes_sheet("potential", table.lines, table.column(1), 1),
    ]
    return Document("Fenton's Solution", sheets, claims, scaled_by="wavenumber")


def _flowfield(lines: list[tuple[int, str]]) -> Sheet:
    rows, x = [], None
    for line, text in lines:
        if station := re.match(rf"\s*#\s*(?:X/d|kX)\s*=\s*({_NUMBER})", text):
            x = station[1]
        elif text.strip() and not text.lstrip().startswith("#"):
            rows.append((line, f"{x} {text}"))
    table = _table(rows, len(_FLOW) + 2)
    return Sheet.of("flow", table.lines, {r: table.column(j) for j, r in enumerate(("x", *_FLOW))})


def fenton_document(text: str, kind: str) -> Document:
    """One of the program's files."""
    check_rows(text.count("\n"))
    lines = list(lines_of(text))
    if kind == "Solution":
        return _solution(lines)
    notes = [f"line {n} is the format's padding" for n, t in lines if "Dummy point" in t]
    if kind == "Flowfield":
        sheet, unscored = _flowfield(lines), "Bernoulli check"
    else:
        rows = [(n, t) for n, t in lines if t.partition("#")[0].strip() and "Dummy point" not in t]
        table, unscored = _table(rows, 3), "check of surface pressure"
        columns: dict[str, Column] = {"x": table.column(0), "eta": table.column(1)}
        sheet = Sheet.of("profile", table.lines, columns)
    claims = _header(lines[:20], None)
    document = Document(f"Fenton's {kind}", [sheet], claims, notes=notes, unused=[Unused(unscored)])
    if "X/d" not in text[:4000]:
        return replace(document, scaled_by="wavenumber")
    return replace(document, scaled_by="depth", conventions={"level": mpq(1)})
