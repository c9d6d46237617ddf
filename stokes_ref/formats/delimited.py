"""The one reader of delimited text, in the forms that programs and spreadsheets write it."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.text import MAX_LENGTH, Written, scan, shorten
from ..pickling import pickled_by_name

MAX_COLUMNS = 1000
_COMMENT = re.compile(r"[#%!]|//")
_NOT_FINITE = re.compile(
    r"[+-]?(q?nan\S*|inf(inity)?|na|n/a|null|none|indeterminate|\*{3,}|1\.#\w+)|#[A-Z/0]+[!?]?",
    re.I,
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|NAME\?|[A-Z]{3,5}!)")
_STARTS_A_NUMBER = re.compile(r"""[\s"'{\[(]*[+\-\u2212]?[.,]?\d""")
_BRACKETS = str.maketrans("", "", "{}[]()")
_UNIT_OR_RULE = re.compile(r"[\[(].*[\])]|[-=_+*|]*|[a-zA-Z]{1,3}(/\w+|\^\d)*")


@pickled_by_name
@dataclass
class Column:
    """One column of numbers: exact values, and how each was written."""

    values: list[mpq]
    digits: list[int]
    places: list[int]

    @classmethod
    def of(cls, numbers: Iterable[Written]) -> Column:
        """The column of these numbers."""
        column = cls([], [], [])
        for value, digits, place in numbers:
            column.values.append(value)
            column.digits.append(digits)
            column.places.append(place)
        return column


@dataclass(frozen=True)
class Dialect:
    """What separates the fields; None is any white space."""

    separator: str | None
    decimal_comma: bool

    def split(self, line: str) -> list[str]:
        """A line's fields, less any empty ones at its end."""
        if '"' in line:
            plain = line if self.separator else " ".join(line.split())
            try:
                fields = next(
                    csv.reader([plain], delimiter=self.separator or " ", skipinitialspace=True)
                )
            except csv.Error:
                fields = [line]
        else:
            fields = line.split(self.separator)
        fields = [field.strip().strip("'") for field in fields]
        while fields and not fields[-1]:
            fields.pop()
        return fields

    def number(self, field: str) -> Written | None:
        """The number in a field, if there is one."""
        if not self.decimal_comma:
            return scan(field)
        return None if "." in field else scan(field.replace(",", "."))


def _dialect(sample: list[str]) -> Dialect:
    """The dialect that most of the sampled rows show."""

    def most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample)

    commas = sum(bool(re.search(r"\d,\d|,\d+[eEdD]", line)) for line in sample) > sum(
        "." in line for line in sample
    )
    for separator in ";|":
        if most(re.escape(separator) + r".*\d"):
            return Dialect(separator, commas)
    if most(r'"\s*,|,\s*"'):
        return Dialect(",", most(r'"[^",.]*\d,\d[^",.]*"'))
    if most(r",") and not (commas and most(r"\d\s+[+\-\u2212\"]*\d")):
        return Dialect(",", False)
    tabs = most(r"\t") and not any(re.search(r"\d +[+-]?\d", line) for line in sample)
    return Dialect("\t" if tabs and most(r"[a-zA-Z] [a-zA-Z]") else None, commas)


def _content(line: str) -> str:
    """A line less its comment, and less the brackets of a list."""
    bare = line.strip()
    if bare[:1] in "{[(" and _STARTS_A_NUMBER.match(bare):
        bare = bare.translate(_BRACKETS)
    for mark in _COMMENT.finditer(bare):
        before = bare[: mark.start()]
        if _SPREADSHEET_ERROR.match(bare, mark.start()):
            break
        if not before.strip("\"' "):
            return ""
        if before[-1].isspace():
            return before
        if before[-1].isdigit() and mark.group() != "%":
            return before
    return bare if bare.strip(",;|\"'{}[] \t") else ""


