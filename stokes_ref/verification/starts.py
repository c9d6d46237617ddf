"""Where to start a fit: the linear wave that best matches a file's rows. Floats serve here."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress

from gmpy2 import mpfr

from ..numerics.fitting import damped_least_squares
from ..numerics.krylov import dot
from ..numerics.precision import precision
from ..readers.sheet import Sheet
from .coverage import SAMPLE, some_rows
from .kinds import KINDS
from .models import OUT_OF_REACH, Sketches, limiting_height, linear_wavenumber
from .statement import Statement

ROWS = 64  # at random places, so that no higher frequency looks like the true one
MOST_CYCLES = 5000  # that a record is searched for
STEEPEST_START = 0.8  # of the limiting height
LOW = 1e-5  # kH of a wave that is linear in any water
FAR_OUT = 3  # a value this many times further out than most is wild, and is not started from
LENGTHS = (10, 40, 160, 1000)  # over the size of rows that do not run along the wave
_TELLING = ("eta", "u", "v", "pressure", "potential", "ax", "u_t")  # the best to start from first


def _main_column(rows: Sheet) -> tuple[str, list[float]]:
    """The column to start from, with any wild value drawn in."""
    role = next((r for r in _TELLING if any(rows.values.get(r, ()))), rows.scored[0])
    role = "y" if rows.kind == "conformal" and "y" in rows.values else role
    values = list(map(float, rows.values[role]))
    if rows.kind == "spectrum":
        return role, values
    low, high = (sorted(values)[j] for j in (len(values) // 10, -1 - len(values) // 10))
    reach = FAR_OUT * (high - low) or math.inf
    return role, [max(low - reach, min(v, high + reach)) for v in values]


def _multiples(columns: list[list[float]], values: list[float]) -> tuple[list[float], float]:
    """The least-squares multiples of columns that may be alike, and the squared error."""
    tiny = 1e-6 * max(abs(v) for column in columns[:2] for v in column)
    terms = damped_least_squares(columns, values, tiny)
    return terms, sum((v - dot(terms, row)) ** 2 for v, row in zip(values, zip(*columns)))


def _line(sheet: Sheet) -> tuple[str, Sheet] | None:
    """The axis along which the rows run, and those at one level and one instant or one x."""
    rows = some_rows(sheet, SAMPLE)
    are_gauges = len(set(sheet.lines[:2])) == 1  # side by side, and too few to show a length
    for axis in (KINDS[sheet.kind].along, "t")[:: -1 if are_gauges else 1]:
        line = rows
        for other in (
            r for r in ("t", "x", "y") if r in rows.values and r not in (axis, *rows.scored)
        ):
            column = list(line.values[other])
            usual = max(dict.fromkeys(column[:ROWS]), key=column.count)
            same = [j for j, value in enumerate(column) if value == usual]
            line = line.rows(same) if other != "y" or len(same) > 4 else line
        if axis != "k" and len(set(line.values.get(axis, ()))) > 4:
            return axis, line
    return None


def _repeats(sheet: Sheet) -> tuple[str, list[float]]:
    """The rows' axis, and how far apart they may repeat: as the best sinusoid, or as their span.

    One steep wave from crest to crest is nearly a parabola, which a far longer sinusoid fits best.
    """
    if (found := _line(sheet)) is None:
        return "", []
    axis, line = found
    count = len(set(line.values[axis])) * max(1, len(sheet.lines) // SAMPLE)
    first, span = min(line.values[axis]), max(line.values[axis]) - min(line.values[axis])
    line = some_rows(line, ROWS)
    values = _main_column(line)[1]
    angles = [2 * math.pi * float((place - first) / span) for place in line.values[axis]]

    def error(cycles: float) -> float:
        waves = [[f(cycles * angle) for angle in angles] for f in (math.cos, math.sin)]
        return _multiples([*waves, [1.0] * len(angles)], values)[1]

    terms = [complex(v - sum(values) / len(values)) for v in values]
    turns, powers = [cmath.exp(1j * angle / 4) for angle in angles], []
    for _ in range(2 * min(count - 1, 2 * MOST_CYCLES)):  # a periodogram, by quarters of a cycle
        terms = [term * turn for term, turn in zip(terms, turns)]
        powers.append(abs(sum(terms)))
    peak = (1 + next(j for j, power in enumerate(powers) if power >= 0.9 * max(powers))) / 4
    best = min((max(peak + j / 10, 0.3) for j in range(-6, 7)), key=error)
    best = min((best + j / 80 for j in range(-7, 8)), key=error)
    whole = [1 - 1 / count, 1.0, 0.5] if best < 1.4 else []
    cycles = sorted([best, *whole], key=lambda c: abs(c - best))
    return axis, [float(span) / c for c in cycles]


def _linear_start(rows: Sheet, statement: Statement, free: Sequence[str]) -> Statement:
    """The statement with the height, crest, level and current that linear theory finds, if free."""
    model, (role, values) = Sketches(), _main_column(rows)
    shapes = dict.fromkeys(("height", "steepness", "height_over_depth"))
    here = statement.changed({**shapes, "ka": LOW / 2}) if "height" in free else statement
    view = model.view(here)
    ahead = here.changed({"crest_at": here.conventions.crest_at + math.pi / 2 * view.length})
    cosine, sine = (KINDS[rows.kind].expected(rows, model.view(s))[role] for s in (here, ahead))
    offset = {"eta": "level", "y": "level", "u": "current"}.get(role, "")
    columns = [cosine.wave, sine.wave if "k" not in rows.values else [0.0] * len(values)]
    columns += [[cosine.scale] * len(values)] * (offset in free)
    (a, b, *mean), _ = _multiples(columns, [v - rest for v, rest in zip(values, cosine.rest)])
    most = STEEPEST_START * limiting_height(-view.shape.bed)
    numbers = {
        "height": min(LOW * math.hypot(a, b), most) * view.length,
        "crest_at": statement.conventions.crest_at + math.atan2(b, a) * view.length,
        offset: statement.numbers.get(offset, 0) + sum(mean) * cosine.scale,
    }
    return statement.changed({name: mpfr(v) for name, v in numbers.items() if name in free})


class Starts:
    """The starts that one sheet suggests."""

    def __init__(self, sheet: Sheet) -> None:
        self._rows, self.axis, self.repeats = some_rows(sheet, ROWS), "", list[float]()
        with suppress(*OUT_OF_REACH):
            self.axis, self.repeats = _repeats(sheet)

    def _sizes(self, statement: Statement, name: str) -> list[float]:
        """The lengths or periods to start from."""
        rows = self._rows
        if self.axis == "t" and name == "length":
            water = float(statement.numbers.get("depth", math.inf)), float(statement.gravity)
            return [math.tau / linear_wavenumber(math.tau / t, *water) for t in self.repeats]
        if self.repeats and (self.axis == "t") == (name == "period"):
            return self.repeats
        values = (rows.kind == "flow" and rows.values.get("y")) or _main_column(rows)[1]
        return [float(max(values) - min(values)) * n for n in LENGTHS] * (name == "length")

    def of(self, statement: Statement, free: Sequence[str]) -> list[Statement]:
        """The statement with its free numbers at each start."""
        sized, found = [statement], []
        with precision(Sketches.bits):
            for name in {"length", "period"} & set(free):
                sized, one = [], statement.changed({name: 1})
                with suppress(*OUT_OF_REACH):
                    sized = [one.changed({name: mpfr(size)}) for size in self._sizes(one, name)]
            for one in sized:
                with suppress(*OUT_OF_REACH):
                    found.append(_linear_start(self._rows, one, free))
        return found


class SolitaryStarts(Starts):
    """A solitary wave starts with its crest at the row that stands highest."""

    def __init__(self, rows: Sheet) -> None:
        self._rows, self._model = rows, Sketches()

    def of(self, statement: Statement, free: Sequence[str]) -> list[Statement]:
        rows, (role, _) = self._rows, _main_column(self._rows)
        with suppress(*OUT_OF_REACH), precision(Sketches.bits):
            view, numbers = self._model.view(statement), {}
            rest = KINDS[rows.kind].expected(rows, view)[role].rest
            own = [float(value) - other for value, other in zip(rows.values[role], rest)]
            ahead = view.angles(rows, KINDS[rows.kind].along)[own.index(max(own))] * view.length
            numbers["crest_at"] = statement.conventions.crest_at + mpfr(ahead)
            if role in ("eta", "y"):
                numbers |= {"level": min(rows.values[role]), "height": mpfr(max(own) - min(own))}
            return [statement.changed({n: value for n, value in numbers.items() if n in free})]
        return []
