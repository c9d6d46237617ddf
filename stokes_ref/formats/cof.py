"""HOS-ocean's `.cof` files: λ, H, k, T, c, two currents, N_φ, N_η, and two lists of coefficients.

η = Σ A_j cos jkx,        Φ = Σ B_j exp(jky) sin jkx,  j ≥ 1.
"""

from __future__ import annotations

from itertools import islice

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import FormatError
from ..numerics import chebyshev
from ..numerics.precision import bits_for, pi, precision
from ..numerics.text import Written, exact_text
from .delimited import Column, Table
from .header import Claim
from .sheet import Document, Sheet, rounding_of

MAX_MODES = 2000


def is_cof(table: Table) -> bool:
    """Whether the rows begin with nine numbers and go on in pairs that count from 0."""
    seen = 0
    for j, row in enumerate(islice(table.rows, 10)):
        if seen == 9:
            return len(row) == 2 and row[0] == "0" and any(len(r) != 2 for r in table.rows[:j])
        seen += len(row)
    return False


def _coefficients(table: Table, start: int, count: int) -> tuple[list[int], Column]:
    lines, rows = table.lines[start : start + count], table.rows[start : start + count]
    for j, (line, row) in enumerate(zip(lines, rows)):
        if len(row) != 2 or table.number(line, row[0]).value != j:
            raise FormatError(f"line {line} should be '{j}' and a coefficient; mend the .cof file")
    return lines, Column.of(table.number(line, row[1]) for line, row in zip(lines, rows))


def _wavelength(length: Written, wavenumber: Written) -> mpq:
    """λ itself, or 2π/k if k is the shorter number and so the one that was chosen."""
    if len(exact_text(wavenumber.value)) < len(exact_text(length.value)):
        from_k = mpq(2 * pi() / wavenumber.value)
        if abs(from_k - length.value) <= mpq(10) ** length.place:
            return from_k
    return length.value


def cof_document(table: Table) -> Document:
    """The file as the profile that it sums to, and its potential along the trough's level."""
    fields = list(islice(((line, f) for line, row in zip(table.lines, table.rows) for f in row), 9))
    if len(fields) < 9:
        raise FormatError("a .cof file begins with nine numbers; this one is cut short")
    length, height, wavenumber, period, speed, _, _, *counts = (table.number(*f) for f in fields)
    start = table.lines.index(fields[-1][0]) + 1
    if any(n.value.denominator != 1 or not 0 < n.value <= MAX_MODES for n in counts):
        raise FormatError(
            f"line {fields[-1][0]}: N_φ and N_η must be from 1 to {MAX_MODES}; mend the file"
        )
    if min(n.value for n in (length, height, wavenumber, period, speed)) <= 0:
        raise FormatError(f"line {fields[0][0]}: λ, H, k, T and c must be positive; mend the file")
    n_phi, n_eta = (int(n.value) + 1 for n in counts)
    if len(table.rows) != start + n_phi + n_eta:
        raise FormatError(
            f"line {table.lines[-1]}: the file has {len(table.rows) - start} rows of coefficients "
            f"and announces {n_phi + n_eta}; write it again"
        )
    (_, b), (lines, a) = (
        _coefficients(table, start, n_phi),
        _coefficients(table, start + n_phi, n_eta),
    )
    with precision(bits_for(max(a.digits)) + 64):
        wavelength = _wavelength(length, wavenumber)
        angles = [pi() * j / (2 * n_eta + 16) for j in range(2 * n_eta + 17)]
        x = [angle * wavelength / (2 * pi()) for angle in angles]
        eta = [chebyshev.value(a.values, gmpy2.cos(angle)) for angle in angles]
        level, step = min(eta) - height.value / 16, len(x) // 16
        damped = [c * gmpy2.exp(j * 2 * pi() * level / wavelength) for j, c in enumerate(b.values)]
        potential = [
            sum(c * gmpy2.sin(j * angle) for j, c in enumerate(damped)) for angle in angles[::step]
        ]
        flow = {"x": x[::step], "y": [mpfr(level)] * len(potential), "potential": potential}
    profile = Sheet(
        "profile", [lines[0]] * len(x), {"x": x, "eta": eta}, {"x": mpq(0), "eta": rounding_of(a)}
    )
    rounding = {"x": mpq(0), "y": mpq(0), "potential": mpq(10) ** b.places[1] / 2}
    stated = {
        "length": length._replace(value=wavelength),
        "height": height,
        "period": period,
        "speed": speed,
    }
    claims = {
        role: Claim(*fields[j], number) for j, (role, number) in zip((0, 1, 3, 4), stated.items())
    }
    terms = Sheet(
        "spectrum", lines, {"k": list(range(n_eta)), "eta_k": a.values}, {"eta_k": rounding_of(a)}
    )
    return Document(
        "HOS-ocean .cof",
        [profile, Sheet("flow", [table.lines[start + 1]] * len(potential), flow, rounding)],
        claims,
        dimensional=True,
        terms=terms,
    )
