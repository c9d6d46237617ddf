"""A file's rows and stated numbers against its wave."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..formats.command import with_flags
from ..numerics.precision import log10
from ..numerics.text import MAX_DIGITS, significant
from ..readers.header import Claim
from ..readers.sheet import Document, Sheet, Unused
from .claims import CheckedClaims, check_claims, row_claims
from .coverage import lack_of_rows
from .drift import measure
from .finding import Finder
from .found import Found
from .kinds import KINDS
from .potential import with_offset
from .report import Report
from .request import Request
from .score import Score
from .sums import sampled

SPARE = 6  # digits of the true wave beyond the file's
FIRST_TRY = 260  # a longer file is first tried at these digits, in case it is far worse than long
LEAST_SHOWN = 6  # digits of the wave's numbers in a report, unless they were fitted


@dataclass(frozen=True)
class Judgement:
    """Each sheet as samples, with its score; the claims; and what the rows lack to test a fit."""

    document: Document
    request: Request
    found: Found
    samples: list[Sheet]
    scores: list[Score]
    claims: CheckedClaims
    lacking: str | None

    @property
    def worst(self) -> int:
        """Which sheet has the lowest score."""
        return min(range(len(self.scores)), key=lambda j: self.scores[j].digits)

    @property
    def digits(self) -> float:
        """The score of the whole file, which is the worst of all."""
        return 0 if self.lacking else min(s.digits for s in (*self.scores, *self.claims.scores))

    def _is_applied(self, claim: Claim) -> bool:
        """Whether a claim states a convention under which rows were scored."""
        conventions, role = self.found.statement.conventions, claim.role or ""
        columns = [set(sheet.values) for sheet in self.samples]
        applied = {"level": conventions.level}
        if any("pressure" in roles for roles in columns):
            applied["density"] = conventions.density
        if any(not roles & {"t", "phase", "k"} for roles in columns):
            applied["t"] = conventions.time
        return claim.firm and applied.get(role) == claim.number.value

    def report(self, require: float) -> Report:
        """The verdict, with no explanation."""
        found, result, document = self.found, self.scores[self.worst], self.document
        unused = [Unused(c.name) for c in self.claims.rest if not self._is_applied(c)]
        if document.options and document.options != found.wave.selection.options():
            unused += [Unused("the file's own command")] * bool(self.request.selector)
        good = math.floor(max(self.scores[0].digits, 0))
        shown = max(2, good - 1) if found.fitted else max(LEAST_SHOWN, good)
        moves = [
            f"{name} was moved to {significant(found.statement.numbers[name], shown)}, which is "
            "within the rounding of the file's number"
            for name in found.moved
        ]
        constant, growth = (significant(c, LEAST_SHOWN) for c in found.potential_offset)
        moves += [
            f"the potential is ours plus {constant}"
            + f", and {growth} times t" * bool(found.potential_offset[1])
            + "; that changes no flow, and is no error"
        ] * any(found.potential_offset)
        drift, gauges = measure(found, list(zip(self.samples, self.scores)))
        moves += [drift.lacking] if drift and drift.lacking else []
        return Report.of(
            [*document.unused, *unused],
            self.request.strict,
            layout=document.layout,
            wave=found.as_dict(shown),
            require=require,
            score=result,
            sheet=self.samples[self.worst],
            claims=self.claims.checks,
            notes=[*document.notes, *moves],
            others=(*(s for s in self.scores if s is not result), *self.claims.scores),
            lacking=self.lacking and with_flags(self.lacking),
            drift=drift,
            gauges=tuple(gauges),
        )


def digits_shown(sheets: list[Sheet]) -> int:
    """The digits of the wave that these sheets need: those that they could score, and some."""
    digits = 0.0
    for sheet in sheets:
        digits = max([digits, *(max(column.digits) for column in sheet.columns.values())])
        for role in sheet.scored if sheet.kind in KINDS else ():
            values = sheet.values[role][:: max(1, len(sheet.lines) // 2000)]
            if sheet.rounding[role] and (largest := max(map(abs, values))):
                digits = max(digits, log10(largest) - log10(sheet.rounding[role]))
    return min(max(math.ceil(digits) + SPARE, 16), MAX_DIGITS)


def _judge_at(document: Document, request: Request, main: Sheet, digits: int) -> Judgement:
    finder = Finder(document, request, main, digits)
    KINDS[main.kind].check(main, finder.stated.conventions)
    found, samples, scores, claims = finder.find(), [], [], list(document.claims)
    if document.options is None:  # our own files have our own constants
        found = with_offset(found, document.sheets)
    for sheet in document.sheets:
        if sheet.kind == "scalars":
            claims += row_claims(sheet)
            continue
        comparison = found.comparison(len(sheet.lines))
        with found.wave.state.working():
            samples.append(sampled(sheet, comparison.viewer()))
        scores.append(comparison.score(samples[-1]))
    lacking = lack_of_rows(samples[0], found, len(found.fitted))
    return Judgement(
        document, request, found, samples, scores, check_claims(claims, found), lacking
    )


def judge(document: Document, request: Request) -> Judgement:
    """Find the file's wave, and compare every sheet and every claim with it."""
    main = sampled(document.sheets[0])
    needed = digits_shown(
        [main, *(s for s in document.sheets[1:] if s.kind in (*KINDS, "scalars"))]
    )
    judgement = _judge_at(document, request, main, min(needed, FIRST_TRY))
    if needed > FIRST_TRY and judgement.digits > FIRST_TRY - 2 * SPARE:
        return _judge_at(document, request, main, needed)
    return judgement