@dataclass(frozen=True)
class Table:
    """A file's rows. The lines above them, and all comments, are in `preamble`."""

    preamble: list[tuple[int, str]]
    lines: list[int]
    rows: list[list[str]]
    dialect: Dialect

    @cached_property
    def width(self) -> int:
        """The number of columns. Raises FormatError if the rows differ."""
        counts = [len(row) for row in self.rows]
        usual = max(set(counts[:1000]), key=counts[:1000].count)
        for line, count in zip(self.lines, counts):
            if count != usual:
                raise FormatError(
                    f"line {line} has {count} fields where the other rows have {usual}; "
                    "mend it, or put # before it"
                )
        if usual > MAX_COLUMNS:
            raise FormatError(
                f"the rows have {usual} fields, over the limit {MAX_COLUMNS}; write a point a row"
            )
        return usual

    def number(self, line: int, field: str) -> Written:
        """A field that must be a finite number."""
        try:
            number = self.dialect.number(field)
        except InputError as error:
            raise FormatError(f"line {line}: {error}") from None
        if number is None:
            fault = "is not finite" if _NOT_FINITE.fullmatch(field) else "is not a number"
            raise FormatError(
                f"line {line}: {shorten(field)} {fault}; mend the line, or put # before it"
            )
        return number

    def column(self, index: int) -> Column:
        """A column of numbers."""
        return Column.of(self.number(line, row[index]) for line, row in zip(self.lines, self.rows))

    def check_unused(self, index: int) -> None:
        """A column that is not scored may hold text, but if it holds numbers all must be sound."""
        if any(self.dialect.number(row[index][:200]) for row in self.rows[:20]):
            for line, row in zip(self.lines, self.rows):
                self.number(line, row[index])


def _is_row(fields: list[str], dialect: Dialect, under_header: bool) -> bool:
    """Whether a line is the first row, sound or not, and not one more title."""
    try:
        numbers = [dialect.number(field) for field in fields]
    except InputError:  # a number, but past a limit
        return True
    numeric = [n is not None or bool(_NOT_FINITE.fullmatch(f)) for n, f in zip(numbers, fields)]
    if all(numeric):
        return True
    if re.search("[=:]", "".join(fields)) and sum(numeric) * 2 <= len(fields):
        return False
    if under_header:
        return any(numeric) or not all(_UNIT_OR_RULE.fullmatch(field) for field in fields)
    return 2 * sum(numeric) >= len(fields) and any(n and n.digits >= 6 for n in numbers)


def read_table(text: str, is_header: Callable[[str], bool]) -> Table:
    """Split text into its preamble and its rows. No line below the first row is ever skipped."""
    raw = text.split("\n")
    if long := re.search(rf"(?<![^\s,;|])[^\s,;|]{{{MAX_LENGTH + 1}}}", text):
        where = text.count("\n", 0, long.start()) + 1
        raise FormatError(f"line {where} has a number of over {MAX_LENGTH} characters; shorten it")
    candidates = (
        _content(line)
        for line in raw
        if re.search(r"\d.*[\s,;|].*\d|^\s*\S*\d\S*\s*$", line[:2000])
    )
    sample = list(islice((line for line in candidates if line), 200))
    dialect = _dialect([line for line in sample if _STARTS_A_NUMBER.match(line)] or sample)
    table, under_header = Table([], [], [], dialect), False
    for number, line in enumerate(raw, 1):
        content = _content(line)
        fields = dialect.split(content) if content else []
        if fields and (
            table.rows or (_is_row(fields, dialect, under_header) and not is_header(line))
        ):
            table.lines.append(number)
            table.rows.append(fields)
        elif line.strip() and (not table.rows or len(table.preamble) < 1000):
            table.preamble.append((number, line.strip()[: 2 * MAX_LENGTH]))
            under_header = under_header or bool(fields and is_header(line))
    if not table.rows:
        raise FormatError(
            "the file has no rows of numbers; give a profile, spectrum, flow or table"
        )
    return table
