"""The gauge and probe files of OpenFOAM, waves2Foam, REEF3D and OpenFAST, as tables.

A run that was restarted may repeat its header, and some of its times.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from gmpy2 import mpq

from ..errors import FormatError
from .delimited import read_table
from .fields import SPACES
from .ledger import Ledger
from .names import Name, name_of, numbered
from .table import FileTable

HEAD = 200_000  # characters, in which a format must show itself
Places = dict[str, tuple[mpq, ...]]
_FOAM_PLACE = r"^#\s*(?:Probe|Location) (\d+)\s*:?\s*\(([^()]*)\)(.*)"
_FOAM_AXIS = r"^#\s+([xyz])\s+([-+\d].*)"  # before version 2.3, and in foam-extend
_MARKS = [rf"-{n}(\.0*([eE]\+0+)?)?\s.*" for n in "123"]  # waves2Foam's, in place of a time
_VECTOR, _BRACKETS = ("vx", "v", "w"), str.maketrans("()", "  ")


def _places(stated: Iterable[tuple[int, str, list[str]]]) -> Places:
    """Each gauge's coordinates, from the lines that give its name and their text."""
    places: Places = {}
    for line, gauge, words in stated:
        place = tuple(SPACES.finite(line, word).value for word in words)
        if places.setdefault(gauge, place) != place:
            raise FormatError(f"line {line} moves a gauge; give each run a file of its own")
    if len(set(map(len, places.values()))) != 1 or len(place) not in (2, 3):
        raise FormatError("the header does not give each gauge's coordinates; mend it")
    return places


def _by_axis(rows: list[tuple[int, list[str]]]) -> Places:
    """The places in lines of every x, every y and every z."""
    if len(rows) % 3 or len({len(words) for _, words in rows}) != 1:
        raise FormatError("the header does not give each gauge's x, y and z; mend it")
    return _places(
        (rows[j][0], str(gauge), list(place))
        for j in range(0, len(rows), 3)
        for gauge, place in enumerate(zip(*(words for _, words in rows[j : j + 3])))
    )


def _with_gauges(
    table: FileTable, places: Places, roles: tuple[str | None, ...], word: str
) -> FileTable:
    """The table of a time, and then these columns for each gauge."""
    if table.widths[0] != 1 + len(places) * len(roles):
        raise FormatError(
            f"the header places {len(places)} {word}{'s' * (len(places) > 1)}, and the rows have "
            f"{table.widths[0] - 1} values after the time; give each {word} a place"
        )
    names = [Name(f"{word} {gauge}", role, gauge=gauge) for gauge in places for role in roles]
    return replace(table, names=[Name("t", "t"), *names], places=places)


def _is_shifted_copy(table: FileTable, index: int) -> bool:
    """Whether a column is the one before it plus a constant, to their rounding."""
    low, high = -math.inf, math.inf
    for row in range(len(table.rows)):
        a, b = table.number(row, index - 1), table.number(row, index)
        gap, slack = a.value - b.value, (mpq(10) ** a.place + mpq(10) ** b.place) / 2
        low, high = max(low, gap - slack), min(high, gap + slack)
    return low <= high


def _interface_heights(table: FileTable, places: Places) -> FileTable:
    """hB, above the bed, is scored. hL, above the location, is used if it says the same."""
    table = _with_gauges(table, places, ("eta", None), "location")
    names = [
        name if name.role else name._replace(text=f"hL of {name.text}")
        for name in table.names or ()
    ]
    copies = frozenset(j for j in range(2, len(names), 2) if _is_shifted_copy(table, j))
    note = "hB is measured from the bed, so its mean level is the depth unless one is stated"
    return replace(table, names=names, copies=copies, is_from_bed=True, notes=(note,))


