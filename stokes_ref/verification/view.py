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
