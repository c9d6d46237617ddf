"""Assertions for other projects' test suites.

Each takes the wave and the conventions as the keywords of `verify`, and finds the wave from the
data if none is given. It returns the report, and raises InputError for any bad argument.

`digits` is the number that must be right. Data may be lists or NumPy arrays of floats, taken at
their exact binary value, or text. A failure raises AssertionError with `verify`'s whole report;
its "line" is the position in the data, counted from 1. A NaN or an infinity in the data is a
failure too; anything else that is no number is a bad argument.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Set
from contextlib import suppress
from typing import Any

from .errors import InputError
from .formats.files import PathLike
from .numerics.isolation import isolated
from .numerics.text import MAX_DIGITS, Written, exact, shorten, written
from .readers.column import Column
from .readers.names import SCALARS
from .readers.sheet import Document, Kind, Sheet
from .verification.convergence import Convergence, checked_resolutions
from .verification.drift_fit import NAMES
from .verification.report import DEFAULT_MARK, Report
from .verifying import check, pass_mark, request_of, verify
from .wave.arrays import as_lists, each, shape_of

__all__ = [
    "assert_drift",
    "assert_file",
    "assert_gauge",
    "assert_order",
    "assert_pressure",
    "assert_scalars",
    "assert_surface",
    "assert_velocity",
]


def _mark(digits: Any) -> float:
    """The digits to assert. Unlike `require`, they have no default."""
    with suppress(InputError):
        if digits is not None:
            return pass_mark(digits)
    raise InputError(f"`digits` must be a number from 0 to {MAX_DIGITS}; choose one")


def _flat(nested: Any) -> list[Any]:
    return [x for item in nested for x in _flat(item)] if isinstance(nested, list) else [nested]


def _nesting(nested: Any) -> Any:
    return list(map(_nesting, nested)) if isinstance(nested, list) else None


def _points(data: dict[str, Any]) -> dict[str, list[Any]]:
    """Each argument as a flat list. Ragged lists are taken only if all are nested alike."""
    if unordered := [name for name, values in data.items() if isinstance(values, Set)]:
        raise InputError(f"{unordered[0]} is a set, which has no order; give a list or an array")
    lists = {name: as_lists(values) for name, values in data.items()}
    for name in (name for name in lists if shape_of(lists[name]) is None):
        if any(_nesting(other) != _nesting(lists[name]) for other in lists.values()):
            raise InputError(f"{name} is ragged; give rows of one length, or a flat list")
    points = {name: _flat(nested) for name, nested in lists.items()}
    sizes = set(map(len, points.values()))
    if len(sizes) != 1 or 0 in sizes:
        raise InputError(
            f"{', '.join(data)} are empty or differ in length; give a value of each at every point"
        )
    return points


def _written(value: Any, name: str, digits: float) -> Written:
    """A float is what it is: its score is not capped, as that of a rounded decimal would be."""
    try:
        number = exact(value, name)
    except InputError as error:
        if str(value).strip().lstrip("+-").lower() in ("nan", "inf", "infinity"):
            raise AssertionError(str(error)) from None  # a result that is wrong, not a bad call
        raise
    if isinstance(value, str) and (shown := written(value)):
        return shown
    count = max(int(digits) + 3, 17)
    size = len(str(abs(number.numerator))) - len(str(number.denominator))
    return Written(number, count, size - count)


def _passed(report: Report) -> Report:
    __tracebackhide__ = True
    if not report:
        raise AssertionError(str(report))
    return report


def _checked(kind: Kind, data: dict[str, Any], mark: float, wave: dict[str, Any]) -> Report:
    request = request_of(wave.pop("wave", None), wave)
    columns = {
        name: Column.of(_written(v, f"{name} at position {j}", mark) for j, v in enumerate(row, 1))
        for name, row in _points(data).items()
    }
    count = len(next(iter(columns.values())).values)
    sheet = Sheet.of(kind, list(range(1, count + 1)), columns)
    sheet.rounding.update(
        {name: 0 for name in sheet.values if kind != "scalars" and name not in sheet.scored}
    )
    return check(Document(kind, [sheet]), request, mark)


def _assert(kind: Kind, data: dict[str, Any], digits: float, wave: dict[str, Any]) -> Report:
    __tracebackhide__ = True
    return _passed(_checked(kind, data, _mark(digits), wave))


def _report_of(run: Any, options: dict[str, Any]) -> Report:
    """The report on a file, or on a dict of arrays, whose wave must not come from its own rows."""
    options = {"no_hints": True, **options}
    if not isinstance(run, Mapping):
        report = verify(run, **options) if isinstance(run, (str, os.PathLike)) else None
    elif {"eta"} < set(run) <= {"eta", "t", "x"}:
        data = dict(zip(run, zip(*_flat(each(lambda *row: row, *run.values())))))
        report = _checked(
            "profile" if "x" in run else "gauge", data or dict(run), DEFAULT_MARK, options
        )
    else:
        report = None
    if report is None:
        raise InputError('a run is a file, or a dict of "eta" with "t", "x" or both; give one')
    if "fitted" in report.wave:
        raise InputError("a wave that is fitted to a run hides its errors; name the wave")
    return report


@isolated
def assert_surface(x: Any, eta: Any, *, digits: float, **wave: Any) -> Report:
    """Assert that every η is within 10^−digits·H of the true elevation at its x.

    The keywords are those of `verify`: they choose the wave, and state the data's conventions. Like
    each assertion here, it returns the Report, raises AssertionError with that report if the data
    fails, and raises InputError if an argument is bad.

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
    if not isinstance(values, Mapping) or not values:
        raise InputError('`values` is no dict of scalars; give one such as {"speed": c}')
    if unknown := [shorten(str(name)) for name in values if name not in SCALARS]:
        raise InputError(f"{unknown[0]} is not a scalar of the wave; use {', '.join(SCALARS)}")
    return _assert("scalars", dict(values), digits, wave)


