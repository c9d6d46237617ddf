"""The report that `verify` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..formats.sheet import Sheet
from ..numerics.isolation import isolated
from ..numerics.precision import log10
from ..numerics.text import scientific
from ..pickling import pickled_by_name
from .cause import Cause, floor_tenth
from .claims import ClaimCheck
from .score import Score, Worst

DEFAULT_MARK = 2


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Report:
    """How a file compares with the true wave. It is truthy if the file passes.

    `digits` is −log₁₀ of the largest error over its scale, capped by the digits that the file
    carries. The scale is H for lengths, the largest value for a field, and the value itself in
    a table of scalars.
    """

    layout: str
    wave: dict[str, Any]
    require: float
    score: Score
    sheet: Sheet
    claims: list[ClaimCheck]
    causes: list[Cause]
    notes: list[str]
    remarks: list[str]

    @property
    def digits(self) -> float:
        """The correct digits, rounded down to a tenth."""
        return floor_tenth(self.score.digits)

    @property
    def column_digits(self) -> dict[str, float]:
        """The correct digits of each scored column; `digits` is the least."""
        worst = {name: max(map(abs, errors)) for name, errors in self.score.errors.items()}
        return {
            name: floor_tenth(min(-log10(e), self.score.carried))
            for name, e in worst.items()
            if e or name != "y"
        }

    @property
    def worst(self) -> Worst:
        """The row with the largest error."""
        return self.score.worst

    @property
    def verdict(self) -> str:
        """One of "pass", "fail", or "unclear" if the file has too few digits for the mark."""
        if self.score.digits + 1e-9 >= self.require:
            return "pass"
        return (
            "unclear"
            if self.score.within_rounding and self.score.carried < self.require + 1
            else "fail"
        )

    @property
    def hints(self) -> list[str]:
        """The likely causes of the error, in words."""
        return [*map(str, self.causes), *self.remarks]

    def __bool__(self) -> bool:
        return self.verdict == "pass"

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref verify --json` prints."""
        return {
            "verdict": self.verdict,
            "digits": self.digits,
            "require": self.require,
            "file_digits": floor_tenth(min(self.score.written, self.score.carried)),
            "column_digits": self.column_digits,
            "layout": self.layout,
            "rows": len(self.sheet.lines),
            "wave": self.wave,
            "max_error": scientific(self.score.largest, 2),
            "rms_error": scientific(self.score.rms, 2),
            "worst": self.worst.as_dict(),
            "claims": [dict(vars(claim)) for claim in self.claims],
            "hints": self.hints,
            "causes": [cause.as_dict() for cause in self.causes],
            "notes": self.notes,
        }

    def __str__(self) -> str:
        data, worst = self.as_dict(), self.worst
        wave = ", ".join(f"{k} {v}" for k, v in self.wave.items() if k not in ("source", "options"))
        lines = [
            f"{self.verdict}: {self.digits} correct digits "
            f"(pass mark {self.require:g}; the file carries {data['file_digits']})",
            f"layout   {self.layout}, {data['rows']} points compared",
            f"wave     from the {self.wave['source']}: {wave}",
            "columns  "
            + ", ".join(f"{name} {digits}" for name, digits in self.column_digits.items()),
            f"error    largest {data['max_error']}, rms {data['rms_error']}, relative to the scale",
            f"worst    line {worst.line}: {worst.column} is {worst.value} "
            f"and should be {worst.expected}",
            *(
                f"header   line {c.line}: {c.name} = {c.stated} "
                + ("holds" if c.holds else f"does not hold; it is {c.true}")
                for c in self.claims
            ),
            *(f"hint     {hint}" for hint in self.hints),
            *(f"note     {note}" for note in self.notes),
        ]
        return "\n".join(lines)
