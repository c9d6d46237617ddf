"""`verify`: how many digits of a file are right, and where it goes wrong."""

from __future__ import annotations

import math
import numbers
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from ..errors import InputError
from ..formats.documents import read_document
from ..formats.files import PathLike
from ..formats.poles import SPARE_TABLE_DIGITS
from ..formats.sheet import Document, Sheet
from ..numerics.isolation import isolated
from ..numerics.precision import ceiling, log10, precision
from ..numerics.text import MAX_DIGITS, exact, warn_if_rounded
from ..solving import given_wave
from ..wave.existence import select
from ..wave.selection import Selection
from ..wave.wave import Wave
from .cause import GAIN, Cause, best_of
from .claims import check_claims, misnamed
from .diagnosis import diagnose
from .identify import Identified, from_data, from_header, stated_units
from .report import DEFAULT_MARK, Report
from .scalar_table import ScalarTable
from .score import Score, score
from .terms import blame_mode, blame_pole, missing_modes

SPARE = 6  # digits of the true wave beyond the file's
FIRST_TRY = 260  # a longer file is first tried at these digits, in case it is far worse than long


def _digits_shown(document: Document) -> int:
    """About the most digits that the file could score."""
    digits = 0.0
    for sheet in document.sheets:
        if sheet.kind == "scalars":
            digits = max(digits, *(max(column.digits) for column in sheet.columns.values()))
            continue
        for role in sheet.scored:
            if sheet.rounding[role] and (largest := max(map(abs, sheet.values[role]))):
                digits = max(digits, log10(largest) - log10(sheet.rounding[role]))
    return min(max(ceiling(digits) + SPARE, 16), MAX_DIGITS)


def _identify(
    document: Document, sheet: Sheet, chosen: Selection | None, digits: int
) -> Identified:
    if chosen is not None:
        return Identified.of(chosen, digits, "options", stated_units(document))
    return from_header(document, sheet, digits) or from_data(document, sheet, digits)


def _readings(document: Document) -> list[tuple[Sheet, str]]:
    """The main sheet; twice, if it is a spectrum that does not say whether it is in x or in u."""
    sheet = document.sheets[0]
    if "coefficient" not in sheet.values:
        return [(sheet, "")]
    note = "the spectrum does not name its variable, and fits best in {}; --columns k,{} settles it"
    return [
        (sheet.renamed("coefficient", role), note.format(v, role))
        for role, v in (("eta_k", "x"), ("y_k", "u"))
    ]


def _with_stated_speed(document: Document, found: Identified) -> Identified:
    """A .cof file states c and not g, so its g is whatever gives that c."""
    units = found.units
    with precision(found.wave.state.y.bits):
        ratio = document.claims["speed"].number.value / (
            found.wave.solution.scalars["speed"] * units.of("speed")
        )
        return replace(found, units=replace(units, gravity=mpq(units.gravity * ratio**2)))


def _named_waves(document: Document, chosen: Selection | None) -> list[dict[str, Any]]:
    """Each way in which the options or the header name a wave, the selector first."""
    if chosen is not None:
        return [{name: exact(value) for name, value in chosen.options().items()}]
    value = {name: claim.number.value for name, claim in document.claims.items()}
    named: list[dict[str, Any]] = [
        {name: value[name]} for name in ("steepness", "ka", "speed") if name in value
    ]
    if "height" in value and value.get("length", 0) > 0:
        named.append({"steepness": value["height"] / value["length"]})
    return named


def _with_terms(
    sheet: Sheet, terms: Sheet, found: Identified, result: Score, causes: list[Cause], suspect: bool
) -> tuple[Score, list[Cause]]:
    """Where the sheet is a sum, the worst line is that of a pole or a mode."""
    if "chi" in terms.values:
        line, cause = blame_pole(sheet, terms, result)
    else:
        line, cause = blame_mode(terms, found, result)
    causes = [c for c in causes if c.name != "bad-row"]
    if suspect and cause.digits > result.digits + 2 * GAIN:
        causes = best_of([*causes, cause])
    return replace(result, worst=replace(result.worst, line=line)), causes


