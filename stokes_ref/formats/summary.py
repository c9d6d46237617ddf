"""A sweep's `summary.csv`: a row of scalars for each saved wave in its folder."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from typing import Any


def dumps(columns: Sequence[str], rows: list[dict[str, Any]]) -> str:
    """The table, with these columns of each row."""
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def rows_in(text: str) -> tuple[list[str], list[dict[str, str]]] | None:
    """The columns and rows of a table, if `dumps` could have written just this text."""
    reader = csv.DictReader(io.StringIO(text))
    try:
        columns, rows = list(reader.fieldnames or ()), list(reader)
    except csv.Error:
        return None
    return (columns, rows) if dumps(columns, rows) == text else None
