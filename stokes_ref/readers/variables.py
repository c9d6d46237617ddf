"""Files of named arrays, as one table. Each variable is a column, a stated number, or unused."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

from ..errors import FormatError, InputError
from ..numerics.text import shorten
from .delimited import MAX_TRANSPOSED
from .fields import TABS, is_missing
from .header import NamedValue, statement_of, take_statements
from .ledger import Ledger, Unused, holds_number, shortened
from .limits import MAX_COLUMNS, check_numbers, check_rows, check_variables
from .names import LEFT_OUT, Name, chosen_name, listed, name_of, numbered
from .table import FileTable

_BY_POSITION = "each line in this report is a position in the arrays, from 1"
_AXES = ("t", "phase", "z", "y", "x")  # the order of axes that neither names nor lengths tell apart


class Variable(NamedTuple):
    """An array of any shape, with its last axis running fastest.

    Each cell is text, or a number that `str` writes. A variable that no table can hold, as a
    complex one, has None for its cells. `axes` are the names of its dimensions, if they have any.
    """

    shape: tuple[int, ...]
    cells: Sequence[Any] | None
    unit: str = ""
    axes: tuple[str, ...] = ()

    def squeezed(self) -> Variable:
        """The variable without its axes of length 1."""
        axes = tuple(axis for axis, size in zip(self.axes, self.shape) if size != 1)
        return self._replace(shape=tuple(size for size in self.shape if size != 1), axes=axes)

    def texts(self) -> Iterable[str]:
        """Its cells as text."""
        return map(str, () if self.cells is None else self.cells)


Variables = dict[str, Variable]  # by their full names, such as "reference.x"
OPAQUE = Variable((), None)


def add(variables: dict[str, Any], name: str, variable: Any) -> None:
    """Add a variable, which must not hide another."""
    if name in variables:
        raise FormatError(f"the file has two variables {shorten(name)}; save only one of them")
    variables[name] = variable
    check_variables(len(variables))


def _name(full: str, variable: Variable) -> Name:
    """A variable's meaning, from the last part of its name."""
    name = name_of(full.rpartition(".")[2])
    return Name(full, name.role, name.unit or variable.unit.lower())


def _picks(variables: Variables, columns: str | list[str]) -> dict[str, Name]:
    """What --columns calls each variable that it names; nothing if it gives only roles."""
    pairs = [re.split("[=:]", word, maxsplit=1) for word in listed(columns)]
    if all(len(pair) == 1 for pair in pairs) and not all(p[0] in variables for p in pairs):
        return {}
    picks = {}
    for pair in pairs:
        role_first = pair[-1] in variables and (name_of(pair[0]).role or pair[0] in LEFT_OUT)
        role, full = (pair[0], pair[-1]) if role_first else (pair[-1], pair[0])
        if full not in variables:
            raise InputError(
                f"the file has no variable {shorten(pair[-1])}; "
                f"pick from {', '.join(map(shorten, list(variables)[:10]))}"
            )
        own = _name(full, variables[full])
        name = chosen_name(role) if len(pair) > 1 else own
        picks[full] = Name(full, name.role, name.unit or own.unit, gauge=name.gauge)
    return picks


def _check_one_each(names: Iterable[Name]) -> None:
    seen: dict[tuple[str | None, str], str] = {}
    for text, role, *_, gauge in names:
        if (first := seen.setdefault((role, gauge), text)) != text:
            raise FormatError(
                f"{shorten(first)} and {shorten(text)} are both {role}; pick the variables, "
                f"as in --columns {shorten(f'{role}={text}')[1:-1]},..."
            )


def _axes_in(grid: Variable, part: Variable, taken: set[int]) -> tuple[int, ...]:
    """The axes of the grid along which a smaller array runs: by their names, or their lengths."""
    ways = [
        way
        for way in combinations(range(len(grid.shape)), len(part.shape))
        if tuple(grid.shape[axis] for axis in way) == part.shape
    ]
    if grid.axes and part.axes:
        ways = [way for way in ways if tuple(grid.axes[axis] for axis in way) == part.axes] or ways
    if not ways:
        raise FormatError(
            "the variables differ in length; pick those of one length, as in --columns x,eta"
        )
    return next((way for way in ways if not taken & set(way)), ways[-1])


def _spread(part: Variable, axes: tuple[int, ...], shape: tuple[int, ...]) -> Iterable[str]:
    """An array's cells, repeated along the axes of the grid that it lacks."""
    if part.shape == shape:
        return part.texts()
    cells, strides = list(part.texts()), [0] * len(shape)
    for j, axis in enumerate(axes):
        strides[axis] = math.prod(part.shape[j + 1 :])
    offsets = ([j * stride for j in range(size)] for size, stride in zip(shape, strides))
    return (cells[sum(place)] for place in product(*offsets))


def _on_one_grid(variables: Variables, names: list[Name]) -> list[Iterable[str]]:
    """The variables as columns, with a row for each cell of the largest, as for eta(t, x)."""
    grid = max((variables[name.text] for name in names), key=lambda v: math.prod(v.shape))
    check_rows(math.prod(grid.shape))
    check_numbers(math.prod(grid.shape) * len(names))
    columns, taken = {}, set[int]()
    for name in sorted(names, key=lambda n: _AXES.index(n.role) if n.role in _AXES else len(_AXES)):
        part = variables[name.text]
        axes = _axes_in(grid, part, taken)
        taken.update(axes if len(axes) == 1 else ())
        columns[name] = _spread(part, axes, grid.shape)
    return [columns[name] for name in names]


