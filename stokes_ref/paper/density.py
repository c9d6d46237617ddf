"""Section 4.2: the density ρ of (4.5) from a table's poles, which here ascend in χ.

The paper's tables list the poles downward, but its formulas count them upward.
"""

from __future__ import annotations

from bisect import bisect

from .agh import Poles
from .interpolation import interpolate
from .tools import Context, Number, refinements_of


def inner_density(poles: Poles) -> list[Number]:
    """(4.8a), from the trapezoidal rule (4.7): ρ_n = 2γ_n/(χ_(n+1) − χ_(n−1)) for 1 < n < N."""
    chi, gamma = poles
    return [2 * g / (above - below) for below, g, above in zip(chi, gamma[1:], chi[2:])]


def end_density(poles: Poles) -> tuple[Number, Number]:
    """(4.8b): the plain values at the first pole and at the last."""
    chi, gamma = poles
    return 2 * gamma[0] / (chi[1] - chi[0]), 2 * gamma[-1] / (chi[-1] - chi[-2])


def square_root_law(poles: Poles) -> tuple[Number, Number]:
    """(4.10): A² and χ_c of the law (4.9), ρ = A√(χ − χ_c), through the second and third poles."""
    (rho_2, rho_3), (chi_2, chi_3) = inner_density(poles)[:2], poles.chi[1:3]
    rise = rho_3**2 - rho_2**2
    return rise / (chi_3 - chi_2), (rho_3**2 * chi_2 - rho_2**2 * chi_3) / rise


def first_density(mp: Context, poles: Poles) -> Number:
    """(4.11): that law at the first pole. With too few poles for it, (4.8b) stands."""
    a_squared, chi_c = square_root_law(poles) if len(poles.chi) >= 4 else (0, 0)
    square = a_squared * (poles.chi[0] - chi_c)
    return mp.sqrt(square) if square > 0 else end_density(poles)[0]


def last_density(poles: Poles) -> Number:
    """(4.12): ρ_N = 2γ_N/(1 − χ_(N−1))."""
    return 2 * poles.gamma[-1] / (1 - poles.chi[-2])


def density_at_poles(mp: Context, poles: Poles) -> list[Number]:
    """The third column of the authors' tables. Away from the ends its error falls like 1/N²."""
    if len(poles.chi) == 1:
        return [poles.gamma[0] / (2 * (1 - poles.chi[0]))]
    return [first_density(mp, poles), *inner_density(poles), last_density(poles)]


def interpolated_density(mp: Context, poles: Poles, chi: Number) -> Number:
    """ρ between the poles. The paper takes a spline of ρ²; we take its local cubic."""
    first = max(min(bisect(poles.chi, chi) - 2, len(poles.chi) - 4), 0)
    squares = [rho * rho for rho in density_at_poles(mp, poles)[first : first + 4]]
    return mp.sqrt(max(interpolate(poles.chi[first : first + 4], squares, chi), 0))


__getattr__ = refinements_of(__name__)
