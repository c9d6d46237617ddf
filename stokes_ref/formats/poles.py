"""Pole tables in the authors' `.dat` layout: four header lines, then χ, γ, ρ; χ descends."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

SPARE_TABLE_DIGITS = 4  # beyond a table's digits, so that rounding adds nothing to its error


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
