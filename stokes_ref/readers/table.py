"""A table: a file's rows as text, with all else that the file holds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from gmpy2 import mpq

from ..errors import FormatError
from ..numerics.text import Written
from .column import Column
from .fields import TABS, Dialect, is_missing, starts_a_number
from .header import NamedValue
from .ledger import Ledger, Unused, holds_number
from .limits import MAX_COLUMNS, check_rows
from .names import Name

FIRST_ROWS = 20  # from which a column is judged to be one of numbers


@dataclass(frozen=True)
class FileTable:
    """A file's rows. What is left of its lines is in `ledger`.

    `names` are given where the format itself names the columns. `notes` say how the file was read.
    `statements` and `unused` are those that are not lines of the ledger.
    """

    lines: Sequence[int]
    rows: list[str]
    ledger: Ledger = field(default_factory=Ledger)
    dialect: Dialect = TABS
    names: list[Name] | None = None
    notes: tuple[str, ...] = ()
    statements: tuple[NamedValue, ...] = ()
    unused: tuple[Unused, ...] = ()
    first_line: int = 0  # of the file's rows, if `lines` counts something else
    places: dict[str, tuple[mpq, ...]] = field(default_factory=dict)  # of each gauge: x, y and z
    copies: frozenset[int] = frozenset()  # the columns that were found to repeat another
    is_from_bed: bool = False

    def __post_init__(self) -> None:
        if not self.rows:
            raise FormatError(
                "the file has no rows of numbers; give a profile, spectrum, flow or table"
            )
        check_rows(len(self.rows))

    def header(self) -> list[tuple[int, str]]:
        """What is left of the lines above the rows."""
        above = []
        for line, text in self.ledger.left():
            if line >= (self.first_line or self.lines[0]):
                break
            above.append((line, text))
        return above

    def fields(self, row: int) -> list[str]:
        """One row's fields."""
        return self._split(self.rows[row])

    @cached_property
    def _split(self) -> Callable[[str], list[str]]:
        return lru_cache(1)(self.dialect.split)  # the gauges of a row are read in turn

    @cached_property
    def widths(self) -> range:
        """How many columns there are: from those that every row fills, to the last remark.

        Raises FormatError if the rows differ in their numbers.
        """
        usual = Counter(map(_count, map(self.dialect.split, self.rows[:1000]))).most_common(1)[0][0]
        widest = usual
        for line, fields in zip(self.lines, map(self.dialect.split, self.rows)):
            widest = max(widest, len(fields))
            if _count(fields) != usual:
                raise FormatError(
                    f"line {line} has {_count(fields)} numbers where the other rows have {usual}; "
                    "mend it, or put # before it"
                )
        if widest > MAX_COLUMNS:
            raise FormatError(
                f"the rows have {widest} fields, over the limit {MAX_COLUMNS}; write a point a row"
            )
        return range(usual or widest, widest + 1)

    def number(self, row: int, index: int) -> Written:
        """A field that must be a finite number."""
        return self.dialect.finite(self.lines[row], _field(self.fields(row), index))

    def column(self, index: int) -> Column:
        """A column of numbers."""
        return Column.of_cells(len(self.rows), lambda row: self.number(row, index))

    def is_index(self, index: int) -> bool:
        """Whether a column counts the rows, from 0 or from 1."""
        cells = (_field(fields, index) for fields in map(self.dialect.split, self.rows))
        numbers = (self.dialect.number(cell[:200]) for cell in cells)
        first = next(numbers)
        return (
            first is not None
            and first.value in (0, 1)
            and all(n and n.value == first.value + j for j, n in enumerate(numbers, 1))
        )

    def with_numbers(self, indexes: list[int]) -> set[int]:
        """Which of these columns hold a number. One that is mostly numbers must be sound."""
        first = [self.fields(row) for row in range(min(len(self.rows), FIRST_ROWS))]
        numeric = {
            j
            for j in indexes
            if 2 * sum(bool(self.dialect.number(_field(f, j)[:200])) for f in first) > len(first)
        }
        found, wanted = set(numeric), set(indexes)
        for line, fields in zip(self.lines, map(self.dialect.split, self.rows)) if indexes else ():
            for j in numeric:
                self.dialect.finite(line, _field(fields, j))
            found.update(j for j, f in enumerate(fields) if j in wanted and holds_number(f))
            wanted -= found
        return found


def _field(fields: list[str], index: int) -> str:
    return fields[index] if index < len(fields) else ""


def _count(fields: list[str]) -> int:
    """The fields up to the last that starts like a number, or stands for a missing one."""
    count = len(fields)
    while count and not (starts_a_number(fields[count - 1]) or is_missing(fields[count - 1])):
        count -= 1
    return count
