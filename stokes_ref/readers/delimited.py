"""Which lines of a delimited text are its rows, in the forms that programs and spreadsheets write.

The rows are taken from the ledger. Titles, comments and footers stay in it.
"""

from __future__ import annotations

import re
from array import array
from collections import Counter
from dataclasses import replace
from itertools import islice

from ..errors import FormatError, InputError
from ..numerics.text import MAX_LENGTH, shorten
from .fields import Dialect, dialect_of, is_blank, is_missing, starts_a_number
from .header import with_sign
from .headings import NEAREST, are_units, names_in
from .ledger import Ledger, Unused, shortened
from .limits import check_rows
from .names import Name, name_of
from .table import FileTable

MAX_TITLES = 2000  # lines above the rows that are not comments
MAX_TRANSPOSED, LEAST_TRANSPOSED = 12, 8  # the rows and the columns of a transposed table
COMPUTED_DIGITS = 6  # a number with so many was computed, and is not part of a title
_COMMENT = re.compile(r"[#%!]|//")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|DIV/0!|NAME\?|[A-Z]{3,5}!|#{2,}[,;\t][-+]?\d)")
_PLAIN_ROW = re.compile(r"[-+.]*\d[-+.,;\deE \t]*")
_RULE = re.compile(r"[-=_]{4,}")
_EMPTY_ROW = re.compile(r"""["' \t]*[,;|][,;|"' \t]*""")
_RUN_TOGETHER = re.compile(r"[-+]?\d*\.\d+-\d*\.\d")  # two of Fortran's fixed widths, both full
_BRACKETS = str.maketrans("", "", "{}[]()")
_UNIT_OR_RULE = re.compile(r"[\[(].*[\])]|[-=_+*|:]*|[a-zA-Z]{1,3}(/\w+|\^\d)*")
_TOO_LONG = re.compile(rf"(?<![^\s,;|])[^\s,;|]{{{MAX_LENGTH + 1}}}")


def _parts(line: str) -> tuple[str, str]:
    """A line's content, less the brackets of a list, and its comment."""
    bare = line.strip()
    if _PLAIN_ROW.fullmatch(bare):
        return bare, ""
    if _RULE.fullmatch(bare):
        return "", ""
    if bare[:1] in "{[(" and starts_a_number(bare):
        bare = bare.translate(_BRACKETS)
    for mark in _COMMENT.finditer(bare):
        start = mark.start()
        if _SPREADSHEET_ERROR.match(bare, start):
            break
        last = bare[start - 1 : start]
        if start < 3 and not bare[:start].strip("\"' "):
            return "", bare
        if last.isspace() or (last.isdigit() and mark.group() != "%"):
            return bare[:start], bare[start:]
    return bare if bare.strip(",;|\"'{}[] \t") else "", ""


def _numeric(fields: list[str], dialect: Dialect) -> list[bool]:
    return [is_missing(field) or dialect.number(field[:100]) is not None for field in fields]


def _is_statement(fields: list[str], dialect: Dialect) -> bool:
    """Whether a line is of the kind of ``t = 1``."""
    return (
        re.search("[=:]", "".join(fields)) is not None
        and not _numeric(fields[:1], dialect)[0]
        and not all(starts_a_number(field) or is_missing(field) for field in fields)
        and 2 * sum(_numeric(fields, dialect)) <= len(fields)
    )


