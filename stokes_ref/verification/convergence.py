"""One run at several resolutions: its errors, and the orders that they show."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import gmpy2
from gmpy2 import mpq

from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.precision import PLANNING_BITS, precision
from ..numerics.text import exact, exact_text, is_array, printable, scientific, significant
from ..pickling import pickled_by_name
from .report import Report

ORDER_DIGITS = 3


def checked_resolutions(resolutions: Any, count: int) -> list[mpq] | None:
    """The resolutions of so many files, if they are given."""
    if count < 1 + (resolutions is not None):
        raise InputError("an order needs two files or more; give one for each resolution")
    if resolutions is None:
        return None
    given = resolutions.split(",") if isinstance(resolutions, str) else resolutions
    numbers = [exact(n, "`resolutions`") for n in (given if is_array(given) else [given])]
    if len(numbers) != count:
        raise InputError(
            f"`resolutions` has {len(numbers)} numbers for {count} files; give one each"
        )
    if not all(a < b for a, b in pairwise([0, *numbers])):
        raise InputError(
            "`resolutions` must be positive and rise; put the coarsest first, and 1/h for a step h"
        )
    return numbers


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Convergence:
    """One run at several resolutions, coarsest first. It is truthy if the last file passes.

    Attributes:
        names: The name of each file.
        files: The Report of each.
        resolutions: The N of each.
    """

    names: list[str]
    files: list[Report]
    resolutions: list[mpq]

    @classmethod
    def of(cls, names: Sequence[str], files: list[Report], given: list[mpq] | None) -> Convergence:
        """With no resolutions given, each is the number of points."""
        return cls(list(names), files, given or [mpq(len(file.sheet.lines)) for file in files])

    @property
    def orders(self) -> list[str | None]:
        """ln(e₁/e₂)/ln(N₂/N₁) for each neighbouring pair, as text; None where it is not defined."""
        pairs = pairwise(zip((file.max_error for file in self.files), self.resolutions))
        with precision(PLANNING_BITS):
            return [
                significant(gmpy2.log(coarse / fine) / gmpy2.log(more / fewer), ORDER_DIGITS)
                if coarse and fine and more > fewer
                else None
                for (coarse, fewer), (fine, more) in pairs
            ]

    @property
    def notes(self) -> list[str]:
        """What makes an order doubtful, or leaves it out."""
        notes = [
            f"the error of {name} is no more than its rounding; write more digits to see its order"
            for name, file in zip(self.names, self.files)
            if file.score.within_rounding
        ]
        if any(a >= b for a, b in pairwise(self.resolutions)):
            notes.append(
                "the numbers of points do not rise, so they give no order; give --resolutions"
            )
        if len({file.wave["options"] for file in self.files}) > 1:
            notes.append(
                "the files were compared with different waves; name the one that they share"
            )
        return notes

    def __bool__(self) -> bool:
        return bool(self.files[-1])

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref verify FILE FILE --json` prints."""
        return {
            "files": [{"file": n, **file.as_dict()} for n, file in zip(self.names, self.files)],
            "resolutions": [
                int(n) if n.denominator == 1 else exact_text(n) for n in self.resolutions
            ],
            "orders": self.orders,
            "notes": self.notes,
        }

    def __str__(self) -> str:
        rows = [("file", "N", "error", "order", "verdict")] + [
            (
                printable(name),
                exact_text(n),
                scientific(file.max_error, 3),
                order or "",
                file.verdict,
            )
            for name, n, file, order in zip(
                self.names, self.resolutions, self.files, [None, *self.orders]
            )
        ]
        widths = [max(map(len, column)) for column in zip(*rows)]
        table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        reports = [f"{row[0]}\n{file}" for row, file in zip(rows[1:], self.files)]
        notes = [f"note: {printable(note)}" for note in self.notes]
        return "\n\n".join([*reports, "\n".join(table + notes)])
