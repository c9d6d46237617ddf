"""`verify`: how many digits of a file are right, and where it goes wrong."""

from __future__ import annotations

import math
import numbers
from contextlib import suppress
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from .errors import InputError, StokesError
from .formats.command import with_flags
from .formats.files import PathLike
from .formats.poles import SPARE_TABLE_DIGITS
from .formats.saved import SavedWave
from .numerics.isolation import isolated
from .numerics.precision import log10, pi
from .numerics.text import MAX_DIGITS, warn_if_rounded
from .readers.documents import read_document
from .readers.sheet import Document, Sheet
from .solver.surface import Surface
from .solving import given_wave
from .verification.cause import GAIN, Cause, best_of
from .verification.claims import CheckedClaims, check_claims
from .verification.diagnosis import diagnose, misnamed
from .verification.finding import Finder
from .verification.harmonics import missing_modes
from .verification.hints import Hint, find_hint
from .verification.judgement import SPARE, Judgement, digits_shown, judge, judge_against
from .verification.report import DEFAULT_MARK, Report
from .verification.request import Request, overridden, setting_of
from .verification.scalar_table import ScalarTable
from .verification.sums import SUMS
from .wave.loading import from_record
from .wave.wave import Wave


def _wave_document(wave: Wave) -> Document:
    """A saved wave as the profile that its series sums to, to be compared with a fresh solution."""
    with wave.state.working():
        surface, unit = Surface(wave.state), wave.units.of("length")
        angles = [pi() * j / 64 for j in range(65)]
        columns: dict[str, Any] = {"u": surface.u, "x_tilde": surface.x_tilde, "y": wave.state.y}
        values: Any = {role: [unit * f(q) for q in angles] for role, f in columns.items()}
        rounding = mpq(wave.values["height"]) / 10**wave.digits / 2
    roundings = {"u": mpq(0), "x_tilde": rounding, "y": rounding}
    sheet = Sheet("conformal", [1] * len(angles), values, roundings)
    return Document("saved wave", [sheet], options=wave.selection.options())


def _with_its_wave(judged: Judgement, hint: Hint) -> Judgement:
    """The file against the wave that a hint found, under the stated conventions still."""
    better = hint.judgement.found
    values = better.wave.values_in(better.units)
    sizes = {name: mpq(values[name]) for name in ("height", "length")}
    options = sizes if better.units.wavelength else {"ka": sizes["height"] / 2}
    with suppress(StokesError):
        finder = Finder(judged.document, judged.samples[0], judged.setting, better.wave.digits)
        found = replace(finder.named(options, "data"), fitted=better.fitted, doubt=better.doubt)
        again = judge_against(judged.document, judged.request, judged.setting, found)
        return again if again.digits <= max(judged.digits, 0) or judged.lacking else judged
    return judged


def _is_suspect(judged: Judgement) -> bool:
    """Whether an error is so far above the rounding that it must have a cause."""
    own_table = judged.document.options and judged.document.sheets[0].kind in SUMS
    spare = GAIN + (SPARE_TABLE_DIGITS if own_table else 0)
    return any(score.digits < score.written - spare for score in judged.scores)


def _report(judged: Judgement, require: float) -> Report:
    causes: list[Cause] = []
    remarks, shown, suspect = list(misnamed(judged)), judged.found, _is_suspect(judged)
    if (suspect or judged.claims.scores) and (hint := find_hint(judged, require)):
        if hint.cause.digits > judged.digits + GAIN:
            causes.append(hint.cause)
        else:
            remarks.append(f"{hint.cause.text}; the header would then be wrong")
        if judged.found.source == "data":
            judged = _with_its_wave(judged, hint)
            shown = replace(hint.judgement.found, source="data")
    which = judged.worst
    result, terms = judged.scores[which], judged.document.sheets[which]
    if suspect and not any(cause.digits > result.written - GAIN for cause in causes):
        causes += diagnose(judged)
    if terms.kind in SUMS:
        with judged.found.wave.state.working():
            view = judged.found.comparison(judged.setting.conventions).viewer()
            blamed = SUMS[terms.kind].blame(terms, judged.samples[which], result, view)
        if blamed:
            result = replace(result, worst=replace(result.worst, line=blamed[0]))
            causes[:0] = [blamed[1]] * (suspect and blamed[1].digits > result.digits + 2 * GAIN)
    if any(cause.digits > result.carried + GAIN for cause in causes):
        result = replace(result, carried=result.written)  # the coordinates are not to blame
    if terms.kind == "spectrum" and judged.document.options is None:
        remarks += filter(None, [missing_modes(judged)])
    good = (
        math.floor(-log10(shown.doubt))
        if shown.fitted
        else max(6, math.floor(max(result.digits, 0)))
    )
    others = [score for j, score in enumerate(judged.scores) if j != which]
    return Report(
        judged.document.layout,
        shown.as_dict(max(2, good)),
        require,
        result,
        judged.samples[which],
        judged.claims.checks,
        best_of(causes),
        judged.document.notes,
        remarks,
        (*others, *judged.claims.scores),
        tuple(
            dict.fromkeys((*(u.name for u in judged.document.unused), *judged.claims.not_scored))
        ),
        judged.lacking and with_flags(judged.lacking),
    )


