"""Part of the checker: reading a gold file, and holding each of its values against a proof.

This is step 8 of docs/proof-depth.md. Every value that the certificate can prove must hold,
whatever the file says of it. The file may call no other value proven.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .checker import MAX_GOLD, NUMBER, UNREADABLE, number, require
from .checker_intervals import Real, around, ends, largest
from .checker_values import GridWave, exact_scalars

Table = dict[str, list[str]]
# Each type: its bits, the exponents of its least unit and of overflow, and its literal in C.
TYPES = {
    "binary32": (24, -149, 128, "float", "(.*)f"),
    "binary64": (53, -1074, 1024, "double", "(.*)"),
    "binary128": (113, -16494, 16384, "stokes_ref_binary128", r"STOKES_REF_BINARY128\((.*)\)"),
    "decimal": (0, 0, 0, "char *const", '"(.*)"'),
}
SELECTING = "steepness ka speed crest_speed height length period gravity depth current mass_current"
SETTINGS = "branch digits type points data times prefix"
PLACES = {  # the columns that say where a row is
    "scalars": "",
    "profile": "x",
    "conformal": "u",
    "spectrum": "k",
    "flow": "x y",
    "surface": "t",
    "kinematics": "t x y",
}
KINDS = {  # columns that share a size, with the powers of a speed and of g that make their unit
    "eta x_tilde y y_k": (2, -1),
    "x": (2, -1),
    "slope": (0, 0),
    "u v normal_flux": (1, 0),
    "pressure": (2, 0),
    "potential surface_potential": (3, -1),
    "ax ay du/dt dv/dt": (0, 1),
}
DECIMAL = r"-?[0-9]{1,12000}(?:\.([0-9]{1,12000}))?(?:e([-+]?[0-9]{1,4}))?"
HEXADECIMAL = r"(-?)0x([01])\.([0-9a-f]{1,28})p([-+][0-9]{1,5})"
BINARY128_IN_C = (
    "#ifndef STOKES_REF_BINARY128|#include <float.h>|#if LDBL_MANT_DIG == 113"
    "|typedef long double stokes_ref_binary128;|#define STOKES_REF_BINARY128(x) x##L|#else"
    "|__extension__ typedef __float128 stokes_ref_binary128;"
    "|#define STOKES_REF_BINARY128(x) (__extension__ x##Q)|#endif|#endif"
)


def statement(numbers: str, unproven: list[str]) -> str:
    """The sentence by which a gold file calls its values proven."""
    how = (
        "has an error under one unit of its last digit"
        if numbers == "decimal"
        else f"is its true one, correctly rounded to {numbers}"
    )
    rest = f", but for these, which rest on the evidence: {', '.join(unproven)}" * bool(unproven)
    exists = "Proven: a Stokes wave meets the command's selector exactly"
    return f"{exists}, and each value {how}{rest}."


def readable(holds: object, fault: str) -> None:
    require(holds, f"the gold file can't be read: {fault}", UNREADABLE)


def matched(pattern: str, text: Any, what: str) -> re.Match[str]:
    found: Any = isinstance(text, str) and re.fullmatch(pattern, text)
    readable(found, f"{what} is missing or malformed")
    return found


def nearest(x: Fraction, numbers: str) -> Fraction:
    """The nearest number of a binary type with no bound above; on a tie, the even one."""
    bits, least = TYPES[numbers][:2]
    exponent = x.numerator.bit_length() - x.denominator.bit_length()
    exponent += abs(x) >= Fraction(2) ** exponent  # now 2^(exponent - 1) ≤ |x| < 2^exponent
    unit = Fraction(2) ** max(exponent - bits, least)
    return round(x / unit) * unit


def written(text: str) -> tuple[Fraction, Fraction]:
    """A cell's number, and the unit of its last decimal digit; 0 for a hexadecimal literal."""
    if found := re.fullmatch(HEXADECIMAL, text):
        sign, whole, places, exponent = found.groups()
        unit = Fraction(2) ** (int(exponent) - 4 * len(places))
        return int(sign + whole + places, 16) * unit, Fraction(0)
    places, exponent = matched(DECIMAL, text, "a number").groups("")
    return number(text), Fraction(10) ** (int(exponent or 0) - len(places))


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    readable(len(dict(pairs)) == len(pairs), "it has a name twice")
    return dict(pairs)


