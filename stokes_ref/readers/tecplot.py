"""Tecplot's text files: a line of variables, and then zones of points, each with its time."""

from __future__ import annotations

import re
from array import array

from ..errors import FormatError
from .delimited import Table, check_rows, lines_of
from .names import name_of

_NUMBER = r"[-+]?\.?\d[\d.eEdD+-]*"
_TIME = re.compile(
    rf"""SOLUTIONTIME\s*=\s*({_NUMBER})|\bT\s*=\s*"\s*(?:(?:t|time)\s*=?)?\s*({_NUMBER})\s*s?\s*\"""",
    re.I,
)


def is_tecplot(text: str) -> bool:
    """Whether the text begins as a Tecplot file does."""
    return re.search(r"^\s*VARIABLES\s*=", text[:4000], re.I | re.M) is not None


def _points(lines: list[tuple[int, str]], width: int, zone: str) -> list[tuple[int, str]]:
    """A zone's rows. In block order it lists all of one variable, and then the next."""
    fields = ((number, line.replace(",", " ").split()) for number, line in lines)
    if not re.search(r"=\s*BLOCK", zone, re.I):
        return [(number, "\t".join(row)) for number, row in fields]
    cells = [(number, field) for number, row in fields for field in row]
    count, rest = divmod(len(cells), width)
    if rest:
        raise FormatError(f"line {lines[-1][0]}: the block is not whole; write the file again")
    return [(cells[j - count][0], "\t".join(f for _, f in cells[j::count])) for j in range(count)]


def tecplot_table(text: str) -> Table:
    """All the zones as one table, with a column t if they state their times."""
    check_rows(text.count("\n"))
    preamble, variables = [], ""
    zones: list[tuple[list[str], list[tuple[int, str]]]] = [([], [])]
    for number, line in lines_of(text):
        bare = line.strip()
        if re.match("ZONE", bare, re.I):
            zones.append(([bare], []))
        elif re.match("VARIABLES", bare, re.I) or (bare.startswith('"') and len(zones) == 1):
            variables += " " + re.sub(r"(?i)^VARIABLES\s*=", "", bare)
        elif re.match("#|TITLE", bare, re.I):
            preamble.append((number, bare))
        elif re.match(r"[A-Za-z]\w*\s*=", bare) and not zones[-1][1]:
            zones[-1][0].append(bare)
        elif bare:
            zones[-1][1].append((number, bare))
    names = [a or b for a, b in re.findall(r'"([^"]*)"|([^\s,"]+)', variables)]
    if not names:
        raise FormatError("the Tecplot file names no variables; list them after VARIABLES =")
    filled = [(" ".join(head), lines) for head, lines in zones if lines]
    times = [_TIME.search(head) for head, _ in filled]
    timed = all(times) and not any(name_of(name).role == "t" for name in names)
    numbers, rows = array("l"), []
    for (head, lines), time in zip(filled, times):
        for number, row in _points(lines, len(names), head):
            numbers.append(number)
            rows.append(f"{time[1] or time[2]}\t{row}" if timed and time else row)
    return Table(preamble[:1000], numbers, rows, names=["t"] * timed + names)
