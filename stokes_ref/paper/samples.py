"""Section 4.1: the values of z̃ on the surface, to which poles are fitted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .tools import Number


class Samples(NamedTuple):
    """f = z̃ − iy₀ at real points ζ = tan(u/2), which is (4.1), and du/dq there."""

    zeta: list[Number]
    f: list[Number]
    u_q: list[Number]

    def plus(self, term: Callable[[Number], Number]) -> Samples:
        """The samples of f plus a function of ζ."""
        return self._replace(f=[f + term(zeta) for zeta, f in zip(self.zeta, self.f)])

    def symmetric_part(self) -> list[Number]:
        """The part of f with f(−ζ) = −conj f(ζ), which is all of a Stokes wave."""
        return [(f - self.f[-j].conjugate()) / 2 for j, f in enumerate(self.f)]

    def rows(self, chosen: Sequence[int]) -> Samples:
        """Some of the samples."""
        return Samples(*([column[j] for j in chosen] for column in self))
