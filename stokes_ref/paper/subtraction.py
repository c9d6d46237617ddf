"""Section 5.4: the search for singularities inside the cut, by subtraction and differentiation.

The paper does not say what a sign of a singularity is. We take it to be a spike: a peak of the new
density at which the poles leave the axis, or where it zigzags as no density that they resolve can.
That is a coarse sign, so each check also seeks planted branch points, and says what size it saw.
"""

from __future__ import annotations

import math
from bisect import bisect
from functools import partial
from typing import NamedTuple

from ..errors import ConvergenceError
from .agh import Poles
from .basic_equations import derivative
from .branch_point import extrapolated_end
from .density import inner_density
from .interpolation import least_squares
from .jump import cut_integral
from .pade import grid_poles, on_the_cut
from .samples import Samples
from .tools import Context, Number, decades, refinements_of

END_POLES = 2  # at each end of the row, where the ends' own singularities hide any other
WIDTH = 2  # the most poles from a zigzag's maximum to its minimum, and from a spike to its cause
MARGIN = 4  # by which a trial is to stand out


class Examined(NamedTuple):
    """ρ̃ of one derivative at the poles `chi`, and the error of their fit over the largest value.

    `spikes` are indices into `chi`. `sensitivity` is a size at which branch points that were
    planted at `trials` were all found, or None.
    """

    order: int
    chi: list[Number]
    rho: list[Number]
    error: Number
    spikes: list[int]
    trials: list[Number]
    sensitivity: Number | None


def fitted_b(mp: Context, poles: Poles, chi_c: Number, terms: int = 3) -> list[Number]:
    """b₁, b₃ and b₅: (5.9) fitted to ρ near χ_c. We take two values (4.8a) for each term."""
    rho = inner_density(poles)[: 2 * terms]
    roots = [mp.sqrt(chi - chi_c) for chi in poles.chi[1 : len(rho) + 1]]
    return least_squares(mp, [[r ** (2 * n + 1) for r in roots] for n in range(terms)], rho)


def grid_derivative(mp: Context, samples: Samples, order: int) -> Samples:
    """The m-th derivative by ζ, by the FFT. The factor i^m keeps its density real: it is ρ^(m)."""
    f = samples.f
    for _ in range(order):
        f_u = derivative(mp, [*f, 0, *(-value.conjugate() for value in f[:0:-1])])
        f = [2 * mp.j * slope / (1 + zeta * zeta) for slope, zeta in zip(f_u, samples.zeta)]
    return samples._replace(f=f)


class Row(NamedTuple):
    """ρ̃ at the inner poles over the cut; which of them are off the axis; and the fit's error."""

    chi: list[Number]
    rho: list[Number]
    strays: list[int]
    error: Number

    @property
    def irregular(self) -> list[int]:
        """The poles, away from the ends, that are off the axis or at a turn of a zigzag."""
        rho, inner = self.rho, range(END_POLES, len(self.rho) - END_POLES + 1)
        turns = [n for n in inner if (rho[n] - rho[n - 1]) * (rho[n + 1] - rho[n]) < 0]
        zigzag = [n for n in turns if any(0 < abs(n - other) <= WIDTH for other in turns)]
        return [n for n in inner if n in zigzag or n in self.strays]

    @property
    def spikes(self) -> list[int]:
        """Those of them at which |ρ̃| has risen to a peak: a branch point adds nothing below it."""
        size = list(map(abs, self.rho))
        return [n for n in self.irregular if size[n] == max(size[n - WIDTH : n + 2])]

    def has_spike_at(self, chi: Number) -> bool:
        """Whether there is one within WIDTH poles of χ."""
        return any(-WIDTH < bisect(self.chi, chi) - n <= WIDTH for n in self.spikes)


def new_density(mp: Context, samples: Samples, chi_c: Number, count: int) -> Row:
    """ρ̃ by AGH and (4.8a). A pair off the axis, amid those on the cut, counts as one pole."""
    try:
        poles = grid_poles(mp, samples, chi_c, count)
    except ConvergenceError:
        return Row([], [], [], mp.mpf(1))
    error = max(abs(poles.at(mp, zeta) - f) for zeta, f in zip(samples.zeta, samples.f))
    real = [chi for chi in poles.chi if not chi.imag and chi_c < chi < 1] or [1, 0]
    kept = [(c, g) for c, g in zip(*poles) if c.imag >= 0 and real[0] <= c.real <= real[-1]]
    row = Poles([c.real for c, _ in kept], [2 * abs(g) if c.imag else g.real for c, g in kept])
    strays = [n for n, (chi, _) in enumerate(kept[1:-1]) if chi.imag]
    return Row(row.chi[1:-1], inner_density(row), strays, error / max(map(abs, samples.f)))


def examined(mp: Context, rest: Samples, chi_c: Number, count: int, order: int) -> Examined:
    """The m-th derivative of what the subtraction left, which `count` poles would fit to rounding.

    Each derivative raises the rounding by the highest mode, so it supports fewer poles. A spike
    counts only if it stays with one pole fewer. The trials are near both ends of the row and in its
    middle, and of the size at which their own ρ̃ would stand out a pole away. None is made if the
    row is irregular already, or if they would be larger than the wave's own density, about 1.
    """
    count = round(count * (1 - order * math.log10(len(rest.f)) / mp.dps))

    def row_of(samples: Samples, poles: int = count) -> Row:
        return new_density(mp, grid_derivative(mp, samples, order), chi_c, poles)

    chi, rho, _, error = row = row_of(rest)
    again = row_of(rest, count - 1) if row.spikes else row
    spikes = [n for n in row.spikes if again.has_spike_at(chi[n])]
    seen = range(END_POLES + 1, len(chi) - END_POLES - WIDTH)
    if row.irregular or len(seen) < 3:
        return Examined(order, chi, rho, error, spikes, [], None)
    trials = [(chi[n] + chi[n + 1]) / 2 for n in (seen[0], seen[len(seen) // 2], seen[-1])]
    size = max(abs(rho[n + 1]) * (chi[n + 1] - chi[n]) ** (order - 0.5) for n in seen)
    size = mp.mpf(10) ** math.ceil(decades(mp, MARGIN * size))

    def is_found(at: Number) -> bool:
        return row_of(rest.plus(partial(cut_integral, mp, at, [size]))).has_spike_at(at)

    is_able = size <= 1 and all(map(is_found, trials))
    return Examined(order, chi, rho, error, [], trials, size if is_able else None)


def grid_check(mp: Context, samples: Samples, poles: Poles) -> list[Examined]:
    """The whole check, for m = 1, 2, 3, of a function on the grid and its table of poles.

    χ_c comes from the density, the one way of section 4.3 that needs nothing but the table.
    """
    row = on_the_cut(poles)
    chi_c = extrapolated_end(row)
    b = fitted_b(mp, row, chi_c)
    rest = samples.plus(lambda zeta: -cut_integral(mp, chi_c, b, zeta))
    return [examined(mp, rest, chi_c, len(poles.chi), order) for order in (1, 2, 3)]


__getattr__ = refinements_of(__name__)
