"""A wave as a file should show it: in the file's units, under the file's conventions."""

from __future__ import annotations

from typing import Any

from ..readers.sheet import Sheet
from ..solver.finite.sketch import Sketch
from ..solver.reference import Reference
from ..wave.units import POWERS
from .request import Conventions

Real = Any  # an mpfr; or a float, while a fit is only being sketched
Shape = Reference | Sketch


class View:
    """A shape with a unit of length, g and a current. Use it at the shape's working precision."""

    width: Real = 1  # the length over which the wave changes, in the shape's units; here 1/k
    flatness: Real = 1  # the size of a vector's vertical part, over that of the whole

    def __init__(
        self,
        shape: Shape,
        length: Any,
        gravity: Any,
        current: Any,
        conventions: Conventions,
        potential_offset: tuple[Any, Any] = (0, 0),
    ) -> None:
        self.potential_offset = potential_offset
        self.shape, number = shape, shape.number
        self.length, self.gravity, self.current = number(length), number(gravity), number(current)
        self.conventions, self.density = conventions, number(conventions.density)
        self.level = number(conventions.level)
        self.speed = shape.speed * self.unit("speed") + self.current  # c

    def unit(self, kind: str) -> Real:
        """The file's unit of a kind of quantity, in which a pressure is over the density."""
        a, b = POWERS[kind]
        return (self.length**0.5) ** a * (self.gravity**0.5) ** b

    def size(self, kind: str) -> Real:
        """H, or the speed or other quantity that goes with it."""
        return self.shape.height * self.unit(kind)

    def fading(self, y: Real) -> Real:
        """The share of the flow that is left at this level."""
        return self.shape.exp(max(min(y, 0), -600 if self.shape.number is float else -1e6))

    def times(self, rows: Sheet) -> list[Real]:
        """Each row's t."""
        return list(
            map(
                self.shape.number, rows.values.get("t") or [self.conventions.time] * len(rows.lines)
            )
        )

    def angles(self, rows: Sheet, role: str = "x") -> list[Real]:
        """k times each row's distance ahead of the crest that the conventions name."""
        number, count, stated = self.shape.number, len(rows.lines), self.conventions
        crest = number(stated.crest_at)
        if "phase" in rows.values:
            turn = 2 * self.shape.pi
            return [turn * number(p) - crest / self.length for p in rows.values["phase"]]
        x = rows.values.get(role) or [stated.at or 0] * count
        pairs = zip(map(number, x), self.times(rows))
        return [(a - crest - self.speed * t) / self.length for a, t in pairs]


def solitary_width(ratio: Real) -> Real:
    """About the depths in which the tail of a wave of this H/d falls by e (Rayleigh 1876)."""
    return ((1 + ratio) / (3 * ratio)) ** 0.5


class SolitaryView(View):
    """The shape's unit of length is that of its computation, so no size may depend on it."""

    def __init__(self, *parts: Any) -> None:
        super().__init__(*parts)
        depth = -self.shape.bed
        self.flatness = 1 / solitary_width(self.shape.height / depth)
        self.width = depth / self.flatness
        self._speed = depth**-0.5  # u over H

    def size(self, kind: str) -> Real:
        """Those of long waves, in which u is η√(g/d) at every level."""
        widths = {"potential": 1, "number": -1, "acceleration": -1, "rate": -1}.get(kind, 0)
        speed = self._speed if kind in ("speed", "potential", "rate") else 1
        return super().size(kind) * speed * self.width**widths

    def fading(self, y: Real) -> Real:
        return 1
