"""Section 4.1: the values of z̃ on the surface, to which poles are fitted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .fft import inverse_fft
from .progressive_waves import GridWave, crest_and_trough
from .tools import Context, Number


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

    def mirrored(self) -> Samples:
        """Those of `grid_samples` with their mirror images, for adding a term of no symmetry."""
        images = [-zeta for zeta in self.zeta], [-f.conjugate() for f in self.f], self.u_q
        return Samples(*(own + image for own, image in zip(self, images)))

    def rows(self, chosen: Sequence[int]) -> Samples:
        """Some of the samples."""
        return Samples(*([column[j] for j in chosen] for column in self))


def grid_samples(mp: Context, wave: GridWave, fineness: int = 1) -> Samples:
    """f of appendix B at the grid's points from the crest on, or on a grid so many times finer.

    Each stands for its mirror image too, so the crest has half the weight. The trough, ζ = ∞, is
    left out: there f and every P/Q are 0. By (2.29), z̃ = i Σ ŷ_k exp(−iku).
    """
    y, points = wave.coefficients, fineness * wave.points
    sums, y0 = inverse_fft(mp, [*y, *[0] * (points - len(y))]), crest_and_trough(mp, y)[1]
    half = range(points // 2)
    return Samples(
        [mp.tan(mp.pi * j / points) for j in half],
        [mp.j * (sums[-j] - y0) for j in half],
        [mp.mpf(1 if j else 0.5) for j in half],
    )
