"""Section 4.3: χ_c from the density, and from the series at the branch point."""

from __future__ import annotations

from ..errors import ConvergenceError
from .agh import Poles
from .density import inner_density
from .interpolation import interpolate, least_squares
from .pade import chi_of
from .progressive_waves import GridWave, crest_and_trough
from .samples import grid_samples
from .spectrum import middle_fit
from .tools import Context, Number, refinements_of

MOST_STEPS = 30


def extrapolated_end(poles: Poles, points: int = 4) -> Number:
    """The second way: χ_c, where the polynomial through the lowest values (4.8a) reaches ρ = 0.

    The paper does not name its polynomial. By (4.9) ρ is no polynomial in χ, so ours is χ in ρ².
    """
    squares = [rho * rho for rho in inner_density(poles)[:points]]
    return interpolate(squares, poles.chi[1 : len(squares) + 1], 0)


def series(mp: Context, chi_c: Number, a: list[Number], zeta: Number) -> Number:
    """(4.13). Its phases make it i Σ a_j τ^j, where τ = √(χ_c + iζ)."""
    tau = mp.sqrt(chi_c + mp.j * zeta)
    return mp.j * mp.fsum(a_j * tau**j for j, a_j in enumerate(a))


def crest_fit(
    mp: Context, wave: GridWave, terms: int = 20, points: int = 39
) -> tuple[Number, list[Number]]:
    """The third way: χ_c and the a_j of (4.13), fitted at the grid points nearest the crest.

    The paper says only that the fit is nonlinear. Ours is least squares by Gauss-Newton, from the
    χ_c of section 3.3. A change δ of χ_c adds a₁δ/2τ to the series, and otherwise changes only the
    a_j, so each step is a linear fit with a term in 1/τ. The powers of τ are nearly dependent, so
    the fit carries twice the digits of its data.
    """
    if wave.points <= points:
        raise ConvergenceError(f"the grid has only {wave.points} points; ask for more digits")
    near, y0 = grid_samples(mp, wave), crest_and_trough(mp, wave.coefficients)[1]
    near, chi_c = near.rows(range((points + 1) // 2)), chi_of(mp, middle_fit(mp, wave))
    tolerance, weights = chi_c / 10 ** (mp.dps // 2), [mp.sqrt(du) for du in near.u_q]
    with mp.workdps(2 * mp.dps):
        values = [w * (y0 - mp.j * f) for w, f in zip(weights, near.f)]
        for _ in range(MOST_STEPS):
            taus = [mp.sqrt(chi_c + mp.j * zeta) for zeta in near.zeta]
            powers = [[w * tau**j for w, tau in zip(weights, taus)] for j in range(-1, terms)]
            inverse, *a = least_squares(mp, powers, values)
            chi_c += (step := 2 * inverse / a[1])
            if not 0 < chi_c < 1:
                break
            if abs(step) < tolerance:
                return chi_c, a
    raise ConvergenceError("the fit of (4.13) did not converge; take a steeper wave or another fit")


__getattr__ = refinements_of(__name__)
