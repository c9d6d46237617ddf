"""Part of the checker: reading a gold file, as JSON, CSV or a C header.

Only what `gold` writes is taken, so that any other program reads the same numbers from the file.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from .checker import MAX_GOLD, NUMBER, UNREADABLE, number, require

Table = dict[str, list[str]]
MAX_CELLS = 2**22  # commas and lines, which bounds the memory
COLUMNS = {  # of each table: those that say where a row is, and the values. A t may be left out
    "profile": ("x", "eta slope"),
    "conformal": ("u", "x_tilde y"),
    "spectrum": ("k", "eta_k y_k"),
    "flow": ("x y", "u v pressure"),
    "surface": ("t", "x eta slope surface_potential u v normal_flux"),
    "kinematics": ("t x y", "u v pressure potential ax ay du/dt dv/dt"),
}
DECIMAL = r"-?[0-9]{1,12000}(?:\.([0-9]{1,12000}))?(?:e([-+]?[0-9]{1,200}))?"
HEXADECIMAL = r"(-?)0x([01])\.([0-9a-f]{1,28})p([-+][0-9]{1,5})"
MODE = "0|[1-9][0-9]{0,4}"
IN_C = {  # each type's name and literal
    "decimal": ("char *const", f'"({DECIMAL})"'),
    "binary32": ("float", f"({HEXADECIMAL})f"),
    "binary64": ("double", f"({HEXADECIMAL})"),
    "binary128": ("stokes_ref_binary128", rf"STOKES_REF_BINARY128\(({HEXADECIMAL})\)"),
}
BINARY128_IN_C = (
    "#ifndef STOKES_REF_BINARY128|#include <float.h>|#if LDBL_MANT_DIG == 113"
    "|typedef long double stokes_ref_binary128;|#define STOKES_REF_BINARY128(x) x##L|#else"
    "|__extension__ typedef __float128 stokes_ref_binary128;"
    "|#define STOKES_REF_BINARY128(x) (__extension__ x##Q)|#endif|#endif"
)
SELECTING = "steepness ka speed crest_speed height length period gravity depth current mass_current"
OPTIONS = {  # of the file's command, with the form of each value
    **{"--" + name.replace("_", "-"): NUMBER for name in SELECTING.split()},
    **dict.fromkeys(["--branch", "--digits", "--points"], "[1-9][0-9]{0,4}"),
    "--type": "binary(32|64|128)",
    "--data": "(,?(scalars|{}))+".format("|".join(COLUMNS)),
    "--times": "[-+,./0-9e]+",
    "--prefix": "[a-z][a-z0-9_]*",
    "-o": r"gold\.(json|csv|h)",
}


def readable(holds: object, fault: str) -> None:
    require(holds, f"the gold file is unreadable, as {fault}", UNREADABLE)


def matched(pattern: str, text: Any, what: str) -> re.Match[str]:
    found: Any = isinstance(text, str) and re.fullmatch(pattern, text)
    readable(found, f"{what} is not as gold writes it")
    return found


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    readable(len(dict(pairs)) == len(pairs), "it has a name twice")
    return dict(pairs)


class GoldFile:
    """What a gold file says: its command, the rest of its preface, and its tables as text."""

    def __init__(self, data: bytes) -> None:
        cells = data.count(b",") + data.count(b"\n") + data.count(b"\r")
        readable(len(data) <= MAX_GOLD and cells <= MAX_CELLS, "it is too large")
        self.text = text = data.removeprefix(b"\xef\xbb\xbf").decode("latin-1").strip(" \t\r\n")
        readable(
            not re.search(r"[^ -~\t\r\n]|[\\?]", text), "it has a character that gold never writes"
        )
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        self.tables: dict[str, Table] = {}
        if text.startswith("{"):
            self._read_json()
        else:
            (self._read_c if text.startswith("/*") else self._read_csv)(lines)
        readable(set(self.tables) == set(self.names), "its tables are not those of its command")
        for name, table in self.tables.items():
            self._check_table(name, table, HEXADECIMAL if text.startswith("/*") else DECIMAL)

    def _check_table(self, name: str, table: Table, binary: str) -> None:
        lengths = set(map(len, table.values()))
        if name == "scalars":
            readable(lengths == {1}, "its scalars are not one row")
        else:
            keys = set(" ".join(COLUMNS[name]).split())
            readable(set(table) in (keys, keys - {"t"}), f"its table {name} has other columns")
            readable(len(lengths) == 1 and min(lengths), f"its table {name} is not whole")
        for key, cells in table.items():
            form = MODE if key == "k" else DECIMAL if self.numbers == "decimal" else binary
            for cell in cells:
                matched(form, cell, f"a number in its table {name}")

    def _read_preface(self, lines: list[str]) -> None:
        is_gold = len(lines) > 1 and lines[0].startswith("stokes_ref gold,")
        readable(is_gold, "it does not open with the lines that gold writes")
        self.command, self.preface = lines[1], " ".join(" ".join(lines[2:]).split())
        words = matched("stokes-ref gold (.*)", self.command, "its command")[1].split()
        words = [word for word in words if word != "--prove"]
        readable("--solitary" not in words, "it is of a solitary wave, which has no proof")
        options = _once(list(zip(words[::2], [*words[1::2], ""])))
        for flag, value in options.items():
            matched(OPTIONS.get(flag, "(?!)"), value, "its command")
        is_whole = {"--points", "--data"} <= set(options)
        readable(
            is_whole and ("--type" in options) != ("--digits" in options),
            "its command is not whole",
        )
        named = {flag[2:].replace("-", "_"): value for flag, value in options.items()}
        self.given = {name: number(named[name]) for name in SELECTING.split() if name in named}
        self.numbers, self.digits = named.get("type", "decimal"), int(named.get("digits", 0))
        self.points, self.names = int(named["points"]), named["data"].split(",")
        self.prefix = named.get("prefix", "")
        readable(set(self.names) <= {"scalars", *COLUMNS}, "its command names an unknown table")

    def _read_json(self) -> None:
        try:
            document = json.loads(
                self.text, object_pairs_hook=_once, parse_int=str, parse_float=str
            )
            head = [f"{document.pop('format')},", document.pop("command")]
            self._read_preface(head + document.pop("conventions"))
            readable(document.pop("numbers") == self.numbers, "its type is not that of its command")
            for name in [name for name in document if name not in ("version", "evidence")]:
                rows = [document[name]] if name == "scalars" else document[name]
                is_table = all(row.keys() == rows[0].keys() for row in rows)
                readable(is_table, "the rows of a table have unlike names")
                self.tables[name] = {key: [row[key] for row in rows] for key in rows[0]}
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            readable(False, "it is not JSON with the keys that gold writes")

    def _read_csv(self, lines: list[str]) -> None:
        self._read_preface([line[1:].strip() for line in lines if line.startswith("#")])
        readable('"' not in self.text, "it has quotation marks")
        rows = [[c.strip() for c in line.split(",")] for line in lines if not line.startswith("#")]
        readable(len(set(map(len, rows))) == 1, "its rows differ in length")
        self.tables[self.names[0]] = _once([(key, cells) for key, *cells in zip(*rows)])

    def _read_c(self, lines: list[str]) -> None:
        preface = lines[1 : lines.index("*/")] if "*/" in lines else []
        readable(lines[0] == "/*" and "*/" not in "\n".join(preface), "its comment is not plain")
        self._read_preface([line.lstrip("* ") for line in preface])
        opening = [f"#{word} {self.prefix.upper()}_H" for word in ("ifndef", "define")]
        opening += BINARY128_IN_C.split("|") * (self.numbers == "binary128")
        body = lines[len(preface) + 2 :]
        readable(body[: len(opening)] == opening and body[-1] == "#endif", "its guard is changed")
        rest, (kind, literal) = iter(body[len(opening) : -1]), IN_C[self.numbers]
        scalar = rf"static const {re.escape(kind)} {self.prefix}_(\w+) = {literal};"
        count = (
            f"#define {self.prefix.upper()}_({'|'.join(COLUMNS).upper()})_COUNT ([1-9][0-9]{{0,6}})"
        )
        scalars, tables = [], []
        for line in rest:
            if found := re.fullmatch(scalar, line):
                scalars.append((found[1], [found[2]]))
            else:
                name, rows = matched(count, line, "a line of C").groups()
                tables.append((name.lower(), self._read_arrays(rest, name.lower(), int(rows))))
        self.tables = _once([("scalars", _once(scalars))] * bool(scalars) + tables)

    def _read_arrays(self, lines: Iterator[str], name: str, rows: int) -> Table:
        """The arrays that follow a table's count, in the order of its columns."""
        table, line = {}, ""
        for key in " ".join(COLUMNS[name]).split():
            kind, literal = ("int", f"({MODE})") if key == "k" else IN_C[self.numbers]
            array = f"{self.prefix}_{name}_{key.replace('/', '_')}"
            start = f"static const {kind} {array}[{self.prefix.upper()}_{name.upper()}_COUNT] = {{"
            line = line or next(lines, "")
            if key == "t" and line != start:
                continue
            readable(line == start, "a line of C is not as gold writes it")
            table[key] = [
                matched(f"{literal},", next(lines, ""), "a number")[1] for _ in range(rows)
            ]
            readable(next(lines, "") == "};", "an array is not as long as its count")
            line = ""
        return table
