"""Excel workbooks. The sheet with most numbers is read as a text is, and the others are listed."""

from __future__ import annotations

import io
import re
import warnings
from dataclasses import replace
from typing import Any

from ..formats.files import MAX_BYTES
from .binary import library, opened_zip
from .delimited import read_table
from .fields import TABS
from .ledger import Ledger, Unused, holds_number, shortened
from .limits import check_numbers, check_rows, too_large
from .table import Table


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


def workbook_table(data: bytes) -> Table:
    """The rows of a workbook. A formula counts as the value that was saved with it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that openpyxl does not keep
        options = {"read_only": True, "data_only": True, "keep_links": False}
        texts = _texts(library("openpyxl").load_workbook(io.BytesIO(data), **options))
    main = max(texts, key=lambda title: (texts[title][0], holds_number(texts[title][1])))
    table = read_table(Ledger(texts.pop(main)[1]), TABS)
    others = [
        Unused(shortened(f"sheet {title}"), is_excused=not holds_number(text))
        for title, (_, text) in texts.items()
        if text.strip()
    ]
    notes = (shortened(f"the sheet {main}") + " was read",) * bool(others)
    return replace(table, notes=table.notes + notes, unused=(*table.unused, *others))
