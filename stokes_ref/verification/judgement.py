"""A file against its wave, under what is stated: its scores, and whether they are evidence."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from ..numerics.precision import log10
from ..numerics.text import MAX_DIGITS
from ..readers.sheet import Document, Sheet
from .claims import CheckedClaims, check_claims, summary_claims
from .finding import Finder
from .fitting import some_rows
from .found import Found
from .kinds import KINDS
from .request import Conventions, Request, Setting, setting_of
from .score import Score
from .sums import sampled

SPARE = 6  # digits of the true wave beyond the file's
FIRST_TRY = 260  # a longer file is first tried at these digits, in case it is far worse than long
WIDEST_GAP = 0.2  # of a fitted wavelength, between rows or their mirror images


@dataclass(frozen=True)
class Judgement:
    """Each sheet as samples, with its score; the claims; and what the evidence lacks."""

    document: Document
    request: Request
    setting: Setting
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


def points_needed(fitted: int) -> int:
    """The least data that tests so many fitted numbers."""
    return 3 * fitted + 3


def lack_of_evidence(
    sheet: Sheet, found: Found, conventions: Conventions, fitted: int
) -> str | None:
    """What rows lack, if they say too little more than the numbers that were fitted to them."""
    if not fitted:
        return None
    rows, comparison = some_rows(sheet, 2000), found.comparison(conventions)
    with comparison.working(rows):
        places = set(KINDS[sheet.kind].places(rows, comparison.viewer()))
    remedy = (
        "add rows over a whole wavelength, or name the wave with `height` and `length`, or `ka`"
    )
    if len(places) < points_needed(fitted):
        return (
            f"a wave fitted to the rows needs {points_needed(fitted)} distinct points to test it, "
            f"and they have {len(places)}; {remedy}"
        )
    angles = sorted({0.0, math.pi, *(place[0] for place in places)})
    if (gap := max(b - a for a, b in pairwise(angles))) > 2 * math.pi * WIDEST_GAP:
        return f"the rows leave {gap / math.pi:.0%} of the fitted wave untested; {remedy}"
    return None


def judge_against(
    document: Document, request: Request, setting: Setting, found: Found
) -> Judgement:
    """Compare every sheet and every claim with a wave."""
    samples, scores, claims = [], [], list(document.claims)
    for sheet in document.sheets:
        if sheet.kind == "scalars":
            claims += summary_claims(sheet)
            continue
        comparison = found.comparison(setting.conventions, len(sheet.lines))
        with found.wave.state.working():
            rows = sampled(sheet, comparison.viewer())
        if rows is not None:
            samples.append(rows)
            scores.append(comparison.score(rows))
    lacking = lack_of_evidence(samples[0], found, setting.conventions, len(found.fitted))
    checked = check_claims(claims, found)
    return Judgement(document, request, setting, found, samples, scores, checked, lacking)


def _judge_at(document: Document, request: Request, main: Sheet, digits: int) -> Judgement:
    setting = setting_of(document, request)
    KINDS[main.kind].check(main, setting.conventions)
    finder = Finder(document, main, setting, digits)
    if request.selector:
        return judge_against(
            document, request, setting, finder.named(request.of_the_wave(), "options")
        )
    judged = judge_against(document, request, setting, finder.from_header() or finder.from_data())
    if judged.lacking and (stated := finder.from_header(refine=False)):  # they can't refine it
        return judge_against(document, request, setting, stated)
    return judged


def judge(document: Document, request: Request) -> Judgement:
    """Find the file's wave, and compare the file with it."""
    main = sampled(document.sheets[0]) or document.sheets[0]
    if "coefficient" in main.values:  # a spectrum that does not say whether it is in x or in u
        note = "the spectrum names no variable, and fits best in {}; --columns k,{} settles it"
        readings = [
            replace(
                document,
                sheets=[main.renamed("coefficient", role)],
                notes=[*document.notes, note.format(v, role)],
            )
            for role, v in (("eta_k", "x"), ("y_k", "u"))
        ]
        return max(
            (judge(reading, request) for reading in readings), key=lambda j: j.scores[0].digits
        )
    needed = digits_shown(
        [main, *(s for s in document.sheets[1:] if s.kind in (*KINDS, "scalars"))]
    )
    judgement = _judge_at(document, request, main, min(needed, FIRST_TRY))
    if needed > FIRST_TRY and judgement.digits > FIRST_TRY - 2 * SPARE:
        return _judge_at(document, request, main, needed)
    return judgement