def _is_first_row(fields: list[str], dialect: Dialect, width: int, under_names: bool) -> bool:
    """Whether a line is the first row, sound or not, and not one more title."""
    try:
        numbers = [dialect.number(field) for field in fields]
    except InputError:  # a number, but past a limit
        return True
    numeric = [n is not None or is_missing(f) for n, f in zip(numbers, fields)]
    if all(is_numeric or starts_a_number(f) for is_numeric, f in zip(numeric, fields)):
        return any(numeric) or under_names or _RUN_TOGETHER.match(fields[0]) is not None
    if _is_statement(fields, dialect) or (under_names and are_units(fields)):
        return False
    if under_names:
        return any(numeric) or not all(_UNIT_OR_RULE.fullmatch(field) for field in fields)
    if numeric[0] and fields[1:] and is_blank("".join(fields[1:])):  # as "0 no data"
        return True
    if len(fields) == width and any(numeric):
        if all(is_numeric or is_blank(f) for is_numeric, f in zip(numeric, fields)):
            return True
        if numbers[0] and (numbers[0].place < 0 or numbers[0].value == 0):
            return True  # a title may be "3 waves", but not "2.50 oops" or "0 oops"
    if len(fields) > 2 and all(numeric[1:]) and len(fields[0]) < 20:  # a labelled row
        return len(fields) >= LEAST_TRANSPOSED
    is_computed = any(n and n.digits >= COMPUTED_DIGITS for n in numbers)
    is_labelled = name_of(fields[0]).role is not None  # as "x 6.283185" is
    return 2 * sum(numeric) >= len(fields) and is_computed and not is_labelled


def _sample(ledger: Ledger) -> list[str]:
    """The first lines that look like rows."""
    contents = (
        _parts(line)[0][:100_000]
        for _, line in ledger.left()
        if re.search(r"\d.*[\s,;|].*\d|^\s*\S*\d\S*\s*$", line[:500])
    )
    sample = list(islice(filter(None, contents), 200))
    return [line for line in sample if starts_a_number(line)] or sample


def _header(
    ledger: Ledger, dialect: Dialect, width: int
) -> tuple[int | None, dict[int, list[str]]]:
    """The line of the first row, and the fields of each line above it that is not a comment."""
    titles: dict[int, list[str]] = {}
    under_names = False
    for line, text in ledger.left():
        if not (fields := dialect.split(with_sign(_parts(text)[0][:100_000]))):
            continue
        is_count = len(fields) == 1 < width and fields[0].isdecimal()
        is_names = names_in(text) is not None
        is_known = is_count or is_names or (not fields[0] and _numbers_columns(fields[1:]))
        if not is_known and _is_first_row(fields, dialect, width, under_names):
            return line, titles
        titles[line], under_names = fields, under_names or is_names
        if len(titles) > MAX_TITLES:
            raise FormatError(
                f"the first {MAX_TITLES:,} lines hold no row of numbers; give a table"
            )
    labelled = (line for line, fields in titles.items() if _has_label(fields))
    first = next(labelled, None)  # the rows of a short transposed table pass for titles
    return first, {line: fields for line, fields in titles.items() if first and line < first}


def _is_footer(fields: list[str], dialect: Dialect, width: int) -> bool:
    """Whether a line under the rows is prose. One that has the shape of a row is a bad row."""
    is_word = not (starts_a_number(fields[0]) or is_missing(fields[0]) or not fields[0])
    return is_word and not (len(fields) == width and any(_numeric(fields, dialect)))


def read_table(ledger: Ledger, dialect: Dialect | None = None) -> FileTable:
    """Take the rows. Between them, a line is a row unless it is a comment or heads a block."""
    sample = _sample(ledger)
    dialect = dialect or dialect_of(sample)
    counts = Counter(len(dialect.split(line)) for line in sample).most_common(1)
    width = counts[0][0] if counts else 0
    first, titles = _header(ledger, dialect, width)
    lines, rows, empty, prose = array("l"), list[str](), list[int](), list[int]()
    repeated = {tuple(fields) for fields in titles.values() if not fields[0].isdecimal()}
    for line, text in ledger.left() if first else ():
        if len(text) > MAX_LENGTH and _TOO_LONG.search(text):
            raise FormatError(
                f"line {line} has a number of over {MAX_LENGTH} characters; shorten it"
            )
        if line < (first or 0):
            continue
        content, comment = _parts(text)
        if not content:
            if _EMPTY_ROW.fullmatch(text):
                empty.append(line)
            continue
        is_row = content[0] in "0123456789-" or not rows or starts_a_number(content)
        if not is_row and (fields := dialect.split(with_sign(content))):
            if tuple(fields) in repeated or _is_statement(fields, dialect):
                continue
            if starts_a_number(rows[0]) and _is_footer(fields, dialect, width):
                prose.append(line)
                continue
        if prose:
            raise FormatError(
                f"line {prose[0]} is not a row of numbers; mend the line, or put # before it"
            )
        lines.append(line)
        rows.append(content)
        ledger.take(line, comment)
    gaps = [str(line) for line in empty if line < lines[-1]]
    name = shortened(f"empty row{'s at lines' if gaps[1:] else ' at line'} {', '.join(gaps[:50])}")
    unused = (Unused(name, is_excused=True),) if gaps else ()
    return _with_counts(FileTable(lines, rows, ledger, dialect, unused=unused), titles)


