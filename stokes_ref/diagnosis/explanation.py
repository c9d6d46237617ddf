"""A report with the likely causes of its error. Its verdict and its score stay as they are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from gmpy2 import mpq

from ..formats.command import with_flags
from ..formats.poles import SPARE_TABLE_DIGITS
from ..verification.coverage import HUMP, is_one_hump, rows_on_the_wave, some_rows
from ..verification.drift import Drift
from ..verification.judgement import Judgement
from ..verification.report import Cause, Report
from ..verification.scalar_table import ScalarTable
from .harmonics import harmonic_causes, missing_modes
from .hints import other_readings, unstated
from .hypotheses import GAIN, confusions
from .rows import bad_row, changes, factors
from .solitary import sech_squared
from .tables import table_causes
from .terms import blame

ROWS = 60  # on which a cause that no option mends is measured
NO_LIKENESS = 0.5  # digits that any wave of about the right size has
SAME_NUMBER = mpq(1, 500)  # a stated number this near to another scalar was meant as that


def _chosen(causes: Iterable[Cause], digits: float, most: float) -> list[Cause]:
    """The causes that gain on these digits and are near the best. One of `most` ends them."""
    kept: dict[str, Cause] = {}
    for cause in causes:
        if cause.digits >= max(digits, NO_LIKENESS) + GAIN:
            kept[cause.name] = max(kept.get(cause.name, cause), cause, key=lambda c: c.digits)
            if cause.digits > most - GAIN:
                break
    best = sorted(kept.values(), key=lambda cause: -cause.digits)
    return [cause for cause in best if cause.digits > best[0].digits - GAIN]


def _misnamed(judged: Judgement) -> Iterator[str]:
    """Claims that fail, but would hold under another name."""
    scalars = {} if judged.found.wave.solitary else judged.found.wave.solution.scalars
    failed = {score.worst.line for score in judged.claims.scores}
    for claim in (c for c in judged.document.claims if c.line in failed and c.role):
        for _, text, name, meant in confusions(claim.role or "", claim.number.value):
            if name in scalars and abs(mpq(meant) / mpq(scalars[name]) - 1) < SAME_NUMBER:
                yield f"in the header on line {claim.line}, {text}"


def _causes(judged: Judgement, is_suspect: bool, passes: bool) -> Iterator[Cause]:
    """Every cause that is tried, the cheaper first. One with no options must gain on the rows."""
    result, sheet = judged.scores[judged.worst], judged.samples[judged.worst]
    rows, is_fitted = some_rows(sheet, ROWS, [result.row]), bool(judged.found.fitted)
    if is_solitary := judged.found.wave.solitary:
        rows = rows_on_the_wave(sheet, ROWS // 2)

    def of_the_rows(*causes: Iterator[Cause]) -> Iterator[Cause]:
        tried = chain(*causes) if is_suspect and not (judged.lacking and is_fitted) else ()
        return (cause for cause in tried if cause.digits >= result.digits + GAIN)

    if sheet is judged.document.sheets[judged.worst]:
        yield from of_the_rows(bad_row(sheet, result))
    yield from of_the_rows(sech_squared(judged, rows)) if is_solitary else ()
    if not passes or judged.claims.scores or judged.request.selector == "speed":
        yield from other_readings(judged)
    yield from of_the_rows(changes(judged, rows)) if not is_fitted else ()
    yield from unstated(judged, may_solve=not passes)
    yield from of_the_rows(factors(judged, rows))
    yield from of_the_rows(harmonic_causes(judged)) if not is_solitary else ()
    yield from of_the_rows(changes(judged, rows)) if is_fitted else ()


def _is_only_drift(cause: Cause, drift: Drift | None) -> bool:
    """Another period on a current fits any run that is slow, so it says no more than the drift."""
    is_contrived = {"other-wave", "current"} <= set(cause.name.split("+"))
    return is_contrived and drift is not None and (drift.shape_digits or 0) > cause.digits - GAIN


def explained(report: Report, judged: Judgement | ScalarTable) -> Report:
    """The report with its hints. A sum's worst line becomes that of the term to blame."""
    result = report.score
    if isinstance(judged, ScalarTable):
        causes = table_causes(judged, result) if not result.within_rounding else iter(())
        return replace(report, causes=_chosen(causes, result.digits, result.written))
    document, remarks = judged.document, list(_misnamed(judged))
    spare = GAIN + SPARE_TABLE_DIGITS * bool(
        document.options and document.sheets[0].kind == "poles"
    )
    is_suspect = any(score.digits < score.written - spare for score in judged.scores)
    found, most = list[Cause](), min(score.written for score in judged.scores)
    if blamed := blame(judged):
        result = replace(result, worst=replace(result.worst, line=blamed[0]))
        found += [blamed[1]] * (is_suspect and blamed[1].digits > result.digits + 2 * GAIN)
    level = judged.found.statement.conventions.level
    is_hump = not (report or judged.found.wave.solitary) and is_one_hump(judged.samples[0], level)
    if not found and (is_suspect or judged.claims.scores):
        found = _chosen(_causes(judged, is_suspect, bool(report)), judged.digits, most)
    found = [cause for cause in found if not _is_only_drift(cause, report.drift)]
    if report.sheet.kind == "spectrum" and document.options is None:
        remarks += filter(None, [missing_modes(judged)])
    remarks += [with_flags(HUMP)] * is_hump
    is_unexplained = report.verdict == "fail" and not (
        found or remarks or (report.drift and report.drift.clear)
    )
    notes = report.notes + ["no likely cause was found"] * is_unexplained
    return replace(report, score=result, causes=found, remarks=remarks, notes=notes)
