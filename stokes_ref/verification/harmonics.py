"""Data that is a sum of few harmonics: a cut-off series, or a theory of low order."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import gmpy2
from gmpy2 import mpc, mpfr

from ..formats.sheet import COORDINATES, Sheet
from ..numerics.krylov import add_multiple, dot
from ..numerics.precision import log10, precision
from .cause import GAIN, Cause
from .fitting import ELEVATIONS, some_rows
from .identify import Identified
from .score import Score


def _fewest_harmonics(
    values: list[mpfr], harmonic: Callable[[int], list[mpfr]], most: int, scale: mpfr, result: Score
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


def _harmonic(sheet: Sheet, found: Identified) -> tuple[str, Callable[[int], list[mpfr]]]:
    """The column to be fitted by harmonics, and the j-th harmonic at the rows."""
    unit = found.units.of("length")
    angles = [x / unit for x in sheet.values[COORDINATES[sheet.kind][0]]]
    if sheet.kind != "flow":
        return ELEVATIONS[sheet.kind], lambda j: [gmpy2.cos(j * a) for a in angles]
    role = next(r for r in sheet.scored if r in ("u", "v"))
    points = [mpc(y / unit, a) for y, a in zip(sheet.values["y"], angles)]
    return role, lambda j: [
        getattr(gmpy2.exp(j * p), "real" if role == "u" else "imag") if j else mpfr(1)
        for p in points
    ]


def few_modes(whole: Sheet, found: Identified, result: Score) -> Iterator[Cause]:
    """The data is a sum of few harmonics: a cut-off series, or a theory of low order."""
    sheet, reference = some_rows(whole, 200, [result.row]), found.reference
    if sheet.kind == "spectrum" or (sheet.kind == "flow" and not {"u", "v"} & set(sheet.values)):
        return
    with precision(found.wave.state.y.bits + 320):
        role, harmonic = _harmonic(sheet, found)
        scale = reference.scale(sheet, role, reference.values(sheet))
        distinct = len({abs(v) for v in sheet.values[role]})
        fit = _fewest_harmonics(
            sheet.values[role], harmonic, min(distinct * 2 // 3, 80), scale, result
        )
        if fit is None:
            return
        order, digits = fit
        if sheet.kind != "flow":
            true = reference.modes("u" if sheet.kind == "conformal" else "x", order + 1)
            cut = [
                found.units.of("length") * dot(true, list(row))
                for row in zip(*map(harmonic, range(order + 1)))
            ]
            against_cut = -log10(max(abs(a - b) for a, b in zip(cut, sheet.values[role])) / scale)
            if against_cut > result.digits + GAIN:
                text = f"too few modes: the series stops at mode {order}. Stop the true one too"
                yield Cause("few-modes", text, min(against_cut, result.written))
                return
    name, what = (
        ("low-order", f"low-order theory, of order {order}")
        if order <= 9
        else ("few-modes", "too few modes")
    )
    yield Cause(
        name, f"{what}: the data is a sum of {order} harmonics. Score it as such a sum", digits
    )
