"""Several numbers in one option: lists ``a,b,c`` and ranges ``first:last:count``."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import Any

from gmpy2 import mpq

from ..errors import InputError
from .text import exact, is_array, shorten


def listed_numbers(
    given: Any, name: str, most: int, read: Callable[[Any, str], mpq] = exact
) -> list[mpq]:
    """The exact numbers, in their order and without repeats. `read` takes each one."""
    values = []
    for item in islice(given, most + 1) if is_array(given) else [given]:
        for part in item.split(",") if isinstance(item, str) else [item]:
            if not (isinstance(part, str) and ":" in part):
                values.append(read(part, name))
                continue
            first, last, *rest = (read(p, name) for p in part.split(":"))
            if len(rest) != 1 or rest[0].denominator != 1 or not 2 <= rest[0] <= most - len(values):
                raise InputError(
                    f"{shorten(part)} is no range; write FIRST:LAST:COUNT, COUNT ≤ {most}"
                )
            values += [first + (last - first) * j / (rest[0] - 1) for j in range(int(rest[0]))]
    if not 0 < len(values) <= most:
        raise InputError(f"{name} is empty or too long; give from 1 to {most} numbers")
    return list(dict.fromkeys(values))
