"""A column of phases, put into turns."""

from __future__ import annotations

import math

from gmpy2 import mpq

from ..numerics.precision import AMPLE_BITS, bits_for, pi, precision
from .column import LONG, Column
from .units import DEGREES, RADIANS, TURNS

SURELY_RADIANS = 44  # seven turns; in degrees it would be an eighth of a wave
# The phase from one swing to the next that parts the two units: the geometric mean of π and 180.
LONGEST_SWING = math.sqrt(math.pi * 180)


def _swings(values: list[mpq]) -> int:
    """How often the values go from the top third of their range to the bottom third, or back."""
    low, high = min(values), max(values)
    third = (high - low) / 3
    sides = [v > low + third for v in values if not low + third <= v <= high - third]
    return sum(a != b for a, b in zip(sides, sides[1:]))


def _is_in_degrees(phase: Column, values: Column, heights: Column | None) -> bool:
    """Whether the phase is large, and the values at one height swing too seldom for radians."""
    if max(map(abs, phase.thinned(LONG))) <= SURELY_RADIANS:
        return False
    rows = range(min(len(phase.values), LONG))
    level = [j for j in rows if heights is None or heights.values[j] == heights.values[0]]
    series = sorted({phase.values[j]: values.values[j] for j in level}.items())
    swings = _swings([value for _, value in series])
    return bool(swings == 0 or series[-1][0] - series[0][0] > LONGEST_SWING * swings)


def in_turns(
    phase: Column, unit: str, values: Column, heights: Column | None
) -> tuple[Column, list[str]]:
    """The phases in turns, and a note if their unit had to be told from the scored `values`."""
    if unit in TURNS:
        return phase, []
    is_stated = unit in (*DEGREES, *RADIANS)
    degrees = unit in DEGREES if is_stated else _is_in_degrees(phase, values, heights)
    with precision(bits_for(max(phase.digits[:2000]) + 20) + AMPLE_BITS):
        turn = mpq(360) if degrees else mpq(2 * pi())
    note = f"the phase has no unit, and was read in {'degrees' if degrees else 'radians'}"
    return phase.times(1 / turn), [] if is_stated else [note]