def _openfoam(ledger: Ledger) -> FileTable:
    """The files of `probes`, and height.dat and position.dat of `interfaceHeight`."""
    stated = ledger.take_matches(_FOAM_PLACE)
    places = (
        _places((line, match[1], match[2].split()) for line, match in stated)
        if stated
        else _by_axis([(line, match[2].split()) for line, match in ledger.take_matches(_FOAM_AXIS)])
    )
    words = {m[1] for _, m in ledger.take_matches(r"^#\s*(hB|hL|p)\s*: Interface \D*$")}
    ledger.take_matches(r"^#\s*(Probe|Location|Time)(\s+(\d+|hB|hL|p))*\s*$")
    first = next((text for _, text in ledger.left() if not text.startswith("#")), "")
    for line, text in ledger.left() if "(" in first else ():
        ledger.take(line, text if text.startswith("#") else text.translate(_BRACKETS))
    table = read_table(ledger, SPACES)
    if "hB" in words:
        return _interface_heights(table, places)
    if "p" in words:
        table = _with_gauges(table, places, ("x", "y", "z"), "location")
        return replace(table, places=dict.fromkeys(places, ()))
    roles = _VECTOR if "(" in first else ("pressure",)
    if table.widths[0] <= len(places) * len(roles):  # those outside the mesh may have no columns
        lost = {match[1] for _, match in stated if "Not Found" in match[3]}
        places = {gauge: place for gauge, place in places.items() if gauge not in lost}
    return _with_gauges(table, places, roles, "probe")


def _waves2foam(ledger: Ledger) -> FileTable:
    """Under the names, the rows at the times −1, −2 and −3 hold x, y and z."""
    rows, marks = [], list[str]()
    for line, text in ledger.left():
        if text[:4].lower() == "time":
            marks = _MARKS[::-1]
        elif marks and re.match(marks.pop(), text):
            rows.append((line, text.split()[1:]))
        else:
            continue
        ledger.take(line)
    return _with_gauges(read_table(ledger, SPACES), _by_axis(rows), ("eta",), "gauge")


def _reef3d(ledger: Ledger) -> FileTable:
    """Numbered places stand under a line of x_coord. A probe has a file to itself."""
    ledger.take_matches(r"^(number of gauges|\w+ Probe ID):\s*\d+\s*$")
    stated, heading, width = [], list[str](), 0
    for line, text in ledger.left():
        if text.startswith("x_coord"):
            width = len(text.split()) + 1
        elif re.match(r"(time|t)\s", text):
            heading, width = text.split(), 0
        elif width and len(words := text.split()) == width:
            stated.append((line, words[0], words[1:]))
        else:
            width = 0
            continue
        ledger.take(line)
    places, table = _places(stated), read_table(ledger, SPACES)
    if len(stated[0][2]) == 2:
        return _with_gauges(table, places, ("eta",), "gauge")
    # The files of pressure have no names, or those of the velocity.
    words = ["p"] if table.widths[0] == 2 else heading[1:]
    table = _with_gauges(table, places, (None,) * len(words), "probe")
    roles = dict(zip("UVWPp", (*_VECTOR, "pressure", "pressure")))
    names = [Name(word, roles.get(word), gauge=stated[0][1]) for word in words]
    return replace(table, names=[Name("t", "t"), *names])


def _openfast(ledger: Ledger) -> FileTable:
    """A line of channels, and one of their units. The file does not say where its points are."""
    ledger.take_matches(r"(?i)^\s*((these )?predictions were generated|linked with) .*")
    names = []
    for (above, channels), (line, units) in pairwise(ledger.left()):
        if re.match(r"\s*\(s(ec)?\)", units) and channels.split()[0] == "Time":
            pairs = zip(channels.split(), re.findall(r"\([^\t]*?\)(?!\S)|\S+", units))
            names = [
                Name(text, is_left_out=True)
                if "INVALID" in unit.upper()
                else name_of(text + unit)._replace(text=text)
                for text, unit in pairs
            ]
            ledger.take(above)
            ledger.take(line)
    return replace(read_table(ledger, SPACES), names=numbered(names))


_READERS = {
    rf"{_FOAM_PLACE}|^#\s+x\s.*\n#\s+y\s.*\n#\s+z\s.*\n#\s+Time\s*$": _openfoam,
    r"\n\s*".join([r"(?i)^time\s.*", *_MARKS, r"\d"]): _waves2foam,
    r"\A(number of gauges:.*\s+|\w+ Probe ID:.*\s+(?=.*z_coord))x_coord": _reef3d,
    r"^ *Time[ \t].*\b(Wave\dElev|FVel\dxi|FDynP\d)\b.*\n *\(s(ec)?\)": _openfast,
}


def tank_table(text: str, ledger: Ledger) -> FileTable | None:
    """The file's table, if one of these programs wrote it."""
    readers = (read for mark, read in _READERS.items() if re.search(mark, text[:HEAD], re.M))
    return next((read(ledger) for read in readers), None)
