"""Blocks of rows, each under a line such as ``# t = 1``, which gives them one more column."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from ..errors import FormatError
from .column import Column
from .header import Claim
from .names import name_of

PLACES = ("t", "phase", "x", "y", "z")
WATCHED = 20  # rows, from end to end, whose places are looked for among the others


def block_heads(role: str, claims: list[Claim], lines: Sequence[int]) -> list[Claim]:
    """The claims that state a coordinate, if any of them stands between the rows.

    They are those of its role, or else those of its name whose values change.
    """
    heads = [claim for claim in claims if claim.role == role]
    if not heads:
        loose = (claim for claim in claims if not (claim.role and claim.firm))
        named = [claim for claim in loose if name_of(claim.name.split()[-1]).role == role]
        heads = named if len({claim.number.value for claim in named}) > 1 else []
    return heads if any(lines[0] < head.line <= lines[-1] for head in heads) else []


def block_column(heads: list[Claim], lines: Sequence[int]) -> tuple[Column, list[Claim]]:
    """For each row, the last number above it or on its line; and the heads that no row takes."""
    by_row = {bisect_left(lines, head.line): head for head in heads}
    if 0 not in by_row:
        raise FormatError(
            f"line {heads[0].line} heads a block of rows, and the rows above it have no such line; "
            "put one above each block"
        )
    by_row.pop(len(lines), None)  # a footer heads nothing
    starts, taken = sorted(by_row), set(by_row.values())
    column = Column.of_cells(
        len(lines), lambda row: by_row[starts[bisect_left(starts, row + 1) - 1]].number
    )
    return column, [head._replace(role=None) for head in heads if head not in taken]


def check_told_apart(columns: dict[str, Column], unread: list[str]) -> None:
    """Refuse rows that go over the same places again, if what is `unread` may say why.

    They would all be scored at one time, and so a wave that never moves would pass.
    """
    places = [columns[role].values for role in PLACES if role in columns]
    if not unread or not places:
        return
    count = len(places[0])
    watched = set(zip(*(values[:: max(1, count // WATCHED)] for values in places)))
    visits = Counter(place for place in zip(*places) if place in watched)
    if min(visits.values()) > 1:
        raise FormatError(
            f"the rows go over the same places again, and what may tell them apart is not known "
            f"({unread[0]}); give t or x itself, in a column or above each block as in '# t = 1.5'"
        )