@isolated
def assert_file(path: PathLike, *, digits: float, **options: Any) -> Report:
    """Assert that a file passes `verify` at this mark."""
    __tracebackhide__ = True
    if "require" in options:
        raise InputError("`digits` is the pass mark here; leave out `require`")
    if isinstance(path, (list, tuple)):
        raise InputError("this takes one file; for several of one run, use assert_order")
    return _passed(verify(path, require=_mark(digits), **options))


@isolated
def assert_drift(run: Any, **options: Any) -> Report:
    """Assert that a run drifts by no more than some bounds, whatever its score.

    `run` is a file, or a dict of the arrays "t", "eta" and perhaps "x", which NumPy's rule
    broadcasts. Any of ``speed_error``, ``height_change``, ``level_change``, ``phase_error``,
    ``height_error`` and ``level_error`` bounds the size of that number of the `Drift`, and
    ``shape_digits`` is the least for that. A number that the rows can't determine fails.

    Examples:
        >>> from stokes_ref import solve
        >>> t = [j / 2 for j in range(60)]
        >>> eta = solve(ka="0.1", digits=12).elevation(0, t=[0.999 * time for time in t])
        >>> assert_drift({"t": t, "eta": eta}, ka="0.1", speed_error=0.002).drift.speed_error
        '-0.00100000'
    """
    __tracebackhide__ = True
    given = {name: options.pop(name, None) for name in (*NAMES, "shape_digits")}
    bounds = {name: exact(bound, name) for name, bound in given.items() if bound is not None}
    if not bounds or min(bounds.values()) < 0:
        raise InputError(f"there is no bound, or a negative one; give one of {', '.join(given)}")
    if (report := _report_of(run, options)).drift is None:
        raise InputError("the rows have no times, and so no drift; add a column t")
    for name, bound in bounds.items():
        if (value := getattr(report.drift, name)) is None:
            raise AssertionError(f"{name} could not be measured\n{report}")
        if exact(str(value)) < bound if name == "shape_digits" else abs(exact(value)) > bound:
            raise AssertionError(f"{name} is {value}, past the bound {given[name]}\n{report}")
    return report


@isolated
def assert_order(
    runs: Any, *, order: float, resolutions: Any = None, **options: Any
) -> Convergence:
    """Assert that the error falls at least at this order, from each run to the next.

    The runs are as for `assert_drift`, coarsest first. By default the resolution of each is its
    number of points. It returns the Convergence.
    """
    __tracebackhide__ = True
    if not isinstance(runs, (list, tuple)) or len(runs) < 2:
        raise InputError("an order needs two runs or more; give a list of them")
    least, given = exact(order, "`order`"), checked_resolutions(resolutions, len(runs))
    names = [f"run {j}" if isinstance(run, Mapping) else str(run) for j, run in enumerate(runs, 1)]
    result = Convergence.of(names, [_report_of(run, options) for run in runs], given)
    if any(seen is None or exact(seen) < least for seen in result.orders):
        raise AssertionError(f"an order is not {order} or more\n{result}")
    return result
