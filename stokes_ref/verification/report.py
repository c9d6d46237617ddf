"""The report that `verify` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..numerics.isolation import isolated
from ..numerics.precision import log10
from ..numerics.text import printable, scientific
from ..pickling import pickled_by_name
from ..readers.sheet import Sheet, Unused
from .claims import ClaimCheck
from .drift import Drift, Gauge
from .score import Score, Worst, floor_tenth

DEFAULT_MARK = 2
MOST_LISTED = 20  # of the things that were not scored, in the text
_STRICT = "--strict passes no file with a number that was not used; leave a column out with _"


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
        not_scored: The lines, columns and stated numbers that were not compared.
        is_incomplete: Whether `strict` was asked for, and a number was left unused.
        drift: How the rows drift from the wave, if they have times.
        gauges: Each gauge or probe, if there are several.
    """

    layout: str
    wave: dict[str, Any]
    require: float
    score: Score
    sheet: Sheet
    claims: list[ClaimCheck]
    causes: list[Cause] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    others: tuple[Score, ...] = ()
    not_scored: tuple[str, ...] = ()
    lacking: str | None = None
    is_incomplete: bool = False
    drift: Drift | None = None
    gauges: tuple[Gauge, ...] = ()

    @classmethod
    def of(cls, unused: list[Unused], strict: bool, **fields: Any) -> Report:
        """The report on a file of which these things were not used."""
        names = tuple(dict.fromkeys(thing.name for thing in unused))
        is_incomplete = strict and not all(thing.is_excused for thing in unused)
        return cls(not_scored=names, is_incomplete=is_incomplete, **fields)

    def _scores(self) -> list[Score]:
        return sorted((self.score, *self.others), key=lambda score: score.digits)

    @property
    def digits(self) -> float:
        """The correct digits, rounded down to a tenth; 0 if the rows are no evidence."""
        return 0.0 if self.lacking else floor_tenth(self._scores()[0].digits)

    @property
    def max_error(self) -> Any:
        """The largest error over its scale."""
        return self._scores()[0].largest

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
        return "unclear" if short or self.lacking or self.is_incomplete else "pass"

    @property
    def hints(self) -> list[str]:
        """The likely causes of the error, in words."""
        return [
            *filter(None, [self.lacking, _STRICT * self.is_incomplete]),
            *map(str, self.causes),
            *self.remarks,
        ]

    def __bool__(self) -> bool:
        return self.verdict == "pass"

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref verify --json` prints."""
        gauges = {"gauges": [gauge.as_dict() for gauge in self.gauges]} if self.gauges else {}
        return {
            "verdict": self.verdict,
            "digits": self.digits,
            "require": self.require,
            "file_digits": floor_tenth(min(self.score.written, self.score.carried)),
            "column_digits": self.column_digits,
            "layout": self.layout,
            "rows": len(self.sheet.lines),
            "wave": self.wave,
            "max_error": scientific(self.max_error, 2),
            "rms_error": scientific(self._scores()[0].rms, 2),
            "worst": self.worst.as_dict(),
            "claims": [dict(vars(claim)) for claim in self.claims],
            "hints": self.hints,
            "causes": [cause.as_dict() for cause in self.causes],
            "notes": self.notes,
            "not_scored": list(self.not_scored),
            **({"drift": self.drift.as_dict() | gauges} if self.drift else {}),
            **gauges,
        }

    def _stated(self) -> list[str]:
        """The stated numbers: each that is wrong, with its digits, and then the others together."""
        digits = {(s.worst.line, s.worst.column): floor_tenth(s.digits) for s in self.others}
        lines = [
            f"line {c.line}: {c.name} = {c.stated} should be {c.true}; "
            f"it has {digits.get((c.line, c.name), 0.0)} correct digits"
            for c in self.claims
            if not c.holds
        ]
        wrong = {c.name for c in self.claims if not c.holds}
        rest = [s.digits for s in self._scores() if s.worst.column not in wrong]
        if len(wrong) == 1 and self.verdict == "fail" and min(rest, default=0) >= self.require:
            lines.append(f"the rest of the file is right, to {floor_tenth(min(rest))} digits")
        if right := dict.fromkeys(c.name for c in self.claims if c.name not in wrong):
            lines.append(f"right to their rounding: {', '.join(right)}")
        return lines

    def __str__(self) -> str:
        data, worst, count = self.as_dict(), self.worst, len(self.not_scored)
        terms = [f"pass mark {self.require:g}", f"the file carries {data['file_digits']}"]
        terms += [f"the wave's {' and '.join(self.wave.get('fitted', ()))} fitted to the rows"] * (
            "fitted" in self.wave
        )
        terms += [f"{count} thing{'s' * (count > 1)} not scored"] * bool(count)
        hidden = ("source", "options", "fitted", "moved")
        wave = ", ".join(
            k if v is True else f"{k} {v}" for k, v in self.wave.items() if v and k not in hidden
        )
        columns = ", ".join(f"{name} {digits}" for name, digits in self.column_digits.items())
        is_claim = any((c.line, c.name) == (worst.line, worst.column) for c in self.claims)
        parts = {
            "layout": [f"{self.layout}, {data['rows']} points compared"],
            "wave": [f"from the {self.wave['source']}: {wave or self.wave['options']}"],
            "digits": [columns],
            "worst": [
                f"line {worst.line}: {worst.column} is {worst.value} and should be "
                f"{worst.expected}; error {data['max_error']} of the scale, rms {data['rms_error']}"
            ]
            * (not is_claim),
            "stated": self._stated(),
            "drift": self.drift.lines() if self.drift else [],
            "gauge": list(map(str, self.gauges)),
            "hint": self.hints,
            "note": [f"not scored: {', '.join(self.not_scored[:MOST_LISTED])}"] * bool(count)
            + self.notes,
        }
        lines = [f"{self.verdict}: {self.digits} correct digits ({'; '.join(terms)})"]
        lines += [f"{label:9}{text}" for label, texts in parts.items() for text in texts]
        return "\n".join(map(printable, lines))