def _table_report(document: Document, request: Request, require: float) -> Report:
    """A table of scalars. Its header states the water of all its rows, or its one wave."""
    sheet, setting, digits = (
        document.sheets[0],
        setting_of(document, request),
        digits_shown(document.sheets),
    )
    own = document.options is not None and len(sheet.lines) == 1
    options = request.of_the_wave() if request.selector else document.options if own else None
    source = "options" if request.selector else "header" if own else "data"
    found = Finder(document, sheet, setting, digits).named(options, source) if options else None
    water = {"gravity": setting.gravity, "depth": setting.depth, **setting.currents}
    table = ScalarTable(sheet, digits, water, found.wave if found else None)
    result = table.score(by_decade=own)
    causes = table.diagnose(result) if result.digits < result.written - 1 else []
    if found:
        described, claims = (
            {"options": found.wave.selection.arguments()},
            check_claims(document.claims, found),
        )
    else:
        described, claims = (
            {"chosen_by": table.given[0]},
            CheckedClaims([], [], [c.name for c in document.claims]),
        )
    return Report(
        "table of scalars",
        {"source": source, **described},
        require,
        result,
        sheet,
        claims.checks,
        causes,
        document.notes,
        [],
        tuple(claims.scores),
        (*(u.name for u in document.unused), *claims.not_scored),
    )


def request_of(wave: Wave | PathLike | None, options: dict[str, Any]) -> Request:
    """The options, checked. They may add to those of a saved wave, or replace them."""
    given = {name: value for name, value in options.items() if value is not None}
    return Request.of(
        given if wave is None else overridden(given_wave(wave, {}).selection.options(), given)
    )


def pass_mark(require: float | None) -> float:
    """The digits that are required, checked."""
    mark = DEFAULT_MARK if require is None else require
    if isinstance(mark, bool) or not isinstance(mark, numbers.Real) or not 0 <= mark <= MAX_DIGITS:
        raise InputError(f"`require` must be a number of digits from 0 to {MAX_DIGITS}; choose one")
    return mark


def check(document: Document, request: Request, require: float) -> Report:
    """Verify a file that has been read, or data that never was in one."""
    warn_if_rounded(request.of_the_wave(), max(require, digits_shown(document.sheets) - SPARE))
    if all(sheet.kind == "scalars" for sheet in document.sheets):
        return _table_report(document, request, require)
    return _report(judge(document, request), require)


@isolated
def verify(
    path: PathLike,
    *,
    require: float | None = None,
    columns: str | list[str] | None = None,
    wave: Wave | PathLike | None = None,
    **options: Any,
) -> Report:
    """Score a file against the true wave; "-" is standard input.

    The wave comes from the options of `solve`, else from the file's header, else from the data.
    With no wave chosen, ``depth``, ``gravity`` and a current are in the file's units.

    What the file's numbers mean is stated by ``level``, the height of the mean water level;
    ``crest_at``, the x of a crest at t = 0; ``at``, the x of rows that have none; ``density``;
    ``pressure``, "total" or "dynamic"; and ``frame``, "fixed" or "wave".

    `require` is the pass mark in digits, 2 unless given. `columns` names the columns, as in
    "x,eta". Raises FormatError if the file can't be read; a wrong file is a report, not an error.
    """
    mark, request = pass_mark(require), request_of(wave, options)
    document = read_document(path, columns)
    if isinstance(document, SavedWave):
        document = _wave_document(from_record(document))
    return check(document, request, mark)
