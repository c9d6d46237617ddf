"""`gold --prove`: which proof a gold file gets, and the digits that its values ask of that."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from ..numerics.precision import ceiling, log10
from ..proof.limits import OutOfRange, check_provable
from ..wave.selection import Selection
from .sampler import Cell, Value

SPARE_DIGITS = 3  # beyond the file's, so that few values are in doubt between two roundings


def plan(
    selection: Selection, data: Sequence[str], digits: int, times: Sequence[mpq], more: int = 0
) -> tuple[int, bool]:
    """The proof's spare digits, and whether it is on the uniform grid. Raises OutOfRange.

    Where that grid does not reach a wave in deep, still water, its scalars may still be proven.
    """
    has_other, spare = selection.is_deep_and_still and "scalars" in data, SPARE_DIGITS + more
    if not has_other or len(data) > 1:
        try:
            return check_provable(selection, digits, True, spare, times=times), True
        except OutOfRange:
            if not has_other:
                raise
    return check_provable(selection, digits, False, spare), False


def leading_zeros(tables: dict[str, dict[str, list[Cell]]]) -> int:
    """The most digits by which a value falls short of its scale. Rounding it takes as many more."""
    columns = (column for table in tables.values() for column in table.values())
    values = [cell for column in columns for cell in column if isinstance(cell, Value)]
    gaps = (
        log10(v.scale) - log10(v.value) for v in values if not isinstance(v.value, mpq) and v.value
    )
    return ceiling(max([0, *gaps]))
