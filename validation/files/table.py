"""What a writer is given: columns of text, and the numbers that are stated around them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

Columns = dict[str, list[str]]
_LABELS = {"height": "H", "length": "L", "gravity": "g", "steepness": "H/L", "speed": "c"}


class TrueTable(NamedTuple):
    """A name may have a unit, as "x [mm]" does, and so may a stated number, as "3 mm" does."""

    columns: Columns
    header: dict[str, str]
    footer: dict[str, str]

    @property
    def count(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def stated(self) -> dict[str, str]:
        """The numbers of the header and the footer, without their units."""
        return {name: text.split()[0] for name, text in {**self.header, **self.footer}.items()}


Writer = Callable[[TrueTable], bytes]


def name_and_unit(name: str) -> tuple[str, str]:
    bare, _, unit = name.partition(" [")
    return bare, unit.rstrip("]")


def rows(columns: Columns, separator: str = " ") -> str:
    return "".join(separator.join(row) + "\n" for row in zip(*columns.values()))


def comment(numbers: dict[str, str], mark: str = "#") -> str:
    pairs = ", ".join(f"{_LABELS.get(name, name)} = {text}" for name, text in numbers.items())
    return f"{mark} {pairs}\n" if pairs else ""


def instants(table: TrueTable) -> dict[str, Columns]:
    """The other columns at each time, which is the first column."""
    (_, times), *others = table.columns.items()
    return {
        time: {name: [v for v, t in zip(values, times) if t == time] for name, values in others}
        for time in dict.fromkeys(times)
    }
