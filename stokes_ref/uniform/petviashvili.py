"""The generalized Petviashvili method (Petviashvili 1976; Lakoba and Yang 2007)."""

from __future__ import annotations

from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..errors import ConvergenceError
from ..numerics.isolation import isolated
from ..numerics.precision import precision
from ..progress import report
from .spectral import GridWave, Problem, inner, k_hat, on_grid, quadratic


@isolated
def petviashvili(speed: Any, points: int, digits: int, start: GridWave | None = None) -> GridWave:
    """Solve (stokes_wave2) at a speed on branch 1, on `points` grid points.

    The plain iteration diverges, because c²k̂ − 1 is negative on the mean. So write y = ⟨y⟩ + Y,
    with ⟨y⟩ = −⟨Y k̂Y⟩. Then (bk̂ − 1)Y = N(Y), where b = c² − 2⟨y⟩ and N = ½k̂Y² + Y k̂Y.
    Each step moves halfway to S²(bk̂ − 1)⁻¹N, where S is Petviashvili's stabilising factor.
    Convergence is linear, and slows as the wave steepens.

    Raises ConvergenceError if it stalls, and AccuracyError if the grid is too coarse.
    """
    problem = Problem(speed, points, digits)
    with precision(problem.bits):
        if start is None:
            y = [mpfr(0)] * problem.modes
            y[1], y[2] = gmpy2.sqrt(problem.c2 - 1) * 3 / 4, (problem.c2 - 1) / 2
        else:
            y = problem.start(start)
        for step in range(400 * (digits + 4)):
            y[0] = mpfr(0)
            ky = k_hat(y)
            values = on_grid(y, ky)
            twice, mean = quadratic(values, values), -inner(y, ky)
            y[0] = mean
            problem.residual(y, [n + 4 * mean * k for n, k in zip(twice, ky)])
            if problem.residuals[-1] < problem.tolerance:
                return problem.finish(y)
            if not problem.residuals[-1] < 1:
                break
            report(f"Petviashvili step {step}")
            y[0], symbol = mpfr(0), [(problem.c2 - 2 * mean) * k - 1 for k in range(len(y))]
            factor = 2 * inner(y, [m * c for m, c in zip(symbol, y)]) / inner(y, twice)
            y = [(c + factor**2 * n / (2 * m)) / 2 for c, n, m in zip(y, twice, symbol)]
    raise ConvergenceError("Petviashvili's method did not converge; use `method` newton-cg")
