"""Section 4.1: the wave as a sum of poles."""

from __future__ import annotations

import math
from typing import NamedTuple

from .agh import Poles, agh
from .progressive_waves import GridWave, crest_and_trough
from .samples import Samples, grid_samples
from .spectrum import middle_fit
from .tools import Context, Number, refinements_of

MOST_PASSES = 30  # of (B 3); the error ceases to fall after a few
STILLNESS = 10**5  # a true pole moves so many times less than its distance from the next


class Table(NamedTuple):
    """z̃ ≈ iy₀ + the poles, which is (4.6). Its rms error and its largest, (4.3), are measured."""

    y0: Number
    poles: Poles
    rms: Number
    largest: Number


def zeta_of(mp: Context, w: Number) -> Number:
    """(4.1): ζ = tan(w/2)."""
    return mp.tan(w / 2)


def chi_of(mp: Context, v: Number) -> Number:
    """(4.2) and (5.5): χ = tanh(v/2), where w = iv is ζ = iχ."""
    return mp.tanh(v / 2)


def v_of(mp: Context, chi: Number) -> Number:
    """The inverse of `chi_of`, as in (5.6)."""
    return 2 * mp.atanh(chi)


def z_tilde(mp: Context, y0: Number, poles: Poles, zeta: Number, order: int = 0) -> Number:
    """(4.6), the quadrature rule for (4.5); or its derivative of some order by ζ."""
    total = mp.fsum(gamma / (zeta - mp.j * chi) ** (order + 1) for chi, gamma in zip(*poles))
    return total * (-1) ** order * math.factorial(order) if order else mp.j * y0 + total


def z_pade(mp: Context, y0: Number, poles: Poles, w: Number) -> Number:
    """(C 1): z(w) from a table."""
    return w + z_tilde(mp, y0, poles, zeta_of(mp, w))


def on_the_cut(poles: Poles, lowest: Number = 0) -> Poles:
    """The poles that stand for a positive density between iχ = i·`lowest` and i."""
    kept = [(c, g) for c, g in zip(*poles) if not c.imag and lowest < c < 1 and g.real > 0]
    return Poles([chi for chi, _ in kept], [gamma for _, gamma in kept])


def grid_poles(mp: Context, samples: Samples, chi_c: Number, count: int) -> Poles:
    """Appendix B for any function on the grid, with its passes (B 3) until the error settles.

    The paper does not give its first Q. Ours has zeros whose logarithms are Chebyshev's points
    between χ_c and 1, for which a rough χ_c will do.
    """
    start = [chi_c ** (mp.cos(mp.pi * (n + 0.5) / (2 * count)) ** 2) for n in range(count)]
    return agh(mp, samples, start, MOST_PASSES)


def grid_table(mp: Context, wave: GridWave, count: int) -> Table:
    """(4.6) with so many poles, by AGH on the grid. Its error is measured between the nodes."""
    finer = grid_samples(mp, wave, 2)
    nodes, checks = (finer.rows(range(first, wave.points, 2)) for first in (0, 1))
    poles = grid_poles(mp, nodes, chi_of(mp, middle_fit(mp, wave, 1)), count)
    errors = [abs(poles.at(mp, zeta) - f) for zeta, f in zip(checks.zeta, checks.f)]
    rms = mp.sqrt(mp.fdot(errors, errors) / len(errors))
    return Table(crest_and_trough(mp, wave.coefficients)[1], poles, rms, max(errors))


def still_poles(more: Poles, fewer: Poles, chi_c: Number) -> list[tuple[Number, Number, Number]]:
    """The true poles: those off the cut that stand still as N grows. Each is χ, γ and its move."""
    found = []
    for n, (chi, gamma) in enumerate(zip(*more)):
        room = min(abs(chi - other) for other in more.chi[:n] + more.chi[n + 1 :])
        move = min(abs(chi - other) for other in fewer.chi)
        if move * STILLNESS < room and (chi.imag or not chi_c < chi < 1):
            found.append((chi, gamma, move))
    return found


__getattr__ = refinements_of(__name__)
