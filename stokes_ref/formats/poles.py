"""Pole tables in the authors' `.dat` layout: four header lines, then χ, γ, ρ; χ descends."""

from __future__ import annotations

import math
import re

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..cut.table import SPARE_TABLE_DIGITS, PoleTable
from ..errors import FormatError
from ..numerics.precision import bits_for, from_mp, log10, pi, precision, to_mp
from ..numerics.text import Written, scan, scientific
from .delimited import Column, Table, read_table
from .encoding import decode
from .files import PathLike, read_bytes, write_atomically
from .header import Claim, claims_in, names_in
from .sheet import Document, Sheet

MAX_POLES = 5000


def dumps_table(table: PoleTable) -> str:
    """The text of a table. Up to 72 digits every line fits the authors' readers."""
    shown, data = table.digits + SPARE_TABLE_DIGITS, table.as_dict()
    notes = {
        key: "".join(c if c.isprintable() else " " for c in text)
        for key, text in table.notes.items()
    }
    third = {
        "Amplitude at highest Fourier mode": notes.get("Amplitude at highest Fourier mode", "0"),
        "Pade error": data.get("error"),
        "H/lambda": table.steepness and scientific(table.steepness, table.digits),
        "c": table.speed and scientific(table.speed, table.digits),
    }
    rows = zip(data["chi"][::-1], data["gamma"][::-1], data["rho"][::-1])
    lines = [
        f"# {notes.get('title', 'Stokes wave')}",
        f"# M = {notes.get('M', 0)}\tResidual = {notes.get('Residual', 0)}"
        f"\ty0 = {scientific(table.y0, shown)}",
        "# " + "\t".join(f"{key} = {value}" for key, value in third.items() if value),
        "",
        *("\t".join(row) for row in rows),
    ]
    return "\n".join(lines) + "\n"


def save_table(table: PoleTable, path: PathLike) -> None:
    """Write a table, atomically."""
    write_atomically(path, dumps_table(table))


def _checked(table: Table, chi: Column, claims: dict[str, Claim]) -> Written:
    """y₀, once the poles are known to be usable."""
    if "trough" not in claims:
        raise FormatError(
            "the pole table has no y0; add a line such as '# y0 = -0.25' above the rows"
        )
    if len(chi.values) > MAX_POLES:
        raise FormatError(f"the table has over {MAX_POLES} poles, which is the limit; shorten it")
    for line, value in zip(table.lines, chi.values):
        if not mpq(1, 10**60) < value < 1000:
            raise FormatError(
                f"line {line}: the pole is not above the surface, near the cut; check χ"
            )
    return claims["trough"].number


def _digits(column: Column) -> int:
    return max(1, sorted(column.digits)[len(column.digits) * 3 // 4])


def pole_document(table: Table, chi: Column, gamma: Column, claims: dict[str, Claim]) -> Document:
    """A table as the conformal profile that it sums to, at points that crowd toward the crest."""
    y0, digits = _checked(table, chi, claims).value, min(_digits(chi), _digits(gamma))
    count = min(3 * len(chi.values) + 40, 1200)
    with precision(bits_for(digits) + 64):
        poles = [(mpc(0, c), mpfr(g)) for c, g in zip(chi.values, gamma.values)]
        low = min(mpfr(min(chi.values)), 1)
        reach = gmpy2.asinh(1 / low)  # ζ = χ_min sinh σ up to 1, and then even steps in u
        zeta = [low * gmpy2.sinh(reach * j / count) for j in range(count)]
        zeta += [gmpy2.tan(pi() * (1 + mpq(j, 24)) / 4) for j in range(24)]
        sums = [sum(g / (z - pole) for pole, g in poles) for z in zeta] + [mpc(0)]
        values = {
            "u": [2 * gmpy2.atan(z) for z in zeta] + [pi()],
            "x_tilde": [s.real for s in sums],
            "y": [s.imag + y0 for s in sums],
        }
        rounding = mpq(abs(sums[0])) / mpq(10) ** digits / 2
    sheet = Sheet(
        "conformal",
        [table.lines[0]] * len(sums),
        values,
        {"u": mpq(0), "x_tilde": rounding, "y": rounding},
    )
    terms = Sheet.of("spectrum", table.lines, {"chi": chi, "gamma": gamma})
    return Document("pole table", [sheet], claims, terms=terms)


def load_table(path: PathLike) -> PoleTable:
    """Read a pole table in either of the authors' layouts.

    Its `digits` are those that the file shows, or that its stated error allows; only `verify`
    says how many are right.
    """
    table = read_table(decode(read_bytes(path)), lambda line: names_in(line) is not None)
    if table.width < 2:
        raise FormatError("a pole table has the columns chi and gamma; this file has one")
    names = next(filter(None, (names_in(text, table.width) for _, text in table.preamble)), [])
    roles = (
        [name.role for name in names]
        if {"chi", "gamma"} <= {n.role for n in names}
        else ["chi", "gamma"]
    )
    chi, gamma = (table.column(roles.index(role)) for role in ("chi", "gamma"))
    claims = claims_in(table.preamble)
    y0, shown = _checked(table, chi, claims), min(_digits(chi), _digits(gamma))
    header = "\t".join(text for _, text in table.preamble)
    notes = dict(
        re.findall(
            r"\b(M|Residual|Amplitude at highest Fourier mode|Pade error) = ([-+.\deE]+)", header
        )
    )
    error = scan(notes.pop("Pade error", ""))
    ours = header.startswith("# Stokes wave from stokes_ref")
    digits = max(1, y0.digits - SPARE_TABLE_DIGITS if ours else shown)
    if error and error.value > 0 and not ours:
        digits = max(1, min(digits, math.floor(-log10(error.value))))
    if table.preamble:
        notes["title"] = table.preamble[0][1].lstrip("#%! ")[:200]
    with precision(bits_for(shown) + 64):
        chis, gammas = zip(
            *(
                [to_mp(mpfr(v), digits) for v in row]
                for row in sorted(zip(chi.values, gamma.values))
            )
        )
        if len(set(chi.values)) < len(chis) or from_mp(chis[-1]) >= 1:
            raise FormatError(
                "two poles coincide, or one is past χ = 1; check the table with verify"
            )
        steepness, speed = [
            to_mp(mpfr(claims[n].number.value), digits) if n in claims else None
            for n in ("steepness", "speed")
        ]
        rms = to_mp(mpfr(error.value), 3) if error else None
        return PoleTable(
            to_mp(mpfr(y0.value), digits), chis, gammas, digits, rms, None, steepness, speed, notes
        )
