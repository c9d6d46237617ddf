"""A column of exact numbers. A long one is parsed again as it is read, to save memory."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from ..numerics.precision import log10
from ..numerics.text import Written
from ..pickling import pickled_by_name

LONG = 20_000  # rows


class Lazy(Sequence[Any]):
    """A list whose items are computed when they are asked for."""

    def __init__(self, length: int, item: Callable[[int], Any]) -> None:
        self._length, self._item = length, item

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self._length)[index]
        return self._item(chosen) if isinstance(chosen, int) else list(map(self._item, chosen))

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self[:],)


@pickled_by_name
@dataclass
class Column:
    """One column of numbers: exact values, and how each was written."""

    values: Sequence[mpq]
    digits: Sequence[int]
    places: Sequence[int]

    @classmethod
    def of(cls, numbers: Iterable[Written]) -> Column:
        """The column of these numbers."""
        cells = list(numbers)
        return cls([c.value for c in cells], [c.digits for c in cells], [c.place for c in cells])

    @classmethod
    def of_cells(cls, length: int, cell: Callable[[int], Written]) -> Column:
        """The column whose j-th number is cell(j)."""
        if length <= LONG:
            return cls.of(map(cell, range(length)))

        def part(field: int) -> Lazy:
            return Lazy(length, lambda j: cell(j)[field])

        return cls(part(0), part(1), part(2))

    def cell(self, row: int) -> Written:
        """One number."""
        return Written(self.values[row], self.digits[row], self.places[row])

    def times(self, factor: mpq) -> Column:
        """The column in a unit that is `factor` times smaller."""
        if factor == 1:
            return self
        return Column.of_cells(len(self.values), lambda j: converted(self.cell(j), factor))

    def thinned(self, count: int) -> list[mpq]:
        """About `count` of the values, or all, from end to end."""
        return list(self.values[:: max(1, len(self.values) // count)])


def converted(number: Written, factor: mpq) -> Written:
    """A number in a unit that is `factor` times smaller."""
    return Written(number.value * factor, number.digits, number.place + round(log10(factor)))
