"""A likely cause of an error, and the choice among several."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..pickling import pickled_by_name

GAIN = 1.5  # the digits that a cause must explain


def floor_tenth(digits: float) -> float:
    """A score as it is reported: rounded down, and never under 0."""
    return max(0.0, math.floor(max(digits, 0) * 10 + 1e-9) / 10)


@pickled_by_name
@dataclass(frozen=True)
class Cause:
    """A likely cause, and the score that the file would have without it."""

    name: str
    text: str
    digits: float
    options: tuple[str, ...] = ()  # the words that, added to the command, give that score

    def __str__(self) -> str:
        added = f"with {' '.join(self.options)} " if self.options else ""
        return f"{self.text}; {added}the score would then be {floor_tenth(self.digits)}"

    def as_dict(self) -> dict[str, Any]:
        """The cause as JSON."""
        options = {"options": list(self.options)} if self.options else {}
        return {"cause": self.name, "digits": floor_tenth(self.digits), **options}


def best_of(causes: list[Cause]) -> list[Cause]:
    """The best of each name, if it is within a digit and a half of the best of all."""
    top = max((c.digits for c in causes), default=0)
    kept: dict[str, Cause] = {}
    for cause in sorted(causes, key=lambda c: -c.digits):
        if cause.digits > top - GAIN:
            kept.setdefault(cause.name, cause)
    return list(kept.values())
