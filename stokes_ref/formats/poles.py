"""Pole tables in the authors' `.dat` layout: four header lines, then χ, γ, ρ; χ descends."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import FormatError
from ..numerics.precision import bits_for, log10, pi, precision
from ..numerics.text import Written, scan
from .delimited import Column, Table, read_table
from .encoding import decode
from .files import PathLike, read_bytes
from .header import Claim, claims_in, names_in
from .sheet import Document, Sheet

MAX_POLES = 5000
SPARE_TABLE_DIGITS = (
    4  # written beyond a table's digits, so that rounding adds nothing to its error
)


@dataclass(frozen=True)
class PoleFile:
    """What a pole table's file says, with χ ascending. `notes` has the rest of its header."""

    y0: mpq
    chi: list[mpq]
    gamma: list[mpq]
    shown: int  # the digits that its rows show
    digits: int  # those of them that its stated error allows
    error: mpq | None
    steepness: mpq | None
    speed: mpq | None
    notes: dict[str, str]


def dumps(y0: str, rows: Iterable[Sequence[str]], notes: dict[str, str]) -> str:
    """The text of a table with these rows of χ, γ and ρ, given with χ ascending."""
    notes = {
        key: "".join(c if c.isprintable() else " " for c in text) for key, text in notes.items()
    }
    notes.setdefault("Amplitude at highest Fourier mode", "0")
    third = ("Amplitude at highest Fourier mode", "Pade error", "H/lambda", "c")
    lines = [
        f"# {notes.get('title', 'Stokes wave')}",
        f"# M = {notes.get('M', 0)}\tResidual = {notes.get('Residual', 0)}\ty0 = {y0}",
        "# " + "\t".join(f"{key} = {notes[key]}" for key in third if notes.get(key)),
        "",
        *reversed(["\t".join(row) for row in rows]),
    ]
    return "\n".join(lines) + "\n"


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


def read(path: PathLike) -> PoleFile:
    """A pole table in either of the authors' layouts."""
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
    if len(set(chi.values)) < len(chi.values) or max(chi.values) >= 1:
        raise FormatError("two poles coincide, or one is past χ = 1; check the table with verify")
    chis, gammas = map(list, zip(*sorted(zip(chi.values, gamma.values))))
    steepness, speed = (
        claims[name].number.value if name in claims else None for name in ("steepness", "speed")
    )
    rms = error.value if error else None
    return PoleFile(y0.value, chis, gammas, shown, digits, rms, steepness, speed, notes)
