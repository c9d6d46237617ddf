"""The causes of an error in a table of scalars."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from gmpy2 import mpfr, mpq

from ..formats.command import CURRENTS, arguments
from ..numerics.precision import AMPLE_BITS, bits_for, log10, precision
from ..numerics.text import exact_text, parse, significant
from ..readers.sheet import Sheet
from ..verification.fitting import short_form
from ..verification.report import Cause
from ..verification.scalar_table import ScalarTable
from ..verification.score import Score
from .hypotheses import GAIN, HYPOTHESES, USUAL_GRAVITIES, confusions
from .rows import bad_row

HIGHEST_ORDER = 16  # of a theory
POWERS = 3  # a scalar goes as a power of g that is within this factor of 1
LEAST_FACTOR = 1e-3  # a column that is nearer than this to the true one is not in other units


def _changed_columns(table: ScalarTable, result: Score) -> Iterator[Cause]:
    """The worst column with another sign, power or factor."""
    sheet, name, truth = table.sheet, result.worst.column, table.truths[result.row]
    if not (truth and truth.get(name) and sheet.values[name][result.row]) or name == "branch":
        return
    changes: list[tuple[str, str, Callable[[Any], Any]]] = [
        ("sign", f"the sign of {name} is flipped", lambda v: -v)
    ]
    if name == "speed":
        text = "the speed column holds c² (the speed squared), not c"
        changes.append(("speed-squared", text, lambda v: abs(v) ** mpfr(0.5)))
    if name == "speed_squared":
        text = "the column for c² (the speed squared) holds c"
        changes.append(("speed-squared", text, lambda v: v * v))
    with precision(bits_for(table.digits) + AMPLE_BITS):
        factor = sheet.values[name][result.row] / truth[name]
        form = short_form(factor, abs(factor) / mpfr(10) ** result.written)
        factor = (
            form[1] if form else factor if len(sheet.lines) > 1 else 1
        )  # one row has any factor
        if factor > 0 and abs(factor - 1) > LEAST_FACTOR:
            text = f"{name} is off by a factor of {exact_text(parse(significant(factor, 6)))}"
            changes.append(("units", text, lambda v: v / factor))
        changed = [(cause, text, sheet.changed(name, change)) for cause, text, change in changes]
    yield from (Cause(cause, text, table.score(rows).digits) for cause, text, rows in changed)


def _gravities(table: ScalarTable, result: Score) -> list[mpq]:
    """The usual values of g that could make the worst error, if no column gives g."""
    name, truth = result.worst.column, table.truths[result.row] or {}
    if table.choosers[0] != "height" or "gravity" in table.choosers or not truth.get(name):
        return []
    error = abs(log10(table.sheet.values[name][result.row]) - log10(truth[name]))
    changes = {g: abs(log10(g) - log10(truth["gravity"])) for g in USUAL_GRAVITIES}
    return [g for g, change in changes.items() if change / POWERS < error < change * POWERS]


def _other_waves(table: ScalarTable, result: Score) -> Iterator[Cause]:
    """Another meaning of the first chooser, or other water. The worst row tries each first."""
    sheet, (main, *others), given = (
        table.sheet,
        table.choosers,
        {*table.stated.numbers, *table.choosers},
    )
    trials: list[tuple[str, str, Sheet, str, dict[str, Any]]] = []
    if min(column := sheet.values[main]) > 0:
        for readings in zip(*(confusions(main, value) for value in column)):
            cause, text, name, _ = readings[0]
            if name == main or name not in sheet.values:
                rows = sheet.renamed(main, name)
                rows = replace(rows, values={**rows.values, name: [r[3] for r in readings]})
                trials.append((cause, text, rows, name, {}))
    waters = [("gravity", g) for g in _gravities(table, result)]
    if given & {"depth", "kd", "length_over_depth"} and not given & set(CURRENTS):
        waters.insert(0, ("mass_current", parse("0")))
    for name, value in waters:
        hypothesis = next(h for h in HYPOTHESES if h.name == name)
        text = hypothesis.text.format(exact_text(value))
        trials.append((hypothesis.cause, text, sheet, main, {name: value}))
    for cause, text, rows, name, water in trials:
        parts = table.digits, table.stated.changed(water), [name, *others]
        if ScalarTable(rows.rows([result.row]), *parts).score().digits > result.digits + 1:
            options = arguments({n: exact_text(value) for n, value in water.items()}).split()
            yield Cause(cause, text, ScalarTable(rows, *parts).score().digits, tuple(options))


def _low_order(table: ScalarTable, result: Score) -> Iterator[Cause]:
    """Errors that grow like a whole power of the height, from the first term left out."""
    points = sorted(
        (log10(truth["ka"]), log10(error))
        for truth, error in zip(table.truths, result.errors.get(result.worst.column, []))
        if truth and truth.get("ka") and -log10(error) < result.written - 1
    )
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in zip(points, points[1:3]) if b[0] > a[0]]
    power = round(slopes[0]) if len(slopes) == 2 else 0
    if 1 <= power <= HIGHEST_ORDER and all(abs(slope - power) < 0.6 for slope in slopes):
        text = f"low-order theory: the error grows like (kH/2)^{power}. On waves a tenth as high"
        yield Cause("low-order", text, min(result.written, result.digits + max(power, GAIN)))


def table_causes(table: ScalarTable, result: Score) -> Iterator[Cause]:
    """Each cause that a table may have, the cheapest to find first."""
    yield from bad_row(table.sheet, result)
    yield from _changed_columns(table, result)
    yield from _other_waves(table, result) if table.choosers else ()
    yield from _low_order(table, result)
