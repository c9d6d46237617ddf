"""Tecplot's text files: a line of variables, and then zones of points, each with its time."""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from ..errors import FormatError
from .fields import SPACES
from .ledger import Ledger
from .limits import check_numbers, check_rows
from .names import Name, name_of
from .table import FileTable

_NUMBER = r"[-+]?\.?\d[\d.eEdD+-]*"
_QUOTED = r'"[^"]{0,999}"'
_SETTING = re.compile(rf"\b([A-Za-z]+)\s*=\s*({_QUOTED}|\([^)]{{0,999}}\)|[^\s,]+)")
_TIME_IN_TITLE = re.compile(
    rf'"\s*(?:(?:t|[Tt]ime)\s*[=:]?)?\s*({_NUMBER})\s*s?\s*"'
    rf"|\b(?:t|[Tt]ime)\s*=\s*({_NUMBER})(?![\d.eEdD+-]|\s*(?:ms|min|T|/)\b)"
)
_RECORD = re.compile(
    r"(?P<other>(?=#|TITLE|FILETYPE|TEXT)|[A-Z]*AUXDATA)|(?P<zone>ZONE\b)"
    r"|(?P<variables>VARIABLES\s*=)|(?P<setting>(?=,?\s*[A-Z]+\s*=))",
    re.I,
)
_SYNONYMS = {"NODES": "N", "ELEMENTS": "E", "F": "DATAPACKING", "ET": "ZONETYPE"}
_OWN = ("I", "J", "K", "N", "E", "D", "VARSHARELIST", "CONNECTIVITYSHAREZONE", "STRANDID")


@dataclass
class _Zone:
    """A zone's settings, by their keywords, and the lines of numbers under them."""

    line: int
    settings: dict[str, str] = field(default_factory=dict)
    time: str | None = None
    lines: array[int] = field(default_factory=lambda: array("l"))
    texts: list[str] = field(default_factory=list)

    def fault(self, cause: str) -> FormatError:
        return FormatError(f"line {self.line}: the zone {cause}; write the file again")

    def count(self, key: str) -> int | None:
        text = self.settings.get(key)
        if text is not None and not re.fullmatch(r"[0-9]{1,9}", text):
            raise self.fault(f"has no whole number for {key}")
        return None if text is None else int(text)

    def points(self) -> int | None:
        """How many points it announces."""
        sizes = [size for key in "IJK" if (size := self.count(key)) is not None]
        return math.prod(sizes) if sizes else self.count("N")

    def read_settings(self, text: str, keeps_time: bool) -> str:
        """Note a line's settings, and give back what is not the format's own."""
        has_time = "SOLUTIONTIME" in text.upper()

        def rest(match: re.Match[str]) -> str:
            key, value = _SYNONYMS.get(match[1].upper(), match[1].upper()), match[2]
            self.settings[key] = value
            if key == "SOLUTIONTIME" and keeps_time:
                self.time = value
                return ""
            is_open = keeps_time and self.time is None and not has_time
            if key == "T" and is_open and (time := _TIME_IN_TITLE.search(value)):
                self.time = time[1] or time[2]
                return value.replace(time[0], "")
            return "" if key in _OWN else value if key == "T" else match[0]

        return _SETTING.sub(rest, text)


def is_tecplot(text: str) -> bool:
    """Whether the text begins as a Tecplot file does."""
    return re.search(r"^\s*VARIABLES\s*=", text[:4000], re.I | re.M) is not None


def _take_zones(ledger: Ledger) -> tuple[list[Name], list[_Zone]]:
    names: list[Name] = []
    zones = [_Zone(1)]
    for line, text in ledger.left():
        bare, zone = text.strip(), zones[-1]
        record = _RECORD.match(bare)
        kind, body = (record.lastgroup, bare[record.end() :]) if record else (None, bare)
        if kind == "zone":
            zones.append(zone := _Zone(line))
        if kind == "variables" or (bare[0] == '"' and len(zones) == 1):
            listed, _, rest = body.partition("#")
            names += map(name_of, re.findall(rf'{_QUOTED}|[^\s,"]+', listed))
        elif kind == "zone" or (kind == "setting" and not zone.texts):
            rest = zone.read_settings(body, all(name.role != "t" for name in names))
        elif kind == "other":
            rest = body
        else:
            numbers, _, rest = bare.partition(" #")
            zone.lines.append(line)
            zone.texts.append(numbers)
        ledger.take(line, rest)
    if not names:
        raise FormatError("the Tecplot file names no variables; list them after VARIABLES =")
    return names, [zone for zone in zones if zone.texts or zone.points()]


