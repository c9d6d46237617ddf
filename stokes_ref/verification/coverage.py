"""Whether a file's rows are enough to test a wave that was fitted to them."""

from __future__ import annotations

import math
from itertools import pairwise

from ..readers.sheet import Sheet
from .fitting import SAMPLE, points_needed, some_rows
from .found import Found
from .kinds import KINDS

WIDEST_GAP = 0.2  # of a wavelength, between rows or their mirror images
_REMEDY = "add rows over a whole wavelength, or name the wave with `height` and `length`, or `ka`"


def lack_of_rows(sheet: Sheet, found: Found, fitted: int) -> str | None:
    """What rows lack, if they say too little more than so many numbers that were fitted to them."""
    if not fitted:
        return None
    rows, comparison = some_rows(sheet, SAMPLE), found.comparison()
    with comparison.working(rows):
        places = set(KINDS[sheet.kind].places(rows, comparison.viewer()))
    if len(places) < points_needed(fitted):
        return (
            f"a wave fitted to the rows needs {points_needed(fitted)} distinct points to test it, "
            f"and they have {len(places)}; {_REMEDY}"
        )
    angles = sorted({0.0, math.pi, *(place[0] for place in places)})
    if (gap := max(b - a for a, b in pairwise(angles))) > 2 * math.pi * WIDEST_GAP:
        return f"the rows leave {gap / math.pi:.0%} of the fitted wave untested; {_REMEDY}"
    return None
