"""Any file that `verify` takes, read into sheets."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from ..numerics.precision import pi, precision
from ..wave.field import Field
from ..wave.loading import from_record
from ..wave.wave import Wave
from . import gold, saved
from .encoding import decode
from .files import PathLike, read_bytes
from .layouts import table_document
from .sheet import Document, Sheet


def _wave_document(wave: Wave) -> Document:
    """A saved wave as the profile that its series sums to, to be compared with a fresh solution."""
    field = Field(wave.state, wave.units, wave.digits)
    with precision(field.bits):
        surface, unit = field.flow.surface, wave.units.of("length")
        angles = [pi() * j / 64 for j in range(65)]
        columns: dict[str, Any] = {"u": surface.u, "x_tilde": surface.x_tilde, "y": wave.state.y}
        values = {role: [unit * f(q) for q in angles] for role, f in columns.items()}
        rounding = mpq(field.height * unit) / 10**wave.digits / 2
    sheet = Sheet(
        "conformal", [1] * len(angles), values, {"u": mpq(0), "x_tilde": rounding, "y": rounding}
    )
    return Document("saved wave", [sheet], options=wave.selection.options())


def read_document(path: PathLike, columns: str | list[str] | None = None) -> Document:
    """Read a file of any layout. Raises FormatError, with the line, if it can't be read whole."""
    text = decode(read_bytes(path))
    if re.match(r'\s*\{\s*"', text):
        document = saved.parse_json(text)
        if document.get("format") == gold.FORMAT:
            return gold.json_document(document, text)
        return _wave_document(from_record(saved.from_json(document)))
    if gold.is_c_header(text):
        return gold.c_document(text)
    if version := re.search(rf"{gold.FORMAT}, version (\d{{1,9}})", text[:2000]):
        saved.check_version({"version": int(version.group(1))}, gold.VERSION)
    return table_document(text, columns, Path(os.fspath(path)).suffix.lower())
