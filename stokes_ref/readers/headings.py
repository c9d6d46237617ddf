"""The line of a text that names its columns, and the line of units under it."""

from __future__ import annotations

import re

from ..numerics.text import scan
from .fields import is_missing, starts_a_number
from .names import Name, name_of, numbered
from .table import FileTable
from .units import split_unit, unit_of
from .unnamed import ambiguous

NEAREST = 50  # lines above the rows, among which the names are looked for
LONGEST = 4000  # characters of such a line


def _ways_to_split(line: str) -> list[list[str]]:
    """A line of names or units, cut in each of the ways that files use."""
    line = line[:LONGEST].rstrip()
    bare = re.sub(r"^[#%!/ ]*(?:(?:columns?|variables|units)\s*[:=] *)?", "", line, flags=re.I)
    bare = re.sub(r'^"[#%!]+\s*', '"', bare)
    ways = [re.split(r"(?:^|\s)\d+[.:)]\s*", bare)[1:]]
    ways += [re.split(mark, bare.rstrip(",;|\t ")) for mark in (";", ",", r"\|", "\t")]
    ways += [re.split(mark, bare.strip()) for mark in ("\t", r"\s{2,}")]
    ways.append(re.findall(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\[\]()]*[\])])?', bare))
    return [*ways, bare.split()]


def _are_names(names: list[Name], line: str) -> bool:
    """Whether enough of a line's parts are known names, and the line is not a title."""
    known = [name for name in names if name.role]
    if not known or any(scan(name.text[:100]) for name in names):
        return False
    if all(unit_of(name.text.strip("[]()")) for name in names):  # "s, m" are no steepness and mode
        return False
    if len({name.role for name in known}) == 1 and not re.search(r"[,;\t|]", line):
        is_a_word = re.fullmatch(r"[a-zA-Z]{4,}", known[0].text) is not None
        if len(known) > 1 or is_a_word:  # as "Surface elevation" and "Free surface" are
            return False
    if re.match(r"""\s*"?([#%!]|//)""", line):
        other_words = sum(len(split_unit(n.text)[0].split()) for n in names if not n.role)
        return len(known) >= other_words
    return len(known) >= min(2, len(names) / 2)


def _names(parts: list[str], line: str) -> list[Name]:
    """The parts as names. Several that are not known are gauges, in a list that a time leads."""
    time, *others = names = numbered([name_of(part) for part in parts])
    is_a_list = len(others) > 1 and re.search(r"[,;\t|]", line)
    if is_a_list and time.role == "t" and all(n.text and not n.role for n in others):
        return numbered([time, *(name._replace(role="eta") for name in others)])
    return names


def names_in(line: str, width: int | None = None) -> list[Name] | None:
    """The names of the columns, if the line has them: of its readings, that with most roles."""
    if re.search(r"(?<!\(x)=\s*[+-]?\.?\d|\d\.\d+\S*[\s,;]+[+-]?\d+\.\d", line[:LONGEST]):
        return None
    ways = [p for p in _ways_to_split(line) if len(p) == (width or len(p)) and len(p) > 1]
    readings = (_names(parts, line) for parts in ways)
    return max((names for names in readings if _are_names(names, line)), key=_roles, default=None)


def _roles(names: list[Name]) -> int:
    return len({name.role for name in names} - {None})


def are_units(parts: list[str]) -> bool:
    """Whether at least half of a line's parts are units, and the only number among them is 1."""
    units = [part.strip().strip("\"'[]()") for part in parts]
    known = [unit for unit in units if unit_of(unit.partition("/")[0])]
    is_numeric = any(
        unit != "1" and (starts_a_number(unit) and "/" not in unit or is_missing(unit))
        for unit in units
    )
    return 2 * len(known) >= len(units) and bool(set(known) - {"", "-", "1"}) and not is_numeric


def _units_in(line: str, width: int) -> list[str] | None:
    """The units of a row of units; None if the line is not one."""
    for parts in _ways_to_split(line):
        if len(parts) == width and are_units(parts):
            return [part.strip().strip("\"'[]()").lower() for part in parts]
    return None


def _rest(line: str, names: list[Name]) -> str:
    """A line less its names, their known units, and the numbers that count them."""
    for j, name in enumerate(names, 1):
        before, _, after = line.partition(name.text) if name.text else ("", "", line)
        kept = name.unit if name.role and not unit_of(name.unit) else ""
        line = re.sub(rf"(?<![\d.]){j}[.:)]\s*$", "", before) + f" {kept} " + after
    return line


def _take(table: FileTable, heading: tuple[int, str], names: list[Name]) -> list[Name]:
    """Take the line of names and that of units, wherever they are repeated."""
    rests = {heading[1]: _rest(heading[1], names)}
    for line, text in table.header()[-NEAREST:]:
        if line > heading[0] and (units := _units_in(text, len(names))):
            names = [name._replace(unit=name.unit or unit) for name, unit in zip(names, units)]
            rests[text] = " ".join(unit for unit in units if not unit_of(unit))
            break
    for line, text in table.ledger.left():
        if text in rests:
            table.ledger.take(line, rests[text])
    return names


def take_names(table: FileTable) -> list[Name] | None:
    """The names that the header gives the columns, with their units."""
    above, widths = table.header()[-NEAREST:], table.widths
    # R gives its index no name, and a last column of remarks may be empty in every row.
    for width in (*widths[:3], widths[-1], widths[0] - 1, widths[-1] + 1):
        found = [(pair, names) for pair in above if (names := names_in(pair[1], width))]
        if not found or width < 2:
            continue
        heading, names = max(found[::-1], key=lambda one: _roles(one[1]))
        if width < widths[0] and table.is_index(0):
            return [Name(""), *_take(table, heading, names)]
        if width in widths or (width > widths[-1] and not names[-1].role):
            return _take(table, heading, names)[: widths[-1]]
    return None


def check_no_names(table: FileTable) -> None:
    """Refuse a header that names columns, but too many or too few of them."""
    for line, text in table.header()[:NEAREST]:
        if (names := names_in(text)) and all(name.role for name in names):
            raise ambiguous(
                f"line {line} names {len(names)} columns and the rows have {table.widths[0]}",
                "x,eta",
            )