class GoldFile:
    """What a gold file says: its command, the rest of its preface, and its tables as text."""

    def __init__(self, data: bytes) -> None:
        data = data.removeprefix(b"\xef\xbb\xbf")
        readable(len(data) <= MAX_GOLD and data.isascii(), "it is too large or not ASCII")
        text = data.decode().strip()
        lines = [line.strip() for line in re.split(r"[\r\n]+", text) if line.strip()]
        self.tables: dict[str, Table] = {}
        if text.startswith("{"):
            self._read_json(text)
        else:
            (self._read_c if text.startswith("/*") else self._read_csv)(lines)
        readable(set(self.tables) == set(self.names), "its tables are not those of its command")
        for name, table in self.tables.items():
            places = set(PLACES[name].split()) - {"t"}
            is_whole = len(set(map(len, table.values()))) == 1 and all(table.values())
            readable(is_whole and places <= set(table), f"its table {name} is not whole")

    def _read_command(self, command: Any) -> None:
        words = matched(r"stokes-ref gold( [-+,./\w]+)+", command, "its command")[0].split()[2:]
        words = [word for word in words if word != "--prove"]
        options = _once([(a[2:].replace("-", "_"), b) for a, b in zip(words[::2], words[1::2])])
        known = {*SELECTING.split(), *SETTINGS.split(), ""}  # the last is that of -o
        readable(set(options) <= known and len(words) % 2 == 0, "it is not of a periodic wave")
        self.given = {
            name: number(matched(NUMBER, options[name], name)[0])
            for name in SELECTING.split()
            if name in options
        }
        self.numbers = matched("|".join(TYPES), options.get("type", "decimal"), "its type")[0]
        digits = options.get("digits") if self.numbers == "decimal" else "1"
        self.digits = int(matched("[1-9][0-9]{0,4}", digits, "--digits")[0])
        self.points = int(matched("[1-9][0-9]{0,4}", options.get("points"), "--points")[0])
        names = f"({'|'.join(PLACES)})"
        self.names = matched(f"{names}(,{names})*", options.get("data"), "--data")[0].split(",")
        self.prefix = options.get("prefix", "")

    def _read_preface(self, lines: list[str]) -> None:
        readable(len(lines) > 1 and lines[0].startswith("stokes_ref gold,"), "it has no preface")
        self._read_command(lines[1])
        self.preface = " ".join(" ".join(lines[2:]).split())

    def _read_json(self, text: str) -> None:
        try:
            document = json.loads(text, object_pairs_hook=_once, parse_int=str, parse_float=str)
            head = [f"{document.pop('format')},", document.pop("command")]
            self._read_preface(head + document.pop("conventions"))
            readable(document.pop("numbers") == self.numbers, "its type is not that of its command")
            for name in [name for name in document if name not in ("version", "evidence")]:
                rows = [document[name]] if name == "scalars" else document[name]
                is_table = all(row.keys() == rows[0].keys() for row in rows)
                is_table &= all(isinstance(cell, str) for row in rows for cell in row.values())
                readable(is_table, f"its table {name} is not whole")
                self.tables[name] = {key: [row[key] for row in rows] for key in rows[0]}
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
            readable(False, "it is not JSON of the right layout")

    def _read_csv(self, lines: list[str]) -> None:
        self._read_preface([line[1:].strip() for line in lines if line.startswith("#")])
        rows = [line.split(",") for line in lines if not line.startswith("#")]
        readable(len(set(map(len, rows))) == 1, "its rows differ in length")
        self.tables[self.names[0]] = _once(
            [(key.strip(), [cell.strip() for cell in cells]) for key, *cells in zip(*rows)]
        )

    def _read_c(self, lines: list[str]) -> None:
        """Only such lines as `gold` writes are taken, so a compiler reads the same numbers."""
        preface = lines[1 : lines.index("*/")] if "*/" in lines else []
        is_plain = lines[0] == "/*" and not re.search(r"\*/|\\|\?\?", "\n".join(preface))
        readable(is_plain, "its comment is not plain")
        self._read_preface([line.lstrip("* ") for line in preface])
        name = matched("[a-z][a-z0-9_]*", self.prefix, "--prefix")[0]
        opening = [f"#ifndef {name.upper()}_H", f"#define {name.upper()}_H"]
        opening += BINARY128_IN_C.split("|") * (self.numbers == "binary128")
        body, (kind, literal) = lines[len(preface) + 2 :], TYPES[self.numbers][3:]
        readable(body[: len(opening)] == opening and body[-1] == "#endif", "its guard is changed")
        columns: dict[str, list[tuple[str, list[str]]]] = {}
        rest, constant, table, size, count = (
            iter(body[len(opening) : -1]),
            f"static const {re.escape(kind)} {name}",
            "",
            "",
            0,
        )
        literal = literal.replace(".*", DECIMAL if self.numbers == "decimal" else HEXADECIMAL)
        for line in rest:
            if found := re.fullmatch(
                f"#define ({name.upper()}_([A-Z]+)_COUNT) ([1-9][0-9]{{0,6}})", line
            ):
                size, table, count = found[1], found[2].lower(), int(found[3])
            elif found := re.fullmatch(rf"{constant}_(\w+) = {literal};", line):
                columns.setdefault("scalars", []).append((found[1], [found[2]]))
            else:
                start = f"static const int {name}_{table}_(k)|{constant}_{table}_(\\w+)"
                found = matched(rf"(?:{start})\[{size}\] = \{{", line, "a line of C")
                form = "(0|[1-9][0-9]{0,4})," if found[1] else f"{literal},"
                cells = [matched(form, next(rest, ""), "a number")[1] for _ in range(count)]
                readable(next(rest, "") == "};", "an array is not as long as its count")
                key = (found[1] or found[2]).replace("_dt", "/dt")
                columns.setdefault(table, []).append((key, cells))
        self.tables = {table: _once(pairs) for table, pairs in columns.items()}

    def _place(self, text: str) -> Fraction:
        """A coordinate, which the file's type must hold exactly."""
        value = written(text)[0]
        is_exact = self.numbers == "decimal" or self._is_rounded(text, value)
        require(is_exact and (value or text[0] != "-"), f"step 8: {text[:40]} is no exact point")
        return value

    def _is_rounded(self, text: str, true: Real, allowance: Real = None) -> bool:
        """Whether a cell is the true value, rounded. A decimal is also within any `allowance`."""
        (value, unit), (low, high) = written(text), ends(true)
        if not value and text[0] == "-" and high >= 0:
            return False
        if self.numbers == "decimal":
            return max(high - value, value - low) <= min(unit / 2, allowance)
        held = nearest(value, self.numbers)
        is_held = abs(held - value) <= unit / 2 and abs(held) < 2 ** TYPES[self.numbers][2]
        return is_held and nearest(low, self.numbers) == held == nearest(high, self.numbers)

    def _rows(self, name: str, wave: GridWave) -> Iterator[dict[str, Real]]:
        """The true values of each row of a table."""
        table = self.tables[name]
        for j, cells in enumerate(zip(*table.values())):
            row = dict(zip(table, cells))
            if name == "spectrum":
                yield wave.mode(int(matched("[0-9]{1,5}", row["k"], "a mode's number")[0]))
                continue
            at = {"t": Fraction(0)} | {
                k: self._place(row[k]) for k in PLACES[name].split() if k in row
            }
            if name == "conformal":
                yield wave.conformal(at["u"])
            elif name == "profile":
                yield wave.surface(at["x"] / wave.scalars["length"], at["t"])
            elif name == "surface":
                yield wave.surface(Fraction(j % self.points, self.points), at["t"])
            else:
                yield wave.flow(at["x"], at["y"], at["t"])

    def _allowances(self, table: Table, wave: GridWave) -> dict[str, Fraction]:
        """10^-digits of the largest value of each kind, or of the wave's own size of that kind."""
        speed, allowances = largest(wave.scalars["mean_flow_speed"]), dict[str, Fraction]()
        share = 2 * largest(wave.scalars["ka"] * wave.unit) * wave.g / speed**2  # gH/Ū²
        scale = largest(wave.unit) * wave.g / speed**2  # 1/k, over Ū²/g
        for names, (a, b) in KINDS.items():
            sizes = [abs(written(cell)[0]) for key in names.split() for cell in table.get(key, [])]
            own = share * speed**a * wave.g**b * scale ** (a == 3)
            allowances |= dict.fromkeys(names.split(), max([own, *sizes]) / 10**self.digits)
        return allowances

    def _hold_scalars(self, scalars: dict[str, Real]) -> list[str]:
        """The scalars that are proven. One that is lost in its own interval has no digits."""
        held = []
        for key, (text,) in self.tables["scalars"].items():
            low, high = ends(scalars.get(key, 0))
            if key in scalars and not (self.numbers == "decimal" and low <= 0 < high):
                allowance = 10 * abs(written(text)[0]) / 10**self.digits
                is_right = self._is_rounded(text, scalars[key], allowance)
                require(is_right, f"step 8: the gold file's {key} is not shown to be right")
                held.append(key)
        return held

    def _hold_table(self, name: str, wave: GridWave) -> list[str]:
        """The columns that are proven."""
        table, held = self.tables[name], []
        free = {key: cells for key, cells in table.items() if key not in PLACES[name].split()}
        known = {key: free[key] for key in " ".join(KINDS).split() if key in free}
        allowances = self._allowances(known, wave) if self.numbers == "decimal" else {}
        for j, true in enumerate(self._rows(name, wave)):
            held = [key for key in free if key in true]
            for key in held:
                is_right = self._is_rounded(free[key][j], true[key], allowances.get(key))
                where = f"{key} in row {j + 1} of {name}"
                require(is_right, f"step 8: the gold file's {where} is not shown to be right")
        return held

    def _called_proven(self, columns: list[str]) -> set[str]:
        """The columns that the preface calls proven. An older file lists its proven scalars."""
        if (count := self.preface.lower().count("proven")) == 0:
            return set()
        if count == 1 and (
            listed := re.search("are as accurate as stated: ([a-z_, ]+)", self.preface)
        ):
            return {f"scalars.{name}" for name in listed[1].split(", ")}
        listed = re.search(r"which rest on the evidence: ([\w./, ]+?)\.( |$)", self.preface)
        left_out = listed[1].split(", ") if listed else []
        is_known = count == 1 and statement(self.numbers, left_out) in self.preface
        readable(is_known, "it says in words of its own what is proven")
        return set(columns) - set(left_out)

    def held_against(self, proven: dict[str, Any], wave: GridWave | None) -> dict[str, Any]:
        """How many values are proven, and the columns that are not. Version 1 has no `wave`."""
        words = proven["wave"].split()
        given = dict(zip(words[::2], map(number, words[1::2])))
        require(given == self.given, "step 8: the gold file is of another wave")
        scalars = (
            wave.scalars if wave else {n: _between(*c) for n, c in proven["enclosures"].items()}
        )
        counts, held = dict[str, int](), set[str]()
        for name, table in self.tables.items():
            if name == "scalars":
                readable(
                    all(len(cells) == 1 for cells in table.values()), "its scalars are not one row"
                )
                keys = self._hold_scalars(scalars | exact_scalars(given))
            else:
                keys = self._hold_table(name, wave) if wave else []
            held |= {f"{name}.{key}" for key in keys}
            counts |= {
                f"{name}.{k}": len(v) for k, v in table.items() if k not in PLACES[name].split()
            }
        beyond = sorted(self._called_proven(list(counts)) - held)
        require(not beyond, f"step 8: the certificate does not prove {', '.join(beyond)[:200]}")
        require(held, "step 8: the certificate proves no value of the gold file")
        return {
            "proven": sum(counts[column] for column in held),
            "unproven": [column for column in counts if column not in held],
        }


def _between(low: str, high: str) -> Real:
    a, b = number(low), number(high)
    return around((a + b) / 2, (b - a) / 2, 4 * max(len(low), len(high)) + 64)
