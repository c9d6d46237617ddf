"""The output of Fenton's stream-function program: Solution, Solution-Flat, Surface and Flowfield.

Over a bed, Surface and Flowfield are scaled by g and the depth, with heights from the bed. A
Solution gives each quantity scaled by g and k, and again by g and the depth. Its coefficients are
scaled by k: the surface is Σ E_j cos jkx, and the potential Σ B_j sin jkx cosh jk(y + d)/cosh jkd.
"""

from __future__ import annotations

import math
import re
from dataclasses import replace

from gmpy2 import mpq

from ..errors import FormatError
from ..numerics.text import scan
from .blocks import block_column
from .fields import SPACES
from .header import Claim
from .ledger import Ledger, Unused
from .sheet import Document, Sheet, modes_sheet
from .table import FileTable

_VALUE = r"\s*([^\s,°\ufffd]+)"
_HEADER = {
    "Height/Depth": "height_over_depth",
    "Length/Depth": "length_over_depth",
    "Height/Length": "steepness",
    r"Period T\*sqrt\(g/[dL]\)": "period",
    r"Euler\w*,\s*Dimensionless value": "current",
    r"Stokes,\s*Dimensionless value": "mass_current",
}
_QUANTITIES = {
    "d": "depth",
    "lambda": "length",
    "H": "height",
    "tau": "period",
    "c": "speed",
    "u1": "current",
    "u2": "mass_current",
    "U": "mean_flow_speed",
    "q": "momentum",
    "r": "bernoulli_constant",
    "Q": "volume_flux",
    "R": "bernoulli_from_bed",
    "S": "momentum_flux",
    "I": "momentum_with_current",
    "T": "kinetic_energy_with_current",
    "V": "potential_energy",
    "ub2": "bed_velocity_squared",
    "Sxx": "radiation_stress",
    "F": "energy_flux",
}
# A quantity's values follow its symbol. In Solution-Flat they stand before it, after a count.
_QUANTITY = rf"^([^#]*)#[A-Za-z ]*\(({'|'.join(_QUANTITIES)})_?\)([^#]*)"
_TERMS = r"(\d{1,9})-term Fourier series|with (\d{1,9}) terms in series|^\s*(\d{1,9})\s*(?=# N,)"
_BOILERPLATE = (
    r"notation from Fenton \(1988\)|\([1-4]\) (?=Quantity|symbol|g & )|j=1\.\.N|X/d >= 0\."
)
_PADDING = r"^\s*(?:0\.?0*\s+){3}(?=# Dummy point)"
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
    if (number := scan(text[:200])) is None:
        raise FormatError(
            f"line {line}: {name} is not a finite number; the run failed, so repeat it"
        )
    return Claim(name, role, line, text, number, scaled_by=scaled_by)


def _take_header(ledger: Ledger, is_deep: bool, scaled_by: str | None) -> list[Claim]:
    """The wave as the program was given it, scaled by the depth or else by the wavelength.

    In deep water the scale of a current is not documented, so only a zero is understood.
    """
    claims = []
    for name, role in _HEADER.items():
        for line, match in ledger.take_matches(rf"{name}:{_VALUE}"):
            claim = _claim(role, role, line, match[1], scaled_by)
            if is_deep and role == "period":
                claim = claim.times(mpq(math.sqrt(math.tau)))
            elif is_deep and (role == "mass_current" or role == "current" and claim.number.value):
                claim = claim._replace(role=None)
            claims.append(claim)
    return claims


def _take_quantities(ledger: Ledger, is_deep: bool) -> list[Claim]:
    claims = []
    for count, (line, match) in enumerate(ledger.take_matches(_QUANTITY), 1):
        name, role, before = match[2], _QUANTITIES[match[2]], match[1].split()
        values = before[1:] + match[3].split()
        if len(values) not in (1, 2) or before[:1] not in ([], [str(count)]):
            raise FormatError(f"line {line} is not one of the program's; write the file again")
        for value, scaled_by in zip(values, (None, "depth")):
            if scaled_by and role in ("height", "length"):
                claims.append(_claim(f"{name}/d", f"{role}_over_depth", line, value, None))
            else:
                claims.append(_claim(f"{role} ({name})", role, line, value, scaled_by))
    unknown = ["mass_current"] if is_deep else []  # the program adds q to it, as if kd were 1
    if any(c.role == "current" and c.number.value for c in claims):  # its forms are not known
        unknown += ["radiation_stress", "energy_flux"]
    return [c._replace(role=None) if c.role in unknown else c for c in claims]


