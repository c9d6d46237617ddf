"""The report that `verify` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..numerics.isolation import isolated
from ..numerics.precision import log10
from ..numerics.text import scientific
from ..pickling import pickled_by_name
from ..readers.sheet import Sheet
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
    carries. The scale is H for lengths, the largest value of the wave's part for a field, and
    the value itself in a table of scalars.

    Attributes:
        layout: The kind of file that it was read as.
        wave: The wave that it was compared with, and where that came from.
        require: The pass mark, in digits.
        score: The worst of the rows' comparisons, and `others` the rest.
        sheet: The rows of that comparison, as they were read.
        claims: Each number of the header that was compared, and whether it holds.
        causes: The likely causes of the error; each has the score that mending it would give.
        notes: What the reader took for granted.
        remarks: Hints that promise no score.
        lacking: Why the rows are too few to test a fitted wave, if they are.
        not_scored: The columns and stated numbers that were not compared.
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
    others: tuple[Score, ...] = ()
    not_scored: tuple[str, ...] = ()
    lacking: str | None = None

    def _scores(self) -> list[Score]:
        return sorted((self.score, *self.others), key=lambda score: score.digits)

    @property
    def digits(self) -> float:
        """The correct digits, rounded down to a tenth; 0 if the rows are no evidence."""
        return 0.0 if self.lacking else floor_tenth(self._scores()[0].digits)

    @property
    def column_digits(self) -> dict[str, float]:
        """The correct digits of each scored column and wrong claim; `digits` is the least."""
        digits: dict[str, float] = {}
        for score in (self.score, *self.others):
            for name, errors in score.errors.items():
                worst = max(map(abs, errors))
                if (
                    name != "y"
                    or "x_tilde" in score.errors
                    or len(score.errors) == 1
                    or worst > score.largest / 1000
                ):
                    own = floor_tenth(min(-log10(worst), score.carried))
                    digits[name] = min(own, digits.get(name, own))
        return digits

    @property
    def worst(self) -> Worst:
        """The row, or the claim, with the largest error."""
        return self._scores()[0].worst

    @property
    def verdict(self) -> str:
        """One of "pass", "fail", or "unclear" if the file has too few digits or rows to tell."""
        short = [score for score in self._scores() if score.digits + 1e-9 < self.require]
        if any(not score.within_rounding or score.carried >= self.require + 1 for score in short):
            return "fail"
        return "unclear" if short or self.lacking else "pass"

    @property
    def hints(self) -> list[str]:
        """The likely causes of the error, in words."""
        return [*filter(None, [self.lacking]), *map(str, self.causes), *self.remarks]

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
            "max_error": scientific(self._scores()[0].largest, 2),
            "rms_error": scientific(self._scores()[0].rms, 2),
            "worst": self.worst.as_dict(),
            "claims": [dict(vars(claim)) for claim in self.claims],
            "hints": self.hints,
            "causes": [cause.as_dict() for cause in self.causes],
            "notes": self.notes,
            "not_scored": list(self.not_scored),
        }

    def __str__(self) -> str:
        data, worst = self.as_dict(), self.worst
        wave = ", ".join(
            f"{k} {v}" for k, v in self.wave.items() if v and k not in ("source", "options")
        )
        lines = [
            f"{self.verdict}: {self.digits} correct digits "
            f"(pass mark {self.require:g}; the file carries {data['file_digits']})",
            f"layout   {self.layout}, {data['rows']} points compared",
            f"wave     from the {self.wave['source']}: {wave or self.wave['options']}",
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
            *[f"note     not scored: {', '.join(self.not_scored[:20])}"] * bool(self.not_scored),
            *(f"note     {note}" for note in self.notes),
        ]
        return "\n".join(lines)
