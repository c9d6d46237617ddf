"""The few rows that a fit uses, and whether a file's rows are enough to test a fitted wave."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable
from itertools import pairwise

from ..numerics.precision import Number
from ..numerics.text import significant
from ..readers.sheet import COORDINATES, Sheet
from .found import Found
from .kinds import KINDS
from .score import CHUNK

SAMPLE = 2000  # rows, from which a few are picked
WIDEST_GAP = 0.2  # of a wavelength, between rows or their mirror images
# In widths of a solitary wave. Nearer to the crest any theory gives H, and further off little.
FLANK = (0.5, math.pi)
STILL = 0.01  # of a surface's range: rows this near to the level are in still water
HUMP = "the rows are one hump on still water; give `solitary` and `depth` for a solitary wave"
_REMEDY = "add rows over a whole wavelength, or name the wave with `height` and `length`, or `ka`"


def points_needed(fitted: int) -> int:
    """The least data that tests so many fitted numbers."""
    return 3 * fitted + 3


def some_rows(sheet: Sheet, count: int, also: Iterable[int] = ()) -> Sheet:
    """About `count` rows in order along the wave, with the highest and the lowest."""
    if (total := len(sheet.lines)) > SAMPLE:
        picked = {*random.Random(0).sample(range(total), SAMPLE), *also}
        sheet, also = sheet.rows(sorted(picked)), ()
    roles = [role for role in COORDINATES[sheet.kind] if role in sheet.values]
    place = list(zip(*(sheet.values[role] for role in roles)))
    order = sorted(range(len(place)), key=place.__getitem__)
    if len(order) > count:
        first = sheet.values[sheet.scored[0]]
        kept = {max(order, key=first.__getitem__), min(order, key=first.__getitem__), *also}
        kept.update(order[:count] if "k" in roles else random.Random(0).sample(order, count))
        order = [j for j in order if j in kept]
    return sheet.rows(order)


def rows_on_the_wave(sheet: Sheet, count: int) -> Sheet:
    """As `some_rows`, but half are of those that stand out from a solitary wave's still water."""
    rows = some_rows(sheet, SAMPLE // 2)
    values = rows.values[rows.scored[0]]
    still = sorted(values)[len(values) // 2]
    top = max(abs(value - still) for value in values)
    raised = [j for j, value in enumerate(values) if 10 * abs(value - still) >= top]
    return some_rows(rows, count // 2, raised[:: 2 * len(raised) // count + 1])


def is_one_hump(sheet: Sheet, level: Number) -> bool:
    """Whether the surface leaves its level only once, upward. No sketch has so flat a trough."""
    eta = sheet.values.get("eta") or [level]
    still = STILL * (max(eta) - level)
    is_still = [abs(value - level) < still for value in eta]
    return (
        is_still[0]
        and sum(a != b for a, b in pairwise(is_still)) == 2
        and min(eta) > level - still
        and 3 * sum(is_still) > len(eta)
    )


def misses_the_wave(sheets: list[Sheet], found: Found, is_own: bool) -> str | None:
    """What rows lack, if still water or a bare crest would do as well as a solitary wave."""
    comparison = found.comparison()
    for sheet in sheets:
        nearest, count = 0 if is_own or sheet.kind == "flow" else FLANK[0], len(sheet.lines)
        for rows in (sheet.rows(range(count)[j : j + CHUNK]) for j in range(0, count, CHUNK)):
            with comparison.working(rows):
                places = KINDS[sheet.kind].places(rows, comparison.viewer())
            if any(nearest <= place[0] <= FLANK[1] for place in places):
                return None
    with comparison.working(sheets[0]):
        view = comparison.viewer()
        near, far = (significant(end * view.width * view.length, 3) for end in FLANK)
    return (
        f"the rows do not test the wave, as none is between {near} and {far} from its crest; "
        "add such rows, or say where the crest is with `crest_at`"
    )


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
    angles = sorted({0.0, math.pi, *(min(place[0], math.pi) for place in places)})
    if (gap := max(b - a for a, b in pairwise(angles))) > 2 * math.pi * WIDEST_GAP:
        return f"the rows leave {gap / math.pi:.0%} of the fitted wave untested; {_REMEDY}"
    return None
