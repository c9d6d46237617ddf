"""Sections 5.1 to 5.3: the cuts in w, and the series of the density."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .agh import Poles
from .pade import v_of
from .tools import GUARD_DIGITS, Context, Number, decades, refinements_of


def periodic_cuts(mp: Context, poles: Poles) -> list[tuple[Number, Number]]:
    """The table as a rule for (5.2): pairs v′ and ρ̃(v′)dv′, by (5.5) and (5.6)."""
    return [(v_of(mp, chi), 2 * gamma / (1 - chi * chi)) for chi, gamma in zip(*poles)]


def sum_over_cuts(mp: Context, y0: Number, poles: Poles, w: Number) -> Number:
    """z̃(w) by (5.3), with z₁ = iy₀ and b = π from (5.4) and (5.7). By (5.8) it equals (4.6)."""
    total = mp.j * y0
    for v, weight in periodic_cuts(mp, poles):
        here, there = (1 / mp.tan((place - mp.j * v) / 2) for place in (w, mp.pi))
        total += weight * (here - there) / 2
    return total


def density_series(mp: Context, chi_c: Number, b: Sequence[Number], chi: Number) -> Number:
    """(5.9): ρ = Σ b_(2n+1) (χ − χ_c)^(n+½). Here and below, b[n] is b_(2n+1)."""
    return mp.sqrt(chi - chi_c) * mp.fsum(b_n * (chi - chi_c) ** n for n, b_n in enumerate(b))


def b_from_a(mp: Context, a: Sequence[Number]) -> list[Number]:
    """(5.11): b_(2j+1) = (−1)^(j+1) a_(2j+1)/π. The printed formula lacks the π."""
    return [(-1) ** (j + 1) * odd / mp.pi for j, odd in enumerate(a[1::2])]


def cut_integral(
    mp: Context, chi_c: Number, b: Sequence[Number], zeta: Number, order: int = 0
) -> Number:
    """(5.10), to any number of terms: (4.5) for the density (5.9). Or a derivative of it.

    Put s = χ_c + iζ and L = 1 − χ_c. The term in b[n] is iJ_n, with J_n = ∫₀^L x^(n+½)/(x + s) dx.
    Then J_(−1) = 2 arctan √(L/s)/√s, and J_n = L^(n+½)/(n + ½) − sJ_(n−1). For a derivative these
    steps are taken on Taylor series in s, which start from 2sJ′ = −J − 2√L/(L + s) for J_(−1).
    """
    spread = abs(decades(mp, (chi_c + mp.j * zeta) / (1 - chi_c)))  # what each step cancels
    with mp.workdps(mp.dps + math.ceil((len(b) + order + 1) * spread) + GUARD_DIGITS):
        s, length = chi_c + mp.j * zeta, 1 - chi_c
        root = mp.sqrt(length)
        series, total = [2 * mp.atan(root / mp.sqrt(s)) / mp.sqrt(s)], 0
        for j in range(order):
            forcing = 2 * root * (-1 / (length + s)) ** (j + 1)
            series.append((forcing - (2 * j + 1) * series[j]) / (2 * s * (j + 1)))
        for n, b_n in enumerate(b):
            series = [-s * term - lower for term, lower in zip(series, [0, *series])]
            series[0] += 2 * root ** (2 * n + 1) / (2 * n + 1)
            total += b_n * series[-1]
        return mp.j ** (order + 1) * math.factorial(order) * total


__getattr__ = refinements_of(__name__)