def _take_table(ledger: Ledger, width: int) -> FileTable:
    rows = ledger.take_matches(r"^\s*[^#\s](?:[^#]|(?<=\.)#)*")
    table = FileTable([line for line, _ in rows], [match[0] for _, match in rows], ledger, SPACES)
    for row, line in enumerate(table.lines):
        if len([SPACES.finite(line, field) for field in table.fields(row)]) != width:
            raise FormatError(f"line {line} should have {width} numbers; write the file again")
    return table


def _solution(ledger: Ledger, is_deep: bool) -> Document:
    """Its header is a rounded echo of its table, so that is checked and does not name the wave."""
    claims = _take_header(ledger, is_deep, "wavenumber" if is_deep else "depth")
    claims += _take_quantities(ledger, is_deep)
    counts = ledger.take_matches(_TERMS)
    table = _take_table(ledger, 3)
    if list(table.column(0).values) != list(range(1, len(table.rows) + 1)):
        raise FormatError(
            f"line {table.lines[0]}: the modes do not count from 1; write the file again"
        )
    for line, count in counts:
        if int(count[count.lastindex or 0]) != len(table.rows):
            raise FormatError(
                f"line {line} does not count the {len(table.rows)} modes; write the file again"
            )
    sheets = [
        modes_sheet("harmonics", table.lines, table.column(2), 1),
        modes_sheet("potential", table.lines, table.column(1), 1),
    ]
    return Document("Fenton's Solution", sheets, claims)


def _flowfield(ledger: Ledger, is_deep: bool) -> Document:
    """Each profile is headed by its x and its phase, or in deep water by its phase alone."""
    claims = _take_header(ledger, is_deep, None)
    ledger.take_matches(_TERMS)
    heads = {
        role: [
            _claim(role, role, line, match[1], None).times(scale)
            for line, match in ledger.take_matches(rf"{label}\s*={_VALUE}")
        ]
        for role, label, scale in (("x", "(?:X/d|kX)", mpq(1)), ("phase", "Phase", mpq(1, 360)))
    }
    table = _take_table(ledger, len(_FLOW) + 1)
    places = {}
    for role in filter(heads.get, heads):
        places[role], spare = block_column(heads[role], table.lines)
        claims += spare
    if not places:
        raise FormatError("the profiles have no X/d and no Phase; write the file again")
    flow = {role: table.column(j) for j, role in enumerate(_FLOW)}
    sheets = [Sheet.of("flow", table.lines, {r: place, **flow}) for r, place in places.items()]
    return Document("Fenton's Flowfield", sheets, claims, unused=[Unused("Bernoulli check")])


def _surface(ledger: Ledger, is_deep: bool) -> Document:
    claims = _take_header(ledger, is_deep, None)
    ledger.take_matches(_TERMS)
    notes = [f"line {line} is the format's padding" for line, _ in ledger.take_matches(_PADDING)]
    table = _take_table(ledger, 3)
    sheet = Sheet.of("profile", table.lines, {"x": table.column(0), "eta": table.column(1)})
    unused = [Unused("check of surface pressure")]
    return Document("Fenton's Surface", [sheet], claims, notes=notes, unused=unused)


def fenton_document(ledger: Ledger, kind: str) -> Document:
    """One of the program's files. Its title is in unknown units, so it stays in the ledger."""
    ledger.take_matches(_BOILERPLATE)
    over_a_bed = re.compile(r"#\s*X/d\s*[,=]|mean depth")
    is_deep = not any(over_a_bed.search(text) for _, text in ledger.left())
    read = {"Solution": _solution, "Flowfield": _flowfield, "Surface": _surface}[kind]
    document = read(ledger, is_deep)
    if is_deep or kind == "Solution":
        return replace(document, scaled_by="wavenumber")
    return replace(document, scaled_by="depth", conventions={"level": mpq(1)})
