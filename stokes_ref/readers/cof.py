"""The `.cof` files of HOS-ocean and CN-Stream: a few numbers, and two lists of coefficients.

The numbers are λ, H, k, T, c, the mass-transport and the Eulerian current, and the highest modes of
the potential and of the surface. The modes are numbered from 0, and

    η = A₀/2 + Σ A_j cos jkx,        Φ = B₀x + Σ B_j sin jkx cosh jk(y + d)/cosh jkd,

where B₀ = −Ū in the wave's frame. CN-Stream adds Bernoulli's constant, counted from the mean
level, and the depth, and writes the mass-transport current plus c. Its Fortran counts rows in place
of modes and numbers them from 1, which its MATLAB does not.
"""

from __future__ import annotations

import math

from gmpy2 import mpq

from ..errors import FormatError
from ..numerics.precision import log10
from ..numerics.text import Written, significant
from .column import Column
from .header import Claim, claims_of, failed, take_statements
from .sheet import Document, modes_sheet
from .table import FileTable

MAX_MODES = 2000
_ROLES = ("length", "height", "wavenumber", "period", "speed", "mass_current", "current")
DEEPEST = 10**5  # CN-Stream's depths beyond this stand for deep water


def _start(table: FileTable) -> tuple[int, list[tuple[int, str]]] | None:
    """The first row of coefficients, and the fields before it."""
    fields: list[tuple[int, str]] = []
    for row in range(min(len(table.rows), 12)):
        here = table.fields(row)
        if len(here) == 2 and (len(fields), here[0]) in ((9, "0"), (11, "0"), (11, "1")):
            return (row, fields) if all(text.isdecimal() for _, text in fields[7:9]) else None
        fields += [(table.lines[row], field) for field in here]
    return None


def is_cof(table: FileTable) -> bool:
    """Whether the rows begin with nine or eleven numbers, and go on in numbered pairs."""
    return _start(table) is not None


def _coefficients(table: FileTable, rows: range, first: int) -> tuple[list[int], Column]:
    numbers = []
    for j, row in enumerate(rows, first):
        line, fields = table.lines[row], table.fields(row)
        if len(fields) != 2 or table.number(row, 0).value != j:
            raise FormatError(f"line {line} should be '{j}' and a coefficient; mend the .cof file")
        numbers.append(table.number(row, 1))
    return [table.lines[row] for row in rows], Column.of(numbers)


def _less_the_speed(total: Claim, speed: Written) -> Claim:
    """The mass-transport current, from its sum with c. It has the rounding of both."""
    value, place = total.number.value - speed.value, max(total.number.place, speed.place)
    if abs(value) <= mpq(10) ** place:
        value, digits = mpq(0), 0
    else:
        digits = math.floor(log10(abs(value))) - place + 1
    half = Written(value / 2, digits, place)  # doubling it doubles its rounding
    return total._replace(text=significant(value, digits), number=half).times(mpq(2))


def cof_document(table: FileTable) -> Document:
    """The file's two series, and its numbers as claims."""
    if (found := _start(table)) is None:
        raise FormatError("a .cof file begins with nine or eleven numbers; write it again")
    start, fields = found
    first, is_cn_stream = int(table.fields(start)[0]), len(fields) == 11
    if is_cn_stream and fields[10][1].lower() in ("inf", "infinity"):
        del fields[10]
    numbers = [table.dialect.finite(*field) for field in fields]
    n_phi, n_eta = (int(number.value) + 1 - first for number in numbers[7:9])
    if not (1 < n_phi <= MAX_MODES + 1 and 1 < n_eta <= MAX_MODES + 1):
        raise FormatError(
            f"line {fields[8][0]}: the highest modes must be from 1 to {MAX_MODES}; mend the file"
        )
    if min(number.value for number in numbers[:4]) <= 0:
        raise FormatError(f"line {fields[0][0]}: λ, H, k and T must be positive; mend the file")
    if len(table.rows) != start + n_phi + n_eta:
        raise FormatError(
            f"line {table.lines[-1]}: the file has {len(table.rows) - start} rows of coefficients "
            f"and announces {n_phi + n_eta}; write it again"
        )
    phi_lines, b = _coefficients(table, range(start, start + n_phi), first)
    eta_lines, a = _coefficients(table, range(start + n_phi, len(table.rows)), first)
    claims = [Claim(r, r, *field, number) for r, field, number in zip(_ROLES, fields, numbers)]
    flow = Written(-b.values[0], b.digits[0], b.places[0])
    claims.append(
        Claim("-B0", "mean_flow_speed", phi_lines[0], table.fields(start)[1].lstrip("-"), flow)
    )
    if is_cn_stream:
        claims[5] = _less_the_speed(claims[5], numbers[4])
        claims.append(Claim("R", "bernoulli_constant", *fields[9], numbers[9]))
    if len(numbers) > 10 and numbers[10].value <= DEEPEST:
        role = "depth" if numbers[10].value > 0 else None
        claims.append(Claim("depth", role, *fields[10], numbers[10]))
    statements = take_statements(table.ledger)
    claims += claims_of(statements)
    halved = Column([a.values[0] / 2, *a.values[1:]], a.digits, a.places)
    rest = Column.of(b.cell(j) for j in range(1, n_phi))
    sheets = [
        modes_sheet("harmonics", eta_lines, halved, 0),
        modes_sheet("potential", phi_lines[1:], rest, 1),
    ]
    layout = "CN-Stream .cof" if is_cn_stream else "HOS-ocean .cof"
    return Document(layout, sheets, claims, unused=[*table.unused, *failed(statements)])
