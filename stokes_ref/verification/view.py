"""A wave as a file should show it: in the file's units, under the file's conventions."""

from __future__ import annotations

from typing import Any, Protocol

from ..readers.sheet import Sheet
from ..wave.units import POWERS
from .request import Conventions

Real = Any  # an mpfr; or a float, while a fit is only being sketched
Complex = Any


class Shape(Protocol):
    """A nondimensional wave with no current, on the half wavelength 0 ≤ x ≤ π."""

    number: Any  # the type of its real numbers
    pair: Any  # and of its complex ones
    height: Real
    trough: Real
    speed: Real  # Ū
    set_down: Real  # ½(B − Ū²)
    error: Real  # of the values below, over the height

    @property
    def pi(self) -> Real:
        """π, at the working precision."""

    @property
    def bed(self) -> Real:
        """The y of the bed, or −∞."""

    def exp(self, x: Real) -> Real:
        """The exponential."""

    def fold(self, x: Real) -> tuple[Real, int]:
        """The distance to the nearest crest, and the side of it that x is on."""

    def elevation(self, x: Real) -> Real:
        """η."""

    def slope(self, x: Real) -> Real:
        """dη/dx."""

    def z_tilde(self, u: Real) -> Complex:
        """z − w on the surface."""

    def flow(self, z: Complex, all_of_it: bool) -> tuple[Complex, Complex, Complex]:
        """(u − iv)/Ū; and, if they are wanted, its derivative by z and the potential over Ū."""

    def modes(self, variable: str, count: int) -> list[Real]:
        """The surface's first cosine coefficients, in "x" or in "u"."""


class View:
    """A shape with a unit of length, g and a current. Use it at the shape's working precision."""

    def __init__(
        self, shape: Shape, length: Any, gravity: Any, current: Any, conventions: Conventions
    ) -> None:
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

    def scalars(self) -> dict[str, Real]:
        """The wave's sizes, and the speed and period that go with them."""
        length = 2 * self.shape.pi * self.length
        sizes = {"height": self.size("length"), "length": length}
        return {**sizes, "speed": self.speed, "period": length / abs(self.speed)}

    def angles(self, rows: Sheet, role: str = "x") -> list[Real]:
        """k times each row's distance ahead of the crest that the conventions name."""
        number, count, stated = self.shape.number, len(rows.lines), self.conventions
        crest = number(stated.crest_at)
        if "phase" in rows.values:
            turn = 2 * self.shape.pi
            return [turn * number(p) - crest / self.length for p in rows.values["phase"]]
        x = rows.values.get(role) or [stated.at or 0] * count
        t = rows.values.get("t") or [stated.time] * count
        return [(number(a) - crest - self.speed * number(b)) / self.length for a, b in zip(x, t)]
