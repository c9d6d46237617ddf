"""A likely cause of an error, as a report holds it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..pickling import pickled_by_name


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
