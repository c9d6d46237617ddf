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
from .naming import stated_names
from .octave import is_octave, octave_variables
from .placing import AS_WRITTEN, Placing, placed
from .sheet import Document
from .swd import is_swd, swd_document
from .table import FileTable
from .tanks import tank_table
from .tecplot import is_tecplot, tecplot_table
from .variables import Variables, table_of
from .wave_properties import is_wave_properties, wave_properties_document
from .workbook import is_workbook, workbook_table

Columns = str | list[str] | None
Unnamed = tuple[
    FileTable, Columns
]  # a table, and the names that are still to be put on its columns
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


def _of_variables(variables: Variables, columns: Columns, ledger: Ledger | None = None) -> Unnamed:
    table, picked = table_of(variables, columns)
    return replace(table, ledger=ledger or Ledger()), None if picked else columns


def _of_binary(data: bytes, mark: bytes, columns: Columns) -> Unnamed:
    with damage_refused():
        table = workbook_table(data) if mark == _ZIP and is_workbook(data) else None
        variables = {} if table else array_variables(_ARRAYS[mark](data))
    return (arranged(table), columns) if table else _of_variables(variables, columns)


def _of_marked_text(text: str, ledger: Ledger, columns: Columns) -> Unnamed | None:
    """The table of a text whose format marks its arrays; None if it is only delimited."""
    if is_octave(text):
        return _of_variables(octave_variables(ledger), columns, ledger)
    if table := tank_table(text, ledger):
        return table, columns
    return (tecplot_table(ledger), columns) if is_tecplot(text) else None


def _is_json(text: str) -> bool:
    """Whether the text opens as JSON. NumPy prints brackets too, but with no commas."""
    return re.match(r'\s*(\{\s*"|\[\s*\{\s*"|\[\s*\[\s*[-+.\deE"]+\s*,)', text) is not None


def _of_json(text: str, columns: Columns, placing: Placing) -> Document | saved.SavedWave:
    if not re.search(r'"format"\s*:\s*"stokes_ref ', text):
        return table_document(*_of_variables(json_variables(parse_json(text)), columns), placing)
    document = saved.parse_json(text)
    if document.get("format") == FORMAT:
        return gold.json_document(document, text)
    return saved.from_json(document)


def _of_lines(
    text: str, ledger: Ledger, columns: Columns, placing: Placing, is_named_cof: bool
) -> Document:
    if gold.is_c_header(text):
        return gold.c_document(text, ledger)
    if version := re.search(rf"{FORMAT}, version (\d{{1,9}})", text[:2000]):
        saved.check_version({"version": int(version.group(1))}, VERSION)
    if columns is None and (kind := fenton_kind(text)):
        return fenton_document(ledger, kind)
    if is_wave_properties(text):
        return wave_properties_document(text, ledger)
    if marked := _of_marked_text(text, ledger, columns):
        return table_document(*marked, placing)
    table = read_table(ledger)
    if columns is None and (is_named_cof or is_cof(table)):
        return cof_document(table)
    return table_document(arranged(table), columns, placing)


def read_document(
    path: PathLike, columns: Columns = None, placing: Placing = AS_WRITTEN
) -> Document | saved.SavedWave:
    """Read a file of any layout. Raises FormatError, with the line, if it can't be read whole."""
    data = unpacked(read_bytes(path))
    if mark := next(filter(data.startswith, _ARRAYS), None):
        table, columns = _of_binary(data, mark, columns)
        return _closed(table_document(table, columns, placing), table.ledger)
    if is_swd(data):
        return placed(swd_document(data), placing)
    text = decode(data)
    del data
    if _is_json(text):
        document = _of_json(text, columns, placing)
    else:
        ledger, is_named_cof = Ledger(text), os.fspath(path).lower().endswith(".cof")
        document = _closed(_of_lines(text, ledger, columns, placing, is_named_cof), ledger)
    if isinstance(document, saved.SavedWave):
        return document
    return placed(gold.with_its_type(document, text), placing)


def read_any_table(path: PathLike, columns: Columns = None) -> FileTable:
    """The rows of a file in any general format, whatever kind of data they make.

    The table's `names` are those of `columns`, or else the file's; None if neither gives any.
    """
    data = unpacked(read_bytes(path))
    if mark := next(filter(data.startswith, _ARRAYS), None):
        table, columns = _of_binary(data, mark, columns)
    elif _is_json(text := decode(data)):
        table, columns = _of_variables(json_variables(parse_json(text)), columns)
    else:
        ledger = Ledger(text)
        marked = _of_marked_text(text, ledger, columns)
        table, columns = marked or (arranged(read_table(ledger)), columns)
    return replace(table, names=stated_names(table, columns))
