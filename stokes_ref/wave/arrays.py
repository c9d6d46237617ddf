"""Coordinates that are lists or arrays: which x goes with which y."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any

from ..errors import InputError
from ..numerics.text import is_array

MAX_AXES = 64  # as in NumPy
MAX_ITEMS = 10**7  # along one axis, so that an endless iterator is refused
_USERS_FRAME = 5  # above `each` are Wave's helper, its method, and that method's isolation
Shape = tuple[int, ...]


def _is_numpy(value: Any) -> bool:
    """Whether a value is NumPy's array, or one that stands for it, as pandas' Series does."""
    return hasattr(value, "__array__") and getattr(value, "ndim", 0) > 0


def as_lists(value: Any, axes: int = MAX_AXES) -> Any:
    """A number as it is; anything else as nested lists, whose numbers keep their own types."""
    if _is_numpy(value):
        import numpy  # only now: whoever made the array has imported it

        value = value if numpy.ma.isMaskedArray(value) else numpy.asarray(value)
    if not is_array(value):
        return value[()] if getattr(value, "ndim", None) == 0 else value
    if isinstance(value, Mapping):
        raise InputError(f"a {type(value).__name__} is no list of numbers; give a list or an array")
    items = list(islice(value, MAX_ITEMS + 1))
    if not axes or len(items) > MAX_ITEMS:
        raise InputError(
            f"a list has over {MAX_AXES} axes or {MAX_ITEMS:,} items; give it a part at a time"
        )
    return [as_lists(item, axes - 1) for item in items]


def shape_of(nested: Any) -> Shape | None:
    """The shape of nested lists; None if they are ragged."""
    if not isinstance(nested, list):
        return ()
    inner, *others = set(map(shape_of, nested)) or {()}
    return None if others or inner is None else (len(nested), *inner)


def _stretched(nested: Any, own: Shape, shape: Shape) -> Any:
    """Nested lists of their `own` shape, repeated as NumPy would to fill a larger one."""
    if not shape:
        return nested
    if len(own) < len(shape):
        return [_stretched(nested, own, shape[1:])] * shape[0]
    rows = [_stretched(row, own[1:], shape[1:]) for row in nested]
    return rows * shape[0] if own[0] == 1 else rows


def _broadcast(given: tuple[Any, ...], lists: list[Any]) -> list[Any] | None:
    """The lists, all in the shape that NumPy's rule gives; None if it gives none."""
    import numpy

    shapes: list[Any] = [a.shape if _is_numpy(a) else shape_of(b) for a, b in zip(given, lists)]
    if None in shapes:
        return None
    try:
        shape = numpy.broadcast_shapes(*shapes)
    except ValueError:
        return None
    return [_stretched(nested, own, shape) for nested, own in zip(lists, shapes)]


def _paired(function: Callable[..., Any], *lists: Any) -> Any:
    """Lists are paired from the outside in, and a number goes with all that is opposite it."""
    sizes = {len(nested) for nested in lists if isinstance(nested, list)}
    if not sizes:
        return function(*lists)
    if len(sizes) > 1:
        raise InputError("the coordinates differ in length; give as many y and t as x")
    return [
        _paired(function, *(nested[j] if isinstance(nested, list) else nested for nested in lists))
        for j in range(sizes.pop())
    ]


def each(function: Callable[..., Any], *coordinates: Any) -> Any:
    """Apply a function at a point, or at each point of arrays, whose results form nested lists.

    If any coordinate is a NumPy array, all are broadcast by NumPy's rule. Otherwise they are
    paired, and so, with a warning, are those that the rule does not fit.
    """
    lists = list(map(as_lists, coordinates))
    if not any(map(_is_numpy, coordinates)):
        return _paired(function, *lists)
    if broadcast := _broadcast(coordinates, lists):
        return _paired(function, *broadcast)
    results = _paired(function, *lists)
    warnings.warn(
        "NumPy can't broadcast these coordinates, so they were paired along their first axes; "
        "give the smaller array a last axis, as x[:, None] does",
        stacklevel=_USERS_FRAME,
    )
    return results
