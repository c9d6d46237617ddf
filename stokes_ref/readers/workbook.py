"""Excel workbooks. The sheet with most numbers is read as a text is.

Another sheet is read if all its numbers are stated ones, and is otherwise listed.
"""

from __future__ import annotations

import io
import re
import warnings
from dataclasses import replace
from typing import Any

from ..errors import FormatError
from ..formats.files import MAX_BYTES
from ..numerics.text import shorten
from .binary import library, opened_zip
from .delimited import read_table
from .fields import TABS
from .header import NamedValue, take_statements
from .headings import NEAREST, names_in
from .ledger import Ledger, Unused, holds_number, shortened
from .limits import check_numbers, check_rows, too_large
from .table import FileTable


def is_workbook(data: bytes) -> bool:
    """Whether a zip archive is an .xlsx file."""
    with opened_zip(data) as archive:
        return "xl/workbook.xml" in archive.namelist()


def _field(value: Any) -> str:
    return "" if value is None else re.sub(r'[\t\r\n"]', " ", str(value))


def _texts(book: Any) -> dict[str, tuple[int, str]]:
    """For each sheet, how many numbers it has, and its rows as lines with tabs."""
    texts, cells, size = {}, 0, 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated ones may hide cells
        lines, numbers = list[str](), 0
        for row in sheet.iter_rows(values_only=True):
            lines.append("\t".join(map(_field, row)))
            numbers += sum(isinstance(value, (int, float)) for value in row)
            cells, size = cells + len(row) + 1, size + len(lines[-1])
            check_rows(len(lines))
            check_numbers(cells)
            if size > MAX_BYTES:
                raise too_large()
        texts[sheet.title] = numbers, "\n".join(lines)
    return texts


def _named_roles(text: str) -> set[str]:
    """The roles that the first lines of a sheet give to columns."""
    lines = text.split("\n", NEAREST)[:NEAREST]
    return {name.role for line in lines for name in names_in(line) or () if name.role}


def workbook_table(data: bytes) -> FileTable:
    """The rows of a workbook. A formula counts as the value that was saved with it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that openpyxl does not keep
        options = {"read_only": True, "data_only": True, "keep_links": False}
        texts = _texts(library("openpyxl").load_workbook(io.BytesIO(data), **options))
    main = max(texts, key=lambda title: (texts[title][0], holds_number(texts[title][1])))
    _, text = texts.pop(main)
    table, roles = read_table(Ledger(text), TABS), _named_roles(text)
    statements, others = list[NamedValue](), list[Unused]()
    for title, (_, text) in texts.items():
        if len(roles & _named_roles(text)) > 1:
            raise FormatError(
                f"the sheets {shorten(main)} and {shorten(title)} have columns of the same "
                "meaning; save the one to verify on its own"
            )
        ledger = Ledger(text)
        if (stated := take_statements(ledger)) and not ledger.unused():
            statements += [statement._replace(line=0) for statement in stated]
        elif text.strip():
            others.append(Unused(shortened(f"sheet {title}"), is_excused=not holds_number(text)))
    notes = (shortened(f"the sheet {main}") + " was read",) if others else ()
    return replace(
        table,
        notes=table.notes + notes,
        statements=tuple(statements),
        unused=(*table.unused, *others),
    )
