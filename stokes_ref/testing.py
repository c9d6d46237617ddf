"""Assertions for other projects' test suites.

Each takes the wave and the conventions as the keywords of `verify`, and finds the wave from the
data if none is given. It returns the report, and raises InputError for bad input.

`digits` is the number that must be right. Data may be lists or NumPy arrays of floats, taken at
their exact binary value, or text. A failure raises AssertionError with `verify`'s whole report;
its "line" is the position in the data, counted from 1.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .errors import InputError
from .formats.files import PathLike
from .numerics.isolation import isolated
from .numerics.text import Written, exact, is_array, written
from .readers.column import Column
from .readers.names import SCALARS
from .readers.sheet import Document, Kind, Sheet
from .verification.report import Report
from .verifying import check, pass_mark, request_of, verify

__all__ = [
    "assert_file",
    "assert_gauge",
    "assert_pressure",
    "assert_scalars",
    "assert_surface",
    "assert_velocity",
]


def _flat(data: Any) -> Iterator[Any]:
    if is_array(data):
        for item in data:
            yield from _flat(item)
    else:
        yield data[()] if getattr(data, "ndim", None) == 0 else data


def _column(data: Any, name: str, digits: float) -> Column:
    """A float is what it is: its score is not capped, as that of a rounded decimal would be."""
    numbers = []
    for position, value in enumerate(_flat(data), 1):
        try:
            number = exact(value, f"{name} at position {position}")
        except InputError as error:
            raise AssertionError(str(error)) from None
        shown = written(value) if isinstance(value, str) else None
        if shown is None:
            count = max(int(digits) + 3, 17)
            shown = Written(
                number,
                count,
                len(str(abs(number.numerator))) - len(str(number.denominator)) - count,
            )
        numbers.append(shown)
    return Column.of(numbers)


def _passed(report: Report) -> Report:
    __tracebackhide__ = True
    if not report:
        raise AssertionError(str(report))
    return report


def _assert(kind: Kind, data: dict[str, Any], digits: float, wave: dict[str, Any]) -> Report:
    __tracebackhide__ = True
    columns = {name: _column(values, name, digits) for name, values in data.items()}
    sizes = {len(column.values) for column in columns.values()}
    if len(sizes) != 1 or 0 in sizes:
        raise InputError(
            f"{', '.join(data)} are empty or differ in length; give a value of each at every point"
        )
    sheet = Sheet.of(kind, list(range(1, sizes.pop() + 1)), columns)
    sheet.rounding.update(
        {name: 0 for name in sheet.values if kind != "scalars" and name not in sheet.scored}
    )
    return _passed(
        check(Document(kind, [sheet]), request_of(wave.pop("wave", None), wave), pass_mark(digits))
    )


@isolated
def assert_surface(x: Any, eta: Any, *, digits: float, **wave: Any) -> Report:
    """Assert that every η is within 10^−digits·H of the true elevation at its x.

    The keywords are those of `verify`: they choose the wave, and state the data's conventions. Like
    each assertion here, it returns the Report, raises AssertionError with that report if the data
    fails, and raises InputError if the keywords are wrong.

    Examples:
        >>> assert_surface([0, 1, 2], [0.105068, 0.0513268, -0.0443838], ka="0.1", digits=4).verdict
        'pass'
    """
    __tracebackhide__ = True
    return _assert("profile", {"x": x, "eta": eta}, digits, wave)


@isolated
def assert_gauge(t: Any, eta: Any, *, digits: float, **wave: Any) -> Report:
    """Assert that every η is within 10^−digits·H of the true elevation at its time.

    The gauge is at x = 0, which a crest passes at t = 0, unless ``at`` or ``crest_at`` is given.
    """
    __tracebackhide__ = True
    return _assert("gauge", {"t": t, "eta": eta}, digits, wave)


@isolated
def assert_velocity(x: Any, y: Any, u: Any, v: Any, *, digits: float, **wave: Any) -> Report:
    """Assert (u, v), with the current, to 10^−digits of the wave's largest velocity."""
    __tracebackhide__ = True
    return _assert("flow", {"x": x, "y": y, "u": u, "v": v}, digits, wave)


@isolated
def assert_pressure(x: Any, y: Any, pressure: Any, *, digits: float, **wave: Any) -> Report:
    """Assert the pressure to 10^−digits of the largest dynamic pressure.

    It is over the density and has its hydrostatic part, unless ``density`` or ``pressure`` says
    otherwise. Here the data is the third argument, so give the convention as ``kind="dynamic"``.
    """
    wave["pressure"] = wave.pop("kind", None)
    __tracebackhide__ = True
    return _assert("flow", {"x": x, "y": y, "pressure": pressure}, digits, wave)


@isolated
def assert_scalars(values: dict[str, Any], *, digits: float, **wave: Any) -> Report:
    """Assert scalars, such as ``{"speed": c}``, to a relative error of 10^−digits."""
    __tracebackhide__ = True
    if unknown := sorted(set(values) - set(SCALARS)):
        raise InputError(f"{unknown[0]} is not a scalar of the wave; use {', '.join(SCALARS)}")
    return _assert("scalars", values, digits, wave)


@isolated
def assert_file(path: PathLike, *, digits: float, **options: Any) -> Report:
    """Assert that a file passes `verify` at this mark."""
    __tracebackhide__ = True
    return _passed(verify(path, require=digits, **options))
