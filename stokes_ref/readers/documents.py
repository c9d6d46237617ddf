"""Any file that `verify` takes, from its bytes to its sheets.

Every reader of text takes its lines from one ledger, and `_closed` lists what they leave.
"""

from __future__ import annotations

import os
import re
from dataclasses import replace

from ..formats import saved
from ..formats.encoding import decode
from ..formats.files import PathLike, read_bytes
from ..formats.gold import FORMAT, VERSION
from . import gold
from .arrays import array_variables, from_mat, from_netcdf3, from_npy, from_npz
from .binary import damage_refused, unpacked
from .cof import cof_document, is_cof
from .delimited import arranged, read_table
from .fenton import fenton_document, fenton_kind
from .hdf5 import from_hdf5
from .json_text import json_variables, parse_json
from .layouts import table_document
from .ledger import Ledger
from .octave import is_octave, octave_variables
from .sheet import Document
from .swd import is_swd, swd_document
from .tecplot import is_tecplot, tecplot_table
from .variables import Variables, table_of
from .wave_properties import is_wave_properties, wave_properties_document
from .workbook import is_workbook, workbook_table

Columns = str | list[str] | None
_ZIP = b"PK\x03\x04"
_ARRAYS = {
    b"\x93NUMPY": from_npy,
    _ZIP: from_npz,
    b"MATLAB 5.0 MAT": from_mat,
    b"MATLAB 7.3 MAT": from_hdf5,
    b"\x89HDF": from_hdf5,
    b"CDF\x01": from_netcdf3,
    b"CDF\x02": from_netcdf3,
}


def _closed(document: Document, ledger: Ledger) -> Document:
    return replace(document, unused=document.unused + ledger.unused())


def _of_variables(variables: Variables, columns: Columns, ledger: Ledger | None = None) -> Document:
    table, picked = table_of(variables, columns)
    return table_document(replace(table, ledger=ledger or Ledger()), None if picked else columns)


def _of_binary(data: bytes, mark: bytes, columns: Columns) -> Document:
    with damage_refused():
        table = workbook_table(data) if mark == _ZIP and is_workbook(data) else None
        variables = {} if table else array_variables(_ARRAYS[mark](data))
    if table:
        return _closed(table_document(arranged(table), columns), table.ledger)
    return _of_variables(variables, columns)


def _is_json(text: str) -> bool:
    """Whether the text opens as JSON. NumPy prints brackets too, but with no commas."""
    return re.match(r'\s*(\{\s*"|\[\s*\{\s*"|\[\s*\[\s*[-+.\deE"]+\s*,)', text) is not None


def _of_json(text: str, columns: Columns) -> Document | saved.SavedWave:
    if not re.search(r'"format"\s*:\s*"stokes_ref ', text):
        return _of_variables(json_variables(parse_json(text)), columns)
    document = saved.parse_json(text)
    if document.get("format") == FORMAT:
        return gold.json_document(document, text)
    return saved.from_json(document)


def _of_lines(text: str, ledger: Ledger, columns: Columns, is_named_cof: bool) -> Document:
    if gold.is_c_header(text):
        return gold.c_document(text, ledger)
    if version := re.search(rf"{FORMAT}, version (\d{{1,9}})", text[:2000]):
        saved.check_version({"version": int(version.group(1))}, VERSION)
    if columns is None and (kind := fenton_kind(text)):
        return fenton_document(ledger, kind)
    if is_wave_properties(text):
        return wave_properties_document(text, ledger)
    if is_octave(text):
        return _of_variables(octave_variables(ledger), columns, ledger)
    if is_tecplot(text):
        return table_document(tecplot_table(ledger), columns)
    table = read_table(ledger)
    if columns is None and (is_named_cof or is_cof(table)):
        return cof_document(table)
    return table_document(arranged(table), columns)


def read_document(path: PathLike, columns: Columns = None) -> Document | saved.SavedWave:
    """Read a file of any layout. Raises FormatError, with the line, if it can't be read whole."""
    data = unpacked(read_bytes(path))
    if mark := next(filter(data.startswith, _ARRAYS), None):
        return _of_binary(data, mark, columns)
    if is_swd(data):
        return swd_document(data)
    text = decode(data)
    del data
    if _is_json(text):
        document = _of_json(text, columns)
    else:
        ledger, is_named_cof = Ledger(text), os.fspath(path).lower().endswith(".cof")
        document = _closed(_of_lines(text, ledger, columns, is_named_cof), ledger)
    return gold.with_its_type(document, text) if isinstance(document, Document) else document
