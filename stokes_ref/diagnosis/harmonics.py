"""Errors that lie in the harmonics: a cut-off series, a theory of low order, or one wrong term."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.krylov import add_multiple, dot
from ..numerics.precision import log10, precision
from ..numerics.text import significant
from ..readers.sheet import Sheet
from ..verification.coverage import some_rows
from ..verification.judgement import Judgement
from ..verification.kinds import KINDS
from ..verification.report import Cause
from ..verification.score import Score
from ..verification.view import View
from .hypotheses import GAIN

MOST_HARMONICS = 80
HIGH_ORDER = 10  # from here on, a few harmonics are taken for a short series and not for a theory
ORTHOGONAL_BITS = 320  # that Gram-Schmidt may lose on so many harmonics at uneven points
Harmonic = Callable[[int], list[mpfr]]


def _fewest_harmonics(
    values: list[mpfr], harmonic: Harmonic, most: int, scale: mpfr, result: Score
) -> tuple[int, float] | None:
    """The order at which a fit by harmonics suddenly becomes exact, and its digits there."""
    basis: list[tuple[list[mpfr], mpfr]] = []
    left, before = [mpfr(v) for v in values], 0.0
    for order in range(most):
        column = harmonic(order)
        for earlier, size in basis:
            column = add_multiple(column, -dot(column, earlier) / size, earlier)
        if not (size := dot(column, column)):
            return None
        basis.append((column, size))
        left = add_multiple(left, -dot(left, column) / size, column)
        digits = min(-log10(max(map(abs, left)) / scale), result.written)
        if digits > result.digits + GAIN and digits > result.written - 2.5:
            steady = digits / (order + 1)  # what an ordinary harmonic gains
            return (order, digits) if order and digits - before > max(GAIN, 1.5 * steady) else None
        before = digits
    return None


def _harmonic(rows: Sheet, view: View) -> tuple[str, Harmonic]:
    """The column to be fitted by harmonics, and the j-th harmonic at the rows."""
    role = next((r for r in ("eta", "u", "v", "y") if r in rows.scored), "")
    angles = view.angles(rows, KINDS[rows.kind].along)
    if role in ("eta", "y"):
        return role, lambda j: [gmpy2.cos(j * angle) for angle in angles]
    heights = [min(max((y - view.level) / view.length, -1e4), 1) for y in rows.values.get("y", ())]
    part, bed = "real" if role == "u" else "imag", view.shape.bed
    sign = 1 if role == "u" else -1
    return role * bool(heights), lambda j: [
        getattr(gmpy2.exp(j * mpc(y, a)), part) * (1 + sign * gmpy2.exp(2 * j * min(bed - y, 0)))
        if j
        else mpfr(1)
        for y, a in zip(heights, angles)
    ]


def _one_harmonic(errors: list[mpfr], harmonic: Harmonic, most: int) -> tuple[mpfr, int, mpfr]:
    """The error that is left without the harmonic that holds most of it; its order and size."""
    fits = []
    for order in range(1, most):
        column = harmonic(order)
        size = dot(errors, column) / (dot(column, column) or 1)
        fits.append((max(map(abs, add_multiple(errors, -size, column))), order, size))
    least = min(fits)[0]
    return next(fit for fit in fits if fit[0] <= 2 * least)  # the lowest of those that alias


def _causes(rows: Sheet, view: View, result: Score) -> Iterator[Cause]:
    role, harmonic = _harmonic(rows, view)
    if not role:
        return
    true, values = KINDS[rows.kind].expected(rows, view)[role], list(rows.values[role])
    distinct = len(places := set(KINDS[rows.kind].places(rows, view)))
    most = min(len({place[0] for place in places}) * 2 // 3, MOST_HARMONICS)
    if fit := _fewest_harmonics(values, harmonic, most, true.scale, result):
        (order, digits), name, what = fit, "few-modes", "too few modes"
        if order < HIGH_ORDER:
            name, what = "low-order", f"low-order theory, of order {order}"
        text = f"{what}: the data is a sum of {order} harmonics. Score it as such a sum"
        yield Cause(name, text, digits)
    errors = [value - wave - rest for value, wave, rest in zip(values, true.wave, true.rest)]
    left, wrong, size = _one_harmonic(errors, harmonic, max(2, min(distinct, 40)))
    others = (max(map(abs, e)) for name, e in result.errors.items() if name != role)
    digits = min(-log10(max([left / true.scale, *others])), result.written)
    yield Cause("harmonic", f"harmonic {wrong} of {role} is off by {significant(size, 3)}", digits)


def harmonic_causes(judged: Judgement) -> Iterator[Cause]:
    """The data is a sum of few harmonics; or one of them is wrong."""
    result, kind = judged.scores[judged.worst], judged.document.sheets[judged.worst].kind
    rows = some_rows(judged.samples[judged.worst], 200, [result.row])
    if kind not in KINDS or kind == "spectrum" or len(rows.lines) < 6:
        return
    comparison = judged.found.comparison()
    with comparison.working(rows), precision(gmpy2.get_context().precision + ORTHOGONAL_BITS):
        causes = list(_causes(rows, comparison.viewer(), result))
    yield from causes


def missing_modes(judged: Judgement) -> str | None:
    """A remark on a spectrum whose listed modes are much better than the surface they sum to."""
    sheet = judged.samples[0]
    shape = judged.found.comparison().viewer().shape
    count = int(max(map(abs, sheet.values["k"]))) + 2
    digits = -log10(shape.modes("u" if sheet.scored[0] == "y_k" else "x", count)[-1] / shape.height)
    if digits > judged.digits - GAIN:
        return None
    return (
        "too few modes for a surface of this accuracy: the listed modes are scored, but the first "
        f"one left out would limit their sum to {digits:.1f} digits"
    )