def _as_columns(variable: Variable, is_grid: bool) -> list[Variable]:
    """An array's columns. A matrix of a few long rows is turned upright."""
    cells, shape = variable.cells, variable.shape
    if is_grid or len(shape) < 2 or cells is None:
        return [Variable((math.prod(shape),), cells)]
    rows, width = shape if len(shape) == 2 else (0, 0)
    if rows <= MAX_TRANSPOSED and rows < width and (2 * rows <= width or rows == 2):
        return [Variable((width,), cells[j * width : (j + 1) * width]) for j in range(rows)]
    return [Variable((rows,), cells[j::width]) for j in range(width if width <= MAX_COLUMNS else 0)]


def _as_gauges(arrays: Variables, names: list[Name]) -> tuple[list[Name], list[Any]] | None:
    """The columns of a matrix of elevations against the time alone."""
    if sorted(name.role or "" for name in names) != ["eta", "t"]:
        return None
    gauge, time = sorted(names, key=lambda name: name.role or "")
    eta, t = arrays[gauge.text], arrays[time.text]
    if (len(eta.shape), len(t.shape)) != (2, 1):
        return None
    (axis,), (rows, width), cells = _axes_in(eta, t, set()), eta.shape, list(eta.texts())
    if axis:
        columns = [cells[j * width : (j + 1) * width] for j in range(rows)]
    else:
        columns = [cells[j::width] for j in range(width)]
    return [time, *[gauge] * len(columns)], [t.texts(), *columns]


def _side_by_side(arrays: Variables) -> tuple[list[Name], list[Iterable[str]]]:
    """The columns of the arrays that are as long as the first with a known name, or the first."""
    shapes = [variable.shape for variable in arrays.values()]
    split = {n: _as_columns(v, shapes.count(v.shape) > 1) for n, v in arrays.items()}
    split = {full: columns for full, columns in split.items() if columns}
    lead = min(split, key=lambda full: _name(full, arrays[full]).role is None, default="")
    names, texts = [], []
    for full, columns in split.items():
        if columns[0].shape == split[lead][0].shape:
            check_rows(columns[0].shape[0])
            names += (
                [_name(full, arrays[full])] if len(columns) == 1 else [Name(full)] * len(columns)
            )
            texts += [column.texts() for column in columns]
    return names, texts


def _is_number(text: str) -> bool:
    return is_missing(text) or TABS.number(text[:200]) is not None


def _stated(full: str, variable: Variable) -> tuple[list[NamedValue], bool]:
    """What a variable that is no column states, and whether a number is left in it."""
    if variable.cells is None:
        return [], True
    if variable.shape:
        return [], any(map(holds_number, variable.texts()))
    (text,) = variable.texts()
    if _is_number(text):
        whole = re.sub(r"(?<=\d)\.0$", "", text)  # a float does not say how it was typed
        statement = statement_of(full.rpartition(".")[2], 0, whole, variable.unit)
        return [statement._replace(name=full if "." in full else statement.name or full)], False
    ledger = Ledger(f"{full.rpartition('.')[2]} = {text}".replace("\n", " "))
    statements = [statement._replace(line=0) for statement in take_statements(ledger)]
    return statements, holds_number(text) and bool(ledger.unused())


def _rest(
    variables: Variables, used: set[str], left_out: set[str]
) -> tuple[list[NamedValue], list[Unused]]:
    """The variables that are no columns. A group whose arrays are all unused states nothing."""

    def group(full: str) -> str:
        return full.rpartition(".")[0]

    rivals = {group(n) for n, v in variables.items() if v.shape and _name(n, v).role}
    rivals -= {"", *map(group, used)}
    statements, unused = [], []
    for full, variable in variables.items():
        if full in used:
            continue
        stated, is_left = ([], False) if full in left_out else _stated(full, variable)
        statements += [s._replace(role=None) if group(full) in rivals else s for s in stated]
        is_index = full == "index" and all(t == str(j) for j, t in enumerate(variable.texts()))
        if (is_left or variable.shape or full in left_out) and not is_index:
            unused.append(Unused(shortened(full), is_excused=not is_left))
    return statements, unused


def table_of(variables: Variables, columns: str | list[str] | None) -> tuple[FileTable, bool]:
    """The variables as one table, and whether --columns was used up in picking them.

    The columns are the variables that are picked, or else the arrays with known names. If fewer
    than two are known, or --columns gives only roles, they are the arrays side by side.
    """
    variables = {full: variable.squeezed() for full, variable in variables.items()}
    real = {n: v for n, v in variables.items() if v.cells is not None and 0 not in v.shape}
    arrays = {full: variable for full, variable in real.items() if variable.shape} or {
        full: variable for full, variable in real.items() if all(map(_is_number, variable.texts()))
    }
    picks = _picks(real, columns) if columns else {}
    names = list(picks.values()) or [_name(full, variable) for full, variable in arrays.items()]
    names = [name for name in names if name.role]
    if picks or (len(names) > 1 and not columns):
        if len(names) < 2:
            raise InputError(
                "--columns picks too few variables; give two, as in x=grid,eta=surface"
            )
        _check_one_each(numbered(names) if picks else names)
        names, texts = _as_gauges(real, names) or (names, _on_one_grid(real, names))
    else:
        names, texts = _side_by_side(arrays)
    if not names:
        raise FormatError("the file holds no real numbers; give a profile, spectrum, flow or table")
    rows = ["\t".join(cells) for cells in zip(*texts)]
    statements, unused = _rest(variables, {name.text for name in names}, set(picks))
    table = FileTable(
        range(1, len(rows) + 1),
        rows,
        names=names,
        notes=(_BY_POSITION,),
        statements=tuple(statements),
        unused=tuple(unused),
        first_line=1,
    )
    return table, bool(picks)


def cell(text: str) -> str:
    """A file's text as one field of a row."""
    return re.sub(r'[\t"]', " ", text) if text.strip() else "null"
