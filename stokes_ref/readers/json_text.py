"""JSON, as variables: lists by name, a list of records, a list of rows, and pandas's layouts."""

from __future__ import annotations

import json
from typing import Any

from ..errors import FormatError
from .limits import check_numbers, check_variables
from .variables import OPAQUE, Variable, Variables, add, cell

MAX_JSON_NUMBERS = 6_000_000  # parsing takes about 150 bytes for each


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise FormatError("an object of the JSON has a key twice; write it again")
    return members


def parse_json(text: str) -> Any:
    """The JSON in a file, with every number left as it is written."""
    if text.count(",") > MAX_JSON_NUMBERS:
        raise FormatError("the JSON has over 6 million numbers, which is the limit; write CSV")
    try:
        return json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
        )
    except FormatError:
        raise
    except (ValueError, RecursionError) as error:
        raise FormatError(f"the file is damaged JSON ({error}); write it again") from None


def _array(value: Any) -> Variable:
    """A number, or nested lists of one shape."""
    shape, cells = [], [value]
    while cells and all(isinstance(item, list) for item in cells):  # as deep as the JSON is
        if len({len(item) for item in cells}) > 1:
            raise FormatError("an array's rows differ in length; write it again")
        shape.append(len(cells[0]))
        cells = [inner for item in cells for inner in item]
    if any(isinstance(item, (list, dict)) for item in cells):
        return OPAQUE
    return Variable(tuple(shape), [cell(c if isinstance(c, str) else str(c)) for c in cells])


def _members(value: Any) -> dict[str, Any] | None:
    """The members of an object, or the columns of a list of records; None for an array."""
    if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
        keys = dict.fromkeys(key for row in value for key in row)
        check_numbers(len(keys) * len(value))
        return {key: [row.get(key) for row in value] for key in keys}
    if not isinstance(value, dict):
        return None
    names, rows = value.get("columns"), value.get("data")
    if isinstance(names, list) and isinstance(rows, list):  # pandas's orient="split"
        if not all(isinstance(row, list) and len(row) == len(names) for row in rows):
            raise FormatError("the JSON's rows and columns differ in length; write it again")
        others = [pair for pair in value.items() if pair[0] not in ("columns", "data")]
        return _object(
            [*((str(n), [row[j] for row in rows]) for j, n in enumerate(names)), *others]
        )
    return value


def _collect(value: Any, name: str, found: Variables, depth: int) -> None:
    check_variables(len(found), depth)
    if isinstance(value, dict) and value and list(value) == list(map(str, range(len(value)))):
        value = list(value.values())  # a column of pandas, keyed by its index
    if (members := _members(value)) is None:
        add(found, name or "data", _array(value))
    elif "supported_digits" in members:  # our own evidence, whose depth and length are no wave's
        add(found, name or "data", OPAQUE)
    elif members and all(key.isdecimal() for key in members):  # by an index that may mean more
        _collect(list(members.values()), name, found, depth + 1)
        add(found, f"keys of {name or 'data'}", OPAQUE)
    else:
        for key, member in members.items():
            _collect(member, f"{name}.{key}" if name else key, found, depth + 1)


def json_variables(value: Any) -> Variables:
    """The arrays, numbers and texts of parsed JSON."""
    found: Variables = {}
    _collect(value, "", found, 0)
    return found
