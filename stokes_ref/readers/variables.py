"""Files of named arrays: JSON, Octave's text, and NumPy's and MATLAB's binary files.

Each is read into variables, which are lists of rows of text, and the variables into one table.
"""

from __future__ import annotations

import json
import re
from typing import Any

from ..errors import FormatError, InputError
from ..numerics.text import shorten
from .delimited import MAX_TRANSPOSED, Table, check_rows, lines_of
from .names import listed, name_of

Variable = list[str]  # its rows, with tabs between the fields; a vector has one field a row
MAX_JSON_NUMBERS = 6_000_000  # parsing takes about 150 bytes for each
_BY_POSITION = "each line in this report is a position in the arrays, from 1"


def _width(variable: Variable) -> int:
    return variable[0].count("\t") + 1


def _picked(variables: dict[str, Variable], columns: str | list[str]) -> list[tuple[str, str]]:
    """Each variable that --columns names, and its role; nothing if it names only roles."""
    pairs = [re.split("[=:]", word, maxsplit=1) for word in listed(columns)]
    if all(len(pair) == 1 for pair in pairs) and not all(p[0] in variables for p in pairs):
        return []
    picks = [(p[0], p[-1]) if p[0] in variables else (p[-1], p[0]) for p in pairs]
    for variable, _ in picks:
        if variable not in variables:
            raise InputError(
                f"the file has no variable {shorten(variable)}; "
                f"pick from {', '.join(map(shorten, list(variables)[:20]))}"
            )
    return picks


def table_of(variables: dict[str, Variable], columns: str | list[str] | None) -> tuple[Table, bool]:
    """The variables side by side, and whether --columns was used up in picking them.

    A single number is a line of the header. Unless picked, the variables are those that have the
    length of the first with a known name.
    """
    single = {n: v[0] for n, v in variables.items() if len(v) == 1 and _width(v) == 1}
    arrays = {n: v for n, v in variables.items() if v and n not in single}
    if not arrays:
        arrays, single = {name: [value] for name, value in single.items()}, {}
    if not arrays:
        raise FormatError("the file holds no real numbers; give a profile, spectrum, flow or table")
    picks = _picked(arrays, columns) if columns else []
    known = [name for name in arrays if name_of(name).role] or list(arrays)
    chosen = picks or [(n, n) for n, v in arrays.items() if len(v) == len(arrays[known[0]])]
    if len({len(arrays[name]) for name, _ in chosen}) > 1 or (
        not picks and any(len(arrays[name]) != len(arrays[known[0]]) for name in known)
    ):
        raise FormatError(
            "the variables differ in length; pick those of one length, as in --columns x,eta"
        )
    widths = [_width(arrays[name]) for name, _ in chosen]
    names = [
        role if width == 1 else "?"
        for (_, role), width in zip(chosen, widths)
        for _ in range(width)
    ]
    rows = ["\t".join(parts) for parts in zip(*(arrays[name] for name, _ in chosen))]
    header = [(0, f"{name} = {value}") for name, value in single.items()]
    left = tuple(name for name in variables if name not in single and name not in dict(chosen))
    table = Table(
        header, range(1, len(rows) + 1), rows, names=names, notes=(_BY_POSITION,), left_out=left
    )
    return table, bool(picks)


def matrix(rows: list[list[str]]) -> Variable:
    """A variable from rows of fields. A row vector, or a few long rows, is turned upright."""
    if len({len(row) for row in rows}) > 1:
        raise FormatError("an array's rows differ in length; write it again")
    if rows and len(rows) <= MAX_TRANSPOSED and len(rows[0]) > 2 * len(rows) - 1:
        rows = [list(column) for column in zip(*rows)]
    check_rows(len(rows))
    return ["\t".join(row) for row in rows]


def _cell(value: Any) -> str:
    """A JSON value as a field. Numbers are still text."""
    return re.sub(r'[\t"]', " ", value) if isinstance(value, str) else "null"


def _from_json(value: Any, name: str, found: dict[str, Variable], depth: int = 0) -> None:
    if isinstance(value, dict) and {"columns", "data"} <= set(value):  # pandas's orient="split"
        value = [dict(zip(map(_cell, value["columns"]), row)) for row in value["data"]]
    if isinstance(value, dict) and value and all(key.isdecimal() for key in value):
        value = list(value.values())  # a column of pandas, keyed by its index
    if isinstance(value, dict) and depth < 4:
        for key, item in value.items():
            _from_json(item, f"{name}.{key}" if key in found else key, found, depth + 1)
    elif isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
        for key in dict.fromkeys(key for row in value[:100] for key in row):
            found[key] = [_cell(row.get(key)) for row in value]
    elif isinstance(value, list):
        found[name] = matrix([list(map(_cell, r if isinstance(r, list) else [r])) for r in value])
    elif isinstance(value, str):
        found[name] = [_cell(value)]


def parse_json(text: str) -> Any:
    """The JSON in a file, with every number left as it is written."""
    if text.count(",") > MAX_JSON_NUMBERS:
        raise FormatError("the JSON has over 6 million numbers, which is the limit; write CSV")
    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"the file is damaged JSON ({error}); write it again") from None


def json_variables(value: Any) -> dict[str, Variable]:
    """The arrays and numbers in JSON: lists by name, a list of records, or a list of rows."""
    found: dict[str, Variable] = {}
    try:
        _from_json(value, "data", found)
    except TypeError:
        raise FormatError(
            "the JSON is in no known layout; give lists by name, or records"
        ) from None
    return found


def is_octave(text: str) -> bool:
    """Whether the text is that of Octave's `save`."""
    return re.search(r"^# name: \w+\s*\n# type: ", text[:2000], re.M) is not None


def octave_variables(text: str) -> dict[str, Variable]:
    """The real scalars and matrices of Octave's text format."""
    check_rows(text.count("\n") // 8)
    blocks: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    for number, line in lines_of(text):
        if line.startswith("# name: "):
            rows = blocks.setdefault(line[8:].strip(), [])
        elif line.startswith("# type: ") and "range" in line:
            raise FormatError(f"line {number}: a range is not read; save [x] in place of x")
        elif line.strip() and not line.startswith("#"):
            rows.append(line.split())
    return {name: matrix(block) for name, block in blocks.items()}
