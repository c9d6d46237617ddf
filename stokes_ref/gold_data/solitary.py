"""A solitary wave's gold file: how far its tables reach, and the digits that this takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError
from ..formats.gold import BINARY
from ..numerics.precision import LOG2_10, PLANNING_BITS, log10, precision
from ..numerics.text import exact, exact_text
from ..solver.solitary.water import decay_rate, estimate
from ..wave.selection import LARGEST, SMALLEST, Selection
from ..wave.wave import Wave
from .sampler import LAYOUT_BITS, SHORT_BITS, Cell, Sampler, short

TAIL = 4  # no wave is above this many times H exp(−κ|x|/d), and the lowest come near it
BODY = 8  # the flow is sampled over this many d/κ, at whose ends η is under a tenth of H
MARGIN = 5  # digits beyond the smallest value's last, so that few files need a second solve
MOST_KNOWN = 120  # digits to which a binary file is planned; the time grows like their fourth power
OVER_THE_SPAN = {"profile", "conformal", "surface"}


class Extent:
    """The sizes that are known before a wave is solved. `numbers` is a type, with its `digits`."""

    def __init__(self, chosen: Selection, numbers: str, digits: int, span: Any) -> None:
        self.numbers, depth, ratio = numbers, mpq(chosen.depth), chosen.condition().value
        self.digits = BINARY[numbers][1] / LOG2_10 if numbers in BINARY else digits
        with precision(PLANNING_BITS):
            square = mpfr(1 + ratio - ratio**2 / 4)  # under F², so this tail is the longer
            self.rate, self.speed = decay_rate(square), gmpy2.sqrt(square * depth * chosen.gravity)
            self.body = BODY * depth / self.rate
            self.crest = depth / self.rate * estimate(ratio)  # its width
            self.decade = math.log(10) * depth / self.rate  # over which the tail falls by 10
            self.usual_span = -short(-2 * self.decade * (self.digits + math.log10(TAIL)))
        self.span = self.usual_span if span is None else exact(span, "`span`")
        if not (span is None or SMALLEST <= self.span <= LARGEST):
            raise InputError("`span` is out of range; give a length from 1e-1000 to 1e1000")

    def known(self, data: Collection[str], points: int) -> int:
        """The digits that round a binary file's smallest values, since their error is absolute.

        Those are the tail at the ends of the span, or in a tiny one the slope beside the crest.
        """
        span, own = self.span if OVER_THE_SPAN & set(data) else self.body, self.digits + MARGIN
        with precision(PLANNING_BITS):
            small = max(span / 2 / self.decade, log10(self.crest * points / span))
            if own + small > MOST_KNOWN:
                longest = short(2 * self.decade * (MOST_KNOWN - own))
                raise InputError(
                    f"over this `span` the smallest values would take over {MOST_KNOWN} digits to "
                    f"round to {self.numbers}; give one such as {exact_text(self.usual_span)}, and "
                    f"at most {exact_text(longest)}, or use `type` decimal"
                )
            return math.ceil(own + float(small))

    def more_digits(self, times: Sequence[mpq], points: int) -> int:
        """Those that place the crest at these times, and that a low wave's v, ay and x̃ lack."""
        with precision(PLANNING_BITS):
            travel = self.speed * max(map(abs, times), default=0)
            bits = BINARY.get(self.numbers, BINARY["binary64"])[1]  # a decimal x has no fewer
            if travel * points / min(self.span, self.body) > 2 ** (bits - SHORT_BITS - 1):
                raise InputError(
                    f"by these `times` the crest is too far off for {self.numbers} to hold the "
                    "points about it; give earlier ones, or fewer `points`"
                )
            return round(log10((travel / self.crest + 1) / self.rate))


class SolitarySampler(Sampler):
    """The points follow the crest in whole steps. `held` rounds numbers as the file writes them."""

    def __init__(
        self,
        wave: Wave,
        points: int,
        times: Sequence[mpq],
        extent: Extent,
        held: Callable[[list[mpq]], list[mpq]],
    ) -> None:
        super().__init__(wave, points, wave.digits, times)
        values, self.held = wave.values, held
        self.length, self.span = extent.body, extent.span
        with precision(LAYOUT_BITS):
            self.sharpness = (values["crest_speed"] / values["speed"]) ** 2
            self.acceleration = values["gravity"] * self._steepest() / 4
            self.flatness, self.potential = extent.rate / 2, values["circulation"] / 4

    def _about_the_crest(self, step: mpq, count: int, t: mpq) -> list[mpq]:
        nearest = (self.wave.field(t=t).travel(t) / step + mpq(1, 2)) // 1
        return [(nearest + j - count // 2) * step for j in range(count)]

    def _stations(self, t: mpq, moving: bool) -> list[mpq]:
        """A moving crest is between the points, so none closes in on it."""
        if not moving:
            return super()._stations(t, moving)
        return self._about_the_crest(short(self.length / self.stations), self.stations, t)

    def surface(self, t: mpq) -> list[list[Cell]]:
        grid = self.held(self._about_the_crest(self.span / self.points, self.points, t))
        return [[x, *self._on_surface(x, x, t, self._is_on_axis(x, t))] for x in grid]
