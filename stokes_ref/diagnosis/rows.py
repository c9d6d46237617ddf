"""Causes that no option mends: a bad row, a factor, or another convention of sign or naming."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gmpy2 import mpq

from ..errors import StokesError
from ..numerics.krylov import dot
from ..numerics.precision import log10
from ..numerics.text import significant
from ..readers.sheet import Sheet
from ..verification.judgement import Judgement, judge
from ..verification.kinds import KINDS
from ..verification.report import Cause
from ..verification.score import Score

UNLIKE = 2.5  # digits; rows that have more are not under another convention of sign or naming


def _rescored(judged: Judgement, rows: Sheet) -> float:
    """The score of changed rows. A wave that was fitted to the old ones is fitted again."""
    if judged.found.fitted:
        document = replace(judged.document, sheets=[rows], claims=[])
        return judge(document, judged.request).digits
    return judged.found.comparison().score(rows).digits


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
    if {"ax", "ay"} & set(rows.values) and not {"u_t", "v_t"} & set(rows.values):
        text = "the acceleration is the local one, ∂u/∂t; name its columns du/dt and dv/dt"
        yield "local-acceleration", text, rows.renamed("ax", "u_t").renamed("ay", "v_t")
    if judged.found.wave.solitary:
        crest = judged.found.statement.conventions.crest_at
        mirrored = _flipped(rows, "u", "ax", "u_t", "slope").changed("x", lambda x: 2 * crest - x)
        if {"x", "t"} <= set(rows.values):
            yield "sign", "the wave moves toward −x, which --heading 180 states", mirrored
    elif any(t.denominator > 1 for t in rows.values.get("t", ())) and not judged.found.fitted:
        period = mpq(judged.found.values()["period"])
        yield "units", "t is in periods", rows.changed("t", lambda t: t * period)
    for role in dict.fromkeys((*rows.scored, *({"y"} & set(rows.values)))):
        yield "sign", f"the sign of {role} is flipped", _flipped(rows, role)
    if "k" in rows.values:
        role, terms = rows.scored[0], list(zip(rows.values["k"], rows.values[rows.scored[0]]))
        shifted = {**rows.values, role: [-term if k % 2 else term for k, term in terms]}
        yield "shift", "the crest is shifted by half a wavelength", replace(rows, values=shifted)
        doubled = {**rows.values, role: [2 * term if k else term for k, term in terms]}
        text = "these are amplitudes of exp(ikx), half those of cos kx"
        yield "amplitude", text, replace(rows, values=doubled)


def changes(judged: Judgement, rows: Sheet) -> Iterator[Cause]:
    """The rows' score under each of those conventions."""
    for name, text, changed in _signs(judged, rows) if judged.digits < UNLIKE else ():
        with suppress(StokesError):
            yield Cause(name, text, _rescored(judged, changed))


def factors(judged: Judgement, rows: Sheet) -> Iterator[Cause]:
    """Columns that are a constant multiple of the true ones."""
    comparison, texts = judged.found.comparison(), []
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


def bad_row(sheet: Sheet, result: Score) -> Iterator[Cause]:
    """The worst row, with the digits that the others have."""
    if len(sheet.lines) > 2:
        errors = (e for c in result.errors.values() for j, e in enumerate(c) if j != result.row)
        text = f"one bad row, line {sheet.lines[result.row]}, holds all the error"
        yield Cause("bad-row", text, min(-log10(max(map(abs, errors))), result.written))
