"""A solitary wave in floats, for fits: a long periodic sketch, measured from its trough.

The change of level and of frame is that of `solver/solitary/flow.py`.
"""

from __future__ import annotations

import math
from functools import lru_cache

from ..solver.finite.sketch import Sketch, Sketcher
from ..solver.solitary.water import highest
from .view import solitary_width

TAIL = 8  # the trough is this many times H exp(−n) too high, n widths from the crest
MAX_STEPS = 30  # toward the height; each gains about a digit


class SolitarySketch(Sketch):
    """The same members, with y = 0 at the still level and velocities in its frame."""

    def __init__(self, long: Sketch, widths: float) -> None:
        self._long, self._level = long, long.trough
        self.height, self.trough, self.bed = long.height, 0, long.bed - long.trough
        self.speed, self.set_down = math.sqrt(long.constant - 2 * long.trough), 0
        self._stretch = long.speed / self.speed
        self.error = max(long.error, TAIL * math.exp(-widths))

    def fold(self, x: float) -> tuple[float, int]:
        return min(abs(x), math.pi), -1 if x < 0 else 1

    def elevation(self, x: float) -> float:
        return self._long.elevation(x) - self._level

    def slope(self, x: float) -> float:
        return self._long.slope(x)

    def z_tilde(self, u: float) -> complex:
        u = min(u / self._stretch, math.pi)
        return self._long.z_tilde(u) + (1 - self._stretch) * u - 1j * self._level

    def flow(self, z: complex, all_of_it: bool) -> tuple[complex, complex, complex]:
        s, (orbital, rate, phi) = self._stretch, self._long.flow(z + 1j * self._level, all_of_it)
        return 1 - s * (1 - orbital), s * rate, s * phi + (1 - s) * (z - 1j * self.bed)


@lru_cache
def solitary_sketch(ratio: float, decay: int, modes: int) -> SolitarySketch:
    """The wave of this H/d. A higher one is shorter, so that its modes fall as its tail does."""
    top, sketcher = float(highest()), Sketcher(decay, modes)
    widths = math.sqrt(modes) * (2 - 4 * ratio / (3 * top))
    depth = math.pi / (widths * solitary_width(ratio))  # of the still water
    trough = -2 * ratio * depth / widths  # the mean of sech² over this length
    for _ in range(MAX_STEPS):
        long = sketcher.at(ratio * depth, depth - trough, top * depth)
        if abs(long.trough - trough) < long.height * 1e-13:
            break
        trough = long.trough
    return SolitarySketch(long, widths)
