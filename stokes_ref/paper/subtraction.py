"""Section 5.4: the search for singularities inside the cut, by subtraction and differentiation.

The paper does not say what a sign of a singularity is. We take it to be a zigzag in the new
density: a maximum and a minimum so close together that no density which the poles resolve has them.
That is a coarse sign, so each check also seeks planted branch points, and says what size it saw.
"""

from __future__ import annotations

import math
from contextlib import suppress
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
WIDTH = 2  # the most poles from a zigzag's maximum to its minimum, and from it to its cause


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


def new_density(
    mp: Context, samples: Samples, chi_c: Number, count: int
) -> tuple[list[Number], list[Number], Number]:
    """The inner poles of AGH that lie on the cut; ρ̃ at them, by (4.8a); and the fit's error."""
    poles = grid_poles(mp, samples, chi_c, count)
    error = max(abs(poles.at(mp, zeta) - f) for zeta, f in zip(samples.zeta, samples.f))
    kept = [(chi, gamma.real) for chi, gamma in zip(*poles) if not chi.imag and chi_c < chi < 1]
    row = Poles([chi for chi, _ in kept], [gamma for _, gamma in kept])
    return row.chi[1:-1], inner_density(row), error / max(map(abs, samples.f))


def zigzags(rho: list[Number]) -> list[int]:
    """The pole at which each zigzag starts, away from the ends."""
    inner = range(END_POLES, len(rho) - END_POLES + 1)
    turns = [n for n in inner if (rho[n] - rho[n - 1]) * (rho[n + 1] - rho[n]) < 0]
    starts = [n for n, later in zip(turns, turns[1:]) if later - n <= WIDTH]
    return [n for j, n in enumerate(starts) if not j or n - starts[j - 1] > WIDTH]


def bracket(chi: list[Number], n: int) -> tuple[Number, Number]:
    """The stretch of the cut in which the cause of a zigzag at pole n lies."""
    return chi[max(n - WIDTH, 0)], chi[min(n + WIDTH + 1, len(chi) - 1)]


def examined(mp: Context, rest: Samples, chi_c: Number, count: int, order: int) -> Examined:
    """The m-th derivative of what the subtraction left, which `count` poles would fit to rounding.

    Each derivative raises the rounding by the highest mode, so it supports fewer poles. A zigzag
    counts only if it stays with one pole fewer, since a stray pole makes one too.
    """
    count = round(count * (1 - order * math.log10(len(rest.f)) / mp.dps))
    samples = grid_derivative(mp, rest, order)

    def places(of: Samples, poles: int) -> list[tuple[Number, Number]]:
        with suppress(ConvergenceError):
            row, density, _ = new_density(mp, of, chi_c, poles)
            return [bracket(row, n) for n in zigzags(density)]
        return []

    chi, rho, error = new_density(mp, samples, chi_c, count)
    again = places(samples, count - 1) if zigzags(rho) else []
    spikes = [n for n in zigzags(rho) if any(low <= chi[n] <= high for low, high in again)]
    seen = range(END_POLES + 1, len(chi) - END_POLES - WIDTH)
    if zigzags(rho) or len(seen) < 2:
        return Examined(order, chi, rho, error, spikes, [], None)
    trials = [(chi[n] + chi[n + 1]) / 2 for n in (seen[0], seen[len(seen) // 2], seen[-1])]
    size = max(abs(rho[n + 1] - rho[n]) * (chi[n + 1] - chi[n]) ** (order - 0.5) for n in seen)
    size = mp.mpf(10) ** math.ceil(decades(mp, size) + 1)

    def is_found(at: Number) -> bool:
        planted = rest.plus(lambda zeta: cut_integral(mp, at, [size], zeta))
        found = places(grid_derivative(mp, planted, order), count)
        return any(low <= at <= high for low, high in found)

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
