"""Any file that `verify` takes, from its bytes to its sheets."""

from __future__ import annotations

import os
import re

from ..formats import saved
from ..formats.encoding import decode
from ..formats.files import PathLike, read_bytes
from ..formats.gold import FORMAT, VERSION
from . import gold
from .binary import array_variables, holds_arrays, unpacked
from .cof import cof_document, is_cof
from .delimited import read_table, upright, without_counts
from .fenton import fenton_document, fenton_kind
from .layouts import table_document
from .names import names_in
from .sheet import Document
from .tecplot import is_tecplot, tecplot_table
from .variables import Variable, is_octave, json_variables, octave_variables, parse_json, table_of

Columns = str | list[str] | None


def _of_variables(variables: dict[str, Variable], columns: Columns) -> Document:
    table, picked = table_of(variables, columns)
    return table_document(table, None if picked else columns)


def _is_json(text: str) -> bool:
    """Whether the text opens as JSON. NumPy prints brackets too, but with no commas."""
    return re.match(r'\s*(\{\s*"|\[\s*\{\s*"|\[\s*\[\s*[-+.\deE"]+\s*,)', text) is not None


def _of_text(text: str, columns: Columns, is_named_cof: bool) -> Document | saved.SavedWave:
    if _is_json(text):
        if not re.search(r'"format"\s*:\s*"stokes_ref ', text):
            return _of_variables(json_variables(parse_json(text)), columns)
        document = saved.parse_json(text)
        if document.get("format") == FORMAT:
            return gold.json_document(document, text)
        return saved.from_json(document)
    if gold.is_c_header(text):
        return gold.c_document(text)
    if version := re.search(rf"{FORMAT}, version (\d{{1,9}})", text[:2000]):
        saved.check_version({"version": int(version.group(1))}, VERSION)
    if columns is None and (kind := fenton_kind(text)):
        return fenton_document(text, kind)
    if is_octave(text):
        return _of_variables(octave_variables(text), columns)
    if is_tecplot(text):
        return table_document(tecplot_table(text), columns)
    table = read_table(text, lambda line: names_in(line) is not None)
    if columns is None and (is_named_cof or is_cof(table)):
        return cof_document(table)
    is_named = any(names_in(line, len(table.fields(0))) for _, line in table.preamble[-50:])
    return table_document(table if is_named else upright(without_counts(table)), columns)


def read_document(path: PathLike, columns: Columns = None) -> Document | saved.SavedWave:
    """Read a file of any layout. Raises FormatError, with the line, if it can't be read whole."""
    data = unpacked(read_bytes(path))
    if holds_arrays(data):
        return _of_variables(array_variables(data), columns)
    text = decode(data)
    del data
    document = _of_text(text, columns, os.fspath(path).lower().endswith(".cof"))
    return gold.with_its_type(document, text) if isinstance(document, Document) else document
