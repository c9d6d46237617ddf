"""A file's rows and stated numbers against its wave."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ..errors import InputError
from ..formats.command import with_flags
from ..numerics.precision import log10
from ..numerics.text import MAX_DIGITS, significant
from ..readers.header import Claim
from ..readers.sheet import Document, Sheet, Unused
from .claims import CheckedClaims, check_claims, row_claims
from .coverage import lack_of_rows, misses_the_wave
from .drift import measure
from .finding import Finder
from .found import Found, wave_of
from .kinds import KINDS
from .potential import with_offset
from .report import Report
from .request import Request
from .score import Score
from .statement import stated_by
from .sums import sampled

SPARE = 6  # digits of the true wave beyond the file's
FIRST_TRY = 260  # a longer file is first tried at these digits, in case it is far worse than long
FIRST_SOLITARY_TRY = 30  # the same for a solitary wave, whose time grows far faster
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


def _refuse_periodic(document: Document) -> None:
    """Refuse what has no meaning for a solitary wave."""
    for sheet in document.sheets:
        is_series = sheet.kind in ("spectrum", "harmonics", "potential", "poles")
        if is_series or "phase" in sheet.values or document.scaled_by:
            raise InputError(
                f"the file was read as a {document.layout}, and a solitary wave has no spectrum, "
                "phase or wavelength; give rows by x or t, and name them with `columns`"
            )


def _for_far_times(found: Found, sheets: list[Sheet]) -> Found:
    """The solitary wave with the digits of c that place its crest, to a part of its width Q²."""
    wave, (time, comparison) = found.wave, (found.statement.conventions.time, found.comparison())
    latest = max(max(map(abs, sheet.values.get("t") or [time])) for sheet in sheets)
    with comparison.working(sheets[0]):
        view = comparison.viewer()
        far = log10(view.speed * latest / (view.width * view.length * wave.state.q2) + 1)
    if far <= wave.evidence.supported_digits - wave.digits:
        return found
    return replace(found, wave=wave_of(wave.selection, wave.digits + math.ceil(far)))


def _judge_at(document: Document, request: Request, main: Sheet, digits: int) -> Judgement:
    finder = Finder(document, request, main, digits)
    KINDS[main.kind].check(main, finder.stated.conventions)
    found, samples, scores, claims = finder.find(), [], [], list(document.claims)
    if found.wave.solitary:
        found = _for_far_times(found, document.sheets)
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
    if found.wave.solitary:
        lacking = misses_the_wave(samples, found, document.options is not None)
    return Judgement(
        document, request, found, samples, scores, check_claims(claims, found), lacking
    )


def judge(document: Document, request: Request) -> Judgement:
    """Find the file's wave, and compare every sheet and every claim with it."""
    if is_solitary := stated_by(document, request).is_solitary:
        _refuse_periodic(document)
    main = sampled(document.sheets[0])
    needed = digits_shown(
        [main, *(s for s in document.sheets[1:] if s.kind in (*KINDS, "scalars"))]
    )
    tries = sorted({min(needed, FIRST_TRY), needed})
    while is_solitary and tries[0] > FIRST_SOLITARY_TRY:
        tries.insert(0, (tries[0] + 1) // 2)
    for digits in tries:
        if (judgement := _judge_at(document, request, main, digits)).digits <= digits - 2 * SPARE:
            break
    return judgement
