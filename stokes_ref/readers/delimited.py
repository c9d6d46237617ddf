"""The one reader of delimited text, in the forms that programs and spreadsheets write it."""

from __future__ import annotations

import csv
import math
import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from ..errors import FormatError, InputError
from ..numerics.text import MAX_LENGTH, Written, scan, shorten
from .column import Column
from .names import name_of

MAX_COLUMNS = 1000
MAX_ROWS = 2_000_000
MAX_HEADER_LINES = 2000
MAX_TRANSPOSED, LEAST_TRANSPOSED = 12, 8  # the rows and the columns of a transposed table
_RUN_TOGETHER = re.compile(r"([eEdD][+-]\d{2,3})(?=-\d*\.)")  # Fortran's fixed widths
_COMMENT = re.compile(r"[#%!]|//")
_NOT_FINITE = re.compile(
    r"[+-]?(q?nan\S*|inf(inity)?|na|n/a|null|none|indeterminate|\*{3,}|1\.#\w+)|#[A-Z/0]+[!?]?",
    re.I,
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|NAME\?|[A-Z]{3,5}!)")
_STARTS_A_NUMBER = re.compile(r"""[\s"'{\[(]*[+\-\u2212]?[.,]?\d""")
_PLAIN_ROW = re.compile(r"[-+.]*\d[-+.,;\deE \t]*")
_BRACKETS = str.maketrans("", "", "{}[]()")
_UNIT_OR_RULE = re.compile(r"[\[(].*[\])]|[-=_+*|]*|[a-zA-Z]{1,3}(/\w+|\^\d)*")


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
            fields = (line if self.separator else _RUN_TOGETHER.sub(r"\1 ", line)).split(
                self.separator
            )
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
    if _PLAIN_ROW.fullmatch(bare):
        return bare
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
    """A file's rows, as text. The lines above them, and all comments, are in `preamble`.

    `names` are given where the format itself names the columns. `notes` say what was taken for
    something other than data.
    """

    preamble: list[tuple[int, str]]
    lines: Sequence[int]
    rows: list[str]
    dialect: Dialect = Dialect("\t", False)  # noqa: RUF009
    names: list[str] | None = None
    notes: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()  # the file's variables that are not among the columns
    first_line: int = 0  # of the file's rows, if `lines` counts something else

    def __post_init__(self) -> None:
        if not self.rows:
            raise FormatError(
                "the file has no rows of numbers; give a profile, spectrum, flow or table"
            )
        check_rows(len(self.rows))

    @property
    def header(self) -> list[tuple[int, str]]:
        """The lines above the rows."""
        return [pair for pair in self.preamble if pair[0] < (self.first_line or self.lines[0])]

    def fields(self, row: int) -> list[str]:
        """One row's fields."""
        return self.dialect.split(self.rows[row])

    @cached_property
    def width(self) -> int:
        """The number of columns. Raises FormatError if the rows differ in their numbers.

        A row may end in remarks that others lack.
        """
        counts = [self._count(row) for row in range(len(self.rows))]
        usual = max(set(counts[:1000]), key=counts[:1000].count)
        for line, count in zip(self.lines, counts):
            if count != usual:
                raise FormatError(
                    f"line {line} has {count} numbers where the other rows have {usual}; "
                    "mend it, or put # before it"
                )
        if usual > MAX_COLUMNS:
            raise FormatError(
                f"the rows have {usual} fields, over the limit {MAX_COLUMNS}; write a point a row"
            )
        return max(len(self.fields(row)) for row in range(min(len(self.rows), 1000)))

    def _count(self, row: int) -> int:
        """The fields up to the last that starts like a number, or stands for a missing one."""
        fields = self.fields(row)
        while fields and not (_STARTS_A_NUMBER.match(fields[-1]) or is_missing(fields[-1])):
            fields.pop()
        return len(fields)

    def number(self, line: int, field: str) -> Written:
        """A field that must be a finite number."""
        try:
            number = self.dialect.number(field)
        except InputError as error:
            raise FormatError(f"line {line}: {error}") from None
        if number is None:
            fault = "is not finite" if is_missing(field) else "is not a number"
            raise FormatError(
                f"line {line}: {shorten(field)} {fault}; mend the line, or put # before it"
            )
        return number

    def _field(self, row: int, index: int) -> str:
        return "".join(self.fields(row)[index : index + 1])

    def column(self, index: int) -> Column:
        """A column of numbers."""
        return Column.of_cells(
            len(self.rows), lambda row: self.number(self.lines[row], self._field(row, index))
        )

    def check_unused(self, index: int) -> None:
        """A column that is not scored may hold text, but if it holds numbers all must be sound."""
        first = [self._field(row, index)[:200] for row in range(min(len(self.rows), 20))]
        if 2 * sum(self.dialect.number(field) is not None for field in first) > len(first):
            for row, line in enumerate(self.lines):
                self.number(line, self._field(row, index))


def is_missing(field: str) -> bool:
    """Whether a field is NaN, an infinity, or a program's mark for a number that failed."""
    return _NOT_FINITE.fullmatch(field) is not None


def check_rows(count: int) -> None:
    """Refuse a file that has too many rows."""
    if count > MAX_ROWS:
        raise FormatError(f"the file has over {MAX_ROWS:,} rows, which is the limit; thin it out")