def _check_sheets(
    document: Document, chosen: Selection | None, digits: int, require: float
) -> Report:
    tried = [
        (_identify(document, sheet, chosen, digits), sheet, note)
        for sheet, note in _readings(document)
    ]
    found, main, note = (
        max(tried, key=lambda t: t[0].digits_of(t[1])) if len(tried) > 1 else tried[0]
    )
    if document.layout.endswith(".cof") and (chosen is None or chosen.gravity is None):
        found = _with_stated_speed(document, found)
    scored = [(_score(sheet, found), sheet) for sheet in (main, *document.sheets[1:])]
    result, sheet = min(
        scored, key=lambda pair: pair[0].digits + 0.5 * (pair[1] is not main) * bool(document.terms)
    )
    causes: list[Cause] = []
    claims = check_claims(document, found, result.digits)
    spare = SPARE_TABLE_DIGITS if document.options and document.terms else 0  # in our own tables
    suspect = result.digits < result.carried - spare - GAIN and result.digits < digits - SPARE - 2
    if sheet.kind == "scalars":
        causes = ScalarTable(sheet, digits, None, found.wave).diagnose(result) if suspect else []
    elif suspect:
        causes = diagnose(sheet, found, result, _named_waves(document, chosen))
    if document.terms and sheet is main:
        result, causes = _with_terms(sheet, document.terms, found, result, causes, suspect)
    remarks = list(misnamed(document, claims, found))
    if found.free and sheet.kind in ("flow", "spectrum") and result.digits < 1 and not causes:
        remarks.append("if the file is in other units, name its wave with --height and --length")
    if sheet.kind == "spectrum" and document.options is None:
        remarks += filter(None, [missing_modes(sheet, found, result)])
    notes = [*document.notes, *filter(None, [note])]
    good = math.floor(result.digits)
    wave = found.as_dict(max(2, good - 1) if found.free else max(6, good))
    return Report(document.layout, wave, require, result, sheet, claims, causes, notes, remarks)


def _score(sheet: Sheet, found: Identified) -> Score:
    if sheet.kind == "scalars":
        return ScalarTable(sheet, found.wave.digits, None, found.wave).score(by_decade=True)
    return score(sheet, found.reference)


def _check_table(
    document: Document, chosen: Selection | None, digits: int, require: float
) -> Report:
    sheet, gravity = document.sheets[0], document.claims.get("gravity")
    own = document.options is not None and len(sheet.lines) == 1
    source = "options" if chosen else "header" if own else "data"
    chosen = chosen or (select(**document.options) if document.options and own else None)
    wave: Wave | None = Identified.of(chosen, digits, source).wave if chosen else None
    table = ScalarTable(sheet, digits, gravity.number.value if gravity else None, wave)
    result = table.score(by_decade=own)
    causes = table.diagnose(result) if result.digits < result.written - GAIN else []
    described = {"options": chosen.arguments()} if chosen else {"chosen_by": table.chooser}
    return Report(
        "table of scalars",
        {"source": source, **described},
        require,
        result,
        sheet,
        [],
        causes,
        document.notes,
        [],
    )


def check(
    document: Document, require: float | None, wave: Wave | PathLike | None, options: dict[str, Any]
) -> Report:
    """Verify a file that has been read, or data that never was in one."""
    mark = DEFAULT_MARK if require is None else require
    if isinstance(mark, bool) or not isinstance(mark, numbers.Real) or not 0 <= mark <= MAX_DIGITS:
        raise InputError(f"--require must be a number of digits from 0 to {MAX_DIGITS}; choose one")
    chosen = None
    if wave is not None:
        chosen = given_wave(wave, options).selection
    elif any(value is not None for value in options.values()):
        chosen = select(**options)
    run = (
        _check_table if all(sheet.kind == "scalars" for sheet in document.sheets) else _check_sheets
    )
    needed = _digits_shown(document)
    warn_if_rounded(options, max(mark, needed - SPARE))
    report = run(document, chosen, min(needed, FIRST_TRY), mark)
    if needed > FIRST_TRY and report.digits > FIRST_TRY - 2 * SPARE:
        return run(document, chosen, needed, mark)
    return report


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
    `require` is the pass mark in digits, 2 unless given. `columns` names the columns, as in
    "x,eta". Raises FormatError if the file can't be read; a wrong file is a report, not an error.
    """
    return check(read_document(path, columns), require, wave, options)
