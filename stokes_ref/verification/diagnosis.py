"""Likely causes that no option mends: a bad row, a sign, a factor, or missing or wrong harmonics.

Each is named only if mending it would gain a digit and a half. The score is never repaired.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from ..errors import StokesError
from ..numerics.krylov import dot
from ..numerics.text import significant
from ..readers.sheet import Sheet
from .cause import GAIN, Cause
from .confusions import confusions
from .fitting import some_rows
from .harmonics import harmonic_causes
from .judgement import Judgement, judge
from .kinds import KINDS
from .score import without_row


def _bad_row(judged: Judgement) -> Iterator[Cause]:
    sheet, result = judged.samples[judged.worst], judged.scores[judged.worst]
    if len(sheet.lines) > 2 and sheet is judged.document.sheets[judged.worst]:
        text = f"one bad row, line {sheet.lines[result.row]}, holds all the error"
        yield Cause("bad-row", text, without_row(result, result.row))


def _rescored(judged: Judgement, rows: Sheet) -> float:
    """The score of changed rows. A wave that was fitted to the old ones is fitted again."""
    if judged.found.fitted:
        document = replace(judged.document, sheets=[rows], claims=[])
        return judge(document, judged.request).digits
    return judged.found.comparison(judged.setting.conventions).score(rows).digits


def _flipped(rows: Sheet, *roles: str) -> Sheet:
    for role in roles:
        rows = rows.changed(role, lambda value: -value)
    return rows


def _signs(judged: Judgement, rows: Sheet) -> Iterator[tuple[str, str, Sheet]]:
    """The rows under each other convention of sign, of phase or of naming."""
    if {"u", "v"} <= set(rows.scored):
        backward = "the signs of u and v are flipped: the wave moves toward −x"
        yield "sign", backward, _flipped(rows, "u", "v")
    if rows.kind == "flow" and "y" not in rows.values:
        text = "eta is under the surface; if it is the samples' height, name that column y"
        yield "not-on-surface", text, rows.renamed("eta", "y")
    for role in dict.fromkeys((*rows.scored, *({"y"} & set(rows.values)))):
        yield "sign", f"the sign of {role} is flipped", _flipped(rows, role)
    if "k" in rows.values:
        role, modes = rows.scored[0], rows.values["k"]
        for name, text, factors in (
            (
                "shift",
                "the crest is shifted by half a wavelength",
                [-1 if k % 2 else 1 for k in modes],
            ),
            (
                "amplitude",
                "these are amplitudes of exp(ikx), half those of cos kx",
                [2 if k else 1 for k in modes],
            ),
        ):
            terms = [factor * term for factor, term in zip(factors, rows.values[role])]
            yield name, text, replace(rows, values={**rows.values, role: terms})


def _changes(judged: Judgement, rows: Sheet) -> Iterator[Cause]:
    for name, text, changed in _signs(judged, rows) if judged.digits < 2.5 else ():
        with suppress(StokesError):
            yield Cause(name, text, _rescored(judged, changed))


def _factors(judged: Judgement, rows: Sheet) -> Iterator[Cause]:
    """Columns that are a constant multiple of the true ones."""
    comparison, texts = judged.found.comparison(judged.setting.conventions), []
    with comparison.working(rows):
        for role, true in KINDS[rows.kind].expected(rows, comparison.viewer()).items():
            values = [wave + rest for wave, rest in zip(true.wave, true.rest)]
            factor = dot(rows.values[role], values) / (dot(values, values) or 1)
            if factor > 0 and role in rows.scored and abs(factor - 1) > 10.0**-judged.digits / 3:
                rows = rows.changed(role, lambda value, by=factor: value / by)  # type: ignore[misc]
                rows = replace(
                    rows, rounding={**rows.rounding, role: rows.rounding[role] / mpq(factor)}
                )
                shown = significant(factor, max(6, int(judged.digits) + 3))
                texts.append(f"{role} is off by a factor of {shown}")
    if texts:
        yield Cause("units", ", and ".join(texts), comparison.score(rows).digits)


def diagnose(judged: Judgement) -> Iterator[Cause]:
    """The causes, the cheapest to find first, until one explains all."""
    result = judged.scores[judged.worst]
    rows = some_rows(judged.samples[judged.worst], 60, [result.row])
    searches = (
        _bad_row(judged),
        _factors(judged, rows),
        harmonic_causes(judged),
        _changes(judged, rows),
    )
    for cause in (cause for search in searches for cause in search):
        if cause.digits >= max(result.digits, 0.5) + GAIN:
            yield cause
            if cause.digits > result.written - GAIN:
                return


def misnamed(judged: Judgement) -> Iterator[str]:
    """Claims that fail, but would hold under another name."""
    scalars, failed = (
        judged.found.wave.solution.scalars,
        {s.worst.line for s in judged.claims.scores},
    )
    for claim in (c for c in judged.document.claims if c.line in failed and c.role):
        for _, text, name, meant in confusions(claim.role or "", claim.number.value):
            if name in scalars and abs(mpq(meant) / mpq(scalars[name]) - 1) < mpq(1, 500):
                yield f"in the header on line {claim.line}, {text}"