def _is_row(fields: list[str], dialect: Dialect, under_header: bool) -> bool:
    """Whether a line is the first row, sound or not, and not one more title."""
    try:
        numbers = [dialect.number(field) for field in fields]
    except InputError:  # a number, but past a limit
        return True
    numeric = [n is not None or is_missing(f) for n, f in zip(numbers, fields)]
    if all(is_numeric or _STARTS_A_NUMBER.match(f) for is_numeric, f in zip(numeric, fields)):
        return any(numeric) or under_header
    if re.search("[=:]", "".join(fields)) and sum(numeric) * 2 <= len(fields):
        return False
    if under_header:
        return any(numeric) or not all(_UNIT_OR_RULE.fullmatch(field) for field in fields)
    if len(fields) > 2 and all(numeric[1:]) and len(fields[0]) < 20:  # a labelled row
        return len(fields) >= LEAST_TRANSPOSED
    return 2 * sum(numeric) >= len(fields) and any(n and n.digits >= 6 for n in numbers)


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, with no list of them all."""
    return enumerate((match[1] for match in re.finditer(r"([^\n]*)\n?", text) if match[0]), 1)


def read_table(text: str, is_header: Callable[[str], bool]) -> Table:
    """Split text into its preamble and its rows. No line below the first row is ever skipped."""
    check_rows(text.count("\n") // 2)  # there may be a blank line after each
    if long := re.search(rf"(?<![^\s,;|])[^\s,;|]{{{MAX_LENGTH + 1}}}", text):
        where = text.count("\n", 0, long.start()) + 1
        raise FormatError(f"line {where} has a number of over {MAX_LENGTH} characters; shorten it")
    candidates = (
        _content(line)[:100_000]
        for _, line in lines_of(text)
        if re.search(r"\d.*[\s,;|].*\d|^\s*\S*\d\S*\s*$", line[:500])
    )
    sample = list(islice((line for line in candidates if line), 200))
    dialect = _dialect([line for line in sample if _STARTS_A_NUMBER.match(line)] or sample)
    preamble: list[tuple[int, str]] = []
    lines, rows, under_header = array("l"), list[str](), False
    for number, line in lines_of(text):
        content = _content(line)
        if content and not rows:
            fields = dialect.split(content[:100_000])
            header = is_header(line)
            content *= bool(fields) and _is_row(fields, dialect, under_header) and not header
            under_header = under_header or header
        if content:
            lines.append(number)
            rows.append(content)
            check_rows(len(rows))
        elif line.strip() and len(preamble) < MAX_HEADER_LINES:
            preamble.append((number, line.rstrip()[: 2 * MAX_LENGTH]))
        elif line.strip() and not rows:
            raise FormatError(
                f"the first {MAX_HEADER_LINES:,} lines hold no row of numbers; give a table"
            )
    return Table(preamble, lines, rows, dialect) if rows else _short_rows(preamble, dialect)


def _has_label(fields: list[str]) -> bool:
    """Whether a row is a column's name and then two numbers or more."""
    numbers = all(map(_STARTS_A_NUMBER.match, fields[1:]))
    return len(fields) > 2 and numbers and name_of(fields[0]).role is not None


def _short_rows(lines: list[tuple[int, str]], dialect: Dialect) -> Table:
    """A file with no other rows may be a transposed table whose rows passed for titles."""
    first = next((n for n, line in lines if _has_label(dialect.split(_content(line)))), math.inf)
    rows = {n: _content(line) for n, line in lines if n >= first and _content(line)}
    return Table(
        [pair for pair in lines if pair[0] not in rows], [*rows], [*rows.values()], dialect
    )


def without_counts(table: Table) -> Table:
    """The table less a first line that counts its rows, or that numbers its columns from 0."""
    first, rest = table.fields(0), len(table.rows) - 1
    second = table.fields(1) if rest > 2 else []
    numbering = [str(j) for j in range(len(first))]
    if second and first in ([str(rest)], [str(rest), str(len(second))]) and first != second:
        if len(first) == len(second) and "." not in table.rows[1]:
            return table
        note = "counts the rows"
    elif (
        len(second) > 1 and first in (numbering, ["", *numbering[:-1]]) and _has_no_integers(table)
    ):
        note = "numbers the columns"
    else:
        return table
    names = ["", *["?"] * (len(second) - 1)] if len(first) < len(second) or not first[0] else None
    return replace(
        table,
        lines=table.lines[1:],
        rows=table.rows[1:],
        names=names if note == "numbers the columns" else None,
        notes=(*table.notes, f"line {table.lines[0]} {note}"),
    )


def _has_no_integers(table: Table) -> bool:
    """Whether the rows under the first write even whole numbers with a point, as pandas does."""
    indexed = len(table.fields(0)) < len(table.fields(1)) or not table.fields(0)[0]
    rows = (table.fields(row)[indexed:] for row in range(1, min(len(table.rows), 100)))
    return not any(re.fullmatch(r"[+-]?\d+", field) for row in rows for field in row)


def upright(table: Table) -> Table:
    """The table with a point a row, if it has one in each column: a few long or named rows."""
    count = len(table.rows)
    if not 2 <= count <= MAX_TRANSPOSED:
        return table
    is_long = len(table.fields(0)) >= max(LEAST_TRANSPOSED, 2 * count)
    if not is_long and sum(_has_label(table.fields(row)[:100]) for row in range(count)) < 2:
        return table
    rows = [table.fields(row) for row in range(count)]
    check_rows(len(rows[0]))
    for line, row in zip(table.lines, rows):
        if len(row) != len(rows[0]):
            raise FormatError(
                f"line {line} has {len(row)} fields where the first has {len(rows[0])}; mend it"
            )
    labelled = not any(_STARTS_A_NUMBER.match(row[0]) or is_missing(row[0]) for row in rows)
    columns = list(zip(*rows))
    return Table(
        table.preamble,
        range(1, len(columns) + 1 - labelled),
        ["\t".join(column) for column in columns[labelled:]],
        Dialect("\t", table.dialect.decimal_comma),
        list(columns[0]) if labelled else None,
        (*table.notes, "the table is transposed, so each line in this report is a column"),
        first_line=table.lines[0],
    )