def _shared(zone: _Zone, earlier: int, width: int) -> dict[int, int]:
    """For each variable that the zone does not list, the zone that has it. Both count from 0."""
    lists = re.findall(
        r"\[([^\]\[]*)\](?:\s*=\s*(\d{1,9}))?", zone.settings.get("VARSHARELIST", "")
    )
    shared = {}
    for variables, source in [*lists, (zone.settings.get("D", ""), "")]:
        for first, last in re.findall(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?", variables):
            if not (
                0 < int(first) <= int(last or first) <= width
                and 0 < int(source or earlier) <= earlier
            ):
                raise zone.fault("shares a variable that no earlier zone has")
            shared.update(
                dict.fromkeys(range(int(first) - 1, int(last or first)), int(source or earlier) - 1)
            )
    if len(shared) == width:
        raise zone.fault("has no variable of its own")
    return shared


def _cells(zone: _Zone) -> Iterator[tuple[int, str]]:
    """Each of a zone's numbers with its line. The zone gives up its text as they are read."""
    for j, line in enumerate(zone.lines):
        text, zone.texts[j] = zone.texts[j], ""
        for cell in text.replace(",", " ").split():
            yield line, cell


def _check_elements(zone: _Zone, cells: list[str], points: int) -> None:
    """What follows the points must be the announced elements, each a few of the points."""
    is_shared = (
        "CONNECTIVITYSHAREZONE" in zone.settings
        or "FECONNECT" in zone.settings.get("D", "").upper()
    )
    elements = 0 if is_shared else zone.count("E") or 0
    if len(cells) not in {elements * corners for corners in (2, 3, 4, 8)}:
        raise zone.fault(
            f"has more or fewer numbers than its {points} points and {elements} elements"
        )
    if not all(re.fullmatch(r"[0-9]{1,9}", cell) and 0 < int(cell) <= points for cell in cells):
        raise zone.fault("has an element whose corner is none of its points")


def _own_rows(zone: _Zone, width: int) -> tuple[Sequence[int], list[str]]:
    """The line of each point, and the values that the zone itself lists for it."""
    cells, points = _cells(zone), zone.points()
    check_rows(points or 0)
    values: Iterator[tuple[int, str]] = islice(cells, None if points is None else points * width)
    if "BLOCK" in zone.settings.get("DATAPACKING", "").upper():  # one variable, then the next
        block = list(values)
        count = max(len(block) // width, 1)
        values = (cell for j in range(count) for cell in block[j::count])
    lines, rows = array("l"), list[str]()
    for point in zip_longest(*[values] * width):
        if point[-1] is None:
            raise zone.fault("ends within a point")
        lines.append(point[-1][0])
        rows.append("\t".join([cell for _, cell in point]))
    if points is not None and len(rows) < points:
        raise zone.fault(f"has too few numbers for {points} points")
    _check_elements(zone, [cell for _, cell in cells], len(rows))
    return lines, rows


def tecplot_table(ledger: Ledger) -> FileTable:
    """All the zones as one table, with a column t if they state their times."""
    names, zones = _take_zones(ledger)
    is_timed = any(zone.time for zone in zones)
    lines, read = array("l"), list[list[str]]()
    for zone in zones:
        if is_timed and not zone.time:
            raise zone.fault("has no time, and others have")
        shared = _shared(zone, len(read), len(names))
        places, rows = _own_rows(zone, len(names) - len(shared))
        lines.extend(places)
        check_rows(len(lines))
        check_numbers(len(lines) * len(names))
        for variable, source in sorted(shared.items()):
            if len(read[source]) != len(rows):
                raise zone.fault("shares a variable with a zone of another size")
            for j, (row, other) in enumerate(zip(rows, read[source])):
                fields = row.split("\t")
                fields.insert(variable, other.split("\t")[variable])
                rows[j] = "\t".join(fields)
        read.append(rows)
    if is_timed:
        names.insert(0, name_of("t"))
        for zone, rows in zip(zones, read):
            SPACES.finite(zone.line, zone.time or "")
            rows[:] = (f"{zone.time}\t{row}" for row in rows)
    return FileTable(lines, [row for rows in read for row in rows], ledger, names=names)
