"""The text that Octave's `save` writes, as variables."""

from __future__ import annotations

import re

from ..errors import FormatError
from .ledger import Ledger
from .limits import check_variables
from .variables import OPAQUE, Variable, Variables, add, cell

_OWN = r"^# Created by Octave .*|^# (?:elements|ndims|nnz): \d+\s*$"
_FIELD = re.compile(r"# (name|type|rows|columns|length): (.*?)\s*")
_REAL = re.compile(r"(global )?(float |bool |u?int\d+ )?(scalar|matrix|bool)")
_GROUP = "scalar struct"
Block = tuple[int, dict[str, str], list[str]]  # its line, its header, and its lines of values


def is_octave(text: str) -> bool:
    """Whether the text is that of Octave's `save`."""
    return re.search(r"^# name: \w+\s*\n# type: ", text[:2000], re.M) is not None


def _take_blocks(ledger: Ledger) -> list[Block]:
    ledger.take_matches(_OWN)
    blocks: list[Block] = []
    for line, text in ledger.left():
        if (field := _FIELD.fullmatch(text[:1000])) and field[1] == "name":
            blocks.append((line, {}, []))
            check_variables(len(blocks))
        if not blocks or (text.startswith("#") and not field):
            continue
        if field:
            blocks[-1][1][field[1]] = field[2]
        else:
            blocks[-1][2].append(text)
        ledger.take(line)
    return blocks


def _variable(line: int, header: dict[str, str], lines: list[str]) -> Variable:
    kind = header.get("type", "")
    if "range" in kind:
        raise FormatError(f"line {line}: a range is not read; save [x] in place of x")
    if "string" in kind:
        return Variable((), [cell(" ".join(lines))])
    if not _REAL.fullmatch(kind) or ("matrix" in kind and "rows" not in header):
        return OPAQUE
    rows = [text.split() for text in lines]
    shape = (len(rows), len(rows[0]) if rows else 0)
    stated = header.get("rows", "1"), header.get("columns", "1")
    if any(len(row) != shape[1] for row in rows) or (rows and stated != tuple(map(str, shape))):
        raise FormatError(f"line {line}: the array has not the size that it states; write it again")
    return Variable(shape, [cell(field) for row in rows for field in row])


def octave_variables(ledger: Ledger) -> Variables:
    """Take the variables. A struct's members follow it, and are as many as its length."""
    found: Variables = {}
    owed: list[str] = []  # for each member that is still to come, the start of its name
    for line, header, lines in _take_blocks(ledger):
        name = (owed.pop() if owed else "") + header["name"]
        if header.get("type") == _GROUP and re.fullmatch("[0-9]{1,3}", header.get("length", "")):
            owed += [f"{name[:200]}."] * int(header["length"])
        else:
            label = f"{name} of line {line}" if "<cell-element>" in name else name
            add(found, label, _variable(line, header, lines))
    return found
