"""`verify`: how many digits of a file are right, and where it goes wrong."""

from __future__ import annotations

import numbers
import os
from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from .errors import InputError
from .formats.files import PathLike
from .formats.saved import SavedWave
from .numerics.isolation import isolated
from .numerics.precision import pi
from .numerics.text import MAX_DIGITS, warn_if_rounded
from .readers.documents import read_document
from .readers.placing import placed
from .readers.sheet import Document, Sheet
from .solving import given_wave
from .verification.convergence import Convergence, checked_resolutions
from .verification.judgement import SPARE, digits_shown, judge
from .verification.report import DEFAULT_MARK, Report
from .verification.request import Request, overridden
from .verification.scalar_table import judge_table
from .wave.loading import from_record
from .wave.wave import Wave


def _wave_document(wave: Wave) -> Document:
    """A saved wave as the profile that its series sums to, to be compared with a fresh solution."""
    with wave.state.working():
        flow, unit = wave.flow, wave.units.of("length")
        angles = [pi() * j / 64 for j in range(65)]
        columns: dict[str, Any] = {"x_tilde": flow.x_tilde, "y": flow.state.y}
        columns = {"u": lambda q: flow.surface.x(q) - flow.x_tilde(q), **columns}
        values: Any = {role: [unit * f(q) for q in angles] for role, f in columns.items()}
        rounding = mpq(wave.values["height"]) / 10**wave.digits / 2
    roundings = {"u": mpq(0), "x_tilde": rounding, "y": rounding}
    sheet = Sheet("conformal", [1] * len(angles), values, roundings)
    return Document("saved wave", [sheet], options=wave.selection.options())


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
    document = placed(document, request.placing)
    warn_if_rounded(request.of_the_wave(), max(require, digits_shown(document.sheets) - SPARE))
    judged: Any
    if all(sheet.kind == "scalars" for sheet in document.sheets):
        judged, report = judge_table(document, request, require)
    else:
        report = (judged := judge(document, request)).report(require)
    if request.no_hints:
        return report
    from .diagnosis.explanation import explained

    return explained(report, judged)


def _verified(path: PathLike, columns: Any, request: Request, mark: float) -> Report:
    document = read_document(path, columns, request.placing)
    if isinstance(document, SavedWave):
        document = _wave_document(from_record(document))
    return check(document, request, mark)


@isolated
def verify(
    path: PathLike | Sequence[PathLike],
    *,
    require: float | None = None,
    columns: str | list[str] | None = None,
    wave: Wave | PathLike | None = None,
    resolutions: Any = None,
    **options: Any,
) -> Any:
    """Score a file against the true wave, and return a Report; "-" is standard input.

    A list of files is one run at several `resolutions`, coarsest first, and gives a Convergence.

    The wave comes from the options of `solve`, else from the file's header, else from the data.
    A ``solitary`` wave needs its ``depth``, and a height from the options or the header.
    With no wave chosen, ``depth``, ``gravity`` and a current are in the file's units.

    What the file's numbers mean is stated by ``level``, the height of the mean water level;
    ``crest_at``, the x of a crest at t = 0; ``at``, the x of rows that have none; ``density``;
    ``pressure``, "total" or "dynamic"; and ``frame``, "fixed" or "wave". A tank's record may
    need ``start`` and ``end``, a window in time; a list for ``at``; ``at_y``, the height of rows
    that have none; ``up``, "y" or "z"; and ``heading``, in degrees from +x toward +y.

    `require` is the pass mark in digits, 2 unless given. `columns` names the columns, as in
    "x,eta". With ``strict=True`` no file passes that has a number which was not used, and with
    ``no_hints=True`` no cause of an error is looked for.

    Raises FormatError if the file can't be read; a wrong file is a report, not an error.
    """
    is_one = not isinstance(path, (list, tuple))
    paths: Any = [path] if is_one else path
    if not all(isinstance(one, (str, os.PathLike)) and "\0" not in str(one) for one in paths):
        raise InputError('the file must be a path, or "-" for standard input; give one')
    words = columns if isinstance(columns, (list, tuple)) else [] if columns is None else [columns]
    if not all(isinstance(word, str) for word in words):
        raise InputError('`columns` must be text, or a list of names; write it like "x,eta"')
    mark, request = pass_mark(require), request_of(wave, options)
    if is_one and resolutions is None:
        return _verified(paths[0], columns, request, mark)
    given, reports = checked_resolutions(resolutions, len(paths)), []
    for one in paths:
        try:
            reports.append(_verified(one, columns, request, mark))
        except InputError as error:
            raise type(error)(f"{os.fspath(one)}: {error}") from None
    return Convergence.of(list(map(os.fspath, paths)), reports, given)
