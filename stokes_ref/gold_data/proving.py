"""`gold --prove`: which proof a gold file gets, and the digits that its values ask of that."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpq

from ..numerics.precision import ceiling, log10
from ..proof.limits import OutOfRange, check_provable
from ..wave.selection import Selection
from .sampler import Cell, Value

SPARE_DIGITS = 3  # beyond the file's, so that few values are in doubt between two roundings


def needs_grid(selection: Selection, data: Sequence[str], digits: int, spare: int) -> bool:
    """Whether the proof is the one on the uniform grid. Raises OutOfRange if there is none.

    Where that does not reach a wave in deep, still water, the other may still prove its scalars.
    """
    has_other = selection.is_deep_and_still and "scalars" in data
    if not has_other or len(data) > 1:
        try:
            check_provable(selection, digits, True, spare)
            return True
        except OutOfRange:
            if not has_other:
                raise
    check_provable(selection, digits, False, spare)
    return False


def leading_zeros(tables: dict[str, dict[str, list[Cell]]]) -> int:
    """The most digits by which a value falls short of its scale. Rounding it takes as many more."""
    columns = (column for table in tables.values() for column in table.values())
    values = [cell for column in columns for cell in column if isinstance(cell, Value)]
    gaps = (
        log10(v.scale) - log10(v.value) for v in values if not isinstance(v.value, mpq) and v.value
    )
    return ceiling(max([0, *gaps]))