def _numbers_columns(fields: list[str]) -> bool:
    return bool(fields) and fields == [str(j) for j in range(len(fields))]


def _with_counts(table: FileTable, titles: dict[int, list[str]]) -> FileTable:
    """Take the lines above the rows that count them, or that number the columns as pandas does."""
    for line, fields in titles.items():
        if len(fields) == 1 and fields[0].isdecimal():
            if fields[0].lstrip("0") != str(len(table.rows)):
                raise FormatError(
                    f"line {line} has only {shorten(fields[0])}, which is not the number of rows, "
                    f"{len(table.rows)}; mend the line, or put # before it"
                )
            note = "counts the rows"
        elif not fields[0] and _numbers_columns(fields[1:]):
            note = "numbers the columns"
        else:
            continue
        table.ledger.take(line, dict(table.header())[line].partition("#")[2])
        table = replace(table, notes=(*table.notes, f"line {line} {note}"))
    return table


def _has_label(fields: list[str]) -> bool:
    """Whether a row is a column's name and then two numbers or more."""
    numbers = all(map(starts_a_number, fields[1:]))
    return len(fields) > 2 and numbers and name_of(fields[0]).role is not None


def _without_counts(table: FileTable) -> FileTable:
    """The table less a first row that gives its shape, or that numbers its columns from 0."""
    first, rest = table.fields(0), len(table.rows) - 1
    second = table.fields(1) if rest > 2 else []
    if len(second) < 2:
        return table
    is_indexed = len(first) == len(second) - 1
    later = (table.fields(row)[is_indexed:] for row in range(1, min(len(table.rows), 100)))
    has_integers = any(re.fullmatch(r"[+-]?\d+", field) for row in later for field in row)
    if first == [str(rest), str(len(second))] and (len(second) > 2 or "." in table.rows[1]):
        note = "counts the rows"
    elif _numbers_columns(first) and not has_integers:  # pandas writes a point in every number
        note = "numbers the columns"
    else:
        return table
    notes = (*table.notes, f"line {table.lines[0]} {note}")
    return replace(table, lines=table.lines[1:], rows=table.rows[1:], notes=notes)


def _upright(table: FileTable) -> FileTable:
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
    labelled = not any(starts_a_number(row[0]) or is_missing(row[0]) for row in rows)
    columns = list(zip(*rows))
    names: list[Name] | None = [name_of(label) for label in columns[0]] if labelled else None
    return replace(
        table,
        lines=range(1, len(columns) + 1 - labelled),
        rows=["\t".join(column) for column in columns[labelled:]],
        dialect=Dialect("\t", table.dialect.decimal_comma),
        names=names,
        notes=(*table.notes, "the table is transposed, so each line in this report is a column"),
        first_line=table.lines[0],
    )


def arranged(table: FileTable) -> FileTable:
    """The table with a point in each row. One whose header names its columns is so already."""
    width = len(table.fields(0))
    is_named = any(names_in(text, width) for _, text in table.header()[-NEAREST:])
    return table if is_named else _upright(_without_counts(table))
